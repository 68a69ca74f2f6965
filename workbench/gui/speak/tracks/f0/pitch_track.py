"""The contour under the pointer: drag a point of it, or draw over it."""

import math
from collections.abc import Sequence
from dataclasses import replace
from functools import partial

import numpy as np
from PySide6.QtCore import QPointF, Qt
from PySide6.QtGui import QPainter

from workbench.gui.plots.painting import at_once, draw_note, draw_path
from workbench.gui.plots.plot import Frame
from workbench.gui.plots.track import Drag
from workbench.gui.speak.commands.edit_commands import EditCommands
from workbench.gui.speak.commands.pitch_and_length_edits import (
    Line,
    point_at,
    quoted,
    time_of,
    traced,
    transposed,
)
from workbench.gui.speak.contour_models.model_comparison import ModelComparison
from workbench.gui.speak.tracks.base import MenuItem, SentenceTrack
from workbench.gui.speak.tracks.f0.pitch_plot import ModelPlot, PitchLayers, PitchPlot, heights_hz
from workbench.gui.speak.tracks.f0.pitch_scale import PitchScale, fitted_range_hz
from workbench.gui.widgets.theme import pen


class PitchTrack(SentenceTrack[PitchPlot]):
    def __init__(self, commands: EditCommands, comparison: ModelComparison) -> None:
        super().__init__("F0 of the alternatives", commands)
        self.in_semitones = self.draws = False
        self.layers = PitchLayers()
        self._range_hz: tuple[float, float] | None = None
        self._fitted: object = None
        self._drawn = self.document.edits_in_view.pitch
        self._comparison = comparison
        comparison.changed.connect(self.redraw)
        self.setMinimumHeight(90)
        self.document.sentence_changed.connect(self._follow_edits)
        self.document.choice_changed.connect(self._forget_fit)

    def use_semitones(self, on: bool) -> None:
        self.in_semitones = on
        self.redraw()

    def use_pencil(self, on: bool) -> None:
        self.draws = on

    def show_layer(self, name: str, on: bool) -> None:
        self.layers = replace(self.layers, **{name: on})
        self.redraw()

    def make_plot(self, frame: Frame) -> PitchPlot | None:
        if (view := self.document.view) is None:
            return None
        edits, models, contours = self.document.edits_in_view, self._comparison, None
        if models.is_overlaid:
            contours = models.contours if frame.on_screen else models.complete_contours()
        if self._range_hz is None or self._fitted != (view, edits, contours):
            self._fitted = view, edits, contours
            self._range_hz = fitted_range_hz(view, edits, self._range_hz, heights_hz(contours))
        median_hz = view.voice.description.median_f0_hz
        scale = PitchScale(*self._range_hz, median_hz, self.in_semitones)
        if models.is_overlaid:
            return ModelPlot(frame, view, edits, scale, self.layers, contours)
        return PitchPlot(frame, view, edits, scale, self.layers)

    def draw_overlay(self, painter: QPainter, plot: PitchPlot) -> None:
        if self.pointer is None or self.draws or self.badge_at(self.pointer) is not None:
            return
        if line := self._line_at(plot, self.pointer):
            plot.draw_line(painter, line, plot.theme.focus)
        elif (grip := plot.grip_at(self.pointer)) is not None:
            plot.draw_handle(painter, grip, 5)
            draw_note(painter, plot.frame, grip, [plot.scale.label(plot.f0_at(grip.y()))])

    def shape_at(self, point: QPointF) -> Qt.CursorShape:
        if self.draws:
            return Qt.CursorShape.CrossCursor
        if self.badge_at(point) is not None:
            return Qt.CursorShape.PointingHandCursor
        if self.plot and (self.plot.line_at(point) or self.plot.grip_at(point) is not None):
            return Qt.CursorShape.SizeVerCursor
        return Qt.CursorShape.ArrowCursor

    def drag_from(self, point: QPointF, keys: Qt.KeyboardModifier) -> Drag | None:
        if not (self.document.editable_view and (plot := self.plot)):
            return None
        if self.draws or keys & Qt.KeyboardModifier.ShiftModifier:
            return _PencilDrag(self.commands, plot, point)
        if line := self._line_at(plot, point):
            return _PitchDrag(self.commands, plot, point, line, instead_of=line)
        if (grip := plot.grip_at(point)) is not None:
            new = point_at(plot.view, self.time_at(grip.x()), plot.f0_at(grip.y()))
            return _PitchDrag(self.commands, plot, point, (new,), instead_of=())
        return None

    def menu_items_at(self, point: QPointF) -> Sequence[MenuItem | None]:
        if (plot := self.plot) is None:
            return ()
        commands, line = self.commands, plot.line_at(point)
        set_f0 = partial(self.dialogs.ask_for_f0, self.time_at(point.x()), line)
        items = [MenuItem("Set F0 Here…", set_f0)]
        if line:
            name = f"Reset the pitch of {quoted(plot.view, line[0].word)}"
            what = "Point" if len(line) == 1 else "Line"
            items.append(MenuItem(f"Reset This {what}", partial(commands.reset, line, name)))
        if drawn := self.document.edits_in_view.pitch:
            reset = partial(commands.reset, drawn, "Reset all drawn pitch")
            items.append(MenuItem("Reset All Drawn Pitch", reset))
        return items

    def tip_at(self, point: QPointF) -> str:
        if (plot := self.plot) is None:
            return ""
        time_s, contour = self.time_at(point.x()), plot.rendition.contour
        f0_hz = float(np.interp(time_s, contour.times_s, contour.f0_hz))
        return (
            f"{time_s:.3f} s: {plot.scale.label(f0_hz) if math.isfinite(f0_hz) else 'unvoiced'}\n"
            "Drag the bold line to move it, or hold Shift and draw.\n"
            "The other alternatives are stretched to its phones."
        )

    def _line_at(self, plot: PitchPlot, point: QPointF) -> Line:
        """Return the line at a point, cut to the selection there: a copied line spans a phrase."""
        line, (start_s, end_s) = plot.line_at(point), self.time_axis.selection_s or (0, 0)
        selected = tuple(p for p in line if start_s <= time_of(plot.view, p) <= end_s)
        return selected if selected and start_s < self.time_at(point.x()) < end_s else line

    def _forget_fit(self) -> None:
        self._fitted = None

    def _follow_edits(self) -> None:
        if self._drawn != self.document.edits_in_view.pitch:
            self._drawn = self.document.edits_in_view.pitch
            self.redraw()


