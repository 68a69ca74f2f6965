"""Henrichsen's Nature Identical Prosody: a contour made of those of like stretches of a corpus.

docs/methods/contours.md defines each tier's proximity, and says where this departs from the paper.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np
from rapidfuzz.distance import Levenshtein
from rapidfuzz.process import cdist

from workbench.base.array_types import Bools, Floats, Ints, Texts
from workbench.prosody.contours.phrasing import Phrasing
from workbench.prosody.symbolic_model import symbolic_model
from workbench.text.phones import without_stress

_REACH = 3  # a window is a token and this many on either side: seven, but for a sentence's ends
_WINDOW = 2 * _REACH + 1
# Each window of the input takes this many from the database. All of them, as the paper has it,
# would give a flat line. Leaving one sentence out, two speakers did best with 30 to 60.
_MATCHES = 40
_FREQUENCY_SPAN = 8.0  # in natural logs: about from "the" to a word seen three times
_UNLIKE_BOUNDARIES = 0.4  # the proximity of two phrase edges of different kinds
_OPENING = "<"
_CALIBRATED = 60  # sentences on which the flattening is measured
_FEWEST_CALIBRATED = 5
_QUANTILES = (0.005, 0.05, 0.25, 0.5, 0.75, 0.95, 0.995)
_SHOWN = 5


@dataclass(frozen=True)
class Tiers:
    """A row for each token: a word, a sentence's opening, or the tone that ends a phrase."""

    spellings: Texts
    phones: Texts  # with spaces between
    stresses: Texts  # a digit for each syllable, and so empty unless the token is a word
    tags: Texts
    log_frequencies: Floats

    @classmethod
    def of(cls, sentences: Sequence[Phrasing]) -> tuple["Tiers", Ints]:
        """Return the tiers of these sentences, and the number of each token's sentence."""
        rows: list[tuple[str, str, str, str, float]] = []
        owners: list[int] = []
        for number, sentence in enumerate(sentences):
            vocabulary = symbolic_model(sentence.language).predictor.vocabulary
            frequencies = vocabulary.log_frequencies(sentence.words)
            rows.append((_OPENING, "", "", "", 0.0))
            for phrase in sentence.phrases():
                for at in phrase:
                    word = sentence.words[at]
                    phones = " ".join(map(without_stress, word.phones))
                    stresses = sentence.stress_pattern(at)
                    rows.append((word.text.lower(), phones, stresses, word.tag, frequencies[at]))
                rows.append((str(sentence.tones[phrase[-1]] or "|"), "", "", "", 0.0))
            owners += [number] * (len(rows) - len(owners))
        *texts, frequencies_column = zip(*rows, strict=True)
        spellings, phones_column, stress_column, tags = (
            np.array([text.encode(errors="replace") for text in column], "S") for column in texts
        )
        return cls(
            spellings, phones_column, stress_column, tags, np.array(frequencies_column, np.float32)
        ), np.array(owners, np.int32)

    @cached_property
    def sizes(self) -> Ints:
        """Each token's number of syllables."""
        return np.strings.str_len(self.stresses)

    @cached_property
    def is_word(self) -> Bools:
        return self.sizes > 0

    @cached_property
    def peaks(self) -> Ints:
        """Each word's most stressed syllable, the first if there are two."""
        accented, stressed = (np.strings.find(self.stresses, digit) for digit in (b"2", b"1"))
        return np.where(accented >= 0, accented, np.maximum(stressed, 0))

    @cached_property
    def _kinds(self) -> list[tuple[list[Any], Ints]]:
        """For each of the four tiers of text, its distinct values and which each token has."""
        kinds: list[tuple[list[Any], Ints]] = []
        for column in (self.spellings, self.phones, self.stresses, self.tags):
            values, which = np.unique(column, return_inverse=True)
            kinds.append(
                ([v.split() if column is self.phones else v for v in values.tolist()], which)
            )
        return kinds

    def proximities(self, other: "Tiers") -> Floats:
        """Return the paper's GP_VEC, 0 to 1, of shape (our tokens, theirs): five tiers' mean."""
        apart = np.abs(self.log_frequencies[:, None] - other.log_frequencies)
        total = np.maximum(1 - apart / _FREQUENCY_SPAN, 0)
        for (ours, rows), (theirs, columns) in zip(self._kinds, other._kinds, strict=True):
            total += cdist(ours, theirs, scorer=Levenshtein.normalized_similarity)[rows][:, columns]
        total *= np.outer(self.is_word, other.is_word) / np.float32(5)
        edges, their_edges = np.flatnonzero(~self.is_word), np.flatnonzero(~other.is_word)
        our, their = self.spellings[edges, None], other.spellings[their_edges]
        same_side = (our == _OPENING.encode()) == (their == _OPENING.encode())
        total[np.ix_(edges, their_edges)] = np.where(
            our == their, 1, _UNLIKE_BOUNDARIES * same_side
        )
        return total


@dataclass(frozen=True)
class Influence:
    """A stretch of the corpus that shaped one word."""

    sentence: int  # of the database
    before: str
    word: str
    after: str
    proximity: float  # of the best window that set the two words side by side
    share: float  # of the word's contour


@dataclass(frozen=True)
class _Matches:
    """For one word: the database's words that are laid over it, and their weights."""

    token: int
    sources: Ints
    proximities: Floats
    weights: Floats


