"""The diphone engine's one path. With no rivals to show, it names where each piece was cut from."""

from itertools import pairwise

from PySide6.QtCore import QLineF, QPointF, Qt
from PySide6.QtGui import QColor, QFontMetricsF, QPainter

from workbench.gui.plots.plot import Strokes, Ticks
from workbench.gui.speak.survivors.unit_plot import UnitPlot
from workbench.gui.widgets.headings import Key, line_key
from workbench.gui.widgets.theme import font, pen
from workbench.synthesis.provenance import trace_unit

_BELOW_PX = 9  # from the path to a word
_LINE_PX = 11


class DiphonePlot(UnitPlot):
    def ticks(self) -> Ticks:
        return [(self.y_of(0), "only unit"), (self.y_of(0) + 3 * _BELOW_PX, "cut from")]

    def keys(self) -> list[Key]:
        path = line_key("the only path", self.theme.line(self.view.chosen, chosen=True))
        return [path, line_key("join", pen(self.theme.muted), upright=True)]

    def draw(self, painter: QPainter) -> Strokes:
        yield from super().draw(painter)
        frame, rendition, y = self.frame, self.rendition, self.y_of(0)
        xs, units = frame.x_of(rendition.step_times_s), rendition.units
        metrics, room, free = QFontMetricsF(font(10)), frame.height - y - _BELOW_PX, 0.0
        for first, last in pairwise([0, *rendition.cuts.tolist(), len(units)]):
            if xs[last] < 0 or xs[first] > frame.width:
                continue
            painter.setPen(pen(self.theme.muted))
            painter.drawLine(QLineF(xs[first], y - 5, xs[first], y + 5))
            if (x := (xs[first] + xs[last]) / 2) < free:
                continue
            free = x + _LINE_PX
            sources = (trace_unit(self.view.voice, int(unit)) for unit in units[first:last])
            words = dict.fromkeys(source.cut_from for source in sources if source.word is not None)
            text = metrics.elidedText(" ".join(words), Qt.TextElideMode.ElideRight, room)
            painter.save()
            painter.setFont(font(10))
            painter.setPen(QColor(self.theme.ink))
            painter.translate(x, y + _BELOW_PX)
            painter.rotate(90)
            painter.drawText(QPointF(0, metrics.capHeight() / 2), text)
            painter.restore()
            yield
