"""`workbench corpus`: work on recordings and their annotations. A module for each command."""

import typer

from workbench.cli.corpus.agreement import agreement
from workbench.cli.corpus.annotate import annotate
from workbench.cli.corpus.convert import convert
from workbench.cli.corpus.query import query

app = typer.Typer(no_args_is_help=True, help="Annotate, search and convert corpora.")
app.command()(annotate)
app.command()(query)
app.command()(agreement)
app.command()(convert)
