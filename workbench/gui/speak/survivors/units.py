"""The survivor paths of the unit search: time across, and each step's candidates down."""

from collections.abc import Sequence
from functools import partial
from itertools import pairwise
from typing import Any

import numpy as np
from PySide6.QtCore import QLineF, QPointF, Qt
from PySide6.QtGui import QColor, QFontMetricsF, QPainter, QPen, QShowEvent

from workbench.base.array_types import Floats, Ints
from workbench.gui.plots.painting import at_once, draw_dots, draw_note, draw_segments, draw_zigzag
from workbench.gui.plots.plot import DrawSteps, Frame, Ticks
from workbench.gui.qt.worker import Worker
from workbench.gui.speak.commands import unit_edits
from workbench.gui.speak.commands.edit_commands import EditCommands
from workbench.gui.speak.model.sentence_view import SentenceView
from workbench.gui.speak.survivors.base import SearchPlot, SearchTrack
from workbench.gui.speak.tracks.base import MenuItem
from workbench.gui.widgets.legend import LegendKey, line_key
from workbench.gui.widgets.theme import font, pen, set_text_style
from workbench.synthesis.provenance import trace_unit

# A branch is darker the more steps it went on for: (at least this many, opacity).
_SHADES = ((0, 0.13), (1, 0.42), (4, 0.8))
_LEAST_DEPTH = 10  # candidates
_TICKS = {0: "best fit", 2: "3rd", 9: "10th", 29: "30th", 89: "90th"}
# With narrower steps the lines are paler, and a survivor that is pruned at once is only a dot.
_ROOMY_STEP_PX = 16
_PHONES_PX, _EDGE_PX = 14, 7
_BELOW_PX, _LINE_PX = 9, 11  # from the diphones' path to a word, and from one word to the next


