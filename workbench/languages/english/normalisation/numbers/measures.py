"""Money and units of measurement."""

import re

from workbench.languages.english.normalisation.cursor import Count, Cursor, Reading, rule
from workbench.languages.english.normalisation.numbers import names
from workbench.languages.english.normalisation.numbers.names import NUMBER
from workbench.languages.english.punctuation.sentence_ends import Ends
from workbench.languages.english.word_lists import FUNCTION_WORDS, load, word_class, word_set

_TABLES = load("measures")
SIGNS: dict[str, str] = _TABLES["signs"]
CHARACTERS: dict[str, str] = _TABLES["characters"]
UNITS: dict[str, str] = _TABLES["units"]
_CURRENCIES: dict[str, dict[str, str]] = _TABLES["currencies"]
_SCALES: dict[str, str] = _TABLES["scales"]

_CURRENCY = "|".join(map(re.escape, sorted(_CURRENCIES, key=len, reverse=True)))
_SCALE = r"(?i:[ -](?:thousand|million|billion|trillion)| ?[bmt]n|[kmbt])\b"
_IN_ANGLE = re.compile(r"""° ?(?:[\d.]+ ?(?:''|['′"″”])? ?){0,2}\Z""")
_AFTER_ROAD = re.compile(r"\b(?:I-|(?:US|SR|Route|Rte|Rt|Highway|Hwy|Interstate)\.?[- ])\d+ ?\Z")
_SIZE = r"""(?:[\d./½¼¾'′"″”x× -]|by){0,30}"""
_AFTER_ARTICLE = re.compile(rf"\b[Aa]n? {_SIZE}\Z")
_REST_OF_SIZE = re.compile(rf"""{_SIZE}(?<=['′"″”])""")
_REST_OF_RANGE = re.compile(rf"(?: ?[-–] ?| to | and | or ){NUMBER} ?m\b")
_COMPASS: dict[str, str] = load("abbreviations")["compass"]
_COUNTED, _MEASURED = word_class("counted_things"), word_class("measured_things")
_COUNTING, _EXTENTS = word_class("counting"), word_class("extents")
_IRREGULAR_PLURALS = word_class("irregular_plurals")
_POWERS = {"2": "square", "²": "square", "3": "cubic", "³": "cubic"}
_LENGTHS = frozenset({"mm", "cm", "m", "km", "in", "ft", "yd", "mi"})
# Customary units are often written with a full stop, and metric ones never.
_DOTTED = word_set("in ft yd mi oz lb gal qt tsp tbsp min sec hr yr")
# With no number before them, these are still nothing but units.
_UNMISTAKABLE = word_set(
    "kg km cm mg ml lbs mph Hz kHz MHz GHz dB kWh tsp tbsp hrs mins yrs μm μg μs μl μL"
)
_PERIODS = word_set("second minute hour day night week month year person")
# After these, "2h" is no two hours.
_LETTERED_THINGS = word_set("example examples figure figures sentence sentences item items")
_SUFFIXED_SCALES = {"M": "million", "x": "times", "pc": "percent"} | {
    symbol: _SCALES[symbol] for symbol in ("k", "mn", "bn", "tn")
}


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
    words = " to ".join(map(names.decimal, amounts))
    if scale:
        scale = scale.strip(" -").lower()
        words += " " + _SCALES.get(scale, scale)
    forms = [inflect(currency["unit"], singular=singular) for singular in (False, True)]
    if cursor.after(end).lower() not in forms:  # as it is in "$5 million dollars"
        words += " " + forms[attributive or words == "one"]
    return Reading(words, Count.MANY)


def _with_cents(whole: str, cents: int, currency: dict[str, str], attributive: bool) -> str:
    unit_name = inflect(currency["unit"], singular=attributive or int(whole) == 1)
    cent_name = inflect(currency["cent"], singular=attributive or cents == 1)
    units = f"{names.decimal(whole)} {unit_name}"
    change = f"{names.cardinal(cents)} {cent_name}"
    if not cents:
        return units
    if not int(whole):
        return change
    return f"{units} {names.two_digits(cents)}" if attributive else f"{units} and {change}"


@rule(rf"({_CURRENCY}) ?(-?)({NUMBER})(?:[-–](?:\1(?={NUMBER}{_SCALE}))?({NUMBER}))?({_SCALE})?")
def money(match: re.Match[str], cursor: Cursor) -> Reading:
    amounts = [amount for amount in match.group(3, 4) if amount]
    reading = _sum_of_money(match[1], amounts, match[5], match.end(), cursor)
    return reading._replace(words="minus " + reading.words) if match[2] else reading


@rule(rf"({NUMBER})({_SCALE})? ?({_CURRENCY})(?! ?\d|\w)")
def money_before_its_sign(match: re.Match[str], cursor: Cursor) -> Reading:
    return _sum_of_money(match[3], [match[1]], match[2], match.end(), cursor)


