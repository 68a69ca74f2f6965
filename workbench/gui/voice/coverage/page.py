"""What the chosen voice holds: the diphone matrix, beside its figures and its pitch range."""

import re
from html import escape

import numpy as np
from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPaintEvent
from PySide6.QtWidgets import QFrame, QSplitter, QTextBrowser, QWidget

from workbench.gui.audio.player import Player
from workbench.gui.voice.coverage.matrix import Cell, DiphoneMatrix, matrix_keys
from workbench.gui.voice.jobs import OpenedVoice
from workbench.gui.widgets.controls import named, plain_label
from workbench.gui.widgets.headings import aside, headed, stacked
from workbench.gui.widgets.legend import Legend
from workbench.gui.widgets.table import Table
from workbench.gui.widgets.theme import APPEARANCE, CENTRE, font, set_text_style, tint
from workbench.voice.statistics.phone_pairs import DiphoneCounts, example
from workbench.voice.voice import VoiceData

_HINT = "From a row's phone to a column's. Point for the count; click to hear one."
_LONGEST_UNBROKEN = 32  # characters, which fit the panel at its narrowest
_COLUMNS = {
    "Spoken as": "Choose a row to see its diphones in the matrix",
    "Words": "Words that are spoken in this way",
    "Diphones": "Pairs of phones of which at least one is spoken in this way",
    "Vowels": "Different vowels that are spoken in this way",
}
_REACH_SEMITONES, _BINS = 13.0, 52  # a little over an octave each way, in quarter tones
_MARGIN_PX, _AXIS_PX = 12, 16


class CoveragePage(QSplitter):
    def __init__(self, player: Player) -> None:
        super().__init__(Qt.Orientation.Horizontal, childrenCollapsible=False, handleWidth=1)
        self._player = player
        self._opened: OpenedVoice | None = None
        self._last_played: tuple[Cell, int] | None = None
        self.matrix, self._subset_name = DiphoneMatrix(), aside()
        self.caption = plain_label(style="caption", wraps=False)
        self.facts, self._pitch = named(QTextBrowser(), "Figures"), PitchHistogram()
        self.subsets = Table("Emphasis and tones", _COLUMNS, figure_px=62)
        self.subsets.setFixedHeight(134)
        self.skipped = named(QTextBrowser(), "Skipped recordings")
        for box in (self.facts, self.skipped):
            box.setFrameShape(QFrame.Shape.NoFrame)
        self.skipped.setMinimumHeight(50)
        self._skipped_panel = headed("Skipped recordings", self.skipped)
        picture = stacked(self.matrix, self.caption, stretching=self.matrix)
        self.addWidget(headed("Diphones", picture, self._subset_name, Legend(matrix_keys)))
        figures = headed("Figures", self.facts)
        side = stacked(
            figures,
            headed("Pitch range", self._pitch, aside("of syllables")),
            headed("Emphasis and tones", self.subsets),
            self._skipped_panel,
            stretching=figures,
        )
        self.skipped.setMaximumHeight(84)
        side.setMinimumWidth(300)
        self.addWidget(side)
        self.setStretchFactor(0, 1)
        self.setSizes([700, 370])
        self.subsets.itemSelectionChanged.connect(self._show_matrix)
        self.matrix.pointed.connect(self._describe)
        self.matrix.chosen.connect(self._play)
        APPEARANCE.changed.connect(self._show_facts)
        self.show_voice(None)

    def show_voice(self, opened: OpenedVoice | None) -> None:
        self._opened = opened
        subsets = opened.diphone_counts if opened else ()
        rows, tips = [_row(subset) for subset in subsets], [_tip(subset) for subset in subsets]
        if opened and opened.voice.description.compact:
            rows.append(["A compact voice's emphasis and tones are imposed."])
            tips.append("It holds no words: only one unit for each diphone")
        self.subsets.fill(rows, tips=tips)
        self.subsets.select(0)
        skipped = opened.voice.description.skipped if opened else ()
        self.skipped.setPlainText("\n".join(f"{name}: {reason}" for name, reason in skipped))
        self._skipped_panel.setVisible(bool(skipped))
        self._pitch.show_voice(opened.voice if opened else None)
        self._show_facts()
        self._show_matrix()

    @property
    def _subset(self) -> DiphoneCounts | None:
        subsets = self._opened.diphone_counts if self._opened else ()
        return subsets[min(self.subsets.row or 0, len(subsets) - 1)] if subsets else None

    def _show_facts(self) -> None:
        style = f"color: {APPEARANCE.theme.muted}; white-space: pre; padding-right: 8px"
        rows = (
            f"<tr><td style='{style}'>{name}</td><td>{_unbroken(value)}</td></tr>"
            for name, value in (self._opened.facts if self._opened else {}).items()
        )
        self.facts.setHtml(f"<table style='font-size: 11px'>{''.join(rows)}</table>")

    def _show_matrix(self) -> None:
        subset, self._last_played = self._subset, None
        self._subset_name.setText(subset.name if subset else "")
        self.matrix.show_counts(subset)

    def _describe(self) -> None:
        subset, cell = self._subset, self.matrix.cell
        if subset is None or cell is None or cell == (subset.phones.silence_id,) * 2:
            self.caption.setText(_HINT if subset else "")
        else:
            count = int(subset.counts[cell])
            tokens = f"{count or 'no'} token{'s' * (count != 1)}"
            self.caption.setText(f"{_name(subset, cell)}: {tokens}")

    def _play(self) -> None:
        """Play a token of the diphone that is pointed at: the next one at each click."""
        subset, cell = self._subset, self.matrix.cell
        if not (self._opened and subset and cell and (count := int(subset.counts[cell]))):
            return
        last = self._last_played
        number = (last[1] + 1) % count if last and last[0] == cell else 0
        self._last_played = cell, number
        found = example(self._opened.voice, subset, *cell, number)
        self._player.play_sound(found.sound)
        source = f"from “{found.words}” in {found.recording}"
        self.caption.setText(f"{_name(subset, cell)}: {number + 1} of {count}, {source}")


