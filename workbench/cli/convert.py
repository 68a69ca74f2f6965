"""`workbench corpus convert`: one annotation format to another."""

import math
import os
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from workbench.audio.file_formats import AMBIGUOUS_SUFFIXES, AUDIO_SUFFIXES
from workbench.base.errors import WorkbenchError
from workbench.cli.console import warn
from workbench.files.atomic_write import write_files
from workbench.files.text_files import read_bytes

if TYPE_CHECKING:
    from workbench.formats.annotations import Format
    from workbench.formats.grid import TextGrid

_FORMAT_NAMES = "textgrid, pitchtier, elan, htk, mlf or xwaves"


def convert(
    source: Annotated[Path, typer.Argument(metavar="IN", help="An annotation file.")],
    target: Annotated[
        Path,
        typer.Argument(metavar="OUT", help="A .TextGrid, .PitchTier, .eaf, .lab, .mlf or .xwaves."),
    ],
    tiers: Annotated[
        list[str] | None,
        typer.Option("--tier", help="Keep only this tier, by name or number. May be repeated."),
    ] = None,
    to: Annotated[
        str | None, typer.Option(help=f"OUT's format, whatever its extension: {_FORMAT_NAMES}.")
    ] = None,
    from_: Annotated[
        str | None, typer.Option("--from", help="IN's format, should it be mistaken.")
    ] = None,
    form: Annotated[
        str | None,
        typer.Option(
            help="long (the default), short or binary; chronological for a TextGrid; "
            "spreadsheet or headerless for a PitchTier."
        ),
    ] = None,
    encoding: Annotated[
        str | None,
        typer.Option(help="OUT's encoding: utf-8 (the default), utf-16, latin-1 or cp1252."),
    ] = None,
    utterance: Annotated[
        str | None, typer.Option(help="Read only this utterance of a master label file.")
    ] = None,
    ticks_per_second: Annotated[
        float | None,
        typer.Option(
            help="The unit of HTK-style times, if not 100 ns: 16000 for samples at 16 kHz."
        ),
    ] = None,
) -> None:
    """Convert between TextGrid, PitchTier, ELAN, HTK and Xwaves files, by extension."""
    from workbench.formats import annotations
    from workbench.formats.annotations import Format

    if ticks_per_second is not None and not 0 < ticks_per_second < math.inf:
        raise WorkbenchError(f"--ticks-per-second must be above 0, not {ticks_per_second:g}.")
    form, encoding = form and form.lower(), encoding and encoding.lower()
    wanted = _format(to, "--to") or annotations.format_named_by(target)
    data = read_bytes(source)
    read = annotations.parse_annotation(
        data,
        source,
        format=_format(from_, "--from"),
        ticks_per_s=ticks_per_second,
        utterance=utterance,
    )
    if not to and read.format is Format.XWAVES and source.suffix.lower() == target.suffix.lower():
        wanted = read.format  # a .lab stays the kind that it is
    is_windows_text = read.source is not None and read.source.style.encoding == "cp1252"
    if is_windows_text and wanted is Format.TEXTGRID and form != "binary":
        # Praat reads these bytes differently on each system, so only they read the same on all.
        encoding = encoding or "cp1252"
    reads_ticks = read.format in (Format.HTK, Format.MLF)
    if ticks_per_second and not reads_ticks and wanted not in (Format.HTK, Format.MLF):
        raise WorkbenchError("--ticks-per-second applies only to HTK's labels.")
    warnings = [f"{source}: {warning}" for warning in read.warnings]
    has_options = any((tiers, to, form, encoding, utterance, ticks_per_second))
    if read.format is wanted and wanted in (Format.ELAN, Format.MLF) and not has_options:
        warnings = []  # a copy keeps what tiers cannot hold
    else:
        grid = _with_tiers(read.grid, tiers, source) if tiers else read.grid
        if wanted is Format.TEXTGRID:
            grid = annotations.spelled_for_praat(grid, read.format, read.source)
        written = annotations.encode_annotation(
            grid,
            target,
            format=wanted,
            form=form,
            encoding=encoding,
            ticks_per_s=None if reads_ticks else ticks_per_second,
            recording=_recording(source, target) if wanted is Format.ELAN else None,
        )
        data = written.data
        warnings += [f"{target}: {loss}" for loss in written.losses if loss not in read.warnings]
        # What is said of both files, as of odd values in a PitchTier, has been kept.
        loses = len(warnings) > len(set(read.warnings) & set(written.losses))
        if read.format is Format.ELAN:
            loses = True
            warnings.append(
                f"{target}: Only times and labels are kept, not ELAN's links between tiers, "
                "vocabularies or metadata."
            )
        if (loses or tiers or utterance) and target.exists() and target.samefile(source):
            raise WorkbenchError(
                f"Cannot write {target} over itself, as some of it would be lost. "
                "Name another file."
            )
    write_files({target: data})
    warn(*warnings)


def _format(name: str | None, option: str) -> "Format | None":
    from workbench.formats.annotations import Format

    try:
        return None if name is None else Format(name.lower())
    except ValueError:
        raise WorkbenchError(f"{option} must be {_FORMAT_NAMES}, not {name}.") from None


def _with_tiers(grid: "TextGrid", wanted: list[str], source: Path) -> "TextGrid":
    from workbench.formats.praat.trigraphs import to_unicode
    from workbench.formats.visible_text import visible

    numbered = {str(number): tier for number, tier in enumerate(grid.tiers, 1)}
    chosen = []
    for name in wanted:
        spellings = visible(name), visible(to_unicode(name))
        found = [tier for tier in grid.tiers if visible(tier.name) in spellings]
        if not found and name not in numbered:
            names = ", ".join(f"{number} ({tier.name})" for number, tier in numbered.items())
            raise WorkbenchError(f"{source} has no tier {name}. Its tiers are: {names}.")
        chosen += found or [numbered[name]]
    return replace(grid, tiers=tuple(chosen))


def _recording(source: Path, target: Path) -> Path | None:
    """Return the recording that the source links to, or else a namesake of either file."""
    from workbench.formats.labels.elan_reading import linked_media

    sounds = (suffix for suffix in AUDIO_SUFFIXES if suffix not in AMBIGUOUS_SUFFIXES)
    suffixes = [spelling for suffix in sounds for spelling in (suffix, suffix.upper())]
    beside = (p.parent / (p.stem + s) for p in (source, target) for s in suffixes)
    links = linked_media(source)
    return next(filter(os.path.isfile, (*links, *beside)), links[0] if links else None)
