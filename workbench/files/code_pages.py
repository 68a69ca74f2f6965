"""Whether text that was read as Windows-1252 was written in something else.

Nearly any bytes are valid in that code page, so only the spelling can tell. The rules were set on
the tuning half of tests/benchmarks/code_pages.py. A few words can be too few to judge.
"""

import re
from collections import Counter

_SMALL = "a-zß-öø-ÿšž"
_VOWEL = "aeiouyáéíóúýäöü"
_CONSONANT = "b-df-hj-np-tv-xzšž"
_WORD = re.compile(r"[A-Za-z\x80-\uffff]+")
_JUDGED_CHARACTERS = 1_000_000
_LEAST_GARBLED = 0.05  # of the distinct words that are not ASCII: a long text may have a few slips
_ONE_LANGUAGE = 0.97  # of the letters that are not ASCII: the rest are in names
_SIGN = "¡-¬¯±-³µ¶¸-º¼-¿ƒ†‡ˆ‰˜‚„"
_NOT_PUNCTUATION = r"[^\x00-\x7f…‘’“”•–—\xa0«»]"

# What no Western language writes. The comments give words as they come out.
_GARBLED = re.compile(
    rf"""(?x)
    # Other scripts: Ìîñêâà, ƒeƒXƒg
      (?!(.)\1){_NOT_PUNCTUATION}{{5}} | ^(?!(.)\2|.*[þÞ].*ð){_NOT_PUNCTUATION}{{4}} | ƒ.ƒ
    # Letters that become signs: mo¿e, ³adny, ju¿, ºi
    | (?!nºs$)[{_SMALL}][{_SIGN}]+[{_SMALL}] | ^[£-¦¯³¶¸ºƒˆ‡][{_SMALL}]{{3}}
    | [{_SMALL}]{{2}}[¿±¾‡ˆ] | ^(?:¿e|s¹|ºi)$ | [{_SMALL}]³¹
    # Polish: siê, jeœli, robiæ
    | [bnsz]iê$ | iêc[ie]?$ | [eiy]œ | œ[æmpw] | [{_SMALL}][aeiy]æ$
    # Czech and its neighbours: pøíliš, èas, oèekuje
    | ø[íá] | [áíý]ø | ^pø[ei] | ì[øíáýšž] | ^[èÈ][{_VOWEL}] | è[áíì] | [aeio]è[eio]
    # Turkish: sýnýf, dosyasý
    | ý.ý | [aeiu][lns]ý$
    # Mac Roman and DOS: cafŽ, ÒYes, secci—n, caf‚, k”nnen
    | [{_SMALL}][ŽŸŠÕ] | [{_SMALL}]{{2}}[ÓÔ] | ^[ÒÔ][A-Z][a-z] | ^Ž[ct] | i—n$
    | [{_SMALL}]{{3}}[‚¢] | [{_CONSONANT}]”[{_SMALL}]{{2}}
    """
)
# What a Western language may write, but not in a word that another has borrowed.
_SUSPECT = re.compile(
    rf"""(?x)
    # Czech: dìti, mùže, koèka
      [ìù][{_SMALL}] | [mnvt]ì$ | [dklmnv]ù$ | è[{_VOWEL}k]
    # Hungarian: mezõ, mûvelet
    | õ(?!e) | û(?![tlrnc])
    # Turkish and Romanian: deðil, baþka, mãrime
    | [{_SMALL}]þ | ý[{_SMALL}] | [{_VOWEL}]ð[{_VOWEL}l] | ã[b-df-hj-np-rtv]
    # Polish: by³, bêdzie, mogê
    | [aiy]³$ | [dgjkz]ê$ | ê[dkz]
    # Baltic: ðriftas, attçls, vairâk
    | ^ð | ç[{_CONSONANT}] | â[jkd] | î[bjgd] | iø$
    """
)
_ALPHABETS = (
    "àâæçéèêëîïôœùûüÿ",  # French
    "áàâãçéêíóôúü",  # Portuguese, whose õ is always in õe
    "áéíñóúü",  # Spanish
    "àçèéíïòóúü",  # Catalan
    "àèéìòóù",  # Italian and Scottish Gaelic
    "áéèëíïóöúü",  # Dutch
    "åæøéèêóòô",  # Danish and Norwegian
    "áæðéíóöúýþ",  # Icelandic
    "áæðíóøúý",  # Faroese
    "äõöüšž",  # Estonian
    "çë",  # Albanian
)


def first_garbled(text: str) -> int | None:
    """Return the offset of the first word that shows another code page, or None if none does."""
    sample = "\n".join(line for line in text.split("\n") if not line.isascii())
    words = [word for word in _WORD.findall(sample[:_JUDGED_CHARACTERS]) if not word.isascii()]
    distinct = set(words)
    garbled = set(filter(_GARBLED.search, distinct))
    if not _in_one_alphabet("".join(words)):
        # A name may be in any language.
        garbled.update(word for word in distinct if word.islower() and _SUSPECT.search(word))
    if len(garbled) <= _LEAST_GARBLED * len(distinct):
        return None
    return next(word.start() for word in _WORD.finditer(text) if word[0] in garbled)


def _in_one_alphabet(text: str) -> bool:
    letters = Counter(letter for letter in text.lower().replace("õe", "") if "à" <= letter <= "ž")
    best = max(sum(letters[letter] for letter in alphabet) for alphabet in _ALPHABETS)
    return best >= _ONE_LANGUAGE * letters.total()
