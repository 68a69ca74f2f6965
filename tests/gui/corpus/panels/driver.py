"""Works the Query and Agreement panels as a person does. Only this driver knows their widgets."""

from contextlib import contextmanager

from PySide6.QtCore import QCoreApplication, QEvent, QPointF, Qt
from PySide6.QtGui import QKeySequence
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QAbstractButton, QFileDialog, QLineEdit, QWidget

from tests.gui.user import LEFT, wait_until
from workbench.gui.corpus.panels.agreement.panel import AgreementPanel
from workbench.gui.corpus.panels.query.panel import QueryPanel
from workbench.gui.qt.worker import Worker, finish_workers


def widget_named(root, name):
    """Find a widget by the name that a screen reader gives it."""
    (widget,) = (widget for widget in root.findChildren(QWidget) if widget.accessibleName() == name)
    return widget


def button_named(root, text):
    buttons = root.findChildren(QAbstractButton)
    (button,) = (button for button in buttons if button.isVisible() and button.text() == text)
    return button


def column_number(table, title):
    model, across = table.model(), Qt.Orientation.Horizontal
    return [model.headerData(n, across) for n in range(model.columnCount())].index(title)


def column_texts(table, title):
    model, column = table.model(), column_number(table, title)
    return [model.index(row, column).data() for row in range(model.rowCount())]


def click_header(table, title):
    header, column = table.horizontalHeader(), column_number(table, title)
    point = header.rect().center()
    point.setX(header.sectionViewportPosition(column) + header.sectionSize(column) // 2)
    QTest.mouseClick(header.viewport(), LEFT, pos=point)


class _PanelUser:
    def __init__(self, panel, settle=None):
        self._panel = panel
        self.settle = settle or (lambda: wait_until(lambda: not self.is_busy))
        self.played, self.shown = [], []  # the excerpts that the panel has asked its host for

    @classmethod
    @contextmanager
    def alone(cls, corpus):
        """Show the panel in a window of its own."""
        panel = cls.panel_class()
        panel.resize(1200, 600)
        panel.set_corpus(corpus)
        panel.show()
        user = cls(panel)
        panel.play_requested.connect(user.played.append)
        panel.show_requested.connect(user.shown.append)
        try:
            user.settle()
            yield user
        finally:
            finish_workers(panel)
            panel.deleteLater()
            QCoreApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)

    @property
    def is_busy(self):
        return any(worker.busy for worker in self._panel.findChildren(Worker))

    @property
    def can_cancel(self):
        return self._panel.cancel_button.isVisible()

    @property
    def status(self):
        return self._panel.status.text()

    @property
    def current_row(self):
        return self._panel.table.currentIndex().row()

    def notice(self, topic):
        return self._panel.notices.text(topic)

    def column(self, title):
        return column_texts(self._panel.table, title)

    def description(self, chart):
        """Return what a screen reader says of the chart of this name."""
        return widget_named(self._panel, chart).accessibleDescription()

    def picture(self):
        return self._panel.grab()

    def set_visible(self, is_visible):
        self._panel.setVisible(is_visible)

    def hear_of_saved_labels(self):
        self._panel.refresh()

    def click_button(self, text):
        QTest.mouseClick(button_named(self._panel, text), LEFT)

    def click_cell(self, row, title):
        table = self._panel.table
        cell = table.model().index(row, column_number(table, title))
        QTest.mouseClick(table.viewport(), LEFT, pos=table.visualRect(cell).center())

    def sort_by(self, title):
        click_header(self._panel.table, title)
        self.settle()

    def press_in_table(self, *keys):
        for key in keys:
            QTest.keyClick(self._panel.table, QKeySequence(key)[0].key())

    def choose(self, control, text):
        box = widget_named(self._panel, control)
        QTest.keyClick(box, Qt.Key.Key_Home)
        for _ in range(box.findText(text)):
            QTest.keyClick(box, Qt.Key.Key_Down)
        assert box.currentText() == text
        self.settle()

    def export(self, button, path):
        self.click_button(button)
        name = self._panel.findChild(QFileDialog).findChild(QLineEdit, "fileNameEdit")
        name.setText(str(path))
        QTest.keyClick(name, Qt.Key.Key_Return)
        self.settle()
        QCoreApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)


class AgreementUser(_PanelUser):
    panel_class = AgreementPanel


class QueryUser(_PanelUser):
    panel_class = QueryPanel

    @property
    def text(self):
        return self._panel.box.toPlainText()

    @property
    def example(self):
        return self._panel.box.placeholderText()

    @property
    def underlined(self):
        return [selection.cursor.selectedText() for selection in self._panel.box.extraSelections()]

    @property
    def mistake(self):
        return self._panel.box.fault_line.label.text()

    @property
    def contours(self):
        """The `Overlay` that the chart shows."""
        return self._panel.chart.overlay

    @property
    def clipped_hints(self):
        """The example and those of the form's limits that do not fit in their boxes."""
        box, form = self._panel.box, self._panel.form
        hints = [(box, self.example, box.viewport())]
        hints += [(spin, spin.text(), spin.lineEdit()) for spin in (*form.duration, *form.f0)]
        return [
            text
            for widget, text, room in hints
            if widget.fontMetrics().horizontalAdvance(text) >= room.width()
        ]

    def ask(self, query, *, wait=True):
        self.type_into("Query", query)
        self.press_return_in("Query")
        if wait:
            self.settle()

    def paste(self, query):
        self._panel.box.put(query)

    def type_into(self, control, text):
        widget = widget_named(self._panel, control)
        QTest.keyClick(widget, Qt.Key.Key_A, Qt.KeyboardModifier.ControlModifier)
        QTest.keyClicks(widget, text)

    def press_return_in(self, control):
        QTest.keyClick(widget_named(self._panel, control), Qt.Key.Key_Return)

    def search_with_focus_on(self, button):
        button_named(self._panel, button).setFocus()
        self._panel.search()
        self.settle()

    def click_contour(self, percent, f0):
        chart = self._panel.chart
        QTest.mouseClick(chart, LEFT, pos=QPointF(*chart.to_px(percent, f0)).toPoint())

    def click_unit(self, unit):
        tabs = self._panel.unit
        (index,) = (index for index in range(tabs.count()) if tabs.tabText(index) == unit)
        QTest.mouseClick(tabs, LEFT, pos=tabs.tabRect(index).center())
        self.settle()
