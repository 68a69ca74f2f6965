"""The word-by-speaker accent table, with each word's entropy beside the predictor's."""

from collections import Counter
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from workbench.base.array_types import Bools, Floats, Ints
from workbench.base.errors import WorkbenchError
from workbench.base.progress import Checkpoint, Progress
from workbench.corpus.agreement.curve import AgreementLevel, agreement_curve
from workbench.corpus.agreement.prediction import accent_chances, is_english
from workbench.corpus.agreement.readings import (
    LabelledReading,
    find_readings,
    grouped,
    matched,
    shared_texts,
)
from workbench.corpus.layout.recordings import Corpus, Recording, Skipped
from workbench.corpus.query.search import labelled_index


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

    @cached_property
    def read(self) -> Bools:
        return np.isfinite(self.spans_s[:, :, 0])

    @cached_property
    def share(self) -> Floats:
        return self.accented.sum(axis=1) / self.read.sum(axis=1)

    @cached_property
    def entropy_bits(self) -> Floats:
        """NaN for a word that only one reader said."""
        return np.where(self.read.sum(axis=1) > 1, entropy_bits(self.share), np.nan)

    @cached_property
    def predicted_entropy_bits(self) -> Floats:
        return entropy_bits(self.predicted)

    @property
    def correlation(self) -> float | None:
        """Pearson's, between the two entropies. None if either does not vary."""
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
            return f"{line} The predictor is left out, as it knows only English."
        if (r := self.correlation) is not None:
            return f"{line} Their entropy and the predictor's correlate at r = {r:z.2f}."
        return line


def entropy_bits(chances: Floats) -> Floats:
    """Equations 1 and 4 of the paper."""
    both = np.array([chances, 1 - chances])
    return np.abs((both * np.log2(np.where(both > 0, both, 1))).sum(axis=0))


def compare_accents(
    corpus: Corpus,
    options: Options = Options(),
    progress: Progress = lambda *_: None,
    checkpoint: Checkpoint = lambda: None,
) -> Agreement:
    """To cancel, raise from either function."""
    index = labelled_index(corpus, progress)
    readings, left_out = find_readings(index, options.word_tier, options.accent_tier)
    casts = [_cast(group, options.every_take) for group in shared_texts(readings)]
    if not (casts := [cast for cast in casts if len(cast) > 1]):
        who = "recordings" if options.every_take else "speakers"
        raise WorkbenchError(
            f"No two {who} in {corpus.folder} share a text, among the {len(readings):,} "
            "recordings that have words and accents."
        )
    readers = sorted({reader for cast in casts for reader in cast})
    columns = {reader: column for column, reader in enumerate(readers)}
    # A text's words are those of its commonest reading.
    models = [max(grouped(list(c.values()), lambda r: r.keys), key=len)[0] for c in casts]
    words = [word for model in models for word in model.words]
    accented = np.zeros((len(words), len(readers)), bool)
    spans_s = np.full((*accented.shape, 2), np.nan)
    predicted, english = np.full(len(words), np.nan), is_english(words)
    texts, first = [], 0
    for done, (cast, model) in enumerate(zip(casts, models, strict=True), 1):
        keys = model.keys
        for reader, reading in cast.items():
            checkpoint()
            for place, own in matched(reading.keys, keys).items():
                accented[first + place, columns[reader]] = reading.accents[own]
                spans_s[first + place, columns[reader]] = reading.spans_s[own]
        transcripts = (reading.transcript for reading in (model, *cast.values()))
        text = next(filter(None, transcripts), " ".join(model.words))
        if english:
            predicted[first : first + len(keys)] = accent_chances(text, keys)
        texts.append(SharedText(text, {columns[k]: r.recording for k, r in cast.items()}, first))
        first += len(keys)
        progress("Comparing the readings", done, len(casts))
    return Agreement(
        _names(readers),
        tuple(texts),
        tuple(words),
        np.repeat(np.arange(len(models)), [len(model.words) for model in models]),
        accented,
        spans_s,
        predicted,
        agreement_curve(np.isfinite(spans_s[:, :, 0]), accented, checkpoint),
        (*index.skipped, *left_out),
    )


def _cast(group: list[LabelledReading], every_take: bool) -> dict[tuple[str, int], LabelledReading]:
    """By speaker and the number of the take."""
    return {
        (reading.recording.speaker, take): reading
        for own in grouped(group, lambda reading: reading.recording.speaker)
        for take, reading in enumerate(own if every_take else own[:1], 1)
    }


def _names(readers: list[tuple[str, int]]) -> tuple[str, ...]:
    takes = Counter(speaker for speaker, _ in readers)
    if len(takes) == 1:
        return tuple(f"take {take}" for _, take in readers)
    return tuple(f"{who} take {take}" if takes[who] > 1 else who for who, take in readers)
