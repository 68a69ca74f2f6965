"""The third step: a test's results, as charts above the table that they are drawn from."""

from collections.abc import Callable
from pathlib import Path

from PySide6.QtCore import QEvent, QObject, QRectF, QSignalBlocker, QSize, Qt
from PySide6.QtGui import QImage, QPainter, QPaintEvent
from PySide6.QtSvg import QSvgRenderer
from PySide6.QtWidgets import (
    QComboBox,
    QListWidget,
    QListWidgetItem,
    QScrollArea,
    QSizePolicy,
    QWidget,
)

from workbench.base.errors import WorkbenchError
from workbench.evaluation.charts.drawing import draw
from workbench.evaluation.charts.kinds import Chart, name_of
from workbench.evaluation.charts.svg import Palette
from workbench.evaluation.listening.analysis.analyse import analyse
from workbench.evaluation.listening.analysis.results import Results, Section
from workbench.evaluation.listening.running.answers import collect_answers
from workbench.evaluation.listening.running.frozen_test import FrozenTest
from workbench.files.atomic_write import write_files
from workbench.gui.listen.tables import RecordTable
from workbench.gui.plots.figure import FIGURE_KINDS, PNG_SCALE, encode_png, names_svg
from workbench.gui.qt.worker import Worker
from workbench.gui.shell.menu_entries import entry
from workbench.gui.widgets.controls import button_for, named, plain_label, side_by_side, split
from workbench.gui.widgets.dialogs import Dialogs
from workbench.gui.widgets.headings import aside, headed, stacked
from workbench.gui.widgets.notices import Notices, Topic
from workbench.gui.widgets.theme import APPEARANCE

_ZOOMS = (0.85, 1.4)  # within which a chart is fitted to the height in view


class ResultsPage(QWidget):
    def __init__(self, dialogs: Dialogs) -> None:
        super().__init__()
        self._dialogs, self.worker = dialogs, Worker(self)
        self._test: FrozenTest | None = None
        self._left_out: set[str] = set()
        self._wanted_row = 0
        self.results: Results | None = None
        self.sections = named(QListWidget(), "Tables", "sentences")
        self.listeners = named(QListWidget(), "Listeners who count")
        self.charts = named(QComboBox(), "Plot")
        self.table, self.description = RecordTable("Results"), plain_label()
        self.notices = Notices()
        self.view: ChartView | None = None
        self._chart_area = QScrollArea(widgetResizable=True)
        self._chart_area.installEventFilter(self)
        self.entries = figure, everything = [
            entry(self, "Export This &Plot…", self._ask_for_figure, "Ctrl+E"),
            entry(self, "&Export All Tables and Plots…", self._ask_for_all, "Ctrl+Shift+E"),
        ]
        self._plot = headed("Plot", self._chart_area, self.charts, aside())
        sections = headed("Results", self.sections)
        listeners = headed("Listeners", self.listeners)
        side = split(Qt.Orientation.Vertical, (sections, 1), (listeners, 1))
        table = headed("Table", self.table)
        main = split(Qt.Orientation.Vertical, (self._plot, 5), (table, 3))
        columns = split(Qt.Orientation.Horizontal, (side, 1), (main, 5))
        self.splitters = {"results": columns, "plot": main}
        buttons = button_for(figure), button_for(everything, "step")
        bottom = side_by_side(self.description, *buttons, margin_px=10)
        stacked(self.notices, columns, bottom, stretching=columns, into=self)
        self.setFocusProxy(self.sections)
        self.charts.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToContents)
        self.charts.setMaximumWidth(640)
        self.sections.currentRowChanged.connect(self._show_section)
        self.charts.currentIndexChanged.connect(self._show_chart)
        self.listeners.itemChanged.connect(self._toggle_listener)
        self._show(None)

    @property
    def section(self) -> Section | None:
        return self.results.sections[self.sections.currentRow()] if self.results else None

    def show_test(self, test: FrozenTest) -> None:
        self.worker.cancel()
        self._test, self._left_out, self._wanted_row = test, set(), 0
        self._show(None)

    def refresh(self) -> None:
        if self._test is None:
            return
        names = list(collect_answers(self._test).by_listener)
        self._left_out &= set(names)
        with QSignalBlocker(self.listeners):
            self.listeners.clear()
            for name in names:
                state = Qt.CheckState.Unchecked if name in self._left_out else Qt.CheckState.Checked
                QListWidgetItem(name, self.listeners).setCheckState(state)
        self._analyse()

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() == QEvent.Type.Resize and self.view:
            self.view.fit(self._chart_area.height())
        return False

    def _toggle_listener(self, item: QListWidgetItem) -> None:
        self._left_out ^= {item.text()}
        self._analyse()

    def _analyse(self) -> None:
        def show_failure(error: WorkbenchError) -> None:
            cause, *warnings = str(error).splitlines()
            self._show(None)
            self.notices.warn(Topic.FILE, warnings)
            if self.listeners.count():
                is_nobody = len(self._left_out) == self.listeners.count()
                self.description.setText("Every listener is left out." if is_nobody else cause)

        if test := self._test:
            without = sorted(self._left_out)
            self.description.setText("Analysing…")
            for action in self.entries:  # the results in view are of other listeners
                action.setEnabled(False)
            self.worker.submit(lambda _: analyse(test, without), self._show, show_failure)

    def _show(self, results: Results | None) -> None:
        self.results, sections = results, results.sections if results else ()
        self.description.setText(results.description if results else "There are no answers yet.")
        self.notices.warn(Topic.FILE, results.warnings if results else ())
        with QSignalBlocker(self.sections):
            self.sections.clear()
            self.sections.addItems([section.title for section in sections])
            self.sections.setCurrentRow(min(self._wanted_row, self.sections.count() - 1))
        self.entries[1].setEnabled(results is not None)
        chart = self.charts.currentIndex()
        self._show_section()
        if 0 < chart < self.charts.count():
            self.charts.setCurrentIndex(chart)

    def _show_section(self) -> None:
        section = self.section
        if section:
            self._wanted_row = self.sections.currentRow()
        charts = section.charts if section else ()
        self.table.fill(section.records if section else ())
        with QSignalBlocker(self.charts):
            self.charts.clear()
            for number, chart in enumerate(charts, 1):
                self.charts.addItem(f"{number} of {len(charts)}: {name_of(chart)}")
        self.charts.setVisible(len(charts) > 1)
        self._plot.setVisible(bool(charts))
        self._show_chart()

    def _show_chart(self) -> None:
        section, index = self.section, self.charts.currentIndex()
        self.view = ChartView(section.charts[index]) if section and index >= 0 else None
        self.entries[0].setEnabled(self.view is not None and not self.worker.busy)
        if self.view:
            self.view.fit(self._chart_area.height())
        gap = QWidget()
        page = named(stacked(*filter(None, [self.view]), gap, stretching=gap), "", "page")
        self._chart_area.setWidget(page)

    def _ask_for_figure(self) -> None:
        if (view := self.view) and (section := self.section):
            chart = view.chart

            def write(path: Path) -> None:
                self._export(path, lambda _: write_files({path: _encode_chart(chart, path)}))

            self._dialogs.to_save("Export a Plot", section.name, FIGURE_KINDS, write).open()

    def _ask_for_all(self) -> None:
        if results := self.results:

            def write(folder: Path) -> None:
                self._export(folder, lambda warn: results.write(folder, warn))

            title = "Name a Folder for the Results"
            self._dialogs.to_save(title, "results", {"": "Folder"}, write).open()

    def _export(self, path: Path, write: Callable[[Callable[[str], None]], object]) -> None:
        """Call `write` with a function that takes each warning, and report how it went."""
        warnings: list[str] = []
        try:
            write(warnings.append)
        except WorkbenchError as error:
            self._dialogs.fail(error, *warnings)
        else:
            self._dialogs.succeed(f"Exported {path.name}", *warnings)


