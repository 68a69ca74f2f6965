"""Drivers of Speak's lists, inspector and dialogs. They alone know where each widget is."""

from PySide6.QtTest import QTest

from tests.gui.gestures import LEFT, click_row, has_colour, pick_item, wait_until


class ListDriver:
    def __init__(self, view):
        self._view = view

    @property
    def is_visible(self):
        return self._view.isVisible()

    @property
    def rows(self):
        """The text of each row, as a screen reader gets it."""
        model = self._view.model()
        return [model.index(row, 0).data() for row in range(model.rowCount())]

    def has_colour(self, colour):
        return has_colour(self._view, colour)

    def focus(self):
        self._view.setFocus()

    def click(self, row):
        click_row(self._view, row)

    def repaint(self):
        self._view.viewport().repaint()

    def scroll_a_page(self):
        """Return whether there was further to go."""
        bar = self._view.verticalScrollBar()
        before = bar.value()
        bar.setValue(before + bar.pageStep())
        return bar.value() > before


class AlternativesDriver(ListDriver):
    @property
    def current_row(self):
        return self._view.currentRow()

    def click_star(self, row):
        QTest.mouseClick(self._view.viewport(), LEFT, pos=self._view.star_box(row).center())


class TableDriver:
    def __init__(self, table):
        self._table = table

    @property
    def is_visible(self):
        return self._table.isVisible()

    @property
    def rows(self):
        return self._table.rows

    def figures(self, title):
        """Return the numbers in the column with this title."""
        header = self._table.headerItem()
        titles = [header.text(column).strip() for column in range(header.columnCount())]
        return [float(row[titles.index(title)].replace("−", "-")) for row in self.rows]

    def click(self, row):
        self._table.scrollTo(self._table.model().index(row, 0))
        click_row(self._table, row)


class InspectorDriver:
    def __init__(self, speak):
        self._inspector, self._contour_page = speak.inspector, speak.contours.page
        self.rivals = TableDriver(speak.inspector.unit.rivals)
        self.outcomes = TableDriver(speak.inspector.outcomes)
        self.edits = TableDriver(speak.inspector.edits.table)

    @property
    def is_up_to_date(self):
        return self._inspector.is_up_to_date

    @property
    def shows_unit(self):
        return self._inspector.unit.isVisible()

    @property
    def unit_text(self):
        return self._inspector.unit.label.text()

    @property
    def rival_units(self):
        return [rival.unit for rival in self._inspector.unit.listed]

    @property
    def nip_text(self):
        return self._contour_page.nip.label.text()

    def stress_group_parameter(self, field):
        return self._contour_page.groups.boxes[field].value()


class ModelBarDriver:
    def __init__(self, speak):
        self._bar = speak.contours.bar

    @property
    def engine(self):
        return self._bar.engine.currentText()

    @property
    def contour(self):
        return self._bar.contour.currentText()

    def pick_engine(self, name):
        pick_item(self._bar.engine, name)


class DialogDriver:
    def __init__(self, dialog):
        self.widget = dialog

    @property
    def is_visible(self):
        return self.widget.isVisible()

    def notice(self, topic):
        return self.widget.notices.text(topic)

    def activate(self):
        self.widget.activateWindow()
        wait_until(self.widget.isActiveWindow)


class ContinuumDriver(DialogDriver):
    @property
    def table(self):
        return TableDriver(self.widget.table)

    @property
    def renditions(self):
        return self.widget.steps.renditions

    @property
    def status(self):
        return self.widget.status.text()

    @property
    def step_count(self):
        return self.widget.form.steps.value()

    def pick(self, field, text):
        """`field` is start, end, vary or first."""
        pick_item(getattr(self.widget.form, field), text)

    def focus_step_count(self):
        self.activate()
        self.widget.form.steps.setFocus()


class TransferDriver(DialogDriver):
    def wait_for_progress(self):
        reports = []
        self.widget.worker.progressed.connect(lambda *_: reports.append(True))
        wait_until(lambda: reports)

    def wait_for_the_analysis_to_end(self):
        self.widget.worker.wait()


class PronunciationDriver(DialogDriver):
    @property
    def remark(self):
        return self.widget.message.text()

    def insert(self, text):
        """For signs that have no key."""
        self.widget.field.insert(text)


class VariantsDriver(DialogDriver):
    def __init__(self, dialog):
        super().__init__(dialog)
        wait_until(lambda: dialog.rows)

    @property
    def variants(self):
        return self.widget.rows

    @property
    def selected(self):
        return self.variants[self.widget.list.currentIndex().row()]

    def label(self, row):
        return self.widget.list.topLevelItem(row).text(0)

    def click(self, row):
        click_row(self.widget.list, row)
