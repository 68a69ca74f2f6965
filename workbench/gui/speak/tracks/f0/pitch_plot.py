"""F0 on the chosen rendition's phone times, with that of the others or of the contour models."""

from dataclasses import dataclass, replace
from functools import cached_property, partial
from typing import Any

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QFontMetricsF, QPainter, QPen

from workbench.base.array_types import Floats
from workbench.gui.plots.painting import at_once, draw_between, draw_path
from workbench.gui.plots.plot import DrawSteps, Frame, Ticks
from workbench.gui.speak.commands.pitch_and_length_edits import Line, pitch_lines, time_of
from workbench.gui.speak.contour_models.model_comparison import ModelContours
from workbench.gui.speak.inspector.shaping_outcomes import additions
from workbench.gui.speak.model.sentence_view import SentenceView
from workbench.gui.speak.tracks.base import SentencePlot
from workbench.gui.speak.tracks.f0.pitch_scale import PitchScale
from workbench.gui.widgets.legend import LegendKey, line_key
from workbench.gui.widgets.theme import BADGE_PX, CENTRE, DARK, font, pen, set_text_style, tint
from workbench.shaping.edits import PitchPoint
from workbench.synthesis.edits import Edits
from workbench.synthesis.rendition import Contour
from workbench.synthesis.settings import ContourModel

_DETAIL_PX = 2  # a line is drawn through one mean for each stretch this wide
DETAIL_S = 0.012  # or this long: whole samples make steps of the shortest periods
_APART_PX = 4  # an alternative is numbered only where it is this far from the chosen one
_NOTES_PX = 17  # the row that says what shaping added
_REACH_PX = 8  # of the pointer
_HANDLE_GAP_PX = 12
_SHAPED_OPACITY = 0.22
# A copied reading edits every word. A note on each would crowd out those on the marks.
_COPIED = ("drawn pitch", "word length", "syllable length")
_MANY_POINTS = 50  # a second or more of line
_MODEL_NAMES = {ContourModel.NIP: "NIP", ContourModel.STRESS_GROUP: "stress groups"}
# On paper, and on a dark ground. Purple and brown are no alternative's colours.
_MODEL_COLOURS = {
    ContourModel.NIP: ("#8e2fc4", "#d28cff"),
    ContourModel.STRESS_GROUP: ("#8c5a14", "#d9a866"),
}
_SELECTION_COLOURS = ("#2e7d1e", "#8fdc6e")  # not ink, which is for drawn lines
# A diamond and a triangle, since rings are for dragging and squares are the user's own.
_MARKERS = {
    ContourModel.NIP: ((0, -4.5), (4.5, 0), (0, 4.5), (-4.5, 0)),
    ContourModel.STRESS_GROUP: ((0, -4.5), (4.2, 3), (-4.2, 3)),
}
_STRAY_PERCENT = (2, 98)  # of selected periods; those outside do not set the scale


@dataclass(frozen=True)
class PitchLayers:
    others: bool = True
    shaping: bool = True


