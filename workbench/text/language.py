"""All that the rest of the program asks of a language. `workbench.languages` finds one by code."""

import re
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from enum import IntEnum
from functools import cached_property
from pathlib import Path
from typing import NamedTuple

from workbench.text.phones import SILENCE, AccentSite, Phone, Phones, PhoneSet
from workbench.text.phonology import Phonology
from workbench.text.punctuation import BLANK_LINE, PunctuationMarks
from workbench.text.tokens import WORD, TaggedSentence, Token, TokenKind
from workbench.text.tones import TOBI, ToneInventory

Entries = Mapping[str, Phones]  # a user's dictionary, by `Lexicon.headword`
_SENTENCE_END = re.compile(r"""[.?!…]["'”’»)\]]*+(?=\s)""")


class Lexicon(ABC):
    """What a language knows of single words. Only their pronunciations must be supplied."""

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

    def entered_phones(self, token: Token, entries: Entries) -> Phones:
        """Return the pronunciation that the user's dictionary gives a token, or nothing."""
        return entries.get(self.headword(token.spelling), ())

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


class WordClass(IntEnum):
    """The broad part of speech that a voice knows of a word. Stored voices depend on the values."""

    FUNCTION = 0
    NOUN = 1
    VERB = 2
    MODIFIER = 3  # an adjective, an adverb or a number


class Pronounced(NamedTuple):
    tag: str
    phones: Phones
    accented: Phones  # the same, unless `phones` is a weak form


class SayAs(NamedTuple):
    """How the text of an SSML `say-as` element is read."""

    words: str
    ignored: Sequence[str] = ()  # the attributes that this reading does not obey
    is_spelt: bool = False  # each capital in `words` is said by its name


@dataclass(frozen=True)
class Conversation:
    """What the model of spontaneous pronunciations needs to know of a language."""

    weights: Path  # from `workbench train pronunciation`
    allophones: tuple[Phone, ...]  # heard in conversation, though no dictionary or voice has them
    weak_vowels: frozenset[str]  # which leave a function word without stress
    hesitations: frozenset[str]
    stems: Callable[[str], Iterable[str]]  # what a word may have been before it was inflected
    with_capitals: Callable[[str], str]  # a lower-case word as the tagger expects it


class Language:
    """A language sets `code`, `name`, `phonology` and `lexicon`. The rest has plain defaults."""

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

    # Reading

    @property
    def locale(self) -> str:
        """The `xml:lang` of the SSML that is written for this language."""
        return self.code

    def tokenise(self, text: str) -> list[Token]:
        """Return the words that a person would say for plain text, and what cannot be said."""
        tokens = []
        for word in WORD.finditer(text):
            kind = TokenKind.WORD if self.lexicon.variants(word[0]) else TokenKind.UNSPEAKABLE
            tokens.append(Token(word[0], word.start(), word.end(), kind))
        return tokens

    def sentence_end(self, text: str, start: int, end: int) -> int | None:
        """Return where a sentence ends in the gap `text[start:end]` between two words, if any."""
        if blank := BLANK_LINE.search(text, start, end):
            return blank.start()
        return max((stop.end() for stop in _SENTENCE_END.finditer(text, start, end)), default=None)

    def punctuation_marks(self, words: Sequence[str], gaps: Sequence[str]) -> PunctuationMarks:
        """Return the marks that the gaps around a sentence's lower-case words ask for."""
        by_sign = {"?": self.tones.question} | dict.fromkeys(".!;:", self.tones.statement)
        by_sign[","] = self.tones.continuation
        tones = [next((by_sign[sign] for sign in by_sign if sign in gap), None) for gap in gaps[1:]]
        return PunctuationMarks([*tones[:-1], tones[-1] or self.tones.statement])

    def say_as(self, text: str, kind: str, form: str, detail: str) -> SayAs | None:
        """Read text by SSML's `interpret-as`, `format` and `detail`, or return None if unable."""
        return None

    # Pronunciation

    lexicon: Lexicon
    conversation: Conversation | None = None  # without it, words are never reduced

    @cached_property
    def heard_phones(self) -> dict[str, Phone]:
        """The phones of conversation by name: those of the phone set, and their allophones."""
        allophones = self.conversation.allophones if self.conversation else ()
        phones = (*self.phone_set.phones, *allophones)
        return {phone.name: phone for phone in phones if phone.name != SILENCE}

    def pronounce(
        self, tokens: Sequence[Token], punctuation: Sequence[str], entries: Entries
    ) -> list[Pronounced]:
        """Tag and pronounce a sentence. `punctuation` is before each word, and after the last."""
        words = []
        for token, tag in zip(tokens, self.tag([token.spelling for token in tokens]), strict=True):
            phones = self.lexicon.entered_phones(token, entries)
            phones = phones or next(iter(self.lexicon.variants(token.spelling)), ())
            words.append(Pronounced(tag, phones, phones))
        return words

    # Word classes

    def tag(self, tokens: Sequence[str]) -> list[str]:
        """Return a part of speech for each word and punctuation mark of one sentence."""
        is_function_word = self.lexicon.is_function_word
        return ["FUNCTION" if is_function_word(token.lower()) else "NOUN" for token in tokens]

    def derived_examples(self, sentence: TaggedSentence) -> Iterable[TaggedSentence]:
        """Return further sentences to train the tagger on, made from one of a treebank's."""
        return ()

    def word_class(self, tag: str) -> WordClass:
        return WordClass.__members__.get(tag, WordClass.FUNCTION)

    def is_content_tag(self, tag: str) -> bool:
        """Return whether words with this part of speech readily take an accent."""
        return self.word_class(tag) is not WordClass.FUNCTION

    def leans_on(self, word: str, tag: str, next_tag: str) -> bool:
        """Return whether a reader keeps a word in one phrase with the next, as an article is."""
        return False

    # Accent site, symbolic model and tone inventory

    accent_site = AccentSite.LEXICAL_STRESS
    accent_weights: Path | None = None  # from `workbench train accents`; else rules are used
    tones: ToneInventory = TOBI

    def __repr__(self) -> str:
        return f"Language({self.code!r})"
