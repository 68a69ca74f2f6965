"""The dialogs that correct one word's pronunciation, and that list the dictionaries' entries."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from PySide6.QtCore import Qt
from PySide6.QtGui import QKeySequence, QShortcut
from PySide6.QtWidgets import (
    QDialog,
    QDialogButtonBox,
    QFormLayout,
    QLabel,
    QLineEdit,
    QListWidget,
    QRadioButton,
    QTreeWidget,
    QTreeWidgetItem,
    QWidget,
)

from workbench.base.errors import WorkbenchError
from workbench.gui.widgets.controls import named
from workbench.gui.widgets.layouts import vbox
from workbench.languages import default_language
from workbench.project.user_data.dictionary import dictionary_path, parse_pronunciation
from workbench.text.phones import Phones

_Button = QDialogButtonBox.StandardButton
_EMPTY = "There are no entries. Correct a word’s pronunciation to add one."


class PronunciationDialog(QDialog):
    """`pin` and `enter` may raise WorkbenchError, which is shown here with the dialog left open."""

    def __init__(
        self,
        parent: QWidget,
        word: str,
        offered: Sequence[Phones],
        *,
        is_pinned: bool,
        pin: Callable[[Phones | None], None],
        enter: Callable[[Phones], None],
    ) -> None:
        super().__init__(parent)
        self.setWindowTitle(f"Pronunciation of “{word}”")
        self.setMinimumWidth(460)
        self.finished.connect(self.deleteLater)
        self._pin, self._enter = pin, enter

        alphabet = default_language().phonology.alphabet
        self.field = QLineEdit(placeholderText=f"IPA, or {alphabet} with stress digits")
        self.message = QLabel(textFormat=Qt.TextFormat.PlainText, wordWrap=True)
        self.message.setAccessibleName("How the pronunciation is read")
        self.variants = QListWidget()
        self.variants.setMaximumHeight(110)
        self.variants.addItems([_in_both_alphabets(phones) for phones in offered])
        self.here = QRadioButton("In this &place only")
        self.here.setChecked(True)
        self.everywhere = QRadioButton("Everywhere: put it in my &dictionary")
        self.buttons = QDialogButtonBox(_Button.Ok | _Button.Cancel)
        self.unpin = self.buttons.addButton("&Unpin", QDialogButtonBox.ButtonRole.ResetRole)
        self.unpin.setToolTip("Take away the pronunciation that is pinned in this place")
        self.unpin.setEnabled(is_pinned)

        form = QFormLayout(self)
        form.addRow("&Say it as", self.field)
        form.addRow("", self.message)
        form.addRow("&Variants", self.variants)
        form.addRow("Use it", self.here)
        form.addRow("", self.everywhere)
        form.addRow(self.buttons)

        self.field.textChanged.connect(self._check)
        self.variants.currentRowChanged.connect(
            lambda row: self.field.setText(" ".join(offered[row]))
        )
        self.buttons.accepted.connect(lambda: self._attempt(self._apply))
        self.buttons.rejected.connect(self.reject)
        self.unpin.clicked.connect(lambda: self._attempt(lambda: pin(None)))
        self.variants.setCurrentRow(0)
        self.field.selectAll()
        self.field.setFocus()

    def _check(self) -> None:
        try:
            self._show_message(_in_both_alphabets(parse_pronunciation(self.field.text())))
        except WorkbenchError as error:
            self._show_message(str(error), is_error=True)

    def _show_message(self, message: str, *, is_error: bool = False) -> None:
        self.message.setText(f"Error: {message}" if is_error else message)
        self.message.setStyleSheet("font-weight: bold" if is_error else "")
        self.field.setAccessibleDescription(self.message.text())

    def _apply(self) -> None:
        use = self._pin if self.here.isChecked() else self._enter
        use(parse_pronunciation(self.field.text()))

    def _attempt(self, change: Callable[[], None]) -> None:
        try:
            change()
        except WorkbenchError as error:
            self._show_message(str(error), is_error=True)
            self.field.setFocus()
        else:
            self.accept()


def _in_both_alphabets(phones: Phones) -> str:
    return f"{' '.join(phones)}    /{default_language().phonology.to_ipa(phones)}/"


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
        buttons = QDialogButtonBox(_Button.Close)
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
            where = f"Yours is kept in {dictionary_path()}"
            self.message.setText(where if self._listed else _EMPTY)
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
