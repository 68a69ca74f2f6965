"""Widgets that each edit one field of the design, and follow it through undo."""

from collections.abc import Callable, Mapping
from typing import Any

from PySide6.QtCore import QEvent, QObject, QSignalBlocker
from PySide6.QtGui import QKeyEvent, QKeySequence
from PySide6.QtWidgets import QCheckBox, QComboBox, QLineEdit, QPlainTextEdit, QSpinBox, QWidget

from workbench.gui.listen.design.commands import DesignCommands

_HISTORY_KEYS = QKeySequence.StandardKey.Undo, QKeySequence.StandardKey.Redo


class DesignFields(QObject):
    def __init__(self, commands: DesignCommands) -> None:
        super().__init__(commands)
        self._commands, self._document = commands, commands.document

    def text(self, field: str, name: str) -> QLineEdit:
        box = QLineEdit()
        self._bind(box, box.textChanged, field, name, box.text, box.setText)
        return box

    def paragraphs(self, field: str, name: str) -> QPlainTextEdit:
        box = QPlainTextEdit(tabChangesFocus=True)
        self._bind(box, box.textChanged, field, name, box.toPlainText, box.setPlainText)
        return box

    def lines(self, field: str, name: str) -> QPlainTextEdit:
        box = QPlainTextEdit(tabChangesFocus=True)

        def read() -> tuple[str, ...]:
            return tuple(filter(None, map(str.strip, box.toPlainText().split("\n"))))

        def write(lines: tuple[str, ...]) -> None:
            box.setPlainText("\n".join(lines))

        self._bind(box, box.textChanged, field, name, read, write)
        return box

    def switch(self, field: str, name: str) -> QCheckBox:
        box = QCheckBox(name)
        self._bind(box, box.toggled, field, name, box.isChecked, box.setChecked)
        return box

    def number(self, field: str, name: str, least: int, most: int, unset: str = "") -> QSpinBox:
        """Make a spin box. If `unset` is given, it is the text for None, below `least`."""
        box = QSpinBox(minimum=least - bool(unset), maximum=most)
        box.setSpecialValueText(unset)

        def read() -> int | None:
            return box.value() if box.value() >= least else None

        def write(value: int | None) -> None:
            box.setValue(least - 1 if value is None else min(max(value, least), most))

        self._bind(box, box.valueChanged, field, name, read, write)
        return box

    def choice(self, field: str, name: str, options: Mapping[Any, str]) -> QComboBox:
        box, values = QComboBox(), list(options)
        box.addItems(list(options.values()))

        def read() -> Any:
            return values[box.currentIndex()]

        def write(value: Any) -> None:
            box.setCurrentIndex(values.index(value))

        self._bind(box, box.currentIndexChanged, field, name, read, write)
        return box

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        """Leave Undo and Redo to the design's undo stack, and not to one box's history."""
        if event.type() != QEvent.Type.ShortcutOverride or not isinstance(event, QKeyEvent):
            return False
        return any(map(event.matches, _HISTORY_KEYS))

    def _bind(
        self,
        widget: QWidget,
        edited: Any,
        field: str,
        name: str,
        read: Callable[[], Any],
        write: Callable[[Any], None],
    ) -> None:
        def show() -> None:
            if (value := getattr(self._document.design, field)) != read():
                with QSignalBlocker(widget):
                    write(value)

        def change(*_: object) -> None:
            is_typed = not isinstance(widget, QCheckBox | QComboBox)
            self._commands.change(f"Change “{name}”", is_typed=is_typed, **{field: read()})

        widget.setAccessibleName(name)
        widget.installEventFilter(self)
        show()
        edited.connect(change)
        self._document.changed.connect(show)
