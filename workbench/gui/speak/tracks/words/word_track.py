"""The words under the pointer: a click changes a mark, and a drag a length or a pause."""

from collections.abc import Sequence
from functools import partial
from html import escape

from PySide6.QtCore import QPointF, Qt
from PySide6.QtGui import QPainter

from workbench.gui.plots.plot import Frame
from workbench.gui.plots.track import Drag
from workbench.gui.speak.commands.edit_commands import EditCommands
from workbench.gui.speak.model.mark_cycles import AccentPin, BoundaryPin
from workbench.gui.speak.pronunciation.variants_dialog import offer_variants
from workbench.gui.speak.tracks.base import MenuItem, SentenceTrack
from workbench.gui.speak.tracks.duration_drag import drag_length, drag_pause
from workbench.gui.speak.tracks.words.word_plot import HEIGHT_PX, WordPlot
from workbench.gui.widgets.theme import tint


class WordTrack(SentenceTrack[WordPlot]):
    def __init__(self, commands: EditCommands) -> None:
        super().__init__("Words and their marks", commands)
        self.setFixedHeight(HEIGHT_PX)
        self.document.sentence_changed.connect(self.redraw)
        self.time_axis.cursor_moved.connect(self._expect_a_click)

    def make_plot(self, frame: Frame) -> WordPlot | None:
        if (view := self.document.view) is None:
            return None
        marks = [self.document.marks(word) for word in range(len(view.rendition.words))]
        stale = frame.on_screen and not self.document.can_mark
        return WordPlot(frame, view, marks, self.document.edits_in_view, stale=stale)

    def mark_at(self, point: QPointF | None) -> tuple[int, bool] | None:
        if point is None or self.plot is None or self.plot.view is not self.document.view:
            return None
        return self.plot.mark_at(point)

    def _expect_a_click(self) -> None:
        if mark := self.mark_at(self.pointer):
            self.commands.clicks.expect(mark[0], is_break=mark[1])

    def draw_overlay(self, painter: QPainter, plot: WordPlot) -> None:
        if mark := self.mark_at(self.pointer):
            boxes = plot.boxes[mark[0]]
            painter.setPen(Qt.PenStyle.NoPen)
            painter.setBrush(tint(plot.theme.focus, 0.15))
            painter.drawRoundedRect(
                boxes.boundary.adjusted(-4, -2, 4, 2) if mark[1] else boxes.word, 4, 4
            )

    def shape_at(self, point: QPointF) -> Qt.CursorShape:
        if not (self.plot and self.mark_at(point)):
            return Qt.CursorShape.ArrowCursor
        on_length = self.plot.is_on_length(point)
        return Qt.CursorShape.SizeHorCursor if on_length else Qt.CursorShape.PointingHandCursor

    def clicked(self, point: QPointF) -> None:
        if not (self.plot and (mark := self.mark_at(point))):
            super().clicked(point)
        elif mark[1]:
            self.commands.cycle_pin(mark[0], is_break=True)
        elif self.plot.is_on_length(point):
            word = self.plot.rendition.words[mark[0]]
            self.time_axis.select(word.start_s, word.end_s)
        else:
            self.commands.cycle_pin(mark[0])

    def drag_from(self, point: QPointF, keys: Qt.KeyboardModifier) -> Drag | None:
        if not (self.plot and (mark := self.mark_at(point))):
            return None
        if mark[1]:
            return drag_pause(self.commands, self.plot, mark[0], point)
        return drag_length(self.commands, self.plot, mark[0], None, point)

    def menu_items_at(self, point: QPointF) -> Sequence[MenuItem | None]:
        if not (self.plot and (mark := self.mark_at(point))):
            return ()
        index, words, commands = mark[0], self.plot.rendition.words, self.commands
        marks, tones = self.document.marks(index), self.document.language.tones
        pinned = AccentPin.pinned(marks), BoundaryPin.pinned(marks, words[index], tones)

        def pins(choices: Sequence[AccentPin | BoundaryPin]) -> list[MenuItem]:
            pin = partial(self.commands.pin, index)
            return [
                MenuItem(choice.value, partial(pin, choice), choice in pinned) for choice in choices
            ]

        return [
            *pins(list(AccentPin)),
            None,
            *pins(BoundaryPin.choices(tones, final=index == len(words) - 1)),
            MenuItem("Pause…", partial(self.dialogs.ask_for_pause, index)),
            None,
            MenuItem("Length…", partial(self.dialogs.ask_for_length, index, None)),
            MenuItem("Pronunciation…", partial(self.commands.pronunciation_wanted.emit, index)),
            MenuItem("Variants in Conversation…", partial(offer_variants, self, commands, index)),
            MenuItem("Reset This Word", partial(commands.reset_word, index)),
        ]

    def tip_at(self, point: QPointF) -> str:
        if not (self.plot and (mark := self.mark_at(point))):
            return ""
        (index, is_break), symbolic = mark, self.plot.view.ranked.symbolic
        word, tones = self.plot.rendition.words[index], self.document.language.tones
        if is_break:
            state = f"{BoundaryPin.spoken(word, tones).value}. The model gives a break "
            state += f"{symbolic.break_probabilities[index]:.0%}."
        else:
            state = f"{AccentPin.spoken(word).value}. The model gives an accent "
            state += f"{symbolic.accent_probabilities[index]:.0%}"
            optional = self.plot.optionality(index)
            state += f", so it is {optional:.0%} optional." if optional else "."
        lines = (
            f"<b>{escape(word.text)}</b> /{' '.join(word.phones)}/, "
            f"{1000 * (word.end_s - word.start_s):.0f} ms",
            state,
            f"Click to change, right-click to choose, drag to set the "
            f"{'pause' if is_break else 'length'}.",
        )
        return "<br>".join(f"<nobr>{line}</nobr>" for line in lines)
