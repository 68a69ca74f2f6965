"""Knows which build of its voice a project is heard with, and says if it was saved with another."""

from dataclasses import replace
from pathlib import Path

from workbench.gui.speak.commands.edit_commands import EditCommands
from workbench.gui.widgets.dialogs import Dialogs
from workbench.gui.widgets.notices import Topic
from workbench.project.fingerprint import fingerprint
from workbench.project.project import Project

_REBUILT = (
    "The voice has been rebuilt since this project was saved. Your edits are kept, but picks and "
    "stars may sound different."
)


class VoiceWatch:
    def __init__(self, commands: EditCommands, dialogs: Dialogs) -> None:
        self._document, self._dialogs = commands.document, dialogs
        self._heard: dict[Path | None, str] = {}
        self._is_stand_in = False
        commands.voices.refused.connect(self._note_refusal)
        commands.loaded.connect(self._heard.clear)
        commands.document.engine_changed.connect(self._compare)

    def stamped(self, project: Project) -> Project:
        """With its voice's fingerprint. While that voice is missing, it keeps the one it had."""
        return replace(project, fingerprint=self._heard.get(project.voice, project.fingerprint))

    def _note_refusal(self, reason: str) -> None:
        self._is_stand_in = bool(reason)

    def _compare(self) -> None:
        project, engine = self._document.project, self._document.engine
        if engine and not self._is_stand_in:
            self._heard[project.voice] = fingerprint(engine.voice)
            if project.fingerprint not in ("", self._heard[project.voice]):
                self._dialogs.warn(Topic.VOICE, _REBUILT)
