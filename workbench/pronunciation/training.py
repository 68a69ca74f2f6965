"""Chooses features, α and β on conversations that are held out, and then trains on them all."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from itertools import accumulate, combinations, compress, takewhile

import numpy as np
from rapidfuzz.distance import Levenshtein
from scipy.ndimage import uniform_filter

from workbench.base.errors import WorkbenchError
from workbench.formats.realised import HeardUtterance
from workbench.pronunciation.crf_training import Example, fit_crf, log_likelihood
from workbench.pronunciation.features import Group, in_group
from workbench.pronunciation.model import PronunciationModel
from workbench.pronunciation.ngram import PhoneNgram
from workbench.text.language import Language

TEXT_GROUPS = (Group.LINGUISTIC, Group.ARTICULATORY)

_FOLDS = 5
# Selection trains some sixty CRFs, so each sees only this much, for this long.
_SELECTION_PHONES, _SELECTION_ITERATIONS = 16_000, 30
_LEAST_GAIN_NATS = 0.001  # a phone; about 0.15% of what the canonical phones leave unexplained
_ALPHAS = np.array([0, 0.02, 0.04, 0.06, 0.09, 0.12, 0.16, 0.2, 0.3, 0.4, 0.5, 0.7, 1])
_BETAS = np.exp(np.arange(-8, 25) / 8)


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
    usable = (
        configuration
        for configuration in configurations
        if Group.PROSODIC not in configuration.groups
    )
    return min(usable, key=lambda configuration: configuration.held_out_per)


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
    ngram = PhoneNgram.count(
        (example.utterance.realised for example in examples), examples[0].language
    )
    return PronunciationModel(fit_crf(examples, features), ngram)
