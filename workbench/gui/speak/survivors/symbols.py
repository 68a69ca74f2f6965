"""The survivor paths of the symbolic search: words across, and accent and break states down."""

from dataclasses import replace
from functools import cached_property

import numpy as np
from PySide6.QtCore import QPointF, QRectF
from PySide6.QtGui import QColor, QFontMetricsF, QPainter

from workbench.base.array_types import Floats, Ints
from workbench.gui.plots.painting import at_once, draw_dots, draw_note, draw_segments, draw_zigzag
from workbench.gui.plots.plot import DrawSteps, Frame, Ticks
from workbench.gui.speak.commands.edit_commands import EditCommands
from workbench.gui.speak.model.mark_cycles import BREAK_SIGNS
from workbench.gui.speak.model.sentence_view import SentenceView
from workbench.gui.speak.model.synthesis_request import SynthesisResult
from workbench.gui.speak.survivors.base import SearchPlot, SearchTrack
from workbench.gui.widgets.legend import LegendKey, line_key
from workbench.gui.widgets.theme import CENTRE, font, pen, set_text_style, tint
from workbench.prosody.symbolic_model import STATES
from workbench.search.branches import find_branches
from workbench.synthesis.rendition import Rendition
from workbench.text.notation.writer import with_marks

_NAMES = [f"{'accent' if accent else 'plain'} {BREAK_SIGNS[end]}".strip() for accent, end in STATES]
_BREAKS = ("no break", "intermediate break", "phrase break")
_BUNDLE = 0.55  # of a row's height: paths through one state run side by side within this
_WIDEST_LANE_PX = 2.2
_WORDS_PX = 15


class SymbolPlot(SearchPlot):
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
        set_text_style(painter, font(10), self.theme.muted)
        metrics, free = QFontMetricsF(font(10)), 0.0
        for x, word in zip(self.xs.tolist(), self.rendition.words, strict=True):
            width = metrics.horizontalAdvance(word.text) + 3
            box = QRectF(x - width / 2, 0, width, _WORDS_PX)
            if free <= box.left() and box.right() <= self.frame.width:
                painter.drawText(box, CENTRE, word.text)
                free = box.right()

    def _draw_node(self, painter: QPainter, centre: QPointF, reach: float) -> None:
        painter.setPen(pen(self.theme.faint))
        painter.setBrush(QColor(self.theme.paper))
        painter.drawRoundedRect(QRectF(centre.x() - 3, centre.y() - reach, 6, 2 * reach), 3, 3)


class SymbolTrack(SearchTrack[SymbolPlot]):
    explanation = (
        "A column is a word, and a row a way to say it: with an accent or plain, "
        "then no break, a small | or a full ‖. A path is a reading."
    )

    def __init__(self, commands: EditCommands) -> None:
        super().__init__("Survivor paths of the symbolic search", commands)
        self.setMinimumHeight(110)
        commands.document.choice_changed.connect(self._let_go)
        self.time_axis.cursor_moved.connect(self._follow_word)

    def make_plot(self, frame: Frame) -> SymbolPlot | None:
        return SymbolPlot(frame, self.document.view) if self.document.view else None

    def step_through(self, by: int) -> None:
        """Play the possible state below or above the held one, for the word at the cursor."""
        if (plot := self.plot) is None:
            return
        word = plot.view.syllable_at(self.time_axis.cursor_s).word
        now = self.held[1] if self.held else plot.paths[plot.view.chosen][word]
        order = sorted(set(plot.trellis.steps[word].states.tolist()))
        self.play_node(plot, word, order[min(max(order.index(now) + by, 0), len(order) - 1)])

    def play_node(self, plot: SymbolPlot, word: int, state: int) -> None:
        def play(rendition: Rendition) -> None:
            self.commands.play_sound(rendition.sound.between(0, rendition.words[word].end_s))

        def take(result: SynthesisResult) -> None:
            if result.ranked:
                play(result.ranked.renditions[0])

        time_s, view = self.time_at(plot.xs[word]), plot.view
        self.time_axis.place_cursor(time_s)
        self.time_axis.reveal(time_s)
        if (path := plot.path_to(word, state)) is None:
            return
        self.hold(plot, word, state)
        if (rank := plot.rank_through(word, state)) is not None:
            play(view.renditions[rank])
        else:  # no alternative in the list goes that way, so it has not been spoken yet
            settings = replace(view.request.settings, k=1)
            request = replace(view.request, text=_pinned(view, path), settings=settings)
            self.commands.scheduler.fetch(request, take, self.show_error)

    def _let_go(self) -> None:
        self.held = None

    def _follow_word(self) -> None:
        view, time_s = self.document.view, self.time_axis.cursor_s
        if self.held and view and view.syllable_at(time_s).word != self.held[0]:
            self.held = None


def _pinned(view: SentenceView, path: Ints) -> str:
    """Return the sentence's text, with pins that make it start with these states."""
    alternative, rest = view.rendition.alternative, slice(len(path), None)
    accents, breaks = zip(*(STATES[state] for state in path), strict=True)
    tones = alternative.utterance.language.tones
    walked = replace(
        alternative,
        accents=tuple(map(tones.accent_if, accents)) + alternative.accents[rest],
        breaks=breaks + alternative.breaks[rest],
    )
    marks = {word: mark for word, mark in walked.marks().items() if word < len(path)}
    return with_marks(alternative.utterance, marks)