class ChartView(QWidget):
    def __init__(self, chart: Chart) -> None:
        super().__init__()
        self.chart, self._drawing = chart, QSvgRenderer(self)
        self._room_px = 0
        self.setAccessibleName(chart.title)
        policy = QSizePolicy(QSizePolicy.Policy.Preferred, QSizePolicy.Policy.Preferred)
        policy.setHeightForWidth(True)
        self.setSizePolicy(policy)
        self._redraw()
        APPEARANCE.changed.connect(self._redraw)

    def fit(self, height_px: int) -> None:
        self._room_px = height_px
        self.updateGeometry()
        self.update()

    def sizeHint(self) -> QSize:
        return self._drawing.viewBox().size()

    def heightForWidth(self, width: int) -> int:
        return round(self.sizeHint().height() * self._zoom(width))

    def paintEvent(self, event: QPaintEvent) -> None:
        size = self.sizeHint().toSizeF() * self._zoom(self.width())
        with QPainter(self) as painter:
            left = (self.width() - size.width()) / 2
            self._drawing.render(painter, QRectF(left, 0, size.width(), size.height()))

    def _zoom(self, width: int) -> float:
        size = self.sizeHint()
        fitting = min(max(self._room_px / size.height(), _ZOOMS[0]), _ZOOMS[1])
        return min(width / size.width(), fitting)

    def _redraw(self) -> None:
        theme = APPEARANCE.theme
        palette = Palette(theme.paper, theme.ink, theme.muted, theme.rule, theme.alternatives)
        self._drawing.load(draw(self.chart, palette).encode())
        self.update()


def _encode_chart(chart: Chart, path: Path) -> bytes:
    """Return the chart on white, as SVG or PNG by the extension of `path`."""
    svg = draw(chart).encode()
    if names_svg(path):
        return svg
    drawing = QSvgRenderer(svg)
    image = QImage(drawing.viewBox().size() * PNG_SCALE, QImage.Format.Format_RGB32)
    with QPainter(image) as painter:
        drawing.render(painter)
    return encode_png(image)
