"""`workbench voice`: build voices and describe them."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from workbench.cli.console import progress_bars, warn

if TYPE_CHECKING:
    from workbench.voice.voice import VoiceData

app = typer.Typer(no_args_is_help=True, help="Build voices and describe them.")

VoiceOption = Annotated[
    Path | None,
    typer.Option("--voice", help="A built voice's folder. Default: the synthetic sample voice."),
]


def open_voice(folder: Path | None) -> "VoiceData":
    from workbench.voice.sample import sample_voice
    from workbench.voice.voice import load_voice

    if folder:
        return load_voice(folder)
    with progress_bars("Building the synthetic sample voice. This happens once.") as progress:
        return sample_voice(progress)


@app.command()
def build(
    corpus: Annotated[
        Path,
        typer.Argument(
            help="The festvox or LJ Speech layout, or recordings with .txt, .lab or TextGrid files."
        ),
    ],
    out: Annotated[Path, typer.Option("--out", "-o", help="The folder for the voice.")],
    compact: Annotated[
        bool, typer.Option("--compact", help="Keep one unit for each diphone, in a few megabytes.")
    ] = False,
) -> None:
    """Build a voice from one speaker's recordings."""
    from workbench.voice.build import build_voice
    from workbench.voice.summary import summarise

    with progress_bars() as progress:
        build_voice(corpus, out, progress, compact=compact)
    voice = open_voice(out)
    for name, reason in voice.description.skipped:
        warn(f"Skipped {name}: {reason}")
    print(summarise(voice))


@app.command()
def info(
    folder: Annotated[Path | None, typer.Argument(help="Default: the sample voice.")] = None,
) -> None:
    """Print a voice's size, pitch range and coverage, and the recordings that it left out."""
    from workbench.voice.summary import summarise

    voice = open_voice(folder)
    print(summarise(voice))
    for name, reason in voice.description.skipped:
        print(f"Skipped {name}: {reason}")
