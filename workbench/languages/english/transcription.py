"""Pronunciations written in ARPAbet or IPA, read into the inventory's phones."""

import re
import unicodedata

from workbench.languages.english.phone_set import INVENTORY
from workbench.languages.english.syllables import syllabify

# Beyond the inventory's own symbols: other dictionaries' habits, and the nearest English phone
# for the commoner foreign sounds.
_IPA = {phone.ipa: phone.name for phone in INVENTORY.values() if phone.ipa} | {
    "ə": "AH", "ɐ": "AH", "ɚ": "ER", "ɜ": "ER", "ɜɹ": "ER", "ɜr": "ER", "ɜ˞": "ER", "ə˞": "ER",
    "ᵻ": "IH", "ɨ": "IH", "ᵿ": "UH", "ʉ": "UW", "ɒ": "AA", "a": "AA", "e": "EH", "o": "OW",
    "əʊ": "OW", "ou": "OW", "ei": "EY", "ɛɪ": "EY", "ai": "AY", "ʌɪ": "AY", "ɑɪ": "AY",
    "au": "AW", "ɑʊ": "AW", "æʊ": "AW", "ɔi": "OY", "oɪ": "OY", "y": "UW", "ʏ": "UH", "ø": "ER",
    "œ": "ER", "ɵ": "UH", "ɘ": "AH", "g": "G", "r": "R", "ɻ": "R", "ʁ": "R", "ʀ": "R", "ɾ": "T",
    "ʔ": "T", "ɫ": "L", "ɬ": "L", "ʎ": "L Y", "ɲ": "N Y", "ɱ": "M", "ʍ": "HH W", "ɦ": "HH",
    "x": "K", "χ": "K", "ç": "HH", "ɣ": "G", "β": "V", "ʋ": "V", "ɥ": "W", "ʧ": "CH", "ʤ": "JH",
    "ɕ": "SH", "ʑ": "ZH", "ʲ": "", "n̩": "AH N", "m̩": "AH M", "l̩": "AH L", "ɫ̩": "AH L",
    "ɹ̩": "ER", "r̩": "ER",
}  # fmt: skip
_REDUCED = frozenset({"ə", "ɚ", "ə˞", "ᵻ", "ɨ", "ᵿ", "n̩", "m̩", "l̩", "ɫ̩", "ɹ̩", "r̩"})
_STRESS_MARKS = {"ˈ": "1", "'": "1", "ˌ": "2", ",": "2"}
_SYMBOL = re.compile("|".join(sorted(_IPA, key=len, reverse=True)) + "|.", re.DOTALL)
# Length, aspiration and ties make no difference to the phone that is chosen.
_DETAIL = re.compile("[ːˑ:ʰʷ˺‿\u0361\u035c\u200d\u0300-\u0326\u0328\u032a-\u0360]")
_WEAK_VOWELS = {"AH0": "ə", "ER0": "ɚ"}
_ARPABET = re.compile(r"([A-Z]{1,3})([012]?)")


class UnknownPhoneError(ValueError):
    """Its argument is the symbol that is in neither alphabet."""


def parse(transcription: str) -> tuple[str, ...]:
    """ARPAbet with stress digits, from ARPAbet in either case or from IPA."""
    lower_case = transcription.islower() and not re.search(r"\d", transcription)
    if not transcription.isascii():
        return from_ipa(transcription)
    try:
        return from_arpabet(transcription)
    except UnknownPhoneError:
        if lower_case:
            return from_ipa(transcription)
        raise


def from_arpabet(transcription: str) -> tuple[str, ...]:
    """A vowel without a digit is unstressed, but the first is stressed if none has a digit."""
    phones = []
    for label in transcription.replace(".", " ").split():
        match = _ARPABET.fullmatch(label.upper())
        if not match or match[1] not in INVENTORY or not INVENTORY[match[1]].ipa:
            raise UnknownPhoneError(label)
        phones.append((match[1], match[2]))
    vowels = [index for index, (name, _) in enumerate(phones) if INVENTORY[name].is_vowel]
    for name, stress in phones:
        if stress and vowels and not INVENTORY[name].is_vowel:
            raise UnknownPhoneError(name + stress)
    if vowels and not any(stress for _, stress in phones):
        phones[vowels[0]] = (phones[vowels[0]][0], "1")
    return tuple(name + (stress or "0" * INVENTORY[name].is_vowel) for name, stress in phones)


def to_ipa(phones: tuple[str, ...]) -> str:
    """Each syllable opens with its stress mark, or with a full stop if it has none."""
    return "".join(
        ".ˈˌ"[syllable.stress]
        + "".join(
            _WEAK_VOWELS.get(label) or INVENTORY[phone].ipa
            for phone, label in zip(syllable.phones, syllable.labels, strict=True)
        )
        for syllable in syllabify(phones)
    ).removeprefix(".")


def from_ipa(transcription: str, *, skip_unknown: bool = False) -> tuple[str, ...]:
    """With no stress mark, the first full vowel is stressed."""
    symbols = unicodedata.normalize("NFD", transcription).replace("c\u0327", "ç")
    phones: list[str] = []
    unmarked = not any(mark in symbols for mark in _STRESS_MARKS)
    stress = "1" if unmarked else "0"
    for symbol in _SYMBOL.findall(_DETAIL.sub("", symbols)):
        if symbol in _STRESS_MARKS:
            stress = _STRESS_MARKS[symbol]
        elif symbol in _IPA:
            for name in _IPA[symbol].split():
                if not INVENTORY[name].is_vowel:
                    phones.append(name)
                elif unmarked and symbol in _REDUCED:
                    phones.append(name + "0")
                else:
                    phones.append(name + stress)
                    stress = "0"
        elif not (symbol.isspace() or symbol in ".-" or skip_unknown):
            raise UnknownPhoneError(symbol)
    return tuple(phones)
