"""The accent predictor's view of a text's words."""

from collections.abc import Iterator, Sequence

import numpy as np

from workbench.base.array_types import Floats
from workbench.corpus.agreement.readings import matched
from workbench.corpus.query.matching.label_classes import word_key
from workbench.languages import default_language
from workbench.languages.english.lexicon.dictionary import is_known
from workbench.prosody.symbolic_model import symbolic_model
from workbench.text.reader import read_transcript
from workbench.text.utterance import Word

# The dictionary knows nearly all of an English text, and about half of a French or German one.
_ENGLISH_SHARE = 0.8


def is_english(words: Sequence[str]) -> bool:
    distinct = {word_key(word) for word in words}
    return sum(map(is_known, distinct)) >= _ENGLISH_SHARE * len(distinct)


def accent_chances(text: str, keys: Sequence[str]) -> Floats:
    """For each of the words that the text was spoken as; NaN for one that it does not have."""
    words, chances = read_transcript(text, default_language()), np.full(len(keys), np.nan)
    if words:
        predictor = symbolic_model(default_language()).predictor
        predicted = np.concatenate([predictor.predict(part).accent for part in _sentences(words)])
        for place, own in matched(tuple(word_key(word.text) for word in words), keys).items():
            chances[place] = predicted[own]
    return chances


def _sentences(words: Sequence[Word]) -> Iterator[Sequence[Word]]:
    first = 0
    for last, word in enumerate(words, 1):
        if last == len(words) or (word.tone and set(word.punctuation) & set(".?!…")):
            yield words[first:last]
            first = last
