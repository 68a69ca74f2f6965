"""The options that choose an engine and a contour, for the commands that speak."""

from dataclasses import fields, replace
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from workbench.base.errors import WorkbenchError
from workbench.cli.console import announce_compiling
from workbench.cli.voice import open_voice
from workbench.prosody.contours.stress_groups import StressGroups
from workbench.synthesis.settings import ContourModel, EngineKind, Settings

if TYPE_CHECKING:
    from workbench.synthesis.engine import Engine

_PARAMETERS = [field.name.replace("_", "-") for field in fields(StressGroups)]

EngineOption = Annotated[
    EngineKind | None, typer.Option(help="Default: diphone for a compact voice, and else units.")
]
ContourOption = Annotated[
    ContourModel | None,
    typer.Option(help="The F0 to impose. Default: nip for diphones, while units keep their own."),
]
NipFromOption = Annotated[
    Path | None, typer.Option(help="Take the NIP contour from this other voice's database.")
]
StressGroupOption = Annotated[
    str | None,
    typer.Option(
        metavar="NAME=SEMITONES,...",
        help=f"Change the fitted stress-group parameters: {', '.join(_PARAMETERS)}.",
    ),
]


def open_engine(
    voice: Path | None, settings: Settings, nip_from: Path | None, stress_group: str | None
) -> tuple["Engine", Settings]:
    """Open the voice and complete the settings. The last two options each imply a contour."""
    from workbench.synthesis.engine import Engine

    changes = _parameters(stress_group) if stress_group is not None else {}
    for given, option, contour in (
        (nip_from, "--nip-from", ContourModel.NIP),
        (changes, "--stress-group", ContourModel.STRESS_GROUP),
    ):
        if given and settings.contour not in (None, contour):
            raise WorkbenchError(f"{option} goes with --contour {contour}, not {settings.contour}.")
        if given:
            settings = replace(settings, contour=contour)
    engine = Engine(open_voice(voice))
    announce_compiling()
    groups = replace(engine.voice.contours.stress_groups, **changes) if changes else None
    nip_folder = str(nip_from) if nip_from else None
    return engine, replace(settings, stress_groups=groups, nip_from=nip_folder)


def _parameters(text: str) -> dict[str, float]:
    values = {}
    for assignment in text.split(","):
        name, _, value = (part.strip() for part in assignment.replace("_", "-").partition("="))
        if name not in _PARAMETERS:
            known = ", ".join(_PARAMETERS)
            raise WorkbenchError(f'--stress-group has no parameter "{name}". It has {known}.')
        try:
            values[name.replace("-", "_")] = float(value)
        except ValueError:
            raise WorkbenchError(
                f'--stress-group needs a number for {name}, as in {name}=1.5, not "{value}".'
            ) from None
    return values
