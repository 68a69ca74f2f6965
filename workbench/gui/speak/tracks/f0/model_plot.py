"""The F0 plot with the models' contours, in place of the other alternatives'."""

from dataclasses import replace
from functools import partial

import numpy as np
from PySide6.QtCore import QPointF, Qt
from PySide6.QtGui import QColor, QPainter, QPen

from workbench.gui.plots.painting import draw_path
from workbench.gui.plots.plot import DrawSteps, Frame
from workbench.gui.speak.contour_models.model_comparison import ModelContours
from workbench.gui.speak.model.sentence_view import SentenceView
from workbench.gui.speak.tracks.f0.pitch_plot import PitchLayers, PitchPlot
from workbench.gui.speak.tracks.f0.pitch_scale import PitchScale
from workbench.gui.widgets.legend import LegendKey, line_key
from workbench.gui.widgets.theme import DARK, pen
from workbench.synthesis.edits import Edits
from workbench.synthesis.settings import ContourModel

_NAMES = {ContourModel.NIP: "NIP", ContourModel.STRESS_GROUP: "stress groups"}
# On paper, and on a dark ground. Purple and brown are no alternative's colours.
_COLOURS = {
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


def heights_hz(contours: ModelContours | None) -> list[float]:
    """Return the extremes of the models' contours, which the scale must have room for."""
    if contours is None:
        return []
    heights = [float(end(f0_hz)) for f0_hz in contours.f0_hz.values() for end in (np.min, np.max)]
    if contours.selected and np.isfinite(contours.selected.f0_hz).any():
        heights += np.nanpercentile(contours.selected.f0_hz, _STRAY_PERCENT).tolist()
    return heights


class ModelPlot(PitchPlot):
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
        models = [LegendKey(name, partial(self._draw_key, model)) for model, name in _NAMES.items()]
        return [chosen, *models, line_key("unit selection", self._selection_pen), *rest]

    def draw(self, painter: QPainter) -> DrawSteps:
        yield from super().draw(painter)
        if (contours := self.contours) is None:
            return
        frame, syllables = self.frame, self.view.syllables
        if contours.selected:
            yield from draw_path(
                painter, frame, self._selection_pen, *self._line(contours.selected)
            )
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
        return _COLOURS[model][self.theme is DARK]

    def _pen(self, model: ContourModel) -> QPen:
        return pen(self._colour(model), 1.5)

    def _draw_marker(self, model: ContourModel, painter: QPainter, centre: QPointF) -> None:
        painter.setPen(Qt.PenStyle.NoPen)
        painter.setBrush(QColor(self._colour(model)))
        painter.drawPolygon([centre + QPointF(*corner) for corner in _MARKERS[model]])

    def _draw_key(self, model: ContourModel, painter: QPainter, centre: QPointF) -> None:
        line_key("", self._pen(model)).draw(painter, centre)
        self._draw_marker(model, painter, centre)