@rule(r"""(?<=[\d¼-¾⅐-⅞])(?:["″”]|''|′′|['′](?=[\dxNSEW]|\W|\Z))""")
def prime(match: re.Match[str], cursor: Cursor) -> Reading | None:
    """Read the marks for feet and inches, which after degrees are minutes and seconds."""
    earlier, later = cursor.earlier(40), cursor.text[match.end() : match.end() + 8]
    if cursor.count is None or re.search(r"(?<![.\d])\d{4}\Z", earlier):
        return None
    is_double = match[0] not in ("'", "′")
    if _IN_ANGLE.search(earlier):
        return Reading(inflect(("minute", "second")[is_double], singular=cursor.count is Count.ONE))
    in_size = re.search(r"""\d(?:['′] ?|['"”] ?[x×] ?)[\d./ ½¼¾]+\Z""", earlier) or re.match(
        r"""\d| ?[x×] ?\d| \d\d?["″”]""", later
    )
    if match[0][0] not in "′″" and not in_size and cursor.closes_quotation(match.start()):
        return None
    size = _REST_OF_SIZE.match(cursor.text, match.start())
    noun = cursor.after(size.end() if size else match.end()).lower()
    modifies = _AFTER_ARTICLE.search(earlier) and noun and noun not in FUNCTION_WORDS
    singular = cursor.count is Count.ONE or bool(modifies)
    return Reading(inflect(UNITS["in" if is_double else "ft"], singular=singular))


@rule(r"(?:[NSEW]|[NS][EW])(?![\w'&]|-[A-Za-z])")
def bearing(match: re.Match[str], cursor: Cursor) -> str | None:
    """Read a point of the compass after a coordinate or the number of a road."""
    earlier = cursor.earlier(30)
    if not (_IN_ANGLE.search(earlier) or _AFTER_ROAD.search(earlier)):
        return None
    return "".join(_COMPASS[letter] for letter in match[0])


def is_plural(word: str) -> bool:
    """Return whether a word in lower case looks like a plural noun."""
    has_ending = word.islower() and re.search("[^sui]s$", word) and word not in FUNCTION_WORDS
    return bool(has_ending) or word in _IRREGULAR_PLURALS


def unit_named(symbol: str) -> str | None:
    return UNITS.get(symbol) or (UNITS.get(symbol.lower()) if len(symbol) > 2 else None)


@rule(
    r"(?:(sq|cu)\.? ?(?=[cmk]?m|in|ft|yd))?"
    r"(fl\.? oz|° ?[CF]\b|[%‰¢°℃℉]|[kM]?Ω|[cm]?m(?=x\d)"
    r"|μ?[A-Za-z]{1,4}(?![A-Za-z\u00c0-\u036fΑ-ω]|'[a-z]))"
    r"([²³]|(?<!°)[23]\b)?"
)
def unit(match: re.Match[str], cursor: Cursor) -> Reading | None:
    area, symbol, power = match.groups()
    is_unit = area or symbol in _UNMISTAKABLE or (power in ("²", "³") and symbol in _LENGTHS)
    if not (cursor.count or is_unit or cursor.before().lower() == "per"):
        return None
    if cursor.count and not (area or power) and _is_scale(symbol, match.end(), cursor):
        return Reading(_SCALES[symbol.lower()], Count.MANY)
    follows_hours = symbol == "m" and cursor.count and cursor.before_amount().startswith("hour")
    name = "minute" if follows_hours else unit_named(symbol) or _suffix(symbol, cursor)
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


def _is_scale(symbol: str, end: int, cursor: Cursor) -> bool:
    """Tell the millions of "3m people" from the meters of "3m waves", and "2B users" from "2B"."""
    if symbol not in ("m", "b", "B", "K"):
        return False
    if rest := _REST_OF_RANGE.match(cursor.text, end):
        end = rest.end()
    first = cursor.after(end).lower()
    is_modifier = first and first not in FUNCTION_WORDS and first not in _EXTENTS
    second = cursor.after(end + 1 + len(first)).lower() if is_modifier else ""
    if first in _MEASURED or second in _MEASURED:
        return False
    if first in _COUNTED or (second in _COUNTED and not is_plural(first)):
        return symbol == "m" or not cursor.gap
    if symbol != "m" or cursor.gap or first in _EXTENTS:
        return False
    if cursor.before_amount().lower() in ("a", "an", "the", "men's", "women's"):
        return False
    is_counted = not is_modifier and _COUNTING & cursor.words_near(end, before=4)
    return is_plural(first) or first in ("are", "were", "have") or bool(is_counted)


def _is_singular(end: int, cursor: Cursor) -> bool:
    if cursor.count is None:
        return cursor.before().lower() in ("per", "one", "a", "each")
    is_attributive = cursor.gap == "-" or cursor.modifies_noun(end, after_amount=True)
    return cursor.count is Count.ONE or is_attributive or cursor.after(end) in _MEASURED


def _suffix(symbol: str, cursor: Cursor) -> str | None:
    """Read what is a unit only when it touches its number: "50p", "10k", "3x"."""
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
