"""Keeps a copy of unsaved work, and offers the copies that other windows left behind."""

from collections.abc import Callable

from PySide6.QtCore import QObject, Qt, QTimer
from PySide6.QtWidgets import QApplication, QLabel, QMainWindow, QSizePolicy, QToolBar

from workbench.base.errors import WorkbenchError
from workbench.gui.qt.worker import Worker
from workbench.gui.widgets.controls import command_button
from workbench.project.project import Project
from workbench.project.project_file import Origin
from workbench.project.user_data.recovery import AbandonedProject, UnsavedCopy, claim_abandoned

DELAY_MS = 2000  # the most work that a crash can cost


class Autosave:
    def __init__(self, parent: QObject, failed: Callable[[WorkbenchError], None]) -> None:
        self._copy, self._worker, self._failed = UnsavedCopy(), Worker(parent), failed
        self._unwritten: tuple[Project, Origin | None] | None = None
        self._timer = QTimer(parent, singleShot=True, interval=DELAY_MS)
        self._timer.timeout.connect(self._write)

    def keep(self, project: Project, origin: Origin | None) -> None:
        self._unwritten = project, origin
        if not self._timer.isActive():  # or steady typing would put it off for ever
            self._timer.start()

    def write_now(self) -> None:
        self._stop()
        try:
            if self._unwritten:
                self._copy.write(*self._unwritten)
        except WorkbenchError as error:
            self._failed(error)

    def discard(self) -> None:
        self._stop()
        self._copy.discard()

    def take_over(self, copy: UnsavedCopy) -> None:
        """Go on writing to the copy that work was recovered from, so that a copy always exists."""
        self.discard()
        self._copy = copy

    def finish(self) -> None:
        """Leave any copy on disk, since its work has been neither saved nor discarded."""
        self._stop()
        self._copy.release()

    def _stop(self) -> None:
        self._timer.stop()
        self._worker.cancel()
        self._worker.wait()

    def _write(self) -> None:
        if work := self._unwritten:
            copy = self._copy
            self._worker.submit(lambda _: copy.write(*work), lambda _: None, self._failed)


class RecoveryBar(QToolBar):
    """A bar at the top of the window that offers abandoned work, and blocks nothing."""

    def __init__(self, window: QMainWindow, recover: Callable[[AbandonedProject], bool]) -> None:
        super().__init__("Unsaved work", window, movable=False)
        self.setObjectName("recovery")
        self._recover = recover
        self._offered: AbandonedProject | None = None
        self.label = QLabel(textFormat=Qt.TextFormat.PlainText, indent=8, wordWrap=True)
        self.label.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Preferred)
        self.addWidget(self.label)
        self.addWidget(command_button("&Recover", self._accept, "Open it"))
        self.addWidget(command_button("&Discard", self._discard, "Delete it for good"))
        self.addWidget(command_button("&Later", self.withdraw, "Ask again at the next start"))
        self.toggleViewAction().setVisible(False)
        self.hide()
        self._window = window
        # The next offer waits, or a double click on Discard would delete it unseen.
        self._next = QTimer(self, singleShot=True, interval=QApplication.doubleClickInterval())
        self._next.timeout.connect(self.offer)

    def offer(self) -> None:
        self._offered = found = claim_abandoned()
        if found is None:
            self._window.removeToolBar(self)
            return
        first = " ".join(found.project.sentences[0].text.split())[:40]
        name = f"“{found.origin.path.name}”" if found.origin else f"a new project (“{first}”)"
        self.label.setText(f"Work on {name} from {found.written:%d %B, %H:%M} was not saved.")
        self._window.addToolBar(self)
        self.show()

    def withdraw(self) -> None:
        self._next.stop()
        if self._offered:
            self._offered.copy.release()
            self._offered = None
            self._window.removeToolBar(self)

    def _accept(self) -> None:
        if self._offered and self._recover(self._offered):
            self.offer()

    def _discard(self) -> None:
        if self._offered:
            self._offered.copy.discard()
            self.withdraw()
            self._next.start()
