"""An utterance's words as conversation would have them, as far as a voice can still say them."""

import math
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass, fields, replace
from itertools import pairwise

import numpy as np

from workbench.base.array_types import Bools
from workbench.languages.english.lexicon import dictionary
from workbench.languages.english.lexicon.dictionary import Phones
from workbench.languages.english.syllables import syllabify
from workbench.languages.english.vocabulary import is_function_word
from workbench.pronunciation.alignment import FLAP, KEPT, PHONES, SAME, Label, bare, nearest, said
from workbench.pronunciation.features import Stretch
from workbench.pronunciation.model import shipped_model
from workbench.pronunciation.reduced import ReducedWord
from workbench.text.utterance import Break, Utterance, Word

SPEAKABLE = frozenset(PHONES) - {FLAP.name}
# The odds of every change are multiplied by (2 × casualness) to this power: by 1 at 0.5 and by 4
# at 1. Set by hand, so that the control's whole length is of use.
_STEEPNESS = 2.0
# In a content word they are multiplied by this too, unless the change is a flap. Without it the
# spontaneous style cost 10.4 points of machine-judged WER on the tuning sentences.
_CONTENT_ODDS = 0.25
_WEAK_VOWELS = frozenset({"AH", "IH", "UH", "ER"})
_PATHS_A_WORD = 40
_MOST_VARIANTS = 8
_RAREST_VARIANT = 0.01


@dataclass(frozen=True)
class WordVariant:
    heard: Phones  # as conversation has it, perhaps with a flap
    phones: Phones  # as the voice says it
    probability: float


def reduce_utterance(
    utterance: Utterance,
    casualness: float,
    breaks: Sequence[Break],
    available: Collection[str] = SPEAKABLE,
) -> Utterance:
    """`casualness` is 0 for read speech, 0.5 for the spontaneous style, and at most 1.

    No change looks across a phrase break. A new phone is one of those `available`.
    """
    if casualness <= 0:
        return utterance
    model, words = shipped_model(), list(utterance.words)
    labels = model.crf.labels
    bonus = _STEEPNESS * math.log(2 * casualness) * np.array([own != KEPT for own in labels])
    care = math.log(_CONTENT_ODDS) * np.array([own not in (KEPT, (FLAP.name,)) for own in labels])
    safe = _SafeLabels(labels)
    for phrase in _phrases(words, breaks):
        own = words[phrase]
        sources = [_as_in_training(word, aligned=True) for word in own]
        stretch = _stretch(own, sources)
        allowed = [row for pair in zip(own, sources, strict=True) for row in safe.of(*pair)]
        is_content = [not _is_function_word(word) for word in own for _ in word.phones]
        scores = model.crf.scores(stretch) + bonus + np.outer(is_content, care)
        scores = np.where(allowed, scores, -np.inf)
        hypotheses = model.hypotheses(stretch, scores)
        chosen = hypotheses.labels[hypotheses.winner(model.alpha, model.beta)]
        words[phrase] = [
            _reduced(word, chosen[span], available)
            for word, span in zip(own, stretch.spans, strict=True)
        ]
    return replace(utterance, words=tuple(words))


def word_variants(
    utterance: Utterance,
    index: int,
    breaks: Sequence[Break],
    available: Collection[str] = SPEAKABLE,
) -> list[WordVariant]:
    """How conversation has a word in this place, likeliest first, by the CRF alone.

    Variants that the voice says alike are one. Saying nothing is never offered.
    """
    phrase = next(own for own in _phrases(utterance.words, breaks) if index < own.stop)
    words, crf = utterance.words[phrase], shipped_model().crf
    stretch = _stretch(words, [_as_in_training(word) for word in words])
    word, at = utterance.words[index], index - phrase.start
    paths, chances = crf.best_within(crf.scores(stretch), stretch.spans[at], _PATHS_A_WORD)
    found: dict[Phones, WordVariant] = {}
    for path, chance in zip(paths.tolist(), chances.tolist(), strict=True):
        labels = [crf.labels[number] for number in path]
        heard, _ = _apply(word, stretch.canonical[at], labels, PHONES)
        phones, _ = _apply(word, stretch.canonical[at], labels, available)
        if phones:
            first = found.setdefault(phones, WordVariant(heard, phones, 0.0))
            found[phones] = replace(first, probability=first.probability + chance)
    ranked = sorted(found.values(), key=lambda own: -own.probability)[:_MOST_VARIANTS]
    return [own for own in ranked if own.probability >= _RAREST_VARIANT] or ranked[:1]


