"""Roman numerals, where the words around them show that they are numerals."""

import re

from workbench.text.english import lexicon, numbers
from workbench.text.english.cursor import Count, Cursor, Reading, rule
from workbench.text.english.word_lists import FUNCTION_WORDS, LABELS, word_class

_NUMERAL = re.compile("M{0,3}(?:CM|CD|D?C{0,3})(?:XC|XL|L?X{0,3})(?:IX|IV|V?I{0,3})")
_VALUES = {"I": 1, "V": 5, "X": 10, "L": 50, "C": 100, "D": 500, "M": 1000}
_REGNAL_NAMES = word_class("regnal_names")
_SOVEREIGNS = word_class("sovereigns")
_FIRST_PERSON_VERBS = frozenset(
    {"am", "have", "think", "know", "do", "don", "want", "need", "love", "will", "can"}
)
# These label things with letters more often than with numerals.
_LETTERED = frozenset(
    {"plan", "vitamin", "option", "exhibit", "letter", "point", "row", "size", "series", "factor"}
)


def value_of(numeral: str) -> int | None:
    if not numeral or not _NUMERAL.fullmatch(numeral):
        return None
    values = [_VALUES[letter] for letter in numeral]
    return sum(
        -value if value < following else value
        for value, following in zip(values, [*values[1:], 0], strict=True)
    )


@rule(r"([IVXLCDM]{1,15}|[ivx]{2,6})('s)?(?![\w'&]|\.[A-Z]\.|-[a-z])")
def numeral(match: re.Match[str], cursor: Cursor) -> Reading | None:
    written, ending = match[1], match[2] or ""
    value = value_of(written.upper())
    if value is None or (len(written) == 1 and not _is_lone_numeral(match, cursor)):
        return None
    name = cursor.before().lower()
    is_small = set(written.upper()) <= set("IVX")
    if name in LABELS and (
        is_small
        or (not lexicon.is_listed(written) and len(written) > 2)
        or (written == "XL" and name != "size")
    ):
        return Reading(numbers.cardinal(value) + ending)
    if is_small and written.isupper() and _follows_person(cursor, value):
        return Reading(f"the {numbers.ordinal(value)}{ending}")
    if is_small and written.lower() not in ("iv", "vi", "xi", "xx", "xxx"):
        return Reading(numbers.cardinal(value) + ending, Count.MANY)
    in_list = cursor.gap.endswith("(") and cursor.text.startswith(")", match.end())
    if is_small and (
        in_list or (cursor.follows_name() and written.isupper() and len(cursor.before()) > 1)
    ):
        return Reading(numbers.cardinal(value) + ending)
    if len(written) > 4:
        return Reading(numbers.year(value) if value > 1000 else numbers.cardinal(value))
    return None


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
    name, following = cursor.before(), cursor.after(match.end())
    if match[1] not in "IVX" or (len(following) == 1 and following.isupper() and following != "I"):
        return False
    if name.lower() in LABELS:
        is_title = name[0].isupper() or cursor.in_capital_line
        if match[1] == "I":
            return name.lower() not in _LETTERED and (
                is_title or following in ("diabetes", "error", "errors", "of", "trial")
            )
        return name.lower() not in _LETTERED and (is_title or match[1] == "V")
    if name.lower() not in _REGNAL_NAMES and cursor.before(2).lower() not in _SOVEREIGNS:
        return False
    if not name[:1].isupper():
        return False
    if cursor.text.startswith(".", match.end()):
        surname = cursor.after(match.end() + 1)
        return (
            not surname.istitle()
            or surname.lower() in FUNCTION_WORDS
            or cursor.before(2).lower() in _SOVEREIGNS
        )
    if match[1] != "I" or not following or following == "of":
        return True
    earlier = cursor.before(2).lower()
    is_subject_or_ruler = earlier in _SOVEREIGNS or earlier in (
        "",
        "of",
        "under",
        "by",
        "when",
        "and",
    )
    return is_subject_or_ruler and following not in _FIRST_PERSON_VERBS
