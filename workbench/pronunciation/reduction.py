"""An utterance's words as conversation would have them, as far as a voice can still say them."""

import math
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass, fields, replace
from itertools import pairwise

import numpy as np

from workbench.base.array_types import Bools
from workbench.pronunciation.alignment import KEPT, SAME, Label, conversation_of, nearest
from workbench.pronunciation.features import WordSequence, is_function_word
from workbench.pronunciation.model import pronunciation_model
from workbench.pronunciation.reduced_word import ReducedWord
from workbench.text.language import Language
from workbench.text.phones import Phones, stress_digit, without_stress
from workbench.text.utterance import Break, Utterance, Word

# The odds of every change are multiplied by (2 × casualness) to this power: by 1 at 0.5 and by 4
# at 1. Set by hand, so that the control's whole length is of use.
_STEEPNESS = 2.0
# In a content word they are multiplied by this too, unless the change is to an allophone. Without
# it the spontaneous style cost 10.4 points of machine-judged WER on the tuning sentences.
_CONTENT_ODDS = 0.25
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
    available: Collection[str] | None = None,
) -> Utterance:
    """Reduce words by `casualness`: 0 for read speech, 0.5 for spontaneous, and at most 1.

    No change looks across a phrase break. A new phone is one of those `available`, if given.
    """
    language = utterance.language
    if casualness <= 0 or language.conversation is None:
        return utterance
    reducer = _Reducer(language, available)
    model, words = pronunciation_model(language), list(utterance.words)
    labels = model.crf.labels
    bonus = _STEEPNESS * math.log(2 * casualness) * np.array([label != KEPT for label in labels])
    mild = [KEPT, *((phone.name,) for phone in language.conversation.allophones)]
    care = math.log(_CONTENT_ODDS) * np.array([label not in mild for label in labels])
    safe = _SafeLabels(labels, language)
    for phrase in _phrases(words, breaks):
        spoken = words[phrase]
        sources = [_as_in_training(word, language, aligned=True) for word in spoken]
        sequence = _sequence(spoken, sources, language)
        allowed = [row for pair in zip(spoken, sources, strict=True) for row in safe.of(*pair)]
        is_content = [
            not is_function_word(word.text, language) for word in spoken for _ in word.phones
        ]
        scores = model.crf.scores(sequence) + bonus + np.outer(is_content, care)
        scores = np.where(allowed, scores, -np.inf)
        hypotheses = model.hypotheses(sequence, scores)
        chosen = hypotheses.labels[hypotheses.winner(model.alpha, model.beta)]
        words[phrase] = [
            reducer.reduced(word, chosen[span])
            for word, span in zip(spoken, sequence.spans, strict=True)
        ]
    return replace(utterance, words=tuple(words))


def word_variants(
    utterance: Utterance,
    index: int,
    breaks: Sequence[Break],
    available: Collection[str] | None = None,
) -> list[WordVariant]:
    """Return how conversation has a word in this place, likeliest first, by the CRF alone.

    Variants that the voice says alike are one. Saying nothing is never offered.
    """
    word, language = utterance.words[index], utterance.language
    if language.conversation is None:
        return [WordVariant(word.phones, word.phones, 1.0)]
    as_heard, as_said = _Reducer(language, language.heard_phones), _Reducer(language, available)
    phrase = next(phrase for phrase in _phrases(utterance.words, breaks) if index < phrase.stop)
    words, crf = utterance.words[phrase], pronunciation_model(language).crf
    sequence = _sequence(words, [_as_in_training(word, language) for word in words], language)
    at = index - phrase.start
    paths, chances = crf.best_within(crf.scores(sequence), sequence.spans[at], _PATHS_A_WORD)
    found: dict[Phones, WordVariant] = {}
    for path, chance in zip(paths.tolist(), chances.tolist(), strict=True):
        labels = [crf.labels[number] for number in path]
        heard, _ = as_heard.apply(word, sequence.canonical[at], labels)
        phones, _ = as_said.apply(word, sequence.canonical[at], labels)
        if phones:
            first = found.setdefault(phones, WordVariant(heard, phones, 0.0))
            found[phones] = replace(first, probability=first.probability + chance)
    ranked = sorted(found.values(), key=lambda variant: -variant.probability)[:_MOST_VARIANTS]
    return [variant for variant in ranked if variant.probability >= _RAREST_VARIANT] or ranked[:1]


