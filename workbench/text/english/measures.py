"""Money and units of measurement."""

import re

from workbench.text.english import numbers
from workbench.text.english.cursor import Count, Cursor, Reading, rule
from workbench.text.english.numbers import NUMBER
from workbench.text.english.sentence_ends import Ends
from workbench.text.english.word_lists import FUNCTION_WORDS, load, word_set

_TABLES = load("measures")
SIGNS: dict[str, str] = _TABLES["signs"]
CHARACTERS: dict[str, str] = _TABLES["characters"]
UNITS: dict[str, str] = _TABLES["units"]
_CURRENCIES: dict[str, dict[str, str]] = _TABLES["currencies"]
_SCALES: dict[str, str] = _TABLES["scales"]

_CURRENCY = "|".join(map(re.escape, sorted(_CURRENCIES, key=len, reverse=True)))
_SCALE = r"(?i:[ -](?:thousand|million|billion|trillion)| ?[bmt]n|[kmbt])\b"
_OPENING_QUOTE = re.compile(r"""[“‘]|(?<!\w)["']""")
_POWERS = {"2": "square", "²": "square", "3": "cubic", "³": "cubic"}
_LENGTHS = frozenset({"mm", "cm", "m", "km", "in", "ft", "yd", "mi"})
# Customary units are often written with a full stop, and metric ones never.
_DOTTED = word_set("in ft yd mi oz lb gal qt tsp tbsp min sec hr yr")
# With no number before them, these are still nothing but units.
_UNMISTAKABLE = word_set("kg km cm mg ml lbs mph Hz kHz MHz GHz dB kWh tsp tbsp hrs mins yrs")
_PERIODS = word_set("second minute hour day night week month year person")
# After these, "2h" is no two hours.
_LETTERED_THINGS = word_set("example examples figure figures sentence sentences item items")
_SUFFIXED_SCALES = {"k": "thousand", "M": "million", "bn": "billion", "x": "times", "pc": "percent"}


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
        return Reading(_with_cents(whole or "0", int(cents), currency, attributive), Count.MANY)
    words = " to ".join(map(numbers.decimal, amounts))
    if scale:
        scale = scale.strip(" -").lower()
        words += " " + _SCALES.get(scale, scale)
    names = [inflect(currency["unit"], singular=singular) for singular in (False, True)]
    if cursor.after(end).lower() not in names:  # as it is in "$5 million dollars"
        words += " " + names[attributive or words == "one"]
    return Reading(words, Count.MANY)


def _with_cents(whole: str, cents: int, currency: dict[str, str], attributive: bool) -> str:
    unit_name = inflect(currency["unit"], singular=attributive or int(whole) == 1)
    cent_name = inflect(currency["cent"], singular=attributive or cents == 1)
    units, change = (
        f"{numbers.decimal(whole)} {unit_name}",
        f"{numbers.cardinal(cents)} {cent_name}",
    )
    if not cents:
        return units
    if not int(whole):
        return change
    return f"{units} {numbers.two_digits(cents)}" if attributive else f"{units} and {change}"


@rule(rf"({_CURRENCY}) ?(-?)({NUMBER})(?:[-–](?:\1(?={NUMBER}{_SCALE}))?({NUMBER}))?({_SCALE})?")
def money(match: re.Match[str], cursor: Cursor) -> Reading:
    amounts = [amount for amount in match.group(3, 4) if amount]
    reading = _sum_of_money(match[1], amounts, match[5], match.end(), cursor)
    return reading._replace(words="minus " + reading.words) if match[2] else reading


@rule(rf"({NUMBER})({_SCALE})? ?({_CURRENCY})(?! ?\d|\w)")
def money_before_its_sign(match: re.Match[str], cursor: Cursor) -> Reading:
    return _sum_of_money(match[3], [match[1]], match[2], match.end(), cursor)


