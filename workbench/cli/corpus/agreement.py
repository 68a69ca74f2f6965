"""`workbench corpus agreement`: who accents which word of a shared text."""

import sys
from typing import Annotated

import typer

from workbench.cli.console import warn
from workbench.cli.corpus.csv_command import CorpusArgument, OutOption, late_progress, put_csv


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
    from workbench.corpus.agreement.export import curve_csv, table_csv
    from workbench.corpus.agreement.table import Options, compare_accents
    from workbench.corpus.layout.discovery import open_corpus

    corpus = open_corpus(corpus_path, need_audio=False)
    for warning in corpus.warnings:
        warn(warning)
    if out:
        corpus.refuse_own_file(out)
    with late_progress() as progress:
        found = compare_accents(corpus, Options(word_tier, accent_tier, not first_takes), progress)
    for skipped in found.skipped:
        warn(f"{skipped.name}: {skipped.reason}")
    put_csv(curve_csv(found) if curve else table_csv(found), out)
    print(found.summary, file=sys.stderr)
