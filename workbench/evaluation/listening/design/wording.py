"""A sentence as listeners read it: without the marks or capitals that would give it away."""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from functools import lru_cache

from workbench.languages import default_language
from workbench.text.notation.draft import draft
from workbench.text.reader import translated
from workbench.text.tokens import TokenKind

_PUNCTUATED = re.compile(r"[^\s—…]+")


@dataclass(frozen=True)
class Wording:
    text: str
    words: tuple[str, ...]  # as written, so that "$5" is one
    emphasised: tuple[int, ...]


@lru_cache(maxsize=4096)
def wording_of(source: str) -> Wording:
    """Return notation, SSML or plain text as listeners read it. A broken mark counts as text."""
    language = default_language()
    drafted = draft(translated(source, language).notation, language, lenient=True)
    letters, stressed = list(drafted.markup.plain), []
    for sentence in drafted.sentences():
        for index, word in enumerate(sentence.words):
            token = word.token
            if token.kind is TokenKind.CAPITALS:
                for at in range(token.start + (index == 0), token.end):
                    letters[at] = letters[at].lower()[0]
            if token.kind is TokenKind.CAPITALS or word.marks.emphasis:
                stressed.append(token)
    plain = "".join(letters)
    found = [word for word in _PUNCTUATED.finditer(plain) if any(map(str.isalnum, word[0]))]
    emphasised = [
        index
        for index, word in enumerate(found)
        if any(token.start < word.end() and word.start() < token.end for token in stressed)
    ]
    return Wording(" ".join(plain.split()), tuple(word[0] for word in found), tuple(emphasised))


def sentence_of(source: str, known: Iterable[str]) -> str:
    """Return the first known sentence that has the words of `source`, or else its plain text."""

    def words(text: str) -> list[str]:
        return re.findall(r"\w+", wording_of(text).text.casefold())

    wanted, plain = words(source), wording_of(source).text
    return next((sentence for sentence in dict.fromkeys(known) if words(sentence) == wanted), plain)
