"""The rows of the table of recordings, sorted and filtered."""

import re
import unicodedata
from collections.abc import Iterable
from html import escape
from typing import Any

from PySide6.QtCore import Qt
from PySide6.QtGui import QColor

from workbench.corpus.layout.recordings import Recording
from workbench.gui.corpus.panels.recordings.details import LabelStatus, RecordingDetails
from workbench.gui.widgets.table import ModelIndex, Role, RowModel
from workbench.gui.widgets.theme import APPEARANCE, LEFT, RIGHT

TITLES = "Recording", "Speaker", "Length", "Labels", "Text"
NAME, SPEAKER, LENGTH, LABELS, TEXT = range(len(TITLES))
WIDTHS_PX = {SPEAKER: 64, LENGTH: 58, LABELS: 70, TEXT: 60}
_PADDING = "\u2002"  # between figures that are set right and the next column


class RecordingRows(RowModel):
    """A row for each recording at once. The `details` that need its files are added later."""

    def __init__(self) -> None:
        super().__init__(dict.fromkeys(TITLES))
        self.recordings: dict[str, Recording] = {}
        self.details: dict[str, RecordingDetails] = {}
        self.unsaved: set[str] = set()
        self.names: list[str] = []  # of the rows

    @property
    def summary(self) -> str:
        shown, total = len(self.names), len(self.recordings)
        count = f"{total:,} recording{'s' * (total != 1)}"
        parts = [count if shown == total else f"{shown:,} of {count}"]
        speakers = {self.recordings[name].speaker for name in self.names}
        parts += [f"{len(speakers)} speakers"] if len(speakers) > 1 else filter(None, speakers)
        if all(name in self.details for name in self.names):
            whole_s = sum(self.details[name].duration_s or 0 for name in self.names)
            parts += [_clock_text(whole_s)] if whole_s else []
        if self.unsaved:
            parts.append(f"{len(self.unsaved)} unsaved")
        return " · ".join(parts)

    def arrange(self, wanted: str, column: int, descending: bool) -> bool:
        """Keep the rows that have every word of `wanted`, whatever its case and its accents.

        Returns whether that changed the rows.
        """
        names: Iterable[str] = self.recordings
        if words := _plain(wanted).split():
            columns = NAME, SPEAKER, LABELS, TEXT
            lines = ((n, _plain(" ".join(self._text(n, at) for at in columns))) for n in names)
            names = [name for name, line in lines if all(word in line for word in words)]
        names = sorted(names, key=lambda name: self._key(name, column), reverse=descending)
        if names == self.names:
            self.repaint()
            return False
        with self.resetting(len(names)):
            self.names = names
        return True

    def repaint(self) -> None:
        if self.names:
            self.dataChanged.emit(self.index(0, 0), self.index(len(self.names) - 1, TEXT))

    def title_alignment(self, column: int) -> Qt.AlignmentFlag:
        return RIGHT if column == LENGTH else LEFT

    def data(self, cell: ModelIndex, role: int = Role.DisplayRole) -> Any:
        name, column = self.names[cell.row()], cell.column()
        if role == Role.DisplayRole:
            return self._text(name, column) + _PADDING * (column == LENGTH)
        if role == Role.TextAlignmentRole:
            return self.title_alignment(column)
        if role == Role.ToolTipRole:
            details = self.details.get(name)
            lines = (name, self._text(name, TEXT)[:300], details.problem if details else "")
            return "<br>".join(escape(line) for line in lines if line)
        if role == Role.ForegroundRole and column not in (NAME, TEXT):
            theme = APPEARANCE.theme
            alarms = {"unsaved": theme.warning, "unreadable": theme.error}
            return QColor(alarms.get(self._text(name, column), theme.muted))
        return None

    def _text(self, name: str, column: int) -> str:
        recording, details = self.recordings[name], self.details.get(name)
        if column == NAME:
            return recording.audio.stem
        if column == SPEAKER:
            return recording.speaker
        if column == LABELS and name in self.unsaved:
            return str(LabelStatus.UNSAVED)
        if details is None:
            return recording.text or "" if column == TEXT else ""
        if column == LENGTH and details.duration_s is None:
            return str(LabelStatus.UNREADABLE) if recording.has_audio else "no sound"
        if column == LENGTH:
            return _clock_text(details.duration_s or 0)
        return str(details.status) if column == LABELS else details.text

    def _key(self, name: str, column: int) -> Any:
        if column == LENGTH:
            return (self.details[name].duration_s or 0) if name in self.details else 0
        text = _plain(name if column == NAME else self._text(name, column))
        # Numbers count as numbers, so that take 2 comes before take 10.
        return re.sub(r"[0-9]+", lambda digits: digits[0].rjust(12, "0"), text)


def _clock_text(duration_s: float) -> str:
    if duration_s < 59.95:
        return f"{duration_s:.1f} s"
    minutes, seconds = divmod(round(duration_s), 60)
    hours, minutes = divmod(minutes, 60)
    return f"{hours}:{minutes:02}:{seconds:02}" if hours else f"{minutes}:{seconds:02}"


def _plain(text: str) -> str:
    return re.sub("[\u0300-\u036f]", "", unicodedata.normalize("NFD", text.casefold()))
