"""The marks that a click or a menu can pin on a word. None of them leaves a contradiction."""

from __future__ import annotations

from dataclasses import replace
from enum import Enum
from typing import TYPE_CHECKING

from workbench.text.utterance import Break, Marks, Tone

if TYPE_CHECKING:
    from workbench.synthesis.rendition import SpokenWord

BREAK_SIGNS = {Break.NONE: "", Break.INTERMEDIATE: "|", Break.PHRASE: "‖"}


class AccentPin(Enum):
    """In the order in which clicks go round."""

    ACCENT = "Accent"
    EMPHASIS = "Emphasis"
    PLAIN = "No accent"
    PREDICTED = "Predicted accent"

    @classmethod
    def pinned(cls, marks: Marks) -> AccentPin:
        if marks.emphasis:
            return cls.EMPHASIS
        return {True: cls.ACCENT, False: cls.PLAIN, None: cls.PREDICTED}[marks.accent]

    @classmethod
    def spoken(cls, word: SpokenWord) -> AccentPin:
        return cls.EMPHASIS if word.emphasis else cls.ACCENT if word.accent else cls.PLAIN

    @classmethod
    def after_click(cls, marks: Marks, word: SpokenWord) -> AccentPin:
        """A first click always changes what is heard, so it skips what is already predicted."""
        order, now = list(cls), cls.pinned(marks)
        if now is cls.PREDICTED:
            return cls.PLAIN if word.emphasis else cls.EMPHASIS if word.accent else cls.ACCENT
        return order[order.index(now) + 1]

    def pin(self, marks: Marks) -> Marks:
        accent = {AccentPin.ACCENT: True, AccentPin.PLAIN: False}.get(self)
        return replace(marks, emphasis=self is AccentPin.EMPHASIS, accent=accent)


class BoundaryPin(Enum):
    """In the order in which clicks go round."""

    INTERMEDIATE = "Intermediate break"
    CONTINUATION = "Continuation L-H%"
    RISE = "Rise H-H%"
    FALL = "Fall L-L%"
    NONE = "No break"
    PREDICTED = "Predicted break"

    @classmethod
    def choices(cls, *, final: bool) -> list[BoundaryPin]:
        """A sentence always ends in a phrase break, so only its tone is open."""
        return [cls.RISE, cls.CONTINUATION, cls.FALL, cls.PREDICTED] if final else list(cls)

    @classmethod
    def pinned(cls, marks: Marks, word: SpokenWord) -> BoundaryPin:
        if marks.tone:
            return cls[marks.tone.name]
        if marks.boundary is None and not marks.pause_ms:
            return cls.PREDICTED
        return cls._of(Break.PHRASE if marks.boundary is None else marks.boundary, word.tone)

    @classmethod
    def spoken(cls, word: SpokenWord) -> BoundaryPin:
        return cls._of(word.boundary, word.tone)

    @classmethod
    def after_click(cls, marks: Marks, word: SpokenWord, *, final: bool) -> BoundaryPin:
        order, pinned = cls.choices(final=final), cls.pinned(marks, word)
        if pinned is not cls.PREDICTED and pinned in order:
            return order[order.index(pinned) + 1]
        return order[1] if order[0] is cls.spoken(word) else order[0]

    @classmethod
    def _of(cls, strength: Break, tone: Tone | None) -> BoundaryPin:
        return cls[(tone or Tone.CONTINUATION).name if strength is Break.PHRASE else strength.name]

    def pin(self, marks: Marks) -> Marks:
        """A pause is kept with any break, and goes when the break does."""
        keeps_pause = self not in (BoundaryPin.NONE, BoundaryPin.PREDICTED)
        return replace(
            marks,
            boundary=Break.__members__.get(self.name),
            tone=Tone.__members__.get(self.name),
            pause_ms=marks.pause_ms if keeps_pause else None,
        )


def with_pause(marks: Marks, pause_ms: int | None) -> Marks:
    """A pause is a break, so it lifts a pin that forbids one."""
    forbidden = pause_ms and marks.boundary is Break.NONE
    return replace(marks, pause_ms=pause_ms, boundary=None if forbidden else marks.boundary)
