"""What a contour model is told of a sentence."""

from collections.abc import Sequence
from dataclasses import dataclass

from workbench.text.language import Language
from workbench.text.tones import EdgeTone, PitchAccent
from workbench.text.utterance import Break, Word


@dataclass(frozen=True)
class Phrasing:
    """A sentence with an accent, a break and a tone for every word. It ends in a phrase break."""

    words: Sequence[Word]
    accents: Sequence[PitchAccent | None]
    breaks: Sequence[Break]
    tones: Sequence[EdgeTone | None]
    language: Language

    def stress_pattern(self, index: int) -> str:
        """Return a digit for each syllable of a word: 2 accented, 1 stressed, 0 unstressed."""
        word = self.words[index]
        accented = word.stressed_syllable if self.accents[index] else None
        return "".join(
            "2" if at == accented else "1" if syllable.stress else "0"
            for at, syllable in enumerate(word.syllables)
        )

    def phrases(self) -> list[range]:
        """Return the indices of the words of each phrase."""
        ends = [i + 1 for i, strength in enumerate(self.breaks) if strength is Break.PHRASE]
        return list(map(range, [0, *ends], ends))
