"""`workbench script`: design what a speaker is to record."""

from pathlib import Path
from typing import Annotated

import typer

from workbench.base.errors import WorkbenchError
from workbench.cli.console import progress_bars, warn
from workbench.files.atomic_write import write_files
from workbench.languages import default_language

app = typer.Typer(no_args_is_help=True, help="Design recording scripts.")

_MOST_NAMED = 10


@app.command()
def design(
    texts: Annotated[
        list[Path], typer.Argument(metavar="TEXT...", help="Files of running text to choose from.")
    ],
    out: Annotated[Path, typer.Option("--out", "-o", help="The script: one sentence a line.")],
    word_list: Annotated[
        Path | None,
        typer.Option(help="Also write here words for phrase ends: 'Ace, ace, ace. Ace? Ace!'"),
    ] = None,
    voice: Annotated[
        Path | None, typer.Option(help="Cover only what the voice in this folder lacks.")
    ] = None,
    emphasis: Annotated[
        bool, typer.Option("--emphasis", help="Tell emphasised vowels from plain ones.")
    ] = False,
    tones: Annotated[
        bool, typer.Option("--tones", help="Tell diphones apart by boundary tone.")
    ] = False,
    max_words: Annotated[
        int | None, typer.Option(help="Put at most this many spoken words in each file.")
    ] = None,
) -> None:
    """Choose few sentences that cover every diphone in context in the TEXT files."""
    if max_words is not None and max_words < 1:
        raise WorkbenchError(f"--max-words must be at least 1, so it cannot be {max_words}.")
    _check_outputs([out, word_list] if word_list else [out], texts, voice)

    from workbench.voice.loading import load_voice
    from workbench.voice.script.design import design_script, design_word_list, spellings_on_offer
    from workbench.voice.script.line_choice import report
    from workbench.voice.script.source_text import read_files
    from workbench.voice.statistics.coverage import Detail

    recorded = load_voice(voice) if voice else None
    language = recorded.language if recorded else default_language()
    with progress_bars() as progress:
        passage = read_files(texts, language, progress)
    warn(*passage.warnings)
    script = design_script(
        passage.utterances, detail=Detail(emphasis, tones), voice=recorded, max_words=max_words
    )
    if lost := script.unreachable:
        warn(
            f"Diphones left uncovered, as their sentences read differently on a line alone: "
            f"{len(lost):,} ({', '.join(lost[:_MOST_NAMED])})."
        )
    scripts = {out: (script, "Diphones in context in the text")}
    if word_list:
        spellings = spellings_on_offer(passage.utterances)
        words = design_word_list(spellings, language, voice=recorded, max_words=max_words)
        scripts[word_list] = words, "Diphones in phrase-final syllables, for the word list"
    write_files({path: chosen.text.encode() for path, (chosen, _) in scripts.items()})
    print("\n\n".join(report(*titled, has_voice=bool(voice)) for titled in scripts.values()))


def _check_outputs(outputs: list[Path], texts: list[Path], voice: Path | None) -> None:
    if len(outputs) > 1 and _is_same_file(*outputs):
        raise WorkbenchError("-o and --word-list must name different files.")
    for path in outputs:
        if any(_is_same_file(path, text) for text in texts):
            raise WorkbenchError(f"Cannot write {path}: it is one of the texts.")
        if voice and path.resolve().is_relative_to(voice.resolve()):
            raise WorkbenchError(f"Cannot write {path}: it is inside the voice's folder.")


def _is_same_file(path: Path, other: Path) -> bool:
    try:
        return path.samefile(other)
    except OSError:  # one of them is yet to be written
        return path.resolve() == other.resolve()
