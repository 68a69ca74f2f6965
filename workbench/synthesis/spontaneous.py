"""The spontaneous style: reduced words in every alternative, and edits that follow them."""

from collections.abc import Collection, Iterator
from dataclasses import replace

from workbench.pronunciation.reduced_word import ReducedWord, phone_names, syllable_names
from workbench.prosody.alternatives import SymbolicSearch
from workbench.synthesis.edits import Edits
from workbench.text.utterance import Utterance


def with_reductions(
    symbolic: SymbolicSearch, casualness: float, available: Collection[str]
) -> SymbolicSearch:
    """Reduce the alternatives' words, and keep the accents and breaks found for read speech.

    All alternatives share the reductions of the likeliest, so that they differ only in prosody.
    """
    if not casualness:
        return symbolic
    from workbench.pronunciation.reduction import reduce_utterance  # read speech never loads it

    first = symbolic.alternatives[0]
    reduced = reduce_utterance(first.utterance, casualness, first.breaks, available)
    alternatives = tuple(replace(other, utterance=reduced) for other in symbolic.alternatives)
    return replace(symbolic, alternatives=alternatives)


def fit_edits(edits: Edits, written: Utterance, spoken: Utterance) -> tuple[Edits, list[str]]:
    """Return the edits that the sentence has words and syllables for, and warnings of lost ones.

    An edit numbers syllables as read speech has them. Those returned number the spoken syllables.
    """
    sizes = dict(enumerate(len(word.syllables) for word in written.words))
    pitch = (point for point in edits.pitch if point.word in sizes)
    kept = (edit for edit in edits.lengths if 0 <= (edit.syllable or 0) < sizes.get(edit.word, 0))
    forced = (edit for edit in edits.forced if edit.word in sizes)
    edits = Edits(tuple(pitch), tuple(kept), tuple(forced), edits.banned)
    lengths = []
    for edit in edits.lengths:
        names = syllable_names(spoken.words[edit.word])
        if edit.syllable is None:
            lengths.append(edit)
        elif edit.syllable in names:
            lengths.append(replace(edit, syllable=names.index(edit.syllable)))
    return replace(edits, lengths=tuple(lengths)), list(_unused_edits(edits, spoken))


def _unused_edits(edits: Edits, spoken: Utterance) -> Iterator[str]:
    """Yield a warning for each word that has lost a sound that an edit names."""
    for index, word in enumerate(spoken.words):
        if not isinstance(word, ReducedWord):
            continue
        syllables = {edit.syllable for edit in edits.lengths if edit.word == index} - {None}
        phones = {edit.phone for edit in edits.forced if edit.word == index}
        if syllables - {*syllable_names(word)} or phones - {*phone_names(word)}:
            yield f'Said this casually, "{word.text}" lacks a sound that an edit names.'
