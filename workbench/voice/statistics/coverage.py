"""Diphones in context, counted in a text and in a voice by one definition.

After Strom, Clark and King (2006), section 2.1: two phones, whether the syllable of each is
stressed, and the boundary between them. A diphone is held as one integer, its key.
"""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from enum import IntEnum

import numpy as np
from scipy.sparse import csr_array

from workbench.base.array_types import Bools, Ints
from workbench.corpus.annotation.tiers import Labels
from workbench.languages import find_language
from workbench.prosody.choices import pinned_break
from workbench.text.phones import Syllable
from workbench.text.tones import EdgeTone
from workbench.text.utterance import Break, Word
from workbench.voice.contexts import NUCLEUS, Column, ContextCodes, describe
from workbench.voice.statistics.phone_pairs import count_diphones
from workbench.voice.voice import VoiceData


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
_ENDS = 2  # the bit of an edge column that says that the phone ends its word or syllable
_WORDS_AT_ONCE = 1000  # `describe` counts a phrase's syllables in 16 bits

# All that a word's diphones depend on: syllables, emphasis, tone, and whether a pause follows.
Form = tuple[tuple[Syllable, ...], bool, EdgeTone | None, bool]


def form_of(word: Word, detail: Detail, *, is_last: bool) -> Form:
    """Return a word's form, expecting a reader to pause wherever there is a boundary tone."""
    pinned = pinned_break(word)
    pauses = is_last or (word.tone is not None if pinned is None else pinned is Break.PHRASE)
    tone = word.tone if detail.tone else None
    return word.syllables, detail.emphasis and word.emphasis, tone, pauses


def forms_of(words: Sequence[Word], detail: Detail) -> list[Form]:
    last = len(words) - 1
    return [form_of(word, detail, is_last=index == last) for index, word in enumerate(words)]


