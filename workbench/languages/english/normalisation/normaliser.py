"""Plain text to the words that a person would say for it."""

import re
import unicodedata
from collections.abc import Sequence
from functools import lru_cache
from string import digits

from workbench.languages.english.lexicon import dictionary
from workbench.languages.english.normalisation import (
    abbreviations,
    capitals,
    references,
    signs,
    stutters,
)
from workbench.languages.english.normalisation.cursor import Cursor, Reading, Rule
from workbench.languages.english.normalisation.numbers import dates, measures, numerals, roman
from workbench.languages.english.normalisation.numbers.separators import with_american_separators
from workbench.languages.english.word_lists import FUNCTION_WORDS, word_class
from workbench.text.tokens import Token, TokenKind

_INVISIBLE = re.compile("[\u00ad\u200b-\u200f\u2060\ufeff]")
_LETTERS = (
    rf"(?:[^\W\d_²³¹¼-¾⁰-₟⅐-↉{numerals.ENCLOSED}][\u0300-\u036f\u00ad\u200b-\u200d\u2060]{{0,4}})"
)
# Longer strings are cut, which keeps every later step's work on one word small.
_WORD = re.compile(rf"{_LETTERS}{{1,60}}(?:'{_LETTERS}{{1,20}}){{0,3}}")
_ELISION = re.compile(
    rf"(?<![\w.,!?])'(?i:{'|'.join(sorted(word_class('elisions')))})\b(?:(?<=n)')?"
)
# These have plain forms, which would make a transcription such as [kʰæt] pass for a spelling.
_PHONETIC = re.compile("[\\u02b0-\\u02b8\\u02e0-\\u02e4]|^[æðøœçþ]$")
_SPACE = re.compile(r"\s*")
_SILENT_SIGNS = frozenset("`´^|~<>¦¨")
_SILENT_CATEGORIES = ("P", "Z", "Cc", "Cf")
_LONGEST_TOKEN = 400

_DIGIT_RULES = (
    signs.address,
    measures.money_before_its_sign,
    *references.RULES,
    *dates.RULES,
    *numerals.RULES,
)
_LETTER_RULES = (
    signs.address,
    measures.money,
    dates.meridiem,
    signs.operator,
    measures.bearing,
    *references.RULES,
    measures.unit,
    stutters.false_start,
    roman.numeral,
    *abbreviations.RULES,
)
_SIGN_RULES = (
    signs.phonemic_slash,
    measures.money,
    measures.unit,
    measures.per,
    measures.prime,
    signs.extension,
    roman.numeral_sign,
    *dates.RULES,
    *numerals.RULES,
    *signs.RULES,
)
_GREEK_LETTER = "[Α-Ωα-ρσ-ω]"
_SYMBOL_PIECE = re.compile(f"{_GREEK_LETTER}|[A-Za-z]+")
_GREEK_WORD = "[Ά-ώἀ-ῼ]{2}"
_ALSO_IPA = re.compile("[θβχ]")
_MOST_GREEK_LETTERS = 3
_USUAL_FORMS = str.maketrans(
    {"’": "'", "ʼ": "'", "−": "-", "‐": "-", "‑": "-", "‒": "–", "º": "°", "∕": "/", "∆": "Δ"}
    | {"\u2126": "Ω", "\u212a": "K"}
)
_SPACES = re.compile("[\t\u00a0\u2000-\u200a\u202f\u205f]")
_RESTYLED = ("<square>", "<font>", "<circle>", "<compat>", "<wide>", "<small>")
_READABLE = re.compile("[!-~°¢£¥₩Α-Ωα-ω]+")


def normalise(text: str) -> list[Token]:
    """Return every word, and all that cannot be spoken. Only punctuation is left between them."""
    plain, offsets = _in_usual_characters(text)
    tokens = _tokens(plain)
    if len(plain) != len(text):
        tokens = [
            token._replace(start=offsets[token.start], end=offsets[token.end - 1] + 1)
            for token in tokens
        ]
    return _with_shared_spans(tokens)


def _tokens(text: str) -> list[Token]:
    cursor = Cursor(text)
    while True:
        space = _SPACE.match(text, cursor.position)
        cursor.position = space.end() if space else cursor.position
        if cursor.position >= len(text):
            return cursor.tokens
        if word := _WORD.match(text, cursor.position):
            _read_word(word, cursor)
        elif not _apply(_DIGIT_RULES if text[cursor.position] in digits else _SIGN_RULES, cursor):
            _read_character(cursor)


def _apply(rules: tuple[Rule, ...], cursor: Cursor) -> bool:
    for pattern, read in rules:
        match = pattern.match(cursor.text, cursor.position)
        if match and (reading := read(match, cursor)):
            cursor.advance(Reading(reading) if isinstance(reading, str) else reading, match.end())
            return True
    return False


def _read_word(match: re.Match[str], cursor: Cursor) -> None:
    written, end = match[0], match.end()
    if written in FUNCTION_WORDS and len(written) > 2 and cursor.text.startswith(" ", end):
        cursor.advance(Reading(written, kind=TokenKind.WORD), end)  # no rule reads these otherwise
    elif not _apply(_LETTER_RULES, cursor):
        cursor.advance(_plain_word(written, end, cursor), end)


