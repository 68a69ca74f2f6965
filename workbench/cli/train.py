"""`workbench train`: remake the weights that ship in `resources/`."""

import json
import os
from collections.abc import Sequence
from dataclasses import asdict
from pathlib import Path
from typing import Annotated

import typer

from workbench.base.errors import WorkbenchError
from workbench.cli.console import warn
from workbench.files.atomic_write import write_files, writing
from workbench.formats.weights import stored_version, with_training_record
from workbench.languages import default_language

app = typer.Typer(help="Train the text models.", no_args_is_help=True)

Output = Annotated[Path, typer.Option("--output", "-o", help="The weights file to write.")]


@app.command()
def tagger(
    treebank: Annotated[Path, typer.Argument(help="Rows of word, universal tag and Penn tag.")],
    output: Output,
    test: Annotated[Path | None, typer.Option(help="A treebank to measure accuracy on.")] = None,
) -> None:
    """Train the part-of-speech tagger."""
    from workbench.text.tagger import FORMAT_VERSION, Tagger, accuracy, read_treebank, train_tagger

    _check_output(output, FORMAT_VERSION, treebank, test)
    sentences = read_treebank(treebank)
    held_out = read_treebank(test) if test else None
    _announce(f"Training on {len(sentences)} sentences")
    weights = train_tagger(sentences, default_language())
    write_files({output: weights})
    if held_out:
        typer.echo(json.dumps({"accuracy": round(accuracy(Tagger(weights), held_out), 2)}))


@app.command()
def accents(
    final: Annotated[Path, typer.Argument(help="Helsinki format, with real values: dev.txt.")],
    early: Annotated[Path, typer.Argument(help="Other speakers' sentences, to pre-train on.")],
    output: Output,
    folds: Annotated[
        int | None, typer.Option(min=2, help="Also print accuracy on held-out speakers.")
    ] = None,
    networks: Annotated[int, typer.Option(min=1, help="How many networks to average.")] = 3,
) -> None:
    """Train the model of accents and breaks."""
    from workbench.evaluation.accents import Labeller, cross_validate, labeller, speaker_folds
    from workbench.formats.helsinki import read_helsinki
    from workbench.prosody.labelled_sentences import LabelledSentence, read_aloud
    from workbench.prosody.symbolic_model import FORMAT
    from workbench.prosody.training import fine_tune, fuse, pretrain

    _check_output(output, FORMAT.version, final, early)
    final_rows, early_rows = read_helsinki(final), read_helsinki(early)
    if all(token.boundary_value is None for row in final_rows for token in row.tokens):
        raise WorkbenchError(
            f"{final} has no real values (columns 4 and 5). They tell pauses from weaker breaks."
        )
    if folds and {row.speaker for row in final_rows} & {row.speaker for row in early_rows}:
        raise WorkbenchError(f"{final} and {early} share speakers, who could not be held out.")
    _announce(f"Reading {len(final_rows) + len(early_rows)} sentences")
    sentences = read_aloud(final_rows, default_language())
    if folds:
        speaker_folds(sentences, folds)  # too few speakers are refused now, not after training
    pretrained = pretrain(read_aloud(early_rows, default_language()), networks, _announce)
    _announce("Training on the final labels")
    model = fuse(fine_tune(pretrained, sentences), sentences)
    trained_on = (row.spellings for row in final_rows + early_rows)
    write_files({output: with_training_record(model.to_bytes(), trained_on)})

    def train_fold(seen: Sequence[LabelledSentence]) -> Labeller:
        _announce(f"Training again with {len(sentences) - len(seen)} sentences held out")
        return labeller(fine_tune(pretrained, seen))

    if folds:
        typer.echo(json.dumps(asdict(cross_validate(train_fold, sentences, folds))))


@app.command()
def pronunciation(
    data: Annotated[
        Path, typer.Argument(help="A TSV of realised phones, or a corpus with words and phones.")
    ],
    output: Output,
    compare: Annotated[
        Path | None,
        typer.Option(help="Also score every combination of feature groups on this other data."),
    ] = None,
) -> None:
    """Train the model of spontaneous pronunciations."""
    from workbench.evaluation.pronunciation import compare_groups
    from workbench.evaluation.pronunciation_data import read_heard
    from workbench.pronunciation.features import Group
    from workbench.pronunciation.model import FORMAT
    from workbench.pronunciation.training import TEXT_GROUPS, Training, best_from_text

    _check_output(output, FORMAT.version, data, compare)
    utterances = read_heard(data, default_language(), warn)
    training = Training(utterances, default_language(), _announce)
    unseen = read_heard(compare, default_language(), warn) if compare else None
    configurations = training.configurations(tuple(Group) if unseen else TEXT_GROUPS)
    best = training.cross_validated(best_from_text(configurations))
    trained_on = (utterance.spellings for utterance in utterances)
    write_files({output: with_training_record(training.model(best).to_bytes(), trained_on)})
    table = {"table": compare_groups(training, [*configurations, best], unseen)} if unseen else {}
    typer.echo(json.dumps(asdict(best) | table))


def _announce(message: str) -> None:
    typer.echo(message, err=True)


def _check_output(path: Path, version: int, *inputs: Path | None) -> None:
    """Refuse a path that must not be written now, before minutes are spent on training."""
    with writing(path):
        stored = stored_version(path)
        if path.is_dir():
            reason = "it is a folder"
        elif not path.parent.is_dir():
            reason = "its folder does not exist"
        elif not stored and any(data and _is_part_of(path, data) for data in inputs):
            reason = "it holds the data"
        elif stored > version:
            reason = (
                f"it is from a newer version of Prosody Workbench (format {stored}). "
                "Choose another name"
            )
        elif not os.access(path if path.exists() else path.parent, os.W_OK):
            reason = "it is read-only" if path.exists() else "its folder is read-only"
        else:
            return
    raise WorkbenchError(f"Cannot write {path}: {reason}.")


def _is_part_of(path: Path, data: Path) -> bool:
    """Return whether a file exists and is `data` under any name, or lies in that folder."""
    if not (path.exists() and data.exists()):
        return False
    places = (path, *path.resolve().parents, *(path.parent.resolve() / path.name).parents)
    return any(map(data.samefile, places))
