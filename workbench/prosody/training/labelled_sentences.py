"""Sentences of the Helsinki Prosody Corpus as the words that synthesis would see."""

from collections.abc import Iterable
from dataclasses import dataclass
from itertools import pairwise

from workbench.formats.helsinki import Sentence, Token
from workbench.languages.english.lexicon import dictionary
from workbench.languages.english.syllables import syllabify
from workbench.languages.english.tagging.tagger import tag
from workbench.text.tones import TOBI
from workbench.text.utterance import Word

# For a token that has no pronunciation: it must still be scored, and hold its place.
_ONE_SYLLABLE = ("AH1",)


@dataclass(frozen=True)
class LabelledSentence:
    speaker: str
    words: tuple[Word, ...]  # never empty
    tokens: tuple[Token, ...]  # with punctuation, which now and then has a label too
    heads: tuple[int, ...]  # for each word, its index in `tokens`

    @property
    def labels(self) -> tuple[Token, ...]:
        """One for each word."""
        return tuple(self.tokens[head] for head in self.heads)


def read_aloud(sentences: Iterable[Sentence]) -> list[LabelledSentence]:
    """Tag and syllabify each sentence, and attach punctuation to the word before it."""
    return [_read_aloud(sentence) for sentence in sentences]


def _read_aloud(sentence: Sentence) -> LabelledSentence:
    # The corpus leaves single quotation marks attached to their words.
    texts = [token.text.strip("'") or token.text for token in sentence.tokens]
    heads = [index for index, text in enumerate(texts) if any(map(str.isalnum, text))] or [0]
    tags = tag(texts)
    words = []
    for head, following in pairwise([*heads, len(texts)]):
        phones = next(iter(dictionary.variants(texts[head])), _ONE_SYLLABLE)
        punctuation = "".join(texts[head + 1 : following])
        # The predictor asks only whether punctuation closes a phrase, not with which tone.
        tone = TOBI.continuation if punctuation.strip("'") else None
        words.append(
            Word(texts[head], syllabify(phones), tags[head], (0, 0), punctuation, tone=tone)
        )
    return LabelledSentence(sentence.speaker, tuple(words), sentence.tokens, tuple(heads))
