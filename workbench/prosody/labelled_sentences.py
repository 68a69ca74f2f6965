"""Sentences of the Helsinki Prosody Corpus as the words that synthesis would see."""

from collections.abc import Iterable
from dataclasses import dataclass
from itertools import pairwise

from workbench.formats.helsinki import HelsinkiSentence, HelsinkiToken
from workbench.text.language import Language
from workbench.text.utterance import Word


@dataclass(frozen=True)
class LabelledSentence:
    speaker: str
    words: tuple[Word, ...]  # never empty
    tokens: tuple[HelsinkiToken, ...]  # with punctuation, which now and then has a label too
    heads: tuple[int, ...]  # for each word, its index in `tokens`
    language: Language

    @property
    def labels(self) -> tuple[HelsinkiToken, ...]:
        """The labelled token of each word."""
        return tuple(self.tokens[head] for head in self.heads)


def read_aloud(sentences: Iterable[HelsinkiSentence], language: Language) -> list[LabelledSentence]:
    """Tag and syllabify each sentence, and attach punctuation to the word before it."""
    return [_read_aloud(sentence, language) for sentence in sentences]


def _read_aloud(sentence: HelsinkiSentence, language: Language) -> LabelledSentence:
    # The corpus leaves single quotation marks attached to their words.
    texts = [token.text.strip("'") or token.text for token in sentence.tokens]
    heads = [index for index, text in enumerate(texts) if any(map(str.isalnum, text))] or [0]
    tags = language.tag(texts)
    # A token that has no pronunciation must still be scored, and hold its place.
    any_vowel = next(phone.name for phone in language.phone_set.phones if phone.is_vowel)
    words = []
    for head, following in pairwise([*heads, len(texts)]):
        phones = next(iter(language.lexicon.variants(texts[head])), (any_vowel + "1",))
        syllables = language.phonology.syllabify(phones)
        punctuation = "".join(texts[head + 1 : following])
        # The predictor asks only whether punctuation closes a phrase, not with which tone.
        tone = language.tones.continuation if punctuation.strip("'") else None
        words.append(Word(texts[head], syllables, tags[head], (0, 0), punctuation, tone=tone))
    return LabelledSentence(sentence.speaker, tuple(words), sentence.tokens, tuple(heads), language)
