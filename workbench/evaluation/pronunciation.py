"""Phone error rates of the pronunciation model, and paired tests between its feature groups."""

from collections.abc import Sequence
from dataclasses import asdict, dataclass
from typing import TYPE_CHECKING, Any

import numpy as np
from rapidfuzz.distance import Levenshtein

from workbench.base.array_types import Ints
from workbench.formats.realised import HeardUtterance
from workbench.pronunciation.features import WordSequence, needs_times
from workbench.pronunciation.model import PronunciationModel

if TYPE_CHECKING:
    from workbench.pronunciation.training import Configuration, Training


@dataclass(frozen=True)
class Errors:
    """Edit distances over whole utterances, summed for each conversation."""

    canonical: Ints
    adapted: Ints  # the CRF's best
    reranked: Ints
    realised_phones: int

    def rates(self) -> dict[str, float]:
        """Return the phone error rates (PER), in per cent."""
        return {
            name: round(100 * float(getattr(self, name).sum()) / self.realised_phones, 2)
            for name in ("canonical", "adapted", "reranked")
        }


def count_errors(model: PronunciationModel, utterances: Sequence[HeardUtterance]) -> Errors:
    """Count phone errors. Only an oracle, a model with prosodic features, sees words' times."""
    is_oracle, distances = needs_times(model.crf.features), []
    for utterance in utterances:
        sequence = WordSequence.of(utterance, model.ngram.language, timed=is_oracle)
        found = model.hypotheses(sequence)
        said = sequence.phones, found.phones[0], found.phones[found.winner(model.alpha, model.beta)]
        distances.append([Levenshtein.distance(phones, utterance.realised) for phones in said])
    _, owners = np.unique([utterance.conversation for utterance in utterances], return_inverse=True)
    canonical, adapted, reranked = (
        np.bincount(owners, column).astype(int) for column in np.transpose(distances)
    )
    realised_phones = sum(len(utterance.realised) for utterance in utterances)
    return Errors(canonical, adapted, reranked, realised_phones)


def compare_groups(
    training: "Training",
    configurations: Sequence["Configuration"],
    utterances: Sequence[HeardUtterance],
) -> list[dict[str, Any]]:
    """Return a row of results for each configuration. The first is of canonical phones alone."""
    errors = [
        count_errors(training.model(configuration), utterances) for configuration in configurations
    ]
    return [
        asdict(configuration)
        | counted.rates()
        | {
            "p_against_canonical": paired_p(counted.reranked, counted.canonical),
            "p_against_no_features": paired_p(counted.reranked, errors[0].reranked),
            "p_of_reranking": paired_p(counted.reranked, counted.adapted),
        }
        for configuration, counted in zip(configurations, errors, strict=True)
    ]


def paired_p(one: Ints, other: Ints) -> float:
    """Return the two-sided p of Wilcoxon's signed-rank test, to two digits."""
    from scipy.stats import wilcoxon  # slow to import, and only the comparison needs it

    return float(f"{wilcoxon(one, other).pvalue:.2g}") if (one != other).any() else 1.0
