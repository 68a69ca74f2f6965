"""`workbench say`: text to audio files. Its options for the engine serve `continuum` too."""

from collections.abc import Callable
from dataclasses import fields, replace
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from workbench.audio.file_formats import format_to_write
from workbench.base.errors import NotationError, WorkbenchError
from workbench.cli.console import announce_compiling, progress_bars, warn
from workbench.cli.line_workers import LineWorkers
from workbench.cli.voice import VoiceOption, open_voice
from workbench.files.atomic_write import write_files
from workbench.files.output_folder import OutputFolder
from workbench.files.text_files import read_text
from workbench.prosody.contours.stress_groups import StressGroups
from workbench.synthesis.settings import ContourModel, EngineKind, Settings, Style
from workbench.text.utterance import Passage

if TYPE_CHECKING:
    from workbench.synthesis.engine import Engine
    from workbench.synthesis.passages.output import SpeechFiles

_LONG = 20  # sentences, from which a text gets a progress bar
_PARAMETERS = [field.name.replace("_", "-") for field in fields(StressGroups)]

EngineOption = Annotated[
    EngineKind | None, typer.Option(help="Default: diphone for a compact voice, and else units.")
]
ContourOption = Annotated[
    ContourModel | None,
    typer.Option(help="The F0 to impose. Default: nip for diphones, while units keep their own."),
]
NipFromOption = Annotated[
    Path | None, typer.Option(help="Take the NIP contour from this other voice's database.")
]
StressGroupOption = Annotated[
    str | None,
    typer.Option(
        metavar="NAME=SEMITONES,...",
        help=f"Change the fitted stress-group parameters: {', '.join(_PARAMETERS)}.",
    ),
]


def say(
    text: Annotated[str | None, typer.Argument(help="Text in the notation, or SSML.")] = None,
    out: Annotated[Path | None, typer.Option("--out", "-o", help="WAV, FLAC, MP3, etc.")] = None,
    file: Annotated[Path | None, typer.Option(help="Read running text or SSML from here.")] = None,
    lines: Annotated[Path | None, typer.Option(help="Speak each non-blank line apart.")] = None,
    out_dir: Annotated[
        Path | None,
        typer.Option(help="With --lines: the folder for 0001.wav, 0001.json and so on."),
    ] = None,
    report: Annotated[Path | None, typer.Option(help="Write all alternatives as JSON.")] = None,
    textgrid: Annotated[Path | None, typer.Option(help="Write the audio's TextGrid.")] = None,
    voice: VoiceOption = None,
    k: Annotated[int, typer.Option("-k", help="How many alternatives to find.")] = Settings.k,
    survivors: Annotated[
        int, typer.Option(help="How many paths the unit search keeps.")
    ] = Settings.survivors,
    rank: Annotated[int, typer.Option(help="Which alternative to write; 1 is the best.")] = 1,
    shaping: Annotated[
        bool, typer.Option(help="Make up by PSOLA what the selected units lack for a mark.")
    ] = True,
    engine: EngineOption = None,
    contour: ContourOption = None,
    nip_from: NipFromOption = None,
    stress_group: StressGroupOption = None,
    style: Annotated[
        Style | None, typer.Option(help="Default: read. Spontaneous reduces words as talk does.")
    ] = None,
    casualness: Annotated[
        float | None, typer.Option(help="From 0, read speech, to 1. Spontaneous alone means 0.5.")
    ] = None,
    like: Annotated[
        Path | None,
        typer.Option(help="Copy the contour and timing of this reading, or follow this PitchTier."),
    ] = None,
) -> None:
    """Speak TEXT, a --file, or each of a file's --lines."""
    settings = Settings(k=k, survivors=survivors, shaping=shaping, engine=engine, contour=contour)
    if casualness and style is Style.READ:
        raise WorkbenchError("--casualness goes with --style spontaneous, not read.")
    usual = (style or Style.READ).casualness
    settings = replace(settings, casualness=usual if casualness is None else casualness)
    start = partial(open_engine, voice, settings, nip_from, stress_group)
    if rank < 1:
        raise WorkbenchError(f"--rank counts from 1, so it cannot be {rank}.")
    if sum(source is not None for source in (text, file, lines)) != 1:
        raise WorkbenchError("Give exactly one of TEXT, --file and --lines.")
    if lines:
        if not out_dir or out or report or textgrid or like:
            raise WorkbenchError(
                "--lines needs --out-dir, and takes no -o, --report, --textgrid or --like."
            )
        _say_lines(lines, out_dir, voice, start, rank)
        return
    if not out or out_dir:
        raise WorkbenchError("Name the audio file with -o. (--out-dir goes with --lines.)")
    paths = [path.resolve() for path in (file, like, out, report, textgrid) if path]
    if len(set(paths)) < len(paths):
        raise WorkbenchError(
            "--file, --like, -o, --report and --textgrid must name different files."
        )
    if like and not shaping:
        raise WorkbenchError("--like works by shaping, so it cannot go with --no-shaping.")

    from workbench.synthesis.passages.output import SpeechJob, speak_to_files

    format_to_write(out)  # to refuse the name before the work is done
    place = f"{file}: " if file else ""
    passage = read_passages({place: read_text(file) if file else text or ""}, voice)[place]
    _check_size(passage, settings, place)
    synthesiser, settings = start()
    job = SpeechJob(passage, settings, rank, out, report, textgrid)
    if like:
        from workbench.synthesis.transfer.imitation import like as imitating

        passage, edits = imitating(synthesiser, passage, settings, like)
        job = replace(job, passage=passage, edits=edits)
    with progress_bars() as progress:
        total = len(passage.utterances)
        spoken = speak_to_files(
            synthesiser, job, lambda n: progress("Speaking", n, total) if total >= _LONG else None
        )
    _warn_about(spoken, rank, "")
    write_files(spoken.files)


