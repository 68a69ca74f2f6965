"""Lengths of time ("2h 15m", the time of a race), dates, decades and times of day."""

import re

from workbench.languages.english.normalisation.cursor import Count, Cursor, Reading, Rules, rule
from workbench.languages.english.normalisation.numbers import measures, names
from workbench.languages.english.normalisation.numbers.names import NUMBER
from workbench.languages.english.punctuation.sentence_ends import Ends
from workbench.languages.english.word_lists import FUNCTION_WORDS, MONTHS, word_class, word_set

_UNITS = {"y": "year", "w": "week", "d": "day", "h": "hour", "m": "minute", "s": "second"}
_PART = re.compile(rf"({NUMBER}) ?([ywdhms])")
_DESCENDING = re.compile("y?w?d?h?|d?h?m?s?")  # after years, an m would be months
_TAKING_TIME = word_class("taking_time")
_AFTER_TIME = word_set("ago later earlier late early read wait delay")
_BEFORE_SECONDS = _TAKING_TIME | word_set("in for after every within")
_BEFORE_STOPWATCH = _TAKING_TIME | word_set("in ran runs clocked")
_RESULTS = ("time of", "record of", "record is", "record was", "best of")
_OF_THE_DAY = re.compile(r" ?(?:[AaPp]\.? ?[Mm]|[A-Z]{1,2}[SM]?T|UTC)\b")
SHORT_MONTHS = {month[:3].lower(): month for month in MONTHS if month != "May"} | {
    "sept": "September"
}
MONTH = "(?:{})".format(
    "|".join(
        spelling
        for name in (*MONTHS, *SHORT_MONTHS)
        for spelling in (name.capitalize(), name.upper())
    )
)
_DAY = r"(3[01]|[12]\d|0?[1-9])(?:st|nd|rd|th)?"
_MERIDIEM = r" ?[AaPp](?:\. ?)?[Mm]\b"
_ONWARD = rf"(?: ?[-–] ?| (?:to|and|or|through) ){_DAY}\b"
_POINTED_TIME = r"\b[012]?\d\.[0-5]\d\b"
_RANGE_LINK = r"(?: ?[-–] ?| (?:to|and|or|until|till) )"
_TIME_PREPOSITION = re.compile(
    r"(?i)\b(at|until|till|before|after|since|by|from|between|around|about|for|it's|it is"
    r"|opens?) \Z"
)
_TIME_OF_DAY = re.compile(
    rf"(?: ?[-–] ?\d\d?)?{_MERIDIEM}| (?:o'clock|sharp|tonight|noon|GMT|UTC|BST|CET|[ECMP][SD]T"
    r"|(?:in the|this|that|tomorrow|yesterday) (?:morning|afternoon|evening)|(?:at|last) night)\b"
)
_DAYS = word_class("weekdays") | word_set("today tomorrow yesterday daily")
_APPOINTMENTS, _QUANTITIES = word_class("appointments"), word_class("quantities")
_RATIOS = word_set("ratio ratios scale odds dilution")
_DATE_CUES = word_class("weekdays") | {"on", "due", "dated", "until"}
RULES = Rules()


def _counted(amount: str, unit: str, *, singular: bool = False) -> str:
    words = names.decimal(re.sub(r"^0(?=\d)", "", amount))
    return f"{words} {unit}{'s' * (words != 'one' and not singular)}"


@RULES.add(rf"(?:\d{{1,4}} ?[ywdhm] ?){{1,5}}{NUMBER} ?[wdhms](?![\w/²³])")
def _in_several_units(match: re.Match[str], cursor: Cursor) -> str | None:
    parts = _PART.findall(match[0])
    if not _DESCENDING.fullmatch("".join(symbol for _, symbol in parts)):
        return None
    singular = cursor.modifies_noun(match.end())
    return " ".join(_counted(amount, _UNITS[symbol], singular=singular) for amount, symbol in parts)


