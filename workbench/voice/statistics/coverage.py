"""Diphones in context, counted in a text and in a voice by one definition.

After Strom, Clark and King (2006), section 2.1: two phones, whether the syllable of each is
stressed, and the boundary between them. A diphone is held as one integer, its key.
"""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from enum import IntEnum

import numpy as np
from scipy.sparse import csr_array

from workbench.base.array_types import Bools, Ints
from workbench.corpus.annotation.tiers import Labels
from workbench.prosody.choices import pinned_break
from workbench.text.phones import Syllable
from workbench.text.tones import TOBI, EdgeTone
from workbench.text.utterance import Break, Word
from workbench.voice.contexts import NUCLEUS, PHONES, SILENCE_ID, TONE_IDS, Column, describe


class Boundary(IntEnum):
    NONE = 0
    SYLLABLE = 1
    WORD = 2


@dataclass(frozen=True)
class Detail:
    """What tells diphones apart, besides stress and boundaries."""

    emphasis: bool = False  # of a vowel, as in the target cost
    tone: bool = False


PLAIN = Detail()
_HALF_SHAPE = (len(PHONES), 2, 2, len(TONE_IDS))  # phone, stress, emphasis, tone
_KEY_SHAPE = (int(np.prod(_HALF_SHAPE)), len(Boundary), int(np.prod(_HALF_SHAPE)))
N_KEYS = int(np.prod(_KEY_SHAPE))
_SILENT_HALF = int(np.ravel_multi_index((SILENCE_ID, 0, 0, 0), _HALF_SHAPE))
_ENDS = 2  # the bit of an edge column that says that the phone ends its word or syllable
_WORDS_AT_ONCE = 1000  # `describe` counts a phrase's syllables in 16 bits

# All that a word's diphones depend on: syllables, emphasis, tone, and whether a pause follows.
Form = tuple[tuple[Syllable, ...], bool, EdgeTone | None, bool]


def form_of(word: Word, detail: Detail, *, is_last: bool) -> Form:
    """A text is expected to be read with a pause wherever it has a boundary tone."""
    pinned = pinned_break(word)
    pauses = is_last or (word.tone is not None if pinned is None else pinned is Break.PHRASE)
    tone = word.tone if detail.tone else None
    return word.syllables, detail.emphasis and word.emphasis, tone, pauses


def forms_of(words: Sequence[Word], detail: Detail) -> list[Form]:
    last = len(words) - 1
    return [form_of(word, detail, is_last=index == last) for index, word in enumerate(words)]


def count_in_table(table: Ints, detail: Detail = PLAIN) -> Ints:
    """How often each key occurs in a table of contexts, such as a voice's `units.contexts`."""
    halves = _halves(table, detail)
    keys = _keys(halves, _boundaries(table))
    # Two silences meet where one recording ends and the next begins.
    spoken = (halves[:-1] != _SILENT_HALF) | (halves[1:] != _SILENT_HALF)
    return np.bincount(keys[spoken], minlength=N_KEYS)


def keys_of_pairs(firsts: Ints, seconds: Ints) -> Bools:
    """Which keys have one of these pairs of phones, in whatever context."""
    has = np.zeros((len(PHONES), len(PHONES)), bool)
    has[firsts, seconds] = True
    phones = np.unravel_index(np.arange(_KEY_SHAPE[0]), _HALF_SHAPE)[0]
    return np.broadcast_to(has[phones[:, None, None], phones], _KEY_SHAPE).ravel()


def count_in_text(lines: Iterable[Sequence[Word]], detail: Detail = PLAIN) -> csr_array:
    """Shape (lines, N_KEYS): how often each key occurs in each line, read between silences."""
    numbers: dict[Form, int] = {}
    tokens: list[int] = []
    line_ends = [0]
    for words in lines:
        tokens += [numbers.setdefault(form, len(numbers)) for form in forms_of(words, detail)]
        line_ends.append(len(tokens))
    # Nothing in a key looks past its own word, so each form is described only once.
    table, sizes = _describe_forms(list(numbers))
    firsts, lengths = (np.cumsum(sizes) - sizes)[tokens], sizes[tokens]
    starts = np.concatenate([[0], np.cumsum(lengths)])
    rows = np.repeat(firsts - starts[:-1], lengths) + np.arange(starts[-1])
    # A line ends in silence, which is then the silence before the next.
    halves = np.concatenate([[_SILENT_HALF], _halves(table, detail)[rows]])
    keys = _keys(halves, np.concatenate([[Boundary.WORD], _boundaries(table)[rows]]))
    return _counts(keys, starts[line_ends])


