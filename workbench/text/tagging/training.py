"""Training of the part-of-speech tagger from a treebank."""

import gzip
import tempfile
from collections.abc import Sequence
from itertools import chain
from pathlib import Path

import pycrfsuite

from workbench.base.errors import WorkbenchError
from workbench.formats.table import read_table
from workbench.text.language import Language
from workbench.text.tagging.tagger import Tagger, describe
from workbench.text.tokens import TaggedSentence

# The L1 term keeps the weights near two megabytes. Usual values for a CRF tagger, not tuned.
_TRAINING = {"c1": 0.08, "c2": 0.02, "max_iterations": 70}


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
