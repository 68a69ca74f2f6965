"""All that the rest of the program asks of a language. `workbench.languages` finds one by code."""

from collections.abc import Sequence
from enum import IntEnum
from pathlib import Path

from workbench.text.lexicon import Lexicon
from workbench.text.phones import PhoneSet
from workbench.text.phonology import Phonology


class WordClass(IntEnum):
    """Stored voices depend on these values."""

    FUNCTION = 0
    NOUN = 1
    VERB = 2
    MODIFIER = 3  # an adjective, an adverb or a number


class Language:
    """A subclass sets the four attributes that have no value here. The rest has plain defaults."""

    code: str  # as in BCP 47: "en"
    name: str  # for messages: "English"

    # Phone set

    phonology: Phonology

    @property
    def phone_set(self) -> PhoneSet:
        return self.phonology.phone_set

    def aligner_model(self) -> Path | None:
        """Return the folder of a pocketsphinx model of these phones, if the language has one."""
        return None

    # Pronunciation

    lexicon: Lexicon

    # Word classes

    def tag(self, tokens: Sequence[str]) -> list[str]:
        """Return a part of speech for each word and punctuation mark of one sentence."""
        is_function_word = self.lexicon.is_function_word
        return ["FUNCTION" if is_function_word(token.lower()) else "NOUN" for token in tokens]

    def word_class(self, tag: str) -> WordClass:
        return WordClass.__members__.get(tag, WordClass.FUNCTION)

    def is_content_tag(self, tag: str) -> bool:
        """Return whether words with this part of speech readily take an accent."""
        return self.word_class(tag) is not WordClass.FUNCTION

    # Symbolic model

    accent_weights: Path | None = None  # from `workbench train accents`; else rules are used

    def __repr__(self) -> str:
        return f"Language({self.code!r})"
