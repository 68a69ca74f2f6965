"""F0 on a scale of semitones, over the intensity."""

import math

import numpy as np
from PySide6.QtCore import QPointF, QRectF
from PySide6.QtGui import QPainter

from workbench.audio.pitch import PitchLimits
from workbench.base.array_types import Floats
from workbench.formats.praat.pitchtier import tier_as_pitch
from workbench.gui.corpus.model.editor_state import EditorState
from workbench.gui.corpus.model.sound_source import LONGEST_ANALYSIS_S, SoundSource
from workbench.gui.corpus.tracks.sound import ZOOM_IN, EditorTrack, PlaceholderPlot
from workbench.gui.plots.painting import draw_between, draw_dots, draw_path
from workbench.gui.plots.plot import DrawSteps, Frame, Plot, Ticks
from workbench.gui.plots.time_axis import Span
from workbench.gui.widgets.legend import LegendKey, line_key
from workbench.gui.widgets.theme import CENTRE, font, pen, set_text_style, tint

_INTENSITY_RANGE_DB = 50  # as in Praat's editor; here it ends at a sine of the recording's peak
_FULL_SINE_DB = 91
_TICKS_HZ = (100, 200, 400, 50, 800, 1600, 150, 300, 75, 600, 250, 125, 500)  # the roundest first
_TICK_GAP_PX = 17
_JUMP_ST = 5  # in 10 ms: no voice does that, so the frames are not joined
_PX_PER_DOT = 4


class RecordingF0Plot(Plot):
    def __init__(
        self, frame: Frame, source: SoundSource, limits: PitchLimits, drawn: Floats
    ) -> None:
        """`drawn` has a row of seconds and hertz for each point of an imported PitchTier."""
        super().__init__(frame)
        self._source, self._limits, self._drawn = source, limits, drawn
        self._loudest_db = _FULL_SINE_DB + 20 * math.log10(source.peak)
        self._f0_pen, self._db_pen = pen(self.theme.colour(0), 2), pen(self.theme.colour(2), 1)

    def y_of(self, f0_hz: Floats) -> Floats:
        floor_hz, ceiling_hz = self._limits.floor_hz, self._limits.ceiling_hz
        share = np.log(f0_hz / floor_hz) / math.log(ceiling_hz / floor_hz)
        return 3 + (self.frame.height - 6) * (1 - share)

    def ticks(self) -> Ticks:
        ticks: list[tuple[float, str]] = []
        for hz, y in zip(_TICKS_HZ, self.y_of(np.array(_TICKS_HZ)).tolist(), strict=True):
            is_clear = all(abs(y - other) >= _TICK_GAP_PX for other, _ in ticks)
            if is_clear and 6 < y < self.frame.height - 6:
                ticks.append((y, f"{hz} Hz"))
        return ticks

    def keys(self) -> list[LegendKey]:
        keys = [line_key("F0", self._f0_pen), line_key("intensity", self._db_pen)]
        return keys + [line_key("PitchTier", pen(self.theme.colour(1), 2))] * bool(len(self._drawn))

    def draw(self, painter: QPainter) -> DrawSteps:
        frame, source = self.frame, self._source
        frames = source.frames_in((frame.view_s[0] - 0.02, frame.view_s[1] + 0.02))
        xs, ys = frame.x_of(source.times_of(frames)), self.y_of(source.f0_hz[frames])
        for y, _ in self.ticks():
            painter.fillRect(QRectF(0, int(y), frame.width, 1), tint(self.theme.rule, 0.5))
        yield from self._draw_intensity(painter, xs, source.intensity_db[frames])
        jumps = np.flatnonzero(np.abs(np.diff(np.log2(source.f0_hz[frames]))) > _JUMP_ST / 12) + 1
        parted_xs, parted_ys = np.insert(xs, jumps, xs[jumps]), np.insert(ys, jumps, np.nan)
        yield from draw_path(painter, frame, self._f0_pen, parted_xs, parted_ys)
        around = np.pad(np.isfinite(parted_ys), 1)
        has_room = len(xs) * _PX_PER_DOT < frame.width
        dots = around[1:-1] & (has_room | ~(around[:-2] | around[2:]))
        dot = pen(self.theme.colour(0), 4 if has_room else 2)
        yield from draw_dots(painter, dot, parted_xs[dots], parted_ys[dots])
        if len(self._drawn):
            xs, ys = frame.x_of(self._drawn[:, 0]), self.y_of(self._drawn[:, 1])
            yield from draw_path(painter, frame, pen(self.theme.colour(1), opacity=0.6), xs, ys)
            seen = (xs >= 0) & (xs <= frame.width)
            yield from draw_dots(painter, pen(self.theme.colour(1), 4), xs[seen], ys[seen])

    def _draw_intensity(self, painter: QPainter, xs: Floats, levels_db: Floats) -> DrawSteps:
        frame, colour = self.frame, self.theme.colour(2)
        px_per_db = frame.height / _INTENSITY_RANGE_DB
        every = max(int(len(xs) / frame.width), 1)
        xs = xs[::every]
        ys = np.minimum((self._loudest_db - levels_db[::every]) * px_per_db, frame.height + 1)
        painter.setRenderHint(QPainter.RenderHint.Antialiasing, False)
        draw_between(painter, tint(colour, 0.1), xs, ys, np.full(len(xs), frame.height + 1))
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        yield from draw_path(painter, frame, pen(colour, opacity=0.55), xs, ys)
        set_text_style(painter, font(10), colour)
        for level_db in range(0, 120, 10 if 10 * px_per_db > 1.5 * _TICK_GAP_PX else 20):
            if 6 < (y := (self._loudest_db - level_db) * px_per_db) < frame.height - 6:
                box = QRectF(frame.width - 36, y - 6, 36, 12)
                painter.fillRect(box, tint(self.theme.paper, 0.75))
                painter.drawText(box, CENTRE, f"{level_db} dB")


