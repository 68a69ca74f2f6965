"""Signs that are read as words, and web and e-mail addresses."""

import re

from workbench.languages.english.normalisation import capitals
from workbench.languages.english.normalisation.cursor import Count, Cursor, Reading, Rules, rule
from workbench.languages.english.normalisation.numbers import names
from workbench.languages.english.normalisation.numbers.measures import CHARACTERS, SIGNS, unit_named
from workbench.languages.english.word_lists import CALENDAR, FUNCTION_WORDS, word_class, word_set

_AMOUNT = r"[$£€¥]?\.?\d"
_EQUATION = re.compile(r"[\d.,+*/×÷() x-]{1,40}=")
_AFTER_LENGTH = re.compile(r"""[\d½¼¾](?:['′"″”]{1,2}| ?(?:[cmk]?m|in|ft|yd|px)\.?) ?\Z""")
_REST_OF_SIZE = re.compile(r"[\d.,× ]{1,30}([A-Za-z]{0,20})")
_POWER_OF_TEN = re.compile(r" ?10[\^⁻⁰¹²³⁴-⁹]")
_DOMAINS = "com|org|net|edu|gov|io|info|co|uk|de|fr|ca|au|eu|ai|dev"
_EXTENSIONS = "|".join(sorted(word_class("extensions")))
# With one capital, an extension is more likely a word that opens a sentence.
_ENDING = rf"{_EXTENSIONS}|{_EXTENSIONS.upper()}|TextGrid|NET|(?<=[a-z]{{3}}\.)[chR]"
_SPELT_IN_ADDRESSES = word_set("edu io uk de ca au eu ai ac exe asp sh yml avi ini")
_ADDRESS_PIECE = re.compile(r"(?<=\.)doc(?=x\b)|[A-Z]?[a-z]+|[A-Z]+|\d{1,40}|.")
_SUPERSCRIPTS = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹⁻₀₁₂₃₄₅₆₇₈₉", "0123456789-0123456789")
_LONGEST_TRANSCRIPTION = 60
_BETWEEN_SLASHES = re.compile(r"(?<![\w/:.])/[^\s/\d](?:[^/\n]{0,56}[^\s/])?/(?![\w/])")
RULES = Rules()


@rule(
    r"(?:(?:https?|ftp)://|www\.)[\w./:?=&#%~+@-]{0,300}[\w/]"
    r"|[A-Za-z0-9][\w.+-]{0,63}@[A-Za-z0-9-]{1,63}(?:\.[A-Za-z0-9-]{1,63}){1,5}"
    rf"|(?:[\w-]{{1,63}}\.){{1,5}}(?:{_DOMAINS}|{_ENDING})\b"
    r"(?:/[\w./?=&#%~+-]{0,300}[\w/])?"
)
def address(match: re.Match[str], cursor: Cursor) -> str:
    return _read_address(match[0])


@rule(
    rf"(?<![^\s([*/“‘])(?:\.(?:{_ENDING}|Net|[a-z]\w{{0,30}}|[A-Z]{{1,4}})\b){{1,3}}|(?<=\s[\"'])\.\w{{1,30}}"
)
def extension(match: re.Match[str], cursor: Cursor) -> str | None:
    """Read a name that opens with a dot: ".csv", ".NET", ".gitignore"."""
    if match[0][1:].lower() in FUNCTION_WORDS or match[0][1].isdigit():
        return None  # a full stop with its space on the wrong side, or a number
    return _read_address(match[0])


def _read_address(written: str) -> str:
    words = []
    for piece in _ADDRESS_PIECE.findall(written.removesuffix("/")):
        if piece.isdigit():
            words.append(names.decimal(piece) if len(piece) <= 2 else names.digits(piece))
        elif not piece.isalpha():
            words.append(CHARACTERS.get(piece) or SIGNS[piece])
        elif piece.lower() in _SPELT_IN_ADDRESSES or not capitals.can_be_said(piece):
            words.append(capitals.spell(piece))
        else:
            words.append(piece.lower())
    return " ".join(words)


@RULES.add(rf"[-–](?= ?-?{_AMOUNT})")
def _dash_before_amount(match: re.Match[str], cursor: Cursor) -> str | None:
    earlier = cursor.earlier(8)
    touches_left = bool(re.search(r"""[^\s([{="“:~]\Z""", earlier))
    touches_right = cursor.text[match.end()] != " "
    after_amount = cursor.count or re.search(r"(?:\d(?:st|nd|rd|th|s)?|[%°][CF]?) ?\Z", earlier)
    if after_amount and touches_left == touches_right:
        return "minus" if _EQUATION.match(cursor.text, match.end()) else "to"
    return "minus" if touches_right and not touches_left else None


