"""File dialogs and questions, and the reports of how a command on a file went."""

import sys
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from pathlib import Path

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QFileDialog, QMainWindow, QMessageBox, QWidget

from workbench.base.errors import WorkbenchError, listed
from workbench.gui.widgets.notices import Notices, Topic

Button = QMessageBox.StandardButton
_STATUS_MS = 6000


class Dialogs:
    def __init__(self, window: QMainWindow, notices: Notices) -> None:
        self._window, self._notices = window, notices
        self.folder = Path()  # where the next file dialog starts

    def to_open(self, title: str, kinds: str, use: Callable[[Path], object]) -> QFileDialog:
        dialog = self._file_dialog(title, use)
        dialog.setFileMode(QFileDialog.FileMode.ExistingFile)
        dialog.setNameFilters([kinds, "All files (*)"])
        return dialog

    def to_save(
        self, title: str, stem: str, kinds: Mapping[str, str], use: Callable[[Path], object]
    ) -> QFileDialog:
        """Make a dialog whose `kinds` name each suffix. A bare name gets the chosen kind's."""
        suffixes = {f"{name} (*{suffix})": suffix for suffix, name in kinds.items()}
        dialog = self._file_dialog(title, use)
        # Linux desktops' own dialogs ask about replacing a file before the suffix is added.
        dialog.setOption(QFileDialog.Option.DontUseNativeDialog, sys.platform == "linux")
        dialog.setAcceptMode(QFileDialog.AcceptMode.AcceptSave)
        dialog.setNameFilters(list(suffixes))
        dialog.setDefaultSuffix(next(iter(kinds)))
        dialog.filterSelected.connect(lambda kind: dialog.setDefaultSuffix(suffixes.get(kind, "")))
        dialog.selectFile(stem + next(iter(kinds)))
        return dialog

    def ask_for_folder(self, title: str, use: Callable[[Path], object]) -> None:
        _open_for_folder(self._file_dialog(title, use))

    def ask_for_files(self, title: str, kinds: str, use: Callable[[list[Path]], object]) -> None:
        dialog: QFileDialog = self.to_open(
            title, kinds, lambda _: use(list(map(Path, dialog.selectedFiles())))
        )
        dialog.setFileMode(QFileDialog.FileMode.ExistingFiles)
        dialog.open()

    def ask(self, question: str, answers: Mapping[Button, str]) -> Button:
        """Wait for the user to choose Cancel or one of `answers`, of which the first is default."""
        box = QMessageBox(QMessageBox.Icon.Warning, "Prosody Workbench", question)
        box.setParent(self._window, box.windowFlags())
        box.setTextFormat(Qt.TextFormat.PlainText)
        for button, text in {**answers, Button.Cancel: "Cancel"}.items():
            box.addButton(button).setText(text)
        box.setDefaultButton(next(iter(answers)))
        answer = Button(box.exec())
        box.deleteLater()
        return answer

    def confirm(self, question: str, verb: str) -> bool:
        return self.ask(question, {Button.Yes: verb}) == Button.Yes

    def ask_to_save_over(self, path: Path) -> Button:
        """Ask about a file that has changed on the disk. Yes is Save Over It; Save is Save As."""
        return self.ask(
            f"{path.name} has been changed by another window or program. Saving over it loses "
            "those changes.",
            {Button.Save: "Save &As…", Button.Yes: "Save &Over It"},
        )

    def may_replace(self, names: Sequence[str]) -> bool:
        """Ask before replacing files that no file dialog has asked about, if there are any."""
        if not names:
            return True
        question = f"The folder already has {listed(names, 1)}. Replace?"
        return self.ask(question, {Button.No: "Keep", Button.Yes: "Replace"}) == Button.Yes

    def succeed(self, message: str, *warnings: str) -> None:
        self._window.statusBar().showMessage(message, _STATUS_MS)
        self._notices.warn(Topic.FILE, warnings)

    def warn(self, topic: Topic, message: str) -> None:
        self._notices.warn(topic, [message])

    def fail(self, error: WorkbenchError, *warnings: str) -> None:
        self._window.statusBar().clearMessage()
        self._notices.error(Topic.FILE, "\n".join([str(error), *warnings]))

    @contextmanager
    def reporting_errors(self) -> Iterator[None]:
        """End the block at a WorkbenchError, and show the error."""
        try:
            yield
        except WorkbenchError as error:
            self.fail(error)

    def _file_dialog(self, title: str, use: Callable[[Path], object]) -> QFileDialog:
        def remember_and_use(path: Path) -> None:
            self.folder = path.parent
            use(path)

        return _file_dialog(self._window, title, self.folder, remember_and_use)


def ask_for_folder(parent: QWidget, title: str, start: Path, use: Callable[[Path], object]) -> None:
    _open_for_folder(_file_dialog(parent, title, start, use))


def ask_for_file(parent: QWidget, title: str, start: Path, use: Callable[[Path], object]) -> None:
    dialog = _file_dialog(parent, title, start, use)
    dialog.setFileMode(QFileDialog.FileMode.ExistingFile)
    dialog.open()


def _open_for_folder(dialog: QFileDialog) -> None:
    dialog.setFileMode(QFileDialog.FileMode.Directory)
    dialog.setOption(QFileDialog.Option.ShowDirsOnly)
    dialog.open()


def _file_dialog(
    parent: QWidget, title: str, start: Path, use: Callable[[Path], object]
) -> QFileDialog:
    dialog = QFileDialog(parent, title, str(start))
    # Unlike `fileSelected`, this comes once the dialog has gone, so `use` may ask a question.
    dialog.accepted.connect(lambda: use(Path(dialog.selectedFiles()[0])))
    dialog.finished.connect(dialog.deleteLater)
    return dialog
