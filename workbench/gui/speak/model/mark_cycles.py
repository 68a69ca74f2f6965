"""The marks that a click or a menu can pin on a word. None of them leaves a contradiction."""

from __future__ import annotations

from dataclasses import dataclass, replace
from enum import Enum

from workbench.synthesis.rendition import SpokenWord
from workbench.text.tones import EdgeTone, ToneInventory
from workbench.text.utterance import Break, Marks

BREAK_SIGNS = {Break.NONE: "", Break.INTERMEDIATE: "|", Break.PHRASE: "‖"}


class AccentPin(Enum):
    """A pin on a word's accent. The members are in the order in which clicks go round."""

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
        """Return the next pin. A first click skips what is predicted, so that it is heard."""
        order, now = list(cls), cls.pinned(marks)
        if now is cls.PREDICTED:
            return cls.PLAIN if word.emphasis else cls.EMPHASIS if word.accent else cls.ACCENT
        return order[order.index(now) + 1]

    def pin(self, marks: Marks) -> Marks:
        accent = {AccentPin.ACCENT: True, AccentPin.PLAIN: False}.get(self)
        return replace(marks, emphasis=self is AccentPin.EMPHASIS, accent=accent)


@dataclass(frozen=True)
class BoundaryPin:
    """A break or an edge tone to pin after a word. With neither, the break is predicted."""

    value: str  # its name in menus
    boundary: Break | None = None
    tone: EdgeTone | None = None

    @classmethod
    def choices(cls, tones: ToneInventory, *, final: bool) -> list[BoundaryPin]:
        """Return the pins in the order in which clicks go round, the likeliest wish first.

        A sentence always ends in a phrase break, so only its tone is open.
        """
        first = tones.question if final else tones.continuation
        ordered = sorted(tones.edge_tones, key=lambda tone: (tone != first, not tone.rises))
        pins = [cls._of(Break.PHRASE, tone, tones) for tone in ordered]
        return [*(pins if final else [INTERMEDIATE_BREAK, *pins, NO_BREAK]), PREDICTED_BREAK]

    @classmethod
    def pinned(cls, marks: Marks, word: SpokenWord, tones: ToneInventory) -> BoundaryPin:
        if marks.tone:
            return cls._of(Break.PHRASE, marks.tone, tones)
        if marks.boundary is None and not marks.pause_ms:
            return PREDICTED_BREAK
        return cls._of(Break.PHRASE if marks.boundary is None else marks.boundary, word.tone, tones)

    @classmethod
    def spoken(cls, word: SpokenWord, tones: ToneInventory) -> BoundaryPin:
        return cls._of(word.boundary, word.tone, tones)

    @classmethod
    def after_click(
        cls, marks: Marks, word: SpokenWord, tones: ToneInventory, *, final: bool
    ) -> BoundaryPin:
        order, pinned = cls.choices(tones, final=final), cls.pinned(marks, word, tones)
        if pinned != PREDICTED_BREAK and pinned in order:
            return order[order.index(pinned) + 1]
        return order[1] if order[0] == cls.spoken(word, tones) else order[0]

    @classmethod
    def _of(cls, strength: Break, tone: EdgeTone | None, tones: ToneInventory) -> BoundaryPin:
        if strength is not Break.PHRASE:
            return INTERMEDIATE_BREAK if strength else NO_BREAK
        tone = tone or tones.continuation
        return cls(f"{tone.name} {tone}", tone=tone)

    def pin(self, marks: Marks) -> Marks:
        """A pause is kept with any break, and goes when the break does."""
        pause_ms = marks.pause_ms if self.boundary or self.tone else None
        return replace(marks, boundary=self.boundary, tone=self.tone, pause_ms=pause_ms)


INTERMEDIATE_BREAK = BoundaryPin("Intermediate break", Break.INTERMEDIATE)
NO_BREAK = BoundaryPin("No break", Break.NONE)
PREDICTED_BREAK = BoundaryPin("Predicted break")


def with_pause(marks: Marks, pause_ms: int | None) -> Marks:
    """A pause is a break, so it lifts a pin that forbids one."""
    forbidden = pause_ms and marks.boundary is Break.NONE
    return replace(marks, pause_ms=pause_ms, boundary=None if forbidden else marks.boundary)
