"""Where a corpus's accents are, whichever way its tiers mark them."""

from dataclasses import dataclass

import numpy as np

from workbench.base.array_types import Bools, Ints
from workbench.corpus.query.matching import label_classes
from workbench.corpus.query.matching.index import Index
from workbench.corpus.query.matching.relations import holds
from workbench.corpus.query.matching.tables import Found, TierTable
from workbench.corpus.query.parsing.syntax import LabelClass, Relation
from workbench.text.phones import stress_digit


@dataclass(frozen=True)
class AccentMarks:
    marks: tuple[Found, ...]
    labelled: Bools  # for each recording: in one without such a tier, accents are unknown


def accent_marks(index: Index, tier_name: str | None = None) -> AccentMarks:
    """Find the accents on the named tier, or else on the tiers of accents and of ToBI tones."""
    marks, labelled = [], np.zeros(len(index.corpus.recordings), bool)
    for tier in index.tiers:
        if tier_name is None:
            by_name = bool(label_classes.ACCENT_TIER.search(tier.name))
            usable = by_name or (label_classes.TONE_TIER.search(tier.name) and _has_stars(tier))
        else:
            usable, by_name = tier.name.casefold() == tier_name.casefold(), not _has_stars(tier)
            by_name |= bool(label_classes.ACCENT_TIER.search(tier.name))
        if usable:
            accents = [
                label_classes.is_accent(label) if by_name else "*" in label for label in tier.labels
            ]
            marks.append(tier.rows(np.array(accents, bool)[tier.codes] & ~tier.is_pause))
            labelled[tier.present] = True
    return AccentMarks(tuple(marks), labelled)


def accented(found: Found, index: Index, tier_name: str | None = None) -> Bools:
    """Mark the hits that bear an accent. A phone does if its syllable does: a peak may miss it."""
    bearers = list(accent_marks(index, tier_name).marks)
    result = _touching(found, bearers)
    if label_classes.PHONE_TIER.search(found.tier.name):
        for tier in index.tiers:
            if label_classes.SYLLABLE_TIER.search(tier.name) and not tier.is_points:
                syllables = tier.spoken()
                result |= holds(found, Relation.IN, syllables[_touching(syllables, bearers)])
        result |= np.isin(found.first, _main_stresses(found.tier, index, bearers))
    return result


def _main_stresses(phones: TierTable, index: Index, marks: list[Found]) -> Ints:
    """Return the main stress of each accented word with no syllables and no accent on a vowel."""
    divided = [
        tier.present for tier in index.tiers if label_classes.SYLLABLE_TIER.search(tier.name)
    ]
    bare = ~np.isin(phones.recording, np.concatenate([np.empty(0, int), *divided]))
    classes, rows = index.phone_labels(phones).classes, [np.empty(0, int)]
    is_vowel = [LabelClass.VOWEL in classes(label) for label in phones.labels]
    is_main = [stress_digit(label) == "1" or "ˈ" in label for label in phones.labels]
    vowels = phones.rows(bare & np.array(is_vowel, bool)[phones.codes])
    main = vowels[np.array(is_main, bool)[phones.codes[vowels.first]]]
    for tier in index.tiers:
        if len(main) and label_classes.WORD_TIER.search(tier.name) and not tier.is_points:
            words = tier.spoken()
            words = words[_touching(words, marks)]
            missed = words[~holds(words, Relation.CONTAINING, vowels[_touching(vowels, marks)])]
            rows.append(main.first[holds(main, Relation.IN, missed)])
    return np.concatenate(rows)


def _touching(found: Found, marks: list[Found]) -> Bools:
    result = np.zeros(len(found), bool)
    for mark in marks:
        result |= holds(found, Relation.OVERLAPPING, mark)
    return result


def _has_stars(tier: TierTable) -> bool:
    return any("*" in label for label in tier.labels)