class RecordingF0Track(EditorTrack):
    def __init__(self, name: str, state: EditorState) -> None:
        super().__init__(name, state)
        self._drawn: Floats = np.empty((0, 2))
        self._tier: object = None
        state.edited.connect(self._follow_tiers)

    def make_plot(self, frame: Frame) -> Plot | None:
        if not (source := self.state.source):
            return None
        if frame.view_s[1] - frame.view_s[0] > LONGEST_ANALYSIS_S:
            return PlaceholderPlot(frame, f"{ZOOM_IN} F0 and intensity.")
        if source.limits is None:
            return Plot(frame)
        return RecordingF0Plot(frame, source, source.limits, self._drawn)

    def tip_at(self, point: QPointF) -> str:
        time_s = self.time_at(point.x())
        acoustics = describe_acoustics(self.state.source, (time_s, time_s))
        return "   ".join([super().tip_at(point), *acoustics])

    def _follow_tiers(self) -> None:
        grid = self.state.grid
        tier = next((tier for tier in reversed(grid.tiers) if tier.name.lower() == "f0"), None)
        if tier is not self._tier:
            pitch = tier_as_pitch(grid, tier) if tier else None
            points = np.array(pitch.points if pitch else ()).reshape(-1, 2)
            self._tier, self._drawn = tier, points[np.isfinite(points[:, 0]) & (points[:, 1] > 0)]
            self.redraw()


def describe_acoustics(source: SoundSource | None, span_s: Span) -> list[str]:
    """Describe F0 and intensity at a time, or their means over a span, once they are analysed."""
    if not source or not source.is_analysed[list(source.blocks_in(span_s))].all():
        return []
    frames = source.frames_in(span_s)
    f0_hz, levels_db = source.f0_hz[frames], source.intensity_db[frames]
    f0_hz, levels_db = f0_hz[np.isfinite(f0_hz)], levels_db[np.isfinite(levels_db)]
    if not len(levels_db):
        return []
    reach = f" ({f0_hz.min():.0f}–{f0_hz.max():.0f})" if len(f0_hz) > 1 else ""
    pitch = f"F0 {f0_hz.mean():.1f} Hz{reach}" if len(f0_hz) else "unvoiced"
    return [pitch, f"{10 * np.log10(np.mean(10 ** (levels_db / 10))):.1f} dB"]
