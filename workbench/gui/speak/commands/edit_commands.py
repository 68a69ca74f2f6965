"""Turns what the user does into named undo steps."""

from collections.abc import Collection, Hashable, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

from PySide6.QtCore import QObject, QTimer, Signal
from PySide6.QtGui import QUndoStack

from workbench.audio.sound import Sound
from workbench.base.errors import WorkbenchError
from workbench.gui.speak.commands import pitch_and_length_edits
from workbench.gui.speak.commands.pitch_and_length_edits import Edit, Line, quoted
from workbench.gui.speak.commands.splitting import split
from workbench.gui.speak.commands.undo_steps import ALONE, Change
from workbench.gui.speak.commands.voice_loader import VoiceLoader
from workbench.gui.speak.model.document import SpeakDocument
from workbench.gui.speak.model.mark_cycles import (
    PREDICTED_BREAK,
    AccentPin,
    BoundaryPin,
    with_pause,
)
from workbench.gui.speak.model.synthesis_request import SynthesisRequest
from workbench.gui.speak.model.synthesis_scheduler import SynthesisScheduler
from workbench.languages import default_language
from workbench.project.project import Project, ProjectSentence, RenditionChoice
from workbench.project.retyping import retyped, sentences_of
from workbench.synthesis.edits import Edits
from workbench.text.reader import translated
from workbench.text.ssml.tree import is_ssml
from workbench.text.utterance import Marks

_TYPING_PAUSE_MS = 400  # longer than the gap between a typist's keys
_MOST_GUESSES = 12  # words whose next click is rendered ahead: one or two seconds of work


