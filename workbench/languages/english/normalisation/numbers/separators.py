"""Numbers written as in other countries: "10 000", "2,5" and "1.234,50"."""

import re

from workbench.languages.english.word_lists import MONTHS, word_class

_SPACE = "[ \u00a0\u2007-\u200a\u202f]"
_SPACED_DIGITS = re.compile(rf"(?<![\w:/])(?<!\d[.,])(?<![^\W\d]-)\d++(?:{_SPACE}\d++)++")
_GROUPED = re.compile(rf"[1-9]\d{{0,2}}(?:{_SPACE}\d{{3}}){{1,6}}")
_GROUPED_BY_SIGNS = re.compile(
    r"(?<![\w.,'])[1-9]\d{0,2}(?:(?:\.\d{3}){2,6}|\.\d{3}(?=,\d)|(?:'\d{3}){1,6})(,\d++)?(?![.,']?\d)"
)
_DECIMAL_COMMA = re.compile(r"(?<![\d:/])(?<!\d[.,])(\d++(?:,\d{3}(?=,\d))*+),(\d++)(?![.,:/]\d)")
_REST_OF_TELEPHONE = re.compile(r"-\d{4}|[-.]\d{3}[-.]\d")
_YEAR = re.compile(r"(?:1\d|20)\d\d")
_LAST_WORD = re.compile(r"([A-Za-z]+)(\.?) ?\Z")
_MONTHS = {*MONTHS, *(month[:3] for month in MONTHS), "Sept"}
_NUMBERED = word_class("labels", "numbered_things", "numbered_places")
_LISTED = {f"{word}s" for word in _NUMBERED} | word_class("listed_places")
_CODES = word_class("codes")
_LONGEST_NETWORK_PART = 255


def with_american_separators(text: str) -> str:
    """Return the text with commas between thousands and points before decimals.

    Each character keeps its offset.
    """
    text = _SPACED_DIGITS.sub(_spaces_as_commas, text)
    text = _GROUPED_BY_SIGNS.sub(_signs_as_commas, text)
    return _DECIMAL_COMMA.sub(_comma_as_point, text)


def _earlier(match: re.Match[str]) -> str:
    return match.string[max(0, match.start() - 20) : match.start()]


def _word_before(match: re.Match[str]) -> str:
    """Return the word before a number, unless it ends a sentence. Only a month keeps capitals."""
    last = _LAST_WORD.search(_earlier(match))
    if last is None or (last[2] and len(last[1]) > 4):
        return ""
    word = last[1]
    return word if word in _MONTHS else word.lower()


def _spaces_as_commas(match: re.Match[str]) -> str:
    written, before = match[0], _word_before(match)
    first, second, *_ = parts = written.split()
    rest = match.string[match.end() : match.end() + 8]
    is_dialled = before in _CODES or (_earlier(match).endswith((") ", "+")) and len(parts) > 2)
    goes_on = _REST_OF_TELEPHONE.match(rest) and "000" not in parts
    if goes_on or (is_dialled and second != "000"):
        return written
    # A typesetter's space is only ever put inside a number, and no number opens with a zero.
    may_be_two = written[len(first)] == " " and second[0] != "0"
    is_label = before in _MONTHS or before in _NUMBERED
    start = len(first) + 1 if _YEAR.fullmatch(first) or (is_label and may_be_two) else 0
    counts_them = re.match(r"-[a-z]|s\b|[/:]\d", rest) and before not in ("a", "an", "the")
    if (may_be_two and counts_them) or not _GROUPED.fullmatch(written, start):
        return written  # as in "two 100-meter heats", with the two in digits
    return written[:start] + re.sub(_SPACE, ",", written[start:])


def _signs_as_commas(match: re.Match[str]) -> str:
    parts = match[0].split(".")
    if len(parts) == 4 and not match[1] and max(map(int, parts)) <= _LONGEST_NETWORK_PART:
        return match[0] if "000" not in parts else match[0].replace(".", ",")
    return match[0].translate(str.maketrans(".',", ",,."))


def _comma_as_point(match: re.Match[str]) -> str:
    whole, decimals = match.groups()
    earlier, later = _earlier(match), match.string[match.end() : match.end() + 20]
    before = _word_before(match)
    is_thousands = len(decimals) == 3 and whole != "0"
    is_list = (
        before in _LISTED
        or before in _MONTHS
        or bool(_YEAR.fullmatch(whole) and _YEAR.fullmatch(decimals))
        or (earlier.endswith(("(", "[", "{")) and later.startswith((")", "]", "}")))
        or bool(re.match(r",? (?:and|or) \d++(?!,\d)", later) and before != "between")
        or bool(re.match("-[a-z]{2}", later) and before not in ("a", "an"))  # 1,3-butadiene
    )
    return match[0] if is_thousands or is_list else f"{whole}.{decimals}"
