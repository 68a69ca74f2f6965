"""What labels and tier names stand for: pauses, classes of phone, stress and accents."""

import re
import unicodedata
from collections.abc import Sequence

from workbench.corpus.query.parsing.syntax import LabelClass
from workbench.text.phones import SILENCE, Phone, stress_digit, without_stress
from workbench.text.phonology import Phonology

WORD_TIER = re.compile(
    r"(?i)(?<![a-z])(words?|wrd|ort|mots?|w(o|ö)rt(er)?|palabras?|woorden|tokensalign)(?![a-z])"
)
SYLLABLE_TIER = re.compile(r"(?i)(?<![a-z])(syll?(ab[a-z]*|s)?|silben?|mas)(?![a-z])")
PHONE_TIER = re.compile(r"(?i)(?<![a-z])(phon(e|eme|align)?|segment|phn|mau)s?(?![a-z])")
ACCENT_TIER = re.compile(r"(?i)accent|akzent|prominen")
TONE_TIER = re.compile(r"(?i)(?<![a-z])(ton(e|es|s|al)?|g?tobi)(?![a-z])")

_PAUSE = re.compile(r"(?i)|sil[be]?|sp|pau|h#|#|_|<(sil|p:?|eps|/?s|pause)>|\{(sl|sp|sil)\}")
_NO_ACCENT = re.compile(r"(?i)|0|-|_|#|n|no|none|unaccented")
# The letters of the IPA, then those of SAMPA: the voiceless ones, and the voiced.
_LETTERS = {
    LabelClass.VOWEL: ("", "aeiouyæøœɐɑɒɔɘəɚɛɜɝɞɤɨɪɯɵɶʉʊʌʏᵻ" + "AEIOQUVY@{}&236789"),
    LabelClass.STOP: ("ptʈckqʡʔ" + "?", "bdɖɟgɡɢɓɗʄɠʛ"),
    LabelClass.AFFRICATE: ("ʦʧʨ", "ʣʤʥ"),
    LabelClass.FRICATIVE: ("ɸfθsʃʂɕçxχħhɬʍ" + "STCXK", "βvðzʒʐʑʝɣʁʕɦɮ" + "BDZG"),
    LabelClass.NASAL: ("", "mɱnɳɲŋɴ" + "NJF"),
    LabelClass.LIQUID: ("", "lɫɭʎʟrɾɽɹɻʀɺ" + "LR45"),
    LabelClass.GLIDE: ("", "jwɥɰʋ" + "HP"),
}
_BY_LETTER = {
    letter: (kind, bool(voiced))
    for kind, sets in _LETTERS.items()
    for voiced, letters in enumerate(sets)
    for letter in letters
}
_MODIFIER = re.compile(r"""_.|[:~'"%`=\\^]|(?<=.)\d""")  # SAMPA's diacritics, and tone numbers


def is_pause(label: str) -> bool:
    return bool(_PAUSE.fullmatch(label))


def is_accent(label: str) -> bool:
    """Whether a label marks an accent, on a tier that marks nothing else."""
    return not _NO_ACCENT.fullmatch(label)


def word_key(label: str) -> str:
    """Return a word in one case, with one kind of apostrophe and no punctuation around it."""
    return (label.strip('.,;:!?¿¡"“”«»…') or label).replace("’", "'").casefold()


class PhoneLabels:
    """Reads one tier's labels: as the language's phones if most are, or else as IPA or SAMPA."""

    def __init__(self, phonology: Phonology, labels: Sequence[str]) -> None:
        phone_set = phonology.phone_set
        names = {name: name for name in phone_set.names if name != SILENCE}
        names |= {**phonology.other_labels, **phonology.allophone_labels}
        self._phones = {name: phone_set[label] for name, label in names.items()}
        # A few matches prove nothing: N, S and Y are in ARPAbet, and are other sounds in SAMPA.
        spoken = [without_stress(label) for label in labels if not is_pause(label)]
        known = list(filter(None, map(self._named, spoken)))
        strange_vowels = sum(n.upper() in tuple("AEIOU@") and not self._named(n) for n in spoken)
        has_vowels = sum(phone.is_vowel for phone in known) > strange_vowels
        self._in_phone_set = has_vowels and 2 * len(known) > len(spoken)

    def classes(self, label: str) -> set[LabelClass]:
        """Return the classes that a label shows by itself. Only a single phone has a manner."""
        if is_pause(label):
            return {LabelClass.PAUSE}
        kinds = set()
        phone = self._named(without_stress(label)) if self._in_phone_set else None
        if sound := (LabelClass[phone.manner.name], phone.voiced) if phone else _spelt(label):
            manner, voiced = sound
            kinds |= {manner, LabelClass.VOICED if voiced else LabelClass.VOICELESS}
            if manner is not LabelClass.VOWEL:
                kinds.add(LabelClass.CONSONANT)
        digits = {part[-1] for part in re.split(r"[\s.]+", label) if self.bare(part) != part}
        if digits - {"0"} or re.search('[ˈˌ]|^"', label):
            kinds.add(LabelClass.STRESSED)
        elif LabelClass.CONSONANT not in kinds:
            kinds.add(LabelClass.UNSTRESSED)
        return kinds

    def bare(self, label: str) -> str:
        """Return a phone's label without its stress digit, and any other label as it is."""
        return label[:-1] if stress_digit(label) and self._named(label[:-1]) else label

    def _named(self, name: str) -> Phone | None:
        return self._phones.get(name) or self._phones.get(name.upper())


def _spelt(label: str) -> tuple[LabelClass, bool] | None:
    """Return the manner and voicing of a single phone in IPA or SAMPA."""
    letters = [
        _BY_LETTER.get(letter) or _BY_LETTER.get(unicodedata.normalize("NFD", letter)[0])
        for letter in _MODIFIER.sub("", label)
        if unicodedata.category(letter) not in ("Mn", "Lm", "Sk")
    ]
    sounds = [sound for sound in letters if sound]
    manners = [manner for manner, _ in sounds]
    if not sounds or len(sounds) < len(letters) or len(sounds) > 3:
        return None
    if manners == [LabelClass.STOP, LabelClass.FRICATIVE]:
        return LabelClass.AFFRICATE, sounds[0][1]
    vocalic = {LabelClass.VOWEL, LabelClass.GLIDE}
    diphthong = manners[0] is LabelClass.VOWEL and set(manners) <= vocalic
    return sounds[0] if diphthong or sounds == sounds[:1] * len(sounds) else None
