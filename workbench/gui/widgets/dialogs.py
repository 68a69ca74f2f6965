"""What the window asks and tells the user about files."""

import sys
from collections.abc import Callable, Mapping, Sequence
from pathlib import Path

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QFileDialog, QMainWindow, QMessageBox, QWidget

from workbench.base.errors import WorkbenchError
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
        """`kinds` has a name for each suffix. A bare name gets the suffix of the kind chosen."""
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

    def ask(self, question: str, answers: Mapping[Button, str]) -> Button:
        """Waits for one of `answers`, the first being the default, or for Cancel."""
        box = QMessageBox(QMessageBox.Icon.Warning, "Prosody Workbench", question)
        box.setParent(self._window, box.windowFlags())
        box.setTextFormat(Qt.TextFormat.PlainText)
        for button, text in {**answers, Button.Cancel: "Cancel"}.items():
            box.addButton(button).setText(text)
        box.setDefaultButton(next(iter(answers)))
        answer = Button(box.exec())
        box.deleteLater()
        return answer

    def may_replace(self, names: Sequence[str]) -> bool:
        """For existing files that no file dialog has asked about. With none, nothing is asked."""
        if not names:
            return True
        more = f" and {len(names) - 1} more" if len(names) > 1 else ""
        question = f"The folder already has {names[0]}{more}. Replace?"
        return self.ask(question, {Button.No: "Keep", Button.Yes: "Replace"}) == Button.Yes

    def succeed(self, message: str, *warnings: str) -> None:
        self._window.statusBar().showMessage(message, _STATUS_MS)
        self._notices.warn(Topic.FILE, warnings)

    def warn(self, topic: Topic, message: str) -> None:
        self._notices.warn(topic, [message])

    def fail(self, error: WorkbenchError, *warnings: str) -> None:
        self._window.statusBar().clearMessage()
        self._notices.error(Topic.FILE, "\n".join([str(error), *warnings]))

    def _file_dialog(self, title: str, use: Callable[[Path], object]) -> QFileDialog:
        def accept() -> None:
            path = Path(dialog.selectedFiles()[0])
            self.folder = path.parent
            use(path)

        dialog = QFileDialog(self._window, title, str(self.folder))
        # Unlike `fileSelected`, this comes once the dialog has gone, so `use` may ask a question.
        dialog.accepted.connect(accept)
        dialog.finished.connect(dialog.deleteLater)
        return dialog


def ask_for_folder(parent: QWidget, title: str, start: Path, use: Callable[[Path], object]) -> None:
    dialog = QFileDialog(parent, title, str(start))
    dialog.setFileMode(QFileDialog.FileMode.Directory)
    dialog.setOption(QFileDialog.Option.ShowDirsOnly)
    dialog.accepted.connect(lambda: use(Path(dialog.selectedFiles()[0])))
    dialog.finished.connect(dialog.deleteLater)
    dialog.open()