class EditCommands(QObject):
    play_wanted = Signal(object)  # a Rendition of the current sentence
    sound_wanted = Signal(object)  # a Sound that is not on the time axis
    pronunciation_wanted = Signal(int)  # for the word with this index
    remarked = Signal(str)  # something about the last edit that the user should know, or ""
    loaded = Signal()

    def __init__(self, document: SpeakDocument, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self.document = document
        self.undo_stack = QUndoStack(self)
        self.voices, self.scheduler = (
            VoiceLoader(document, self),
            SynthesisScheduler(document, self._likely_clicks, self),
        )
        self.caret = 0  # in the text, which decides the part to go on with if it is split
        self._run: Hashable = None
        self._runs = 0
        self._is_pushing = False
        self._may_split = False  # not after an undo, which would then never get past the split
        self._play_after_split = self._was_pasted = False
        self._expected: Hashable = None
        self._attended = 0  # the word that was last pointed at, stepped to or clicked
        self._typing = QTimer(self, singleShot=True, interval=_TYPING_PAUSE_MS)
        self._typing.timeout.connect(self.scheduler.update)
        self.scheduler.play_wanted.connect(self.play_wanted)
        self.scheduler.was_read.connect(self._split)
        document.sentence_changed.connect(self._follow_sentence)

    @property
    def busy(self) -> bool:
        return self.scheduler.busy or self.scheduler.aside.busy or self._typing.isActive()

    def load(self, project: Project) -> None:
        """In place of the present one, with no way back."""
        self.undo_stack.clear()
        self.document.open(project)
        self.voices.load()
        self.loaded.emit()

    def open_voice(self, folder: Path | None) -> None:
        """None is the sample voice. If it cannot be opened, the voice in use is kept."""

        def adopt() -> None:
            project = self.document.project
            if folder != project.voice:
                self.change(replace(project, voice=folder, fingerprint=""), "Change the voice")

        self.voices.try_out(folder, adopt)

    def cancel(self) -> None:
        self._typing.stop()
        self.scheduler.pause()
        self.scheduler.stay_silent()
        self.voices.worker.cancel()

    def notify(self, message: str) -> None:
        """Shown under the text until the next change."""
        self.remarked.emit(message)

    def play_sound(self, sound: Sound) -> None:
        self.sound_wanted.emit(sound)

    def speak(self) -> None:
        """Play the current sentence as soon as it is ready."""
        self._typing.stop()
        self._may_split = self._play_after_split = True
        if not self.document.current.text.strip():
            self.notify("There is no text to speak.")
        self.scheduler.update(play=True)

    def change(
        self,
        project: Project,
        name: str,
        *,
        sentence: int | None = None,
        play: bool = False,
        run: Hashable = None,
    ) -> None:
        """One undo step, after which `sentence` is current.

        Changes that follow each other with the same `run` are merged into one step.
        """
        self._typing.stop()
        self._push(project, name, sentence, run)
        self.scheduler.update(play=play)

    def set_edits(self, edits: Edits, name: str, *, play: bool = True) -> None:
        document = self.document
        if edits != document.edits:
            sentence = replace(document.current, edits=edits, before_typing=None)
            self.change(document.with_current(sentence), name, play=play)

    def set_marks(self, word: int, marks: Marks, name: str) -> None:
        self.set_all_marks({word: marks}, name)

    def set_all_marks(self, marks: Mapping[int, Marks], name: str) -> None:
        document = self.document
        if not document.can_mark or all(document.marks(at) == own for at, own in marks.items()):
            return
        was_ssml = is_ssml(document.current.text)
        try:
            project = self._with_marks(marks)
        except WorkbenchError as error:
            self.notify(str(error))
            return
        self.change(project, name, play=True)
        if was_ssml:
            self.notify("To take the mark, the SSML became notation. Undo brings it back.")

    def type(self, text: str) -> None:
        document = self.document
        if not self._typing.isActive():
            self._run = None
        self._typing.start()
        self.scheduler.pause()
        self._push(document.with_current(retyped(document.current, text)), "Typing", None, "typing")
        self._may_split = True

    def paste(self, text: str) -> None:
        """`text` is the whole of the new text. It is read at once, with no wait for more."""
        self._run = None
        document = self.document
        project = document.with_current(retyped(document.current, text))
        self._typing.stop()
        self._push(project, "Paste", None, "typing")
        self._may_split = self._was_pasted = True
        self.scheduler.update()

    def select_sentence(self, index: int) -> None:
        document = self.document
        if 0 <= index < len(document.project.sentences) and index != document.sentence:
            self.caret = 0
            document.set_project(document.project, index)
            self._may_split = True

    def pick(self, rank: int, *, play: bool = True) -> None:
        document = self.document
        if not (document.ranked and 0 <= rank < len(document.renditions)):
            return
        if play:
            self.play_wanted.emit(document.renditions[rank])
        if document.is_spoken:
            pick = RenditionChoice.of(document.ranked, rank) if rank else None
            project = document.with_current(replace(document.current, pick=pick))
            self._push(project, f"Pick alternative {rank + 1}", None, "pick")
        document.choose(rank)

    def cycle_prominence(self, word: int) -> None:
        self._cycle(word, is_break=False)

    def cycle_boundary(self, word: int) -> None:
        self._cycle(word, is_break=True)

    def pin(self, word: int, choice: AccentPin | BoundaryPin) -> None:
        document = self.document
        if document.rendition and document.can_mark:
            place = "on" if isinstance(choice, AccentPin) else "after"
            name = f"{choice.value} {place} “{document.rendition.words[word].text}”"
            self.set_marks(word, choice.pin(document.marks(word)), name)

    def set_pitch(self, new: Line, instead_of: Line, verb: str) -> None:
        if (view := self.document.editable_view) and new:
            place = quoted(view, new[0].word)
            if new[-1].word != new[0].word:
                place += f" to {quoted(view, new[-1].word)}"
            edits = pitch_and_length_edits.with_pitch(
                view, self.document.edits_in_view, new, instead_of
            )
            self._set_shaping_edits(edits, f"{verb} the pitch of {place}")

    def set_length(self, word: int, syllable: int | None, length_s: float) -> None:
        if (view := self.document.editable_view) and view.span_s(word, syllable):
            before_s = pitch_and_length_edits.length_of(
                view, self.document.edits_in_view, word, syllable
            )
            verb = "Lengthen" if length_s > before_s else "Shorten"
            edits = pitch_and_length_edits.with_length(
                view, self.document.edits_in_view, word, syllable, length_s
            )
            self._set_shaping_edits(edits, f"{verb} {quoted(view, word, syllable)}")

    def set_pause(self, word: int, pause_ms: int) -> None:
        """0 takes it away."""
        if view := self.document.editable_view:
            name = f"Pause {pause_ms} ms" if pause_ms else "No pause"
            marks = with_pause(self.document.marks(word), pause_ms or None)
            self.set_marks(word, marks, f"{name} after {quoted(view, word)}")

    def unpin_break(self, word: int) -> None:
        """A pause there is kept."""
        if view := self.document.editable_view:
            marks = replace(self.document.marks(word), boundary=None, tone=None)
            self.set_marks(word, marks, f"Predicted break after {quoted(view, word)}")

    def reset(self, gone: Collection[Edit], name: str) -> None:
        if self.document.editable_view:
            self.set_edits(pitch_and_length_edits.without(self.document.edits_in_view, gone), name)

    def reset_word(self, word: int) -> None:
        """Its marks and its edits. A pronunciation is a correction, and stays."""
        if (view := self.document.editable_view) is None:
            return
        name, marks = f"Reset {quoted(view, word)}", self.document.marks(word)
        bare = PREDICTED_BREAK.pin(AccentPin.PREDICTED.pin(marks))
        if gone := pitch_and_length_edits.edits_on(self.document.edits_in_view, word):
            self.undo_stack.beginMacro(name)
            try:
                self.reset(gone, name)
                self.set_marks(word, bare, name)
            finally:
                self.undo_stack.endMacro()
        else:
            self.set_marks(word, bare, name)

    def _set_shaping_edits(self, edits: Edits, name: str) -> None:
        self.set_edits(edits, name)
        if not self.document.settings.shaping:
            is_idle = self.document.view and self.document.view.is_diphone
            effect = "changes no diphone" if is_idle else "only steers the choice of units"
            self.notify(f"Shaping is off, so this edit {effect}.")

    def expect_click(self, word: int, *, is_break: bool = False) -> None:
        """Render ahead what a click on this word, or on the break after it, would give."""
        choice = self._after_click(word, is_break)
        expected = self.document.request, word, choice
        if choice and expected != self._expected:  # every move of the pointer comes here
            self._expected, self._attended = expected, word
            if request := self._request_after_click(word, is_break):
                self.scheduler.expect(request)

    def _likely_clicks(self) -> Iterator[SynthesisRequest]:
        """On the words nearest to the user's attention, and on the last tone."""
        count = len(self.document.rendition.words) if self.document.rendition else 0
        words = sorted(range(count), key=lambda word: abs(word - self._attended))[:_MOST_GUESSES]
        for word, is_break in (*((word, False) for word in words), (count - 1, True)):
            if request := self._request_after_click(word, is_break):
                yield request

    def _request_after_click(self, word: int, is_break: bool) -> SynthesisRequest | None:
        if choice := self._after_click(word, is_break):
            with suppress(WorkbenchError):
                project = self._with_marks({word: choice.pin(self.document.marks(word))})
                return SynthesisRequest.of(project, self.document.sentence)
        return None

    def _cycle(self, word: int, *, is_break: bool) -> None:
        if choice := self._after_click(word, is_break):
            self.pin(word, choice)
            self.expect_click(word, is_break=is_break)

    def _after_click(self, word: int, is_break: bool) -> AccentPin | BoundaryPin | None:
        document = self.document
        if not (document.rendition and document.can_mark and word < len(document.rendition.words)):
            return None
        marks, words = document.marks(word), document.rendition.words
        if is_break:
            return BoundaryPin.after_click(marks, words[word], final=word == len(words) - 1)
        return AccentPin.after_click(marks, words[word])

    def _with_marks(self, marks: Mapping[int, Marks]) -> Project:
        document = self.document
        return document.with_current(retyped(document.current, document.marked(marks)))

    def _push(self, project: Project, name: str, sentence: int | None, run: Hashable) -> None:
        document = self.document
        if project == document.project:
            if sentence is not None:
                self.select_sentence(sentence)
            return
        if run != self._run:
            self._run, self._runs = run, self._runs + 1
        sentence = document.sentence if sentence is None else sentence
        self._is_pushing = True
        try:
            merging = ALONE if run is None else self._runs
            self.undo_stack.push(Change(name, document, project, sentence, merging))
        finally:
            self._is_pushing = False

    def _follow_sentence(self) -> None:
        self._may_split = self._play_after_split = self._was_pasted = False
        self.remarked.emit("")
        if not self._is_pushing:  # an undo, a redo, or a move to another sentence
            self._run = None
            self._typing.stop()
            self.scheduler.update()

    def _split(self) -> None:
        """Make several sentences of a text that has turned out to hold several."""
        passage, sentence = self.document.passage, self.document.current
        if passage is None:
            if self._was_pasted:  # one broken mark is no reason to keep a chapter in one piece
                self.scheduler.aside.submit(
                    lambda _: sentences_of(sentence.text), self._split_unread, lambda _: None
                )
        elif len(passage.utterances) > 1 and not self._may_split:
            self.notify("Only the first of these sentences is spoken. Press Enter to part them.")
        elif len(passage.utterances) > 1:
            starts = [utterance.span[0] for utterance in passage.utterances]
            at_caret = max(sum(start <= self.caret for start in starts) - 1, 0)
            part = 0 if self._was_pasted else at_caret
            self.caret = max(self.caret - starts[part], 0)
            self._replace_current(split(sentence, passage), part)
            # The parts no longer have the markup that was left out, so they cannot warn of it.
            self.notify("\n".join(translated(sentence.text, default_language()).warnings))

    def _split_unread(self, parts: Sequence[ProjectSentence]) -> None:
        if len(parts) > 1 and self._was_pasted:
            pasted = self.document.current
            first = replace(retyped(pasted, parts[0].text), ends_paragraph=parts[0].ends_paragraph)
            last = replace(parts[-1], ends_paragraph=pasted.ends_paragraph)
            self._replace_current([first, *parts[1:-1], last], 0)
            self.notify("\n".join(translated(pasted.text, default_language()).warnings))

    def _replace_current(self, parts: Sequence[ProjectSentence], part: int) -> None:
        project, at = self.document.project, self.document.sentence
        own = project.sentences
        self.change(
            replace(project, sentences=(*own[:at], *parts, *own[at + 1 :])),
            self.undo_stack.undoText() if self._run == "typing" else "Part the sentences",
            sentence=at + part,
            play=self._play_after_split,
            run="typing",
        )