@RULES.add(r"(\d{1,3})([ywdms])(?![\w/²³'])")
def _in_one_unit(match: re.Match[str], cursor: Cursor) -> str | None:
    """Alone, "5m" is more often a length and "30s" a decade, so the words around must show time."""
    before, after = cursor.before().lower(), cursor.after(match.end()).lower()
    if before in ("about", "only", "just", "over", "under", "nearly"):
        before = cursor.before(2).lower()
    cues = {"s": _BEFORE_SECONDS, "m": _TAKING_TIME | {"in"}}.get(match[2], frozenset())
    stands_alone = not after or (after in FUNCTION_WORDS and after != "of")
    is_timed = after in _AFTER_TIME or (before in cues and stands_alone)
    if before in ("the", "his", "her", "my", "your", "their", "our") or not is_timed:
        return None
    return _counted(match[1], _UNITS[match[2]], singular=cursor.modifies_noun(match.end()))


@RULES.add(r"(?:(\d{1,3}):(?=\d\d:))?(\d{1,3}):([0-5]\d)(\.\d{1,3})?(?![:.]?\d)")
def _stopwatch(match: re.Match[str], cursor: Cursor) -> Reading | None:
    hours, minutes, seconds, decimals = match.groups("")
    earlier = f"{cursor.before(2)} {cursor.before()}".lower()
    is_timed = cursor.before().lower() in _BEFORE_STOPWATCH or earlier in _RESULTS
    is_clock = _OF_THE_DAY.match(cursor.text, match.end()) or earlier.endswith(" at")
    if (is_clock and (hours or not decimals)) or not (is_timed or decimals):
        return None
    if hours or not int(minutes) or not int(seconds):
        amounts = {"hour": hours or "0", "minute": minutes, "second": seconds + decimals}
        said = [_counted(amount, unit) for unit, amount in amounts.items() if float(amount)]
        return Reading(" ".join(said) or "zero seconds")
    words = f"{names.cardinal(int(minutes))} {names.two_digits(int(seconds))}"
    return Reading(f"{words} {names.decimal(decimals)}", Count.MANY)


def date(day: int, month: int, year: str = "", *, day_first: bool = False) -> str | None:
    """Return a date in words, or None if there is no such date."""
    if not (1 <= month <= len(MONTHS) and 1 <= day <= 31):
        return None
    name, nth = MONTHS[month - 1], names.ordinal(day)
    words = f"the {nth} of {name}" if day_first else f"{name} {nth}"
    if not year:
        return words
    return f"{words} {names.two_digits(int(year)) if len(year) == 2 else names.year(int(year))}"


def clock(hour: int, minute: int, *, has_meridiem: bool) -> str:
    if minute:
        return f"{names.cardinal(hour)} {names.two_digits(minute)}"
    if has_meridiem:
        return names.cardinal(hour)
    if hour == 0:
        return "midnight"
    return names.cardinal(hour) + (" o'clock" if hour <= 12 else " hundred")


def _without_second_article(words: str | None, cursor: Cursor) -> str | None:
    return words.removeprefix("the ") if words and cursor.before().lower() == "the" else words


@RULES.add(r"([12]\d{3})([-/.])(\d\d?)\2(\d\d?)(?!\d)")
def _year_first(match: re.Match[str], cursor: Cursor) -> str | None:
    return date(int(match[4]), int(match[3]), match[1])


@RULES.add(r"(\d\d?)([-/.])(\d\d?)\2([12]\d{3}|\d\d)(?!\d|[-/.]\d)")
def _year_last(match: re.Match[str], cursor: Cursor) -> str | None:
    first, separator, second, year = int(match[1]), match[2], int(match[3]), match[4]
    if separator != "/" and len(year) == 2 and len(match[0]) < len("01.02.03"):
        return None  # more likely a version or a score
    if first > len(MONTHS) or (separator == "." and second <= len(MONTHS)):
        return _without_second_article(date(first, second, year, day_first=True), cursor)
    return date(second, first, year)


@RULES.add(rf"{_DAY}-({MONTH})-(\d{{4}}|\d\d)\b")
def _hyphenated_date(match: re.Match[str], cursor: Cursor) -> str | None:
    month = [name[:3] for name in MONTHS].index(match[2][:3].capitalize()) + 1
    return _without_second_article(date(int(match[1]), month, match[3], day_first=True), cursor)


@RULES.add(r"(\d\d?)/(\d\d?)(?![\d/])(?! of\b)")
def _month_and_day(match: re.Match[str], cursor: Cursor) -> str | None:
    is_date = cursor.before().lower() in _DATE_CUES and match[0] not in ("9/11", "24/7")
    return date(int(match[2]), int(match[1])) if is_date else None


