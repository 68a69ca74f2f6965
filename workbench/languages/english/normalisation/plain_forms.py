"""Unicode's other ways to write a letter, digit, unit or space, turned into the usual ones."""

import re
import unicodedata
from collections.abc import Sequence
from functools import lru_cache

from workbench.languages.english.normalisation.numbers.measures import SIGNS, UNITS
from workbench.languages.english.normalisation.numbers.separators import with_american_separators

_USUAL_FORMS = str.maketrans(
    {"’": "'", "ʼ": "'", "−": "-", "‐": "-", "‑": "-", "‒": "–", "º": "°", "∕": "/", "∆": "Δ"}
    | {"\u2126": "Ω", "\u212a": "K"}
)
_SPACES = re.compile("[\t\u00a0\u2000-\u200a\u202f\u205f]")
_RESTYLED = ("<square>", "<font>", "<circle>", "<compat>", "<wide>", "<small>")
_READABLE = re.compile("[!-~°¢£¥₩Α-Ωα-ω]+")


def plain_text(text: str) -> tuple[str, Sequence[int]]:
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
    has_rule = character.isnumeric() or character in SIGNS or character in UNITS or character == "…"
    if not has_rule and unicodedata.decomposition(character).startswith(_RESTYLED):
        plain = unicodedata.normalize("NFKC", character).translate(_USUAL_FORMS)
        if _READABLE.fullmatch(plain):
            return plain
    return character.translate(_USUAL_FORMS)
