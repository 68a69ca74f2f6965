"""Abbreviations, initials and lone letters."""

import re

from workbench.text.english import capitals
from workbench.text.english.cursor import Cursor, Reading, rule
from workbench.text.english.dates import MONTH, SHORT_MONTHS
from workbench.text.english.sentence_ends import Ends
from workbench.text.english.word_lists import (
    AUXILIARIES,
    FUNCTION_WORDS,
    LABELS,
    load,
    word_class,
)
from workbench.text.tokens import Kind

_TABLES: dict[str, dict[str, str]] = load("abbreviations")
_SAINT_OR_STREET = {"st": ("saint", "street"), "dr": ("doctor", "drive")}
_SAINTS = word_class("saints")
_DAYS = _TABLES["days"]

ABBREVIATIONS = frozenset(
    key.partition(".")[0]
    for table in (*_TABLES.values(), SHORT_MONTHS, _SAINT_OR_STREET)
    for key in table
) | {"al"}

_NAME = re.compile(r"\.?\s{0,3}([A-Z][\w]{0,40})")
_NUMBERED = re.compile(r"\. ?(?:[0-9]|[IVX]+\b)")
_DATE = re.compile(
    rf"\.?,? (?:[0-9]|{MONTH}\b)|\.? ?[-–] ?(?i:{'|'.join((*_DAYS, *SHORT_MONTHS))})"
)
_STREET = re.compile(rf"\.? (?:\w+ ){{1,2}}(?i:{'|'.join(sorted(word_class('streets')))})\b")


@rule(rf"(?i:{'|'.join(sorted(_TABLES['slashed'], key=len, reverse=True))})(?:(?<=/)|(?![\w/]))")
def _slashed(match: re.Match[str], cursor: Cursor) -> str:
    return _TABLES["slashed"][match[0].lower()]


@rule(r"(?i:e\.g|i\.e|ph\. ?d|[bm]\.sc|[a-z]{1,6})(?![^\W_]|'[a-rt-z]|[À-ɏ])('s\b)?")
def _abbreviation(match: re.Match[str], cursor: Cursor) -> Reading | None:
    written = match[0].removesuffix("'s")
    key, end = written.lower().replace(" ", ""), match.end()
    dotted = cursor.text.startswith(".", end)
    if (
        written.isupper()
        and len(key) > 1
        and not (dotted and key in ("mr", "mrs", "dr", "st", "no", "vs", "etc"))
        and not cursor.in_capital_line
    ):
        return None
    reading = _expansion(key, written, dotted, end, cursor)
    return reading._replace(words=reading.words + "'s") if reading and match[1] else reading


def _expansion(key: str, written: str, dotted: bool, end: int, cursor: Cursor) -> Reading | None:
    following = _NAME.match(cursor.text, end)
    name = following[1] if following else ""
    before_name = bool(name) and (
        name.lower() not in FUNCTION_WORDS
        or (len(name) == 1 and name != "I")
        or name in ("May", "Will", "Who", "No")
    )
    capitalised = written[0].isupper()
    if key in _SAINT_OR_STREET:
        return _saint_or_street(key, name if before_name else "", cursor)
    if key in _TABLES["titles"] and (
        key in ("mr", "mrs")
        or (capitalised and (before_name or (key in ("ms", "prof") and not written.isupper())))
    ):
        return Reading(_TABLES["titles"][key], stop=Ends.NEVER)
    if key in _TABLES["dotted_titles"] and dotted and capitalised and before_name:
        return Reading(_TABLES["dotted_titles"][key], stop=Ends.NEVER)
    if key in _TABLES["numbered"] and _introduces_number(key, written, end, cursor):
        return Reading(_TABLES["numbered"][key], stop=Ends.NEVER)
    if key in _TABLES["leading"]:
        return Reading(_TABLES["leading"][key], stop=Ends.NEVER)
    if key in _TABLES["closing"] and (key != "ave" or cursor.before() or dotted):
        ends = Ends.BEFORE_CAPITAL if key == "etc" else Ends.BEFORE_OPENER
        return Reading(_TABLES["closing"][key], stop=ends)
    if key in _TABLES["after_name"] and dotted and capitalised and cursor.tokens:
        return Reading(_TABLES["after_name"][key], stop=Ends.BEFORE_OPENER)
    if key == "al" and cursor.before() == "et":
        return Reading("al", stop=Ends.BEFORE_OPENER)
    if (
        capitalised
        and (day := _DAYS.get(key) or SHORT_MONTHS.get(key))
        and _is_date(key, dotted, end, cursor)
    ):
        return Reading(day, stop=Ends.BEFORE_CAPITAL)
    return None


def _saint_or_street(key: str, name: str, cursor: Cursor) -> Reading:
    title, street = _SAINT_OR_STREET[key]
    previous = cursor.before()
    after_name = cursor.follows_name() or (
        bool(re.search("(?:first|second|third|[^ia]th)$", previous)) and previous != "with"
    )
    if not name:
        is_street = after_name or (key == "st" and bool(previous))
    else:
        # Between two names: "Main St. Station", but "Visit St. Ives" and "Ask Dr. Lee".
        is_street = (
            key == "st"
            and after_name
            and bool(cursor.before(2))
            and previous.lower() != "mount"
            and name.lower() not in _SAINTS
        )
    return (
        Reading(street, stop=Ends.BEFORE_OPENER) if is_street else Reading(title, stop=Ends.NEVER)
    )


