"""The word-by-speaker accent table, and agreement against the number of speakers."""

import random
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import combinations
from math import comb

import numpy as np

from workbench.base.array_types import Bools, Floats, Ints
from workbench.base.errors import WorkbenchError
from workbench.base.grouping import grouped
from workbench.base.progress import Checkpoint, Progress
from workbench.corpus.agreement.readings import (
    LabelledReading,
    find_readings,
    matched,
    shared_texts,
)
from workbench.corpus.layout.recordings import Corpus, Recording, Skipped
from workbench.corpus.query.matching.index import index_corpus
from workbench.corpus.query.matching.label_classes import word_key
from workbench.formats.csv_writing import csv_text, number_cells, text_cell
from workbench.prosody.symbolic_model import symbolic_model
from workbench.text.language import Language
from workbench.text.reader import read_transcript

# English's dictionary knows nearly all of an English text, and half of a French or German one.
_LEAST_KNOWN_SHARE = 0.8
_CURVE_COLUMNS = (
    *("speakers", "mean_percent", "lowest_percent", "highest_percent"),
    *("lowest", "highest", "groups", "all_groups"),
)
# Every combination of up to thirteen speakers is tried.
MOST_COMBINATIONS = 2000
_Speakers = tuple[int, ...]


@dataclass(frozen=True)
class AgreementLevel:
    """The share of words on which all the speakers of a group agree, over groups of one size."""

    speakers: int
    mean_percent: float  # of every group's every word, so always exact
    lowest_percent: float
    highest_percent: float
    lowest: _Speakers  # columns of the table
    highest: _Speakers
    groups: int  # how many were tried for the lowest and highest
    is_exhaustive: bool


def agreement_curve(
    read: Bools, accented: Bools, checkpoint: Checkpoint = lambda: None
) -> tuple[AgreementLevel, ...]:
    """Return the agreement for each size of group, judged on the words that all of a group read.

    `read` and `accented` have shape (words, speakers).
    """
    tallies = Counter(zip(read.sum(axis=1).tolist(), accented.sum(axis=1).tolist(), strict=True))
    reader_sets = [tuple(np.flatnonzero(row).tolist()) for row in np.unique(read, axis=0)]
    # A bit for each word makes a group's agreement a few operations on long integers.
    with_accent, without = _bits(accented), _bits(read & ~accented)
    levels = []
    for size in range(2, max(map(len, reader_sets), default=0) + 1):
        checkpoint()
        groups, is_exhaustive = _groups(
            [readers for readers in reader_sets if len(readers) >= size], size
        )
        shares = {}
        for group in groups:
            yes = no = either = -1
            for speaker in group:
                yes &= with_accent[speaker]
                no &= without[speaker]
                either &= with_accent[speaker] | without[speaker]
            shares[group] = 100 * (yes | no).bit_count() / either.bit_count()
        agreed = sum(n * (comb(a, size) + comb(m - a, size)) for (m, a), n in tallies.items())
        mean = 100 * agreed / sum(n * comb(m, size) for (m, _), n in tallies.items())
        low, high = min(shares, key=shares.__getitem__), max(shares, key=shares.__getitem__)
        levels.append(
            AgreementLevel(
                size, mean, shares[low], shares[high], low, high, len(shares), is_exhaustive
            )
        )
    return tuple(levels)


def _groups(reader_sets: list[_Speakers], size: int) -> tuple[list[_Speakers], bool]:
    """Return groups that have a word in common, and whether they are all or a fixed sample."""
    groups: set[_Speakers] = set()
    for readers in sorted(reader_sets, key=len, reverse=True):
        if comb(len(readers), size) > MOST_COMBINATIONS or len(groups) > MOST_COMBINATIONS:
            draw = random.Random(size)
            drawn = (draw.sample(draw.choice(reader_sets), size) for _ in range(MOST_COMBINATIONS))
            return sorted({tuple(sorted(group)) for group in drawn}), False
        groups.update(combinations(readers, size))
    return sorted(groups), True


def _bits(table: Bools) -> list[int]:
    return [int.from_bytes(np.packbits(column).tobytes()) for column in table.T]


@dataclass(frozen=True)
class Options:
    word_tier: str | None = None  # None to know it by its name
    accent_tier: str | None = None
    every_take: bool = True  # or only each speaker's first


