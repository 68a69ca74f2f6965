"""The chosen alternative's waveform or spectrogram, with its joins, phones and syllables."""

from collections.abc import Sequence
from functools import partial

import numpy as np
from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter

from workbench.gui.plots.painting import draw_uprights
from workbench.gui.plots.plot import DrawSteps, Frame, Ticks
from workbench.gui.plots.sound_pictures import (
    draw_spectrogram,
    draw_waveform,
    peak_of,
    spectrogram_ticks,
)
from workbench.gui.plots.track import Drag
from workbench.gui.speak.commands import unit_edits
from workbench.gui.speak.commands.edit_commands import EditCommands
from workbench.gui.speak.commands.pitch_and_length_edits import quoted
from workbench.gui.speak.model.sentence_view import SentenceView, TimedSyllable
from workbench.gui.speak.tracks.base import MenuItem, SentencePlot, SentenceTrack
from workbench.gui.speak.tracks.duration_drag import drag_length
from workbench.gui.widgets.legend import LegendKey
from workbench.gui.widgets.theme import pen, tint

_PHONES_PX, _JOINS_PX = 21, 10


class SoundPlot(SentencePlot):
    def __init__(self, frame: Frame, view: SentenceView, *, as_spectrogram: bool) -> None:
        super().__init__(frame, view)
        self._as_spectrogram, self._edits = as_spectrogram, view.request.edits
        self.floor = frame.height - _PHONES_PX
        self._box = QRectF(0, _JOINS_PX + 1, frame.width, max(self.floor - _JOINS_PX - 2, 1))

    def ticks(self) -> Ticks:
        hertz = spectrogram_ticks(self.rendition.sound, self._box) if self._as_spectrogram else ()
        return [(_JOINS_PX / 2 + 1, "joins"), *hertz, (self.floor + _PHONES_PX / 2, "syllables")]

    def keys(self) -> list[LegendKey]:
        def draw_box(painter: QPainter, centre: QPointF, *, is_set: bool) -> None:
            self._draw_syllable(painter, QRectF(centre.x() - 8, centre.y() - 5, 16, 10), is_set)

        def draw_forced(painter: QPainter, centre: QPointF) -> None:
            painter.fillRect(QRectF(centre.x() - 5, centre.y() - 2, 10, 5), QColor(self.theme.ink))

        stretched = any(length.syllable is not None for length in self._edits.lengths)
        return [
            LegendKey("join of two recordings", self._draw_join),
            LegendKey("syllable", partial(draw_box, is_set=False)),
            *[LegendKey("length set", partial(draw_box, is_set=True))] * stretched,
            *[LegendKey("forced unit", draw_forced)] * bool(self._edits.forced),
        ]

    def box_of(self, syllable: TimedSyllable) -> QRectF:
        left, right = map(self.frame.x_of, (syllable.start_s, syllable.end_s))
        return QRectF(left + 0.7, self.floor + 1.5, max(right - left - 1.4, 1), _PHONES_PX - 4)

    def syllable_at(self, point: QPointF) -> TimedSyllable | None:
        """Return the syllable whose box is at a point, or just before it: its end is grasped."""
        time_s = self.frame.time_at(point.x() - 3)
        syllable = self.view.syllable_at(time_s)
        is_inside = point.y() >= self.floor and syllable.start_s <= time_s <= syllable.end_s
        return syllable if is_inside else None

    def draw(self, painter: QPainter) -> DrawSteps:
        theme, frame, sound = self.theme, self.frame, self.rendition.sound
        joins_s = self.rendition.joins_s
        if self._as_spectrogram:
            yield from draw_spectrogram(painter, frame, sound, self._box, peak_of(sound))
        else:
            line = pen(theme.ink, opacity=0.1)
            yield from draw_uprights(painter, frame, line, joins_s, _JOINS_PX, self.floor)
            yield from draw_waveform(painter, frame, sound, self._box, self.colour, peak_of(sound))
        joins = frame.x_of(joins_s)
        for x in joins[(joins > 0) & (joins < frame.width)].tolist():
            self._draw_join(painter, QPointF(int(x) + 0.5, _JOINS_PX - 4))
            yield
        for step in unit_edits.forced_steps(self.view, self._edits):
            left, right = frame.x_of(self.rendition.step_times_s[step : step + 2]).tolist()
            painter.fillRect(QRectF(left, _JOINS_PX, max(right - left, 3), 5), QColor(theme.ink))
        stretched = {(length.word, length.syllable) for length in self._edits.lengths}
        for syllable in self.view.syllables:
            if (box := self.box_of(syllable)).intersects(frame.area):
                self._draw_syllable(painter, box, (syllable.word, syllable.index) in stretched)
                yield
        if self.names_phones:
            yield from self._draw_phones(painter)

    def _draw_phones(self, painter: QPainter) -> DrawSteps:
        frame, ink = self.frame, self.theme.ink
        edges_s = np.unique([edge for word in self.rendition.words for edge in word.edges_s[1:-1]])
        line = pen(self.theme.faint)
        yield from draw_uprights(painter, frame, line, edges_s, self.floor + 2, self.floor + 4)
        yield from self.draw_phone_names(painter, self.floor, _PHONES_PX - 1, (11, 9), ink)

    def _draw_syllable(self, painter: QPainter, box: QRectF, is_set: bool) -> None:
        painter.setPen(pen(self.theme.ink, 1.4) if is_set else pen(self.theme.faint, opacity=0.7))
        painter.setBrush(QColor(self.theme.panel))
        painter.drawRoundedRect(box, 1.5 if is_set else 4, 1.5 if is_set else 4)

    def _draw_join(self, painter: QPainter, centre: QPointF) -> None:
        painter.setPen(Qt.PenStyle.NoPen)
        painter.setBrush(QColor(self.theme.muted))
        corners = ((-2.5, -3), (2.5, -3), (0, 3))
        painter.drawPolygon([centre + QPointF(*corner) for corner in corners])


