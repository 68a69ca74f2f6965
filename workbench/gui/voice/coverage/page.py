"""What the chosen voice holds: the diphone matrix, beside its figures."""

import re
from html import escape

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QFrame, QSplitter, QTextBrowser

from workbench.gui.audio.player import Player
from workbench.gui.voice.coverage.matrix import Cell, Matrix, matrix_keys
from workbench.gui.voice.coverage.pitch_range import PitchRange
from workbench.gui.voice.forms import plain_label
from workbench.gui.voice.jobs import Opened
from workbench.gui.widgets.headings import Legend, aside, headed, stacked
from workbench.gui.widgets.table import Table
from workbench.gui.widgets.theme import APPEARANCE
from workbench.voice.statistics.phone_pairs import DiphoneCounts, example

_HINT = "From a row's phone to a column's. Point for the count; click to hear one."
_LONGEST_UNBROKEN = 32  # characters, which fit the panel at its narrowest
_COLUMNS = {
    "Spoken as": "Choose a row to see its diphones in the matrix",
    "Words": "Words that are spoken in this way",
    "Diphones": "Pairs of phones of which at least one is spoken in this way",
    "Vowels": "Different vowels that are spoken in this way",
}


class CoveragePage(QSplitter):
    def __init__(self, player: Player) -> None:
        super().__init__(Qt.Orientation.Horizontal, childrenCollapsible=False, handleWidth=1)
        self._player = player
        self._opened: Opened | None = None
        self._heard: tuple[Cell, int] | None = None
        self.matrix, self.caption, self._subset = Matrix(), plain_label(), aside()
        self.caption.setObjectName("caption")
        self.facts, self._pitch = QTextBrowser(), PitchRange()
        self.facts.setAccessibleName("Figures")
        self.facts.setFrameShape(QFrame.Shape.NoFrame)
        self.kinds = Table("Emphasis and tones", _COLUMNS, figure_px=62)
        self.kinds.setFixedHeight(134)
        self.skipped = QTextBrowser()
        self.skipped.setAccessibleName("Skipped recordings")
        self.skipped.setFrameShape(QFrame.Shape.NoFrame)
        self.skipped.setMinimumHeight(50)
        self._skipped_panel = headed("Skipped recordings", self.skipped)
        picture = stacked(self.matrix, self.caption, stretching=self.matrix)
        self.addWidget(headed("Diphones", picture, self._subset, Legend(matrix_keys)))
        figures = headed("Figures", self.facts)
        side = stacked(
            figures,
            headed("Pitch range", self._pitch, aside("of syllables")),
            headed("Emphasis and tones", self.kinds),
            self._skipped_panel,
            stretching=figures,
        )
        self.skipped.setMaximumHeight(84)
        side.setMinimumWidth(300)
        self.addWidget(side)
        self.setStretchFactor(0, 1)
        self.setSizes([700, 370])
        self.kinds.itemSelectionChanged.connect(self._show_matrix)
        self.matrix.pointed.connect(self._describe)
        self.matrix.chosen.connect(self._play)
        APPEARANCE.changed.connect(self._show_facts)
        self.show_voice(None)

    def show_voice(self, opened: Opened | None) -> None:
        self._opened = None  # the table's old selection means nothing to the new voice
        self.kinds.clear()
        self._opened = opened
        held = opened.holdings if opened else ()
        rows, tips = [_row(own) for own in held], [_tip(own) for own in held]
        if opened and opened.voice.description.compact:
            rows.append(["A compact voice's emphasis and tones are imposed."])
            tips.append("It holds no words: only one unit for each diphone")
        self.kinds.fill(rows, tips=tips)
        self.kinds.select(0)
        skipped = opened.voice.description.skipped if opened else ()
        self.skipped.setPlainText("\n".join(f"{name}: {reason}" for name, reason in skipped))
        self._skipped_panel.setVisible(bool(skipped))
        self._pitch.show_voice(opened.voice if opened else None)
        self._show_facts()
        self._show_matrix()

    @property
    def _holding(self) -> DiphoneCounts | None:
        held = self._opened.holdings if self._opened else ()
        return held[min(self.kinds.row or 0, len(held) - 1)] if held else None

    def _show_facts(self) -> None:
        style = f"color: {APPEARANCE.theme.muted}; white-space: pre; padding-right: 8px"
        rows = (
            f"<tr><td style='{style}'>{name}</td><td>{_unbroken(value)}</td></tr>"
            for name, value in (self._opened.facts if self._opened else {}).items()
        )
        self.facts.setHtml(f"<table style='font-size: 11px'>{''.join(rows)}</table>")

    def _show_matrix(self) -> None:
        holding, self._heard = self._holding, None
        self._subset.setText(holding.name if holding else "")
        self.matrix.show_counts(holding)

    def _describe(self) -> None:
        holding, cell = self._holding, self.matrix.cell
        if holding is None or cell is None or cell == (holding.phones.silence_id,) * 2:
            self.caption.setText(_HINT if holding else "")
        else:
            count = int(holding.counts[cell])
            tokens = f"{count or 'no'} token{'s' * (count != 1)}"
            self.caption.setText(f"{_name(holding, cell)}: {tokens}")

    def _play(self) -> None:
        """Each click on a cell gives its next token."""
        holding, cell = self._holding, self.matrix.cell
        if not (self._opened and holding and cell and (count := int(holding.counts[cell]))):
            return
        number = (self._heard[1] + 1) % count if self._heard and self._heard[0] == cell else 0
        self._heard = cell, number
        found = example(self._opened.voice, holding, *cell, number)
        self._player.play_aside(found.sound)
        source = f"from “{found.words}” in {found.recording}"
        self.caption.setText(f"{_name(holding, cell)}: {number + 1} of {count}, {source}")


def _unbroken(value: str) -> str:
    """As HTML in which a list breaks only between its items."""
    parts = re.split(r"(?<=[,;]) | (?=\()", value)
    if len(parts) == 1 or max(map(len, parts)) > _LONGEST_UNBROKEN:
        return escape(value)
    return " ".join(f"<nobr>{escape(part)}</nobr>" for part in parts)


def _name(holding: DiphoneCounts, cell: Cell) -> str:
    first, second = (holding.phones.phones[at] for at in cell)
    return f"{first.name} {second.name}  /{first.ipa or '#'}{second.ipa or '#'}/"


def _row(holding: DiphoneCounts) -> list[str]:
    words = "–" if holding.words is None else f"{holding.words:,}"
    vowels = f"{len(holding.vowels)} of {holding.possible_vowels}"
    return [holding.name, words, f"{holding.pairs:,}", vowels]


def _tip(holding: DiphoneCounts) -> str:
    return f"Missing vowels: {' '.join(holding.missing_vowels) or 'none'}"
