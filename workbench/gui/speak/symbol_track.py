"""The survivor paths of the symbolic search: words across, and accent and break states down."""

import numpy as np
from PySide6.QtCore import QPointF, QRectF
from PySide6.QtGui import QColor, QPainter

from workbench._arrays import Floats, Ints
from workbench.gui.headings import Key, line_key
from workbench.gui.speak.branches import Branches, find_branches
from workbench.gui.speak.editor import Editor
from workbench.gui.speak.pins import BREAK_SIGNS
from workbench.gui.speak.rendition_track import RenditionTrack
from workbench.gui.speak.strokes import draw_dots, draw_path, draw_segments
from workbench.gui.theme import Theme, pen, tint
from workbench.gui.time_axis import TimeAxis
from workbench.prosody.alternatives import STATES
from workbench.search.gva import Trellis
from workbench.synthesis.rendition import Rendition

_NAMES = [f"{'accent' if accent else 'plain'} {BREAK_SIGNS[end]}".strip() for accent, end in STATES]
_BUNDLE = 0.55  # of a row's height: paths through one state run side by side within this
_WIDEST_LANE_PX = 2.2


class SymbolTrack(RenditionTrack):
    def __init__(self, editor: Editor, axis: TimeAxis, theme: Theme) -> None:
        super().__init__("Survivor paths of the symbolic search", editor, axis, theme, ruler=True)
        self.paths: list[Ints] = []  # by rank
        self._trellis: Trellis | None = None
        self._branches: Branches | None = None
        self._times_s: Floats = np.empty(0)
        self.setMinimumHeight(130)
        self.box.invertY()
        self.box.setYRange(-0.6, len(STATES) - 0.4, padding=0)
        self.scale_axis.setTicks([list(enumerate(_NAMES))])

    def keys(self) -> list[Key]:
        theme = self.theme

        def draw_state(painter: QPainter, centre: QPointF) -> None:
            self._draw_node(painter, centre, 5)

        return [
            line_key("chosen", theme.line(self.document.chosen, chosen=True)),
            line_key("other alternatives", theme.line(self.document.chosen == 0, chosen=False)),
            line_key("other survivors", pen(theme.faint)),
            Key("state reached", draw_state),
        ]

    def prepare(self, rendition: Rendition) -> None:
        assert self.document.readings is not None
        trellis = self.document.readings.symbolic.trellis
        if trellis is not self._trellis:
            self._trellis, self._branches = trellis, find_branches(trellis)
        self.paths = [trellis.path(r.alternative.survivor) for r in self.document.renditions]
        self._times_s = np.array([(word.start_s + word.end_s) / 2 for word in rendition.words])

    def draw_rendition(self, painter: QPainter, rendition: Rendition) -> None:
        theme, chosen, branches = self.theme, self.document.chosen, self._branches
        assert branches is not None and self._trellis is not None
        xs, ys = self.x_of(self._times_s), self.y_of(np.arange(len(STATES)))
        row_px = ys[1] - ys[0]
        for y in ys[[accent for accent, _ in STATES]]:
            band = QRectF(0, y - row_px / 2, self.area.width(), row_px)
            painter.fillRect(band, tint(theme.panel, 0.8))
        self.draw_word_edges(painter, rendition)
        ends = [
            xs[branches.steps - 1],
            ys[branches.sources],
            xs[branches.steps],
            ys[branches.states],
        ]
        draw_segments(painter, pen(theme.faint, opacity=0.6), np.array(ends))

        lane_px = min(_BUNDLE * row_px / len(self.paths), _WIDEST_LANE_PX)
        for x, step in zip(xs, self._trellis.steps, strict=True):
            for state in np.unique(step.states):
                self._draw_node(painter, QPointF(x, ys[state]), lane_px * len(self.paths) / 2 + 2)
        lines = {
            rank: (xs, ys[states] + (rank - (len(self.paths) - 1) / 2) * lane_px)
            for rank, states in enumerate(self.paths)
        }
        for rank in sorted(lines, key=lambda rank: rank == chosen):
            draw_path(painter, theme.line(rank, chosen=rank == chosen), *lines[rank])
        draw_dots(painter, pen(theme.colour(chosen), 8), *lines[chosen])
        # Numbers go between the words, where they hide no state.
        between = (xs[:-1, None] + np.diff(xs)[:, None] * [0.3, 0.5, 0.7]).ravel()
        if len(between):
            lines = {rank: (between, np.interp(between, *line)) for rank, line in lines.items()}
        self.draw_badges(painter, lines)

    def _draw_node(self, painter: QPainter, centre: QPointF, reach: float) -> None:
        painter.setPen(pen(self.theme.faint))
        painter.setBrush(QColor(self.theme.paper))
        painter.drawRoundedRect(QRectF(centre.x() - 3, centre.y() - reach, 6, 2 * reach), 3, 3)

    def tip_at(self, point: QPointF) -> str:
        if self._trellis is None or self.document.rendition is None:
            return ""
        at = int(np.abs(self.x_of(self._times_s) - point.x()).argmin())
        state = int(np.abs(self.y_of(np.arange(len(STATES))) - point.y()).argmin())
        step, word = self._trellis.steps[at], self.document.rendition.words[at]
        costs = step.costs[step.states == state]
        if not len(costs):
            return f"“{word.text}”, {_NAMES[state]}: ruled out"
        ranks = [str(rank + 1) for rank, path in enumerate(self.paths) if path[at] == state]
        return (
            f"“{word.text}”, {_NAMES[state]}\nSurvivors: {len(costs)}, "
            f"the best {costs[0] - step.costs[0]:.2f} behind the leader here\n"
            f"Alternatives: {', '.join(ranks) or 'none'}"
        )