@dataclass(frozen=True)
class SharedText:
    text: str
    recordings: dict[int, Recording]  # by the column of whoever read it
    first_row: int


@dataclass(frozen=True, eq=False)
class Agreement:
    """A row for each word of each shared text, and a column for each speaker or further take."""

    readers: tuple[str, ...]
    texts: tuple[SharedText, ...]
    words: tuple[str, ...]
    text_of: Ints  # each row's text
    accented: Bools  # (words, readers)
    spans_s: Floats  # (words, readers, 2); NaN where the reader did not say the word
    predicted: Floats  # the predictor's chance of an accent; NaN if it has none
    curve: tuple[AgreementLevel, ...]
    skipped: tuple[Skipped, ...]
    language: Language

    @cached_property
    def read(self) -> Bools:
        return np.isfinite(self.spans_s[:, :, 0])

    @cached_property
    def share(self) -> Floats:
        return self.accented.sum(axis=1) / self.read.sum(axis=1)

    @cached_property
    def entropy_bits(self) -> Floats:
        """The speakers' entropy for each word; NaN for a word that only one of them said."""
        return np.where(self.read.sum(axis=1) > 1, entropy_bits(self.share), np.nan)

    @cached_property
    def predicted_entropy_bits(self) -> Floats:
        return entropy_bits(self.predicted)

    @property
    def correlation(self) -> float | None:
        """Pearson's r between the speakers' entropy and the predictor's; None if one is flat."""
        both = np.array([self.entropy_bits, self.predicted_entropy_bits])
        both = both[:, np.isfinite(both).all(axis=0)]
        if both.shape[1] < 3 or np.ptp(both, axis=1).min() < 1e-9:
            return None
        return float(np.corrcoef(both)[0, 1])

    @property
    def summary(self) -> str:
        texts = f"{len(self.texts):,} shared text{'s' * (len(self.texts) > 1)}"
        line = f"{len(self.words):,} words in {texts}, {len(self.readers)} speakers or takes."
        if self.curve:
            line += f" Two agree on {self.curve[0].mean_percent:.1f}% of words."
        if np.isnan(self.predicted).all():
            return f"{line} The predictor is left out, as it knows only {self.language.name}."
        if (r := self.correlation) is not None:
            return f"{line} Their entropy and the predictor's correlate at r = {r:z.2f}."
        return line


def entropy_bits(chances: Floats) -> Floats:
    """Return the binary entropy of each chance: equations 1 and 4 of Badino et al."""
    both = np.array([chances, 1 - chances])
    return np.abs((both * np.log2(np.where(both > 0, both, 1))).sum(axis=0))


def compare_accents(
    corpus: Corpus,
    options: Options = Options(),
    progress: Progress = lambda *_: None,
    checkpoint: Checkpoint = lambda: None,
) -> Agreement:
    """Tabulate the accents of the texts that speakers share. To cancel, raise from a callback."""
    index = index_corpus(corpus, progress)
    readings, left_out = find_readings(index, options.word_tier, options.accent_tier)
    by_text = [_by_take(group, options.every_take) for group in shared_texts(readings)]
    if not (by_text := [takes for takes in by_text if len(takes) > 1]):
        who = "recordings" if options.every_take else "speakers"
        raise WorkbenchError(
            f"No two {who} in {corpus.folder} share a text, among the {len(readings):,} "
            "recordings that have words and accents."
        )
    readers = sorted({reader for takes in by_text for reader in takes})
    columns = {reader: column for column, reader in enumerate(readers)}
    # A text's words are those of its commonest reading.
    references = [max(grouped(t.values(), lambda r: r.keys).values(), key=len)[0] for t in by_text]
    words = [word for commonest in references for word in commonest.words]
    accented = np.zeros((len(words), len(readers)), bool)
    spans_s = np.full((*accented.shape, 2), np.nan)
    predicted, can_predict = np.full(len(words), np.nan), _is_in(corpus.language, words)
    texts, first = [], 0
    for done, (takes, commonest) in enumerate(zip(by_text, references, strict=True), 1):
        keys = commonest.keys
        for reader, reading in takes.items():
            checkpoint()
            for place, position in matched(reading.keys, keys).items():
                accented[first + place, columns[reader]] = reading.accents[position]
                spans_s[first + place, columns[reader]] = reading.spans_s[position]
        transcripts = (reading.transcript for reading in (commonest, *takes.values()))
        text = next(filter(None, transcripts), " ".join(commonest.words))
        if can_predict:
            predicted[first : first + len(keys)] = _accent_chances(text, keys, corpus.language)
        texts.append(SharedText(text, {columns[k]: r.recording for k, r in takes.items()}, first))
        first += len(keys)
        progress("Comparing the readings", done, len(by_text))
    return Agreement(
        _names(readers),
        tuple(texts),
        tuple(words),
        np.repeat(np.arange(len(references)), [len(commonest.words) for commonest in references]),
        accented,
        spans_s,
        predicted,
        agreement_curve(np.isfinite(spans_s[:, :, 0]), accented, checkpoint),
        (*index.skipped, *left_out),
        corpus.language,
    )


