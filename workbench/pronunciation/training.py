"""Chooses features, α and β on conversations that are held out, and then trains on them all.

CRFsuite fits the CRF, and its weights are read out for the decoder in `crf`.
"""

import tempfile
from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from itertools import accumulate, combinations, compress, takewhile
from pathlib import Path

import numpy as np
import pycrfsuite
from rapidfuzz.distance import Levenshtein
from scipy.ndimage import uniform_filter

from workbench.base.errors import WorkbenchError
from workbench.formats.realised import HeardUtterance
from workbench.pronunciation.alignment import KEPT, SAME, Label, align
from workbench.pronunciation.crf import Crf
from workbench.pronunciation.features import Group, WordSequence, describe, in_group
from workbench.pronunciation.model import PhoneNgram, PronunciationModel
from workbench.text.language import Language

# Set on conversations held out of the Switchboard training file, among eight tries.
_SETTINGS = {"c1": 0.7, "c2": 3.0, "feature.minfreq": 2, "feature.possible_transitions": True}
_ITERATIONS = 60
# Training time grows with the square of the number of labels. In Switchboard this share keeps
# about 36 of 208.
_RAREST_LABEL = 1 / 2200
_FEWEST_SIGHTINGS = 2  # of a change to a phone, for it to be offered: one may be a slip

TEXT_GROUPS = (Group.LINGUISTIC, Group.ARTICULATORY)

_FOLDS = 5
# Selection trains some sixty CRFs, so each sees only this much, for this long.
_SELECTION_PHONES, _SELECTION_ITERATIONS = 16_000, 30
_LEAST_GAIN_NATS = 0.001  # a phone; about 0.15% of what the canonical phones leave unexplained
_ALPHAS = np.array([0, 0.02, 0.04, 0.06, 0.09, 0.12, 0.16, 0.2, 0.3, 0.4, 0.5, 0.7, 1])
_BETAS = np.exp(np.arange(-8, 25) / 8)


class Example:
    """An utterance, with a label for what became of each of its canonical phones."""

    def __init__(self, utterance: HeardUtterance, language: Language) -> None:
        self.utterance = utterance
        self.sequence = WordSequence.of(utterance, language, timed=True)
        self.labels = [
            label
            for word, span in zip(utterance.words, self.sequence.spans, strict=True)
            for label in align(self.sequence.phones[span], word.realised, language)
        ]


def fit_crf(
    examples: Sequence[Example], features: Sequence[str], iterations: int = _ITERATIONS
) -> Crf:
    counts = Counter(label for example in examples for label in example.labels)
    common = {label for label, count in counts.items() if count >= _RAREST_LABEL * counts.total()}
    labels = (KEPT, *sorted(common - {KEPT}))
    numbers = {label: labels.index(_simplified(label, common)) for label in counts}

    trainer = pycrfsuite.Trainer("lbfgs", _SETTINGS | {"max_iterations": iterations}, False)
    # CRFsuite gives its weights back as text, in which only plain names are safe.
    codes: dict[str, str] = {}
    sightings: Counter[tuple[str, int]] = Counter()
    for example in examples:
        rows = [
            [codes.get(name) or codes.setdefault(name, str(len(codes))) for name in row]
            for row in describe(example.sequence, features)
        ]
        true_path = [numbers[label] for label in example.labels]
        trainer.append(list(zip(*rows, strict=True)), list(map(str, true_path)))
        sightings.update(zip(example.sequence.phones, true_path, strict=True))
    with tempfile.TemporaryDirectory() as folder:
        trainer.train(path := str(Path(folder, "model")))
        with pycrfsuite.Tagger().open(path) as tagger:
            learnt = tagger.info()

    names = list(codes)
    used = sorted({names[int(code)] for code, _ in learnt.state_features})
    attributes = {name: row for row, name in enumerate(used)}
    weights = np.zeros((len(used) + 1, len(labels)), np.float32)
    for (code, label), weight in learnt.state_features.items():
        weights[attributes[names[int(code)]], int(label)] = weight
    transitions = np.zeros((len(labels), len(labels)), np.float32)
    for (before, after), weight in learnt.transitions.items():
        transitions[int(before), int(after)] = weight
    possible = {
        phone: np.array(
            [n == 0 or sightings[phone, n] >= _FEWEST_SIGHTINGS for n in range(len(labels))]
        )
        for phone in sorted({phone for phone, _ in sightings})
    }
    return Crf(tuple(features), labels, attributes, weights, transitions, possible)


def log_likelihood(crf: Crf, examples: Sequence[Example]) -> float:
    """Return the log-likelihood of the true labels, in nats a phone."""
    total, known = 0.0, set(crf.labels)
    for example in examples:
        path = np.array([crf.labels.index(_simplified(label, known)) for label in example.labels])
        scores = crf.potentials(example.sequence)
        total += scores[np.arange(len(path)), path].sum() - crf.log_total(scores)
        total += crf.transitions[path[:-1], path[1:]].sum()
    return float(total) / sum(len(example.labels) for example in examples)


def _simplified(label: Label, common: set[Label]) -> Label:
    """A rare label loses its insertions and, if it is still rare, its substitution."""
    if label in common:
        return label
    return KEPT if SAME in label else next(((p,) for p in label if (p,) in common), KEPT)


