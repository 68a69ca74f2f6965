"""Abbreviations, initials and lone letters."""

import re
from itertools import chain

from workbench.languages.english.normalisation import capitals
from workbench.languages.english.normalisation.cursor import Cursor, Reading, Rules
from workbench.languages.english.normalisation.numbers.dates import MONTH, SHORT_MONTHS
from workbench.languages.english.punctuation.sentence_ends import Ends
from workbench.languages.english.word_lists import (
    AUXILIARIES,
    CALENDAR,
    FUNCTION_WORDS,
    LABELS,
    load,
    word_class,
    word_set,
)
from workbench.text.tokens import TokenKind

_TABLES: dict[str, dict[str, str]] = load("abbreviations")
_SAINT_OR_STREET = {"st": ("saint", "street"), "dr": ("doctor", "drive")}
_SAINTS = word_class("saints")
_DAYS = _TABLES["days"]
_SLASHED = "|".join(sorted(_TABLES["slashed"], key=len, reverse=True))
_KEYS = frozenset(chain(*_TABLES.values(), SHORT_MONTHS, _SAINT_OR_STREET, ["al"]))

# In capitals, the others are more likely acronyms: MS, CA, INC.
_KNOWN_IN_CAPITALS = word_set("mr mrs dr st no vs etc")
_ALSO_NAMES = word_set("May Will Who No")
_ALSO_WORDS = word_set("no art fig ex sec sect jan mar sat sun wed")
# After these, "no." and its like are the word and a full stop.
_BEFORE_THE_WORD = word_set("said say says or modern of a")
_ALSO_NOUNS = word_set("can will must being might do")
_NEVER_AFTER_ARTICLE = (AUXILIARIES - _ALSO_NOUNS) | {"and", "or", "to"}

_NAME = re.compile(r"\.?\s{0,3}([A-Z][\w]{0,40})")
_ORDINAL = re.compile("^(?:first|second|third)$|(?:[fhnrx]|lf|ie)th$")
_NUMBERED = re.compile(r"\. ?(?:[0-9]|[IVX]+\b)")
_DATE = re.compile(
    rf"\.?,? (?:[0-9]|{MONTH}\b)|\.? ?[-–] ?(?i:{'|'.join((*_DAYS, *SHORT_MONTHS))})"
)
_STREET = re.compile(rf"\.? (?:\w+ ){{1,2}}(?i:{'|'.join(sorted(word_class('streets')))})\b")
RULES = Rules()


@RULES.add(rf"(?i:{_SLASHED})(?:(?<=/)|(?![\w/]))")
def _slashed(match: re.Match[str], cursor: Cursor) -> str:
    return _TABLES["slashed"][match[0].lower()]


@RULES.add(r"v(?=\.? [A-Z])|v(?=\d)")
def _versus_or_version(match: re.Match[str], cursor: Cursor) -> Reading | None:
    if cursor.text[match.end()].isdigit():
        return Reading("version")
    return Reading("versus", stop=Ends.NEVER) if cursor.follows_name() else None


@RULES.add(r"[bd](?=\. ?[12]\d{3}\b)")
def _born_or_died(match: re.Match[str], cursor: Cursor) -> Reading | None:
    if not cursor.gap.endswith(("(", ", ", "; ")):
        return None  # it may letter an example
    return Reading("born" if match[0] == "b" else "died", stop=Ends.NEVER)


@RULES.add(r"[Nn]°(?= ?\d)")
def _numero(match: re.Match[str], cursor: Cursor) -> str:
    return "number"


@RULES.add(r"((?i:e\.g|i\.e|ph\. ?d|[bm]\.sc|[a-z]{1,6}))('s)?(?![\w\u00c0-\u036f]|'[a-z])")
def _abbreviation(match: re.Match[str], cursor: Cursor) -> Reading | None:
    written, end = match[1], match.end()
    key = written.lower().replace(" ", "")
    if key not in _KEYS:
        return None
    is_acronym = written.isupper() and not cursor.in_capital_line
    if is_acronym and not (key in _KNOWN_IN_CAPITALS and cursor.text.startswith(".", end)):
        return None
    for read in (_title, _from_tables, _day_or_month):
        if reading := read(key, written, end, cursor):
            return reading._replace(words=reading.words + (match[2] or ""))
    return None


def _title(key: str, written: str, end: int, cursor: Cursor) -> Reading | None:
    name = _name_after(end, cursor)
    if written == "st" and cursor.count and not name:
        return None  # semitones, or stone
    if key in _SAINT_OR_STREET:
        return _saint_or_street(key, name, cursor)
    before_name = bool(name) and written[0].isupper()
    if key in _TABLES["titles"] and (
        before_name or key in ("mr", "mrs") or written in ("Ms", "Prof")
    ):
        return Reading(_TABLES["titles"][key], stop=Ends.NEVER)
    if key in _TABLES["dotted_titles"] and before_name and cursor.text[end] == ".":
        return Reading(_TABLES["dotted_titles"][key], stop=Ends.NEVER)
    return None


def _name_after(end: int, cursor: Cursor) -> str:
    following = _NAME.match(cursor.text, end)
    word = following[1] if following else ""
    return word if word.lower() not in FUNCTION_WORDS - {"a"} or word in _ALSO_NAMES else ""