def _say_lines(
    path: Path,
    out_dir: Path,
    voice: Path | None,
    start: Callable[[], tuple["Engine", Settings]],
    rank: int,
) -> None:
    lines = non_blank_lines(path)
    with LineWorkers(voice, len(lines)) as workers:
        from workbench.synthesis.passages.output import SpeechJob

        # All first, so that a mistake in one leaves no partial set of files.
        passages = read_passages(lines, voice)
        engine, settings = start()
        for place, passage in passages.items():
            _check_size(passage, settings, place)
        jobs = [
            SpeechJob(passage, settings, rank, out_dir / f"{n:04}.wav", out_dir / f"{n:04}.json")
            for n, passage in enumerate(passages.values(), 1)
        ]
        results = zip(passages, workers.speak(engine, jobs), strict=True)
        with OutputFolder(out_dir, "lines", warn) as output, progress_bars() as progress:
            for done, (place, spoken) in enumerate(results, 1):
                _warn_about(spoken, rank, place)
                output.write(spoken.files)
                progress("Speaking", done, len(jobs))


def non_blank_lines(path: Path) -> dict[str, str]:
    """Return a file's lines, keyed by the place to name in a message about each."""
    lines = enumerate(read_text(path).split("\n"), 1)
    places = {f"{path}, line {number}: ": line for number, line in lines if line.strip()}
    if not places:
        raise WorkbenchError(f"{path} is empty: there is nothing to say.")
    return places


def read_passages(texts: dict[str, str], voice: Path | None) -> dict[str, Passage]:
    """Read texts in a voice's language. Each key opens any message about its text."""
    from workbench.text.reader import read
    from workbench.voice.loading import voice_language

    passages, language = {}, voice_language(voice)
    for place, text in texts.items():
        try:
            passages[place] = read(text, language)
        except NotationError as error:
            raise WorkbenchError(f"{place}{error}") from error
    return passages


def _check_size(passage: Passage, settings: Settings, place: str) -> None:
    from workbench.prosody.search_size import check_search_size

    try:
        for utterance in passage.utterances:
            check_search_size(utterance, settings.k, settings.survivors)
    except WorkbenchError as error:
        raise WorkbenchError(f"{place}{error}") from error


def _warn_about(spoken: "SpeechFiles", rank: int, place: str) -> None:
    warn(*(place + warning for warning in spoken.warnings))
    if rank > (last := spoken.rank):
        warn(f"{place}--rank {rank} is past the last alternative, so number {last} is used.")


def open_engine(
    voice: Path | None, settings: Settings, nip_from: Path | None, stress_group: str | None
) -> tuple["Engine", Settings]:
    """Open the voice and complete the settings. The last two options each imply a contour."""
    from workbench.synthesis.engine import Engine

    changes = _parameters(stress_group) if stress_group is not None else {}
    for given, option, contour in (
        (nip_from, "--nip-from", ContourModel.NIP),
        (changes, "--stress-group", ContourModel.STRESS_GROUP),
    ):
        if given and settings.contour not in (None, contour):
            raise WorkbenchError(f"{option} goes with --contour {contour}, not {settings.contour}.")
        if given:
            settings = replace(settings, contour=contour)
    engine = Engine(open_voice(voice))
    announce_compiling()
    groups = replace(engine.voice.contours.stress_groups, **changes) if changes else None
    nip_folder = str(nip_from) if nip_from else None
    return engine, replace(settings, stress_groups=groups, nip_from=nip_folder)


def _parameters(text: str) -> dict[str, float]:
    values = {}
    for assignment in text.split(","):
        name, _, value = (part.strip() for part in assignment.replace("_", "-").partition("="))
        if name not in _PARAMETERS:
            known = ", ".join(_PARAMETERS)
            raise WorkbenchError(f'--stress-group has no parameter "{name}". It has {known}.')
        try:
            values[name.replace("-", "_")] = float(value)
        except ValueError:
            raise WorkbenchError(
                f'--stress-group needs a number for {name}, as in {name}=1.5, not "{value}".'
            ) from None
    return values