@dataclass(frozen=True)
class Configuration:
    """All that was chosen on the held-out conversations for one combination of groups."""

    groups: tuple[Group, ...]
    features: tuple[str, ...]
    alpha: float
    beta: float
    held_out_per: float  # reranked


class Training:
    def __init__(
        self,
        utterances: Sequence[HeardUtterance],
        language: Language,
        announce: Callable[[str], None],
    ) -> None:
        self._examples = [Example(utterance, language) for utterance in utterances]
        self._announce = announce
        self._seen, self._held_out = hold_out(self._examples)
        self._models: dict[tuple[str, ...], PronunciationModel] = {}

    def configurations(self, groups: Sequence[Group]) -> list[Configuration]:
        """Tune a configuration for each combination of these groups, the empty one first."""
        selected = {group: self._select(group) for group in groups}
        return [
            self._tune(chosen, tuple(name for group in chosen for name in selected[group]))
            for size in range(len(groups) + 1)
            for chosen in combinations(groups, size)
        ]

    def model(self, configuration: Configuration) -> PronunciationModel:
        """Return this configuration's model, trained on every conversation."""
        if configuration.features not in self._models:
            self._announce(f"Training {name_of(configuration.groups)} on all conversations")
            self._models[configuration.features] = _fit(self._examples, configuration.features)
        return replace(
            self._models[configuration.features], alpha=configuration.alpha, beta=configuration.beta
        )

    def cross_validated(self, configuration: Configuration) -> Configuration:
        """Tune α and β again on every fold in turn: one is too small to settle them."""
        return self._tune(configuration.groups, configuration.features, _FOLDS)

    def _select(self, group: Group) -> list[str]:
        """Rank the features by what each gains alone, and take in turn those that still gain."""
        # Striding keeps every kind of conversation in the sample.
        mixed = [example for first in range(7) for example in self._seen[first::7]]
        sizes = accumulate((len(example.labels) for example in mixed), initial=0)
        sample = mixed[: len(list(takewhile(lambda size: size < _SELECTION_PHONES, sizes)))]

        def fit(names: list[str]) -> float:
            return log_likelihood(fit_crf(sample, names, _SELECTION_ITERATIONS), self._held_out)

        self._announce(f"Ranking the {group} features")
        best, chosen = fit([]), list[str]()
        alone = {name: fit([name]) for name in in_group(group)}
        useful = [name for name in alone if alone[name] >= best + _LEAST_GAIN_NATS]
        for name in sorted(useful, key=lambda name: -alone[name]):
            together = fit([*chosen, name]) if chosen else alone[name]
            if together >= best + _LEAST_GAIN_NATS:
                self._announce(f"Selected {name}: {together - best:+.4f} nats a phone")
                best, chosen = together, [*chosen, name]
        return chosen

    def _tune(
        self, groups: tuple[Group, ...], features: tuple[str, ...], folds: int = 1
    ) -> Configuration:
        errors, phones = np.zeros((len(_ALPHAS), len(_BETAS))), 0
        for fold in range(folds):
            self._announce(f"Tuning α and β for {name_of(groups)}, fold {fold + 1} of {folds}")
            seen, held_out = hold_out(self._examples, fold)
            model = _fit(seen, features)
            for example in held_out:
                found, truth = model.hypotheses(example.sequence), example.utterance.realised
                distances = np.array([Levenshtein.distance(said, truth) for said in found.phones])
                winners = found.scores(_ALPHAS[:, None, None], _BETAS[:, None]).argmax(-1)
                errors, phones = errors + distances[winners], phones + len(truth)
        # The counts are noisy, so the best neighbourhood is taken and not the best point.
        # Of equals, it is the one that reranks least.
        around = uniform_filter(errors, 3) + 1e-6 * (_ALPHAS[:, None] + np.abs(np.log(_BETAS)))
        row, column = np.unravel_index(around.argmin(), errors.shape)
        per = 100 * errors[row, column] / max(phones, 1)
        alpha, beta = float(_ALPHAS[row]), round(float(_BETAS[column]), 3)
        return Configuration(groups, features, alpha, beta, round(float(per), 2))


def best_from_text(configurations: Sequence[Configuration]) -> Configuration:
    usable = (tuned for tuned in configurations if Group.PROSODIC not in tuned.groups)
    return min(usable, key=lambda tuned: tuned.held_out_per)


def name_of(groups: Sequence[Group]) -> str:
    """Return the paper's name for a combination of groups, such as C+L+P."""
    return "+".join(["C", *(group[0].upper() for group in groups)])


def hold_out(examples: Sequence[Example], fold: int = 0) -> tuple[list[Example], list[Example]]:
    """Split off every fifth conversation, or utterance if there is only one: (seen, held out)."""
    if len(examples) < 2:
        raise WorkbenchError("Training needs at least two utterances, so that one can be held out.")
    owners = [example.utterance.conversation for example in examples]
    if len(set(owners)) == 1:
        owners = [f"{number:09}" for number in range(len(examples))]
    held = set(sorted(set(owners))[fold::_FOLDS])
    seen = compress(examples, (owner not in held for owner in owners))
    return list(seen), list(compress(examples, (owner in held for owner in owners)))


def _fit(examples: Sequence[Example], features: Sequence[str]) -> PronunciationModel:
    realised = (example.utterance.realised for example in examples)
    ngram = PhoneNgram.count(realised, examples[0].sequence.language)
    return PronunciationModel(fit_crf(examples, features), ngram)
