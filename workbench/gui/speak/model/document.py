"""What the Speak workspace shows. It knows nothing of Qt; its views listen to its events.

The project is the one value that the user edits. The readings of its current sentence follow from
it a moment later, and the last good ones stay in view until then.
"""

from collections.abc import Mapping
from dataclasses import replace

from workbench.base.errors import WorkbenchError
from workbench.gui.qt.events import Event
from workbench.gui.speak.model.sentence_view import SentenceView
from workbench.gui.speak.model.synthesis_request import SynthesisRequest, SynthesisResult
from workbench.project.project import Phones, Project, ProjectSentence
from workbench.project.retyping import retyped
from workbench.synthesis.edits import Edits
from workbench.synthesis.engine import Engine, RankedRenditions
from workbench.synthesis.rendition import Rendition
from workbench.synthesis.settings import Settings
from workbench.text.notation.writer import joined, with_marks
from workbench.text.utterance import Marks, Passage


class SpeakDocument:
    def __init__(self, project: Project) -> None:
        self.project_changed = Event()
        self.sentence_changed = Event()  # the project, or which of its sentences is current
        self.engine_changed = Event()
        self.passage_changed = Event()  # or the problem
        self.renditions_changed = Event()
        self.choice_changed = Event()  # also follows every `renditions_changed`
        self.project = project
        self.sentence = 0  # the index of the current one
        self.engine: Engine | None = None
        self.passage: Passage | None = None  # the current text as it was last read
        self.problem: WorkbenchError | None = None  # why the text cannot be spoken
        self.shown: SynthesisResult | None = None
        self.chosen = 0
        self._view: SentenceView | None = None
        self._shown_engine: Engine | None = None  # of the readings in view
        self._shown_sentence: int | None = None  # whose they are; None if it may have gone
        # Each text that is the one in view but for its marks, with the marks that differ.
        self._remarked: dict[str, Mapping[int, Marks]] = {}

    @property
    def current(self) -> ProjectSentence:
        return self.project.sentences[self.sentence]

    @property
    def edits(self) -> Edits:
        return self.current.edits

    @property
    def settings(self) -> Settings:
        return self.project.settings

    @property
    def request(self) -> SynthesisRequest:
        return SynthesisRequest.of(self.project, self.sentence)

    @property
    def ranked(self) -> RankedRenditions | None:
        return self.shown.ranked if self.shown else None

    @property
    def renditions(self) -> tuple[Rendition, ...]:
        return self.ranked.renditions if self.ranked else ()

    @property
    def rendition(self) -> Rendition | None:
        return self.renditions[self.chosen] if self.renditions else None

    @property
    def is_spoken(self) -> bool:
        """Whether `readings` are all those of the current sentence, as it now stands."""
        shown = self.shown
        if shown is None or self._shown_engine is not self.engine:
            return False
        return shown.is_complete and shown.request == self.request

    @property
    def can_mark(self) -> bool:
        """False while the words in view are not those of the text."""
        return self.current.text in self._remarked

    @property
    def view(self) -> SentenceView | None:
        shown, chosen, known = self.shown, self.chosen, self._view
        if not (shown and shown.ranked):
            self._view = None
        elif known is None or known.ranked is not shown.ranked or known.chosen != chosen:
            self._view = SentenceView(chosen, shown.ranked, shown.request)
        return self._view

    @property
    def editable_view(self) -> SentenceView | None:
        """`view`, or None while its words are not those of the text."""
        return self.view if self.can_mark else None

    @property
    def edits_in_view(self) -> Edits:
        """The edits of the words in view, counting edits that have not been spoken yet."""
        return self.view.request.edits if self.view and not self.can_mark else self.edits

    def marks(self, word: int) -> Marks:
        """Of a word in view, counting clicks that have not been spoken yet."""
        assert self.ranked is not None
        clicked = self._remarked.get(self.current.text, {})
        return clicked.get(word, self.ranked.utterance.words[word].marks)

    def marked(self, marks: Mapping[int, Marks]) -> str:
        """The text in which words in view have these marks. Raises if they contradict."""
        assert self.shown is not None
        clicked = {**self._remarked[self.current.text], **marks}
        first, *others = self.shown.passage.utterances
        remarked = replace(first, text=with_marks(first, clicked))
        text = joined(((u.text, u.ends_paragraph) for u in (remarked, *others)), first.language)
        self._remarked.setdefault(text, clicked)
        return text

    def with_current(self, sentence: ProjectSentence) -> Project:
        """The project with this in place of the current sentence."""
        own, at = self.project.sentences, self.sentence
        return replace(self.project, sentences=(*own[:at], sentence, *own[at + 1 :]))

    def with_pronunciation(self, word: int, phones: Phones | None) -> Project:
        """The project with these phones pinned on a word in view, or with none."""
        if not self.can_mark:
            raise WorkbenchError("The sentence has changed. Choose the word again.")
        if (marks := self.marks(word)).phones == phones:
            return self.project
        text = self.marked({word: replace(marks, phones=phones)})
        return self.with_current(retyped(self.current, text))

    def open(self, project: Project) -> None:
        self._shown_sentence = None
        self.set_project(project, 0)

    def set_project(self, project: Project, sentence: int) -> None:
        sentence = min(max(sentence, 0), len(project.sentences) - 1)
        is_new = project is not self.project
        if is_new or sentence != self.sentence:
            if len(project.sentences) != len(self.project.sentences):
                self._shown_sentence = None
            self.project, self.sentence = project, sentence
            if self.can_mark:
                self._shown_sentence = sentence
            if is_new:
                self.project_changed.emit()
            self.sentence_changed.emit()
            self.choose_the_pick()

    def set_engine(self, engine: Engine) -> None:
        self.engine = engine
        self.engine_changed.emit()

    def set_passage(self, passage: Passage | None, problem: WorkbenchError | None = None) -> None:
        if passage is not self.passage or problem is not self.problem:
            self.passage, self.problem = passage, problem
            self.passage_changed.emit()
        if problem and self._shown_sentence != self.sentence:
            self.clear()

    def show(self, result: SynthesisResult) -> None:
        self.shown, self._shown_engine, self._shown_sentence = result, self.engine, self.sentence
        self._remarked = {result.request.text: {}}
        self.chosen = self._picked()
        self.renditions_changed.emit()
        self.choice_changed.emit()

    def clear(self) -> None:
        """Take away readings that have nothing to do with the text any more."""
        if self.shown:
            self.shown, self._shown_engine, self.chosen, self._remarked = None, None, 0, {}
            self.renditions_changed.emit()
            self.choice_changed.emit()

    def choose(self, rank: int) -> None:
        """Put an alternative in view. `Editor.pick` also records it in the project."""
        if rank != self.chosen:
            self.chosen = rank
            self.choice_changed.emit()

    def choose_the_pick(self) -> None:
        if self.is_spoken:
            self.choose(self._picked())

    def _picked(self) -> int:
        pick = self.current.pick
        return pick.find(self.ranked) if pick and self.ranked else 0
