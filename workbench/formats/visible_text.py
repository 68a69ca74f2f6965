"""Text as it looks, so that labels and names that look alike compare as equal."""

import unicodedata

import regex

# Joiners and variation selectors change how Persian, Indic and other scripts are drawn, so they
# are invisible only after Latin, Greek and Cyrillic letters, or after no letter at all.
INVISIBLE = regex.compile(
    r"""(?x)
      (?! (?<= [^\x00-\u052f\p{Latin}\p{Greek}\p{P}\s\p{DI}] ) [\p{Join_Control}\p{VS}] ) \p{DI}
    | (?!\s) \p{Cc}
    """
)
_SPACE = regex.compile(r"\p{Zs}")


def visible(text: str) -> str:
    """Return the text without invisible characters, with plain spaces and composed accents."""
    if text.isascii() and text.isprintable():
        return text
    return unicodedata.normalize("NFC", _SPACE.sub(" ", INVISIBLE.sub("", text)))
