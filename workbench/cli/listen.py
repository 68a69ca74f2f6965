"""`workbench listen`: design, run and analyse listening tests."""

import sys
from pathlib import Path
from typing import Annotated

import typer

from workbench.base.errors import WorkbenchError
from workbench.cli.console import progress_bars, put_csv, warn
from workbench.cli.voice import VoiceOption
from workbench.evaluation.listening.design.design import Choice, Continuum, Criterion, Design, Kind

app = typer.Typer(no_args_is_help=True, help="Design, run and analyse listening tests.")

TestArgument = Annotated[Path, typer.Argument(help="The folder that `freeze` made.")]
Names = list[str] | None
Paths = list[Path] | None


@app.command()
def design(
    kind: Annotated[Kind, typer.Argument(metavar="KIND", help=f"One of {', '.join(Kind)}.")],
    out: Annotated[Path, typer.Option("--out", "-o", help="The design's file, which is JSON.")],
    sentences: Annotated[Path | None, typer.Option(help="A file of them, one a line.")] = None,
    condition: Annotated[Names, typer.Option(help="A ready-made one. May be repeated.")] = None,
    sound: Annotated[Paths, typer.Option(help="A sound file or a folder. May be repeated.")] = None,
    continuum: Annotated[Paths, typer.Option(help="A folder of steps. May be repeated.")] = None,
    stars: Annotated[Paths, typer.Option(help="A project with stars. May be repeated.")] = None,
    question: Annotated[Names, typer.Option(help="May be repeated, for pairs.")] = None,
    label: Annotated[Names, typer.Option(help="A label or a grade. May be repeated.")] = None,
    reference: Annotated[str, typer.Option(help="The hidden one, or the one in each pair.")] = "",
    no_preference: Annotated[bool, typer.Option("--no-preference", help="Allow it.")] = False,
    both_orders: Annotated[bool, typer.Option("--both-orders", help="Of each pair.")] = False,
    show_text: Annotated[bool, typer.Option("--show-text", help="To listeners.")] = False,
    choose: Annotated[Criterion | None, typer.Option(help="Take only the highest by this.")] = None,
    count: Annotated[int | None, typer.Option(help="How many to choose. Default: 15.")] = None,
    repeats: Annotated[int, typer.Option(help="Of each trial.")] = Design.repeats,
    practice: Annotated[int, typer.Option(help="Trials that do not count.")] = Design.practice,
    seed: Annotated[int | None, typer.Option(help="Default: drawn by `freeze`.")] = None,
    voice: VoiceOption = None,
) -> None:
    """Write a design, to be read, edited and then frozen."""
    from workbench.evaluation.listening.design.conditions import settings_of
    from workbench.evaluation.listening.design.design import USUAL_COUNT, check_design, save_design
    from workbench.evaluation.listening.design.sound_files import named_sounds
    from workbench.evaluation.listening.running.response_form import worded

    if out.exists():
        raise WorkbenchError(f"{out} is there already. Edit it, or give another name.")
    if count is not None and not choose:
        raise WorkbenchError("--count goes with --choose.")
    made = Design(
        kind,
        questions=tuple(question or ()),
        labels=tuple(label or ()),
        no_preference=no_preference,
        both_orders=both_orders,
        show_text=show_text,
        reference=reference,
        repeats=repeats,
        practice=practice,
        seed=seed,
        voice=str(voice or ""),
        sentence_file=str(sentences or ""),
        choose=Choice(choose, USUAL_COUNT if count is None else count) if choose else None,
        conditions=tuple(condition or ()),
        sounds=named_sounds(sound or ()),
        continua=tuple(Continuum(str(folder)) for folder in continuum or ()),
        projects=tuple(map(str, stars or ())),
    )
    for named in made.named_conditions:
        settings_of(named)
    save_design(worded(made), out)
    print(f"Wrote the design to {out}.")
    try:
        check_design(made)
    except WorkbenchError as error:
        warn(f"{out} is not ready to be frozen. {error}")


@app.command()
def conditions() -> None:
    """List the ready-made conditions, with how each differs from the usual settings."""
    from workbench.evaluation.listening.design.conditions import READY_MADE, changes_text

    for name, settings in READY_MADE.items():
        print(f"{name:<{max(map(len, READY_MADE))}}  {changes_text(settings)}".rstrip())


