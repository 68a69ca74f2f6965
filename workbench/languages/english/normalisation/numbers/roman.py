"""Roman numerals, where the words around them show that they are numerals."""

import re
import unicodedata

from workbench.languages.english.lexicon import dictionary
from workbench.languages.english.normalisation.cursor import Count, Cursor, Reading, rule
from workbench.languages.english.normalisation.numbers import names
from workbench.languages.english.word_lists import FUNCTION_WORDS, LABELS, word_class, word_set

_NUMERAL = re.compile("M{0,3}(?:CM|CD|D?C{0,3})(?:XC|XL|L?X{0,3})(?:IX|IV|V?I{0,3})")
_VALUES = {"I": 1, "V": 5, "X": 10, "L": 50, "C": 100, "D": 500, "M": 1000}
_FIRST_WITH_OTHER_LETTERS = 40  # than I, V and X
_REGNAL_NAMES = word_class("regnal_names")
_SOVEREIGNS = word_class("sovereigns")
_FIRST_PERSON_VERBS = word_set("am have think know do don want need love will can")
_AFTER_TYPE_ONE = word_set("diabetes error errors of trial")
# Without a name or a label before them, these are a drip, an editor, a name, or kisses.
_DOUBTFUL = word_set("iv vi xi xx xxx")
# These label things with letters more often than with numerals.
_LETTERED = word_set("plan vitamin option exhibit letter point row size series factor")


def value_of(numeral: str) -> int | None:
    if not numeral or not _NUMERAL.fullmatch(numeral):
        return None
    values = [_VALUES[letter] for letter in numeral]
    return sum(
        -value if value < following else value
        for value, following in zip(values, [*values[1:], 0], strict=True)
    )


@rule(r"([IVXLCDM]{1,15}|[ivx]{2,6})('s)?(?![\w'&\u00c0-\u036f]|\.[A-Z]\.|-[a-z])")
def numeral(match: re.Match[str], cursor: Cursor) -> Reading | None:
    written, ending = match[1], match[2] or ""
    value = value_of(written.upper())
    if value is None or (len(written) == 1 and not _is_lone_numeral(match, cursor)):
        return None
    label = cursor.before().lower()
    cardinal = Reading(names.cardinal(value) + ending)
    if value >= _FIRST_WITH_OTHER_LETTERS:
        # Most short strings of L, C, D and M are something else: CD, DC, XL, MIX.
        if label in LABELS - _LETTERED and not dictionary.is_listed(written):
            return cardinal
        return Reading(names.year(value)) if len(written) > 4 and value > 1000 else None
    if label in LABELS:
        return cardinal
    if written.isupper() and _follows_person(cursor, value):
        return Reading(f"the {names.ordinal(value)}{ending}")
    if written.lower() not in _DOUBTFUL:
        return cardinal._replace(amount=Count.MANY)
    in_list = cursor.gap.endswith("(") and cursor.text.startswith(")", match.end())
    is_sequel = written.isupper() and cursor.follows_name() and len(label) > 1
    return cardinal if in_list or is_sequel else None


@rule("([Ⅰ-ⅿ]{1,15})('s)?")
def numeral_sign(match: re.Match[str], cursor: Cursor) -> str:
    """Unicode's own Roman numerals are never letters, so they need no word to show it."""
    ending = match[2] or ""
    value = value_of(unicodedata.normalize("NFKC", match[1]).upper())
    if value is None:
        return " ".join(names.cardinal(int(unicodedata.numeric(sign))) for sign in match[1])
    if cursor.before().lower() not in LABELS and _follows_person(cursor, value):
        return f"the {names.ordinal(value)}{ending}"
    return (names.year(value) if value > 1000 else names.cardinal(value)) + ending


def _follows_person(cursor: Cursor, value: int) -> bool:
    name, earlier = cursor.before(), cursor.before(2)
    if not (name[:1].isupper() or cursor.in_capital_line):
        return False
    if name.lower() in _REGNAL_NAMES or earlier.lower() in _SOVEREIGNS:
        return True
    # "John Smith III": an heir has a given name, and is seldom past the fourth.
    return value <= 4 and cursor.follows_name() and earlier.lower() in _REGNAL_NAMES


def _is_lone_numeral(match: re.Match[str], cursor: Cursor) -> bool:
    """Tell I, V and X from the pronoun, an initial and a letter."""
    letter, name, following = match[1], cursor.before(), cursor.after(match.end())
    if letter not in "IVX" or re.fullmatch("[A-HJ-Z]", following):
        return False
    if name.lower() in LABELS - _LETTERED:
        is_title = name[0].isupper() or cursor.in_capital_line
        return is_title or letter == "V" or (letter == "I" and following in _AFTER_TYPE_ONE)
    earlier = cursor.before(2).lower()
    has_title = earlier in _SOVEREIGNS
    if not (name[:1].isupper() and (has_title or name.lower() in _REGNAL_NAMES)):
        return False
    if cursor.text.startswith(".", match.end()):
        surname = cursor.after(match.end() + 1)
        return has_title or not surname.istitle() or surname.lower() in FUNCTION_WORDS
    if letter != "I" or following in ("", "of"):
        return True
    # Not where the name may be an object, as in "I told Elizabeth I was late".
    is_no_object = has_title or earlier in ("", "of", "under", "by", "when", "and")
    return is_no_object and following not in _FIRST_PERSON_VERBS
