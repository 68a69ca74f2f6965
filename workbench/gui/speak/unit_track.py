"""The survivor paths of the unit search: time across, and each step's candidates down."""

import numpy as np
from PySide6.QtCore import QPointF, Qt
from PySide6.QtGui import QPainter

from workbench._arrays import Floats, Ints
from workbench.gui.headings import Key, line_key
from workbench.gui.speak.branches import Branches, find_branches
from workbench.gui.speak.editor import Editor
from workbench.gui.speak.rendition_track import RenditionTrack
from workbench.gui.speak.strokes import draw_dots, draw_path, draw_segments
from workbench.gui.theme import Theme, pen
from workbench.gui.time_axis import TimeAxis
from workbench.synthesis.rendition import Rendition

# A branch is darker the more steps it went on for: (at least this many, opacity).
_SHADES = ((0, 0.13), (1, 0.36), (4, 0.7))
_LEAST_DEPTH = 10  # candidates
_TICKS = {0: "best unit", 2: "3rd", 9: "10th", 29: "30th", 99: "100th"}
# With narrower steps the lines are paler, and a survivor that is pruned at once is only a dot.
_ROOMY_STEP_PX = 14


class UnitTrack(RenditionTrack):
    def __init__(self, editor: Editor, axis: TimeAxis, theme: Theme) -> None:
        super().__init__("Survivor paths of the unit search", editor, axis, theme, ruler=True)
        self.branches: Branches | None = None
        self.paths: dict[int, Ints] = {}  # by rank, of the alternatives that this search gave
        self._times_s: Floats = np.empty(0)
        self.setMinimumHeight(130)
        self.box.invertY()
        self.scale_axis.setTicks([[(_depth(state), name) for state, name in _TICKS.items()]])

    def keys(self) -> list[Key]:
        theme = self.theme

        def draw_end(painter: QPainter, centre: QPointF) -> None:
            painter.setPen(pen(theme.faint))
            painter.drawLine(centre - QPointF(8, 0), centre + QPointF(4, 0))
            painter.setPen(pen(theme.muted, 3))
            painter.drawPoint(centre + QPointF(4, 0))

        rendition = self.document.rendition
        survivor = rendition.selection.survivor if rendition else 0
        return [
            line_key(
                f"survivor {survivor + 1}" if survivor else "winner",
                theme.line(self.document.chosen, chosen=True),
            ),
            line_key("survived to the end", pen(theme.ink, 1.2)),
            line_key("pruned later", pen(theme.muted, opacity=0.6)),
            Key("pruned here", draw_end),
        ]

    def prepare(self, rendition: Rendition) -> None:
        search = rendition.selection.search
        self.branches = find_branches(search.trellis)
        self.paths = {
            rank: other.selection.states
            for rank, other in enumerate(self.document.renditions)
            if other.selection.search is search
        }
        self._times_s = (rendition.step_times_s[:-1] + rendition.step_times_s[1:]) / 2
        deepest = _depth(self.branches.states.max(initial=_LEAST_DEPTH))
        self.box.setYRange(-0.06 * deepest, 1.04 * deepest, padding=0)

    def draw_rendition(self, painter: QPainter, rendition: Rendition) -> None:
        branches, theme, chosen = self.branches, self.theme, self.document.chosen
        assert branches is not None
        self.draw_word_edges(painter, rendition)
        xs = self.x_of(self._times_s)
        room = float(np.clip(np.median(np.diff(xs)) / _ROOMY_STEP_PX, 0.5, 1.4))
        ends = np.array(
            [
                *(xs[branches.steps - 1], self.y_of(_depth(branches.sources))),
                *(xs[branches.steps], self.y_of(_depth(branches.states))),
            ]
        )
        seen = (ends[2] >= 0) & (ends[0] <= self.area.width())
        shades = np.digitize(branches.reach - branches.steps, [least for least, _ in _SHADES]) - 1
        for shade, (_, opacity) in enumerate(_SHADES):
            if shade or room >= 1:
                own = seen & ~branches.finishing & (shades == shade)
                draw_segments(painter, pen(theme.muted, opacity=opacity * room), ends[:, own])
        # A node is a dead end only if no edge into it leads on.
        nodes = branches.steps * (branches.states.max(initial=0) + 1) + branches.states
        dead = ~np.isin(nodes, nodes[~branches.ending]) & seen
        _, once = np.unique(nodes[dead], return_index=True)
        dot = pen(theme.muted, 2 if room > 0.6 else 1, opacity=0.45)
        dot.setCapStyle(Qt.PenCapStyle.SquareCap)  # round ones are slow in their thousands
        draw_dots(painter, dot, *ends[2:, dead][:, once])
        last = branches.steps == branches.last_step  # nothing is pruned there, so it is a dense fan
        for own, opacity in ((last, 0.25), (branches.finishing & ~last, 0.8)):
            draw_segments(painter, pen(theme.ink, opacity=opacity), ends[:, seen & own])

        lines = {rank: (xs, self.y_of(_depth(states))) for rank, states in self.paths.items()}
        for rank in sorted(lines, key=lambda rank: rank == chosen):
            line = theme.line(rank, chosen=rank == chosen)
            line.setWidthF(min(line.widthF(), 1 + 2 * room))
            draw_path(painter, line, *lines[rank])
        self.draw_badges(painter, lines if len(lines) > 1 else {})

    def tip_at(self, point: QPointF) -> str:
        if (rendition := self.document.rendition) is None:
            return ""
        at = int(np.abs(self.x_of(self._times_s) - point.x()).argmin())
        search = rendition.selection.search
        step, candidates = search.trellis.steps[at], search.candidates[at]
        survivor = int(np.abs(self.y_of(_depth(step.states)) - point.y()).argmin())
        state = step.states[survivor]
        return (
            f"Candidate {state + 1} of {len(candidates.units)}: "
            f"target cost {candidates.costs[state]:.2f}\n"
            f"Survivor {survivor + 1} of {len(step.states)}: "
            f"{step.costs[survivor] - step.costs[0]:.2f} behind the leader here"
        )


def _depth(states: Ints | int) -> Floats:
    """Candidates are in order of target cost. The few best carry most paths, and get most room."""
    return np.log1p(np.asarray(states) / 2)
