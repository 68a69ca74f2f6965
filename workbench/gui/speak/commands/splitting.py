"""A sentence whose text has grown into several, made into as many."""

from dataclasses import replace
from difflib import SequenceMatcher

from workbench.project.project import ProjectSentence
from workbench.synthesis.edits import Edits
from workbench.text.running_text import standalone_text
from workbench.text.ssml.tree import is_ssml
from workbench.text.utterance import Passage


def split(sentence: ProjectSentence, passage: Passage) -> list[ProjectSentence]:
    """Each edit goes with its word, and each star with the part that is most like it."""
    texts = [utterance.text for utterance in passage.utterances]
    homes = {star: _most_like(star.text, texts) for star in sentence.stars}
    parts, first = [], 0
    for index, utterance in enumerate(passage.utterances):
        words = range(first, first + len(utterance.words))
        stars = tuple(star for star, home in homes.items() if home == index)
        text, edits = standalone_text(utterance), _within(sentence.edits, words)
        parts.append(
            ProjectSentence(text, edits, stars=stars, ends_paragraph=utterance.ends_paragraph)
        )
        first = words.stop
    parts[-1] = replace(parts[-1], ends_paragraph=sentence.ends_paragraph)
    if design := sentence.continuum:
        home = _most_like(design.start.text, texts)
        parts[home] = replace(parts[home], continuum=design)
    if not is_ssml(sentence.text):  # a typist is about to go on after this space
        space = sentence.text[len(sentence.text.rstrip(" ")) :]
        parts[-1] = replace(parts[-1], text=parts[-1].text + space)
    return parts


def _within(edits: Edits, words: range) -> Edits:
    first = words.start
    return Edits(
        tuple(replace(own, word=own.word - first) for own in edits.pitch if own.word in words),
        tuple(replace(own, word=own.word - first) for own in edits.lengths if own.word in words),
        tuple(replace(own, word=own.word - first) for own in edits.forced if own.word in words),
        edits.banned,
    )


def _most_like(text: str, texts: list[str]) -> int:
    likeness = [SequenceMatcher(None, text.split(), other.split()).ratio() for other in texts]
    return likeness.index(max(likeness))