def _is_time_with_point(match: re.Match[str], cursor: Cursor) -> bool:
    """Tell the time of "at 9.30" from a decimal. Both ends of a range are judged together."""
    earlier = re.sub(rf"{_POINTED_TIME}{_RANGE_LINK}\Z", "", cursor.earlier(40))
    later = cursor.text[match.end() : match.end() + 40]
    later = re.sub(rf"^{_RANGE_LINK}{_POINTED_TIME}", "", later)
    if _TIME_OF_DAY.match(later):
        return True
    preposition = _TIME_PREPOSITION.search(earlier)
    nearby = cursor.words_near(match.end(), before=6, after=3)
    following = re.match(r" ?([%°]|[A-Za-z]*)", later)
    word = following[1] if following else ""
    is_amount = word != "in" and (measures.unit_named(word) or measures.is_plural(word))
    if is_amount or word in ("per", "million", "billion") or _QUANTITIES & nearby:
        return False
    if not preposition:
        has_leading_zero = len(match[1]) == 2 and match[1][0] == "0"
        return has_leading_zero or word in ("train", "bus", "flight", "ferry")
    if (_APPOINTMENTS | _DAYS) & nearby:
        return True
    is_round = int(match[2]) % 5 == 0 and int(match[1]) > 0
    return is_round and preposition[1].lower() in ("at", "until", "till", "before", "after")


@RULES.add(r"([01]?\d|2[0-4])[:.]([0-5]\d)(?::([0-5]\d)(\.\d{1,6})?)?(?!\d)")
def _time(match: re.Match[str], cursor: Cursor) -> Reading | None:
    if match[0][len(match[1])] == ".":
        is_dotted = re.match(r"\.\d", cursor.text[match.end() : match.end() + 2])
        if is_dotted or not _is_time_with_point(match, cursor):
            return None
    elif _RATIOS & cursor.words_near(match.end(), before=2, after=1):
        return None
    rest = cursor.text[match.end() : match.end() + 20]
    has_meridiem = re.match(rf"(?: ?[-–] ?[\d:.]+)?{_MERIDIEM}| o'clock| noon", rest) is not None
    words = clock(int(match[1]), int(match[2]), has_meridiem=has_meridiem)
    if float(seconds := f"{int(match[3] or 0)}{match[4] or ''}"):
        words += f" and {names.decimal(seconds)} second{'s' * (seconds != '1')}"
    return Reading(words, Count.MANY)


@RULES.add(rf"{_DAY}(?:{_ONWARD})?(?= {MONTH}\b)")
def _day_before_month(match: re.Match[str], cursor: Cursor) -> str | None:
    if cursor.before() in MONTHS:
        return None
    days = [f"the {names.ordinal(int(day))}" for day in match.groups() if day]
    link = re.search("and|or|through", match[0])
    return _without_second_article(f" {link[0] if link else 'to'} ".join(days) + " of", cursor)


@RULES.add(rf"{_DAY}(?:{_ONWARD})?\b(?![:.]\d|,(?!\d{{4}})\d|%|{_MERIDIEM})")
def _day_after_month(match: re.Match[str], cursor: Cursor) -> str | None:
    if cursor.before().capitalize() not in MONTHS:
        return None
    if cursor.before() in ("may", "march") and not cursor.in_capital_line:
        return None
    link = re.search("and|or|through", match[0])
    days = [names.ordinal(int(day)) for day in match.groups() if day]
    return f" {link[0] if link else 'to'} ".join(days)


@RULES.add(r"(?<!\w)'?(\d{1,3}0)'?s\b")
def _decade(match: re.Match[str], cursor: Cursor) -> str:
    if match[1] == "00":
        return "two thousands"
    words = names.year(int(match[1]))
    return names.plural(words.removeprefix("one ") if match[1] in ("100", "1000") else words)


@RULES.add(r"(?<![\w'])'(\d\d)(?![\w'])")
def _short_year(match: re.Match[str], cursor: Cursor) -> str:
    return names.two_digits(int(match[1]))


@rule(r"([AaPp])(?:\. ?)?[Mm]\b")
def meridiem(match: re.Match[str], cursor: Cursor) -> Reading | None:
    if cursor.count is None and match[0] not in ("a.m", "p.m", "pm"):
        return None
    dotted = "." in match[0]
    return Reading(f"{match[1].upper()} M", Count.MANY, Ends.BEFORE_CAPITAL if dotted else None)