@app.command()
def freeze(
    design: Annotated[Path, typer.Argument(help="A design's file.")],
    out: Annotated[Path, typer.Option("--out", "-o", help="A new folder for the test.")],
) -> None:
    """Render a design's stimuli, match their loudness, and keep them with the test."""
    from workbench.evaluation.listening.design import freezing
    from workbench.evaluation.listening.design.design import load_design
    from workbench.project.export import read_stars

    with progress_bars() as progress:
        frozen = freezing.freeze(load_design(design), out, read_stars, progress)
    warn(*frozen.warnings)
    print(frozen.test.summary)


@app.command()
def run(
    test: TestArgument,
    listener: Annotated[str, typer.Option(help="A name or code. The same one resumes.")],
    terminal: Annotated[bool, typer.Option("--terminal", help="Ask here, in no window.")] = False,
) -> None:
    """Give the test to one listener, on this computer."""
    from workbench.evaluation.listening.running.frozen_test import load_test
    from workbench.evaluation.listening.running.session import ListenerSession

    session = ListenerSession(load_test(test), listener)
    warn(*session.warnings)
    if session.current and terminal:
        from workbench.cli.listen_terminal import ask_in_terminal

        ask_in_terminal(session)
    elif session.current:
        from workbench.gui.listen.running.standalone import ask_in_window

        try:
            ask_in_window(session)
        except WorkbenchError as error:
            raise WorkbenchError(f"{error}\nWith --terminal, a test needs no window.") from None
    answered = len(session.answer_file.answers)
    print(f"{listener} has answered {answered} of {len(session.presentations)}.")


@app.command()
def export(
    test: TestArgument,
    out: Annotated[Path, typer.Option("--out", "-o", help="The page, ending in .html.")],
) -> None:
    """Write the test as one web page, for remote listeners. It needs no server."""
    from workbench.evaluation.listening.running.frozen_test import load_test
    from workbench.evaluation.listening.running.web_page import export_page

    export_page(load_test(test), out)
    print(f"Wrote the page to {out}, of {out.stat().st_size / 1e6:.1f} MB.")


@app.command("import")
def import_answers(
    test: TestArgument,
    files: Annotated[list[Path], typer.Argument(help="Answer files, or folders of them.")],
) -> None:
    """Take in the files that remote listeners sent. One that comes twice counts once."""
    from workbench.evaluation.listening.running.answers import import_answer_files
    from workbench.evaluation.listening.running.frozen_test import load_test

    imported = import_answer_files(load_test(test), files)
    warn(*imported.left_out)
    if not imported.taken:
        raise WorkbenchError("No answer file was imported.")
    print("\n".join(imported.taken))


@app.command()
def simulate(
    test: TestArgument,
    listeners: Annotated[int, typer.Option(min=1, max=1000, help="How many to add.")] = 10,
) -> None:
    """Add simulated answers, to try the analysis. They are never mixed with listeners' own."""
    from workbench.evaluation.listening.running import simulation
    from workbench.evaluation.listening.running.frozen_test import counted, load_test

    simulation.simulate(load_test(test), listeners)
    print(f"Added {counted(listeners, 'simulated listener')}.")


@app.command()
def analyse(
    test: TestArgument,
    out: Annotated[
        Path | None, typer.Option("--out", "-o", help="A folder for every table and plot.")
    ] = None,
    table: Annotated[str, typer.Option(help="The one to print.")] = "summary",
    without: Annotated[
        Names, typer.Option(help="A listener to leave out. May be repeated.")
    ] = None,
) -> None:
    """Print the results as CSV."""
    from workbench.evaluation.listening.analysis import analyse as analysis
    from workbench.evaluation.listening.running.frozen_test import load_test

    results = analysis.analyse(load_test(test), without or ())
    if table not in (names := [section.name for section in results.sections]):
        raise WorkbenchError(f'This test has no table "{table}". It has {", ".join(names)}.')
    warn(*results.warnings)
    if out:
        results.write(out, warn)
    print(results.description, file=sys.stderr)
    put_csv(results.csv(results.section(table)), None)
