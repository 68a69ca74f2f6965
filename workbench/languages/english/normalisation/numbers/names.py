"""The names of numbers, as an American says them."""

import re
from functools import lru_cache

from num2words import num2words

# Digits may be grouped in threes, or as in India: 1,00,000.
_GROUPED = r"\d{1,3}(?:(?:,\d{3}){1,6}|(?:,\d\d){1,3},\d{3})(?!\d)"
NUMBER = rf"(?:(?:{_GROUPED}|\d{{1,40}})(?:\.\d{{1,40}})?|\.\d{{1,40}})"
# Past the trillions, a listener is better served by the digits.
_LONGEST_CARDINAL = 15


@lru_cache(maxsize=4096)
def cardinal(value: int) -> str:
    return _plain(num2words(value))


def ordinal(value: int) -> str:
    return _plain(num2words(value, to="ordinal"))


def year(value: int) -> str:
    """Say a number in pairs of digits, as a year, a 747 or room 101 is said."""
    high, low = divmod(value, 100)
    if not 100 <= value <= 9999 or (high % 10 == 0 and low < 10):
        return cardinal(value)
    return f"{cardinal(high)} {two_digits(low) if low else 'hundred'}"


def two_digits(value: int) -> str:
    """Say minutes, or the end of a year: "oh five"."""
    return f"oh {cardinal(value) if value else 'oh'}" if value < 10 else cardinal(value)


def digits(written: str) -> str:
    return " ".join(cardinal(int(digit)) for digit in re.findall("[0-9]", written))


def decimal(written: str) -> str:
    """Say any number that matches NUMBER."""
    whole, _, fractional = written.replace(",", "").partition(".")
    if len(whole) > _LONGEST_CARDINAL or (len(whole) > 1 and whole[0] == "0"):
        words = digits(whole)
    else:
        words = cardinal(int(whole)) if whole else ""
    return f"{words} point {digits(fractional)}".strip() if fractional else words


def fraction(numerator: int, denominator: int, *, after_whole: bool = False) -> str:
    part = {2: "half", 4: "quarter"}.get(denominator) or ordinal(denominator).removeprefix("one ")
    if numerator != 1:
        words = f"{cardinal(numerator)} {plural(part)}"
    elif after_whole:
        words = f"{'an' if part[0] == 'e' else 'a'} {part}"
    else:
        words = f"one {part}"
    return f"and {words}" if after_whole else words


def plural(words: str) -> str:
    """Return the plural of a number's name: "eighties", "sixes", "halves"."""
    for ending, changed in (("y", "ies"), ("x", "xes"), ("half", "halves")):
        if words.endswith(ending):
            return words.removesuffix(ending) + changed
    return words + "s"


def _plain(words: str) -> str:
    return " ".join(word for word in re.findall("[a-z]+", words) if word != "and")
