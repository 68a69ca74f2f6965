"""Digits that are no date, time or sum of money: counts, years, fractions, codes."""

import re
import unicodedata
from fractions import Fraction

from workbench.languages.english.normalisation.cursor import Count, Cursor, Reading, Rules
from workbench.languages.english.normalisation.numbers import measures, names
from workbench.languages.english.normalisation.numbers.names import NUMBER
from workbench.languages.english.word_lists import DETERMINERS, MONTHS, word_class

ENCLOSED = "①-⒛⓪-⓿❶-➓㉑-㉟㊱-㊿"  # numbers in circles or brackets, or with a full stop
_YEAR_CUES = word_class("year_cues") | {month.lower() for month in MONTHS}
_COUNT_CUES = word_class("count_cues")
_SCORING = word_class("scoring")
_CODES = word_class("codes")
_NUMBERED_THINGS = word_class("numbered_things")
_STREETS = "|".join(sorted(word_class("streets")))
_STREET = re.compile(rf"[A-Z]? (?:(?:[A-Z][a-z]*\.?|\d+(?:st|nd|rd|th)) ){{1,3}}(?i:{_STREETS})\b")
_ERA = re.compile(r" ?(?:B\.?C|A\.?D|C\.?E)(?:\.?E)?\b")
_REST_OF_RANGE = re.compile(r"(?: ?[-–] ?| to | and | or )[0-9]{1,9}")
_UNIT = re.compile(r"[ -]?([%°]|[A-Za-z]{1,4}\b)")
_INCH = re.compile(r'["″”]|[ -]in(?:ch|\.)')
_IDIOMS = {
    "24/7": "twenty four seven",
    "9/11": "nine eleven",
    "50/50": "fifty fifty",
    "50-50": "fifty fifty",
    "20/20": "twenty twenty",
}
# Ungrouped, this many digits are an identifier unless they are a round number.
_SHORTEST_IDENTIFIER = 9
RULES = Rules()


@RULES.add(rf"(?:{'|'.join(_IDIOMS)})(?![\d/-])")
def _idiom(match: re.Match[str], cursor: Cursor) -> str:
    return _IDIOMS[match[0]]


@RULES.add(
    r"(?:(?:\+\d{1,3}|1)[-. ]?)?(?:\(\d{3}\) ?|\d{3}[-. ])\d{3}[-. ]\d{4}(?!\d)"
    r"|\+\d{1,3}(?:[- ]\(?\d{1,6}\)?){2,5}(?!\d)"
    r"|0\d{2,4} \d{3,4} ?\d{3,4}(?!\d)"
    r"|\d{4}(?: \d{4}){3}(?!\d)"
    r"|(?=[\d-]{9})\d{1,6}(?:-\d{1,7}){2,5}(?!\d)"
    r"|(?P<local>[2-9]\d\d-\d{4})(?!\d)"
)
def _telephone(match: re.Match[str], cursor: Cursor) -> str | None:
    is_round = match["local"] and match[0][2] == match[0][-1] == "0"
    if is_round and cursor.before().lower() not in _CODES:
        return None  # a range, such as 500-1000
    words = names.digits(match[0])
    if re.match(r"1[-. ]?\(?800", match[0]):
        words = words.replace("eight zero zero", "eight hundred", 1)
    return "plus " * match[0].startswith("+") + words


@RULES.add(r"\d{1,4}(?:\.\d{1,4}){2,8}(?!\d)")
def _dotted(match: re.Match[str], cursor: Cursor) -> str:
    parts = match[0].split(".")
    if len(parts) == 4 and len(parts[0]) > 1:  # a network address
        return " dot ".join(map(names.digits, parts))
    return " point ".join(map(names.decimal, parts))


@RULES.add(r"((?:1\d|20)?(\d\d))/((?:1\d|20)?(\d\d))(?![\d/])")
def _season(match: re.Match[str], cursor: Cursor) -> str | None:
    """Read two years running, as in "2023/24"."""
    first, second = match[1], match[3]
    is_named = len(first) == 4 or cursor.after(match.end()).lower() == "season"
    if not is_named or (int(match[2]) + 1) % 100 != int(match[4]):
        return None
    by_length = {2: names.two_digits, 4: names.year}
    if second == "00" and len(first) == 4:
        second = str(int(first) + 1)
    return " ".join(by_length[len(year)](int(year)) for year in (first, second))


@RULES.add(r"(\d{1,3}(?:\.\d\d?)?)/([1-9]\d{0,3})(?![\w/\"″]|[.,]\d)")
def _score(match: re.Match[str], cursor: Cursor) -> Reading | None:
    points, most, following = float(match[1]), int(match[2]), cursor.after(match.end())
    is_usual = most in (5, 10, 20, 100)
    if points > most or most < 5 or following == "of" or _has_unit(match.end(), cursor):
        return None
    nearby = cursor.words_near(match.end(), before=4, after=3)
    is_scored = _SCORING & nearby and following not in ("inch", "cup", "mile", "time")
    is_no_fraction = "." in match[1] or measures.is_plural(following)
    stands_alone = most == 10 and not following and cursor.count is None
    if not (is_scored or stands_alone or (is_usual and is_no_fraction)):
        return None
    return Reading(f"{names.decimal(match[1])} out of {names.decimal(match[2])}", Count.MANY)


@RULES.add(rf"[{ENCLOSED}]")
def _enclosed(match: re.Match[str], cursor: Cursor) -> str:
    return names.cardinal(int(unicodedata.numeric(match[0])))


