"""What the Speak workspace shows: a project, and the renditions of its current sentence.

A change runs one way. A command sets the project; the document tells the views, and then the
scheduler; the scheduler sets the renditions; the document tells the views again. The last good
renditions stay in view meanwhile.
"""

from collections.abc import Mapping
from dataclasses import replace
from enum import Enum, auto

import numpy as np
from psygnal import Signal

from workbench.base.errors import WorkbenchError
from workbench.gui.plots.time_axis import TimeAxis
from workbench.gui.speak.model.sentence_view import SentenceView
from workbench.gui.speak.model.synthesis_request import SynthesisRequest, SynthesisResult
from workbench.languages import default_language
from workbench.project.project import Project, ProjectSentence
from workbench.project.retyping import retyped
from workbench.synthesis.edits import Edits
from workbench.synthesis.engine import Engine
from workbench.synthesis.rendition import RankedRenditions, Rendition
from workbench.synthesis.settings import Settings
from workbench.synthesis.transfer.time_warp import warp
from workbench.text.language import Language
from workbench.text.notation.writer import joined, with_marks
from workbench.text.phones import Phones
from workbench.text.utterance import Marks, Passage


class Cause(Enum):
    """What the user did last. It decides whether the sentence is spoken, played and split."""

    EDIT = auto()
    PLAYED_EDIT = auto()
    PICK = auto()  # of an alternative that has been spoken already
    KEYSTROKE = auto()  # nothing is spoken until the typist pauses
    TYPING_PAUSE = auto()
    PASTE = auto()
    ENTER = auto()
    NAVIGATION = auto()  # to another sentence
    RESTORE = auto()  # an undo, a redo, or the opening of a project

    @property
    def plays(self) -> bool:
        return self in (Cause.PLAYED_EDIT, Cause.ENTER)

    @property
    def splits(self) -> bool:
        """Whether a text of several sentences is split. If an undo did, none could pass a split."""
        return self not in (Cause.EDIT, Cause.PLAYED_EDIT, Cause.PICK, Cause.RESTORE)


