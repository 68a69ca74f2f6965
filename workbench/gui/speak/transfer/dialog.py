"""Say it like this: a reading or a PitchTier becomes the sentence's drawn pitch and lengths."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path

from PySide6.QtGui import QKeySequence, QShortcut
from PySide6.QtWidgets import QCheckBox, QDialog, QLabel, QProgressBar

from workbench.audio.devices.recording import Take
from workbench.audio.file_formats import AUDIO_SUFFIXES
from workbench.audio.sound import Sound, read_sound
from workbench.base.errors import WorkbenchError
from workbench.base.progress import Progress
from workbench.formats.praat.pitchtier import read_contour
from workbench.gui.audio.recorder_controls import Recorder
from workbench.gui.qt.worker import Worker
from workbench.gui.shell.workspace import Shell
from workbench.gui.speak.commands.edit_commands import EditCommands
from workbench.gui.speak.transfer.analysis_job import analyse_in_subprocess
from workbench.gui.widgets.controls import command_button, plain_label
from workbench.gui.widgets.dialogs import Dialogs
from workbench.gui.widgets.layouts import hbox, vbox
from workbench.gui.widgets.notices import Notices, Topic
from workbench.gui.widgets.theme import font
from workbench.project.retyping import retyped
from workbench.shaping.edits import PitchPoint
from workbench.synthesis.edits import Edits
from workbench.synthesis.transfer.imitation import Imitation, imitate, pitch_from_tier
from workbench.text.reader import read
from workbench.text.ssml.tree import is_ssml

_HINT = "Read this aloud in the way that you want it said, or open a reading by anyone."
_READINGS = f"Sound ({' '.join(f'*{suffix}' for suffix in AUDIO_SUFFIXES)})"
_SHAPING_OFF = "Shaping is off, so the copy is not imposed. Switch it on to hear it."
_WAS_SSML = "To take the reading's pauses, the SSML became notation. Undo brings it back."


@dataclass(frozen=True)
class _Source:
    name: str  # for the undo step
    label: str = ""  # to put before a fault
    warnings: Sequence[str] = ()


class TransferDialog(QDialog):
    """This dialog is modal, so the sentence that is read is the one that takes the copy."""

    def __init__(self, shell: Shell, commands: EditCommands) -> None:
        super().__init__(shell.window)
        self._commands, self._document, self._player = commands, commands.document, shell.player
        self.worker, self.notices, self.recorder = Worker(self), Notices(), Recorder(shell.player)
        self._files = Dialogs(shell.window, self.notices)
        self._last: Sound | None = None
        self.sentence, self._bar = plain_label(), QProgressBar(maximum=0, textVisible=False)
        self.pitch, self.timing = QCheckBox("Copy &pitch"), QCheckBox("Copy &timing and pauses")
        self._hear = command_button("&Hear the Reading", self._play)
        self._lay_out()
        self.recorder.recorded.connect(self._take)
        self.recorder.failed.connect(partial(self.notices.error, Topic.SOUND))
        self.recorder.recording_changed.connect(self._start_again)
        self.worker.busy_changed.connect(self._bar.setVisible)
        for box, other in ((self.pitch, self.timing), (self.timing, self.pitch)):
            box.setChecked(True)
            box.toggled.connect(lambda on, other=other: on or other.setChecked(True))
        QShortcut(QKeySequence("Ctrl+R"), self, self.recorder.toggle)

    def begin(self) -> None:
        if not (view := self._document.view):
            return
        if (text := view.rendition.alternative.utterance.text) != self.sentence.text():
            self._keep(None)
        self.sentence.setText(text)
        self._start_again()
        self.open()
        self.recorder.button.setFocus()

    def done(self, result: int) -> None:
        """Closing drops a take that is under way, and any analysis."""
        self.recorder.blockSignals(True)
        self.recorder.stop()
        self.recorder.blockSignals(False)
        self.worker.cancel()
        self._player.stop()
        super().done(result)

    def _lay_out(self) -> None:
        self.setWindowTitle("Say It Like This")
        self.sentence.setFont(font(19))
        self.sentence.setMargin(8)
        self.recorder.button.setToolTip("Start or stop recording (Space or Ctrl+R)")
        self._bar.setAccessibleName("Aligning the reading")
        self._bar.hide()
        self._hear.setEnabled(False)
        copied = hbox(self.pitch, self.timing, stretching=self.timing)
        open_reading = command_button("&Open a Reading…", self.ask_for_reading)
        import_tier = command_button("&Import a PitchTier…", self.ask_for_tier)
        cancel = command_button("Cancel", self.reject)
        buttons = hbox(open_reading, import_tier, self._hear, None, cancel)
        parts = QLabel(_HINT), self.sentence, self.recorder, self._bar, self.notices
        self.setLayout(vbox(*parts, copied, buttons, stretching=self.sentence))
        self.resize(700, 280)

    def _ask(self, title: str, kinds: str, use: Callable[[Path], None]) -> None:
        self.recorder.stop()
        dialog = self._files.to_open(title, kinds, use)
        dialog.setParent(self, dialog.windowFlags())
        dialog.open()

    def ask_for_reading(self) -> None:
        self._ask("Open a Reading", _READINGS, self._open_reading)

    def ask_for_tier(self) -> None:
        self._ask("Import a PitchTier", "Praat PitchTier (*.PitchTier)", self._open_tier)

    def _keep(self, sound: Sound | None) -> None:
        self._last = sound
        self._hear.setEnabled(sound is not None)

    def _play(self) -> None:
        if self._player.playing:
            self._player.stop()
        elif self._last:
            self._player.play_sound(self._last)

    def _start_again(self, starting: bool = True) -> None:
        if starting:
            self.worker.cancel()
            for topic in (Topic.FILE, Topic.EDIT):
                self.notices.clear(topic)

    def _take(self, take: Take) -> None:
        self._analyse(_Source("the recording", warnings=take.warnings), take.sound)

    def _open_reading(self, path: Path) -> None:
        if path.suffix.lower() == ".pitchtier":
            self._open_tier(path)
            return
        self._start_again()
        self.worker.submit(
            lambda _: read_sound(path),
            partial(self._analyse, _Source(path.name, f"{path.name}: ")),
            partial(self._show_error, _Source(path.name)),
        )

    def _analyse(self, source: _Source, sound: Sound) -> None:
        if (engine := self._document.engine) is None:
            return
        request = self._document.request  # the words in view may not have the last click's mark yet

        def job(progress: Progress) -> Imitation:
            passage = read(request.text, engine.voice.language, request.dictionary)
            first, *others = passage.utterances
            reading = analyse_in_subprocess(sound, first, progress)
            (copy,) = imitate(reading, [first], engine.voice)
            whole = " ".join([copy.text, *(other.text for other in others)])
            return replace(copy, text=request.text if copy.text == first.text else whole)

        self._keep(sound)
        self.worker.submit(job, partial(self._copy, source), partial(self._show_error, source))

    def _open_tier(self, path: Path) -> None:
        if not (view := self._document.view):
            return

        def request(_: Progress) -> tuple[tuple[PitchPoint, ...], list[str]]:
            tier, warnings = read_contour(path)
            words, duration_s = view.rendition.words, view.rendition.duration_s
            return pitch_from_tier(tier, words, duration_s, view.voice), warnings

        def adopt(result: tuple[tuple[PitchPoint, ...], list[str]]) -> None:
            edits = replace(self._document.edits, pitch=result[0])
            self._apply(_Source(path.name, warnings=result[1]), self._document.current.text, edits)

        self._start_again()
        self.worker.submit(request, adopt, partial(self._show_error, _Source(path.name)))

    def _show_error(self, source: _Source, error: WorkbenchError) -> None:
        self.notices.error(Topic.FILE, f"{source.label}{error} The sentence is as it was.")
        self.notices.warn(Topic.EDIT, source.warnings)

    def _copy(self, source: _Source, imitation: Imitation) -> None:
        text, edits = self._document.current.text, self._document.edits
        if self.pitch.isChecked():
            edits = replace(edits, pitch=imitation.pitch)
        if self.timing.isChecked():
            text, edits = imitation.text, replace(edits, lengths=imitation.lengths)
        self._apply(source, text, edits)

    def _apply(self, source: _Source, text: str, edits: Edits) -> None:
        document, remarks = self._document, list(source.warnings)
        if is_ssml(document.current.text) and not is_ssml(text):
            remarks.append(_WAS_SSML)
        if not document.settings.shaping:
            remarks.append(_SHAPING_OFF)
        sentence = replace(retyped(document.current, text), edits=edits, before_typing=None)
        self.accept()
        project = document.with_current(sentence)
        self._commands.change(project, f"Say it like {source.name}", play=True)
        self._commands.notify("\n".join(remarks))
