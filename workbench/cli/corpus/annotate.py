"""`workbench corpus annotate`."""

from pathlib import Path
from typing import Annotated

import typer

from workbench.base.errors import WorkbenchError
from workbench.cli.console import progress_bars, warn


def annotate(
    corpus: Annotated[
        Path,
        typer.Argument(help="A folder in any layout that `voice build` takes, or a recording."),
    ],
    out: Annotated[
        Path,
        typer.Option("--out", "-o", help="The folder for the TextGrids. It may be the corpus."),
    ],
) -> None:
    """Write words, syllables, phones, accents and tones into a TextGrid for each recording.

    A person's labels are never overwritten. If it is stopped, run it again to carry on.
    """
    from workbench.corpus.autolabel import annotate as annotation
    from workbench.corpus.layout.discovery import open_corpus

    opened = open_corpus(corpus)
    for warning in opened.warnings:
        warn(warning)
    with progress_bars() as progress:
        outcome = annotation.annotate(opened, out, progress)
    for recording in outcome.annotated:
        if recording.problem:
            warn(f"{recording.name} is labelled from its audio alone. {recording.problem}")
        for note in recording.notes:
            warn(f"{recording.name}: {note}")
    for skipped in outcome.skipped:
        warn(f"Skipped {skipped.name}: {skipped.reason}")
    if not outcome.annotated:
        raise WorkbenchError(f"No recording in {corpus} could be annotated.")
    total, same = (
        len(outcome.annotated),
        sum(not recording.changed for recording in outcome.annotated),
    )
    counts = {
        "up to date already": same,
        "from the audio alone": sum(bool(recording.problem) for recording in outcome.annotated),
        "skipped": len(outcome.skipped),
    }
    notes = ", ".join(f"{count} {what}" for what, count in counts.items() if count)
    print(f"{total} TextGrid{'s' * (total != 1)} in {out}" + (f" ({notes})" if notes else ""))