class UnitPlot(SearchPlot):
    def __init__(self, frame: Frame, view: SentenceView, *, with_viterbi: bool) -> None:
        super().__init__(frame, view)
        self.trace, self._with_viterbi = view.trace, with_viterbi
        self.xs: Floats = frame.x_of(view.step_middles_s)
        self._room = float(np.clip(np.median(np.diff(self.xs)) / _ROOMY_STEP_PX, 0.45, 1.5))
        branches = self.trace.branches
        deepest = max(branches.states.max(initial=_LEAST_DEPTH), self.trace.viterbi_states.max())
        self._px_per_depth = (frame.height - _PHONES_PX - 2 * _EDGE_PX) / _depth(deepest)

    @property
    def paths(self) -> dict[int, Ints]:
        """The paths of the renditions that this search gave, by rank."""
        lattice = self.rendition.origin.lattice
        origins = (rendition.origin for rendition in self.view.renditions)
        return {
            rank: self.trace.trellis.path(origin.survivor)
            for rank, origin in enumerate(origins)
            if origin.lattice is lattice
        }

    def y_of(self, states: Any) -> Any:
        return _PHONES_PX + _EDGE_PX + self._px_per_depth * _depth(states)

    def ticks(self) -> Ticks:
        ticks = ((self.y_of(state), name) for state, name in _TICKS.items())
        return [(y, name) for y, name in ticks if y <= self.frame.height - _EDGE_PX]

    def keys(self) -> list[LegendKey]:
        theme, survivor = self.theme, self.rendition.origin.survivor

        def draw_end(painter: QPainter, centre: QPointF) -> None:
            painter.setPen(pen(theme.faint))
            painter.drawLine(centre - QPointF(8, 0), centre + QPointF(4, 0))
            painter.setPen(pen(theme.muted, 3))
            painter.drawPoint(centre + QPointF(4, 0))

        name = f"survivor {survivor + 1}" if survivor else "winner"
        same = np.array_equal(self.trace.viterbi_states, self.trace.states)
        viterbi = line_key("plain Viterbi" + " (the same)" * same, self._viterbi_pen)
        return [
            line_key(name, theme.line(self.view.chosen, chosen=True)),
            *[viterbi] * self._with_viterbi,
            line_key("survives to the end", pen(self.colour, opacity=0.7)),
            LegendKey("pruned at the dot", draw_end),
        ]

    def node_at(self, point: QPointF) -> tuple[int, int]:
        """Return the nearest step and survivor: the longest lived, if they share a candidate."""
        step = int(np.abs(self.xs - point.x()).argmin())
        states = self.trace.trellis.steps[step].states
        state = states[np.abs(self.y_of(states) - point.y()).argmin()]
        if state == self.trace.states[step]:
            return step, self.trace.survivor_at(step)
        return step, int(np.where(states == state, self.trace.branches.lasts[step], -1).argmax())

    def place_of(self, step: int, survivor: int) -> QPointF:
        return QPointF(self.xs[step], self.y_of(self.trace.trellis.steps[step].states[survivor]))

    def describe(self, step: int, survivor: int) -> list[str]:
        node, branches = self.trace.node(step, survivor), self.trace.branches
        unit, last = trace_unit(self.view.voice, node.unit), branches.lasts[step][survivor]
        if survivor == self.trace.survivor_at(step):
            fate = "This is the bold path"
        elif last == branches.last_step:
            fate = "Survives to the end"
        else:
            later = last - step
            fate = f"Pruned {later} step{'s' * int(later > 1)} later" if later else "Pruned here"
        source = unit.cut_from if unit.word is None else f"“{unit.cut_from}”"
        place = f"{node.behind:.2f} behind the leader" if survivor else "in the lead"
        return [
            f"/{self.view.ipa(unit.phone)}/ from {source}, candidate {node.candidate + 1} of "
            f"{self.trace.candidate_count(step)}",
            f"Costs: target {node.target_cost:.2f}, join {node.join_cost:.2f}, "
            f"prosody {node.prosody_cost:z.2f}".replace("-", "−"),
            f"Path so far {node.path_cost:.2f}, {place}",
            f"{fate}. Click to hear it up to here.",
        ]

    def draw_survivor(self, painter: QPainter, step: int, survivor: int) -> None:
        """Draw a survivor's past, from where it left the bold path."""
        states = self.trace.trellis.path(survivor, step=step)
        line, place = pen(self.theme.cursor, 2.2), self.place_of(step, survivor)
        at_once(draw_zigzag(painter, self.frame, line, self.xs[: step + 1], self._apart(states)))
        painter.setPen(line)
        painter.setBrush(QColor(self.theme.paper))
        painter.drawEllipse(place, 4, 4)
        draw_note(painter, self.frame, place, self.describe(step, survivor))

    def draw(self, painter: QPainter) -> DrawSteps:
        theme, frame, chosen = self.theme, self.frame, self.view.chosen
        yield from self.draw_word_edges(painter)
        yield from self.draw_phone_names(painter, 0, _PHONES_PX, [10], theme.muted)
        yield from self._draw_branches(painter)
        lines = {rank: (self.xs, self.y_of(states)) for rank, states in self.paths.items()}
        for rank in sorted(lines, key=lambda rank: rank == chosen):
            line = theme.line(rank, chosen=rank == chosen)
            if rank == chosen:
                line.setWidthF(min(1.7 + 1.5 * self._room, 3.4))
            yield from draw_zigzag(painter, frame, line, *lines[rank])
        xs, ys = lines[chosen]
        seen = (xs >= 0) & (xs <= frame.width)
        yield from draw_dots(painter, pen(self.colour, line.widthF() + 1.5), xs[seen], ys[seen])
        if self._with_viterbi:
            ys = self._apart(self.trace.viterbi_states)
            yield from draw_zigzag(painter, frame, self._viterbi_pen, self.xs, ys)
        if len(lines) > 1:
            yield from self.draw_badges(painter, lines, _PHONES_PX)

    def _apart(self, states: Ints) -> Floats:
        """Return a path's heights, but NaN where it would only hide the bold one."""
        differs = states != self.trace.states[: len(states)]
        return np.where(np.convolve(differs, np.ones(3))[1:-1] > 0, self.y_of(states), np.nan)

    @property
    def _viterbi_pen(self) -> QPen:
        line = pen(self.theme.ink, 1.4)
        line.setDashPattern([3.0, 2.0])
        return line

    def _draw_branches(self, painter: QPainter) -> DrawSteps:
        branches, theme, room = self.trace.branches, self.theme, self._room
        first, last = np.searchsorted(self.xs, (0, self.frame.width))
        seen = slice(*np.searchsorted(branches.steps, (first, last + 1)))
        steps, states, reach = branches.steps[seen], branches.states[seen], branches.reach[seen]
        starts = self.xs[steps - 1], self.y_of(branches.sources[seen])
        ends = np.array([*starts, self.xs[steps], self.y_of(states)])
        finishing = branches.finishing[seen]
        shades = np.digitize(reach - steps, [least for least, _ in _SHADES]) - 1
        yield
        for shade, (_, opacity) in enumerate(_SHADES):
            if shade or room >= 1:
                line = pen(theme.muted, opacity=min(opacity * room, 1))
                yield from draw_segments(painter, line, ends[:, ~finishing & (shades == shade)])
        # A node is a dead end only if no edge into it leads on.
        nodes = steps * (states.max(initial=0) + 1) + states
        dead = np.bincount(nodes, weights=(reach > steps) | finishing)[nodes] == 0
        _, once = np.unique(nodes[dead], return_index=True)
        dot = pen(theme.muted, 2 if room > 0.7 else 1.5, opacity=0.5)
        dot.setCapStyle(Qt.PenCapStyle.SquareCap)  # round ones are slow in their thousands
        yield from draw_dots(painter, dot, *ends[2:, dead][:, once])
        fan = steps == branches.last_step  # nothing is pruned there, so it is dense
        for edges, opacity in ((fan, 0.22), (finishing & ~fan, 0.6)):
            yield from draw_segments(painter, pen(self.colour, opacity=opacity), ends[:, edges])


