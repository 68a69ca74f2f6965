"""The false starts of a stutter, as in "w-what" and "th-th-the"."""

import re

from workbench.languages.english.normalisation.capitals import can_be_said
from workbench.languages.english.normalisation.cursor import Cursor, Reading, rule
from workbench.languages.english.word_lists import DETERMINERS, FUNCTION_WORDS, word_class
from workbench.text.phones import Phones, stress_digit
from workbench.text.tokens import TokenKind

_COMPOUNDS = word_class("lettered_compounds")
_TWO_LETTER_WORDS = word_class("two_letters")
_GRAPHEME = re.compile("[cstpw]h|wr|[kg]n|ps|.")


@rule(r"(?i)([b-df-hj-np-tv-z]{1,3}|[aeiou])(?=((?:-\1[a-z]{0,2}){0,20})-(\1[a-z']{1,40}))")
def false_start(match: re.Match[str], cursor: Cursor) -> Reading | None:
    start, repeats, word = match.groups()
    follows_start = (
        cursor.gap == "-" and cursor.tokens and cursor.tokens[-1].kind is TokenKind.FRAGMENT
    )
    if not _is_word(word) or (word.isupper() and not start.isupper()):
        return None
    if not (repeats or follows_start) and _is_compound(start, word, cursor):
        return None
    return Reading(start, kind=TokenKind.FRAGMENT)


def _is_word(written: str) -> bool:
    """Tell a word from what follows the hyphen in "I-IV", "N-NE" and "C-Cl"."""
    if len(written) == 2:
        return written.lower() in _TWO_LETTER_WORDS
    return "'" in written or (can_be_said(written) and bool(written.lower().strip("ivx")))


def _is_compound(start: str, word: str, cursor: Cursor) -> bool:
    """Tell "t-test" and "an S-shaped bend" from a stutter."""
    if word.lower() in FUNCTION_WORDS or start == "I":
        return False
    if f"{start}-{word}".lower().removesuffix("s") in _COMPOUNDS:
        return True
    if start.islower():
        return False
    names_a_letter = word.islower() or cursor.before().lower() in DETERMINERS
    return names_a_letter and bool(cursor.before())


def opening_sounds(start: str, word: Phones) -> Phones:
    """Return the phones with which a word opens, one for each sound that its false start spells."""
    first_vowel = next((index for index, label in enumerate(word) if stress_digit(label)), 1)
    return word[: max(1, min(first_vowel, len(_GRAPHEME.findall(start.lower()))))]
