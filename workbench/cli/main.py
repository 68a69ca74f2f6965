"""The `workbench` command."""

import io
import sys
from contextlib import suppress
from importlib.metadata import version
from pathlib import Path
from typing import Annotated, Any

import typer
from typer.core import TyperGroup

from workbench.audio.file_formats import AUDIO_SUFFIXES
from workbench.base.errors import OUT_OF_MEMORY, WorkbenchError, is_out_of_memory
from workbench.base.processes import one_blas_thread
from workbench.cli import corpus, evaluate, listen, script, train, voice
from workbench.cli.continuum import continuum
from workbench.cli.say import say


def _names_a_file(word: str) -> bool:
    with suppress(OSError):  # a sentence given without `say` may be too long to be a name
        return Path(word).suffix.lower() == ".prosody" or (bool(word) and Path(word).exists())
    return False


class _CommandOrProject(TyperGroup):
    """A group cannot have an optional argument, so a project is passed on as a hidden option."""

    def parse_args(self, ctx: Any, args: list[str]) -> list[str]:
        for index, word in enumerate(args):
            if word.startswith("-") or args[index - 1 : index] == ["--voice"]:
                continue
            # Any other word is left to be reported as a command, with the nearest one suggested.
            if word not in self.commands and _names_a_file(word):
                args = [*args[:index], "--project", *args[index:]]
            break
        return super().parse_args(ctx, args)


app = typer.Typer(
    cls=_CommandOrProject,
    subcommand_metavar="[PROJECT | CORPUS | COMMAND [ARGS]...]",
    add_completion=False,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,  # brackets are our notation
    context_settings={"help_option_names": ["-h", "--help"]},
)
app.command()(say)
app.command()(continuum)
app.add_typer(voice.app, name="voice")
app.add_typer(corpus.app, name="corpus")
app.add_typer(script.app, name="script")
app.add_typer(train.app, name="train")
app.add_typer(evaluate.app, name="evaluate")
app.add_typer(listen.app, name="listen")


@app.callback(invoke_without_command=True)
def window(
    context: typer.Context,
    voice_folder: voice.VoiceOption = None,
    project: Annotated[Path | None, typer.Option(hidden=True)] = None,
    show_version: Annotated[bool, typer.Option("--version", help="Print the version.")] = False,
) -> None:
    """See and hear the ways a speaker might say a sentence.

    With no command, open the window: on a PROJECT (a .prosody file), or on a CORPUS (a folder, a
    recording or an annotation file), if one is named.
    """
    if show_version:
        print(version("prosody-workbench"))
        raise typer.Exit
    if context.invoked_subcommand is None:
        from workbench.gui.shell.app import run

        if project and _is_corpus(project):
            raise typer.Exit(run(voice_folder, corpus=project))
        if project:
            _check_project(project, voice_folder)
        raise typer.Exit(run(voice_folder, project))
    if project:
        raise WorkbenchError(f"Name a project or a command, not both {project} and a command.")
    if voice_folder:
        raise WorkbenchError(f"Put --voice after `{context.invoked_subcommand}`.")


def _is_corpus(path: Path) -> bool:
    """Return whether a path names a corpus. An empty folder is refused here, in the terminal."""
    from workbench.corpus.layout.discovery import open_corpus
    from workbench.formats.annotations import ANNOTATION_SUFFIXES

    if path.is_dir() and path.suffix.lower() != ".prosody":
        open_corpus(path, need_audio=False)
        return True
    return path.suffix.lower() in AUDIO_SUFFIXES + ANNOTATION_SUFFIXES


def _check_project(path: Path, voice_folder: Path | None) -> None:
    """Refuse a bad project in the terminal, before the window opens."""
    from workbench.project.project_file import load_project

    if voice_folder:
        raise WorkbenchError("A project names its own voice. Leave out --voice.")
    load_project(path)


def main() -> None:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):  # a console may not have every word's letters
            stream.reconfigure(errors="backslashreplace")
    try:
        # On Windows, Click expands wildcards itself, and would take *pay* for payroll.xlsx.
        takes_text = sys.argv[1:2] in (["say"], ["continuum"]) or "query" in sys.argv[1:3]
        with one_blas_thread():
            app(prog_name="workbench", windows_expand_args=not takes_text)
    except WorkbenchError as error:
        sys.exit(f"Error: {error}")
    except Exception as error:
        if not is_out_of_memory(error):
            raise
        sys.exit(f"Error: {OUT_OF_MEMORY}")