def _by_take(
    group: list[LabelledReading], every_take: bool
) -> dict[tuple[str, int], LabelledReading]:
    """Return one text's readings by their speaker and the number of the take."""
    return {
        (speaker, take): reading
        for speaker, takes in grouped(group, lambda reading: reading.recording.speaker).items()
        for take, reading in enumerate(takes if every_take else takes[:1], 1)
    }


def _names(readers: list[tuple[str, int]]) -> tuple[str, ...]:
    takes = Counter(speaker for speaker, _ in readers)
    if len(takes) == 1:
        return tuple(f"take {take}" for _, take in readers)
    return tuple(f"{who} take {take}" if takes[who] > 1 else who for who, take in readers)


def _is_in(language: Language, words: Sequence[str]) -> bool:
    distinct = set(map(word_key, words))
    return sum(map(language.lexicon.is_known, distinct)) >= _LEAST_KNOWN_SHARE * len(distinct)


def _accent_chances(text: str, keys: Sequence[str], language: Language) -> Floats:
    """Return the predictor's chance of an accent on each spoken word; NaN if not in the text."""
    words, chances = read_transcript(text, language), np.full(len(keys), np.nan)
    predictor, predicted, first = symbolic_model(language).predictor, list[float](), 0
    for last, word in enumerate(words, 1):  # a sentence at a time
        if last == len(words) or (word.tone and set(word.punctuation) & set(".?!…")):
            predicted.extend(predictor.predict(words[first:last]).accent)
            first = last
    for place, index in matched(tuple(word_key(word.text) for word in words), keys).items():
        chances[place] = predicted[index]
    return chances


def table_csv(agreement: Agreement) -> str:
    """Write A for an accent and N for none, as in the paper, and nothing for a word not said."""
    texts = [agreement.texts[number] for number in agreement.text_of]
    marks = np.where(agreement.read, np.where(agreement.accented, "A", "N"), "")
    columns = [
        ("text", [str(number + 1) for number in agreement.text_of]),
        ("recording", [text_cell(next(iter(text.recordings.values())).name) for text in texts]),
        ("position", [str(row - text.first_row + 1) for row, text in enumerate(texts)]),
        ("word", list(map(text_cell, agreement.words))),
        *zip(map(text_cell, agreement.readers), marks.T.tolist(), strict=True),
        ("accented_share", number_cells(agreement.share, 4)),
        ("entropy_bits", number_cells(agreement.entropy_bits, 4)),
        ("predicted_chance", number_cells(agreement.predicted, 4)),
        ("predicted_entropy_bits", number_cells(agreement.predicted_entropy_bits, 4)),
    ]
    return csv_text(zip(*([name, *cells] for name, cells in columns), strict=True))


def curve_csv(agreement: Agreement) -> str:
    rows = (
        (
            str(level.speakers),
            *number_cells((level.mean_percent, level.lowest_percent, level.highest_percent), 2),
            text_cell(" & ".join(agreement.readers[column] for column in level.lowest)),
            text_cell(" & ".join(agreement.readers[column] for column in level.highest)),
            str(level.groups),
            "yes" if level.is_exhaustive else "no",
        )
        for level in agreement.curve
    )
    return csv_text([_CURVE_COLUMNS, *rows])
