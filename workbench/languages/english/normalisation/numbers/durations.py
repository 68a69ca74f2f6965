"""Lengths of time: "2h 15m", "30s", and the time of a race."""

import re

from workbench.languages.english.normalisation.cursor import Count, Cursor, Reading, rule
from workbench.languages.english.normalisation.numbers import names
from workbench.languages.english.normalisation.numbers.names import NUMBER
from workbench.languages.english.word_lists import FUNCTION_WORDS, word_class, word_set

_UNITS = {"y": "year", "w": "week", "d": "day", "h": "hour", "m": "minute", "s": "second"}
_PART = re.compile(rf"({NUMBER}) ?([ywdhms])")
_DESCENDING = re.compile("y?w?d?h?|d?h?m?s?")  # after years, an m would be months
_TAKING_TIME = word_class("taking_time")
_AFTER_TIME = word_set("ago later earlier late early read wait delay")
_BEFORE_SECONDS = _TAKING_TIME | word_set("in for after every within")
_BEFORE_STOPWATCH = _TAKING_TIME | word_set("in ran runs clocked")
_RESULTS = ("time of", "record of", "record is", "record was", "best of")
_OF_THE_DAY = re.compile(r" ?(?:[AaPp]\.? ?[Mm]|[A-Z]{1,2}[SM]?T|UTC)\b")


def _counted(amount: str, unit: str, *, singular: bool = False) -> str:
    words = names.decimal(re.sub(r"^0(?=\d)", "", amount))
    return f"{words} {unit}{'s' * (words != 'one' and not singular)}"


@rule(rf"(?:\d{{1,4}} ?[ywdhm] ?){{1,5}}{NUMBER} ?[wdhms](?![\w/²³])")
def _in_several_units(match: re.Match[str], cursor: Cursor) -> str | None:
    parts = _PART.findall(match[0])
    if not _DESCENDING.fullmatch("".join(symbol for _, symbol in parts)):
        return None
    singular = cursor.modifies_noun(match.end())
    return " ".join(_counted(amount, _UNITS[symbol], singular=singular) for amount, symbol in parts)


@rule(r"(\d{1,3})([ywdms])(?![\w/²³'])")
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


@rule(r"(?:(\d{1,3}):(?=\d\d:))?(\d{1,3}):([0-5]\d)(\.\d{1,3})?(?![:.]?\d)")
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


RULES = (_in_several_units, _in_one_unit, _stopwatch)
