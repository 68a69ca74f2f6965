"""Turns what the user does into named undo steps, each of which sets the document's project."""

from collections.abc import Collection, Hashable, Mapping, Sequence
from dataclasses import replace

from psygnal import Signal
from PySide6.QtGui import QUndoCommand, QUndoStack

from workbench.audio.sound import Sound
from workbench.base.errors import WorkbenchError
from workbench.gui.qt.undo import UndoStep
from workbench.gui.speak.commands import pitch_and_length_edits as manual
from workbench.gui.speak.commands.pitch_and_length_edits import Edit, Line, quoted
from workbench.gui.speak.model.click_prediction import ClickPredictor
from workbench.gui.speak.model.document import Cause, SpeakDocument
from workbench.gui.speak.model.mark_cycles import (
    PREDICTED_BREAK,
    AccentPin,
    BoundaryPin,
    with_pause,
)
from workbench.gui.speak.model.synthesis_scheduler import SynthesisScheduler
from workbench.project.project import Project, ProjectSentence, RenditionChoice
from workbench.synthesis.edits import Edits
from workbench.text.phones import Phones
from workbench.text.ssml.tree import is_ssml
from workbench.text.utterance import Marks

_State = tuple[Project, int]  # with the current sentence
_TYPING = "typing"  # the run of keystrokes, or a paste, with the split that it leads to


