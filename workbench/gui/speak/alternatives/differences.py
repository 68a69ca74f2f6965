"""An alternative as a line of words, and where it departs from the best one."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

from workbench.gui.speak.model.mark_cycles import BREAK_SIGNS
from workbench.synthesis.rendition import Rendition, SpokenWord


@dataclass(frozen=True)
class SummaryToken:
    """A word, or a break between two."""

    text: str
    accent: bool = False
    differs: bool = False
    is_break: bool = False
    is_note: bool = False  # about the sentence, and no part of it


GAP = SummaryToken("…")


def compare(words: Sequence[SpokenWord], best: Sequence[SpokenWord]) -> list[SummaryToken]:
    tokens = []
    for word, other in zip(words, best, strict=True):
        tokens.append(SummaryToken(_written(word), bool(word.accent), word.accent != other.accent))
        moved = word.boundary != other.boundary
        if (word.boundary or moved) and word is not words[-1]:
            sign = BREAK_SIGNS[word.boundary] or "~"
            tokens.append(SummaryToken(sign, differs=moved, is_break=True))
    return tokens


def summarise(renditions: Sequence[Rendition], rank: int) -> list[SummaryToken]:
    """Return a row's tokens. After a row with the same marks, name the words whose units differ."""
    marks = [(other.alternative.accents, other.alternative.breaks) for other in renditions]
    twin, rendition = marks.index(marks[rank]), renditions[rank]
    if twin == rank:
        return compare(rendition.words, renditions[0].words)
    owners = rendition.step_words
    recast = set(owners[rendition.units != renditions[twin].units].tolist())
    words = [word for index, word in enumerate(rendition.words) if index in recast]
    lead = SummaryToken(f"as {twin + 1}, other units{':' if words else ''}", is_note=True)
    return [lead, *(SummaryToken(_written(word), bool(word.accent)) for word in words)]


def abridge(
    tokens: Sequence[SummaryToken], width: Callable[[SummaryToken], float], room: float
) -> list[SummaryToken]:
    """Return the tokens that fit: the differences first, then the words nearest to them."""
    changes = [at for at, token in enumerate(tokens) if token.differs]
    # A break means nothing without the word that it follows.
    anchors = {*changes, *(at - 1 for at in changes if tokens[at].is_break)} or {0}
    order = sorted(range(len(tokens)), key=lambda at: min(abs(at - other) for other in anchors))
    if sum(map(width, tokens)) <= room:
        return list(tokens)
    line = _with_gaps(tokens, order[:1])
    for count in range(2, len(tokens)):
        longer = _with_gaps(tokens, order[:count])
        if sum(map(width, longer)) > room:
            break
        line = longer
    return line


def _written(word: SpokenWord) -> str:
    return word.text.upper() if word.emphasis else word.text


def _with_gaps(tokens: Sequence[SummaryToken], kept: Sequence[int]) -> list[SummaryToken]:
    line, last = [], -1
    for at in sorted(kept):
        line += [tokens[at]] if at == last + 1 else [GAP, tokens[at]]
        last = at
    return line if last == len(tokens) - 1 else [*line, GAP]
