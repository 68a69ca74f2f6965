"""English as a `Language`: the one way in to this package."""

from pathlib import Path

from workbench.base.resource_paths import RESOURCES
from workbench.languages.english import tagger
from workbench.languages.english.lexicon import connected_speech, dictionary
from workbench.languages.english.normalisation import normaliser, say_as
from workbench.languages.english.phone_set import PHONOLOGY
from workbench.languages.english.punctuation import default_marks, sentence_ends
from workbench.languages.english.vocabulary import EnglishLexicon
from workbench.text.language import Conversation, Language, WordClass
from workbench.text.phones import Manner, Phone

# By the first two letters of a Penn Treebank tag.
_WORD_CLASSES = {"NN": WordClass.NOUN, "VB": WordClass.VERB} | dict.fromkeys(
    ("JJ", "RB", "CD"), WordClass.MODIFIER
)


class English(Language):
    code = "en"
    name = "English"
    locale = "en-US"
    phonology = PHONOLOGY
    lexicon = EnglishLexicon()
    conversation = Conversation(
        weights=RESOURCES / "pronunciation.npz",
        allophones=(Phone("DX", "ɾ", Manner.STOP, True, PHONOLOGY.phone_set["D"].place),),
        weak_vowels=frozenset({"AH", "IH", "UH", "ER"}),
        hesitations=frozenset({"uh", "um", "er", "erm"}),
        stems=lambda word: [
            stem for ending in ("s", "ed", "ing", "ly") for stem in dictionary.stems(word, ending)
        ],
        with_capitals=lambda word: word.capitalize() if word.split("'")[0] == "i" else word,
    )
    accent_weights = RESOURCES / "accents.npz"

    tokenise = staticmethod(normaliser.normalise)
    sentence_end = staticmethod(sentence_ends.sentence_end)
    punctuation_marks = staticmethod(default_marks.punctuation_marks)
    say_as = staticmethod(say_as.say_as)
    pronounce = staticmethod(connected_speech.pronounce)
    tag = staticmethod(tagger.tag)
    derived_examples = staticmethod(tagger.imperatives)
    leans_on = staticmethod(tagger.leans_on)

    def aligner_model(self) -> Path:
        from pocketsphinx import get_model_path  # reading a text should not wait for it to load

        return Path(get_model_path("en-us/en-us"))

    def word_class(self, tag: str) -> WordClass:
        return _WORD_CLASSES.get(tag[:2], WordClass.FUNCTION)

    def is_content_tag(self, tag: str) -> bool:
        return tag == "UH" or super().is_content_tag(tag)
