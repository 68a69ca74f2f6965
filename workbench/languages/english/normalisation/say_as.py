"""The readings that SSML's say-as element can ask for."""

import re
from collections.abc import Callable

from workbench.languages.english.normalisation.numbers import dates, names, roman
from workbench.languages.english.normalisation.numbers.measures import CHARACTERS
from workbench.languages.english.word_lists import MONTHS
from workbench.text.language import SayAs

_Reader = Callable[[str, str], str | None]  # is given the text and its format

_WHOLE_NUMBER = re.compile(r"[0-9]{1,19}|[0-9]{1,3}(?:,[0-9]{3}){1,5}")
_LARGEST = 10**15
_TIME = re.compile(r"([01]?[0-9]|2[0-4])[:.]?([0-5][0-9])(?:[:.]?([0-5][0-9]))?( ?[AaPp][.Mm]*)?")
_DURATION = re.compile(
    r"(?:(?P<hour>[0-9]{1,4}) ?h ?)?(?:(?P<minute>[0-9]{1,4}) ?(?:min|m|['′’]) ?)?"
    r"""(?:(?P<second>[0-9]{1,4}(?:\.[0-9]{1,3})?) ?(?:sec|s|''|["″”]))?"""
)
# With no digit, as "noon"; or an hour and any minutes before words, as "4 pm" and "9:30 GMT".
_TIME_IN_WORDS = re.compile(
    r"[^0-9]*|(?:[01]?[0-9]|2[0-4])(?::[0-5][0-9]){0,2}(?: ?[AaPp]\.?[Mm]\b[^0-9]*| [^0-9]+)?"
)


def say_as(text: str, kind: str, form: str, detail: str) -> SayAs | None:
    """Return how `text` reads when taken as `kind`, or None if it cannot be taken so."""
    reader = _READERS.get(kind)
    if reader is _cardinal:
        # The format is the decimal sign, and the detail is the one between thousands.
        point = form if len(form) == 1 else "," if detail == "." else "."
        between = detail if len(detail) == 1 else "." if point == "," else ","
        text = text.strip().translate({ord(between): ",", ord(point): "."})
    if reader is None or (words := reader(text.strip(), form)) is None:
        return None
    is_obeyed = {
        "format": not form or re.fullmatch(_FORMATS.get(reader, ""), form),
        "detail": not detail or (reader is _cardinal and len(detail) == 1),
    }
    ignored = [attribute for attribute, obeyed in is_obeyed.items() if not obeyed]
    return SayAs(words, ignored, is_spelt=reader in (_characters, _digits))


def _characters(text: str, form: str) -> str:
    words = [
        names.digits(character) or CHARACTERS.get(character) or character.upper()
        for character in text
        if not character.isspace()
    ]
    return " ".join(words)


def _integer(text: str) -> int | None:
    in_digits = _WHOLE_NUMBER.fullmatch(text)
    value = int(text.replace(",", "")) if in_digits else roman.value_of(text.upper())
    return value if value is not None and value < _LARGEST else None


def _cardinal(text: str, form: str) -> str | None:
    if form == "ordinal":
        return _ordinal(text, "")
    if form in ("digits", "telephone"):
        return _digits(text, "")
    unsigned = re.sub("^[-+]", "", text)
    if (value := _integer(unsigned)) is not None:
        words = names.cardinal(value)
    elif re.fullmatch(names.NUMBER, unsigned, re.ASCII):
        words = names.decimal(unsigned)
    else:
        return None
    return "minus " * text.startswith("-") + words


def _ordinal(text: str, form: str) -> str | None:
    value = _integer(re.sub(r"(?<=\d)(?:st|nd|rd|th|\.)$", "", text))
    return None if value is None else names.ordinal(value)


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
        return f"the {names.ordinal(day)}" if 1 <= (day := int(given["d"])) <= 31 else None
    if not 1 <= int(given.get("m", 1)) <= len(MONTHS):
        return None
    month = MONTHS[int(given["m"]) - 1] if "m" in given else ""
    return f"{month} {names.year(int(year)) if year else ''}".strip()


def _time(text: str, form: str) -> str | None:
    """Read a duration, or a time whose fields a colon, a full stop or nothing parts."""
    if duration := _DURATION.fullmatch(text):
        amounts = {
            unit: names.decimal(re.sub("^0+(?=[0-9])", "", amount))
            for unit, amount in duration.groupdict().items()
            if amount
        }
        return " ".join(f"{said} {unit}{'s' * (said != 'one')}" for unit, said in amounts.items())
    if not (time := _TIME.fullmatch(text)):
        return text if _TIME_IN_WORDS.fullmatch(text) else None
    half_of_day = f" {time[4].strip()[0].lower()}m" if time[4] else ""
    return ":".join(filter(None, time.group(1, 2, 3))) + half_of_day


def _as_usual(text: str, form: str) -> str:
    return text


_READERS: dict[str, _Reader] = {
    **dict.fromkeys(("characters", "spell-out", "letters", "verbatim"), _characters),
    **dict.fromkeys(("cardinal", "number"), _cardinal),
    **dict.fromkeys(("digits", "telephone"), _digits),
    **dict.fromkeys(("currency", "fraction", "unit", "address"), _as_usual),
    "ordinal": _ordinal,
    "date": _date,
    "time": _time,
}
_FORMATS: dict[_Reader, str] = {
    _characters: "characters",
    _cardinal: ".|cardinal|ordinal|digits|telephone",
    _date: r"[-/. dmy]+",
    _time: "hms12|hms24",
}
