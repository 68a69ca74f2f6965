"""The survivor paths of the symbolic search: words across, and accent and break states down."""

from functools import cached_property

import numpy as np
from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QFontMetricsF, QPainter

from workbench.base.array_types import Floats, Ints
from workbench.gui.plots.painting import at_once, draw_dots, draw_note, draw_segments, draw_zigzag
from workbench.gui.plots.plot import DrawSteps, Frame, Ticks
from workbench.gui.speak.model.mark_cycles import BREAK_SIGNS
from workbench.gui.speak.model.sentence_view import SentenceView
from workbench.gui.speak.tracks.base_plot import SentencePlot
from workbench.gui.widgets.legend import LegendKey, line_key
from workbench.gui.widgets.theme import font, pen, tint
from workbench.prosody.symbolic_model import STATES
from workbench.search.branches import find_branches

_NAMES = [f"{'accent' if accent else 'plain'} {BREAK_SIGNS[end]}".strip() for accent, end in STATES]
_BREAKS = ("no break", "intermediate break", "phrase break")
_BUNDLE = 0.55  # of a row's height: paths through one state run side by side within this
_WIDEST_LANE_PX = 2.2
_WORDS_PX = 15


class SymbolPlot(SentencePlot):
    def __init__(self, frame: Frame, view: SentenceView) -> None:
        super().__init__(frame, view)
        self.trellis, words = view.ranked.symbolic.trellis, view.rendition.words
        self.xs: Floats = frame.x_of(np.array([(word.start_s + word.end_s) / 2 for word in words]))
        self._row_px = (frame.height - _WORDS_PX - 2) / len(STATES)
        self.ys: Floats = _WORDS_PX + (np.arange(len(STATES)) + 0.5) * self._row_px

    @cached_property
    def paths(self) -> list[Ints]:
        """The states of each alternative, by rank."""
        survivors = [rendition.alternative.survivor for rendition in self.view.renditions]
        return list(self.trellis.paths()[survivors])

    def ticks(self) -> Ticks:
        return list(zip(self.ys.tolist(), _NAMES, strict=True))

    def keys(self) -> list[LegendKey]:
        theme, chosen = self.theme, self.view.chosen
        return [
            line_key(f"alternative {chosen + 1}", theme.line(chosen, chosen=True)),
            line_key("others", theme.line(chosen == 0, chosen=False)),
            line_key("survivors not listed", pen(theme.faint)),
            LegendKey(
                "possible state", lambda painter, centre: self._draw_node(painter, centre, 5)
            ),
        ]

    def node_at(self, point: QPointF) -> tuple[int, int]:
        """Return the word and the state nearest to a point."""
        return int(np.abs(self.xs - point.x()).argmin()), int(np.abs(self.ys - point.y()).argmin())

    def ranks_through(self, word: int, state: int) -> list[int]:
        return [rank for rank, path in enumerate(self.paths) if path[word] == state]

    def rank_through(self, word: int, state: int) -> int | None:
        """Return the chosen rank if its path passes this node, or else the best rank that does."""
        ranks = self.ranks_through(word, state)
        return self.view.chosen if self.view.chosen in ranks else next(iter(ranks), None)

    def path_to(self, word: int, state: int) -> Ints | None:
        """Return a listed path to this node, or else the cheapest; None if it is ruled out."""
        if (rank := self.rank_through(word, state)) is not None:
            return self.paths[rank][: word + 1]
        survivors = np.flatnonzero(self.trellis.steps[word].states == state)
        return self.trellis.path(int(survivors[0]), step=word) if len(survivors) else None

    def describe(self, word: int, state: int) -> list[str]:
        step, (accent, boundary) = self.trellis.steps[word], STATES[state]
        text, costs = self.rendition.words[word].text, step.costs[step.states == state]
        title = f"“{text}”: {'accent' if accent else 'no accent'}, {_BREAKS[boundary]}"
        if not len(costs):
            return [title, "Ruled out by a pin, the punctuation or the model"]
        ranks = [str(rank + 1) for rank in self.ranks_through(word, state)]
        listed = ", ".join(ranks[:10]) + "…" * (len(ranks) > 10)
        behind = costs[0] - step.costs[0]
        return [
            title,
            f"Cost so far {costs[0]:.2f}, "
            + (f"{behind:.2f} behind the leader" if behind else "in the lead"),
            f"Survivors: {len(costs)}. Alternatives: {listed or 'none'}",
            "Click to hear it up to here.",
        ]

    def draw_survivor(self, painter: QPainter, word: int, state: int) -> None:
        line, place = pen(self.theme.cursor, 2.6), QPointF(self.xs[word], self.ys[state])
        if (path := self.path_to(word, state)) is not None:
            at_once(draw_zigzag(painter, self.frame, line, self.xs[: word + 1], self.ys[path]))
            painter.setPen(line)
            painter.setBrush(QColor(self.theme.paper))
            painter.drawEllipse(place, 4, 4)
        draw_note(painter, self.frame, place, self.describe(word, state))

    def draw(self, painter: QPainter) -> DrawSteps:
        theme, frame, chosen, xs, ys = self.theme, self.frame, self.view.chosen, self.xs, self.ys
        for y in ys[[accent for accent, _ in STATES]]:
            band = QRectF(0, y - self._row_px / 2, frame.width, self._row_px)
            painter.fillRect(band, tint(theme.panel, 0.8))
        yield from self.draw_word_edges(painter)
        self._draw_words(painter)
        yield
        branches = find_branches(self.trellis)
        ends = np.array(
            [xs[branches.steps - 1], ys[branches.sources], xs[branches.steps], ys[branches.states]]
        )
        yield from draw_segments(painter, pen(theme.faint, opacity=0.45), ends)
        count = len(self.paths)
        lane_px = min(_BUNDLE * self._row_px / count, _WIDEST_LANE_PX)
        for x, step in zip(xs, self.trellis.steps, strict=True):
            for state in np.unique(step.states):
                self._draw_node(painter, QPointF(x, ys[state]), lane_px * count / 2 + 2)
            yield
        lines = {
            rank: (xs, ys[states] + (rank - (count - 1) / 2) * lane_px)
            for rank, states in enumerate(self.paths)
        }
        for rank in sorted(lines, key=lambda rank: rank == chosen):
            line = theme.line(rank, chosen=rank == chosen)
            yield from draw_zigzag(painter, frame, line, *lines[rank])
        yield from draw_dots(painter, pen(self.colour, 8), *lines[chosen])
        # Numbers go between the words, where they hide no state.
        between = (xs[:-1, None] + np.diff(xs)[:, None] * [0.3, 0.5, 0.7]).ravel()
        if len(between):
            lines = {rank: (between, np.interp(between, *line)) for rank, line in lines.items()}
        yield from self.draw_badges(painter, lines, _WORDS_PX)

    def _draw_words(self, painter: QPainter) -> None:
        painter.setFont(font(10))
        painter.setPen(QColor(self.theme.muted))
        metrics, free = QFontMetricsF(font(10)), 0.0
        for x, word in zip(self.xs.tolist(), self.rendition.words, strict=True):
            width = metrics.horizontalAdvance(word.text) + 3
            box = QRectF(x - width / 2, 0, width, _WORDS_PX)
            if free <= box.left() and box.right() <= self.frame.width:
                painter.drawText(box, Qt.AlignmentFlag.AlignCenter, word.text)
                free = box.right()

    def _draw_node(self, painter: QPainter, centre: QPointF, reach: float) -> None:
        painter.setPen(pen(self.theme.faint))
        painter.setBrush(QColor(self.theme.paper))
        painter.drawRoundedRect(QRectF(centre.x() - 3, centre.y() - reach, 6, 2 * reach), 3, 3)
