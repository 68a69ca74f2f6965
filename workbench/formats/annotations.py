"""Any annotation file as a TextGrid, and a TextGrid as any annotation file."""

import math
import re
from dataclasses import dataclass
from enum import StrEnum
from pathlib import Path

from workbench.base.errors import WorkbenchError
from workbench.files.text_files import TextStyle, decode_text, garbled_line, read_bytes
from workbench.formats.grid import EncodedFile, PointTier, TextGrid, Tier, items_of, timed_spans
from workbench.formats.labels import htk, xwaves
from workbench.formats.labels.elan_reading import parse_elan
from workbench.formats.labels.elan_writing import write_elan
from workbench.formats.praat import pitchtier, textgrid, trigraphs
from workbench.formats.praat.textgrid import Form, TextGridSource, format_form
from workbench.formats.praat.values import BINARY_MARK


class Format(StrEnum):
    TEXTGRID = "textgrid"
    PITCHTIER = "pitchtier"
    ELAN = "elan"
    HTK = "htk"
    MLF = "mlf"
    XWAVES = "xwaves"


_FORMATS = {
    ".textgrid": Format.TEXTGRID,
    ".pitchtier": Format.PITCHTIER,
    ".eaf": Format.ELAN,
    ".mlf": Format.MLF,
    **dict.fromkeys((".lab", ".rec", ".phn", ".wrd"), Format.HTK),
    **dict.fromkeys((".xwaves", ".words", ".phones", *xwaves.POINT_SUFFIXES), Format.XWAVES),
}
ANNOTATION_SUFFIXES = tuple(_FORMATS)  # in lower case
ENCODINGS = {
    "utf-8": TextStyle(),
    "utf-16": TextStyle("utf-16-be", has_mark=True),  # as Praat writes it
    "latin-1": TextStyle("latin-1"),
    "cp1252": TextStyle("cp1252"),
}
_TIMIT_TIERS = {".phn": "phones", ".wrd": "words"}
_TIMIT_RATE_HZ = 16_000
_HEADER_BYTES = 1024  # enough for any format's opening lines, in any encoding
_LATEST_S = 1e11  # HTK's ticks of 100 ns still fit 64 bits
_HIGHEST_INDEX = 9  # a break index or a prominence is one digit, and an F0 never is


@dataclass(frozen=True)
class Annotation:
    grid: TextGrid
    format: Format
    warnings: tuple[str, ...] = ()
    source: TextGridSource | None = None  # if the file is a TextGrid


def read_annotation(path: Path) -> TextGrid:
    """Read an annotation file of any format. A PitchTier gives points labelled in hertz."""
    return parse_annotation(read_bytes(path), path).grid


def annotation_bytes(grid: TextGrid, path: Path) -> bytes:
    """Return the bytes to write to `path`, in the format that its extension names."""
    return encode_annotation(grid, path).data


def spelled_for_praat(grid: TextGrid, format: Format, source: TextGridSource | None) -> TextGrid:
    """Return a grid that was read from that format and source, as a TextGrid file must spell it."""
    if format is not Format.TEXTGRID:
        return trigraphs.escaped(grid)
    return trigraphs.spelled_like(grid, source.grid) if source else grid


def format_named_by(path: Path) -> Format:
    if found := _FORMATS.get(path.suffix.lower()):
        return found
    raise WorkbenchError(
        f"Cannot write {path}: its extension names no annotation format. "
        "Use .TextGrid, .PitchTier, .eaf, .lab, .mlf or .xwaves."
    )


def parse_annotation(
    data: bytes,
    path: Path,
    *,
    format: Format | None = None,
    ticks_per_s: float | None = None,
    utterance: str | None = None,
) -> Annotation:
    """Parse a file in `format`, or else in the format told by its content, then its extension."""
    format = format or _sniff(data, path)
    if utterance is not None and format is not Format.MLF:
        raise WorkbenchError(f"{path} is not a master label file, so it has no utterances.")
    if format is Format.TEXTGRID:
        source = textgrid.parse_textgrid(data, path)
        grid = trigraphs.in_unicode(source.grid)
        return Annotation(grid, format, (*_garbled(data), *source.warnings), source)
    if format is Format.PITCHTIER:
        pitch, warnings = pitchtier.parse_pitchtier(data, path)
        grid = pitchtier.pitch_as_grid(pitch)
    elif format is Format.ELAN:
        grid, warnings = parse_elan(data, path)
    elif format is Format.XWAVES:
        grid, warnings = xwaves.parse_xwaves(decode_text(data, path)[0], path), []
    else:
        text, unit = decode_text(data, path)[0], ticks_per_s or _timit_rate(path)
        name = _TIMIT_TIERS.get(path.suffix.lower(), "labels")
        grid, warnings = htk.parse_htk(text, path, name, ticks_per_s=unit, utterance=utterance)
    return Annotation(grid, format, (*_garbled(data), *warnings))


