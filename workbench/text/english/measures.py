"""Money and units of measurement."""

import re

from workbench.text.english import numbers
from workbench.text.english.cursor import Count, Cursor, Reading, rule
from workbench.text.english.numbers import NUMBER
from workbench.text.english.sentence_ends import Ends
from workbench.text.english.word_lists import FUNCTION_WORDS, load

_TABLES = load("measures")
SIGNS: dict[str, str] = _TABLES["signs"]
CHARACTERS: dict[str, str] = _TABLES["characters"]
UNITS: dict[str, str] = _TABLES["units"]
_CURRENCIES: dict[str, dict[str, str]] = _TABLES["currencies"]
_SCALES: dict[str, str] = _TABLES["scales"]

_CURRENCY = "|".join(map(re.escape, sorted(_CURRENCIES, key=len, reverse=True)))
_SCALE = r"(?i:[ -](?:thousand|million|billion|trillion)| ?[bmt]n|[kmbt])\b"
_POWERS = {"2": "square", "²": "square", "3": "cubic", "³": "cubic"}
_LENGTHS = frozenset({"mm", "cm", "m", "km", "in", "ft", "yd", "mi"})
# Customary units are often written with a full stop, and metric ones never.
_DOTTED = frozenset(
    {"in", "ft", "yd", "mi", "oz", "lb", "gal", "qt", "tsp", "tbsp", "min", "sec", "hr", "yr"}
)
# With no number before them, these are still nothing but units.
_UNMISTAKABLE = frozenset(
    {
        "kg",
        "km",
        "cm",
        "mg",
        "ml",
        "lbs",
        "mph",
        "Hz",
        "kHz",
        "MHz",
        "GHz",
        "dB",
        "kWh",
        "tsp",
        "tbsp",
        "hrs",
        "mins",
        "yrs",
    }
)


def inflect(reading: str, *, singular: bool) -> str:
    one, _, many = reading.partition("/")
    return one if singular else many or one + "s"


def _sum_of_money(
    symbol: str, amounts: list[str], scale: str | None, end: int, cursor: Cursor
) -> Reading:
    currency = _CURRENCIES[symbol]
    attributive = cursor.modifies_noun(end)
    whole, _, cents = amounts[0].replace(",", "").partition(".")
    if len(amounts) == 1 and not scale and len(cents) == 2 and "cent" in currency:
        units = numbers.decimal(whole or "0")
        if attributive and int(whole or 0) and int(cents):
            return Reading(
                f"{units} {inflect(currency['unit'], singular=True)} {numbers.two_digits(int(cents))}"
            )
        parts = [
            f"{words} {inflect(name, singular=attributive or words == 'one')}"
            for words, name in (
                (units, currency["unit"]),
                (numbers.cardinal(int(cents)), currency["cent"]),
            )
            if words != "zero"
        ]
        if parts:
            return Reading(" and ".join(parts), Count.MANY)
        amounts = ["0"]
    words = " to ".join(map(numbers.decimal, amounts))
    if scale:
        scale = scale.strip(" -").lower()
        words += " " + _SCALES.get(scale, scale)
    names = [inflect(currency["unit"], singular=singular) for singular in (False, True)]
    if cursor.after(end).lower() not in names:
        words += " " + names[attributive or words == "one"]
    return Reading(words, Count.MANY)


@rule(rf"({_CURRENCY}) ?(-?)({NUMBER})(?:[-–](?:\1(?={NUMBER}{_SCALE}))?({NUMBER}))?({_SCALE})?")
def money(match: re.Match[str], cursor: Cursor) -> Reading:
    amounts = [amount for amount in match.group(3, 4) if amount]
    reading = _sum_of_money(match[1], amounts, match[5], match.end(), cursor)
    return reading._replace(words="minus " + reading.words) if match[2] else reading


@rule(rf"({NUMBER})({_SCALE})? ?({_CURRENCY})(?! ?\d|\w)")
def money_before_its_sign(match: re.Match[str], cursor: Cursor) -> Reading:
    return _sum_of_money(match[3], [match[1]], match[2], match.end(), cursor)


