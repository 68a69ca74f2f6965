"""The spontaneous style: reduced words in every alternative, and edits that follow them."""

from collections.abc import Collection, Iterator
from dataclasses import replace

from workbench.pronunciation.reduced import ReducedWord, phone_names, syllable_names
from workbench.prosody.alternatives import SymbolicSearch
from workbench.synthesis.edits import Edits
from workbench.text.utterance import Utterance


def with_reductions(
    symbolic: SymbolicSearch, casualness: float, available: Collection[str]
) -> SymbolicSearch:
    """Accents and breaks stay as they were found for read speech.

    All alternatives share the reductions of the likeliest, so that they differ only in prosody.
    """
    if not casualness:
        return symbolic
    from workbench.pronunciation.reduction import reduce_utterance  # read speech never loads it

    first = symbolic.alternatives[0]
    reduced = reduce_utterance(first.utterance, casualness, first.breaks, available)
    alternatives = tuple(replace(own, utterance=reduced) for own in symbolic.alternatives)
    return replace(symbolic, alternatives=alternatives)


def on_spoken_syllables(edits: Edits, spoken: Utterance) -> Edits:
    """From syllables numbered as in read speech. One that is gone takes its length with it."""
    lengths = []
    for edit in edits.lengths:
        names = syllable_names(spoken.words[edit.word])
        if edit.syllable is None:
            lengths.append(edit)
        elif edit.syllable in names:
            lengths.append(replace(edit, syllable=names.index(edit.syllable)))
    return replace(edits, lengths=tuple(lengths))


def unused_edits(edits: Edits, spoken: Utterance) -> Iterator[str]:
    """A warning for each word that has lost a sound that an edit names."""
    for index, word in enumerate(spoken.words):
        if not isinstance(word, ReducedWord):
            continue
        syllables = {own.syllable for own in edits.lengths if own.word == index} - {None}
        phones = {own.phone for own in edits.forced if own.word == index}
        if syllables - {*syllable_names(word)} or phones - {*phone_names(word)}:
            yield f'Said this casually, "{word.text}" lacks a sound that an edit names.'
