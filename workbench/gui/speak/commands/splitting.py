"""Makes several sentences of one whose text has turned out to hold several."""

from dataclasses import replace
from difflib import SequenceMatcher
from functools import partial

from workbench.gui.qt.worker import Worker
from workbench.gui.speak.commands.edit_commands import EditCommands
from workbench.gui.speak.model.document import Cause
from workbench.project.project import ProjectSentence
from workbench.project.retyping import retyped, sentences_of
from workbench.text.reader import translated
from workbench.text.running_text import standalone_text
from workbench.text.ssml.tree import is_ssml
from workbench.text.utterance import Passage


class SentenceSplitter:
    """The parts come back from a worker, so a split never starts inside another undo step."""

    def __init__(self, commands: EditCommands, worker: Worker) -> None:
        self._commands, self._document, self.worker = commands, commands.document, worker

    def split_current(self) -> None:
        sentence, passage = self._document.current, self._document.passage
        self.worker.submit(
            lambda _: _split(sentence, passage) if passage else _split_unread(sentence),
            partial(self._replace, sentence, passage),
            lambda error: self._document.notify(str(error)) if passage else None,
        )

    def _replace(
        self, sentence: ProjectSentence, passage: Passage | None, parts: list[ProjectSentence]
    ) -> None:
        document, current_part = self._document, 0
        if len(parts) < 2 or document.current is not sentence or not document.cause.splits:
            return
        if passage:
            starts = [utterance.span[0] for utterance in passage.utterances]
            if document.cause is not Cause.PASTE:
                current_part = max(sum(start <= document.caret for start in starts) - 1, 0)
            document.caret = max(document.caret - starts[current_part], 0)
        self._commands.split(parts, current_part)
        # The parts no longer have the markup that was left out, so they cannot warn of it.
        document.notify("\n".join(translated(sentence.text, document.language).warnings))


def _split_unread(pasted: ProjectSentence) -> list[ProjectSentence]:
    """Split a text that has a mistake in its notation, by its punctuation alone."""
    parts = list(sentences_of(pasted.text))
    parts[0] = replace(retyped(pasted, parts[0].text), ends_paragraph=parts[0].ends_paragraph)
    parts[-1] = replace(parts[-1], ends_paragraph=pasted.ends_paragraph)
    return parts


def _split(sentence: ProjectSentence, passage: Passage) -> list[ProjectSentence]:
    """Return the parts. Each edit goes with its word, and each star with the part most like it."""
    texts = [utterance.text for utterance in passage.utterances]
    homes = {star: _most_like(star.text, texts) for star in sentence.stars}
    parts, first = [], 0
    for index, utterance in enumerate(passage.utterances):
        words = range(first, first + len(utterance.words))
        stars = tuple(star for star, home in homes.items() if home == index)
        text = standalone_text(utterance)
        edits = sentence.edits.renumbered({word: word - first for word in words})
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


def _most_like(text: str, texts: list[str]) -> int:
    likeness = [SequenceMatcher(None, text.split(), other.split()).ratio() for other in texts]
    return likeness.index(max(likeness))