def _unbroken(value: str) -> str:
    """Return `value` as HTML in which a list breaks only between its items."""
    parts = re.split(r"(?<=[,;]) | (?=\()", value)
    if len(parts) == 1 or max(map(len, parts)) > _LONGEST_UNBROKEN:
        return escape(value)
    return " ".join(f"<nobr>{escape(part)}</nobr>" for part in parts)


def _name(subset: DiphoneCounts, cell: Cell) -> str:
    first, second = (subset.phones.phones[at] for at in cell)
    return f"{first.name} {second.name}  /{first.ipa or '#'}{second.ipa or '#'}/"


def _row(subset: DiphoneCounts) -> list[str]:
    words = "–" if subset.words is None else f"{subset.words:,}"
    vowels = f"{len(subset.vowels)} of {subset.possible_vowels}"
    return [subset.name, words, f"{subset.pairs:,}", vowels]


def _tip(subset: DiphoneCounts) -> str:
    return f"Missing vowels: {' '.join(subset.missing_vowels) or 'none'}"


class PitchHistogram(QWidget):
    """A voice's pitch range, as a histogram of its syllables."""

    def __init__(self) -> None:
        super().__init__()
        self._voice: VoiceData | None = None
        self.setAccessibleName("Pitch range")
        self.setFixedHeight(84)

    def show_voice(self, voice: VoiceData | None) -> None:
        self._voice = voice
        self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        theme = APPEARANCE.theme
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), QColor(theme.paper))
            if self._voice is None:
                return
            description, span = self._voice.description, (-_REACH_SEMITONES, _REACH_SEMITONES)
            counts, edges = np.histogram(self._voice.contours.nip.pitch, _BINS, span)
            xs = np.linspace(_MARGIN_PX, self.width() - _MARGIN_PX, _BINS + 1).round()
            floor = self.height() - _AXIS_PX
            heights = (floor - 6) * counts / max(counts.max(), 1)
            centres_hz = description.median_f0_hz * 2 ** ((edges[:-1] + edges[1:]) / 24)
            for at, height in enumerate(heights.tolist()):
                is_usual = description.low_f0_hz <= centres_hz[at] <= description.high_f0_hz
                bar = QRectF(xs[at], floor - height, xs[at + 1] - xs[at] - 1, height)
                painter.fillRect(bar, tint(theme.focus, 1.0 if is_usual else 0.36))
            painter.fillRect(QRectF(xs[0], floor, xs[-1] - xs[0], 1), QColor(theme.rule))
            set_text_style(painter, font(10), theme.muted)
            for step in (-12, -6, 0, 6, 12):
                x = float(np.interp(step, edges, xs))
                f0_hz = description.median_f0_hz * 2 ** (step / 12)
                painter.fillRect(QRectF(x, floor, 1, 3), QColor(theme.faint))
                label = QRectF(x - 30, floor + 2, 60, _AXIS_PX - 2)
                painter.drawText(label, CENTRE, f"{f0_hz:.0f} Hz")
