"""F0 of every alternative, on the chosen one's phone times."""

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from PySide6.QtCore import QPointF
from PySide6.QtGui import QPainter

from workbench._arrays import Floats
from workbench.gui.headings import Key, line_key
from workbench.gui.speak.editor import Editor
from workbench.gui.speak.rendition_track import RenditionTrack
from workbench.gui.speak.strokes import draw_path
from workbench.gui.speak.warp import warped_contour
from workbench.gui.theme import BADGE_PX, Theme, pen
from workbench.gui.time_axis import TimeAxis
from workbench.synthesis.rendition import Contour, Rendition

_TICK_STEPS_HZ = (10, 20, 25, 50, 100, 200)
_TICK_GAP_PX = 24
_STRAY_PERCENT = 0.2  # of the periods, at either extreme, do not set the range
_HEADROOM = 0.14  # of the range, above and below it
_LEAST_RANGE = 0.55  # of the speaker's median, so that a level sentence looks level
_DETAIL_PX = 2  # a line is drawn through one mean for each stretch this wide
_DETAIL_S = 0.012  # or this long: whole samples make steps of the shortest periods
_APART_PX = 4  # an alternative is numbered only where it is this far from the chosen one


class PitchTrack(RenditionTrack):
    def __init__(self, editor: Editor, axis: TimeAxis, theme: Theme) -> None:
        super().__init__("F0 of the alternatives", editor, axis, theme)
        self._contours: list[Contour] = []  # by rank
        self.box.sigResized.connect(self._set_ticks)

    def keys(self) -> list[Key]:
        chosen = self.document.chosen
        return [
            line_key(f"alternative {chosen + 1}", self.theme.line(chosen, chosen=True)),
            line_key("the others, stretched to its phones", pen(self.theme.muted, 1.3)),
        ][: len(self.document.renditions)]

    def prepare(self, rendition: Rendition) -> None:
        self._contours = [warped_contour(other, rendition) for other in self.document.renditions]
        f0_hz = np.concatenate([contour.f0_hz for contour in self._contours])
        median_hz = rendition.voice.description.median_f0_hz
        f0_hz = np.append(f0_hz[np.isfinite(f0_hz)], median_hz)
        low, high = np.percentile(f0_hz, (_STRAY_PERCENT, 100 - _STRAY_PERCENT))
        margin = max(_HEADROOM * (high - low), (_LEAST_RANGE * median_hz - (high - low)) / 2)
        self.box.setYRange(low - margin, high + margin, padding=0)
        self._set_ticks()

    def _set_ticks(self) -> None:
        low, high = self.box.viewRange()[1]
        hz_per_px = (high - low) / max(self.area.height(), 1)
        step = next((s for s in _TICK_STEPS_HZ if s >= _TICK_GAP_PX * hz_per_px), 500)
        room = _TICK_GAP_PX / 3 * hz_per_px  # for half a label, at either end
        values = range(int((low + room) // step + 1) * step, int(high - room), step)
        self.scale_axis.setTicks([[(value, f"{value} Hz") for value in values]])

    def draw_rendition(self, painter: QPainter, rendition: Rendition) -> None:
        self.draw_word_edges(painter, rendition)
        chosen = self.document.chosen
        lines = dict(enumerate(map(self._line, self._contours)))
        for rank in [*(rank for rank in reversed(lines) if rank != chosen), chosen]:
            xs, ys = lines[rank]
            if rank != chosen:  # most of it usually lies under the chosen line, unseen
                hidden = np.abs(ys - lines[chosen][1]) < 1
                ys = np.where(hidden & np.roll(hidden, 1) & np.roll(hidden, -1), np.nan, ys)
            draw_path(painter, self.theme.line(rank, chosen=rank == chosen), xs, ys)
        xs, own = lines.pop(chosen)
        self.draw_badges(
            painter, {rank: (xs, _beside(xs, ys, own)) for rank, (_, ys) in lines.items()}
        )

    def _line(self, contour: Contour) -> tuple[Floats, Floats]:
        """In pixels, at the same times for every contour."""
        (start_s, end_s), width_s = self.time_axis.view_s, self.time_axis.width_s
        step_s = max(_DETAIL_PX * width_s / self.area.width(), _DETAIL_S)
        times_s = step_s * np.arange(start_s // step_s, end_s // step_s + 2)
        around = times_s[:, None] + step_s * np.linspace(-0.5, 0.5, 5)
        f0_hz = np.interp(around, contour.times_s, contour.f0_hz, np.nan, np.nan)
        f0_hz = np.where(np.isnan(f0_hz), f0_hz[:, 2:3], f0_hz).mean(axis=1)
        return self.x_of(times_s), self.y_of(f0_hz)

    def tip_at(self, point: QPointF) -> str:
        if not self._contours:
            return ""
        time_s, contour = self.time_at(point.x()), self._contours[self.document.chosen]
        f0_hz = np.interp(time_s, contour.times_s, contour.f0_hz)
        return f"{time_s:.3f} s: " + (f"{f0_hz:.0f} Hz" if np.isfinite(f0_hz) else "unvoiced")


def _beside(xs: Floats, ys: Floats, chosen: Floats) -> Floats:
    """Where a line's number could stand without covering the chosen line; elsewhere NaN."""
    half = BADGE_PX / 2 + 2
    beside = ys + np.sign(ys - chosen) * half
    reach = int(half / (xs[1] - xs[0])) + 1
    near = sliding_window_view(np.pad(chosen, reach, constant_values=np.nan), 2 * reach + 1)
    clear = (beside + half < np.fmin.reduce(near, 1)) | (beside - half > np.fmax.reduce(near, 1))
    return np.where(clear & (np.abs(ys - chosen) > _APART_PX), beside, np.nan)
