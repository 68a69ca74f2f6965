"""`workbench evaluate`: measure the models against labelled data."""

import json
from dataclasses import asdict
from pathlib import Path
from typing import Annotated

import typer

from workbench.base.errors import WorkbenchError
from workbench.cli.console import progress_bars, warn
from workbench.cli.say import non_blank_lines, read_passages
from workbench.cli.voice import VoiceOption, open_voice
from workbench.formats.weights import training_overlap
from workbench.languages import default_language

app = typer.Typer(no_args_is_help=True, help="Measure the models against labelled data.")


@app.command()
def accents(
    file: Annotated[Path, typer.Argument(help="Helsinki format, with 3 or 5 columns.")],
    weights: Annotated[
        Path | None, typer.Option(help="A model from `train accents`, instead of the shipped one.")
    ] = None,
) -> None:
    """Print the percentage of accents, prominence classes and boundary classes predicted right."""
    from workbench.evaluation.accents import evaluate, labeller
    from workbench.formats.helsinki import read_helsinki
    from workbench.prosody.labelled_sentences import read_aloud
    from workbench.prosody.symbolic_model import SymbolicModel

    language = default_language()
    if not (weights := weights or language.accent_weights):
        raise WorkbenchError(f"{language.name} has no trained model of accents.")
    model, rows = SymbolicModel.load(weights, language), read_helsinki(file)
    if overlap := training_overlap(weights, (row.spellings for row in rows)):
        warn(overlap)
    typer.echo(json.dumps(asdict(evaluate(labeller(model.predictor), read_aloud(rows, language)))))


@app.command()
def pronunciation(
    file: Annotated[
        Path, typer.Argument(help="A TSV of realised phones, or a corpus with words and phones.")
    ],
    weights: Annotated[
        Path | None,
        typer.Option(help="A model from `train pronunciation`, instead of the shipped one."),
    ] = None,
) -> None:
    """Print the phone error rate of the canonical, adapted and reranked pronunciations."""
    from workbench.evaluation.pronunciation import count_errors
    from workbench.evaluation.pronunciation_data import read_heard
    from workbench.pronunciation.alignment import conversation_of
    from workbench.pronunciation.model import PronunciationModel

    language = default_language()
    weights = weights or conversation_of(language).weights
    model, utterances = PronunciationModel.load(weights, language), read_heard(file, language, warn)
    if overlap := training_overlap(weights, (heard.spellings for heard in utterances)):
        warn(overlap)
    typer.echo(json.dumps(count_errors(model, utterances).rates()))


@app.command()
def contours(
    corpus: Annotated[
        Path | None, typer.Argument(help="One speaker. Default: the synthetic sample corpus.")
    ] = None,
    every: Annotated[int, typer.Option(help="Hold out one recording in this many.")] = 10,
) -> None:
    """Print each contour model's F0 error, correlation and range on held-out recordings."""
    from workbench.base.resource_paths import SAMPLE_CORPUS
    from workbench.evaluation.contours import compare_contours

    with progress_bars() as progress:
        comparison = compare_contours(corpus or SAMPLE_CORPUS, every, progress)
    typer.echo(json.dumps(asdict(comparison)))


@app.command()
def systems(
    sentences: Annotated[Path, typer.Argument(help="A sentence on each non-blank line.")],
    voice: VoiceOption = None,
    plots: Annotated[
        Path | None, typer.Option(help="Draw the results as SVG files in this folder.")
    ] = None,
) -> None:
    """Print the mean log-likelihoods of the baseline, conventional and proposed searches."""
    from workbench.evaluation.systems import CAVEAT, compare_systems, write_plots
    from workbench.synthesis.engine import Engine

    passages = read_passages(non_blank_lines(sentences), voice).values()
    utterances = [utterance for passage in passages for utterance in passage.utterances]
    engine = Engine(open_voice(voice))
    with progress_bars() as progress:
        results = compare_systems(engine, utterances, progress)
    if plots:
        write_plots(results, plots, warn)
    typer.echo(json.dumps(results))
    typer.echo(CAVEAT, err=True)
