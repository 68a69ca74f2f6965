"""Fits the CRF with CRFsuite, and reads its weights out for our own decoder."""

import tempfile
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

import numpy as np
import pycrfsuite

from workbench.formats.realised import HeardUtterance
from workbench.pronunciation.alignment import KEPT, SAME, Label, align
from workbench.pronunciation.crf import Crf
from workbench.pronunciation.features import WordSequence, describe
from workbench.text.language import Language
from workbench.text.phones import without_stress

# Set on conversations held out of the Switchboard training file, among eight tries.
_SETTINGS = {"c1": 0.7, "c2": 3.0, "feature.minfreq": 2, "feature.possible_transitions": True}
ITERATIONS = 60
# Training time grows with the square of the number of labels. In Switchboard this share keeps
# about 36 of 208.
_RAREST_LABEL = 1 / 2200
_FEWEST_SIGHTINGS = 2  # of a change to a phone, for it to be offered: one may be a slip


@dataclass(frozen=True)
class Example:
    utterance: HeardUtterance
    language: Language

    @cached_property
    def sequence(self) -> WordSequence:
        return WordSequence.of(self.utterance, self.language, timed=True)

    @cached_property
    def labels(self) -> list[Label]:
        return [
            label
            for word in self.utterance.words
            for label in align(
                tuple(map(without_stress, word.canonical)), word.realised, self.language
            )
        ]


def fit_crf(
    examples: Sequence[Example], features: Sequence[str], iterations: int = ITERATIONS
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