class DiphoneKeys:
    """Numbers every diphone in context that a phone set and a list of tones allow."""

    def __init__(self, codes: ContextCodes) -> None:
        self._codes, phones = codes, codes.phone_set
        self._half_shape = (len(phones), 2, 2, 1 + len(codes.tones))  # with stress and emphasis
        self._shape = (math.prod(self._half_shape), len(Boundary), math.prod(self._half_shape))
        self._silent_half = phones.silence_id * math.prod(self._half_shape[1:])
        self.size = math.prod(self._shape)

    def count_in_table(self, table: Ints, detail: Detail = PLAIN) -> Ints:
        """Count each key in a table of contexts, such as a voice's `units.contexts`."""
        halves = self._halves(table, detail)
        keys = self._keys(halves, _boundaries(table))
        # Two silences meet where one recording ends and the next begins.
        spoken = (halves[:-1] != self._silent_half) | (halves[1:] != self._silent_half)
        return np.bincount(keys[spoken], minlength=self.size)

    def found_in_compact(self, voice: VoiceData) -> Bools:
        """Return the keys that a compact voice has: its unit for a pair serves in any context."""
        has_pair = count_diphones(voice)[0].counts > 0
        phones = np.unravel_index(np.arange(self._shape[0]), self._half_shape)[0]
        return np.broadcast_to(has_pair[phones[:, None, None], phones], self._shape).ravel()

    def count_in_text(self, lines: Iterable[Sequence[Word]], detail: Detail = PLAIN) -> csr_array:
        """Count each key in each line, read between silences: shape (lines, keys)."""
        numbers: dict[Form, int] = {}
        tokens: list[int] = []
        line_ends = [0]
        for words in lines:
            tokens += [numbers.setdefault(form, len(numbers)) for form in forms_of(words, detail)]
            line_ends.append(len(tokens))
        # Nothing in a key looks past its own word, so each form is described only once.
        table, sizes = self._describe_forms(list(numbers))
        firsts, lengths = (np.cumsum(sizes) - sizes)[tokens], sizes[tokens]
        starts = np.concatenate([[0], np.cumsum(lengths)])
        rows = np.repeat(firsts - starts[:-1], lengths) + np.arange(starts[-1])
        # A line ends in silence, which is then the silence before the next.
        halves = np.concatenate([[self._silent_half], self._halves(table, detail)[rows]])
        keys = self._keys(halves, np.concatenate([[Boundary.WORD], _boundaries(table)[rows]]))
        return self._counts(keys, starts[line_ends])

    def count_in_last_syllables(self, words: Sequence[tuple[Syllable, ...]]) -> csr_array:
        """Count the plain diphones with a half in each word's last syllable: shape (words, keys).

        Each word is said alone, so they include the one into silence.
        """
        numbers: dict[tuple[Syllable, ...], int] = {}
        rows = [numbers.setdefault(_ending(syllables), len(numbers)) for syllables in words]
        table, sizes = self._describe_forms([(ending, False, None, True) for ending in numbers])
        table = np.concatenate([table[-1:], table])
        keys = self._keys(self._halves(table, PLAIN), _boundaries(table))
        spans = np.array([len(syllables[-1].phones) + 1 for syllables in numbers], int)
        to_end = np.repeat(np.cumsum(sizes), sizes) - np.arange(sizes.sum())
        return self._counts(keys[to_end <= np.repeat(spans, sizes)], np.cumsum([0, *spans]))[rows]

    def found_at_phrase_ends(self, table: Ints, tone: EdgeTone, emphasis: bool) -> Bools:
        """Return the plain keys that a table has in last syllables with this tone and emphasis."""
        final = (
            (table[:, Column.BREAK_AFTER] == Break.PHRASE)
            & (table[:, Column.TONE] == self._codes.tone_id(tone))
            & (table[:, Column.EMPHASIS] == emphasis)
        )
        found = np.zeros(self.size, bool)
        keys = self._keys(self._halves(table, PLAIN), _boundaries(table))
        found[keys[final[:-1] | final[1:]]] = True
        return found

    def name_of(self, key: int) -> str:
        """Write a key's stress, boundary, emphasis and tone, as in "'IY . Z" or "N # 'AE*"."""
        left, boundary, right = map(int, np.unravel_index(key, self._shape))
        return f"{self._half_name(left)}{(' ', ' . ', ' # ')[boundary]}{self._half_name(right)}"

    def _half_name(self, half: int) -> str:
        phone, stress, emphasis, tone_id = map(int, np.unravel_index(half, self._half_shape))
        tone = f"[{self._codes.tones[tone_id - 1].label}]" if tone_id else ""
        return "'" * stress + self._codes.phone_set.names[phone] + "*" * emphasis + tone

    def _describe_forms(self, forms: Sequence[Form]) -> tuple[Ints, Ints]:
        """Return the forms' rows of context end to end, pauses included, and each one's count."""
        tables: list[Ints] = [np.zeros((0, len(Column)), np.int16)]
        site = find_language(self._codes.language).accent_site
        for start in range(0, len(forms), _WORDS_AT_ONCE):
            batch = forms[start : start + _WORDS_AT_ONCE]
            syllables, emphases, tones, pauses = zip(*batch, strict=True)
            breaks = tuple(Break.PHRASE if pause else Break.NONE for pause in (*pauses[:-1], True))
            words = [Word("", form, "", (0, 0), accent_site=site) for form in syllables]
            accents = (None,) * len(words)  # no key depends on them
            table = describe(words, Labels(accents, emphases, breaks, tones), self._codes).table
            tables.append(table[1:] if pauses[-1] else table[1:-1])
        sizes = [sum(len(syllable.phones) for syllable in form[0]) + form[3] for form in forms]
        return np.concatenate(tables), np.array(sizes, int)

    def _halves(self, table: Ints, detail: Detail) -> Ints:
        is_vowel = table[:, Column.SYLLABLE_PART] == NUCLEUS
        parts = (
            table[:, Column.PHONE],
            table[:, Column.STRESS] > 0,
            (table[:, Column.EMPHASIS] > 0) & is_vowel & detail.emphasis,
            table[:, Column.TONE] * detail.tone,
        )
        return np.asarray(np.ravel_multi_index(parts, self._half_shape))

    def _keys(self, halves: Ints, boundaries: Ints) -> Ints:
        parts = halves[:-1], boundaries[:-1], halves[1:]
        return np.asarray(np.ravel_multi_index(parts, self._shape))

    def _counts(self, keys: Ints, starts: Ints) -> csr_array:
        shape = len(starts) - 1, self.size
        counts = csr_array((np.ones(len(keys), np.int32), keys, starts), shape)
        counts.sum_duplicates()
        return counts


def _ending(syllables: tuple[Syllable, ...]) -> tuple[Syllable, ...]:
    """Return the last syllable and the phone before it, which many words share."""
    before = (Syllable(last.phones[-1:], 0, last.stress) for last in syllables[-2:-1])
    return (*before, syllables[-1])


def _boundaries(table: Ints) -> Ints:
    """Return the `Boundary` after each phone. The end of a word is the end of a syllable too."""
    ends = table[:, [Column.SYLLABLE_EDGE, Column.WORD_EDGE]] & _ENDS
    return np.count_nonzero(ends, axis=1)