def _phrases(words: Sequence[Word], breaks: Sequence[Break]) -> list[slice]:
    ends = [
        index + 1
        for index, (word, after) in enumerate(zip(words[:-1], breaks, strict=False))
        if after is Break.PHRASE or word.marks.pause_ms
    ]
    return [slice(*own) for own in pairwise([0, *ends, len(words)])]


def _stretch(words: Sequence[Word], phones: Sequence[Phones]) -> Stretch:
    return Stretch(tuple(dictionary.headword(word.text) for word in words), tuple(phones))


def _as_in_training(word: Word, *, aligned: bool = False) -> Phones:
    """The model learnt from the dictionary's first form, where read speech has a weak one.

    If `aligned`, it must match the word phone for phone.
    """
    listed = dictionary.variants(word.text)[0] if word.full_form else word.phones
    return word.phones if aligned and len(listed) != len(word.phones) else listed


class _SafeLabels:
    """Which labels leave a word recognisable. No word gains a syllable or loses its main one."""

    def __init__(self, labels: Sequence[Label]) -> None:
        def vowels(label: Label, own: str) -> int:
            return sum(PHONES[phone].is_vowel for phone in said(label, own))

        self._kept = np.array([label == KEPT for label in labels])
        self._consonant = np.array([vowels(label, "T") == 0 for label in labels])
        self._vowel = np.array([vowels(label, "AH") <= 1 for label in labels])
        self._main = np.array([vowels(label, "AH") == len(label) == 1 for label in labels])

    def of(self, word: Word, phones: Phones) -> Iterator[Bools]:
        main = _main_vowel(word)
        is_held = word.emphasis or word.marks.phones or not PHONES[bare(phones[main])].is_vowel
        for index, phone in enumerate(phones):
            if is_held:
                yield self._kept
            elif index == main:
                yield self._main
            else:
                yield self._vowel if PHONES[bare(phone)].is_vowel else self._consonant


def _is_function_word(word: Word) -> bool:
    return is_function_word(dictionary.headword(word.text).split("'")[0])


def _main_vowel(word: Word) -> int:
    before = word.syllables[: word.stressed_syllable]
    return sum(len(own.phones) for own in before) + word.syllables[len(before)].nucleus


def _reduced(word: Word, labels: Sequence[Label], available: Collection[str]) -> Word:
    """With an accent it keeps the vowel that carries the accent, and its other changes."""
    phones, origins = _apply(word, word.phones, labels, available)
    if phones == word.phones:
        return word
    accented = tuple(label for syllable in word.accented_syllables for label in syllable.labels)
    if len(accented) == len(labels):
        main = _main_vowel(word)
        kept = [*labels[:main], KEPT, *labels[main + 1 :]]
        accented, _ = _apply(word, accented, kept, available)
    same = {field.name: getattr(word, field.name) for field in fields(Word)}
    reduced = ReducedWord(**same, read=word, origins=origins)
    full_form = syllabify(accented) if accented != phones else ()
    return replace(reduced, syllables=syllabify(phones), full_form=full_form)


def _apply(
    word: Word, source: Phones, labels: Sequence[Label], available: Collection[str]
) -> tuple[Phones, tuple[int, ...]]:
    """The phones that the labels make of `source`, with stress digits, and where each came from."""
    weakens = len(word.syllables) == 1 and _is_function_word(word)
    phones, origins = [], []
    for origin, (own, label) in enumerate(zip(source, labels, strict=True)):
        for phone in label:
            name = bare(own) if phone == SAME else nearest(phone, available)
            if name == bare(own):
                name = own
            elif PHONES[name].is_vowel:
                is_weak = SAME in label or (weakens and name in _WEAK_VOWELS)
                name += "0" if is_weak else own[len(bare(own)) :] or "0"
            phones.append(name)
            origins.append(origin)
    return tuple(phones), tuple(origins)
