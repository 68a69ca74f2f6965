"""Text into sentences, and a sentence's edits carried over to its new text."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from difflib import SequenceMatcher

from workbench.base.errors import NotationError
from workbench.languages import default_language
from workbench.project.project import AnchoredEdits, Project, ProjectSentence
from workbench.synthesis.edits import Edits
from workbench.text.phones import Phones
from workbench.text.reader import spoken_words
from workbench.text.running_text import split_sentences

_PIN = "/"  # between a word and its pinned phones


def retyped(sentence: ProjectSentence, text: str) -> ProjectSentence:
    """Return the sentence with a new text, and its edits on the words that are still there."""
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
    """Split pasted or imported text. Raises NotationError for no words or for broken SSML."""
    split = split_sentences(text, default_language())
    return tuple(ProjectSentence(sentence, ends_paragraph=ends) for sentence, ends in split)


def with_entry(project: Project, word: str, phones: Phones | None) -> Project:
    """Return the project with a dictionary entry set, or removed if `phones` is None."""
    if project.dictionary.get(word) == phones:
        return project
    lexicon = default_language().lexicon

    def respoken(sentence: ProjectSentence) -> ProjectSentence:
        if not (sentence.edits.lengths or sentence.edits.forced):
            return sentence
        words = enumerate(sentence.edited_words or _words(sentence.text))
        places = {index for index, spelling in words if word in lexicon.headwords_for(spelling)}
        return replace(sentence, edits=_without_phone_edits(sentence.edits, places))

    sentences = tuple(map(respoken, project.sentences))
    return replace(
        project, sentences=sentences, dictionary=project.dictionary.with_entry(word, phones)
    )


def _without_phone_edits(edits: Edits, words: set[int]) -> Edits:
    """Drop the edits that name a syllable or a phone of these words, which are said anew."""
    lengths = (edit for edit in edits.lengths if edit.syllable is None or edit.word not in words)
    forced = (edit for edit in edits.forced if edit.word not in words)
    return replace(edits, lengths=tuple(lengths), forced=tuple(forced))


def _words(text: str) -> tuple[str, ...]:
    """Return a text's spoken words with any pinned phones, or none if it cannot be read."""
    language = default_language()
    try:
        return tuple(
            language.lexicon.headword(spelling)
            + (_PIN + " ".join(marks.phones) if marks.phones else "")
            for spelling, marks in spoken_words(text, language)
        )
    except NotationError:
        return ()


def _moved(anchored: AnchoredEdits, words: Sequence[str]) -> Edits:
    old, new = ([word.partition(_PIN)[0] for word in text] for text in (anchored.words, words))
    places = dict(_pairs(old, new))
    respoken = {before for before, now in places.items() if anchored.words[before] != words[now]}
    return _without_phone_edits(anchored.edits, respoken).renumbered(places)


def _pairs(old: Sequence[str], new: Sequence[str]) -> Iterator[tuple[int, int]]:
    """Yield each unchanged word's old and new index.

    The ends are matched first: typing happens in one place, whatever words the sentence repeats.
    """
    shortest = min(len(old), len(new))
    head = next((i for i in range(shortest) if old[i] != new[i]), shortest)
    tail = next((i for i in range(shortest - head) if old[~i] != new[~i]), shortest - head)
    middle = SequenceMatcher(None, old[head : len(old) - tail], new[head : len(new) - tail], False)
    runs = [(head + before, head + now, size) for before, now, size in middle.get_matching_blocks()]
    for before, now, size in [(0, 0, head), *runs, (len(old) - tail, len(new) - tail, tail)]:
        yield from ((before + step, now + step) for step in range(size))
