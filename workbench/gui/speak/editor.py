"""Turns what the user does into undo steps, and keeps the document's readings up to date."""

from PySide6.QtCore import QObject, QTimer, Signal
from PySide6.QtGui import QUndoStack

from workbench._errors import WorkbenchError
from workbench.gui.requests import ReadRequest, SpeakRequest
from workbench.gui.speak.commands import SetDraft, Typing
from workbench.gui.speak.document import Document, Draft
from workbench.gui.speak.pins import Boundary, Prominence
from workbench.gui.worker import Worker
from workbench.synthesis.engine import Engine, Readings
from workbench.synthesis.settings import Settings
from workbench.text.utterance import Passage

_TYPING_PAUSE_MS = 400  # longer than the gap between a typist's keys


class Editor(QObject):
    play_wanted = Signal()
    remarked = Signal(str)  # something about the last edit that the user should know, or ""

    def __init__(self, document: Document, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self.document = document
        self.undo_stack = QUndoStack(self)
        self.worker = Worker(self)
        self._settings = Settings()
        self._engine: Engine | None = None
        self._speaker: Engine | None = None  # of the readings in view
        self._play_when_ready = False
        self._burst = 0
        self._typing = QTimer(self)
        self._typing.setSingleShot(True)
        self._typing.setInterval(_TYPING_PAUSE_MS)
        self._typing.timeout.connect(self._end_burst)
        document.draft_changed.connect(self._follow_draft)
        self._update()

    @property
    def busy(self) -> bool:
        return self.worker.busy or self._typing.isActive()

    def use_engine(self, engine: Engine) -> None:
        self._engine = engine
        self._update()

    def cancel(self) -> None:
        self._typing.stop()
        self.worker.cancel()

    def type(self, draft: Draft) -> None:
        self._typing.start()
        self.undo_stack.push(Typing(self.document, draft, self._burst))

    def move_to(self, place: int) -> None:
        self.document.set_draft(Draft(self.document.draft.text, place))

    def select_sentence(self, index: int) -> None:
        passage = self.document.passage
        if passage and self.document.is_read and 0 <= index < len(passage.utterances):
            place = passage.utterances[index].span[0]
            self.document.set_draft(Draft(self.document.draft.text, place, index))

    def speak(self) -> None:
        """Play the present sentence as soon as it is ready."""
        self._play_when_ready = True
        self._end_burst()

    def pick(self, rank: int) -> None:
        if 0 <= rank < len(self.document.renditions):
            self.document.choose(rank)
            self.play_wanted.emit()

    def cycle_prominence(self, word: int) -> None:
        if (rendition := self.document.rendition) and self.document.can_mark:
            marks = self.document.marks(word)
            self.pin(word, Prominence.after_click(marks, rendition.words[word]))

    def cycle_boundary(self, word: int) -> None:
        if (rendition := self.document.rendition) and self.document.can_mark:
            marks, final = self.document.marks(word), word == len(rendition.words) - 1
            self.pin(word, Boundary.after_click(marks, rendition.words[word], final=final))

    def pin(self, word: int, choice: Prominence | Boundary) -> None:
        document = self.document
        if not (document.rendition and document.can_mark):
            return
        marks = choice.pin(document.marks(word))
        if marks == document.marks(word):
            return
        try:
            draft = document.marked(word, marks)
        except WorkbenchError as error:
            self.remarked.emit(str(error))
            return
        place = "on" if isinstance(choice, Prominence) else "after"
        name = f"{choice.value} {place} “{document.rendition.words[word].text}”"
        self.undo_stack.push(SetDraft(name, document, draft))
        if not document.is_notation:
            self.remarked.emit("To take the mark, the SSML became notation. Undo brings it back.")
        self.speak()

    def _follow_draft(self) -> None:
        self._play_when_ready = False
        self.remarked.emit("")
        if self._typing.isActive():
            self.worker.cancel()
        else:
            self._update()

    def _end_burst(self) -> None:
        self._typing.stop()
        self._burst += 1
        self._update()

    def _update(self) -> None:
        """Ask for the next thing that is out of date. Each answer comes back here."""
        document = self.document
        if document.utterance is None:
            self.worker.submit(ReadRequest(document.draft.text), self._have_read, self._fail)
            return
        if document.problem:
            document.set_problem(None)
        if self._engine and not (document.is_spoken and self._speaker is self._engine):
            request = SpeakRequest(self._engine, document.utterance, self._settings)
            self.worker.submit(request, self._have_spoken, self._fail)
            return
        self.worker.cancel()
        if self._play_when_ready and document.is_spoken:
            self._play_when_ready = False
            self.play_wanted.emit()

    def _have_read(self, passage: Passage) -> None:
        self.document.set_passage(passage)
        self._update()

    def _have_spoken(self, readings: Readings) -> None:
        self._speaker = self._engine
        self.document.set_readings(readings)
        self._update()

    def _fail(self, error: WorkbenchError) -> None:
        self._play_when_ready = False
        self.document.set_problem(error)
