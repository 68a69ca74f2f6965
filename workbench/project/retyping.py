"""Text into sentences, and a sentence's edits carried over to its new text."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from difflib import SequenceMatcher

from workbench.base.errors import NotationError
from workbench.languages.english.lexicon.dictionary import headword
from workbench.project.project import AnchoredEdits, Phones, Project, ProjectSentence
from workbench.synthesis.edits import Edits
from workbench.text.reader import spoken_words
from workbench.text.running_text import split_sentences

_PIN = "/"  # between a word and its pinned phones


def retyped(sentence: ProjectSentence, text: str) -> ProjectSentence:
    """The sentence with a new text, and with its edits on the words that are still there."""
    if text == sentence.text:
        return sentence
    edits, anchored = sentence.edits, sentence.before_typing
    bare = replace(sentence, text=text, pick=None, edited_words=(), before_typing=None)
    if not (anchored or edits.pitch or edits.lengths or edits.forced):
        return bare
    old, new = sentence.edited_words or _words(sentence.text), _words(text)
    if anchored is None or _moved(anchored, old) != edits:
        anchored = AnchoredEdits(old, edits)
    if not new:
        return replace(bare, edited_words=old, before_typing=anchored)
    return replace(bare, edits=_moved(anchored, new), before_typing=anchored)


def sentences_of(text: str) -> tuple[ProjectSentence, ...]:
    """Pasted or imported text. Raises NotationError if it has no words, or is broken SSML."""
    return tuple(ProjectSentence(one, ends_paragraph=ends) for one, ends in split_sentences(text))


def with_entry(project: Project, word: str, phones: Phones | None) -> Project:
    """The project with a dictionary entry set, or removed by None."""
    if project.dictionary.get(word) == phones:
        return project

    def respoken(sentence: ProjectSentence) -> ProjectSentence:
        if not (sentence.edits.lengths or sentence.edits.forced):
            return sentence
        words = enumerate(sentence.edited_words or _words(sentence.text))
        places = {index for index, own in words if word in (own, own.removesuffix("'s"))}
        return replace(sentence, edits=_without_phone_edits(sentence.edits, places))

    sentences = tuple(map(respoken, project.sentences))
    return replace(
        project, sentences=sentences, dictionary=project.dictionary.with_entry(word, phones)
    )


def _without_phone_edits(edits: Edits, words: set[int]) -> Edits:
    """Less the edits that name a syllable or a phone of words whose pronunciation has changed."""
    return replace(
        edits,
        lengths=tuple(x for x in edits.lengths if x.syllable is None or x.word not in words),
        forced=tuple(own for own in edits.forced if own.word not in words),
    )


def _words(text: str) -> tuple[str, ...]:
    """Empty if the text cannot be read."""
    try:
        return tuple(
            headword(spelling) + (_PIN + " ".join(marks.phones) if marks.phones else "")
            for spelling, marks in spoken_words(text)
        )
    except NotationError:
        return ()


def _moved(anchored: AnchoredEdits, words: Sequence[str]) -> Edits:
    old, new = ([word.partition(_PIN)[0] for word in own] for own in (anchored.words, words))
    places = dict(_pairs(old, new))
    respoken = {before for before, now in places.items() if anchored.words[before] != words[now]}
    edits = _without_phone_edits(anchored.edits, respoken)
    return Edits(
        tuple(replace(own, word=places[own.word]) for own in edits.pitch if own.word in places),
        tuple(replace(own, word=places[own.word]) for own in edits.lengths if own.word in places),
        tuple(replace(own, word=places[own.word]) for own in edits.forced if own.word in places),
        edits.banned,
    )


def _pairs(old: Sequence[str], new: Sequence[str]) -> Iterator[tuple[int, int]]:
    """Each unchanged word's old and new index.

    The ends are matched first: typing happens in one place, whatever words the sentence repeats.
    """
    shortest = min(len(old), len(new))
    head = next((i for i in range(shortest) if old[i] != new[i]), shortest)
    tail = next((i for i in range(shortest - head) if old[~i] != new[~i]), shortest - head)
    middle = SequenceMatcher(None, old[head : len(old) - tail], new[head : len(new) - tail], False)
    runs = [(head + before, head + now, size) for before, now, size in middle.get_matching_blocks()]
    for before, now, size in [(0, 0, head), *runs, (len(old) - tail, len(new) - tail, tail)]:
        yield from ((before + step, now + step) for step in range(size))