class SpeakDocument:
    opened = Signal()  # another project has taken the place of the last
    project_changed = Signal()
    sentence_changed = Signal()  # the project, or which of its sentences is current
    speech_wanted = Signal(Cause)  # once the views have been told of the change
    engine_changed = Signal()
    passage_changed = Signal()  # or the problem
    renditions_changed = Signal()
    choice_changed = Signal()  # `view` is another; this also follows every `renditions_changed`
    play_wanted = Signal(Rendition)  # of the current sentence, and perhaps not yet in view
    remarked = Signal(str)  # what the user should know of the last edit; "" at the next change

    def __init__(self, project: Project) -> None:
        self.project = project
        self.sentence = 0  # the index of the current one
        self.caret = 0  # in the text; if that is split, the part with the caret becomes current
        self.cause = Cause.RESTORE
        self.engine: Engine | None = None
        self.passage: Passage | None = None  # the current text as it was last read
        self.problem: WorkbenchError | None = None  # why the text cannot be spoken
        self.shown: SynthesisResult | None = None
        self.chosen = 0  # the rank of the rendition in view
        self.view: SentenceView | None = None
        self.axis = TimeAxis()
        self._shown_engine: Engine | None = None
        self._shown_sentence: int | None = None  # None if that sentence may have been removed
        # Each text that differs from the one in view only by marks, with the marks that differ.
        self._marked_texts: dict[str, Mapping[int, Marks]] = {}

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
    def language(self) -> Language:
        """The language that the text is read in, which is the voice's once that has loaded."""
        return self.engine.voice.language if self.engine else default_language()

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
        return self.view.rendition if self.view else None

    @property
    def is_spoken(self) -> bool:
        """Whether all renditions of the current sentence, as it now stands, are in view."""
        shown = self.shown
        if shown is None or self._shown_engine is not self.engine:
            return False
        return shown.is_complete and shown.request == self.request

    @property
    def can_mark(self) -> bool:
        """False while the words in view are not those of the text."""
        return self.current.text in self._marked_texts

    @property
    def editable_view(self) -> SentenceView | None:
        return self.view if self.can_mark else None

    @property
    def edits_in_view(self) -> Edits:
        """The edits of the words in view, counting edits that have not been spoken yet."""
        return self.view.request.edits if self.view and not self.can_mark else self.edits

    def marks(self, word: int) -> Marks:
        """Return the marks of a word in view, counting clicks that have not been spoken yet."""
        assert self.ranked is not None
        clicked = self._marked_texts.get(self.current.text, {})
        return clicked.get(word, self.ranked.utterance.words[word].marks)

    def marked_text(self, marks: Mapping[int, Marks]) -> str:
        """Return the text with these marks on words in view. Raises if the marks contradict."""
        assert self.shown is not None
        first, *others = self.shown.passage.utterances
        text = with_marks(first, {**self._marked_texts[self.current.text], **marks})
        texts = [(utterance.text, utterance.ends_paragraph) for utterance in others]
        return joined([(text, first.ends_paragraph), *texts], first.language)

    def with_current(self, *new: ProjectSentence) -> Project:
        """Return the project with `new` in place of the current sentence. One always remains."""
        old, at = self.project.sentences, self.sentence
        sentences = (*old[:at], *new, *old[at + 1 :]) or (ProjectSentence(),)
        return replace(self.project, sentences=sentences)

    def with_text(self, text: str) -> Project:
        return self.with_current(retyped(self.current, text))

    def with_pronunciation(self, word: int, phones: Phones | None) -> Project:
        """Return the project with these phones pinned on a word in view, or with none."""
        if not self.can_mark:
            raise WorkbenchError("The sentence has changed. Choose the word again.")
        if (marks := self.marks(word)).phones == phones:
            return self.project
        return self.with_text(self.marked_text({word: replace(marks, phones=phones)}))

    def register_marks(self, marks: Mapping[int, Marks]) -> str:
        """Return `marked_text`, and let the words in view take more marks before it is spoken."""
        text = self.marked_text(marks)
        self._marked_texts.setdefault(text, {**self._marked_texts[self.current.text], **marks})
        return text

    def open(self, project: Project) -> None:
        self._shown_sentence = None
        self.set_project(project, 0, Cause.RESTORE)
        self.opened.emit()

    def set_project(self, project: Project, sentence: int, cause: Cause) -> None:
        is_new = project is not self.project
        if len(project.sentences) != len(self.project.sentences):
            self._shown_sentence = None
        self.project, self.sentence, self.cause = project, sentence, cause
        if self.can_mark:
            self._shown_sentence = sentence
        if is_new:
            self.project_changed.emit()
        self.sentence_changed.emit()
        self.notify("")
        self.choose_the_pick()
        self.speech_wanted.emit(cause)

    def want_speech(self, cause: Cause) -> None:
        """Have the current sentence spoken although the project has not changed."""
        self.cause = cause
        self.speech_wanted.emit(cause)

    def notify(self, message: str) -> None:
        self.remarked.emit(message)

    def set_engine(self, engine: Engine) -> None:
        self.engine = engine
        self.engine_changed.emit()

    def set_passage(self, passage: Passage | None, problem: WorkbenchError | None = None) -> None:
        if passage is not self.passage or problem is not self.problem:
            self.passage, self.problem = passage, problem
            self.passage_changed.emit()
        if problem and self._shown_sentence != self.sentence:
            self.show(None)

    def show(self, result: SynthesisResult | None) -> None:
        """Put renditions of the current sentence in view, or with None take all away."""
        if result is not self.shown:
            self.shown, self._shown_engine = result, self.engine
            self._shown_sentence = self.sentence
            self._marked_texts = {result.request.text: {}} if result else {}
            self._set_view(self._picked())
            self.renditions_changed.emit()
            self.choice_changed.emit()

    def choose(self, rank: int) -> None:
        """Put an alternative in view. `EditCommands.pick` also records it in the project."""
        if rank != self.chosen:
            self._set_view(rank)
            self.choice_changed.emit()

    def choose_the_pick(self) -> None:
        if self.is_spoken:
            self.choose(self._picked())

    def _picked(self) -> int:
        pick = self.current.pick
        return pick.find(self.ranked) if pick and self.ranked else 0

    def _set_view(self, rank: int) -> None:
        """Fit the time axis too. The cursor stays on its sounds if the words are the same."""
        before, self.view, self.chosen = self.view, None, rank
        if not ((shown := self.shown) and shown.ranked and shown.engine):
            return
        view = SentenceView(rank, shown.ranked, shown.request, shown.engine, shown.traces)
        self.view = view
        # The longest, so that picking another alternative does not change the scale.
        duration_s = max(rendition.duration_s for rendition in view.renditions)
        if before and before.spelling == view.spelling:
            self.axis.set_duration(duration_s)
            self.axis.carry_cursor(
                lambda time_s: float(warp(np.array(time_s), before.rendition, view.rendition))
            )
        else:
            self.axis.reset(duration_s)