def _introduces_number(key: str, written: str, end: int, cursor: Cursor) -> bool:
    number = _NUMBERED.match(cursor.text, end)
    if number is None:
        return (
            key in ("fig", "vol", "pp", "ext", "ch")
            and written != "fig"
            and bool(re.match(r" [0-9]", cursor.text[end : end + 2]))
        )
    if number[0].endswith(" I") and key not in ("vol", "ch", "chap", "pt"):
        return False
    if key in ("no", "art", "fig", "ex", "sec") and written.islower():
        # 'He said no. 5 others agreed.'
        return (
            cursor.before().lower() not in ("said", "say", "says", "or", "modern", "of", "a")
            and cursor.count is None
        )
    return len(written) > 1 or written.islower()


def _is_date(key: str, dotted: bool, end: int, cursor: Cursor) -> bool:
    if _DATE.match(cursor.text, end) or (
        cursor.before().lower() == "of" and cursor.before(2).endswith(("st", "nd", "rd", "th"))
    ):
        return key != "sun" or cursor.before().lower() != "the"
    if key in ("jan", "mar", "sat", "sun", "wed"):
        return (cursor.before().lower() in ("on", "in", "every", "until", "since") and dotted) or (
            cursor.before(2).lower()[:3] in _DAYS and cursor.before() == "to"
        )
    return key != "thu" or dotted


@rule(r"[A-Za-z](?:\.[A-Za-z]){1,7}(?![\w])(\.'s\b)?")
def _dotted_letters(match: re.Match[str], cursor: Cursor) -> Reading:
    letters = capitals.spell(match[0].removesuffix(".'s"))
    return Reading(letters + "'s") if match[1] else Reading(letters, stop=Ends.BEFORE_OPENER)


@rule(r"v(?=\.? [A-Z])|v(?=\d)")
def _versus_or_version(match: re.Match[str], cursor: Cursor) -> Reading | None:
    if cursor.text[match.end()].isdigit():
        return Reading("version")
    return Reading("versus", stop=Ends.NEVER) if cursor.follows_name() else None


def read_letter(letter: str, end: int, cursor: Cursor) -> Reading:
    """A letter that stands alone: a word, an initial, a point of the compass, or just a letter."""
    text = cursor.text
    if letter in _TABLES["compass"] and cursor.count and cursor.gap and _STREET.match(text, end):
        return Reading(_TABLES["compass"][letter], stop=Ends.NEVER)
    if letter.isupper() and text.startswith(".", end) and _is_initial(letter, end, cursor):
        return Reading(
            letter, stop=Ends.NEVER if cursor.opens_clause and letter == "A" else Ends.BEFORE_OPENER
        )
    if letter in "aA" and _is_article(letter, end, cursor):
        return Reading(letter if cursor.opens_clause else "a", kind=Kind.WORD)
    if letter in "iI" and not text[end : end + 1].isdigit():
        return Reading("I", kind=Kind.WORD)
    return Reading(letter.upper())


def _is_initial(letter: str, end: int, cursor: Cursor) -> bool:
    previous = cursor.before()
    follows_initial = len(previous) == 1 and cursor.text[cursor.tokens[-1].end - 1] == "."
    if letter == "I":
        return follows_initial or bool(re.match(r"\. [A-Z]\.", cursor.text[end : end + 4]))
    if len(previous) == 1 and previous.isupper() and not follows_initial:
        return False
    return previous.lower() not in LABELS and (bool(cursor.gap) or not cursor.tokens)


def _is_article(letter: str, end: int, cursor: Cursor) -> bool:
    rest, following = cursor.text[end : end + 6], cursor.after(end)
    if (cursor.tokens and not cursor.gap) or re.match(r"[\d&+#/]| [=+<>]|-(?:\d|[A-Z]\b)", rest):
        return False
    if cursor.before().lower() in ("letter", "vitamin") and (
        not following or following in FUNCTION_WORDS
    ):
        return False
    if following.lower() in AUXILIARIES - {"can", "will", "must", "being", "might", "do"} | {
        "and",
        "or",
        "to",
    }:
        return False
    if letter == "a":
        return True
    if cursor.in_capital_line:
        return (
            cursor.before().lower() not in LABELS and rest.startswith(" ") and len(following) != 1
        )
    if cursor.opens_clause:
        return rest[:1].isspace() and not re.match(r" B(?: C\b|[.,?!]|$)", rest)
    # In a title, or in a stretch of capitals.
    previous = cursor.tokens[-1]
    if previous.kind is Kind.CAPITALS and len(following) > 1 and following.isupper():
        return True
    return (
        following.istitle()
        and len(following) > 1
        and cursor.before().lower() not in LABELS
        and len(cursor.before()) > 1
    )


RULES = (_slashed, _versus_or_version, _abbreviation, _dotted_letters)
