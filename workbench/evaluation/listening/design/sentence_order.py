"""The order in which sentences are worth a place in a test."""

from collections.abc import Mapping
from statistics import fmean

from rapidfuzz.distance import Levenshtein

from workbench.base.progress import Progress, tracked
from workbench.evaluation.listening.design.design import Criterion
from workbench.pronunciation.reduction import reduce_utterance
from workbench.prosody.alternatives import find_alternatives
from workbench.synthesis.settings import Style
from workbench.text.phones import without_stress
from workbench.text.utterance import Passage


def ranked(passages: Mapping[str, Passage], by: Criterion, progress: Progress) -> dict[str, float]:
    """Each sentence's value, the highest first."""
    measure = mean_entropy_bits if by is Criterion.ENTROPY else changed_share
    values = {}
    for sentence, passage in tracked(passages.items(), "Choosing sentences", progress):
        values[sentence] = measure(passage)
    return dict(sorted(values.items(), key=lambda own: -own[1]))


def mean_entropy_bits(passage: Passage) -> float:
    """Of each word's accent probability (Badino et al., section 4)."""
    likeliest = (find_alternatives(own, 1).alternatives[0] for own in passage.utterances)
    return fmean(bits for alternative in likeliest for bits in alternative.optionality)


def changed_share(passage: Passage) -> float:
    """The phone error rate of the spontaneous style against the read (Qader et al., section 5)."""
    changes = phones = 0
    for utterance in passage.utterances:
        breaks = find_alternatives(utterance, 1).alternatives[0].breaks
        casual = reduce_utterance(utterance, Style.SPONTANEOUS.casualness, breaks)
        for read, said in zip(utterance.words, casual.words, strict=True):
            before, after = ([*map(without_stress, word.phones)] for word in (read, said))
            changes += Levenshtein.distance(before, after)
            phones += len(read.phones)
    return changes / phones