def _garbled(data: bytes) -> list[str]:
    """Warn of text in an unknown encoding. Praat opens any 8-bit text, so it is not refused."""
    if data.startswith(BINARY_MARK) or (line := garbled_line(data)) is None:
        return []
    return [
        f"Line {line} shows that it is not all in UTF-8, UTF-16 or Windows-1252, so some letters "
        "come out wrong. Convert it to UTF-8 in a text editor."
    ]


def _timit_rate(path: Path) -> int | None:
    return _TIMIT_RATE_HZ if path.suffix.lower() in _TIMIT_TIERS else None


def _sniff(data: bytes, path: Path) -> Format:
    # Without its zeros, the ASCII of a header reads the same in every encoding.
    header = data[:_HEADER_BYTES].replace(b"\0", b"").decode("ascii", "ignore").lstrip()
    named = _FORMATS.get(path.suffix.lower())
    if data.startswith(BINARY_MARK) or re.match(r".*ooTextFile", header):
        is_pitch = re.match(r'(?s)ooBinaryFile\tPitchTier|[^\n\r]*[^"]*"PitchTier', header)
        return Format.PITCHTIER if is_pitch else Format.TEXTGRID
    if header.startswith(textgrid.CHRONOLOGICAL_MARK):
        return Format.TEXTGRID
    if header.startswith(htk.MLF_MARK):
        return Format.MLF
    if header.startswith(("<?xml", "<ANNOTATION_DOCUMENT")):
        return Format.ELAN
    if named in (Format.TEXTGRID, Format.PITCHTIER, Format.ELAN):
        return named
    if xwaves.is_xwaves(decode_text(data, path)[0]):
        return Format.XWAVES
    if named or re.match(r"[\d.,]+\s+[\d.,]+\s", header):
        return Format.XWAVES if named is Format.XWAVES and header[:2] != "0 " else Format.HTK
    raise WorkbenchError(
        f"Cannot read {path}: it is not a TextGrid, PitchTier, ELAN, HTK or Xwaves file."
    )


def encode_annotation(
    grid: TextGrid,
    path: Path,
    *,
    format: Format | None = None,
    form: str | None = None,
    encoding: str | None = None,
    ticks_per_s: float | None = None,
    recording: Path | None = None,
) -> EncodedFile:
    """Return a file's bytes and what it loses. A format of one tier takes the first that suits.

    `form` is a `Form` or one of `PITCH_FORMS`, and `encoding` one of `ENCODINGS`. An ELAN file
    links to `recording`.
    """
    format = format or format_named_by(path)
    _check_options(format, form, encoding, path)
    if format is Format.TEXTGRID:
        if not grid.tiers:
            raise WorkbenchError(f"Cannot write {path}: Praat cannot open a grid with no tiers.")
        return EncodedFile(_encoded(format_form(grid, Form(form or Form.LONG)), encoding, path))
    if format is not Format.PITCHTIER:
        _check_times(grid, path)
    if format is Format.ELAN:
        kept, written = grid.tiers, write_elan(grid, path, recording=recording)
    elif format is Format.PITCHTIER:
        tier, pitch = _pitch_in(grid, path)
        content = pitchtier.pitchtier_form(pitch, form or "long")
        lost = ("Without a header, the time range is lost.",) if form == "headerless" else ()
        kept = (tier,)
        written = EncodedFile(_encoded(content, encoding, path), (*lost, *pitchtier.doubts(pitch)))
    else:
        kept = (_labels_in(grid, path),)
        if format is Format.XWAVES:
            written = xwaves.write_xwaves(kept[0], path.stem)
        else:
            unit = ticks_per_s or _timit_rate(path) or htk.HTK_TICKS_PER_S
            utterance = path.stem if format is Format.MLF else None
            written = htk.write_htk(kept[0], ticks_per_s=unit, utterance=utterance)
        written = EncodedFile(_encoded(written.data.decode(), encoding, path), written.losses)
    return EncodedFile(written.data, (*_left_out(grid, kept), *written.losses))


