"""A language of five phones, with nothing but what every language must supply."""

import re

from workbench.languages import register_language
from workbench.text.language import Language, Lexicon
from workbench.text.phones import SILENT_PHONE, AccentSite, Manner, Phone, PhoneSet
from workbench.text.phonology import Phonology

# Silence is not first, and the names are not ARPAbet's, so that code which assumes either fails.
PHONES = (
    Phone("a", "a", Manner.VOWEL, voiced=True, place=0.6, openness=1.0),
    Phone("i", "i", Manner.VOWEL, voiced=True, place=0.46),
    Phone("m", "m", Manner.NASAL, voiced=True, place=0.0),
    SILENT_PHONE,
    Phone("s", "ʃ", Manner.FRICATIVE, voiced=False, place=0.42, sibilant=True),
    Phone("t", "t", Manner.STOP, voiced=False, place=0.3),
)


class ToyLexicon(Lexicon):
    def variants(self, word):
        """Each letter is a phone, and the last vowel is stressed."""
        if not re.fullmatch("[aimst]+", word.lower()):
            return ()
        labels = " ".join(word.lower()).replace("a", "a0").replace("i", "i0")
        return (tuple("1".join(labels.rsplit("0", 1)).split()),)

    def is_function_word(self, word):
        return word in ("a", "ti")


class Toy(Language):
    code = "x-toy"
    name = "Toy"
    phonology = Phonology(PhoneSet(PHONES))
    lexicon = ToyLexicon()
    accent_site = AccentSite.LAST_SYLLABLE


TOY = register_language(Toy)
