"""`workbench continuum`: equal steps between two ways to say a sentence."""

import re
from pathlib import Path
from typing import Annotated

import typer

from workbench.base.errors import WorkbenchError
from workbench.cli import say
from workbench.cli.console import put_csv, warn
from workbench.cli.voice import VoiceOption
from workbench.synthesis.settings import Dimension, Settings


def continuum(
    start: Annotated[str, typer.Argument(help="One sentence in the notation: the first step.")],
    end: Annotated[str, typer.Argument(help="The same words with other marks: the last step.")],
    out_dir: Annotated[
        Path, typer.Option("--out-dir", "-o", help="The folder for 01.wav... and steps.csv.")
    ],
    steps: Annotated[int, typer.Option("--steps", "-n", help="With the two ends.")] = 7,
    vary: Annotated[Dimension, typer.Option(help="What changes.")] = Dimension.F0,
    words: Annotated[
        str | None, typer.Option(metavar="N[-M]", help="Vary only these words, counted from 1.")
    ] = None,
    ranks: Annotated[
        tuple[int, int], typer.Option(help="Which alternative of each text to take.")
    ] = (1, 1),
    voice: VoiceOption = None,
    engine: say.EngineOption = None,
    contour: say.ContourOption = None,
    nip_from: say.NipFromOption = None,
    stress_group: say.StressGroupOption = None,
) -> None:
    """Make equal steps in F0, duration or both, on the same units, and print their measures."""
    from workbench.evaluation.continuum_table import write_continuum
    from workbench.synthesis.transfer.continuum import continuum as make_steps

    passages = [say.read_passages({"": text}, voice)[""] for text in (start, end)]
    if any(len(passage.utterances) > 1 for passage in passages):
        raise WorkbenchError("Each end of a continuum is one sentence.")
    varied = _word_range(words) if words is not None else None
    settings = Settings(engine=engine, contour=contour)
    synthesiser, settings = say.open_engine(voice, settings, nip_from, stress_group)
    ends = []
    for passage, rank in zip(passages, ranks, strict=True):
        ranked = synthesiser.speak(passage.utterances[0], settings)
        warn(*passage.warnings, *ranked.warnings)
        if not 1 <= rank <= (last := len(ranked.renditions)):
            raise WorkbenchError(f"--ranks must be 1 to {last} for this sentence, not {rank}.")
        ends.append(ranked.renditions[rank - 1])
    made = make_steps(ends[0], ends[1], steps, vary, varied)
    put_csv(write_continuum(made, out_dir, warn), None)


def _word_range(text: str) -> range:
    if not (match := re.fullmatch(r"\s*(\d{1,6})\s*(?:-\s*(\d{1,6})\s*)?", text)):
        raise WorkbenchError(f'--words takes a number or a range, as 3 or 3-5, not "{text}".')
    return range(int(match[1]) - 1, int(match[2] or match[1]))
