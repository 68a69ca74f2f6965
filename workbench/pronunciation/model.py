"""The CRF's ten best, reranked by the phone n-gram; and the file that holds the two."""

from dataclasses import dataclass
from functools import cache, partial
from pathlib import Path

import numpy as np

from workbench.base.array_types import Floats
from workbench.formats.weights import Arrays, Header, WeightsFormat
from workbench.pronunciation.alignment import Label, conversation_of, realise
from workbench.pronunciation.crf import Crf
from workbench.pronunciation.features import FEATURES, WordSequence
from workbench.pronunciation.ngram import PhoneNgram
from workbench.text.language import Language

HYPOTHESES = 10  # Qader et al., section 4
FORMAT = WeightsFormat("pronunciation model", "pronunciation", version=1)


@dataclass(frozen=True)
class Hypotheses:
    """The CRF's best pronunciations of some words, likeliest first."""

    labels: list[list[Label]]
    phones: list[tuple[str, ...]]
    crf: Floats  # log probabilities, but for a constant
    ngram: Floats

    def scores(self, alpha: float | Floats, beta: float | Floats) -> Floats:
        """Return the log of P_crf × P_ngram^α × β^length."""
        lengths = np.array([len(phones) for phones in self.phones])
        return self.crf + alpha * self.ngram + np.log(beta) * lengths

    def winner(self, alpha: float, beta: float) -> int:
        return int(self.scores(alpha, beta).argmax())


@dataclass(frozen=True, eq=False)
class PronunciationModel:
    crf: Crf
    ngram: PhoneNgram
    alpha: float = 0.0
    beta: float = 1.0

    def hypotheses(self, sequence: WordSequence, scores: Floats | None = None) -> Hypotheses:
        """Return the CRF's best. `scores` replace the CRF's, to bar or favour some labels."""
        crf = self.crf
        paths, potentials = crf.best(crf.scores(sequence) if scores is None else scores, HYPOTHESES)
        labels = [[crf.labels[number] for number in path] for path in paths.tolist()]
        phones = [realise(path, sequence.phones) for path in labels]
        return Hypotheses(labels, phones, potentials, self.ngram.log_probabilities(phones))

    def to_bytes(self) -> bytes:
        crf = self.crf
        header = {
            "features": crf.features,
            "labels": crf.labels,
            "attributes": sorted(crf.attributes, key=crf.attributes.__getitem__),
            "possible": {phone: mask.astype(int).tolist() for phone, mask in crf.possible.items()},
            "alpha": self.alpha,
            "beta": self.beta,
        }
        arrays: Arrays = {
            "weights": crf.weights,
            "transitions": crf.transitions,
            "grams": self.ngram.grams,
            "counts": self.ngram.counts,
        }
        return FORMAT.encode(header, arrays)

    @classmethod
    def load(cls, path: Path, language: Language) -> "PronunciationModel":
        model = FORMAT.read(path, partial(cls._from_stored, language))
        if not set(model.crf.features) <= FEATURES.keys():
            raise FORMAT.other_version(path)
        return model

    @classmethod
    def _from_stored(
        cls, language: Language, header: Header, arrays: Arrays
    ) -> "PronunciationModel":
        crf = Crf(
            tuple(header["features"]),
            tuple(map(tuple, header["labels"])),
            {name: row for row, name in enumerate(header["attributes"])},
            arrays["weights"],
            arrays["transitions"],
            {phone: np.array(mask, bool) for phone, mask in header["possible"].items()},
        )
        ngram = PhoneNgram(language, arrays["grams"], arrays["counts"])
        return cls(crf, ngram, header["alpha"], header["beta"])


@cache
def pronunciation_model(language: Language) -> PronunciationModel:
    return PronunciationModel.load(conversation_of(language).weights, language)
