"""The waveform and the spectrogram of the part of a recording that is in view."""

from collections.abc import Generator
from dataclasses import replace

import numpy as np
from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QMouseEvent, QPainter

from workbench.audio.sound import Sound
from workbench.base.errors import WorkbenchError
from workbench.gui.corpus.model.editor_state import EditorState
from workbench.gui.corpus.model.sound_source import BLOCK_S, LONGEST_ANALYSIS_S, SoundSource
from workbench.gui.plots.painting import at_once, draw_segments, draw_uprights
from workbench.gui.plots.plot import DrawSteps, Frame, Plot, Ticks
from workbench.gui.plots.sound_pictures import (
    draw_spectrogram,
    draw_waveform,
    peak_of,
    spectrogram_ticks,
)
from workbench.gui.plots.track import ShownPlot, Track
from workbench.gui.widgets.theme import CENTRE, font, pen, set_text_style

ZOOM_IN = f"Zoom in to {LONGEST_ANALYSIS_S} s or less to see"
_PX_PER_GUIDE = 9  # closer boundaries would hide the sound


class PlaceholderPlot(Plot):
    """A text that says why there is nothing to see."""

    def __init__(self, frame: Frame, text: str) -> None:
        super().__init__(frame)
        self.text = text

    def draw(self, painter: QPainter) -> DrawSteps:
        set_text_style(painter, font(12), self.theme.muted)
        painter.drawText(self.frame.area, CENTRE | Qt.TextFlag.TextWordWrap, self.text)
        yield


class _SoundPlot(Plot):
    def __init__(self, frame: Frame, source: SoundSource) -> None:
        super().__init__(frame)
        self.source = source

    def draw(self, painter: QPainter) -> DrawSteps:
        try:
            yield from self._draw(painter)
        except WorkbenchError as error:  # the file has gone, or is damaged here
            yield from PlaceholderPlot(self.frame, str(error)).draw(painter)

    def _draw(self, painter: QPainter) -> DrawSteps:
        raise NotImplementedError

    def _in_view(self) -> Generator[None, None, tuple[Frame, Sound]]:
        """Return the blocks in view as one sound, and the frame in that sound's times."""
        blocks, parts = self.source.blocks_in(self.frame.view_s), [np.empty(0, np.float32)]
        for number in blocks:
            parts.append(self.source.block(number).samples)
            yield
        start_s, end_s = (time_s - blocks.start * BLOCK_S for time_s in self.frame.view_s)
        frame = replace(self.frame, view_s=(start_s, end_s))
        return frame, Sound(np.concatenate(parts), self.source.rate)


class WavePlot(_SoundPlot):
    def ticks(self) -> Ticks:
        return [(self.frame.height / 2, "0")]

    def _draw(self, painter: QPainter) -> DrawSteps:
        box, (start_s, end_s) = self.frame.area.adjusted(0, 3, 0, -3), self.frame.view_s
        painter.fillRect(QRectF(0, int(box.center().y()), box.width(), 1), QColor(self.theme.rule))
        if end_s - start_s > LONGEST_ANALYSIS_S:
            yield from self._draw_outline(painter, box)
        else:
            frame, sound = yield from self._in_view()
            peak = max(self.source.peak, peak_of(sound))
            yield from draw_waveform(painter, frame, sound, box, self.theme.muted, peak)

    def _draw_outline(self, painter: QPainter, box: QRectF) -> DrawSteps:
        source, frames = self.source, self.source.frames_in(self.frame.view_s)
        if frames.stop > frames.start:
            columns = self.frame.x_of(source.times_of(frames)).astype(int)
            starts = np.flatnonzero(np.diff(columns, prepend=-2))
            lows = np.minimum.reduceat(source.lows[frames], starts)
            highs = np.maximum.reduceat(source.highs[frames], starts)
            gain = box.height() / 2 / max(source.peak, highs.max(), -lows.min())
            xs, middle = columns[starts] + 0.5, box.center().y()
            ends = np.array([xs, middle - gain * lows, xs, middle - gain * highs])
            yield from draw_segments(painter, pen(self.theme.muted), ends)


class SpectrogramPlot(_SoundPlot):
    def ticks(self) -> Ticks:
        return spectrogram_ticks(Sound(np.empty(0), self.source.rate), self.frame.area)

    def _draw(self, painter: QPainter) -> DrawSteps:
        frame, sound = yield from self._in_view()
        yield from draw_spectrogram(painter, frame, sound, frame.area, self.source.peak)


class RecordingTrack(Track[ShownPlot]):
    """A track of the editor. As in Praat, a Shift-click moves the selection's nearer end."""

    def __init__(self, name: str, state: EditorState) -> None:
        super().__init__(name, state.axis)
        self.state = state
        state.moved.connect(lambda: self.viewport().update())

    def mousePressEvent(self, event: QMouseEvent) -> None:
        has_shift = event.modifiers() & Qt.KeyboardModifier.ShiftModifier
        if has_shift and event.button() == Qt.MouseButton.LeftButton:
            time_s = self.time_at(self.to_area(event.position()).x())
            further_s = max(self.state.span_s, key=lambda end_s: abs(end_s - time_s))
            self.time_axis.select(further_s, time_s)
        else:
            super().mousePressEvent(event)


class EditorTrack(RecordingTrack[Plot]):
    """A track of the sound, with the selected tier's boundaries over it."""

    def __init__(self, name: str, state: EditorState) -> None:
        super().__init__(name, state)
        self.setMinimumHeight(44)
        state.sound_changed.connect(self.redraw)
        for signal in (state.edited, state.guide_moved):
            signal.connect(lambda: self.viewport().update())

    def draw_overlay(self, painter: QPainter, plot: Plot) -> None:
        frame, tier, guide_s = plot.frame, self.state.selected_tier, self.state.guide_s
        marks_s = tier.marks_in(frame.view_s) if tier else np.empty(0)
        if len(marks_s) * _PX_PER_GUIDE < frame.width:
            line = pen(frame.theme.focus, opacity=0.35)
            painter.setRenderHint(QPainter.RenderHint.Antialiasing, False)
            at_once(draw_uprights(painter, frame, line, marks_s[marks_s > 0], 0, frame.height))
        if guide_s is not None:
            painter.setPen(pen(frame.theme.focus, 1.5))
            painter.drawLine(QLineF(frame.x_of(guide_s), 0, frame.x_of(guide_s), frame.height))

    def tip_at(self, point: QPointF) -> str:
        return f"{self.time_at(point.x()):.3f} s"


class WaveTrack(EditorTrack):
    def make_plot(self, frame: Frame) -> Plot:
        if source := self.state.source:
            return WavePlot(frame, source)
        return PlaceholderPlot(frame, self.state.no_sound_reason)


class SpectrogramTrack(EditorTrack):
    def make_plot(self, frame: Frame) -> Plot | None:
        if not (source := self.state.source):
            return None
        if frame.view_s[1] - frame.view_s[0] > LONGEST_ANALYSIS_S:
            return PlaceholderPlot(frame, f"{ZOOM_IN} the spectrogram.")
        return SpectrogramPlot(frame, source)
