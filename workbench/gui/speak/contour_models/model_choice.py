"""The project's engine and contour model, and the undo steps that change them."""

from dataclasses import replace
from pathlib import Path
from typing import Any

from workbench.gui.qt.worker import Worker
from workbench.gui.speak.commands.edit_commands import EditCommands
from workbench.prosody.contours.stress_groups import StressGroups
from workbench.synthesis.settings import ContourModel, EngineKind, Settings
from workbench.voice.loading import load_voice
from workbench.voice.voice import VoiceData

ENGINE_NAMES = {EngineKind.UNITS: "Unit selection", EngineKind.DIPHONE: "Diphones"}
CONTOUR_NAMES = {
    None: "The units' own",
    ContourModel.NIP: "NIP",
    ContourModel.STRESS_GROUP: "Stress groups",
}


class ModelChoice:
    """As on the command line, a model's parameter or database also chooses that model."""

    def __init__(self, commands: EditCommands, worker: Worker) -> None:
        self.commands, self.document = commands, commands.document
        self.worker = worker
        commands.document.opened.connect(self.worker.cancel)

    @property
    def in_use(self) -> Settings:
        """The settings, with the voice's engine and contour where the project names none."""
        engine, settings = self.document.engine, self.document.settings
        return engine.resolved(settings) if engine else settings

    @property
    def fitted(self) -> StressGroups | None:
        engine = self.document.engine
        return engine.voice.contours.stress_groups if engine else None

    @property
    def groups(self) -> StressGroups | None:
        return self.document.settings.stress_groups or self.fitted

    def use_engine(self, kind: EngineKind) -> None:
        """Choose an engine. The voice's default stays unnamed, so another voice brings its own."""
        if (engine := self.document.engine) and kind is not self.in_use.engine:
            is_usual = kind is engine.resolved(Settings()).engine
            self._change(f"Use {ENGINE_NAMES[kind].lower()}", engine=None if is_usual else kind)

    def use_contour(self, model: ContourModel | None) -> None:
        if model is not self.in_use.contour:
            name = {None: "units' own", ContourModel.NIP: "NIP"}.get(model, "stress-group")
            self._change(f"Use the {name} contour", contour=model)

    def set_parameter(self, field: str, label: str, semitones: float) -> None:
        if groups := self.groups:
            groups = replace(groups, **{field: semitones})
            self._change(
                f"Set the {label.lower()} to {semitones:g} semitones",
                run=field,
                contour=ContourModel.STRESS_GROUP,
                stress_groups=None if groups == self.fitted else groups,
            )

    def reset_parameters(self) -> None:
        self._change("Reset the stress groups", stress_groups=None)

    def use_other_database(self, folder: Path) -> None:
        """Use the NIP database of the voice in this folder, if that voice can be opened."""

        def adopt(voice: VoiceData) -> None:
            name = f"Use the NIP database of “{voice.description.name}”"
            self._change(name, contour=ContourModel.NIP, nip_from=folder.resolve().as_posix())

        self.worker.submit(
            lambda _: load_voice(folder), adopt, lambda error: self.commands.notify(str(error))
        )

    def use_this_database(self) -> None:
        self._change("Use the voice's own NIP database", nip_from=None)

    def _change(self, name: str, run: str | None = None, **changes: Any) -> None:
        project = self.document.project
        settings = replace(project.settings, **changes)
        self.commands.change(replace(project, settings=settings), name, run=run, play=run is None)