class EditCommands:
    """No word is edited while the words in view are not those of the text."""

    sound_wanted = Signal(Sound)  # one that is not on the time axis
    pronunciation_wanted = Signal(int)  # for the word with this index

    def __init__(
        self,
        document: SpeakDocument,
        scheduler: SynthesisScheduler,
        clicks: ClickPredictor,
        undo_stack: QUndoStack,
    ) -> None:
        self.document, self.scheduler, self.clicks = document, scheduler, clicks
        self.undo_stack = undo_stack
        self._run: Hashable = None  # of the last step, while the next may be merged with it
        self._run_id = 0
        document.speech_wanted.connect(self._end_run)

    def notify(self, message: str) -> None:
        """Show a remark under the text until the next change."""
        self.document.notify(message)

    def play_sound(self, sound: Sound) -> None:
        self.sound_wanted.emit(sound)

    def speak(self) -> None:
        """Play the current sentence as soon as it is ready."""
        if not self.document.current.text.strip():
            self.notify("There is no text to speak.")
        self.document.want_speech(Cause.ENTER)

    def change(
        self,
        project: Project,
        name: str,
        *,
        sentence: int | None = None,
        play: bool = False,
        run: Hashable = None,
    ) -> None:
        """Make one undo step, after which `sentence` is current.

        Changes that follow each other with the same `run` are merged into one step.
        """
        self._push(project, name, Cause.PLAYED_EDIT if play else Cause.EDIT, run, sentence)

    def type(self, text: str) -> None:
        if self.document.cause is not Cause.KEYSTROKE:
            self._run = None
        self._push(self.document.with_text(text), "Typing", Cause.KEYSTROKE, _TYPING)

    def paste(self, text: str) -> None:
        """`text` is the whole of the new text. It is read at once, with no wait for more."""
        self._run = None
        self._push(self.document.with_text(text), "Paste", Cause.PASTE, _TYPING)

    def split(self, parts: Sequence[ProjectSentence], current_part: int) -> None:
        """Replace the current sentence, in one step with any typing that made it several."""
        document = self.document
        name = self.undo_stack.undoText() if self._run == _TYPING else "Part the sentences"
        project, at = document.with_current(*parts), document.sentence + current_part
        self.change(project, name, sentence=at, play=document.cause.plays, run=_TYPING)

    def add_sentence(self) -> None:
        project = self.document.with_current(self.document.current, ProjectSentence())
        self.change(project, "Add a sentence", sentence=self.document.sentence + 1)

    def duplicate_sentence(self) -> None:
        current, at = self.document.current, self.document.sentence
        project = self.document.with_current(current, current)
        self.change(project, f"Duplicate sentence {at + 1}", sentence=at + 1)

    def remove_sentence(self) -> None:
        project, at = self.document.with_current(), self.document.sentence
        last = len(project.sentences) - 1
        self.change(project, f"Remove sentence {at + 1}", sentence=min(at, last))

    def move_sentence(self, by: int) -> None:
        sentences, at = list(self.document.project.sentences), self.document.sentence
        if 0 <= at + by < len(sentences):
            sentences.insert(at + by, sentences.pop(at))
            project = replace(self.document.project, sentences=tuple(sentences))
            self.change(project, f"Move sentence {at + 1}", sentence=at + by)

    def select_sentence(self, index: int) -> None:
        document = self.document
        if 0 <= index < len(document.project.sentences) and index != document.sentence:
            document.caret = 0
            document.set_project(document.project, index, Cause.NAVIGATION)

    def pick(self, rank: int, *, play: bool = True) -> None:
        document = self.document
        if not (document.ranked and 0 <= rank < len(document.renditions)):
            return
        if play:
            document.play_wanted.emit(document.renditions[rank])
        if document.is_spoken:
            pick = RenditionChoice.of(document.ranked, rank) if rank else None
            project = document.with_current(replace(document.current, pick=pick))
            self._push(project, f"Pick alternative {rank + 1}", Cause.PICK, "pick")
        document.choose(rank)

    def cycle_pin(self, word: int, *, is_break: bool = False) -> None:
        """Go on to the next pin of a word's accent, or of the break after it, as a click does."""
        if pin := self.clicks.next_pin(word, is_break=is_break):
            self.pin(word, pin)
            self.clicks.expect(word, is_break=is_break)

    def pin(self, word: int, pin: AccentPin | BoundaryPin) -> None:
        if view := self.document.editable_view:
            place = "on" if isinstance(pin, AccentPin) else "after"
            name = f"{pin.value} {place} {quoted(view, word)}"
            self.set_marks({word: pin.pin(self.document.marks(word))}, name)

    def set_pause(self, word: int, pause_ms: int) -> None:
        """Pin a pause after a word. 0 takes it away."""
        if view := self.document.editable_view:
            name = f"Pause {pause_ms} ms" if pause_ms else "No pause"
            marks = with_pause(self.document.marks(word), pause_ms or None)
            self.set_marks({word: marks}, f"{name} after {quoted(view, word)}")

    def unpin_break(self, word: int) -> None:
        """Leave the break after a word to be predicted, but keep a pause there."""
        if view := self.document.editable_view:
            marks = replace(self.document.marks(word), boundary=None, tone=None)
            self.set_marks({word: marks}, f"Predicted break after {quoted(view, word)}")

    def set_marks(self, marks: Mapping[int, Marks], name: str) -> None:
        document = self.document
        if not document.can_mark or all(document.marks(word) == marks[word] for word in marks):
            return
        was_ssml = is_ssml(document.current.text)
        try:
            project = document.with_text(document.register_marks(marks))
        except WorkbenchError as error:
            self.notify(str(error))
            return
        self.change(project, name, play=True)
        if was_ssml:
            self.notify("To take the mark, the SSML became notation. Undo brings it back.")

    def prepare_pronunciation(self, word: int, phones: Phones | None) -> Project:
        """Return `document.with_pronunciation`, for a change that is about to be made."""
        project = self.document.with_pronunciation(word, phones)
        self.document.register_marks({word: replace(self.document.marks(word), phones=phones)})
        return project

    def set_edits(self, edits: Edits, name: str) -> None:
        document = self.document
        if edits != document.edits:
            sentence = replace(document.current, edits=edits, before_typing=None)
            self.change(document.with_current(sentence), name, play=True)

    def set_pitch(self, new: Line, instead_of: Line, verb: str) -> None:
        if (view := self.document.editable_view) and new:
            place = quoted(view, new[0].word)
            if new[-1].word != new[0].word:
                place += f" to {quoted(view, new[-1].word)}"
            edits = manual.with_pitch(view, self.document.edits, new, instead_of)
            self._set_shaping_edits(edits, f"{verb} the pitch of {place}")

    def set_length(self, word: int, syllable: int | None, length_s: float) -> None:
        if (view := self.document.editable_view) and view.span_s(word, syllable):
            before_s = manual.length_of(view, self.document.edits, word, syllable)
            verb = "Lengthen" if length_s > before_s else "Shorten"
            edits = manual.with_length(view, self.document.edits, word, syllable, length_s)
            self._set_shaping_edits(edits, f"{verb} {quoted(view, word, syllable)}")

    def reset(self, gone: Collection[Edit], name: str) -> None:
        if self.document.can_mark:
            self.set_edits(manual.without(self.document.edits, gone), name)

    def reset_word(self, word: int) -> None:
        """Remove a word's marks and edits. A pronunciation is a correction, and stays."""
        if (view := self.document.editable_view) is None:
            return
        name, marks = f"Reset {quoted(view, word)}", self.document.marks(word)
        bare = {word: PREDICTED_BREAK.pin(AccentPin.PREDICTED.pin(marks))}
        if gone := manual.edits_on(self.document.edits, word):
            self.undo_stack.beginMacro(name)
            try:
                self.reset(gone, name)
                self.set_marks(bare, name)
            finally:
                self.undo_stack.endMacro()
        else:
            self.set_marks(bare, name)

    def _set_shaping_edits(self, edits: Edits, name: str) -> None:
        self.set_edits(edits, name)
        if not self.document.settings.shaping:
            is_diphone = self.document.view and self.document.view.rendition.is_diphone
            effect = "changes no diphone" if is_diphone else "only steers the choice of units"
            self.notify(f"Shaping is off, so this edit {effect}.")

    def _push(
        self, project: Project, name: str, cause: Cause, run: Hashable, sentence: int | None = None
    ) -> None:
        document = self.document
        sentence = document.sentence if sentence is None else sentence
        if project != document.project:
            if run != self._run:
                self._run, self._run_id = run, self._run_id + 1
            run_id = None if run is None else self._run_id
            step = _ProjectChange(name, document, (project, sentence), cause, run_id)
            steps_before = self.undo_stack.index()
            self.undo_stack.push(step)
            if self.undo_stack.index() < steps_before:  # the run undid itself, and its step is gone
                self._run = None
        elif sentence != document.sentence:
            self.select_sentence(sentence)
        else:
            document.want_speech(cause)

    def _end_run(self, cause: Cause) -> None:
        if cause in (Cause.RESTORE, Cause.NAVIGATION):
            self._run = None


class _ProjectChange(UndoStep[_State]):
    def __init__(
        self, name: str, document: SpeakDocument, after: _State, cause: Cause, run_id: int | None
    ) -> None:
        def show(state: _State) -> None:
            document.set_project(*state, next(causes, Cause.RESTORE))

        causes = iter([cause])  # for the first call, which Qt makes as the step is pushed
        super().__init__(name, show, (document.project, document.sentence), after, run_id)

    def mergeWith(self, other: QUndoCommand) -> bool:
        if is_merged := super().mergeWith(other):
            self.setObsolete(self._new[0] == self._old[0])
        return is_merged
