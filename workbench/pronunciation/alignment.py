"""Canonical phones aligned with realised ones, so that each has a label for what became of it.

A label is the phones that were said in its place: none for a deletion, and more than one for an
insertion. `SAME` stands for the canonical phone itself, so that one label serves every phone.
"""

from collections.abc import Collection, Sequence
from functools import lru_cache

from workbench.languages.english.phone_set import INVENTORY
from workbench.text.phones import SILENCE, Manner, Phone

FLAP = Phone("DX", "ɾ", Manner.STOP, True, INVENTORY["D"].place)
PHONES = {name: phone for name, phone in INVENTORY.items() if name != SILENCE} | {FLAP.name: FLAP}

Label = tuple[str, ...]
SAME = "="
KEPT: Label = (SAME,)

# A deletion or an insertion costs 1. Any substitution is cheaper than both together, as in the
# edit distance that is scored, and articulation settles which phones are paired.
_LEAST_SUBSTITUTION, _PER_DISTANCE, _MOST_SUBSTITUTION = 0.6, 0.2, 1.7


def bare(label: str) -> str:
    """A phone without its stress digit."""
    return label.rstrip("012")


def said(label: Label, canonical: str) -> tuple[str, ...]:
    return tuple(canonical if phone == SAME else phone for phone in label)


def realise(labels: Sequence[Label], canonical: Sequence[str]) -> tuple[str, ...]:
    pairs = zip(labels, canonical, strict=True)
    return tuple(own if phone == SAME else phone for label, own in pairs for phone in label)


def nearest(phone: str, available: Collection[str]) -> str:
    """The phone itself if it is available, and else the nearest in articulation."""
    if phone in available:
        return phone
    # A vowel stands in for a vowel, and a consonant for a consonant, so that syllables hold.
    alike = [own for own in sorted(available) if PHONES[own].is_vowel == PHONES[phone].is_vowel]
    usable = alike or sorted(PHONES.keys() - {FLAP.name})
    return min(usable, key=lambda other: PHONES[phone].distance(PHONES[other]))


@lru_cache(maxsize=1 << 14)
def align(canonical: tuple[str, ...], realised: tuple[str, ...]) -> tuple[Label, ...]:
    """A label for each canonical phone of a word. Neither side has stress digits.

    An inserted phone joins the label before it or, at the word's start, the first.
    """
    costs = [[float(i + j) for j in range(len(realised) + 1)] for i in range(len(canonical) + 1)]

    def paired(i: int, j: int) -> float:
        return costs[i - 1][j - 1] + _substitution(canonical[i - 1], realised[j - 1])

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


def _substitution(canonical: str, realised: str) -> float:
    if canonical == realised:
        return 0.0
    distance = PHONES[canonical].distance(PHONES[realised])
    return min(_LEAST_SUBSTITUTION + _PER_DISTANCE * distance, _MOST_SUBSTITUTION)
