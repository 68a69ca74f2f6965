"""English as a `Language`: the one way in to this package."""

from collections.abc import Sequence
from pathlib import Path

from workbench.base.resource_paths import RESOURCES
from workbench.languages.english import frequency, vocabulary
from workbench.languages.english.lexicon import connected_speech, dictionary
from workbench.languages.english.phone_set import PHONOLOGY
from workbench.languages.english.tagging import tagger
from workbench.text.language import Language, WordClass
from workbench.text.lexicon import Lexicon
from workbench.text.phones import Phones

# By the first two letters of a Penn Treebank tag.
_WORD_CLASSES = {"NN": WordClass.NOUN, "VB": WordClass.VERB} | dict.fromkeys(
    ("JJ", "RB", "CD"), WordClass.MODIFIER
)


class EnglishLexicon(Lexicon):
    variants = staticmethod(dictionary.variants)
    is_known = staticmethod(dictionary.is_known)
    plain_spelling = staticmethod(dictionary.unaccented)
    entered_phones = staticmethod(connected_speech.entered_phones)
    is_function_word = staticmethod(vocabulary.is_function_word)
    log_frequency = staticmethod(frequency.log_frequency)
    common_words = staticmethod(vocabulary.dictionary_words)
    may_be_proper_noun = staticmethod(vocabulary.may_be_proper_noun)

    def headwords_for(self, word: str) -> set[str]:
        return {self.headword(word), self.headword(word).removesuffix("'s")}

    def with_clitic(self, phones: Phones, ending: str) -> Phones:
        return dictionary.with_clitic(phones, ending) if ending in dictionary.CLITICS else phones

    def prompt_form(self, word: str) -> Phones:
        is_fit = vocabulary.is_fit_to_prompt(word) and not self.is_function_word(word)
        return (
            vocabulary.citation_form(word) if is_fit and not vocabulary.is_homograph(word) else ()
        )


class English(Language):
    code = "en"
    name = "English"
    phonology = PHONOLOGY
    lexicon = EnglishLexicon()
    accent_weights = RESOURCES / "accents.npz"

    def aligner_model(self) -> Path:
        from pocketsphinx import get_model_path  # reading a text should not wait for it to load

        return Path(get_model_path("en-us/en-us"))

    def tag(self, tokens: Sequence[str]) -> list[str]:
        return tagger.tag(tokens)

    def word_class(self, tag: str) -> WordClass:
        return _WORD_CLASSES.get(tag[:2], WordClass.FUNCTION)

    def is_content_tag(self, tag: str) -> bool:
        return tag == "UH" or super().is_content_tag(tag)
