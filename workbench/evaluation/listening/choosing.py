"""The order in which sentences are worth a place in a test."""

from collections.abc import Mapping
from statistics import fmean

from workbench.evaluation.listening.design import Criterion
from workbench.prosody.alternatives import find_alternatives
from workbench.text.utterance import Passage
from workbench.voice.voice import Progress


def ranked(passages: Mapping[str, Passage], by: Criterion, progress: Progress) -> dict[str, float]:
    """Each sentence's value, the highest first."""
    measure = {Criterion.ENTROPY: mean_entropy_bits}[by]
    values = {}
    for done, (sentence, passage) in enumerate(passages.items()):
        progress("Choosing sentences", done, len(passages))
        values[sentence] = measure(passage)
    return dict(sorted(values.items(), key=lambda own: -own[1]))


def mean_entropy_bits(passage: Passage) -> float:
    """Of each word's accent probability (Badino et al., section 4)."""
    likeliest = (find_alternatives(own, 1).alternatives[0] for own in passage.utterances)
    return fmean(bits for alternative in likeliest for bits in alternative.optionality)