def count_in_last_syllables(words: Sequence[tuple[Syllable, ...]]) -> csr_array:
    """Shape (words, N_KEYS): the plain diphones with a half in each word's last syllable.

    Each word is said alone, so they include the one into silence.
    """
    numbers: dict[tuple[Syllable, ...], int] = {}
    rows = [numbers.setdefault(_ending(syllables), len(numbers)) for syllables in words]
    table, sizes = _describe_forms([(ending, False, None, True) for ending in numbers])
    table = np.concatenate([table[-1:], table])
    keys = _keys(_halves(table, PLAIN), _boundaries(table))
    spans = np.array([len(syllables[-1].phones) + 1 for syllables in numbers], int)
    to_end = np.repeat(np.cumsum(sizes), sizes) - np.arange(sizes.sum())
    return _counts(keys[to_end <= np.repeat(spans, sizes)], np.cumsum([0, *spans]))[rows]


def _ending(syllables: tuple[Syllable, ...]) -> tuple[Syllable, ...]:
    """The last syllable and the phone before it, which many words share."""
    before = (Syllable(last.phones[-1:], 0, last.stress) for last in syllables[-2:-1])
    return (*before, syllables[-1])


def found_at_phrase_ends(table: Ints, tone: EdgeTone, emphasis: bool) -> Bools:
    """Which plain keys a table has in a phrase's last syllable, with this tone and emphasis."""
    final = (
        (table[:, Column.BREAK_AFTER] == Break.PHRASE)
        & (table[:, Column.TONE] == TONE_IDS[tone])
        & (table[:, Column.EMPHASIS] == emphasis)
    )
    found = np.zeros(N_KEYS, bool)
    found[_keys(_halves(table, PLAIN), _boundaries(table))[final[:-1] | final[1:]]] = True
    return found


def name_of(key: int) -> str:
    """Such as "'S 'T", "'IY . Z" or "N # 'AE*": stress, the boundary, emphasis and any tone."""
    left, boundary, right = map(int, np.unravel_index(key, _KEY_SHAPE))
    return f"{_half_name(left)}{(' ', ' . ', ' # ')[boundary]}{_half_name(right)}"


def _half_name(half: int) -> str:
    phone, stress, emphasis, tone_id = map(int, np.unravel_index(half, _HALF_SHAPE))
    tone = next(tone for tone, number in TONE_IDS.items() if number == tone_id)
    return "'" * stress + PHONES[phone].name + "*" * emphasis + (f"[{tone}]" if tone else "")


def _describe_forms(forms: Sequence[Form]) -> tuple[Ints, Ints]:
    """The forms' rows of context end to end, a pause included, and how many each has."""
    tables: list[Ints] = [np.zeros((0, len(Column)), np.int16)]
    for start in range(0, len(forms), _WORDS_AT_ONCE):
        syllables, emphases, tones, pauses = zip(
            *forms[start : start + _WORDS_AT_ONCE], strict=True
        )
        breaks = (*(Break.PHRASE if pause else Break.NONE for pause in pauses[:-1]), Break.PHRASE)
        words = [Word("", own, "", (0, 0)) for own in syllables]
        accents = tuple(map(TOBI.accent_if, emphases))
        table = describe(words, Labels(accents, emphases, breaks, tones)).table
        tables.append(table[1:] if pauses[-1] else table[1:-1])
    sizes = [sum(len(syllable.phones) for syllable in form[0]) + form[3] for form in forms]
    return np.concatenate(tables), np.array(sizes, int)


def _halves(table: Ints, detail: Detail) -> Ints:
    is_vowel = table[:, Column.SYLLABLE_PART] == NUCLEUS
    parts = (
        table[:, Column.PHONE],
        table[:, Column.STRESS] > 0,
        (table[:, Column.EMPHASIS] > 0) & is_vowel & detail.emphasis,
        table[:, Column.TONE] * detail.tone,
    )
    return np.asarray(np.ravel_multi_index(parts, _HALF_SHAPE))


def _boundaries(table: Ints) -> Ints:
    """After each phone. The end of a word is the end of a syllable too."""
    ends = table[:, [Column.SYLLABLE_EDGE, Column.WORD_EDGE]] & _ENDS
    return np.count_nonzero(ends, axis=1)


def _keys(halves: Ints, boundaries: Ints) -> Ints:
    return np.asarray(np.ravel_multi_index((halves[:-1], boundaries[:-1], halves[1:]), _KEY_SHAPE))


def _counts(keys: Ints, starts: Ints) -> csr_array:
    counts = csr_array((np.ones(len(keys), np.int32), keys, starts), (len(starts) - 1, N_KEYS))
    counts.sum_duplicates()
    return counts
