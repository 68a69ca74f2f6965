"""Canonical phones aligned with realised ones, so that each has a label for what became of it.

A label is the phones that were said in its place: none for a deletion, and more than one for an
insertion. `SAME` stands for the canonical phone itself, so that one label serves every phone.
"""

from collections.abc import Collection, Sequence
from functools import lru_cache

from workbench.base.errors import WorkbenchError
from workbench.text.language import Conversation, Language
from workbench.text.phones import Phone

Label = tuple[str, ...]
SAME = "="
KEPT: Label = (SAME,)

# A deletion or an insertion costs 1. Any substitution is cheaper than both together, as in the
# edit distance that is scored, and articulation settles which phones are paired.
_LEAST_SUBSTITUTION, _PER_DISTANCE, _MOST_SUBSTITUTION = 0.6, 0.2, 1.7


def conversation_of(language: Language) -> Conversation:
    if language.conversation is None:
        raise WorkbenchError(f"{language.name} has no model of spontaneous pronunciations.")
    return language.conversation


def realise(labels: Sequence[Label], canonical: Sequence[str]) -> tuple[str, ...]:
    pairs = zip(labels, canonical, strict=True)
    return tuple(source if phone == SAME else phone for label, source in pairs for phone in label)


def nearest(phone: str, available: Collection[str], language: Language) -> str:
    """Return the phone itself if it is available, and else the nearest in articulation."""
    if phone in available:
        return phone
    phones = language.heard_phones
    # A vowel stands in for a vowel, and a consonant for a consonant, so that syllables hold.
    alike = [name for name in sorted(available) if phones[name].is_vowel == phones[phone].is_vowel]
    usable = alike or sorted(language.phone_set.speakable)
    return min(usable, key=lambda other: phones[phone].distance(phones[other]))


@lru_cache(maxsize=1 << 14)
def align(
    canonical: tuple[str, ...], realised: tuple[str, ...], language: Language
) -> tuple[Label, ...]:
    """Return a label for each canonical phone of a word. Neither side has stress digits.

    An inserted phone joins the label before it or, at the word's start, the first.
    """
    phones = language.heard_phones
    costs = [[float(i + j) for j in range(len(realised) + 1)] for i in range(len(canonical) + 1)]

    def paired(i: int, j: int) -> float:
        return costs[i - 1][j - 1] + _substitution(
            phones[canonical[i - 1]], phones[realised[j - 1]]
        )

    for i in range(1, len(canonical) + 1):
        for j in range(1, len(realised) + 1):
            costs[i][j] = min(paired(i, j), costs[i - 1][j] + 1, costs[i][j - 1] + 1)
    labels: list[Label] = [()] * len(canonical)
    i, j = len(canonical), len(realised)
    while j:
        if i and costs[i][j] == costs[i - 1][j] + 1:
            i -= 1
            continue
        at, phone = max(i - 1, 0), realised[j - 1]
        if i and costs[i][j] == paired(i, j):
            i, phone = at, SAME if phone == canonical[at] else phone
        labels[at], j = (phone, *labels[at]), j - 1
    return tuple(labels)


def _substitution(canonical: Phone, realised: Phone) -> float:
    if canonical is realised:
        return 0.0
    cost = _LEAST_SUBSTITUTION + _PER_DISTANCE * canonical.distance(realised)
    return min(cost, _MOST_SUBSTITUTION)