class DiphonePlot(UnitPlot):
    """The diphone engine's one path. With no rivals to show, it names each piece's source."""

    def ticks(self) -> Ticks:
        return [(self.y_of(0), "only unit"), (self.y_of(0) + 3 * _BELOW_PX, "cut from")]

    def keys(self) -> list[LegendKey]:
        path = line_key("the only path", self.theme.line(self.view.chosen, chosen=True))
        return [path, line_key("join", pen(self.theme.muted), upright=True)]

    def draw(self, painter: QPainter) -> DrawSteps:
        yield from super().draw(painter)
        frame, rendition, y = self.frame, self.rendition, self.y_of(0)
        xs, units = frame.x_of(rendition.step_times_s), rendition.units
        metrics, room, free = QFontMetricsF(font(10)), frame.height - y - _BELOW_PX, 0.0
        for first, last in pairwise([0, *rendition.cuts.tolist(), len(units)]):
            if xs[last] < 0 or xs[first] > frame.width:
                continue
            painter.setPen(pen(self.theme.muted))
            painter.drawLine(QLineF(xs[first], y - 5, xs[first], y + 5))
            if (x := (xs[first] + xs[last]) / 2) < free:
                continue
            free = x + _LINE_PX
            sources = (trace_unit(self.view.voice, int(unit)) for unit in units[first:last])
            words = dict.fromkeys(source.cut_from for source in sources if source.word is not None)
            text = metrics.elidedText(" ".join(words), Qt.TextElideMode.ElideRight, room)
            painter.save()
            set_text_style(painter, font(10), self.theme.ink)
            painter.translate(x, y + _BELOW_PX)
            painter.rotate(90)
            painter.drawText(QPointF(0, metrics.capHeight() / 2), text)
            painter.restore()
            yield


def _depth(states: Any) -> Any:
    """Return how far down candidates lie. The few best carry most paths, and get most room."""
    return np.log1p(np.asarray(states) / 2)


class UnitTrack(SearchTrack[UnitPlot]):
    """The unit search's survivors. The last search stays in view while a new one is traced."""

    def __init__(self, commands: EditCommands) -> None:
        super().__init__("Survivor paths of the unit search", commands)
        self.worker = Worker(self)
        self.with_viterbi = True
        self._view: SentenceView | None = None
        self.setMinimumHeight(110)
        commands.document.choice_changed.connect(self._trace)
        self.time_axis.cursor_moved.connect(self._let_go)

    @property
    def explanation(self) -> str:
        if (view := self.document.view) and view.rendition.is_diphone:
            return "The diphone engine has one unit for each half-phone, so there is one path."
        count = (view.request if view else self.document).settings.survivors
        return (
            "A column is a half-phone, and a row a recording of it. "
            f"At each step up to {count} of the cheapest paths go on; the rest are pruned."
        )

    def show_viterbi(self, on: bool) -> None:
        self.with_viterbi = on
        self.redraw()

    def make_plot(self, frame: Frame) -> UnitPlot | None:
        if (view := self._view if frame.on_screen else self.document.view) is None:
            return None
        kind = DiphonePlot if view.rendition.is_diphone else UnitPlot
        return kind(frame, view, with_viterbi=self.with_viterbi)

    def step_through(self, by: int) -> None:
        """Go to the survivor below or above, in the cursor's column, and play it."""
        if (plot := self.plot) is None:
            return
        step = plot.view.step_at(self.time_axis.cursor_s)
        now = self.held[1] if self.held else plot.trace.survivor_at(step)
        order = np.argsort(plot.trace.trellis.steps[step].states, kind="stable").tolist()
        self.play_node(plot, step, order[min(max(order.index(now) + by, 0), len(order) - 1)])

    def menu_items_at(self, point: QPointF) -> Sequence[MenuItem | None]:
        if (plot := self.plot) is None:
            return ()
        step, survivor = plot.node_at(point)
        unit = plot.trace.node(step, survivor).unit
        hear, ban = self.unit_menu_items(plot.view, unit)
        force = partial(unit_edits.force, self.commands, plot.view, step, unit)
        return [hear, MenuItem("Force This Unit", force), ban]

    def showEvent(self, event: QShowEvent) -> None:
        self._trace()

    def play_node(self, plot: UnitPlot, step: int, survivor: int) -> None:
        time_s = float(plot.view.step_middles_s[step])
        self.time_axis.place_cursor(time_s)
        self.time_axis.reveal(time_s)
        self.hold(plot, step, survivor)
        self.commands.play_sound(plot.trace.survivor_sound(step, survivor))

    def _let_go(self) -> None:
        axis, view = self.time_axis, self._view
        if self.held and view and view.step_at(axis.cursor_s) != self.held[0]:
            self.held = None

    def _trace(self) -> None:
        view, before = self.document.view, self._view
        if view is before or (view and view.rendition in view.traces):
            self.worker.cancel()
            self._show(view)
            return
        if not (view and before and view.spelling == before.spelling and self.isVisible()):
            self.worker.cancel()
            self._show(None)
        if view and self.isVisible():
            self.worker.submit(
                lambda _: (view.trace.branches, view.trace.viterbi_states),
                lambda _: self._show(view),
                self.show_error,
            )

    def _show(self, view: SentenceView | None) -> None:
        if view is not self._view:
            self._view, self.held = view, None
            self.redraw()
