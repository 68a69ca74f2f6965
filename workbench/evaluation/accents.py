"""How often the accent and boundary predictor agrees with the Helsinki Prosody Corpus."""

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from workbench.base.array_types import Ints
from workbench.base.errors import WorkbenchError
from workbench.prosody.labelled_sentences import LabelledSentence
from workbench.prosody.predictor import Predictor

# One row a word: whether it is accented, its prominence class, and its boundary class.
Labeller = Callable[[LabelledSentence], Ints]


@dataclass(frozen=True)
class Accuracy:
    """The percentages of labels predicted rightly, or None where no word had such a label."""

    two_way: float | None  # accent or none
    three_way: float | None  # prominence class
    boundary: float | None  # boundary class


def labeller(predictor: Predictor) -> Labeller:
    """Return a function that gives each word its likeliest label of each kind."""

    def label(sentence: LabelledSentence) -> Ints:
        found = predictor.predict(sentence.words)
        return np.column_stack(
            [found.accent > 0.5, found.prominence.argmax(axis=1), found.boundary.argmax(axis=1)]
        )

    return label


def evaluate(label: Labeller, sentences: Sequence[LabelledSentence]) -> Accuracy:
    """Score the labeller on every token that has a label."""
    return _accuracy(_tally(label, sentences))


def cross_validate(
    train: Callable[[Sequence[LabelledSentence]], Labeller],
    sentences: Sequence[LabelledSentence],
    folds: int,
) -> Accuracy:
    """Score every sentence with a model that was trained without its speaker."""
    tallies = [_tally(train(seen), unseen) for seen, unseen in speaker_folds(sentences, folds)]
    return _accuracy(np.sum(tallies, axis=0))


def speaker_folds(
    sentences: Sequence[LabelledSentence], folds: int
) -> Iterator[tuple[list[LabelledSentence], list[LabelledSentence]]]:
    """Return each fold's training and test sentences. Speakers are dealt out, wordiest first."""
    words = Counter(sentence.speaker for sentence in sentences for _ in sentence.words)
    if len(words) < folds:
        raise WorkbenchError(f"{folds} folds need {folds} speakers, but there are {len(words)}.")
    fold_of = {speaker: rank % folds for rank, (speaker, _) in enumerate(words.most_common())}
    return (
        (
            [sentence for sentence in sentences if fold_of[sentence.speaker] != fold],
            [sentence for sentence in sentences if fold_of[sentence.speaker] == fold],
        )
        for fold in range(folds)
    )


def _tally(label: Labeller, sentences: Sequence[LabelledSentence]) -> Ints:
    """Count the labels missed and hit for each of the three measures, in shape (3, 2)."""
    tally = np.zeros((3, 2), int)
    for sentence in sentences:
        # A few punctuation marks have labels. They are scored too, as part of the word before.
        owners = np.searchsorted(sentence.heads, range(len(sentence.tokens)), side="right") - 1
        found = label(sentence)[np.maximum(owners, 0)].tolist()
        for token, (accent, prominence, boundary) in zip(sentence.tokens, found, strict=True):
            if token.prominence is not None:
                tally[0, int(accent == (token.prominence > 0))] += 1
                tally[1, int(prominence == token.prominence)] += 1
            if token.boundary is not None:
                tally[2, int(boundary == token.boundary)] += 1
    return tally


def _accuracy(tally: Ints) -> Accuracy:
    if not tally.any():
        raise WorkbenchError("No word has a label to score.")
    return Accuracy(
        *(
            round(100 * hit / (missed + hit), 2) if missed + hit else None
            for missed, hit in tally.tolist()
        )
    )
