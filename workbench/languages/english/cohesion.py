"""Pairs of words that a fluent reader of English does not part with a break."""

from workbench.text.utterance import Word

_ARTICLES = frozenset({"a", "an", "the"})
_NOUNS = frozenset({"NN", "NNS", "NNP", "NNPS"})
_MODIFIERS = frozenset({"JJ", "JJR", "JJS", "CD"})
_ALWAYS_LEAN = frozenset({"PRP$", "WP$", "PDT", "CC"})
# A preposition before one of these has no object to lean on: "the house he lived in was old".
_AFTER_STRANDING = frozenset({"VBD", "VBZ", "VBP", "MD", "CC", "IN", "TO", "WRB"})


def leans_on(word: Word, following: Word) -> bool:
    """Whether `word` belongs in one phrase with the next, if nothing written parts them."""
    if word.text.lower() in _ARTICLES or word.tag in _ALWAYS_LEAN or word.punctuation == "-":
        return True
    if word.tag in ("IN", "TO"):
        return following.tag not in _AFTER_STRANDING
    if word.tag == "DT" or word.tag in _MODIFIERS:
        return following.tag in _NOUNS or following.tag in _MODIFIERS
    if word.tag == "NNP":
        return following.tag in _NOUNS
    return word.tag == "NN" and following.tag in ("NN", "NNS")
