"""What one alternative asks of the voice: a context and a predicted sound for each half-phone."""

from dataclasses import dataclass, replace

import numpy as np

from workbench._arrays import Floats
from workbench.corpus.tiers import Labels
from workbench.prosody.alternatives import Alternative
from workbench.text.utterance import Break, Word
from workbench.voice.contexts import Contexts, describe
from workbench.voice.predictor import tree_inputs
from workbench.voice.trees import Mixtures
from workbench.voice.voice import Models


@dataclass(frozen=True)
class Targets:
    """Half-phones are numbered as in a voice. The outer halves of the end silences are not spoken,
    so step n of the search is half-phone n + 1.
    """

    alternative: Alternative
    words: tuple[Word, ...]  # as pronounced: an accented word has its full form
    contexts: Contexts
    predicted: Floats  # (half-phones, N_MEASURES)
    optionality: Floats  # per phone
    phone: Mixtures  # a row for each half-phone
    syllable: Mixtures
    phrase: Mixtures

    @property
    def steps(self) -> int:
        return len(self.predicted) - 2


def make_targets(alternative: Alternative, models: Models) -> Targets:
    words = tuple(
        replace(word, syllables=word.accented_syllables) if accent else word
        for word, accent in zip(alternative.utterance.words, alternative.accents, strict=True)
    )
    breaks = tuple(
        Break.PHRASE if word.marks.pause_ms else strength
        for word, strength in zip(words, alternative.breaks, strict=True)
    )
    emphases = tuple(word.emphasis for word in words)
    contexts = describe(words, Labels(alternative.accents, emphases, breaks, alternative.tones))
    return Targets(
        alternative,
        words,
        contexts,
        models.predictor.predict(contexts.table),
        np.array([*alternative.optionality, 1.0])[contexts.words],
        models.phone.predict(tree_inputs(contexts.table)),
        models.syllable.predict(contexts.syllable_table),
        models.phrase.predict(contexts.phrase_table),
    )
