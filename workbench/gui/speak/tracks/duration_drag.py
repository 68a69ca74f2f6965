"""Drags that change a length: of a word, a syllable or a pause."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import QPointF, QRectF
from PySide6.QtGui import QPainter

from workbench.gui.plots.painting import draw_note
from workbench.gui.plots.time_axis import Span
from workbench.gui.speak.commands.edit_commands import EditCommands
from workbench.gui.speak.commands.pitch_and_length_edits import possible_length, quoted
from workbench.gui.speak.tracks.base import SentencePlot
from workbench.gui.widgets.theme import pen, tint
from workbench.text.limits import MAX_PAUSE_MS


class DurationDrag:
    """A drag that moves the end of a span as far as the pointer moves."""

    def __init__(
        self,
        plot: SentencePlot,
        name: str,
        span_s: Span,
        start: QPointF,
        limit: Callable[[float], float],
        use: Callable[[float], None],
    ) -> None:
        self._frame, self._name, self._span_s, self._start = plot.frame, name, span_s, start
        self._limit, self._use = limit, use
        self._before_s = self._length_s = span_s[1] - span_s[0]
        self._is_sideways = False

    def move(self, point: QPointF) -> None:
        moved_px = point.x() - self._start.x()
        self._is_sideways = abs(moved_px) >= 2
        self._length_s = self._limit(self._before_s + moved_px / self._frame.px_per_s)

    def draw(self, painter: QPainter) -> None:
        frame, theme = self._frame, self._frame.theme
        box = QRectF(frame.x_of(self._span_s[0]), 1, self._length_s * frame.px_per_s, frame.height)
        painter.setPen(pen(theme.focus, 1.5))
        painter.setBrush(tint(theme.focus, 0.15))
        painter.drawRoundedRect(box.adjusted(0, 0, 0, -2), 3, 3)
        change = f"{self._before_s * 1000:.0f} → {self._length_s * 1000:.0f} ms"
        draw_note(painter, frame, QPointF(box.right(), self._start.y()), [change, self._name])

    def finish(self) -> None:
        if self._is_sideways:
            self._use(self._length_s)


def drag_length(
    commands: EditCommands, plot: SentencePlot, word: int, syllable: int | None, start: QPointF
) -> DurationDrag | None:
    if (span_s := plot.view.span_s(word, syllable)) is None:
        return None
    name, use = quoted(plot.view, word, syllable), partial(commands.set_length, word, syllable)
    return DurationDrag(plot, name, span_s, start, possible_length, use)


def drag_pause(
    commands: EditCommands, plot: SentencePlot, word: int, start: QPointF
) -> DurationDrag:
    words = plot.rendition.words
    from_s = words[word].end_s
    to_s = words[word + 1].start_s if word + 1 < len(words) else from_s
    if pause_ms := commands.document.marks(word).pause_ms:
        to_s = from_s + pause_ms / 1000

    def limit(length_s: float) -> float:
        return round(min(max(length_s, 0), MAX_PAUSE_MS / 1000), 2)

    def use(length_s: float) -> None:
        commands.set_pause(word, round(length_s * 1000))

    name = f"the pause after {quoted(plot.view, word)}"
    return DurationDrag(plot, name, (from_s, to_s), start, limit, use)
