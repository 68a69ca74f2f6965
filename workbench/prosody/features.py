"""What the predictor knows of each word. Training, evaluation and synthesis all come here."""

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from workbench.base.array_types import Floats, Ints
from workbench.text.language import Language
from workbench.text.phones import stress_pattern
from workbench.text.utterance import Word

CATEGORIES = ("word", "ending", "tag", "stresses", "punctuation")
MEASURES = 12

# Anything rarer counts as unknown, which also teaches the network what to do with a new word.
_FEWEST_OCCURRENCES = 3
# The corpus keeps only these five marks. Others stand for the one that is read most alike.
_PUNCTUATION = (("?", "?"), ("!", "!"), (";", ";:"), (".", ".…"))


@dataclass(frozen=True)
class Features:
    """The predictor's inputs, a row a word, for any number of sentences laid end to end."""

    categories: Ints  # (words, len(CATEGORIES)); 0 is an unknown value
    measures: Floats  # (words, MEASURES), each roughly within -1 to 2
    margins: Ints  # (words, 2): how many words of its sentence come before it and after it

    @classmethod
    def join(cls, parts: Sequence["Features"]) -> "Features":
        return cls(
            np.concatenate([part.categories for part in parts]),
            np.concatenate([part.measures for part in parts]),
            np.concatenate([part.margins for part in parts]),
        )

    def take(self, rows: Ints) -> "Features":
        """Return the features in these rows, which must hold whole sentences."""
        return Features(self.categories[rows], self.measures[rows], self.margins[rows])


@dataclass(frozen=True)
class Vocabulary:
    """The values that each category took in the training text, and that text's word counts."""

    language: Language
    values: tuple[tuple[str, ...], ...]  # for each category; the first is "", for the unknown
    word_counts: Ints
    pairs: Ints  # sorted; a pair of words is first * len(word_counts) + second
    pair_counts: Ints

    @classmethod
    def count(cls, sentences: Iterable[Sequence[Word]], language: Language) -> "Vocabulary":
        described = [[_categories(word, language) for word in words] for words in sentences]
        columns = zip(*(row for rows in described for row in rows), strict=True)
        counts = [Counter(column) for column in columns]
        values = tuple(
            ("", *sorted(value for value, n in seen.items() if value and n >= _FEWEST_OCCURRENCES))
            for seen in counts
        )
        index = {word: number for number, word in enumerate(values[0])}
        numbered = [np.array([index.get(row[0], 0) for row in rows]) for rows in described]
        pairs, pair_counts = np.unique(
            np.concatenate([words[:-1] * len(index) + words[1:] for words in numbered]),
            return_counts=True,
        )
        kept = (pair_counts >= _FEWEST_OCCURRENCES) & (pairs >= len(index))
        kept &= pairs % len(index) > 0
        word_counts = np.array([1, *(counts[0][word] for word in values[0][1:])])
        # A first pair that nothing matches keeps every look-up inside the table.
        return cls(
            language, values, word_counts, np.r_[-1, pairs[kept]], np.r_[0, pair_counts[kept]]
        )

    def describe(self, words: Sequence[Word]) -> Features:
        """Return the features of one sentence. The user's marks play no part in them."""
        described = [_categories(word, self.language) for word in words]
        categories = np.array(
            [
                [index.get(value, 0) for index, value in zip(self._indices, row, strict=True)]
                for row in described
            ]
        )
        before = np.arange(len(words))
        margins = np.column_stack([before, before[::-1]])
        measures = np.column_stack(
            [
                *self._log_probabilities(categories[:, 0]),
                _extents(words, [row[-1] != " " for row in described]),
                np.log1p(margins) / 2 - 1,
                _givenness([row[0] for row in described]),
            ]
        )
        return Features(categories, measures.astype(np.float32), margins)

    def log_frequencies(self, words: Sequence[Word]) -> Floats:
        """Return the natural log of each word's share of the training text."""
        known = self._indices[0]
        return np.log(self._unigrams[[known.get(_spelling(word), 0) for word in words]])

    @cached_property
    def _indices(self) -> list[dict[str, int]]:
        return [{value: number for number, value in enumerate(values)} for values in self.values]

    @cached_property
    def _unigrams(self) -> Floats:
        return self.word_counts / self.word_counts.sum()

    def _log_probabilities(self, words: Ints) -> list[Floats]:
        """Return each word's log probability: alone, given the word before, given the next."""
        pairs = words[:-1] * len(self.word_counts) + words[1:]
        at = np.searchsorted(self.pairs, pairs, side="right") - 1
        together = np.where(self.pairs[at] == pairs, self.pair_counts[at], 0)
        alone = self._unigrams[words]
        forward, backward = alone.copy(), alone.copy()
        forward[1:] += together / self.word_counts[words[:-1]]
        backward[:-1] += together / self.word_counts[words[1:]]
        return [np.log(probability) / 4 + 1.5 for probability in (alone, forward, backward)]


def _spelling(word: Word) -> str:
    return word.text.lower().replace("’", "'")


def _categories(word: Word, language: Language) -> tuple[str, ...]:
    spelling = _spelling(word)
    # The dictionary's first form, as in training: a weak form or a pin must change nothing.
    phones = next(iter(language.lexicon.variants(spelling)), word.phones)
    return spelling, spelling[-3:], word.tag, stress_pattern(phones)[:4], _punctuation(word)


def _punctuation(word: Word) -> str:
    # Marks that bring no tone close no phrase: a hyphen, a quotation mark, the stop of "Mr."
    written = word.punctuation.strip("'\"‘’“”«»")
    if word.tone is None or not written:
        return " "
    return next((name for name, marks in _PUNCTUATION if any(m in written for m in marks)), ",")


def _extents(words: Sequence[Word], punctuated: Sequence[bool]) -> Floats:
    """Count each word's syllables and phones, and the syllables to punctuation on either side."""
    rows = np.zeros((len(words), 4))
    since = until = 0
    for index, word in enumerate(words):
        phones = sum(len(syllable.phones) for syllable in word.syllables)
        rows[index, :3] = len(word.syllables), phones, since
        since = 0 if punctuated[index] else since + len(word.syllables)
    for index in reversed(range(len(words))):
        rows[index, 3] = until = 0 if punctuated[index] else until
        until += len(words[index].syllables)
    return np.log1p(rows) - 1.5


def _givenness(spellings: Sequence[str]) -> Floats:
    """Return whether each word was said earlier, whether its stem was, and whether it recurs."""
    stems = [spelling[:5] for spelling in spellings]
    first = {spelling: index for index, spelling in reversed(list(enumerate(spellings)))}
    first_stem = {stem: index for index, stem in reversed(list(enumerate(stems)))}
    last = {spelling: index for index, spelling in enumerate(spellings)}
    return np.array(
        [
            (first[spelling] < index, first_stem[stem] < index, last[spelling] > index)
            for index, (spelling, stem) in enumerate(zip(spellings, stems, strict=True))
        ],
        float,
    )