@rule(r"""(?:(\d{1,3})['′] ?(?=\d\d?(?:["″”]|'')))?(\d{1,3})(["″”]|''|['′](?!\w))""")
def feet_and_inches(match: re.Match[str], cursor: Cursor) -> str | None:
    sign = match[3]
    earlier = cursor.text[max(0, match.start() - 200) : match.start()]
    if not match[1] and sign not in "′″" and _OPENING_QUOTE.search(earlier):
        return None  # it may close a quotation
    amounts = [("ft", match[1]), ("ft" if sign in ("'", "′") else "in", match[2])]
    names = {"ft": "minute", "in": "second"} if cursor.before().startswith("degree") else UNITS
    return " ".join(
        f"{numbers.cardinal(int(amount))} "
        + inflect(names[symbol], singular=int(amount) == 1 or cursor.modifies_noun(match.end()))
        for symbol, amount in amounts
        if amount
    )


def unit_named(symbol: str) -> str | None:
    return UNITS.get(symbol) or (UNITS.get(symbol.lower()) if len(symbol) > 2 else None)


@rule(
    r"(?:(sq|cu)\.? ?)?"
    r"(fl\.? oz|° ?[CF]\b|°[NSEW]\b|[%‰¢°℃℉Ω]|μ?[A-Za-z]{1,4}(?![A-Za-z\u00c0-\u036f]|'[a-z]))"
    r"([²³]|[23]\b)?"
)
def unit(match: re.Match[str], cursor: Cursor) -> Reading | None:
    area, symbol, power = match.groups()
    if not (cursor.count or area or symbol in _UNMISTAKABLE or cursor.before().lower() == "per"):
        return None
    name = unit_named(symbol) or _suffix(symbol, cursor)
    if name is None or _is_something_else(match, cursor):
        return None
    words = inflect(name, singular=_is_singular(match.end(), cursor))
    if area:
        words = f"{'square' if area == 'sq' else 'cubic'} {words}"
    if power and symbol in _LENGTHS:
        words = f"{_POWERS[power]} {words}"
    elif power:
        words += " squared" if _POWERS[power] == "square" else " cubed"
    may_be_dotted = symbol.split()[-1].removesuffix("s") in _DOTTED
    return Reading(words, stop=Ends.BEFORE_CAPITAL if may_be_dotted else None)


def _is_singular(end: int, cursor: Cursor) -> bool:
    if cursor.count is None:
        return cursor.before().lower() in ("per", "one", "a", "each")
    is_attributive = cursor.gap == "-" or cursor.modifies_noun(end, after_amount=True)
    return cursor.count is Count.ONE or is_attributive


def _suffix(symbol: str, cursor: Cursor) -> str | None:
    """What is a unit only when it touches its number: "50p", "10k", "3x"."""
    if cursor.gap or cursor.count is None:
        return None
    if symbol == "p":
        return "penny/pence" if cursor.position - cursor.tokens[-1].start <= 2 else None
    scale = _SUFFIXED_SCALES.get(symbol)
    return scale and f"{scale}/{scale}"


def _is_something_else(match: re.Match[str], cursor: Cursor) -> bool:
    symbol, rest = match[2], cursor.text[match.end() : match.end() + 12]
    if symbol == "in" and cursor.gap and not match[1]:
        # The preposition, unless nothing could be its object.
        no_object = re.match(
            r"\. [a-z]|\.?[,)]| (?:long|wide|tall|high|deep|thick|of|by|x)\b", rest
        )
        return not no_object and cursor.before(2) not in ("feet", "foot")
    if len(symbol) > 1 or not symbol.isalpha():
        return False
    if cursor.count and not cursor.gap and cursor.before_amount().lower() in _LETTERED_THINGS:
        return True
    if symbol.isupper() and re.match(r"\. ?[A-Z]", rest):  # "12 W. Main", but "60 W. Then"
        return cursor.after(match.end() + 1).lower() not in FUNCTION_WORDS
    return (rest[:1].isdigit() and symbol != "h") or bool(re.match("[-&][A-Za-z]", rest))


@rule(r"/ ?(?=([A-Za-zμ]{1,12}))")
def per(match: re.Match[str], cursor: Cursor) -> str | None:
    if not cursor.before():
        return None
    dividend = cursor.text[cursor.tokens[-1].start : cursor.tokens[-1].end].rstrip("²³.")
    between_units = dividend != "in" and unit_named(dividend) and unit_named(match[1])
    return "per" if cursor.count or match[1] in _PERIODS or between_units else None
