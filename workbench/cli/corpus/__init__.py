"""`workbench corpus`: work on recordings and their annotations. A module for each command."""

import typer

from workbench.cli.corpus.annotate import annotate
from workbench.cli.corpus.convert import convert

app = typer.Typer(no_args_is_help=True, help="Annotate, search and convert corpora.")
app.command()(annotate)
app.command()(convert)


@app.callback()
def _group() -> None:
    """Annotate, search and convert corpora."""
