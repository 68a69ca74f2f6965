"""Penn tags from a CRF trained on the English Web Treebank, and which tags lean on the next."""

import re
import zlib
from collections.abc import Iterator, Sequence
from functools import cache

from workbench.base.errors import WorkbenchError
from workbench.base.resource_paths import RESOURCES
from workbench.files.text_files import read_bytes
from workbench.text.tagger import PLAIN_MARKS, Tagger
from workbench.text.tokens import TaggedSentence

WEIGHTS = RESOURCES / "tagger.crfsuite.gz"
# The treebank writes these as two tokens.
_CLITIC = re.compile(r"(.+?)(n't|'s|'m|'d|'ll|'re|'ve)|(can)(not)|(gon|wan)(na)|(got)(ta)", re.I)
# Longer clauses would add training time, and nothing about how a sentence opens.
_LONGEST_IMPERATIVE = 10
_ARTICLES = frozenset({"a", "an", "the"})
_NOUNS = frozenset({"NN", "NNS", "NNP", "NNPS"})
_MODIFIERS = frozenset({"JJ", "JJR", "JJS", "CD"})
_ALWAYS_LEAN = frozenset({"PRP$", "WP$", "PDT", "CC"})
# A preposition before one of these has no object to lean on: "the house he lived in was old".
_AFTER_STRANDING = frozenset({"VBD", "VBZ", "VBP", "MD", "CC", "IN", "TO", "WRB"})


def tag(tokens: Sequence[str]) -> list[str]:
    """Tag one sentence: whole written words with their case, and punctuation marks apart.

    A word with a clitic has the tag of its host: "doesn't" is VBZ.
    """
    pieces: list[str] = []
    hosts = []
    for token in tokens:
        hosts.append(len(pieces))
        pieces += _split_clitic(token.translate(PLAIN_MARKS))
    tags = _shipped().tag(pieces)
    return [tags[host] for host in hosts]


@cache
def _shipped() -> Tagger:
    try:
        return Tagger(read_bytes(WEIGHTS))
    except (OSError, EOFError, ValueError, zlib.error) as error:
        raise WorkbenchError(f"The tagger's weights, {WEIGHTS}, are damaged.") from error


def _split_clitic(token: str) -> list[str]:
    match = _CLITIC.fullmatch(token)
    return [part for part in match.groups() if part] if match else [token]


def imperatives(sentence: TaggedSentence) -> Iterator[TaggedSentence]:
    """Yield commands made from the last clause: "We must close it." gives "Close it."

    Commands are far commoner in what a user types than they are in the treebank.
    """
    tokens, tags = sentence.tokens, sentence.tags
    if tokens[-1] == "?":
        return
    for start in range(max(1, len(tokens) - _LONGEST_IMPERATIVE), len(tokens) - 2):
        auxiliary = tokens[start].lower() in ("be", "have", "do")
        if tags[start] == "VB" and tags[start - 1] in ("TO", "MD") and not auxiliary:
            yield TaggedSentence((tokens[start].title(), *tokens[start + 1 :]), tags[start:])


def leans_on(word: str, tag: str, next_tag: str) -> bool:
    """Return whether `word` belongs in one phrase with the next, if nothing written parts them."""
    if word.lower() in _ARTICLES or tag in _ALWAYS_LEAN:
        return True
    if tag in ("IN", "TO"):
        return next_tag not in _AFTER_STRANDING
    if tag == "DT" or tag in _MODIFIERS:
        return next_tag in _NOUNS or next_tag in _MODIFIERS
    if tag == "NNP":
        return next_tag in _NOUNS
    return tag == "NN" and next_tag in ("NN", "NNS")