def _from_tables(key: str, written: str, end: int, cursor: Cursor) -> Reading | None:
    dotted = cursor.text.startswith(".", end)
    if key in _TABLES["numbered"] and _introduces_number(key, written, end, cursor):
        return Reading(_TABLES["numbered"][key], stop=Ends.NEVER)
    if key in _TABLES["leading"]:
        return Reading(_TABLES["leading"][key], stop=Ends.NEVER)
    if key in _TABLES["closing"] and (key != "ave" or cursor.before() or dotted):
        ends = Ends.BEFORE_CAPITAL if key == "etc" else Ends.BEFORE_OPENER
        return Reading(_TABLES["closing"][key], stop=ends)
    follows_word = cursor.before() or cursor.gap.startswith(",")
    if key in _TABLES["after_name"] and dotted and written[0].isupper() and follows_word:
        return Reading(_TABLES["after_name"][key], stop=Ends.BEFORE_OPENER)
    if key == "al" and cursor.before() == "et":
        return Reading("al", stop=Ends.BEFORE_OPENER)
    return None


def _day_or_month(key: str, written: str, end: int, cursor: Cursor) -> Reading | None:
    name = _DAYS.get(key) or SHORT_MONTHS.get(key)
    if name and written[0].isupper() and (key not in _ALSO_WORDS or _is_in_date(end, cursor)):
        return Reading(name, stop=Ends.BEFORE_CAPITAL)
    return None


def _saint_or_street(key: str, name: str, cursor: Cursor) -> Reading:
    title, street = _SAINT_OR_STREET[key]
    previous = cursor.before()
    after_name = cursor.follows_name() or bool(_ORDINAL.search(previous))
    if not name:
        is_street = after_name or (key == "st" and bool(previous))
    elif key == "st" and name.lower() not in _SAINTS and previous.lower() != "mount":
        # A capital that opens the sentence proves no name: "at Main St. Station", "Visit St. Ives".
        is_street = after_name and bool(cursor.before(2))
    else:
        is_street = False
    if is_street:
        return Reading(street, stop=Ends.BEFORE_OPENER)
    return Reading(title, stop=Ends.NEVER)


def _introduces_number(key: str, written: str, end: int, cursor: Cursor) -> bool:
    number = _NUMBERED.match(cursor.text, end)
    if number is None:
        needs_no_stop = key in ("vol", "pp", "ext", "ch", "rt") or written == "Fig"
        return needs_no_stop and bool(re.match(" [0-9]", cursor.text[end : end + 2]))
    if number[0].endswith(" I") and key not in ("vol", "ch", "chap", "pt"):
        return False  # "No. I will not."
    if written in _ALSO_WORDS:
        return cursor.before().lower() not in _BEFORE_THE_WORD and cursor.count is None
    return len(written) > 1 or written.islower()


def _is_in_date(end: int, cursor: Cursor) -> bool:
    before, earlier = cursor.before().lower(), cursor.before(2).lower()
    if _DATE.match(cursor.text, end):
        return before != "the"
    if before == "of":
        return bool(_ORDINAL.search(earlier))
    if before == "to":
        return earlier in CALENDAR
    return before in ("on", "in", "every", "until", "since") and cursor.text.startswith(".", end)


@RULES.add(r"[A-Za-z](?:\.[A-Za-z]){1,7}?(?=\.s\b(?!\.)|(?!\.[A-Za-z]\b)\b)")
def _dotted_letters(match: re.Match[str], cursor: Cursor) -> Reading:
    return Reading(capitals.spell(match[0]), stop=Ends.BEFORE_OPENER)


def read_letter(letter: str, end: int, cursor: Cursor) -> Reading:
    """Read a lone letter as a word, an initial, a point of the compass, or just a letter."""
    text = cursor.text
    if letter in _TABLES["compass"] and cursor.count and cursor.gap and _STREET.match(text, end):
        return Reading(_TABLES["compass"][letter], stop=Ends.NEVER)
    if letter.isupper() and text.startswith(".", end) and _is_initial(letter, end, cursor):
        stop = Ends.NEVER if cursor.opens_clause and letter == "A" else Ends.BEFORE_OPENER
        return Reading(letter, stop=stop)
    if letter in "aA" and _is_article(letter, end, cursor):
        return Reading(letter if cursor.opens_clause else "a", kind=TokenKind.WORD)
    if letter in "iI" and not text[end : end + 1].isdigit():
        return Reading("I", kind=TokenKind.WORD)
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
    before = cursor.before().lower()
    in_code = (cursor.tokens and not cursor.gap) or re.match(
        r"[\d&+#/]| [=+<>]|-(?:\d|[A-Z]\b)", rest
    )
    if in_code or following.lower() in _NEVER_AFTER_ARTICLE:
        return False
    if letter == "a":
        return before not in ("letter", "vitamin") or (following or "the") not in FUNCTION_WORDS
    if cursor.in_capital_line:
        return before not in LABELS and rest.startswith(" ") and len(following) != 1
    if cursor.opens_clause:
        return rest[:1].isspace() and not re.match(r" B(?: C\b|[.,?!]|$)", rest)
    # Inside a sentence it has a capital only in a title, or among other capitals.
    return (
        len(following) > 1 and following[0].isupper() and len(before) > 1 and before not in LABELS
    )
