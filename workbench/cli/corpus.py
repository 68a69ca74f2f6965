"""`workbench corpus`: annotate and search recordings, and compare their accents."""

import sys
from pathlib import Path
from typing import Annotated

import typer

from workbench.audio.file_formats import names_sound
from workbench.base.errors import WorkbenchError
from workbench.cli.console import late_progress, progress_bars, put_csv, warn
from workbench.cli.convert import convert

app = typer.Typer(no_args_is_help=True, help="Annotate, search and convert corpora.")

CorpusArgument = Annotated[
    Path, typer.Argument(metavar="CORPUS", help="A folder, or one recording or annotation file.")
]
OutOption = Annotated[
    Path | None, typer.Option("--out", "-o", help="Write the CSV here instead of printing it.")
]
_MOST_STEPS = 1000


@app.command()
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
    warn(*opened.warnings)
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
    total = len(outcome.annotated)
    counts = {
        "up to date already": sum(not recording.changed for recording in outcome.annotated),
        "from the audio alone": sum(bool(recording.problem) for recording in outcome.annotated),
        "skipped": len(outcome.skipped),
    }
    notes = ", ".join(f"{count} {what}" for what, count in counts.items() if count)
    print(f"{total} TextGrid{'s' * (total != 1)} in {out}" + (f" ({notes})" if notes else ""))


@app.command()
def query(
    corpus_path: CorpusArgument,
    text: Annotated[str, typer.Argument(metavar="QUERY", help="What to find.")],
    out: OutOption = None,
    audio: Annotated[
        Path | None, typer.Option(help="The corpus with the audio, if CORPUS has only annotations.")
    ] = None,
    contour: Annotated[
        int, typer.Option(metavar="N", help="Add F0 at N even steps through each hit.")
    ] = 0,
    measure: Annotated[
        bool, typer.Option(help="Fill in F0 and intensity, which takes a while the first time.")
    ] = True,
) -> None:
    """Print as CSV whatever matches QUERY, with its context and measurements.

    \b
    words[the | a] then words             two words in sequence
    words[/ing$/, not accented]           a regular expression and a class
    last syllables in words               position: first, 2nd, 2nd last, last
    tones[H-H%] in words[f0_max > 250Hz]  in, containing, overlapping, before, after
    phones[vowel, accented, duration > 120ms] in last words before tones[H-H%]
    """
    if not 0 <= contour <= _MOST_STEPS:
        raise WorkbenchError(f"--contour must be from 0 to {_MOST_STEPS}, not {contour}.")
    if contour and not measure:
        raise WorkbenchError("--contour needs F0, so it cannot go with --no-measure.")

    from workbench.corpus.layout.discovery import open_corpus
    from workbench.corpus.query import search
    from workbench.corpus.query.parsing.syntax import QueryError
    from workbench.corpus.query.parsing.tokens import pointing
    from workbench.corpus.query.search import hits_csv

    corpus = open_corpus(corpus_path, need_audio=False, audio_folder=audio)
    warn(*corpus.warnings)
    for skipped in corpus.skipped:
        if names_sound(Path(skipped.name)):  # a fault in an index of transcripts is no matter here
            warn(f"{skipped.name}: {skipped.reason}")
    if out:
        corpus.refuse_own_file(out)
    with late_progress() as progress:
        try:
            answer = search.search(corpus, text, progress)
        except QueryError as error:
            raise WorkbenchError(_naming_option(pointing(text, error))) from None
        for note in answer.notes:
            warn(pointing(text, note))
        if measure:
            answer = search.measure(answer, progress)
    for skipped in answer.skipped:
        warn(_naming_option(f"{skipped.name}: {skipped.reason}"))
    put_csv(hits_csv(answer, contour), out)
    print(answer.hits.summary, file=sys.stderr)


def _naming_option(message: str) -> str:
    from workbench.corpus.query.matching.corpus_warnings import NAME_THE_AUDIO

    return message.replace(NAME_THE_AUDIO, NAME_THE_AUDIO.removesuffix(".") + " with --audio.")


@app.command()
def agreement(
    corpus_path: CorpusArgument,
    out: OutOption = None,
    curve: Annotated[
        bool, typer.Option("--curve", help="Give agreement against the number of speakers.")
    ] = False,
    word_tier: Annotated[
        str | None, typer.Option(metavar="NAME", help="The tier of words, if it is oddly named.")
    ] = None,
    accent_tier: Annotated[
        str | None, typer.Option(metavar="NAME", help="The tier that marks accents, likewise.")
    ] = None,
    first_takes: Annotated[
        bool, typer.Option("--first-takes", help="Count one reading of a text for each speaker.")
    ] = False,
) -> None:
    """Print as CSV who accents each word of the texts that several speakers or takes share."""
    from workbench.corpus.agreement.table import Options, compare_accents, curve_csv, table_csv
    from workbench.corpus.layout.discovery import open_corpus

    corpus = open_corpus(corpus_path, need_audio=False)
    warn(*corpus.warnings)
    if out:
        corpus.refuse_own_file(out)
    with late_progress() as progress:
        found = compare_accents(corpus, Options(word_tier, accent_tier, not first_takes), progress)
    for skipped in found.skipped:
        warn(f"{skipped.name}: {skipped.reason}")
    put_csv(curve_csv(found) if curve else table_csv(found), out)
    print(found.summary, file=sys.stderr)


app.command()(convert)