@RULES.add(r"[-–](?= ?([A-Z][a-z]+))")
def _dash_between_dates(match: re.Match[str], cursor: Cursor) -> str | None:
    def is_date(word: str) -> bool:
        return len(word) > 2 and any(name.startswith(word.lower()) for name in CALENDAR)

    before = cursor.before()
    return "to" if before.istitle() and is_date(before) and is_date(match[1]) else None


@RULES.add(r"(?<=\d[a-y])[-–](?=[b-z]\b)")
def _dash_between_examples(match: re.Match[str], cursor: Cursor) -> str:
    """Read the dash in a range of examples, such as "(2a-c)"."""
    return "to"


@RULES.add(r"(?<=\[)[-–](?=[A-Za-z]{2,20}[],])")
def _minus_feature(match: re.Match[str], cursor: Cursor) -> str:
    """Read the minus of a phonological feature, such as "[-voice]"."""
    return "minus"


@rule(r"/")
def phonemic_slash(match: re.Match[str], cursor: Cursor) -> Reading | None:
    """Leave unsaid the two slashes around a transcription, such as /p, t, k/."""
    at = match.start()
    opening = cursor.text.rfind("/", max(0, at - _LONGEST_TRANSCRIPTION), at)
    is_paired = any(
        _BETWEEN_SLASHES.match(cursor.text, slash) for slash in (at, opening) if slash >= 0
    )
    return Reading("") if is_paired else None


@rule(rf"[x×*:^/](?= ?-?{_AMOUNT})")
def operator(match: re.Match[str], cursor: Cursor) -> str | None:
    sign = match[0]
    if sign == "^":
        return "to the power of" if cursor.tokens else None
    if sign in "x×" and _AFTER_LENGTH.search(cursor.earlier(12)):
        return "by"
    if cursor.count is None:
        return None
    is_sum = _EQUATION.match(cursor.text, match.end()) is not None
    if sign == ":":
        # A ratio, unless it is a citation's year and page.
        year = cursor.text[cursor.tokens[-1].start : match.start()]
        is_cited = re.fullmatch(r"(?:1[5-9]|20)\d\d", year)
        return None if is_cited or cursor.gap or cursor.text[match.end()] == " " else "to"
    if sign == "/":
        return "divided by" if is_sum or cursor.gap else "slash"
    is_size = sign == "x" or (sign == "×" and _is_size(match.end(), cursor))
    is_power = _POWER_OF_TEN.match(cursor.text, match.end())
    return "by" if is_size and not (is_sum or is_power) else "times"


RULES.append(operator)  # the normaliser tries it among the letters' rules too, for "x"


def _is_size(end: int, cursor: Cursor) -> bool:
    """Tell "3 × 4 cm" and "1920×1080" from a product."""
    rest = _REST_OF_SIZE.match(cursor.text, end)
    word = rest[1] if rest else ""
    if word in ("equals", "makes", "gives", "is"):
        return False
    return not cursor.gap or bool(unit_named(word) or (word and word not in FUNCTION_WORDS))


@RULES.add(r"[⁻⁰¹²³⁴-⁹]{1,6}|[₀-₉]{1,6}")
def _raised_digits(match: re.Match[str], cursor: Cursor) -> str | None:
    written = match[0].translate(_SUPERSCRIPTS)
    if match[0] in SIGNS or not re.fullmatch(r"-?\d+", written):
        return None
    words = "minus " * written.startswith("-") + names.decimal(written.lstrip("-"))
    return f"to the power of {words}" if cursor.count and match[0][0] < "₀" else words


@RULES.add("|".join(map(re.escape, sorted(SIGNS, key=len, reverse=True))))
def _sign(match: re.Match[str], cursor: Cursor) -> Reading:
    # "18+" is still an amount.
    return Reading(SIGNS[match[0]], Count.MANY if match[0] == "+" and cursor.count else None)


@RULES.add(r"#")
def _hash(match: re.Match[str], cursor: Cursor) -> str:
    following = cursor.text[match.end() : match.end() + 2]
    if not cursor.gap and re.fullmatch("[A-GJQ]", cursor.before()):
        return "sharp"
    if following.strip()[:1].isdigit():
        return "number"
    return "hashtag" if following[:1].isalpha() else "hash"


@RULES.add(rf"~(?= ?{_AMOUNT})|(?<!\S)[<>](?= )|[<>](?={_AMOUNT})")
def _comparison(match: re.Match[str], cursor: Cursor) -> str | None:
    if match[0] == "~":
        return "to" if cursor.count and not cursor.gap else "about"
    if cursor.text[match.end()] == " " and not cursor.before():
        return None  # a prompt, or a quoted line of mail
    return "less than" if match[0] == "<" else "greater than"


@RULES.add(r"(?<=[A-Za-z0-9])_(?=[A-Za-z0-9])|(?<!/)/(?= ?\w)")
def _joiner(match: re.Match[str], cursor: Cursor) -> str:
    return CHARACTERS[match[0]]
