"""`workbench voice`: build, fetch and describe voices."""

from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from workbench.cli.console import progress_bars, warn

if TYPE_CHECKING:
    from workbench.voice.voice import VoiceData

app = typer.Typer(no_args_is_help=True, help="Build, fetch and describe voices.")

VoiceOption = Annotated[
    Path | None,
    typer.Option("--voice", help="A built voice's folder. Default: the synthetic sample voice."),
]
CompactOption = Annotated[
    bool, typer.Option("--compact", help="Keep one unit for each diphone, in a few megabytes.")
]


def open_voice(folder: Path | None) -> "VoiceData":
    from workbench.voice.loading import load_voice, sample_voice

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
    compact: CompactOption = False,
) -> None:
    """Build a voice from one speaker's recordings."""
    from workbench.voice.build.builder import build_voice

    with progress_bars() as progress:
        build_voice(corpus, out, progress, compact=compact)
    _report_build(open_voice(out), out)


@app.command()
def fetch(
    speaker: Annotated[
        str | None, typer.Argument(help="Such as slt or bdl. With none, list the speakers.")
    ] = None,
    out: Annotated[
        Path | None,
        typer.Option("--out", "-o", help="The folder for the voice. Default: in the user's data."),
    ] = None,
    corpora: Annotated[
        Path | None,
        typer.Option(help="Keep the recordings under this folder. Default: in the user's data."),
    ] = None,
    compact: CompactOption = False,
    url: Annotated[
        str, typer.Option(help="The address of a mirror's folder of archives.", show_default=False)
    ] = "",
    sha256: Annotated[
        str, typer.Option(help="The archive's checksum, if not the known one.", show_default=False)
    ] = "",
) -> None:
    """Download a CMU ARCTIC speaker's recordings, and build a voice from them."""
    from workbench.project.user_data import known_voices
    from workbench.voice.download.arctic import SPEAKERS, fetch_voice, find_speaker

    if speaker is None:
        for listed in SPEAKERS.values():
            print(f"{listed.code}  {listed.sex:<7} {listed.accent}")
        return
    chosen = find_speaker(speaker)
    chosen = replace(chosen, sha256=sha256 or chosen.sha256)
    out = out or known_voices.voices_folder() / (chosen.corpus_name + "-compact" * compact)
    corpora = corpora or known_voices.corpora_folder()
    with progress_bars() as progress:
        fetch_voice(chosen, corpora, out, progress, address=url, compact=compact)
    voice = open_voice(out)
    known_voices.remember_voice(out, voice.description)
    _report_build(voice, out)
    print(f"\nThe voice is at {out}")


@app.command()
def info(
    folder: Annotated[Path | None, typer.Argument(help="Default: the sample voice.")] = None,
) -> None:
    """Print a voice's size, pitch range and coverage, and the recordings that it left out."""
    from workbench.voice.loading import sample_folder
    from workbench.voice.statistics.summary import summarise

    voice = open_voice(folder)
    print(summarise(voice, folder or sample_folder(), matrix=True))
    if notes := [*voice.description.warnings, *_skipped(voice)]:
        print("", *notes, sep="\n")


def _report_build(voice: "VoiceData", folder: Path) -> None:
    from workbench.voice.statistics.summary import summarise

    warn(*_skipped(voice), *voice.description.warnings)
    print(summarise(voice, folder))


def _skipped(voice: "VoiceData") -> list[str]:
    return [f"Skipped {name}: {reason}" for name, reason in voice.description.skipped]
