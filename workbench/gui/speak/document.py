"""What the Speak workspace shows. It knows nothing of Qt; its views listen to its events.

The text is the one value that the user edits. The sentences and the readings follow from it a
moment later, and the last good ones stay in view until then.
"""

from bisect import bisect_right
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property

from workbench._errors import WorkbenchError
from workbench.gui.events import Event
from workbench.synthesis.engine import Readings
from workbench.synthesis.rendition import Rendition
from workbench.text.notation import with_marks
from workbench.text.ssml_tree import is_ssml
from workbench.text.utterance import Marks, Passage, Utterance


@dataclass(frozen=True)
class Draft:
    """What an undo step restores."""

    text: str
    place: int = 0  # a character of the sentence that is being worked on
    sentence: int | None = None  # where it was picked by number: in SSML several can share a place


@dataclass(frozen=True)
class _Source:
    """The text that the readings in view came from, and the marks clicked on them since."""

    text: str
    passage: Passage
    sentence: int
    clicked: Mapping[int, Marks] = field(default_factory=dict)

    @property
    def utterance(self) -> Utterance:
        return self.passage.utterances[self.sentence]

    @cached_property
    def draft(self) -> Draft:
        if not self.clicked:
            return Draft(self.text, self.utterance.span[0])
        utterances = self.passage.utterances
        if is_ssml(self.text):
            texts = [utterance.text for utterance in utterances]
            gaps = ["", *["\n\n"] * (len(texts) - 1), ""]
        else:
            texts = [self._standing_alone(utterance) for utterance in utterances]
            edges = [0, *(at for utterance in utterances for at in utterance.span), len(self.text)]
            gaps = [self.text[a:b] for a, b in zip(edges[::2], edges[1::2], strict=True)]
        texts[self.sentence] = with_marks(self.utterance, self.clicked)
        pieces = [piece for pair in zip(gaps, [*texts, ""], strict=True) for piece in pair]
        return Draft("".join(pieces), sum(map(len, pieces[: 2 * self.sentence + 1])))

    def _standing_alone(self, utterance: Utterance) -> str:
        """As it was typed, unless it leans on a neighbour, as when one emphasis covers both."""
        typed = self.text[slice(*utterance.span)]
        return typed if typed.split() == utterance.text.split() else utterance.text


class Document:
    def __init__(self, text: str) -> None:
        self.draft_changed = Event()
        self.passage_changed = Event()  # or the problem
        self.readings_changed = Event()
        self.choice_changed = Event()  # also follows every `readings_changed`
        self.draft = Draft(text)
        self.passage: Passage | None = None
        self.problem: WorkbenchError | None = None  # why the text cannot be spoken
        self.readings: Readings | None = None
        self.chosen = 0
        self._read_text: str | None = None
        self._source: _Source | None = None

    @property
    def is_read(self) -> bool:
        """Whether `passage` is that of the present text."""
        return self._read_text == self.draft.text

    @property
    def sentence(self) -> int:
        if self.draft.sentence is not None:
            return self.draft.sentence
        starts = [each.span[0] for each in self.passage.utterances] if self.passage else []
        return max(bisect_right(starts, self.draft.place) - 1, 0)

    @property
    def utterance(self) -> Utterance | None:
        """The sentence to speak, once the text has been read."""
        return self.passage.utterances[self.sentence] if self.passage and self.is_read else None

    @property
    def is_spoken(self) -> bool:
        """Whether `readings` are those of the present sentence."""
        return self.readings is not None and self.readings.utterance is self.utterance

    @property
    def renditions(self) -> tuple[Rendition, ...]:
        return self.readings.renditions if self.readings else ()

    @property
    def rendition(self) -> Rendition | None:
        return self.renditions[self.chosen] if self.renditions else None

    @property
    def is_notation(self) -> bool:
        """False while the readings in view come from SSML."""
        return self._source is None or not is_ssml(self._source.text)

    @property
    def can_mark(self) -> bool:
        """False while the text holds typing that the words in view do not show."""
        source = self._source
        return source is not None and self.draft.text in (source.text, source.draft.text)

    def marks(self, word: int) -> Marks:
        """Of a word in view, counting clicks that have not been spoken yet."""
        source = self._current_source()
        return source.clicked.get(word, source.utterance.words[word].marks)

    def marked(self, word: int, marks: Marks) -> Draft:
        """The draft in which a word in view has these marks, to be set next."""
        source = self._current_source()
        source = replace(source, clicked={**source.clicked, word: marks})
        draft = source.draft  # which may raise, and must then change nothing
        self._source = source
        return draft

    def set_draft(self, draft: Draft) -> None:
        if draft != self.draft:
            self.draft = draft
            self.draft_changed.emit()

    def set_passage(self, passage: Passage) -> None:
        self.passage, self._read_text, self.problem = passage, self.draft.text, None
        self.passage_changed.emit()

    def set_problem(self, problem: WorkbenchError | None) -> None:
        self.problem = problem
        self.passage_changed.emit()

    def set_readings(self, readings: Readings) -> None:
        assert self.passage is not None
        self._source = _Source(self.draft.text, self.passage, self.sentence)
        self.readings, self.chosen = readings, 0
        self.readings_changed.emit()
        self.choice_changed.emit()

    def choose(self, rank: int) -> None:
        if rank != self.chosen:
            self.chosen = rank
            self.choice_changed.emit()

    def _current_source(self) -> _Source:
        assert self._source is not None
        undone = self.draft.text == self._source.text
        return replace(self._source, clicked={}) if undone else self._source
