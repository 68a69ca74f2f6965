"""Puts each take on disk: in its corpus, or failing that in the user's data folder."""

from dataclasses import dataclass

from workbench.audio.devices.recording import Take
from workbench.base.errors import WorkbenchError
from workbench.corpus.recording_session import Prompt, RecordingSession
from workbench.project.user_data.user_folder import data_folder


@dataclass(frozen=True)
class _Pending:
    studio: RecordingSession
    prompt: Prompt
    take: Take


def is_usable(take: Take) -> bool:
    """One that is cut short or silent does not say its transcript, so it must replace none."""
    return not take.interruption and take.peak > 0


class TakeKeeper:
    def __init__(self) -> None:
        self.unsaved: list[_Pending] = []

    def keep(self, studio: RecordingSession, prompt: Prompt, take: Take) -> list[str]:
        self.unsaved.append(_Pending(studio, prompt, take))
        return self.save()

    def save(self) -> list[str]:
        """Says what went wrong. A take that could be written nowhere waits for the next call."""
        faults = []
        for own in tuple(self.unsaved):
            try:
                own.studio.save(own.prompt, own.take.sound, is_usable=is_usable(own.take))
            except WorkbenchError as error:
                try:
                    refuge = RecordingSession(data_folder() / "rescued")
                    refuge.save(own.prompt, own.take.sound)
                except WorkbenchError:
                    faults.append(f"{error} The take is in memory only, until Record > Save Takes.")
                    continue
                faults.append(f"{error} The take is safe at {refuge.audio(own.prompt)}.")
            self.unsaved = [other for other in self.unsaved if other is not own]
        return faults