def _phrases(words: Sequence[Word], breaks: Sequence[Break]) -> list[slice]:
    ends = [
        index + 1
        for index, (word, after) in enumerate(zip(words[:-1], breaks, strict=False))
        if after is Break.PHRASE or word.marks.pause_ms
    ]
    return [slice(*edges) for edges in pairwise([0, *ends, len(words)])]


def _sequence(words: Sequence[Word], phones: Sequence[Phones], language: Language) -> WordSequence:
    spellings = tuple(language.lexicon.headword(word.text) for word in words)
    return WordSequence(language, spellings, tuple(phones))


def _as_in_training(word: Word, language: Language, *, aligned: bool = False) -> Phones:
    """Return the dictionary's first form in place of a weak one, as the model was trained on.

    If `aligned`, it must match the word phone for phone.
    """
    listed = language.lexicon.variants(word.text)[0] if word.full_form else word.phones
    return word.phones if aligned and len(listed) != len(word.phones) else listed


class _SafeLabels:
    """Which labels leave a word recognisable. No word gains a syllable or loses its main one."""

    def __init__(self, labels: Sequence[Label], language: Language) -> None:
        self._vowels = {name for name, phone in language.heard_phones.items() if phone.is_vowel}
        new_vowels = np.array([sum(phone in self._vowels for phone in label) for label in labels])
        # For a vowel's label, in which `SAME` is a vowel too.
        all_vowels = new_vowels + np.array([label.count(SAME) for label in labels])
        self._kept = np.array([label == KEPT for label in labels])
        self._consonant = new_vowels == 0
        self._vowel = all_vowels <= 1
        self._main = (all_vowels == 1) & np.array([len(label) == 1 for label in labels])

    def of(self, word: Word, phones: Phones) -> Iterator[Bools]:
        main = _main_vowel(word)
        is_vowel = [without_stress(phone) in self._vowels for phone in phones]
        is_held = word.emphasis or word.marks.phones or not is_vowel[main]
        for index in range(len(phones)):
            if is_held:
                yield self._kept
            elif index == main:
                yield self._main
            else:
                yield self._vowel if is_vowel[index] else self._consonant


def _main_vowel(word: Word) -> int:
    before = word.syllables[: word.stressed_syllable]
    return sum(len(syllable.phones) for syllable in before) + word.syllables[len(before)].nucleus


class _Reducer:
    """Applies the CRF's labels to words. A new phone is the nearest of those `available`."""

    def __init__(self, language: Language, available: Collection[str] | None) -> None:
        self._language = language
        self._available = language.phone_set.speakable if available is None else available

    def reduced(self, word: Word, labels: Sequence[Label]) -> Word:
        """Apply the labels to a word. Its accented form keeps the vowel that carries the accent."""
        phones, origins = self.apply(word, word.phones, labels)
        if phones == word.phones:
            return word
        accented = tuple(label for syllable in word.accented_syllables for label in syllable.labels)
        if len(accented) == len(labels):
            main = _main_vowel(word)
            accented, _ = self.apply(word, accented, [*labels[:main], KEPT, *labels[main + 1 :]])
        same = {field.name: getattr(word, field.name) for field in fields(Word)}
        reduced = ReducedWord(**same, read=word, origins=origins)
        syllabify = self._language.phonology.syllabify
        full_form = syllabify(accented) if accented != phones else ()
        return replace(reduced, syllables=syllabify(phones), full_form=full_form)

    def apply(
        self, word: Word, source: Phones, labels: Sequence[Label]
    ) -> tuple[Phones, tuple[int, ...]]:
        """Return the phones, with stress digits, that `source` becomes, and their origins."""
        language = self._language
        weakens = len(word.syllables) == 1 and is_function_word(word.text, language)
        weak_vowels = conversation_of(language).weak_vowels
        phones, origins = [], []
        for origin, (canonical, label) in enumerate(zip(source, labels, strict=True)):
            unchanged = without_stress(canonical)
            for phone in label:
                name = unchanged if phone == SAME else nearest(phone, self._available, language)
                if name == unchanged:
                    name = canonical
                elif language.heard_phones[name].is_vowel:
                    is_weak = SAME in label or (weakens and name in weak_vowels)
                    name += "0" if is_weak else stress_digit(canonical) or "0"
                phones.append(name)
                origins.append(origin)
        return tuple(phones), tuple(origins)