@rule(r"""(\d{1,2})['′] ?(\d{1,2})(?:["″”]|'')|(\d{1,3})(′|″)""")
def feet_and_inches(match: re.Match[str], cursor: Cursor) -> str:
    amounts = (
        {"ft": match[1], "in": match[2]}
        if match[1]
        else {"ft" if match[4] == "′" else "in": match[3]}
    )
    names = {"ft": "minute", "in": "second"} if cursor.before().startswith("degree") else UNITS
    return " ".join(
        f"{numbers.cardinal(int(amount))} {inflect(names[symbol], singular=int(amount) == 1)}"
        for symbol, amount in amounts.items()
    )


def unit_named(symbol: str) -> str | None:
    return UNITS.get(symbol) or (UNITS.get(symbol.lower()) if len(symbol) > 2 else None)


@rule(
    r"(?:(sq|cu)\.? ?)?(fl\.? oz|° ?[CF]\b|°[NSEW]\b|[%‰¢°℃℉Ω]|μ?[A-Za-z]{1,4}(?![A-Za-z]|'[a-z]))([²³]|[23]\b)?"
)
def unit(match: re.Match[str], cursor: Cursor) -> Reading | None:
    area, symbol, power = match.groups()
    count = cursor.count
    is_divisor = cursor.before().lower() == "per"
    if count is None and not is_divisor and not area and symbol not in _UNMISTAKABLE:
        return None
    name = unit_named(symbol) or _suffix(symbol, cursor)
    if name is None or _is_something_else(match, cursor):
        return None
    singular = is_divisor or count is Count.ONE or (count is not None and cursor.gap == "-")
    singular |= count is not None and cursor.modifies_noun(match.end(), after_amount=True)
    singular |= count is None and cursor.before().lower() in ("one", "a", "each")
    words = inflect(name, singular=singular)
    if area:
        words = f"{'square' if area == 'sq' else 'cubic'} {words}"
    if power:
        words = (
            f"{_POWERS[power]} {words}"
            if symbol in _LENGTHS
            else f"{words} {SIGNS['²' if power in '2²' else '³']}"
        )
    stop = (
        Ends.BEFORE_CAPITAL
        if symbol.removesuffix("s").removeprefix("fl").strip(". ") in _DOTTED
        else None
    )
    return Reading(words, stop=stop)


def _suffix(symbol: str, cursor: Cursor) -> str | None:
    """What is a unit only when it touches its number: "50p", "10k", "3x"."""
    if cursor.gap or cursor.count is None:
        return None
    if symbol == "p":
        return (
            "penny/pence"
            if len(cursor.text[cursor.tokens[-1].start : cursor.position]) <= 2
            else None
        )
    scale = {"k": "thousand", "M": "million", "bn": "billion", "x": "times"}.get(symbol)
    return scale and f"{scale}/{scale}"


def _is_something_else(match: re.Match[str], cursor: Cursor) -> bool:
    symbol, rest = match[2], cursor.text[match.end() : match.end() + 12]
    if symbol == "in" and cursor.gap and not match[1]:
        # The preposition, unless nothing could be its object.
        return not re.match(r"\. [a-z]|\.?[,)]| (?:long|wide|tall|high|deep|thick|of|by|x)\b", rest)
    if len(symbol) == 1 and symbol.isalpha():
        # An initial, as in "12 W. Main", or part of a code, as in "B2L5".
        is_initial = (
            symbol.isupper()
            and re.match(r"\. ?[A-Z]", rest)
            and cursor.after(match.end() + 1).lower() not in FUNCTION_WORDS
        )
        return bool(
            is_initial or (rest[:1].isdigit() and symbol != "h") or re.match(r"[-&][A-Za-z]", rest)
        )
    return False


@rule(r"/ ?(?=([A-Za-zμ]{1,12}))")
def per(match: re.Match[str], cursor: Cursor) -> str | None:
    previous = cursor.tokens[-1] if cursor.tokens else None
    if previous is None or cursor.gap.strip():
        return None
    dividend = cursor.text[previous.start : previous.end].rstrip("²³.")
    periods = ("second", "minute", "hour", "day", "night", "week", "month", "year", "person")
    is_rate = (
        cursor.count
        or match[1] in periods
        or (unit_named(dividend) and dividend != "in" and unit_named(match[1]))
    )
    return "per" if is_rate else None
