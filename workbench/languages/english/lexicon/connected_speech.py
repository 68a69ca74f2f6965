"""A sentence's words to parts of speech, and to the phones that they have in that sentence."""

import re
from collections.abc import Sequence

from workbench.languages.english.lexicon import dictionary, homographs
from workbench.languages.english.lexicon.homographs import TABLES, TaggedToken, forms
from workbench.languages.english.normalisation import stutters
from workbench.languages.english.phone_set import PHONE_SET
from workbench.languages.english.tagger import tag
from workbench.languages.english.word_lists import DETERMINERS, word_set
from workbench.text.language import Entries, Pronounced
from workbench.text.phones import Phones
from workbench.text.tokens import Token, TokenKind

_WEAK = {word: forms(written) for word, written in TABLES["weak"].items()}
_WEAK_BEFORE_VOWEL = {word: forms(form)[0] for word, form in TABLES["weak_before_vowel"].items()}
# These are weak even as the first word, where a verb is not.
_ALWAYS_WEAK = word_set("a an the and to in his her its it")
_PUNCTUATION = re.compile(r"\.{2,3}|--|.")
_PHRASE_END = re.compile(r"[.,;:!?…—)]|--")
# No sentence needs more, and a row of dashes would otherwise be as many tokens for the tagger.
_MOST_PUNCTUATION = 8


def pronounce(
    tokens: Sequence[Token], punctuation: Sequence[str], entries: Entries
) -> list[Pronounced]:
    """Tag and pronounce words. `punctuation` stands before each word, and after the last.

    The result depends only on the words as spoken, so "$5" and "five dollars" come out the same.
    """
    written, hosts = _for_tagger(tokens, punctuation)
    tags = tag(written)
    small = [token.lower() for token in written]
    places = [TaggedToken(small, tags, host) for host in hosts]
    entered = [entered_phones(token, entries) for token in tokens]
    full = [
        entry or _full_form(token, place)
        for entry, token, place in zip(entered, tokens, places, strict=True)
    ]
    stuttered = full[-1] if full else ()
    for index in reversed(range(len(tokens) - 1)):
        if tokens[index].kind is TokenKind.FRAGMENT:
            full[index] = stutters.opening_sounds(tokens[index].spelling, stuttered)
        else:
            stuttered = full[index]
    said = []
    for index, (token, place) in enumerate(zip(tokens, places, strict=True)):
        word, phones = token.spelling.lower(), full[index]
        is_final = index == len(tokens) - 1 or _PHRASE_END.search(punctuation[index + 1])
        # The user's pronunciation is said as it was entered, so it has no weak form.
        is_fixed = entered[index] or token.kind in (TokenKind.LETTER, TokenKind.FRAGMENT)
        if word in _WEAK and not is_fixed and not is_final and _is_weak(place):
            phones = _WEAK[word][0]
            if full[index + 1] and PHONE_SET[full[index + 1][0]].is_vowel:
                phones = _WEAK_BEFORE_VOWEL.get(word, phones)
        said.append(Pronounced(place.tag(), phones, full[index]))
    return said


def entered_phones(token: Token, entries: Entries) -> Phones:
    """Return the user's entry for a word, or for the owner in a possessive. It may be empty."""
    word = dictionary.headword(token.spelling)
    if token.kind is TokenKind.FRAGMENT or (token.kind is TokenKind.LETTER and word == "a"):
        return ()  # the entry is that of a letter or a word which is spelt alike
    if word not in entries and (owner := entries.get(word.removesuffix("'s"))):
        return dictionary.with_s(owner)
    return entries.get(word, ())


def _for_tagger(tokens: Sequence[Token], punctuation: Sequence[str]) -> tuple[list[str], list[int]]:
    """Return the tagger's tokens, and which each word is in. Spelt letters make one token."""
    written: list[str] = []
    hosts = []
    for index, token in enumerate(tokens):
        marks = _PUNCTUATION.findall(punctuation[index][:_MOST_PUNCTUATION])
        spelling = dictionary.unaccented(token.spelling)
        spells_on = index and not marks and _is_letter(token) and _is_letter(tokens[index - 1])
        if spells_on and len(written[-1]) < 20:
            written[-1] += spelling
        else:
            written += [*marks, spelling if index else spelling[:1].upper() + spelling[1:]]
        hosts.append(len(written) - 1)
    # The tagger has seldom seen a sentence without its full stop.
    return written + (_PUNCTUATION.findall(punctuation[-1][:_MOST_PUNCTUATION]) or ["."]), hosts


def _is_letter(token: Token) -> bool:
    # A spelt I cannot be told from the pronoun once it is written apart.
    return token.kind is TokenKind.LETTER or token.spelling == "I"


def _full_form(token: Token, place: TaggedToken) -> Phones:
    spelling = token.spelling
    if _is_letter(token):
        name = dictionary.letter_name(spelling[0])
        return dictionary.with_s(name) if len(spelling) > 1 else name
    small = spelling.lower()
    if written := TABLES["accented"].get(small):
        return forms(written)[0]
    if small in _WEAK:
        return _WEAK[small][-1]
    # A word that only has a pinned pronunciation may have none of its own.
    return homographs.resolve(spelling, place) or next(iter(dictionary.variants(small)), ())


def _is_weak(place: TaggedToken) -> bool:
    word, following = place.token(), place.tag(1)
    if word in ("to", "for", "in") and (following in ("CC", "TO") or place.tag() in ("RP", "RB")):
        return False  # stranded, or a particle: "in and out"
    if word in _ALWAYS_WEAK:
        return True
    if not place.token(-1)[:1].isalpha():
        return False
    if word == "that":
        return place.tag() in ("IN", "WDT")
    if word == "can":
        is_modal = place.tag() == "MD" and place.token(-1) not in DETERMINERS
        return is_modal and following.startswith(("VB", "RB", "PRP")) and place.token(1) != "not"
    if word == "has":
        return following in ("VBN", "RB")
    return True
