"""Parts of speech from a CRF."""

import gzip
import re
import threading
from collections.abc import Sequence
from itertools import groupby

import pycrfsuite

# This version is CRFsuite's own file, with no header. A later one must be of `formats.weights`,
# so that this release can tell it, and does not train over it.
FORMAT_VERSION = 1

PLAIN_MARKS = str.maketrans({"’": "'", "‘": "'", "“": '"', "”": '"', "—": "--", "–": "-"})


class Tagger:
    """A trained CRF. One tagger may be shared between threads."""

    def __init__(self, weights: bytes) -> None:
        """`weights` is a CRFsuite model, compressed with gzip."""
        # CRFsuite reads from this buffer for as long as it is open, and does not copy it.
        self._model = gzip.decompress(weights)
        self._crf = pycrfsuite.Tagger()
        self._crf.open_inmemory(self._model)
        self._lock = threading.Lock()

    def tag(self, tokens: Sequence[str]) -> list[str]:
        """Return a tag for each token, where tokens are divided as the treebank divides them."""
        if not tokens:
            return []
        described = describe(tokens)
        with self._lock:
            return self._crf.tag(described)


def describe(tokens: Sequence[str]) -> list[list[str]]:
    """Return the CRF's attributes for each token."""
    # A lone surrogate has no UTF-8, which is what CRFsuite takes.
    written = [token.translate(PLAIN_MARKS).encode(errors="replace").decode() for token in tokens]
    if not any(letter.islower() for token in written for letter in token):
        written = [token.lower() for token in written]  # all in capitals: case says nothing
    words = [
        "<s>",
        "<s>",
        *(re.sub(r"\d", "0", token.lower()) for token in written),
        "</s>",
        "</s>",
    ]
    shapes = ["<s>", *map(_shape, written), "</s>"]
    described = []
    for index in range(len(written)):
        second_before, before, word, after, second_after = words[index : index + 5]
        shape_before, shape, shape_after = shapes[index : index + 3]
        opens = before in ("<s>", '"', "(", ":", ".")
        described.append(
            [
                "bias",
                f"w={word}",
                f"shape={shape}|{opens:d}",
                *(f"s{n}={word[-n:]}" for n in (1, 2, 3, 4) if len(word) > n),
                *(f"p{n}={word[:n]}" for n in (2, 3) if len(word) > n + 1),
                f"-1={before}",
                f"+1={after}",
                f"-2={second_before}",
                f"+2={second_after}",
                f"-1s={before[-2:]}",
                f"+1s={after[-2:]}",
                f"-1shape={shape_before}",
                f"+1shape={shape_after}",
                f"-1w={before}|{word}",
                f"w+1={word}|{after}",
                f"-1+1={before}|{after}",
            ]
        )
    return described


def _shape(token: str) -> str:
    kinds = (
        "X" if mark.isupper() else "x" if mark.isalpha() else "0" if mark.isdigit() else mark
        for mark in token
    )
    return "".join(kind for kind, _ in groupby(kinds))[:4]
