"""Pairs of words that a fluent reader of English does not part with a break."""

_ARTICLES = frozenset({"a", "an", "the"})
_NOUNS = frozenset({"NN", "NNS", "NNP", "NNPS"})
_MODIFIERS = frozenset({"JJ", "JJR", "JJS", "CD"})
_ALWAYS_LEAN = frozenset({"PRP$", "WP$", "PDT", "CC"})
# A preposition before one of these has no object to lean on: "the house he lived in was old".
_AFTER_STRANDING = frozenset({"VBD", "VBZ", "VBP", "MD", "CC", "IN", "TO", "WRB"})


def leans_on(word: str, tag: str, next_tag: str) -> bool:
    """Whether `word` belongs in one phrase with the next, if nothing written parts them."""
    if word.lower() in _ARTICLES or tag in _ALWAYS_LEAN:
        return True
    if tag in ("IN", "TO"):
        return next_tag not in _AFTER_STRANDING
    if tag == "DT" or tag in _MODIFIERS:
        return next_tag in _NOUNS or next_tag in _MODIFIERS
    if tag == "NNP":
        return next_tag in _NOUNS
    return tag == "NN" and next_tag in ("NN", "NNS")
