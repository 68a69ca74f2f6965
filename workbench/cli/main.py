"""The `workbench` command."""

import io
import os
import sys
from importlib.metadata import version
from typing import Annotated

import typer

from workbench._errors import WorkbenchError
from workbench.cli import evaluate, script, train, voice
from workbench.cli.say import say

app = typer.Typer(
    add_completion=False,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,  # brackets are our notation
    context_settings={"help_option_names": ["-h", "--help"]},
)
app.command()(say)
app.add_typer(voice.app, name="voice")
app.add_typer(script.app, name="script")
app.add_typer(train.app, name="train")
app.add_typer(evaluate.app, name="evaluate")


@app.callback(invoke_without_command=True)
def window(
    context: typer.Context,
    voice_folder: voice.VoiceOption = None,
    show_version: Annotated[bool, typer.Option("--version", help="Print the version.")] = False,
) -> None:
    """See and hear the ways a speaker might say a sentence. With no command, open the window."""
    if show_version:
        print(version("prosody-workbench"))
        raise typer.Exit
    if context.invoked_subcommand is None:
        from workbench.gui.app import run

        raise typer.Exit(run(voice_folder))
    if voice_folder:
        raise WorkbenchError(f"Put --voice after `{context.invoked_subcommand}`.")


def main() -> None:
    # Our matrices are small: BLAS threads would only spin and take the cores from the search.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):  # a console may not have every word's letters
            stream.reconfigure(errors="backslashreplace")
    try:
        app(prog_name="workbench")
    except WorkbenchError as error:
        sys.exit(f"Error: {error}")