class SoundTrack(SentenceTrack[SoundPlot]):
    def __init__(self, commands: EditCommands) -> None:
        super().__init__("Sound, syllables and joins", commands)
        self.as_spectrogram = False

    def use_spectrogram(self, on: bool) -> None:
        self.as_spectrogram = on
        self.redraw()

    def make_plot(self, frame: Frame) -> SoundPlot | None:
        view = self.document.view
        return SoundPlot(frame, view, as_spectrogram=self.as_spectrogram) if view else None

    def draw_overlay(self, painter: QPainter, plot: SoundPlot) -> None:
        if self.pointer is None:
            return
        if syllable := plot.syllable_at(self.pointer):
            box = plot.box_of(syllable)
        else:
            step = plot.view.step_at(self.time_at(self.pointer.x()))
            left, right = self.x_of(plot.rendition.step_times_s[step : step + 2]).tolist()
            box = QRectF(left, 0, right - left, plot.floor)
        painter.fillRect(box, tint(plot.theme.focus, 0.18))

    def shape_at(self, point: QPointF) -> Qt.CursorShape:
        on_syllable = self.plot and self.plot.syllable_at(point)
        return Qt.CursorShape.SizeHorCursor if on_syllable else Qt.CursorShape.ArrowCursor

    def clicked(self, point: QPointF) -> None:
        if self.plot and (syllable := self.plot.syllable_at(point)):
            self.time_axis.select(syllable.start_s, syllable.end_s)
        else:
            super().clicked(point)

    def drag_from(self, point: QPointF, keys: Qt.KeyboardModifier) -> Drag | None:
        if self.document.editable_view and self.plot and (syllable := self.plot.syllable_at(point)):
            return drag_length(self.commands, self.plot, syllable.word, syllable.index, point)
        return None

    def menu_items_at(self, point: QPointF) -> Sequence[MenuItem | None]:
        if (plot := self.plot) is None:
            return ()
        commands, view = self.commands, plot.view
        if syllable := plot.syllable_at(point):
            word, index = syllable.word, syllable.index
            items = [MenuItem("Length…", partial(self.dialogs.ask_for_length, word, index))]
            in_word = (edit for edit in self.document.edits_in_view.lengths if edit.word == word)
            if gone := [edit for edit in in_word if edit.syllable in (index, None)]:
                name = f"Reset the length of {quoted(view, word, index)}"
                items.append(MenuItem("Reset This Length", partial(commands.reset, gone, name)))
            return items
        step = view.step_at(self.time_at(point.x()))
        return self.unit_menu_items(view, int(plot.rendition.units[step]))

    def tip_at(self, point: QPointF) -> str:
        if self.plot and (syllable := self.plot.syllable_at(point)):
            name = quoted(self.plot.view, syllable.word, syllable.index)
            length_ms = 1000 * (syllable.end_s - syllable.start_s)
            return f"{name}: {length_ms:.0f} ms\nDrag to make it longer or shorter."
        return f"{self.time_at(point.x()):.3f} s\nClick to hold this unit in the inspector."
