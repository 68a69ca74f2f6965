"""What a language knows of single words. Only their pronunciations must be supplied."""

from abc import ABC, abstractmethod
from collections.abc import Mapping

from workbench.text.phones import Phones
from workbench.text.tokens import Token

Entries = Mapping[str, Phones]  # a user's dictionary, by `Lexicon.headword`


class Lexicon(ABC):
    @abstractmethod
    def variants(self, word: str) -> tuple[Phones, ...]:
        """Return a spelling's pronunciations, the usual one first; none if it cannot be said."""

    def is_known(self, word: str) -> bool:
        """Return whether a word's pronunciation is sure, rather than guessed from its letters."""
        return bool(self.variants(word))

    def plain_spelling(self, word: str) -> str:
        """Return a spelling without the marks that make no difference in this language."""
        return word

    def headword(self, word: str) -> str:
        """Return the form under which a dictionary lists a spelling."""
        return self.plain_spelling(word).lower()

    def headwords_for(self, word: str) -> set[str]:
        """Return the headwords whose entries could change how a spelling is said."""
        return {self.headword(word)}

    def entered_phones(self, token: Token, dictionary: Entries) -> Phones:
        """Return the pronunciation that the user's dictionary gives a token, or nothing."""
        return dictionary.get(self.headword(token.spelling), ())

    def with_clitic(self, phones: Phones, ending: str) -> Phones:
        """Return a pronunciation with a written ending such as "'s", if the ending is a clitic."""
        return phones

    def is_function_word(self, word: str) -> bool:
        return False

    def log_frequency(self, word: str) -> float:
        """Return log10 of a lower-case word's share of running text."""
        return 0.0

    # For the word lists of a recording script.

    def common_words(self) -> list[str]:
        """Return the lower-case spellings that are in ordinary use."""
        return []

    def prompt_form(self, word: str) -> Phones:
        """Return how a word is said alone, or nothing if a speaker should not be asked for it."""
        return () if self.is_function_word(word) else next(iter(self.variants(word)), ())

    def may_be_proper_noun(self, word: str) -> bool:
        return False
