"""The readings that SSML's say-as element can ask for."""

import re
from collections.abc import Callable

from workbench.text.english import dates, numbers, roman
from workbench.text.english.measures import CHARACTERS
from workbench.text.english.word_lists import MONTHS

_WHOLE_NUMBER = re.compile(r"[0-9][0-9,]{0,18}")
_LARGEST = 10**15


def say_as(text: str, kind: str, form: str, detail: str = "") -> str | None:
    """Text that reads as `text` does when taken as `kind`; None if it cannot be taken so."""
    reader = _READERS.get(kind)
    if reader is _cardinal and (form == "," or detail == "."):
        # The format is the decimal sign, and the detail is the one between thousands.
        text = text.replace(".", "").replace(",", ".")
    return reader(text.strip(), form) if reader else None


def _characters(text: str, form: str) -> str:
    words = [
        numbers.digits(character) or CHARACTERS.get(character) or character.upper()
        for character in text
        if not character.isspace()
    ]
    # Without its full stop, a leading A would be the article.
    return re.sub("^A ", "A. ", " ".join(words))


def _integer(text: str) -> int | None:
    value = (
        int(text.replace(",", ""))
        if _WHOLE_NUMBER.fullmatch(text)
        else roman.value_of(text.upper())
    )
    return value if value is not None and value < _LARGEST else None


def _cardinal(text: str, form: str) -> str | None:
    if form == "ordinal":
        return _ordinal(text, "")
    unsigned = text.lstrip("-+")
    if (value := _integer(unsigned)) is not None:
        words = numbers.cardinal(value)
    elif re.fullmatch(numbers.NUMBER, unsigned, re.ASCII):
        words = numbers.decimal(unsigned)
    else:
        return None
    return "minus " * text.startswith("-") + words


def _ordinal(text: str, form: str) -> str | None:
    value = _integer(re.sub(r"(?<=\d)(?:st|nd|rd|th|\.)$", "", text))
    return None if value is None else numbers.ordinal(value)


def _digits(text: str, form: str) -> str | None:
    if not re.search("[0-9]", text):
        return None
    return _characters(re.sub(r"[-.,()/]", "", text), form)


def _date(text: str, form: str) -> str | None:
    fields = re.findall("[0-9]+", text)
    if not form or re.search("[A-Za-z]", text):
        return text
    if len(fields) == 1 and len(fields[0]) == len(form):  # a format such as "yyyymmdd"
        fields = [fields[0][slice(*run.span())] for run in re.finditer(r"(.)\1*", form)]
    order = re.sub(r"(.)\1+", r"\1", re.sub("[^dmy]", "", form))
    if len(order) != len(fields) or not fields or max(map(len, fields)) > 4:
        return None
    given = dict(zip(order, fields, strict=True))
    year = given.get("y", "")
    if "d" in given and "m" in given:
        return dates.date(int(given["d"]), int(given["m"]), year, day_first=order[0] == "d")
    if "d" in given:
        return f"the {numbers.ordinal(int(given['d']))}"
    if not 1 <= int(given.get("m", 1)) <= len(MONTHS):
        return None
    month = MONTHS[int(given["m"]) - 1] if "m" in given else ""
    return f"{month} {numbers.year(int(year)) if year else ''}".strip()


def _as_usual(text: str, form: str) -> str:
    return text


_READERS: dict[str, Callable[[str, str], str | None]] = {
    **dict.fromkeys(("characters", "spell-out", "letters", "verbatim"), _characters),
    **dict.fromkeys(("cardinal", "number"), _cardinal),
    **dict.fromkeys(("digits", "telephone"), _digits),
    **dict.fromkeys(("time", "currency", "fraction", "unit", "address"), _as_usual),
    "ordinal": _ordinal,
    "date": _date,
}
