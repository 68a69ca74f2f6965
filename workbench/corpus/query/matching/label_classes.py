"""What labels and tier names stand for: pauses, classes of phone, stress and accents."""

import re
import unicodedata
from collections.abc import Sequence

from workbench.corpus.query.language.syntax import LabelClass
from workbench.languages.english.phone_set import INVENTORY
from workbench.text.phones import SILENCE

WORD_TIER = re.compile(
    r"(?i)(?<![a-z])(words?|wrd|ort|mots?|w(o|ö)rt(er)?|palabras?|woorden|tokensalign)(?![a-z])"
)
SYLLABLE_TIER = re.compile(r"(?i)(?<![a-z])(syll?(ab[a-z]*|s)?|silben?|mas)(?![a-z])")
PHONE_TIER = re.compile(r"(?i)(?<![a-z])(phon(e|eme|align)?|segment|phn|mau)s?(?![a-z])")
ACCENT_TIER = re.compile(r"(?i)accent|akzent|prominen")
TONE_TIER = re.compile(r"(?i)(?<![a-z])(ton(e|es|s|al)?|g?tobi)(?![a-z])")

_PAUSE = re.compile(r"(?i)|sil[be]?|sp|pau|h#|#|_|<(sil|p:?|eps|/?s|pause)>|\{(sl|sp|sil)\}")
_NO_ACCENT = re.compile(r"(?i)|0|-|_|#|n|no|none|unaccented")
_ARPABET = {name: phone for name, phone in INVENTORY.items() if name != SILENCE}
_ARPABET |= {
    extra: _ARPABET[usual]
    for extra, usual in zip(
        ("AX", "AXR", "IX", "UX", "DX", "EL", "EM", "EN", "NX", "HV"),
        ("AH", "ER", "IH", "UW", "D", "L", "M", "N", "N", "HH"),
        strict=True,
    )
}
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
    """Of a label on a tier that marks nothing else."""
    return not _NO_ACCENT.fullmatch(label)


def word_key(label: str) -> str:
    """A word, whatever its case, its kind of apostrophe and the punctuation around it."""
    return (label.strip('.,;:!?¿¡"“”«»…') or label).replace("’", "'").casefold()


def is_arpabet(labels: Sequence[str]) -> bool:
    """Whether most of a tier's distinct labels are. N, S and Y mean other sounds in SAMPA."""
    spoken = [label.upper().rstrip("012") for label in labels if not is_pause(label)]
    known = [_ARPABET[label] for label in spoken if label in _ARPABET]
    strange_vowels = sum(label in tuple("AEIOU@") for label in spoken)
    return sum(phone.is_vowel for phone in known) > strange_vowels and 2 * len(known) > len(spoken)


def kinds_of(label: str, arpabet: bool) -> set[LabelClass]:
    """The classes that a label shows by itself. Only a single phone has a manner."""
    if is_pause(label):
        return {LabelClass.PAUSE}
    kinds = set()
    if phone := _phone(label, arpabet):
        manner, voiced = phone
        kinds |= {manner, LabelClass.VOICED if voiced else LabelClass.VOICELESS}
        if manner is not LabelClass.VOWEL:
            kinds.add(LabelClass.CONSONANT)
    digits = {
        part[-1]
        for part in re.split(r"[\s.]+", label.upper())
        if part[:-1] in _ARPABET and part[-1] in "012"
    }
    if digits - {"0"} or re.search('[ˈˌ]|^"', label):
        kinds.add(LabelClass.STRESSED)
    elif LabelClass.CONSONANT not in kinds:
        kinds.add(LabelClass.UNSTRESSED)
    return kinds


def without_stress(label: str) -> str:
    return label[:-1] if label[:-1].upper() in _ARPABET and label[-1] in "012" else label


def _phone(label: str, arpabet: bool) -> tuple[LabelClass, bool] | None:
    if arpabet and (phone := _ARPABET.get(label.upper().rstrip("012"))):
        return LabelClass[phone.manner.name], phone.voiced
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
    diphthong = manners[0] is LabelClass.VOWEL and set(manners) <= {
        LabelClass.VOWEL,
        LabelClass.GLIDE,
    }
    return sounds[0] if diphthong or sounds == sounds[:1] * len(sounds) else None
