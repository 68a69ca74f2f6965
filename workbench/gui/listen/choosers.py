"""File dialogs for a folder, and for several files at once."""

from collections.abc import Callable
from pathlib import Path

from PySide6.QtWidgets import QFileDialog

from workbench.gui.widgets.dialogs import Dialogs


def ask_for_folder(dialogs: Dialogs, title: str, use: Callable[[Path], object]) -> None:
    dialog = dialogs.to_open(title, "Folders (*)", use)
    dialog.setFileMode(QFileDialog.FileMode.Directory)
    dialog.open()


def ask_for_files(
    dialogs: Dialogs, title: str, kinds: str, use: Callable[[list[Path]], object]
) -> None:
    dialog: QFileDialog = dialogs.to_open(
        title, kinds, lambda _: use(list(map(Path, dialog.selectedFiles())))
    )
    dialog.setFileMode(QFileDialog.FileMode.ExistingFiles)
    dialog.open()