def _check_times(grid: TextGrid, path: Path) -> None:
    spans = (span for tier in grid.tiers for span in timed_spans(tier))
    for time_s in (grid.end_s, *(edge for span in spans for edge in (span.start_s, span.end_s))):
        if _LATEST_S < abs(time_s) < math.inf:
            raise WorkbenchError(f"Cannot write {path}: it cannot hold a time of {time_s:g} s.")


def _check_options(format: Format, form: str | None, encoding: str | None, path: Path) -> None:
    forms = {Format.TEXTGRID: tuple(Form), Format.PITCHTIER: pitchtier.PITCH_FORMS}.get(format, ())
    if form is not None and form not in forms:
        choice = f"its forms are {', '.join(forms)}" if forms else "its format has only one"
        raise WorkbenchError(f"Cannot write {path} in the form {form}: {choice}.")
    if encoding is not None and encoding not in ENCODINGS:
        raise WorkbenchError(f"The encodings are {', '.join(ENCODINGS)}, not {encoding}.")
    if encoding is not None and form == "binary":
        raise WorkbenchError(f"Cannot write {path} in {encoding}: a binary file has no encoding.")
    if encoding not in (None, "utf-8") and format is Format.ELAN:
        raise WorkbenchError(f"Cannot write {path} in {encoding}: ELAN's files are in UTF-8.")


def _encoded(content: str | bytes, encoding: str | None, path: Path) -> bytes:
    if isinstance(content, bytes):
        return content
    try:
        return ENCODINGS[encoding or "utf-8"].encode(content)
    except UnicodeEncodeError as error:
        letter = error.object[error.start]
        raise WorkbenchError(f"Cannot write {path}: {encoding} has no {letter!r}.") from error


def _pitch_in(grid: TextGrid, path: Path) -> tuple[Tier, pitchtier.PitchTier]:
    def unlikeliness(tier: Tier) -> bool:
        return not re.search("f0|pitch|hz", tier.name, re.IGNORECASE)

    for tier in sorted(grid.tiers, key=unlikeliness):
        pitch = pitchtier.tier_as_pitch(grid, tier)
        # Among other tiers, one of break indices or with no points is not taken for pitch.
        if pitch and (
            len(grid.tiers) == 1
            or not unlikeliness(tier)
            or any(f0_hz > _HIGHEST_INDEX for _, f0_hz in pitch.points)
        ):
            return tier, pitch
    raise WorkbenchError(f"Cannot write {path}: a PitchTier needs a tier of points labelled in Hz.")


def _labels_in(grid: TextGrid, path: Path) -> Tier:
    if not grid.tiers:
        raise WorkbenchError(f"Cannot write {path}: there are no tiers.")
    suffix = path.suffix.lower()
    return min(
        grid.tiers,
        key=lambda tier: (
            tier.name.lower() not in (suffix[1:], _TIMIT_TIERS.get(suffix)),
            not any(item.text for item in items_of(tier)),
            isinstance(tier, PointTier) != (suffix in xwaves.POINT_SUFFIXES),
        ),
    )


def _left_out(grid: TextGrid, kept: tuple[Tier, ...]) -> list[str]:
    losses = []
    if len(kept) < len(grid.tiers):
        others = ", ".join(tier.name for tier in grid.tiers if tier is not kept[0])
        losses.append(f"It holds one tier, {kept[0].name}. Left out: {others}.")
    if hidden := sum(len(tier.hidden) for tier in kept):
        losses.append(f"Items that Praat does not show are left out: {hidden}.")
    if timeless := sum(len(items_of(tier)) - len(timed_spans(tier)) for tier in kept):
        losses.append(f"Items with an undefined time have no place in it: {timeless}.")
    return losses
