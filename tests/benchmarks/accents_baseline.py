"""A plain CRF on the folds of `workbench train accents --folds 5`, to compare the network with.

Usage: python tests/benchmarks/accents_baseline.py DEV.txt
"""

import json
import sys
import tempfile
from collections.abc import Sequence
from dataclasses import asdict
from pathlib import Path

import numpy as np
import pocketsphinx
import pycrfsuite

from workbench.base.array_types import Ints
from workbench.evaluation.accents import Labeller, cross_validate
from workbench.formats.helsinki import read_helsinki
from workbench.languages import default_language
from workbench.prosody.labelled_sentences import LabelledSentence, read_aloud

LANGUAGE_MODEL = pocketsphinx.NGramModel.readfile(pocketsphinx.get_model_path("en-us/en-us.lm.bin"))


def attributes(sentence: LabelledSentence) -> list[list[str]]:
    """The word, and over five words: tag, punctuation, and binned unigram and bigram."""
    spellings = [word.text.lower() for word in sentence.words]
    per_word = [
        [
            f"tag={word.tag}",
            f"punctuation={word.punctuation}",
            f"unigram={LANGUAGE_MODEL.prob([spelling]) // 10_000}",
            f"bigram={LANGUAGE_MODEL.prob([spelling, before]) // 10_000}",
        ]
        for word, spelling, before in zip(
            sentence.words, spellings, ["<s>", *spellings[:-1]], strict=True
        )
    ]
    padded = [["edge"], ["edge"], *per_word, ["edge"], ["edge"]]
    return [
        [f"word={spelling}", *(f"{at}:{item}" for at in range(5) for item in padded[index + at])]
        for index, spelling in enumerate(spellings)
    ]


def train_crf(sentences: Sequence[LabelledSentence], kind: str) -> bytes:
    trainer = pycrfsuite.Trainer(params={"c2": 3.0, "max_iterations": 60}, verbose=False)
    for sentence in sentences:
        labels = [getattr(label, kind) for label in sentence.labels]
        if None not in labels:
            trainer.append(attributes(sentence), list(map(str, labels)))
    with tempfile.TemporaryDirectory() as folder:
        trainer.train(f"{folder}/model")
        return Path(folder, "model").read_bytes()


def marginals(model: bytes, sentence: LabelledSentence) -> list[list[float]]:
    crf = pycrfsuite.Tagger()
    crf.open_inmemory(model)
    crf.set(attributes(sentence))
    return [[crf.marginal(label, at) for label in "012"] for at in range(len(sentence.words))]


def train(sentences: Sequence[LabelledSentence]) -> Labeller:
    models = [train_crf(sentences, kind) for kind in ("prominence", "boundary")]

    def label(sentence: LabelledSentence) -> Ints:
        prominence, boundary = (np.array(marginals(model, sentence)) for model in models)
        return np.column_stack([prominence[:, 0] < 0.5, prominence.argmax(1), boundary.argmax(1)])

    return label


if __name__ == "__main__":
    corpus = read_aloud(read_helsinki(Path(sys.argv[1])), default_language())
    print(json.dumps(asdict(cross_validate(train, corpus, folds=5))))