@dataclass(frozen=True)
class NipDatabase:
    """A corpus's words and their pitch, without its audio."""

    tiers: Tiers
    sentences: Ints  # per token
    pitch: Floats  # per syllable: semitones from the speaker's median
    # Shape (2, points): quantiles of superimposed contours, and the same ones of the speaker's.
    quantiles: Floats

    @classmethod
    def build(cls, sentences: Sequence[Phrasing], pitch: Floats) -> "NipDatabase":
        """Make the database of these sentences. `pitch` has a value for each of their syllables."""
        unchanged = np.tile([pitch.min(), pitch.max()], (2, 1))
        draft = cls(*Tiers.of(sentences), pitch.astype(np.float32), unchanged)
        if len(sentences) < _FEWEST_CALIBRATED:
            return draft
        some = range(0, len(sentences), 1 + len(sentences) // _CALIBRATED)
        flat = np.concatenate([draft.superimposed(sentences[at], without=at) for at in some])
        # How high a whole sentence lies is chance, and no part of the range within it.
        owners = draft.sentences.repeat(draft.tiers.sizes)
        within = pitch - (np.bincount(owners, pitch) / np.bincount(owners))[owners] + pitch.mean()
        quantiles = np.array([np.quantile(values, _QUANTILES) for values in (flat, within)])
        return replace(draft, quantiles=quantiles)

    @cached_property
    def spread_semitones(self) -> float:
        return max(float(self.pitch.std()), 1e-3)

    def contour(self, sentence: Phrasing, spread_semitones: float | None = None) -> Floats:
        """Return each syllable's semitones from the median, with that spread or the corpus's.

        Averaging flattens. A value that so many averages exceed becomes one that as many of the
        speaker's own syllables exceed, which restores the range without overshooting it.
        """
        restored = np.interp(self.superimposed(sentence), self.quantiles[0], self.quantiles[1])
        return restored * (spread_semitones or self.spread_semitones) / self.spread_semitones

    def influences(self, sentence: Phrasing) -> list[list[Influence]]:
        """Return for each word the stretches of the corpus that weigh most in its contour."""
        result = []
        for matches in self._match(Tiers.of([sentence])[0]):
            sources, which = np.unique(matches.sources, return_inverse=True)
            shares = np.bincount(which, matches.weights)
            result.append(
                [
                    self._influence(sources[at], matches.proximities[which == at].max(), shares[at])
                    for at in np.argsort(-shares, kind="stable")[:_SHOWN]
                ]
            )
        return result

    def _influence(self, token: int, proximity: float, share: float) -> Influence:
        def words(first: int, last: int) -> str:
            near = np.arange(max(first, 0), min(last + 1, len(self.sentences)))
            near = near[(self.sentences[near] == self.sentences[token]) & self.tiers.is_word[near]]
            return b" ".join(self.tiers.spellings[near]).decode(errors="replace")

        return Influence(
            int(self.sentences[token]),
            words(token - _REACH, token - 1),
            words(token, token),
            words(token + 1, token + _REACH),
            float(proximity),
            float(share),
        )

    def superimposed(self, sentence: Phrasing, without: int | None = None) -> Floats:
        """Return the weighted mean of the matching windows' contours, `without` one sentence."""
        ours, theirs = Tiers.of([sentence])[0], self.tiers
        firsts, values = np.cumsum(theirs.sizes) - theirs.sizes, []
        for matches in self._match(ours, without):
            size, peak = ours.sizes[matches.token], ours.peaks[matches.token]
            peaks = theirs.peaks[matches.sources]
            # Stress meets stress and the ends meet; the syllables between are spaced evenly.
            at = np.arange(size)[:, None] - peak
            before, after = peaks / max(peak, 1), theirs.sizes[matches.sources] - 1 - peaks
            places = firsts[matches.sources] + peaks
            places = places + at * np.where(at < 0, before, after / max(size - 1 - peak, 1))
            lower = np.floor(places + 1e-6).astype(int)
            low, high = self.pitch[lower], self.pitch.take(lower + 1, mode="clip")
            values.append((low + (high - low) * (places - lower)) @ matches.weights)
        return np.concatenate(values)

    def _match(self, ours: Tiers, without: int | None = None) -> list[_Matches]:
        near = np.pad(ours.proximities(self.tiers), _REACH)
        if without is not None:
            near[:, _REACH + np.flatnonzero(self.sentences == without)] = 0
        size, stored = len(ours.sizes), len(self.sentences)
        # The paper's GP7, for every pair of centres.
        windows = np.mean([near[n : n + size, n : n + stored] for n in range(_WINDOW)], axis=0)
        count = min(_MATCHES, stored)
        centres = np.sort(np.argpartition(-windows, count - 1, axis=1)[:, :count], axis=1)
        proximities = np.take_along_axis(windows, centres, axis=1)

        matches = []
        for token in np.flatnonzero(ours.is_word).tolist():
            over = np.arange(max(token - _REACH, 0), min(token + _REACH + 1, size))
            sources = (centres[over] + (token - over)[:, None]).ravel()
            windows_over = proximities[over].ravel()
            # A word that stands in a good window but is itself unlike ours should say little.
            weights = windows_over * np.square(near[_REACH + token, _REACH + sources])
            if not weights.any():  # a corpus of a word or two
                sources = np.flatnonzero(self.tiers.is_word)
                windows_over, weights = np.zeros(len(sources)), np.ones(len(sources))
            kept = weights > 0
            matches.append(
                _Matches(token, sources[kept], windows_over[kept], weights[kept] / weights.sum())
            )
        return matches