class PitchPlot(SentencePlot):
    """The F0 of every alternative, with what shaping and the user added."""

    def __init__(
        self, frame: Frame, view: SentenceView, edits: Edits, scale: PitchScale, layers: PitchLayers
    ) -> None:
        super().__init__(frame, view)
        self.scale, self._edits, self._layers = scale, edits, layers
        # On screen the row stays, so that the scale does not jump at the first mark.
        has_notes = layers.shaping and (frame.on_screen or len(view.rendition.shaped_s))
        self._top = _NOTES_PX if has_notes else 0
        self._height = max(frame.height - self._top, 1)

    def y_of(self, f0_hz: Any) -> Any:
        return self._top + self._height * self.scale.share(f0_hz)

    def f0_at(self, y: float) -> float:
        """Return the F0 at a height, limited to the plot's edges."""
        return self.scale.f0_at(min(max((y - self._top) / self._height, 0), 1))

    def place_of(self, point: PitchPoint) -> QPointF:
        return QPointF(self.frame.x_of(time_of(self.view, point)), self.y_of(point.f0_hz))

    def ticks(self) -> Ticks:
        ticks = [(y + self._top, label) for y, label in self.scale.ticks(self._height)]
        return [(_NOTES_PX / 2, "shaping"), *ticks] if self._top else ticks

    def keys(self) -> list[LegendKey]:
        theme, chosen = self.theme, self.view.chosen

        def draw_added(painter: QPainter, centre: QPointF) -> None:
            box = QRectF(centre.x() - 7, centre.y() - 4, 14, 8)
            painter.fillRect(box, tint(self.colour, _SHAPED_OPACITY))

        keys = [line_key(f"alternative {chosen + 1}", theme.line(chosen, chosen=True))]
        if self._layers.shaping and len(self.rendition.shaped_s):
            before = line_key(f"as {self.rendition.unshaped_name}", self._unshaped_pen)
            keys += [before, LegendKey("shaping", draw_added)]
        if self.lines:
            keys.append(LegendKey("drawn", partial(self.draw_point, colour=theme.ink)))
        if self._layers.others and len(self.view.renditions) > 1:
            keys.append(line_key("others", theme.line(chosen == 0, chosen=False)))
        return keys

    @cached_property
    def lines(self) -> list[Line]:
        return pitch_lines(self.view, self._edits)

    @cached_property
    def handles(self) -> list[QPointF]:
        """The rings on the contour that invite a drag, one on each vowel in view."""
        xs = self.frame.x_of(np.array([syllable.nucleus_s for syllable in self.view.syllables]))
        ys = np.interp(xs, *self._chosen_line, np.nan, np.nan)
        taken = [self.place_of(point).x() for line in self.lines for point in line]
        handles = []
        for x, y in zip(xs.tolist(), ys.tolist(), strict=True):
            if np.isfinite(y) and all(abs(x - other) > _HANDLE_GAP_PX for other in taken):
                handles.append(QPointF(x, y))
                taken.append(x)
        return handles

    def line_at(self, point: QPointF) -> Line:
        """Return the drawn point or line under the pointer, or an empty line."""

        def distance(line: Line) -> float:
            return min(QLineF(self.place_of(vertex), point).length() for vertex in line)

        nearest = min(self.lines, key=distance, default=())
        return nearest if nearest and distance(nearest) <= _REACH_PX else ()

    def grip_at(self, point: QPointF) -> QPointF | None:
        """Return the handle under the pointer, or else the place on the chosen contour there."""
        for handle in self.handles:
            if QLineF(handle, point).length() <= _REACH_PX:
                return handle
        xs, ys = self._chosen_line
        distances = np.nan_to_num(np.hypot(xs - point.x(), ys - point.y()), nan=np.inf)
        at = distances.argmin()
        return QPointF(xs[at], ys[at]) if distances[at] <= _REACH_PX else None

    def draw(self, painter: QPainter) -> DrawSteps:
        theme, frame, chosen = self.theme, self.frame, self.view.chosen
        yield from self.draw_word_edges(painter, self._top)
        for y, _ in self.scale.ticks(self._height):
            painter.fillRect(QRectF(0, int(y + self._top), frame.width, 1), tint(theme.ink, 0.05))
        xs, chosen_ys = self._chosen_line
        numbered = {}
        for rank in reversed(range(len(self.view.renditions) if self._layers.others else 0)):
            if rank != chosen:  # most of it usually lies under the chosen line, unseen
                ys = self._line(self.view.contour(rank))[1]
                numbered[rank] = xs, _beside(xs, ys, chosen_ys)
                hidden = np.abs(ys - chosen_ys) < 1
                ys = np.where(hidden & np.roll(hidden, 1) & np.roll(hidden, -1), np.nan, ys)
                line = theme.line(rank, chosen=False)
                line.setWidthF(1.1)
                yield from draw_path(painter, frame, line, xs, ys)
                yield
        if self._top:
            yield from self._draw_shaping(painter)
        yield from draw_path(painter, frame, theme.line(chosen, chosen=True), xs, chosen_ys)
        yield from self.draw_badges(painter, numbered, self._top)
        for handle in self.handles if frame.on_screen else ():
            self.draw_handle(painter, handle)
        for drawn in self.lines:
            self.draw_line(painter, drawn, theme.ink)
            yield

    def draw_handle(self, painter: QPainter, centre: QPointF, radius: float = 3.2) -> None:
        painter.setPen(pen(self.colour, 1.6))
        painter.setBrush(QColor(self.theme.paper))
        painter.drawEllipse(centre, radius, radius)

    def draw_point(self, painter: QPainter, centre: QPointF, colour: str) -> None:
        """Draw a pitch point. It is square, like everything that the user has pinned."""
        painter.setPen(pen(self.theme.paper))
        painter.setBrush(QColor(colour))
        painter.drawRoundedRect(QRectF(centre.x() - 4.5, centre.y() - 4.5, 9, 9), 1.5, 1.5)

    def draw_line(self, painter: QPainter, line: Line, colour: str) -> None:
        places = [self.place_of(point) for point in line]
        xs, ys = np.array([(place.x(), place.y()) for place in places]).T
        if len(line) > 1:
            at_once(draw_path(painter, self.frame, pen(colour, 1.5), xs, ys))
        for place in (places[0], places[-1]):
            self.draw_point(painter, place, colour)

    @property
    def _unshaped_pen(self) -> QPen:
        line = pen(self.theme.ink, 1.4, opacity=0.8)
        line.setDashPattern([0.5, 2.2])
        return line

    def _draw_shaping(self, painter: QPainter) -> DrawSteps:
        frame, (xs, chosen_ys) = self.frame, self._chosen_line
        selected = self._line(self.rendition.unshaped_contour)[1]
        moved = np.abs(selected - chosen_ys) > 0.3
        selected = np.where(moved | np.roll(moved, 1) | np.roll(moved, -1), selected, np.nan)
        draw_between(painter, tint(self.colour, _SHAPED_OPACITY), xs, chosen_ys, selected)
        yield from draw_path(painter, frame, self._unshaped_pen, xs, selected)
        painter.fillRect(QRectF(0, 0, frame.width, _NOTES_PX), QColor(self.theme.paper))
        for left, right in frame.x_of(self.rendition.shaped_s).tolist():
            box = QRectF(left, _NOTES_PX - 3, right - left, 3)
            painter.fillRect(box, tint(self.colour, 2 * _SHAPED_OPACITY))
        set_text_style(painter, font(10), self.theme.muted)
        for box, text in self._notes():
            painter.drawText(box, CENTRE, text)
        yield

    def _notes(self) -> list[tuple[QRectF, str]]:
        """Lay out a note over each marked word, with as much of what shaping added as fits."""
        frame, words, edits = self.frame, self.rendition.words, self._edits
        is_copy = any(length.shares for length in edits.lengths) or len(edits.pitch) > _MANY_POINTS
        marked = []
        for outcome in self.rendition.shaping.outcomes:
            x = frame.x_of((words[outcome.word].start_s + words[outcome.word].end_s) / 2)
            is_noted = additions(outcome) and not (is_copy and outcome.mark in _COPIED)
            if is_noted and 0 <= x <= frame.width:
                marked.append((x, outcome))
        notes, free = [], 0.0
        for at, (x, outcome) in enumerate(marked):
            limit = next((later for later, _ in marked[at + 1 :] if later > x), frame.width)
            added = additions(outcome)
            for count in range(len(added), -1, -1):
                text = f"{outcome.mark} {', '.join(added[:count])}".strip()
                width = QFontMetricsF(font(10)).horizontalAdvance(text) + 10
                left = max(min(x - width / 2, limit - width), free)
                if left + width <= limit + 0.5 and left < x + 3 * _REACH_PX:
                    notes.append((QRectF(left, 0, width, _NOTES_PX - 3), text))
                    free = left + width
                    break
        return notes

    @cached_property
    def _chosen_line(self) -> tuple[Floats, Floats]:
        return self._line(self.rendition.contour)

    def _line(self, contour: Contour) -> tuple[Floats, Floats]:
        """Return a contour in pixels, sampled at the same times for every contour."""
        start_s, end_s = self.frame.view_s
        step_s = max(_DETAIL_PX / self.frame.px_per_s, DETAIL_S)
        times_s = step_s * np.arange(start_s // step_s, end_s // step_s + 2)
        around = times_s[:, None] + step_s * np.linspace(-0.5, 0.5, 5)
        f0_hz = np.interp(around, contour.times_s, contour.f0_hz, np.nan, np.nan)
        f0_hz = np.where(np.isnan(f0_hz), f0_hz[:, 2:3], f0_hz).mean(axis=1)
        return self.frame.x_of(times_s), self.y_of(f0_hz)


def _beside(xs: Floats, ys: Floats, chosen: Floats) -> Floats:
    """Return heights where a line's number would not cover the chosen line, and NaN elsewhere."""
    half = BADGE_PX / 2 + 2
    beside = ys + np.sign(ys - chosen) * half
    reach = int(half / (xs[1] - xs[0])) + 1
    near = sliding_window_view(np.pad(chosen, reach, constant_values=np.nan), 2 * reach + 1)
    clear = (beside + half < np.fmin.reduce(near, 1)) | (beside - half > np.fmax.reduce(near, 1))
    return np.where(clear & (np.abs(ys - chosen) > _APART_PX), beside, np.nan)


def heights_hz(contours: ModelContours | None) -> list[float]:
    """Return the extremes of the models' contours, which the scale must have room for."""
    if contours is None:
        return []
    heights = [float(end(f0_hz)) for f0_hz in contours.f0_hz.values() for end in (np.min, np.max)]
    if contours.selected and np.isfinite(contours.selected.f0_hz).any():
        heights += np.nanpercentile(contours.selected.f0_hz, _STRAY_PERCENT).tolist()
    return heights


class ModelPlot(PitchPlot):
    """The F0 plot with the models' contours, in place of the other alternatives'."""

    def __init__(
        self,
        frame: Frame,
        view: SentenceView,
        edits: Edits,
        scale: PitchScale,
        layers: PitchLayers,
        contours: ModelContours | None,
    ) -> None:
        super().__init__(frame, view, edits, scale, replace(layers, others=False))
        self.contours = contours

    def keys(self) -> list[LegendKey]:
        chosen, *rest = super().keys()
        models = [
            LegendKey(name, partial(self._draw_key, model)) for model, name in _MODEL_NAMES.items()
        ]
        return [chosen, *models, line_key("unit selection", self._selection_pen), *rest]

    def draw(self, painter: QPainter) -> DrawSteps:
        yield from super().draw(painter)
        if (contours := self.contours) is None:
            return
        frame, syllables = self.frame, self.view.syllables
        if contours.selected:
            line = self._line(contours.selected)
            yield from draw_path(painter, frame, self._selection_pen, *line)
        xs = frame.x_of(np.array([syllable.nucleus_s for syllable in syllables]))
        phrases = self.rendition.phrasing.phrases()
        owners = np.array([syllable.word for syllable in syllables])
        for model, f0_hz in contours.f0_hz.items():
            ys = self.y_of(f0_hz)
            for phrase in phrases:
                inside = np.isin(owners, phrase)
                yield from draw_path(painter, frame, self._pen(model), xs[inside], ys[inside])
            for x, y in zip(xs.tolist(), ys.tolist(), strict=True):
                self._draw_marker(model, painter, QPointF(x, y))
            yield

    @property
    def _selection_pen(self) -> QPen:
        return pen(_SELECTION_COLOURS[self.theme is DARK], 1.2)

    def _colour(self, model: ContourModel) -> str:
        return _MODEL_COLOURS[model][self.theme is DARK]

    def _pen(self, model: ContourModel) -> QPen:
        return pen(self._colour(model), 1.5)

    def _draw_marker(self, model: ContourModel, painter: QPainter, centre: QPointF) -> None:
        painter.setPen(Qt.PenStyle.NoPen)
        painter.setBrush(QColor(self._colour(model)))
        painter.drawPolygon([centre + QPointF(*corner) for corner in _MARKERS[model]])

    def _draw_key(self, model: ContourModel, painter: QPainter, centre: QPointF) -> None:
        line_key("", self._pen(model)).draw(painter, centre)
        self._draw_marker(model, painter, centre)