def _plain_word(written: str, end: int, cursor: Cursor) -> Reading:
    if not written.isascii():
        if _PHONETIC.search(written):
            return Reading(written, kind=TokenKind.UNSPEAKABLE)
        written = unicodedata.normalize("NFKC", _INVISIBLE.sub("", written))
        if not re.fullmatch("[A-Za-z][A-Za-z']*", dictionary.unaccented(written)):
            if symbol := _read_greek_symbol(written, end, cursor):
                return Reading(symbol)
            return Reading(written.replace(" ", ""), kind=TokenKind.UNSPEAKABLE)
    if len(written) == 1:
        plain = dictionary.unaccented(written)
        return abbreviations.read_letter(plain, end, cursor) if len(plain) == 1 else Reading(plain)
    if _drops_its_g(written, end, cursor):
        return Reading((written.lower() if written.isupper() else written) + "'", end=end + 1)
    if written[1:].islower() and cursor.text.startswith("(s)", end):
        return capitals.read_word(written + "s", end + 3, cursor)._replace(end=end + 3)
    return capitals.read_word(written, end, cursor)


def _drops_its_g(word: str, end: int, cursor: Cursor) -> bool:
    if not (cursor.text.startswith("'", end) and re.search("[aeiouy].*in$", word.lower())):
        return False
    if dictionary.is_listed(word + "'"):
        return True
    if not dictionary.is_listed(word):
        return dictionary.is_known(word + "g")
    # After a word or name such as "robin", the apostrophe may close a quotation.
    return dictionary.is_listed(word + "g") and not cursor.closes_quotation(end)


def _read_character(cursor: Cursor) -> None:
    character = cursor.text[cursor.position]
    category = unicodedata.category(character)
    if elision := _ELISION.match(cursor.text, cursor.position):
        word = elision[0].lower()
        cursor.advance(Reading("and" if word.strip("'") == "n" else word), elision.end())
    elif character in _SILENT_SIGNS or category.startswith(_SILENT_CATEGORIES):
        cursor.position += 1
    else:
        cursor.advance(Reading(character, kind=TokenKind.UNSPEAKABLE), cursor.position + 1)


def _with_shared_spans(tokens: list[Token]) -> list[Token]:
    """Words written with nothing between them, as in "MP3", are read from one token."""
    shared: list[Token] = []
    first = 0
    for index in range(1, len(tokens) + 1):
        if index < len(tokens) and _touch(tokens[first], tokens[index - 1], tokens[index]):
            continue
        start, end = tokens[first].start, tokens[index - 1].end
        group = tokens[first:index]
        if group[0].kind is TokenKind.UNSPEAKABLE:
            spelling = "".join(token.spelling for token in group)
            group = [Token(spelling, start, end, TokenKind.UNSPEAKABLE)]
        elif group[0].end != end:
            group = [token._replace(start=start, end=end) for token in group]
        shared += group
        first = index
    return shared


def _touch(first: Token, left: Token, right: Token) -> bool:
    if (left.kind is TokenKind.UNSPEAKABLE) != (right.kind is TokenKind.UNSPEAKABLE):
        return False
    return right.start < left.end or (
        right.start == left.end and right.end - first.start <= _LONGEST_TOKEN
    )


def _read_greek_symbol(written: str, end: int, cursor: Cursor) -> str | None:
    """Return the words for a symbol such as "ΔF0", or None for Greek or a transcription."""
    pieces = _SYMBOL_PIECE.findall(written)
    latin = "".join(piece for piece in pieces if piece.isascii())
    if "".join(pieces) != written or len(written) - len(latin) > _MOST_GREEK_LETTERS:
        return None
    if not latin and len(written) > 1:
        nearby = f"{cursor.earlier(4)} {cursor.text[end : end + 4]}"
        if re.search(_GREEK_WORD, nearby) or (len(written) > 2 and not written.isupper()):
            return None
    is_bracketed = cursor.earlier(1) in ("/", "[")
    may_be_ipa = latin.islower() and _ALSO_IPA.search(written)
    if may_be_ipa and (is_bracketed or re.search("[aeiou]", latin)):
        return None
    return " ".join(map(_read_symbol_piece, pieces))


def _read_symbol_piece(piece: str) -> str:
    if not piece.isascii():
        return unicodedata.name(piece).split()[-1].lower().replace("lamda", "lambda")
    is_word = len(piece) > 2 and not piece.isupper() and capitals.can_be_said(piece)
    return piece if is_word else capitals.spell(piece)


def _in_usual_characters(text: str) -> tuple[str, Sequence[int]]:
    """Return the text in usual characters, and the offset in `text` that each of them came from.

    One character may give several: "㎏" gives "kg".
    """
    offsets: Sequence[int] = range(len(text))
    if not text.isascii():
        forms = [_plain_form(character) for character in text]
        offsets = [offset for offset, form in enumerate(forms) for _ in form]
        text = "".join(forms)
    return _SPACES.sub(" ", with_american_separators(text)), offsets


@lru_cache(maxsize=4096)
def _plain_form(character: str) -> str:
    if character.isdecimal():
        return str(int(character))
    # Numerals such as Ⅳ and ④ have rules of their own: as "IV" and "4" they would lose their sense.
    is_measure = character in measures.SIGNS or character in measures.UNITS
    has_rule = is_measure or character.isnumeric() or character == "…"
    if not has_rule and unicodedata.decomposition(character).startswith(_RESTYLED):
        plain = unicodedata.normalize("NFKC", character).translate(_USUAL_FORMS)
        if _READABLE.fullmatch(plain):
            return plain
    return character.translate(_USUAL_FORMS)
