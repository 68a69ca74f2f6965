"""Errors and warnings, shown in the window until their cause has gone or they are dismissed."""

from collections.abc import Sequence
from enum import Enum, auto

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QFrame, QLabel, QSizePolicy, QToolButton, QWidget

from workbench.gui.widgets.controls import named, plain_label
from workbench.gui.widgets.layouts import NO_MARGINS, hbox, vbox

_MOST_LINES = 3
_MOST_IN_TIP = 30


class Topic(Enum):
    """A newer notice replaces an older one on the same topic."""

    TEXT = auto()
    EDIT = auto()
    VOICE = auto()
    FILE = auto()
    SOUND = auto()
    FAULT = auto()


class Notices(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self._rows: dict[Topic, _Notice] = {}
        self._column = vbox(margins=NO_MARGINS, spacing=1)
        self.setLayout(self._column)
        self.setSizePolicy(QSizePolicy.Policy.Preferred, QSizePolicy.Policy.Maximum)

    def error(self, topic: Topic, message: str) -> None:
        self._put(topic, "error", message.splitlines())

    def warn(self, topic: Topic, messages: Sequence[str]) -> None:
        """Show warnings on a topic. An empty list clears the topic."""
        self._put(topic, "warning", messages)

    def clear(self, topic: Topic) -> None:
        if row := self._rows.pop(topic, None):
            row.hide()
            row.deleteLater()

    def text(self, topic: Topic) -> str:
        """Return what the user can read on this topic."""
        row = self._rows.get(topic)
        return row.label.text() if row and not row.isHidden() else ""

    def _put(self, topic: Topic, kind: str, lines: Sequence[str]) -> None:
        if (row := self._rows.get(topic)) and row.lines == lines and not row.isHidden():
            return
        self.clear(topic)
        if lines:
            self._rows[topic] = _Notice(kind, lines)
            self._column.addWidget(self._rows[topic])
            self._rows[topic].show()


class _Notice(QFrame):
    def __init__(self, kind: str, lines: Sequence[str]) -> None:
        super().__init__()
        self.lines = lines
        self.setObjectName(kind)
        shown = "\n".join(lines[:_MOST_LINES])
        if len(lines) > _MOST_LINES:
            shown += f" (and {len(lines) - _MOST_LINES} more)"
            self.setToolTip("\n".join(lines[:_MOST_IN_TIP]))
        self.label = plain_label(shown)
        self.label.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        heading = named(QLabel(kind.capitalize()), "", "heading")
        dismiss = named(QToolButton(autoRaise=True), "Dismiss")
        dismiss.setText("×")
        dismiss.setToolTip("Dismiss")
        dismiss.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        dismiss.clicked.connect(self.hide)
        row = heading, self.label, dismiss
        self.setLayout(hbox(*row, margins=(8, 2, 4, 2), stretching=self.label))
