"""Write ELAN's annotation files, in version 3.0 of their format."""

import math
import os
import re
from contextlib import suppress
from datetime import datetime
from pathlib import Path
from xml.etree.ElementTree import Element, SubElement, indent, tostring

from workbench.base.errors import WorkbenchError
from workbench.formats.grid import EncodedFile, PointTier, TextGrid, Tier, timed_spans
from workbench.formats.labels.elan_reading import END_PROPERTY, POINT_TYPE, VIDEO

_INTERVAL_TYPE = "default-lt"
_POINT_MS = 40  # one frame of PAL video: wide enough to be seen and clicked
_LAST_MS = 2**32 - 1  # the schema's times are unsigned 32-bit integers
_NOT_XML = re.compile(r"[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]")
_Annotation = tuple[int, int, str]


def write_elan(grid: TextGrid, path: Path, *, recording: Path | None = None) -> EncodedFile:
    if any(span.end_s * 1000 > _LAST_MS for tier in grid.tiers for span in timed_spans(tier)):
        raise WorkbenchError(f"Cannot write {path}: ELAN's times end at {_LAST_MS // 1000:,} s.")
    losses: list[str] = []
    date = datetime.now().astimezone().isoformat(timespec="seconds")
    root = Element("ANNOTATION_DOCUMENT", AUTHOR="", DATE=date, FORMAT="3.0", VERSION="3.0")
    root.set("xmlns:xsi", "http://www.w3.org/2001/XMLSchema-instance")
    root.set("xsi:noNamespaceSchemaLocation", "http://www.mpi.nl/tools/elan/EAFv3.0.xsd")
    header = SubElement(root, "HEADER", MEDIA_FILE="", TIME_UNITS="milliseconds")
    if recording:
        _link(header, recording, path)
    order = SubElement(root, "TIME_ORDER")
    slots: list[tuple[int, Element, str]] = []
    names: set[str] = set()
    for tier in grid.tiers:
        kind = POINT_TYPE if isinstance(tier, PointTier) else _INTERVAL_TYPE
        name = _unused_name(tier.name, names, losses)
        element = SubElement(root, "TIER", LINGUISTIC_TYPE_REF=kind, TIER_ID=name)
        for start_ms, end_ms, label in _annotations(grid, tier, losses):
            holder, identifier = SubElement(element, "ANNOTATION"), f"a{len(slots) // 2 + 1}"
            annotation = SubElement(holder, "ALIGNABLE_ANNOTATION", ANNOTATION_ID=identifier)
            SubElement(annotation, "ANNOTATION_VALUE").text = _legal(label, losses)
            slots.append((start_ms, annotation, "TIME_SLOT_REF1"))
            slots.append((end_ms, annotation, "TIME_SLOT_REF2"))
    slots.sort(key=lambda slot: slot[0])
    for number, (time_ms, annotation, edge) in enumerate(slots, 1):
        SubElement(order, "TIME_SLOT", TIME_SLOT_ID=f"ts{number}", TIME_VALUE=str(time_ms))
        annotation.set(edge, f"ts{number}")
    SubElement(header, "PROPERTY", NAME="lastUsedAnnotationId").text = str(len(slots) // 2)
    if math.isfinite(grid.end_s):
        SubElement(header, "PROPERTY", NAME=END_PROPERTY).text = str(round(grid.end_s * 1000))
    for kind in (_INTERVAL_TYPE, POINT_TYPE):
        attributes = {"GRAPHIC_REFERENCES": "false", "TIME_ALIGNABLE": "true"}
        SubElement(root, "LINGUISTIC_TYPE", attributes, LINGUISTIC_TYPE_ID=kind)
    indent(root, "    ")
    text = f'<?xml version="1.0" encoding="UTF-8"?>\n{tostring(root, "unicode")}\n'
    return EncodedFile(text.encode(), tuple(dict.fromkeys(losses)))


def _link(header: Element, recording: Path, path: Path) -> None:
    kind = "audio/x-wav" if recording.suffix.lower() == ".wav" else "audio/*"
    if VIDEO.search(recording.name):
        kind = "video/*"
    url = recording.absolute().as_uri()
    media = SubElement(header, "MEDIA_DESCRIPTOR", MEDIA_URL=url, MIME_TYPE=kind)
    with suppress(ValueError):  # on Windows, there is no way from one drive to another
        relative = Path(os.path.relpath(recording, path.parent)).as_posix()
        media.set("RELATIVE_MEDIA_URL", relative if relative[:3] == "../" else f"./{relative}")


def _legal(text: str, losses: list[str]) -> str:
    if _NOT_XML.search(text):
        losses.append("XML cannot hold control characters, so they are left out.")
    return _NOT_XML.sub("", text)


def _unused_name(wanted: str, taken: set[str], losses: list[str]) -> str:
    name = stem = _legal(wanted, losses) or "tier"
    number = 1
    while name in taken:
        number += 1
        name = f"{stem}-{number}"
    if name != wanted:
        losses.append(f'ELAN needs a name of its own for each tier: "{wanted}" is now "{name}".')
    taken.add(name)
    return name


def _annotations(grid: TextGrid, tier: Tier, losses: list[str]) -> list[_Annotation]:
    """Return a tier's annotations, each at least a millisecond long and overlapping no other."""
    spans = timed_spans(tier)
    are_points = isinstance(tier, PointTier)
    if are_points and spans:
        losses.append(f"ELAN has no points, so each is an annotation of up to {_POINT_MS} ms.")
    if tier.span_s and tier.span_s != (grid.start_s, grid.end_s):
        losses.append("ELAN's tiers have no time ranges of their own.")
    annotations, reached_ms = [], 0
    for index, span in enumerate(spans):
        # An empty interval is a gap, unless a boundary parts it from another empty one.
        near = spans[max(index - 1, 0) : index + 2]
        if not (span.text or are_points or sum(not other.text for other in near) > 1):
            continue
        start_ms, end_ms = round(span.start_s * 1000), round(span.end_s * 1000)
        if not math.isclose(start_ms + end_ms, (span.start_s + span.end_s) * 1000, abs_tol=1e-3):
            losses.append("Times are rounded to ELAN's whole milliseconds.")
        if are_points:
            next_s = spans[index + 1].start_s if index + 1 < len(spans) else math.inf
            end_ms = max(round(min(start_ms + _POINT_MS, next_s * 1000)), start_ms + 1)
        if start_ms < reached_ms or end_ms <= start_ms:
            losses.append(
                f"On the tier {tier.name}, labels that overlap, last under a millisecond or "
                "start before 0 are moved to fit."
            )
        start_ms = max(start_ms, reached_ms)
        reached_ms = max(end_ms, start_ms + 1)
        annotations.append((start_ms, reached_ms, span.text))
    return annotations
