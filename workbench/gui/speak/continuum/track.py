"""The contours of a continuum's steps, each at its own times, under the chosen step's words."""

import numpy as np
from PySide6.QtCore import QLineF, QPointF, QRectF, Qt, Signal
from PySide6.QtGui import QColor, QFontMetricsF, QPainter, QPen

from workbench.base.array_types import Floats
from workbench.gui.plots.painting import draw_path
from workbench.gui.plots.plot import DrawSteps, Frame, Plot, Ticks
from workbench.gui.plots.time_axis import TimeAxis
from workbench.gui.plots.track import Track
from workbench.gui.speak.continuum.steps import ContinuumSteps
from workbench.gui.speak.tracks.f0.pitch_plot import DETAIL_S
from workbench.gui.speak.tracks.f0.pitch_scale import PitchScale
from workbench.gui.widgets.legend import LegendKey, line_key
from workbench.gui.widgets.theme import CENTRE, font, pen, set_text_style, tint

_WORDS_PX = 20
_HEADROOM = 1.1
_STRAY_PERCENT = (0.3, 99.7)
_REACH_PX = 12


class ContinuumPlot(Plot):
    def __init__(self, frame: Frame, steps: ContinuumSteps, chosen: int) -> None:
        super().__init__(frame)
        self.steps, self.chosen = steps, chosen
        first, last = steps.renditions[0], steps.renditions[-1]
        speaker = first.speech.speaker
        ends_hz = np.concatenate([first.contour.f0_hz, last.contour.f0_hz, [speaker.median_hz]])
        low_hz, high_hz = np.nanpercentile(ends_hz, _STRAY_PERCENT).tolist()
        self._scale = PitchScale(low_hz / _HEADROOM, high_hz * _HEADROOM, speaker.median_hz, False)
        self._height = max(frame.height - _WORDS_PX, 1)

    def ticks(self) -> Ticks:
        return [(y + _WORDS_PX, label) for y, label in self._scale.ticks(self._height)]

    def keys(self) -> list[LegendKey]:
        last = len(self.steps.renditions) - 1
        keys = [line_key(f"step {step + 1}", self._pen(step, bold=False)) for step in (0, last)]
        if self.frame.on_screen:
            keys.append(line_key(f"chosen: {self.chosen + 1}", self._pen(self.chosen, bold=True)))
        return keys

    def line(self, step: int) -> tuple[Floats, Floats]:
        contour = self.steps.renditions[step].contour
        times_s = np.arange(0, contour.times_s[-1], DETAIL_S)
        f0_hz = np.interp(times_s, contour.times_s, contour.f0_hz)
        return self.frame.x_of(times_s), _WORDS_PX + self._height * self._scale.share(f0_hz)

    def step_at(self, point: QPointF) -> int:
        """Return the step whose line is under the pointer, or else the chosen step."""
        lines = map(self.line, range(len(self.steps.renditions)))
        gaps = [
            np.nan_to_num(np.hypot(xs - point.x(), ys - point.y()), nan=np.inf).min()
            for xs, ys in lines
        ]
        return int(np.argmin(gaps)) if min(gaps) <= _REACH_PX else self.chosen

    def draw(self, painter: QPainter) -> DrawSteps:
        frame = self.frame
        for y, _ in self.ticks():
            painter.fillRect(QRectF(0, int(y), frame.width, 1), tint(self.theme.ink, 0.05))
        yield from self._draw_words(painter)
        for step in sorted(range(len(self.steps.renditions)), key=lambda step: step == self.chosen):
            line = self._pen(step, bold=step == self.chosen and frame.on_screen)
            yield from draw_path(painter, frame, line, *self.line(step))

    def _pen(self, step: int, *, bold: bool) -> QPen:
        """Blend from one hue to another. The last step is dashed, so the order needs no colour."""
        share = step / (len(self.steps.renditions) - 1)
        ends = [QColor(self.theme.colour(rank)) for rank in (0, 1)]
        start, end = (np.array([hue.red(), hue.green(), hue.blue()]) for hue in ends)
        colour = QColor(*np.rint(start + share * (end - start)).astype(int).tolist())
        line = pen(colour.name(), 3 if bold else 1.3)
        if share == 1 and not bold:
            line.setDashPattern([5.0, 2.5])
        return line

    def _draw_words(self, painter: QPainter) -> DrawSteps:
        theme, frame, steps = self.theme, self.frame, self.steps
        for index, word in enumerate(steps.renditions[self.chosen].words):
            left, right = frame.x_of(word.start_s), frame.x_of(word.end_s)
            is_named = steps.design.words is not None and index in steps.varied
            if is_named:
                painter.fillRect(
                    QRectF(left, 0, right - left, frame.height), tint(theme.focus, 0.08)
                )
            painter.setPen(pen(theme.ink, opacity=0.1))
            painter.drawLines([QLineF(x, 0, x, frame.height) for x in (left, right)])
            fonts = (font(size, bold=is_named) for size in (12, 10, 8))
            widths = ((f, QFontMetricsF(f).horizontalAdvance(f"{word.text} ")) for f in fonts)
            if fitting := next((f for f, width in widths if width <= right - left), None):
                set_text_style(painter, fitting, theme.ink)
                box = QRectF(left, 0, right - left, _WORDS_PX)
                painter.drawText(box, CENTRE, word.text)
            yield


class ContinuumTrack(Track[ContinuumPlot]):
    picked = Signal(int)

    def __init__(self, axis: TimeAxis) -> None:
        super().__init__("F0 of the steps", axis)
        self._steps: ContinuumSteps | None = None
        self._chosen = 0
        self.setMinimumHeight(140)
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)

    def show_steps(self, steps: ContinuumSteps | None, chosen: int) -> None:
        self._steps, self._chosen = steps, chosen
        self.redraw()

    def make_plot(self, frame: Frame) -> ContinuumPlot | None:
        return ContinuumPlot(frame, self._steps, self._chosen) if self._steps else None

    def clicked(self, point: QPointF) -> None:
        self.time_axis.place_cursor(0.0)
        if self.plot:
            self.picked.emit(self.plot.step_at(point))

    def tip_at(self, point: QPointF) -> str:
        return "Click a line to hear its step. Drag to play only a stretch; Ctrl and wheel zoom."