@RULES.add(r"(?:(\d{1,6})[ -])?(\d{1,3})[/⁄](\d{1,4})(?:(?:st|nd|rd|th)s?\b)?(?![\d/]|[.,]\d)")
def _fraction(match: re.Match[str], cursor: Cursor) -> Reading | None:
    numerator, denominator = int(match[2]), int(match[3])
    is_usual = denominator <= 20 or denominator in (32, 50, 64, 100, 1000)
    if 0 < numerator < denominator and is_usual and match[3][0] != "0":
        words = names.fraction(numerator, denominator, after_whole=bool(match[1]))
        if match[1]:
            return Reading(f"{names.decimal(match[1])} {words}", Count.MANY)
        if cursor.before().lower() in ("a", "an") and _INCH.match(cursor.text, match.end()):
            words = words.removesuffix("s")  # "a three quarter inch bolt"
        return Reading(words, Count.ONE)
    if match[1]:
        return None
    link = "out of" if numerator <= denominator and denominator in (5, 10, 20, 100) else "over"
    return Reading(f"{names.decimal(match[2])} {link} {names.decimal(match[3])}", Count.MANY)


@RULES.add(r"(?:(\d{1,6}) ?)?([¼-¾⅐-⅞])")
def _fraction_sign(match: re.Match[str], cursor: Cursor) -> Reading:
    value = Fraction(unicodedata.numeric(match[2])).limit_denominator(10)
    words = names.fraction(value.numerator, value.denominator, after_whole=bool(match[1]))
    if match[1]:
        return Reading(f"{names.decimal(match[1])} {words}", Count.MANY)
    return Reading(words, Count.ONE)


@RULES.add(r"(\d{1,3}(?:,\d{3}){1,4}|\d{1,15})(?i:st|nd|rd|th|ˢᵗ|ⁿᵈ|ʳᵈ|ᵗʰ)(s?)(?!\w)")
def _ordinal(match: re.Match[str], cursor: Cursor) -> str:
    words = names.ordinal(int(match[1].replace(",", ""))) + match[2]
    if len(words.split()) == 2 and cursor.before().lower() in DETERMINERS | {"her"}:
        return words.removeprefix("one ")  # "her hundredth birthday"
    return words


@RULES.add(r"(\d{1,3}(?:\.\d{1,20})?)[eE]([-+]?)(\d{1,3})\b")
def _scientific(match: re.Match[str], cursor: Cursor) -> Reading:
    power = "minus " * (match[2] == "-") + names.cardinal(int(match[3]))
    return Reading(f"{names.decimal(match[1])} times ten to the power of {power}", Count.MANY)


@RULES.add(r"(\d{1,4})('?)s\b")
def _plural(match: re.Match[str], cursor: Cursor) -> str | None:
    words = names.year(int(match[1]))
    if match[2]:
        return words + "'s"
    is_duration = cursor.before().lower() in ("in", "for", "after", "took", "takes", "every", "to")
    return None if is_duration else names.plural(words)


@RULES.add(rf"(?!(?<=[\w.])\.){NUMBER}")
def _number(match: re.Match[str], cursor: Cursor) -> Reading:
    written = match[0]
    count = Count.ONE if written == "1" and cursor.before() != "to" else Count.MANY
    if not written.isdigit() or written[0] == "0":
        if re.fullmatch(r"0\d", written) and re.search(r"\d{4}[-–/]$", cursor.earlier(5)):
            return Reading(names.two_digits(int(written)), count)  # 2008-09
        return Reading(names.decimal(written), count)
    if _is_code(written, match.end(), cursor):
        return Reading(names.digits(written), count)
    if len(written) in (3, 4) and _is_said_in_pairs(written, match.end(), cursor):
        return Reading(names.year(int(written)), count)
    return Reading(names.decimal(written), count)


def _is_code(written: str, end: int, cursor: Cursor) -> bool:
    if len(written) < 3 or _counts_something(end, cursor):
        return False
    cues = [cursor.before(distance).lower() for distance in (1, 2, 3)]
    if cues[0] in _CODES or (cues[0] in ("is", "number") and _CODES.intersection(cues)):
        return True
    follows_state = len(written) == 5 and all(len(cue) == 1 for cue in cues[:2])
    return follows_state or (len(written) >= _SHORTEST_IDENTIFIER and not written.endswith("000"))


def _is_said_in_pairs(written: str, end: int, cursor: Cursor) -> bool:
    before = cursor.before().lower()
    if _ERA.match(cursor.text, end):
        return len(written) == 4
    if before in _NUMBERED_THINGS or _STREET.match(cursor.text, end):
        return True
    if len(before) == 1 and cursor.gap in ("", "-"):  # a model: A380, B-747
        return True
    if not 1000 < int(written) < 2100 or _has_unit(end, cursor):
        return False
    if before in _YEAR_CUES or before in DETERMINERS:
        return True
    return before not in _COUNT_CUES and not _counts_something(end, cursor)


def _past_range(end: int, cursor: Cursor) -> int:
    rest = _REST_OF_RANGE.match(cursor.text, end)
    return rest.end() if rest else end


def _has_unit(end: int, cursor: Cursor) -> bool:
    symbol = _UNIT.match(cursor.text, _past_range(end, cursor))
    return bool(symbol and symbol[1] != "in" and measures.unit_named(symbol[1]))


def _counts_something(end: int, cursor: Cursor) -> bool:
    noun = cursor.after(_past_range(end, cursor))
    return measures.is_plural(noun) or _has_unit(end, cursor)