class _PitchDrag:
    """A point goes where it is dragged. A line keeps its times and its shape in semitones."""

    def __init__(
        self, commands: EditCommands, plot: PitchPlot, start: QPointF, line: Line, instead_of: Line
    ) -> None:
        self._commands, self._plot = commands, plot
        self._start, self._instead_of = start, instead_of
        self._before = self._line = line
        self._at, self._semitones = start, 0.0

    def move(self, point: QPointF) -> None:
        plot, self._at = self._plot, point
        if len(self._before) == 1:
            place = plot.place_of(self._before[0]) + point - self._start
            f0_hz = plot.f0_at(place.y())
            self._line = (point_at(plot.view, plot.frame.time_at(place.x()), f0_hz),)
            self._semitones = 12 * math.log2(f0_hz / self._before[0].f0_hz)
        else:
            self._semitones = 12 * math.log2(plot.f0_at(point.y()) / plot.f0_at(self._start.y()))
            self._line = transposed(self._before, self._semitones)

    def draw(self, painter: QPainter) -> None:
        plot = self._plot
        plot.draw_line(painter, self._line, plot.theme.focus)
        lines = [f"moved {self._semitones:+z.1f} st".replace("-", "−")]
        if len(self._line) == 1:
            lines.insert(0, plot.scale.label(self._line[0].f0_hz))
        draw_note(painter, plot.frame, self._at, lines)

    def finish(self) -> None:
        verb = "Raise" if self._semitones > 0 else "Lower" if self._semitones else "Move"
        self._commands.set_pitch(self._line, self._instead_of, verb)


class _PencilDrag:
    """A pencil stroke, in either direction. Going back over a stretch draws it anew."""

    def __init__(self, commands: EditCommands, plot: PitchPlot, start: QPointF) -> None:
        self._commands, self._plot, self._at = commands, plot, start
        self._ys: dict[int, float] = {}  # by column of pixels

    def move(self, point: QPointF) -> None:
        point = QPointF(min(max(point.x(), 0), self._plot.frame.width), point.y())
        first, last = round(self._at.x()), round(point.x())
        ys = np.linspace(point.y(), self._at.y(), abs(last - first) + 1).tolist()
        columns = range(last, first + 1) if last < first else range(last, first - 1, -1)
        self._ys.update(zip(columns, ys, strict=True))
        self._at = point

    def draw(self, painter: QPainter) -> None:
        plot, (xs, ys) = self._plot, np.array(sorted(self._ys.items())).T
        at_once(draw_path(painter, plot.frame, pen(plot.theme.focus, 2), xs, ys))
        draw_note(painter, plot.frame, self._at, [plot.scale.label(plot.f0_at(self._at.y()))])

    def finish(self) -> None:
        plot, xs = self._plot, sorted(self._ys)
        times_s = np.array([plot.frame.time_at(x) for x in xs])
        f0_hz = np.array([plot.f0_at(self._ys[x]) for x in xs])
        if line := traced(plot.view, times_s, f0_hz):
            self._commands.set_pitch(line, (), "Draw")
        else:
            self._commands.notify("A pause has no pitch. Draw over a word.")
