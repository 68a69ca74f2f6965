"""Phones to syllables, by the maximal legal onset."""

from collections.abc import Sequence
from functools import lru_cache
from itertools import pairwise

from workbench.languages.english.phone_set import INVENTORY
from workbench.text.phones import Syllable

# Clusters that open native words. Those of loans and names (SH M, V L, T S) are left out, since
# inside a word they are far more often a coda and an onset: "ash-man", "love-ly", "out-side".
_CLUSTERS = frozenset(
    tuple(cluster.split("-"))
    for group in (
        "P-R B-R T-R D-R K-R G-R F-R TH-R SH-R P-L B-L K-L G-L F-L S-L T-W D-W K-W G-W S-W TH-W",
        "P-Y B-Y K-Y G-Y F-Y V-Y M-Y HH-Y HH-W S-P S-T S-K S-M S-N S-F",
        "S-P-R S-T-R S-K-R S-P-L S-K-L S-K-W S-P-Y S-K-Y",
    )
    for cluster in group.split()
)


def syllabify(phones: Sequence[str]) -> tuple[Syllable, ...]:
    """Divide ARPAbet phones, with stress digits on the vowels, into syllables.

    A word with no vowel, such as "hmm", is one syllable around its most sonorous phone.
    """
    return _syllabify(tuple(phones))


@lru_cache(maxsize=1 << 15)
def _syllabify(labels: tuple[str, ...]) -> tuple[Syllable, ...]:
    phones = tuple(label.rstrip("012") for label in labels)
    if not phones:
        return ()
    nuclei = [index for index, phone in enumerate(phones) if INVENTORY[phone].is_vowel]
    if not nuclei:
        nuclei = [max(range(len(phones)), key=lambda index: INVENTORY[phones[index]].manner)]
    onsets = [_onset(phones, left, right) for left, right in pairwise(nuclei)]
    return tuple(
        Syllable(
            phones[start:end], nucleus - start, int(labels[nucleus][len(phones[nucleus]) :] or 0)
        )
        for nucleus, (start, end) in zip(nuclei, pairwise([0, *onsets, len(phones)]), strict=True)
    )


def _onset(phones: tuple[str, ...], previous_nucleus: int, nucleus: int) -> int:
    for start in range(max(previous_nucleus + 1, nucleus - 3), nucleus):
        cluster = phones[start:nucleus]
        if cluster in _CLUSTERS or (len(cluster) == 1 and cluster != ("NG",)):
            return start
    return nucleus
