"""Greek letters used as symbols, alone or in a formula such as "ΔF0"."""

import re
import unicodedata

from workbench.languages.english.normalisation import capitals
from workbench.languages.english.normalisation.cursor import Cursor

_LETTER = "[Α-Ωα-ρσ-ω]"
_PIECE = re.compile(f"{_LETTER}|[A-Za-z]+")
_GREEK_WORD = "[Ά-ώἀ-ῼ]{2}"
_ALSO_IPA = re.compile("[θβχ]")
_MOST_LETTERS = 3


def read_symbol(written: str, end: int, cursor: Cursor) -> str | None:
    """Return the words for a symbol, or None for a word of Greek or a phonetic transcription."""
    pieces = _PIECE.findall(written)
    latin = "".join(piece for piece in pieces if piece.isascii())
    if "".join(pieces) != written or len(written) - len(latin) > _MOST_LETTERS:
        return None
    if not latin and len(written) > 1:
        nearby = f"{cursor.earlier(4)} {cursor.text[end : end + 4]}"
        if re.search(_GREEK_WORD, nearby) or (len(written) > 2 and not written.isupper()):
            return None
    is_bracketed = cursor.earlier(1) in ("/", "[")
    may_be_ipa = latin.islower() and _ALSO_IPA.search(written)
    if may_be_ipa and (is_bracketed or re.search("[aeiou]", latin)):
        return None
    return " ".join(map(_read_piece, pieces))


def _read_piece(piece: str) -> str:
    if not piece.isascii():
        return unicodedata.name(piece).split()[-1].lower().replace("lamda", "lambda")
    is_word = len(piece) > 2 and not piece.isupper() and capitals.can_be_said(piece)
    return piece if is_word else capitals.spell(piece)
