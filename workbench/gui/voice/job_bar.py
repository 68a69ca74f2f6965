"""A strip that shows a long job's progress, with a button to cancel it."""

from collections.abc import Callable

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QProgressBar, QWidget

from workbench.base.errors import WorkbenchError
from workbench.base.progress import Progress
from workbench.gui.qt.worker import Result, Worker
from workbench.gui.widgets.controls import command_button, plain_label
from workbench.gui.widgets.layouts import hbox


class JobBar(QWidget):
    """The bar is in view only while it has a job."""

    cancelled = Signal()

    def __init__(self, *, is_mostly_quick: bool = False) -> None:
        """With `is_mostly_quick`, the bar appears only once there is progress to show."""
        super().__init__()
        self.worker, self.title = Worker(self), ""
        self.label = plain_label()
        self.bar = QProgressBar(textVisible=False)
        cancel = command_button("Cancel", self._cancel)
        row = hbox(self.label, self.bar, cancel, margins=(10, 4, 10, 4), stretching=self.label)
        row.setStretchFactor(self.bar, 1)
        self.setLayout(row)
        self.hide()
        self.worker.progressed.connect(self._show)
        self.worker.progressed.connect(self.show)
        self.worker.busy_changed.connect(lambda busy: self.setVisible(busy and not is_mostly_quick))

    def run(
        self,
        title: str,
        request: Callable[[Progress], Result],
        done: Callable[[Result], None],
        failed: Callable[[WorkbenchError], None],
    ) -> None:
        self.title = title
        self._show("Starting", 0, 0)
        self.worker.submit(request, done, failed)

    def _show(self, stage: str, done: int, total: int) -> None:
        count = f": {done:,} of {total:,}" if total > 1 else "…"
        self.label.setText(f"{self.title}. {stage}{count}")
        self.bar.setMaximum(total)
        self.bar.setValue(done)

    def _cancel(self) -> None:
        self.worker.cancel()
        self.cancelled.emit()
