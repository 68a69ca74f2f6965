"""The dialog in which one word's pronunciation is corrected."""

from collections.abc import Callable, Sequence

from PySide6.QtCore import Qt
from PySide6.QtWidgets import (
    QDialog,
    QDialogButtonBox,
    QFormLayout,
    QLabel,
    QLineEdit,
    QListWidget,
    QRadioButton,
    QWidget,
)

from workbench.base.errors import WorkbenchError
from workbench.languages import default_language
from workbench.project.user_data.dictionary import parse_pronunciation
from workbench.text.phones import Phones

_Button = QDialogButtonBox.StandardButton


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
