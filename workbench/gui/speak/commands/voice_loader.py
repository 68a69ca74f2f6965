"""Keeps the document's engine on the project's voice, or on another if that cannot be opened."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from pathlib import Path

from psygnal import Signal

from workbench.base.errors import WorkbenchError
from workbench.base.progress import Progress
from workbench.gui.qt.worker import Worker
from workbench.gui.speak.commands.edit_commands import EditCommands
from workbench.gui.speak.model.synthesis_scheduler import OnError
from workbench.project.project import Project
from workbench.project.user_data.known_voices import remember_voice
from workbench.synthesis.engine import Engine
from workbench.voice.loading import load_voice, sample_voice
from workbench.voice.memory import release_recordings
from workbench.voice.store import fingerprint

_REBUILT = (
    "The voice has been rebuilt since this project was saved. Your edits are kept, but picks and "
    "stars may sound different."
)


class VoiceLoader:
    """A folder of None is the sample voice."""

    refused = Signal(str)  # why a voice cannot be opened; "" once another is asked for
    warned = Signal(str)

    def __init__(self, commands: EditCommands, worker: Worker) -> None:
        self._commands, self._document, self.worker = commands, commands.document, worker
        self._folder = self._document.project.voice  # the project's, when it was last loaded
        self._is_loading = False
        self._fingerprints: dict[Path | None, str] = {}  # of the voices that it was heard with
        self._document.project_changed.connect(self._follow)
        self._document.opened.connect(self._start_afresh)

    def change_voice(self, folder: Path | None) -> None:
        """Put a voice in the project, as an undo step, but only if the voice can be opened."""

        def adopt(engine: Engine) -> None:
            self._folder, project = folder, self._document.project
            if folder != project.voice:
                project = replace(project, voice=folder, fingerprint="")
                self._commands.change(project, "Change the voice")
            self._use(engine)

        def refuse(error: WorkbenchError) -> None:
            if self._is_loading:  # the project's own voice, which this request cancelled
                self._load()
            self._refuse(error)

        self._open(folder, adopt, refuse)

    def stamped(self, project: Project) -> Project:
        """Return the project with its voice's fingerprint. A missing voice keeps the old one."""
        heard = self._fingerprints.get(project.voice, project.fingerprint)
        return replace(project, fingerprint=heard)

    def _start_afresh(self) -> None:
        """Load even the voice in use again, since it may have been rebuilt."""
        self._fingerprints.clear()
        self._load()

    def _follow(self) -> None:
        if self._document.project.voice != self._folder:
            self._load()

    def _load(self) -> None:
        self._folder, self._is_loading = self._document.project.voice, True
        self._open(self._folder, self._use, self._fall_back)

    def _open(self, folder: Path | None, done: Callable[[Engine], None], failed: OnError) -> None:
        self.refused.emit("")
        self.worker.submit(partial(_load_engine, folder), done, failed)

    def _use(self, engine: Engine) -> None:
        project, self._is_loading = self._document.project, False
        heard = self._fingerprints[project.voice] = fingerprint(engine.voice)
        self._document.set_engine(engine)
        if project.fingerprint not in ("", heard):
            self.warned.emit(_REBUILT)

    def _refuse(self, error: WorkbenchError) -> None:
        self.refused.emit(str(error))

    def _fall_back(self, error: WorkbenchError) -> None:
        self._is_loading = False
        if engine := self._document.engine:
            self._stand_in(error, engine)
            return
        self._refuse(error)
        if self._folder is not None:
            load_sample = partial(_load_engine, None)
            self.worker.submit(load_sample, partial(self._stand_in, error), self._refuse)

    def _stand_in(self, error: WorkbenchError, engine: Engine) -> None:
        name = engine.voice.description.name
        self.refused.emit(f"{error}\nYou are hearing “{name}” instead. Your edits are kept.")
        if engine is not self._document.engine:
            self._document.set_engine(engine)


def _load_engine(folder: Path | None, progress: Progress) -> Engine:
    if folder is None:
        return Engine(sample_voice(progress), nip_fallback=True)
    voice = load_voice(folder)
    remember_voice(folder, voice.description)  # so that its corpus can rebuild it
    release_recordings(voice)  # which were read for their checksums
    return Engine(voice, nip_fallback=True)
