"""`workbench corpus query`: search the tiers of a corpus."""

import sys
from pathlib import Path
from typing import Annotated

import typer

from workbench.base.errors import WorkbenchError
from workbench.cli.console import warn
from workbench.cli.corpus.csv_command import CorpusArgument, OutOption, late_progress, put_csv

_MOST_STEPS = 1000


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

    from workbench.audio.file_formats import names_sound
    from workbench.corpus.layout.discovery import open_corpus
    from workbench.corpus.query import search
    from workbench.corpus.query.export import hits_csv
    from workbench.corpus.query.language.syntax import QueryError
    from workbench.corpus.query.language.tokens import pointing

    corpus = open_corpus(corpus_path, need_audio=False, audio_folder=audio)
    for warning in corpus.warnings:
        warn(warning)
    for skipped in corpus.skipped:
        if names_sound(
            Path(skipped.name)
        ):  # faults in an index of transcripts do not touch a query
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
