"""The script that is being recorded, and the saving of its takes. It knows nothing of Qt."""

from pathlib import Path

from psygnal import Signal

from workbench.audio.devices.recording import Take
from workbench.base.errors import WorkbenchError
from workbench.corpus.recording_session import Prompt, RecordingSession
from workbench.project.user_data.user_folder import data_folder


def is_usable(take: Take) -> bool:
    """Whether a take may replace another. A silent or broken take does not say its transcript."""
    return not take.interruption and take.peak > 0


class RecordingModel:
    script_changed = Signal()
    takes_changed = Signal()

    def __init__(self) -> None:
        self.session: RecordingSession | None = None
        self.unsaved: list[tuple[RecordingSession, Prompt, Take]] = []

    @property
    def corpus(self) -> Path | None:
        return self.session.corpus if self.session else None

    @property
    def recorded(self) -> list[bool]:
        """For each line of the script, whether it has a take in use."""
        return list(map(self.session.is_recorded, self.session.prompts)) if self.session else []

    def open(self, session: RecordingSession | None) -> None:
        self.session = session
        self.script_changed.emit()

    def add_take(self, session: RecordingSession, prompt: Prompt, take: Take) -> list[str]:
        self.unsaved.append((session, prompt, take))
        return self.save_takes()

    def save_takes(self) -> list[str]:
        """Write each unsaved take to its corpus, or else to the data folder, and return the faults.

        A take that can be written nowhere waits for the next call.
        """
        faults, unwritten = [], []
        for session, prompt, take in self.unsaved:
            try:
                session.save(prompt, take.sound, is_usable=is_usable(take))
            except WorkbenchError as error:
                try:
                    rescued = RecordingSession(data_folder() / "rescued")
                    rescued.save(prompt, take.sound)
                    faults.append(f"{error} The take is safe at {rescued.audio(prompt)}.")
                except WorkbenchError:
                    faults.append(f"{error} The take is in memory only, until Record > Save Takes.")
                    unwritten.append((session, prompt, take))
        self.unsaved = unwritten
        self.takes_changed.emit()
        return faults

    def restore_take(self, prompt: Prompt, number: int) -> list[str]:
        """Put a take that was set aside back in use, and return the faults."""
        assert self.session is not None
        faults = []
        try:
            self.session.restore(prompt, number)
        except WorkbenchError as error:
            faults.append(str(error))
        self.takes_changed.emit()
        return faults
