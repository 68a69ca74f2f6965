"""Letters that are spelt, acronyms that are said, and capitals that only add emphasis."""

import re

from workbench.languages.english.lexicon import dictionary
from workbench.languages.english.normalisation.cursor import Cursor, Reading
from workbench.languages.english.word_lists import load, word_class, word_set
from workbench.text.phones import without_stress
from workbench.text.tokens import TokenKind

_TABLES = load("acronyms")
_SAID = word_set(_TABLES["said"])
_SPELT = word_set(_TABLES["spelt"])
_AMBIGUOUS = {
    word: (word_set(cues["after"]), word_set(cues["before"]))
    for word, cues in _TABLES["ambiguous"].items()
}
_TWO_LETTER_WORDS = word_class("two_letters")
_ONSET = "(?:[bcfgp][lr]?|[dt][rw]?|s?[cptw]h?r?|s[klmnw]|s?qu|[hjklmnrsvwyz]|sh)?"
_CODA = "(?:[lmnr]?[bcdfgkpstvxz]?|[cst]h|ck|ll|ff|r[lmn]|[sfpc]t|s[kp])s?"
_SPEAKABLE_SHAPE = re.compile(f"{_ONSET}[aeiouy]{{1,2}}(?:[^aeiouy]{{1,3}}[aeiouy]{{1,2}})*{_CODA}")
_WITHOUT_VOWELS = word_set("tsk nth")
_IN_CODE = re.compile("[0-9]|&[A-Z]")  # what follows "AM" in "AM4", or "AT" in "AT&T"
_ENDING = re.compile(r"(.+?)('[sS]|s)?")
_CAMEL_PIECE = re.compile(r"[A-Z]{2,}s?(?![a-z])|[A-Z]?[a-z']+|[A-Z]")
# Unknown capitals of this length or more are taken for a word; shorter ones for an acronym.
_SHORTEST_UNKNOWN_WORD = 6


def spell(letters: str) -> str:
    return " ".join(letter for letter in letters.upper() if letter.isalpha())


def can_be_said(word: str) -> bool:
    """Return whether letters in any case make a word, rather than letters to spell."""
    small = word.lower()
    if small in _TWO_LETTER_WORDS or word.upper() in _SAID or small in _WITHOUT_VOWELS:
        return True
    if dictionary.is_expressive(small):
        return True
    if len(small) == 1 or not re.search("[aeiouy]", small):
        return False
    if dictionary.is_listed(small):
        return not _is_listed_as_letters(small)
    if len(small) >= _SHORTEST_UNKNOWN_WORD or dictionary.is_known(small):
        return True
    return bool(_SPEAKABLE_SHAPE.fullmatch(small))


def read_word(written: str, end: int, cursor: Cursor) -> Reading:
    """Read a word of two letters or more that is no abbreviation."""
    plain = dictionary.unaccented(written)
    split = _ENDING.fullmatch(plain)
    assert split is not None  # the pattern fits any word
    stem, ending = split[1], split[2] or ""
    if stem.isupper() and (len(stem) > 1 or ending.startswith("'")):
        return _read_capitals(written, stem, ending, end, cursor)
    if "'" in plain or _is_in_one_piece(plain):
        if "'" in plain or len(plain) > 5 or can_be_said(plain):
            return Reading(written, kind=TokenKind.WORD)
        if len(stem) > 1 and ending and (_is_listed_as_letters(stem) or stem.upper() in _SPELT):
            return Reading(spell(stem) + "'s")
        has_vowel = re.search("[aeiouy]", plain.lower())
        is_known = plain.upper() in _SPELT or dictionary.is_listed(plain)
        return Reading(spell(plain)) if is_known or not has_vowel else Reading(written)
    return Reading(" ".join(map(_read_piece, _CAMEL_PIECE.findall(plain))))


def _is_in_one_piece(word: str) -> bool:
    """Tell the single words "McCoy" and "iPhone" from "PhD" and "JavaScript"."""
    has_usual_case = word[1:].islower() or re.fullmatch("Ma?c[A-Z][a-z]+", word)
    if has_usual_case or dictionary.is_expressive(word):
        return True
    return (dictionary.is_listed(word) or word.upper() in _SAID) and len(word) > 3


def _read_piece(piece: str) -> str:
    stem = piece.removesuffix("s")
    if stem.isupper() and len(stem) > 1:
        return piece if stem in _SAID else spell(stem) + "'s" * (stem != piece)
    is_word = can_be_said(piece) and (len(piece) > 2 or piece.lower() in _TWO_LETTER_WORDS)
    return piece if is_word else spell(piece)


def _read_capitals(written: str, stem: str, ending: str, end: int, cursor: Cursor) -> Reading:
    if stem in _SAID:
        return Reading(stem + ending.lower())
    if _is_spelt(stem, ending, end, cursor):
        return Reading(spell(stem) + "'s" * bool(ending))
    if len(stem) < _SHORTEST_UNKNOWN_WORD and not dictionary.is_known(stem):
        return Reading(stem + ending.lower())
    opens = not cursor.tokens or (cursor.opens_clause and cursor.gap != "\n")
    spelling = written.capitalize() if opens or stem.startswith("I'") else written.lower()
    return Reading(spelling, kind=TokenKind.WORD if cursor.in_capital_line else TokenKind.CAPITALS)


def _is_spelt(stem: str, ending: str, end: int, cursor: Cursor) -> bool:
    if "'" in stem:
        return False
    if stem in _SPELT or (len(stem) <= 3 and _IN_CODE.match(cursor.text, end)):
        return True
    if stem in _AMBIGUOUS:
        after, before = _AMBIGUOUS[stem]
        return cursor.before().lower() in after or cursor.after(end).lower() in before
    if len(stem) <= 2:
        return stem.lower() not in _TWO_LETTER_WORDS or ending == "s"
    is_noise = dictionary.is_expressive(stem) and stem.endswith(("RR", "HH", "MM", "ZZ", "OO"))
    if len(stem) == 3 and not (dictionary.is_listed(stem) or is_noise):
        return True
    return not can_be_said(stem)


def _is_listed_as_letters(word: str) -> bool:
    if not dictionary.is_listed(word) or not word.isalpha():
        return False
    letters = [without_stress(phone) for letter in word for phone in dictionary.letter_name(letter)]
    return [without_stress(phone) for phone in dictionary.variants(word)[0]] == letters
