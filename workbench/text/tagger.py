"""Parts of speech from a CRF, which any language can train on its treebank."""

import gzip
import re
import tempfile
import threading
from collections.abc import Sequence
from itertools import chain, groupby
from pathlib import Path

import pycrfsuite

from workbench.base.errors import WorkbenchError
from workbench.formats.table import read_table
from workbench.text.language import Language
from workbench.text.tokens import TaggedSentence

# This version is CRFsuite's own file, with no header. A later one must be of `formats.weights`,
# so that this release can tell it, and does not train over it.
FORMAT_VERSION = 1

PLAIN_MARKS = str.maketrans({"’": "'", "‘": "'", "“": '"', "”": '"', "—": "--", "–": "-"})
# The L1 term keeps the weights near two megabytes. Usual values for a CRF tagger, not tuned.
_TRAINING = {"c1": 0.08, "c2": 0.02, "max_iterations": 70}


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
    small = [re.sub(r"\d", "0", token.lower()) for token in written]
    words = ["<s>", "<s>", *small, "</s>", "</s>"]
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


def read_treebank(path: Path) -> list[TaggedSentence]:
    """Read rows of word, universal tag and Penn tag. A blank line ends a sentence."""
    sentences = []
    rows: list[list[str]] = []
    for number, row in chain(read_table(path, _is_tagged), [(0, [])]):
        if row:
            if len(row) != 3 or not all(row) or not _is_tagged(row) or row[2] != row[2].upper():
                raise WorkbenchError(
                    f"{path}, line {number}: expected a word, a universal tag and a Penn tag, "
                    "split by tabs."
                )
            rows.append(row)
        elif rows:
            tokens, _, tags = zip(*rows, strict=True)
            sentences.append(TaggedSentence(tokens, tags))
            rows = []
    if not sentences:
        raise WorkbenchError(f"{path} has no tagged sentences.")
    return sentences


def _is_tagged(row: list[str]) -> bool:
    return len(row) > 1 and row[1].isupper() and row[1] != "UPOS"


def train_tagger(sentences: Sequence[TaggedSentence], language: Language) -> bytes:
    """Return the weights of a `Tagger`."""
    trainer = pycrfsuite.Trainer(algorithm="lbfgs", params=_TRAINING, verbose=False)
    for sentence in sentences:
        for example in (sentence, *language.derived_examples(sentence)):
            trainer.append(describe(example.tokens), list(example.tags))
    with tempfile.TemporaryDirectory() as folder:
        model = Path(folder) / "tagger.crfsuite"
        trainer.train(str(model))
        return gzip.compress(model.read_bytes(), mtime=0)


def accuracy(tagger: Tagger, sentences: Sequence[TaggedSentence]) -> float:
    """Return the percentage of tokens that get the treebank's tag."""
    hits = [
        found == wanted
        for sentence in sentences
        for found, wanted in zip(tagger.tag(sentence.tokens), sentence.tags, strict=True)
    ]
    return 100 * sum(hits) / len(hits)
