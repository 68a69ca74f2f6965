"""`workbench train`: remake the weights that ship in `resources/`."""

import json
from pathlib import Path
from typing import Annotated

import typer

app = typer.Typer(help="Train the text models.", no_args_is_help=True)

Output = Annotated[Path, typer.Option("--output", "-o", help="The weights file to write.")]


@app.callback()
def _group() -> None:
    """Train the text models."""


@app.command()
def tagger(
    treebank: Annotated[Path, typer.Argument(help="Rows of word, universal tag and Penn tag.")],
    output: Output,
    test: Annotated[Path | None, typer.Option(help="A treebank to measure accuracy on.")] = None,
) -> None:
    """Train the part-of-speech tagger."""
    from workbench._files import write_files
    from workbench.text.english.tagger import Tagger
    from workbench.text.english.tagger_training import accuracy, read_treebank, train_tagger

    sentences = read_treebank(treebank)
    held_out = read_treebank(test) if test else None
    typer.echo(f"Training on {len(sentences)} sentences", err=True)
    weights = train_tagger(sentences)
    write_files({output: weights})
    if held_out:
        typer.echo(json.dumps({"accuracy": round(accuracy(Tagger(weights), held_out), 2)}))
