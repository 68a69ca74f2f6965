"""Widgets that each edit one field of the draft, and follow it through undo."""

from collections.abc import Callable, Mapping
from typing import Any

from PySide6.QtCore import QEvent, QObject, QSignalBlocker
from PySide6.QtGui import QKeyEvent, QKeySequence
from PySide6.QtWidgets import QCheckBox, QComboBox, QLineEdit, QPlainTextEdit, QSpinBox, QWidget

from workbench.gui.listen.design.document import Draft


class Fields(QObject):
    def __init__(self, draft: Draft, parent: QObject) -> None:
        super().__init__(parent)
        self._draft = draft
        self._followers: list[Callable[[], None]] = []
        draft.changed.connect(self._follow)

    def text(self, field: str, name: str) -> QLineEdit:
        own = QLineEdit()
        self._bind(own, own.textChanged, field, name, own.text, own.setText, is_typed=True)
        return own

    def paragraphs(self, field: str, name: str) -> QPlainTextEdit:
        own = QPlainTextEdit(tabChangesFocus=True)
        self._bind(
            own, own.textChanged, field, name, own.toPlainText, own.setPlainText, is_typed=True
        )
        return own

    def lines(self, field: str, name: str) -> QPlainTextEdit:
        own = QPlainTextEdit(tabChangesFocus=True)

        def read() -> tuple[str, ...]:
            return tuple(filter(None, map(str.strip, own.toPlainText().split("\n"))))

        def write(lines: tuple[str, ...]) -> None:
            own.setPlainText("\n".join(lines))

        self._bind(own, own.textChanged, field, name, read, write, is_typed=True)
        return own

    def switch(self, field: str, name: str) -> QCheckBox:
        own = QCheckBox(name)
        self._bind(own, own.toggled, field, name, own.isChecked, own.setChecked)
        return own

    def number(self, field: str, name: str, least: int, most: int, unset: str = "") -> QSpinBox:
        """If `unset` is given, it is shown for None, which comes before the least."""
        own = QSpinBox(minimum=least - bool(unset), maximum=most)
        own.setSpecialValueText(unset)

        def read() -> int | None:
            return own.value() if own.value() >= least else None

        def write(value: int | None) -> None:
            own.setValue(least - 1 if value is None else min(max(value, least), most))

        self._bind(own, own.valueChanged, field, name, read, write, is_typed=True)
        return own

    def choice(self, field: str, name: str, options: Mapping[Any, str]) -> QComboBox:
        own, values = QComboBox(), list(options)
        own.addItems(list(options.values()))

        def read() -> Any:
            return values[own.currentIndex()]

        def write(value: Any) -> None:
            own.setCurrentIndex(values.index(value))

        self._bind(own, own.currentIndexChanged, field, name, read, write)
        return own

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        """Undo and Redo are the design's, and not one box's own."""
        if event.type() != QEvent.Type.ShortcutOverride or not isinstance(event, QKeyEvent):
            return False
        return any(
            map(event.matches, (QKeySequence.StandardKey.Undo, QKeySequence.StandardKey.Redo))
        )

    def _bind(
        self,
        widget: QWidget,
        edited: Any,
        field: str,
        name: str,
        read: Callable[[], Any],
        write: Callable[[Any], None],
        *,
        is_typed: bool = False,
    ) -> None:
        def follow() -> None:
            if (value := getattr(self._draft.design, field)) != read():
                with QSignalBlocker(widget):
                    write(value)

        def change(*_: object) -> None:
            self._draft.change(f"Change “{name}”", is_typed=is_typed, **{field: read()})

        widget.setAccessibleName(name)
        widget.installEventFilter(self)
        follow()
        edited.connect(change)
        self._followers.append(follow)

    def _follow(self) -> None:
        for follow in self._followers:
            follow()
