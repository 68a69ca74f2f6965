"""The dialog that lists the entries of the user's dictionary and of the project's."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from PySide6.QtCore import Qt
from PySide6.QtGui import QKeySequence, QShortcut
from PySide6.QtWidgets import (
    QDialog,
    QDialogButtonBox,
    QLabel,
    QTreeWidget,
    QTreeWidgetItem,
    QWidget,
)

from workbench.base.errors import WorkbenchError
from workbench.gui.widgets.controls import named
from workbench.gui.widgets.layouts import vbox
from workbench.languages import default_language
from workbench.project.user_data.dictionary import dictionary_path
from workbench.text.phones import Phones

_EMPTY = "There are no entries. Correct a word’s pronunciation to add one."


class DictionaryRow(NamedTuple):
    word: str
    phones: Phones
    is_users: bool
    in_project: bool

    @property
    def columns(self) -> list[str]:
        if self.is_users:
            place = "Yours" if self.in_project else "Yours, not used in this project"
        else:
            place = "This project’s"
        ipa = default_language().phonology.to_ipa(self.phones)
        return [self.word, " ".join(self.phones), ipa, place]


class DictionaryDialog(QDialog):
    """`entries` and `remove` may raise WorkbenchError, which is shown under the list."""

    def __init__(
        self,
        parent: QWidget,
        entries: Callable[[], Sequence[DictionaryRow]],
        remove: Callable[[DictionaryRow], None],
    ) -> None:
        super().__init__(parent)
        self.setWindowTitle("Dictionary")
        self.resize(640, 400)
        self.finished.connect(self.deleteLater)
        self._entries, self._remove = entries, remove
        self._listed: Sequence[DictionaryRow] = ()

        self.table = named(QTreeWidget(), "Dictionary entries")
        self.table.setRootIsDecorated(False)
        self.table.setUniformRowHeights(True)
        alphabet = default_language().phonology.alphabet
        self.table.setHeaderLabels(["Word", alphabet, "IPA", "Dictionary"])
        self.message = QLabel(textFormat=Qt.TextFormat.PlainText, wordWrap=True)
        self.message.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Close)
        buttons.rejected.connect(self.reject)
        self.remove = buttons.addButton("Remove", QDialogButtonBox.ButtonRole.ActionRole)
        # Not the button's own shortcut, which acts only after an animation.
        QShortcut(QKeySequence("Del"), self).activated.connect(self.remove.click)
        self.remove.setToolTip("Remove the entry (Del). Edit > Undo brings it back.")
        self.remove.setAutoDefault(False)
        self.remove.clicked.connect(self._remove_current)
        self.setLayout(vbox(self.table, self.message, buttons))
        self._fill(0)
        self.table.setFocus()

    def _fill(self, row: int) -> None:
        try:
            self._listed = self._entries()
            self.message.setText(
                f"Yours is kept in {dictionary_path()}" if self._listed else _EMPTY
            )
        except WorkbenchError as error:
            self._listed = ()
            self.message.setText(f"Error: {error}")
        items = [QTreeWidgetItem(listed.columns) for listed in self._listed]
        self.table.clear()
        self.table.addTopLevelItems(items)
        for column in range(self.table.columnCount()):
            self.table.resizeColumnToContents(column)
        if items:
            self.table.setCurrentItem(items[min(row, len(items) - 1)])
        self.remove.setEnabled(bool(items))

    def _remove_current(self) -> None:
        row = self.table.currentIndex().row()
        try:
            self._remove(self._listed[row])
        except WorkbenchError as error:
            self.message.setText(f"Error: {error}")
        else:
            self._fill(row)
