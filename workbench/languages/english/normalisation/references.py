"""Numbers that name a place: a chapter and verse, a clause of a law, a road."""

import re

from workbench.languages.english.normalisation import capitals
from workbench.languages.english.normalisation.cursor import Cursor, Reading, Rules
from workbench.languages.english.normalisation.numbers import names, roman
from workbench.languages.english.word_lists import load, word_class

_SHORT_BOOKS: dict[str, str] = load("abbreviations")["books"]
_NUMBERED_BOOKS = word_class("numbered_books")
_SHORT_BOOK = "|".join(key.capitalize() for key in _SHORT_BOOKS)
_NUMBERED_BOOK = "|".join(
    sorted(_NUMBERED_BOOKS)
    + [key.capitalize() for key, book in _SHORT_BOOKS.items() if book in _NUMBERED_BOOKS]
)
_BOOK = "|".join(sorted(word_class("books") | {*_SHORT_BOOKS.values()}))
_VERSE = r"\d{1,3}:[1-9]\d{0,2}(?![:.]?\d| ?[AaPp]\.? ?[Mm]\b)"
# A book's name, and any references to it that come before the one at hand.
_CITED = re.compile(
    rf"\b(?:{_BOOK}|{_SHORT_BOOK}|(?i:chapter|ch|verses?|act|section|canto|vol))\.? ?"
    r"(?:\d+:\d[\d:,;–\- ]*(?:and |to )?)?\Z"
)
RULES = Rules()


@RULES.add(rf"([123]|I{{1,3}}) ?(?=(?:{_NUMBERED_BOOK})\.? (\d{{1,2}}\b(:\d)?))")
def _number_of_book(match: re.Match[str], cursor: Cursor) -> Reading | None:
    is_person = re.match("John|Peter|Samuel|Timothy", cursor.text[match.end() : match.end() + 7])
    if is_person and not match[3]:
        return None
    words = names.ordinal(roman.value_of(match[1]) or int(match[1]))
    return Reading(words, end=match.end(1))


@RULES.add(rf"({_SHORT_BOOK})\b\.?(?= ?{_VERSE}|( \d))")
def _short_book(match: re.Match[str], cursor: Cursor) -> str | None:
    book = _SHORT_BOOKS[match[1].lower()]
    has_number = book in _NUMBERED_BOOKS and cursor.before() in ("first", "second", "third")
    # With a chapter alone, most are something else: "Rev. 2", "Col. 3".
    return book if not match[2] or has_number or book == "Psalm" else None


@RULES.add(_VERSE)
def _chapter_and_verse(match: re.Match[str], cursor: Cursor) -> str | None:
    if not _CITED.search(cursor.earlier(60)):
        return None
    return " ".join(names.cardinal(int(part)) for part in match[0].split(":"))


@RULES.add(r"(\d{3})((?:\([a-z]\))(?:\(\d\d?\))?|(?<=401)[kK]|(?<=403)[bB])('?s)?(?!\w)")
def _clause(match: re.Match[str], cursor: Cursor) -> str | None:
    """Read the number of a law's clause, as in "401(k)" and "501(c)(3)"."""
    parts = [
        names.decimal(part) if part.isdigit() else part.upper()
        for part in re.findall(r"\w+", match[2])
    ]
    return " ".join([names.year(int(match[1])), *parts]) + "'s" * bool(match[3])


@RULES.add(r"(I(?=-)|US|SR|CR)[- ]([1-9]\d{0,2})(?![\d%]|[.,]\d|[a-z])")
def _road(match: re.Match[str], cursor: Cursor) -> str | None:
    is_country = cursor.before().lower() in ("the", "in") or cursor.in_capital_line
    if " " in match[0] and is_country:
        return None
    return f"{capitals.spell(match[1])} {names.year(int(match[2]))}"
