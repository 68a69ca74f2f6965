"""Read ELAN's annotation files (.eaf)."""

import os
import re
from collections import defaultdict
from dataclasses import replace
from itertools import pairwise
from pathlib import Path
from urllib.parse import unquote
from xml.etree.ElementTree import Element, TreeBuilder
from xml.parsers import expat

from workbench.base.errors import WorkbenchError
from workbench.files.text_files import as_declared, decode_text, read_bytes
from workbench.formats.grid import Interval, PointTier, TextGrid, grid_from_spans, unreadable

# ELAN has neither points nor a time range. These two names let ours come back from it.
POINT_TYPE = "praat-point"
END_PROPERTY = "praatEndMilliseconds"

_TICKS_PER_S = {"milliseconds": 1000, "PAL-frames": 25, "NTSC-frames": 30000 / 1001}
_SLOT_REFERENCES = ("TIME_SLOT_REF1", "TIME_SLOT_REF2")
_TIME = re.compile(r"[-+]?\d{1,15}(\.\d*)?")
VIDEO = re.compile(r"^video/|\.(mp4|mpe?g|mov|avi|m4v|mkv|wmv|webm)$", re.IGNORECASE)


class _Document:
    """An ELAN file's elements, each with its line. Nothing is fetched, and no entity expanded."""

    def __init__(self, data: bytes, path: Path, *, header_only: bool = False) -> None:
        self._path = path
        self._lines: dict[Element, int] = {}
        text = _decoded(data, path)
        if header_only and (end := text.find("<TIME_ORDER")) > 0:
            text = text[:end] + "</ANNOTATION_DOCUMENT>"
        if not text.strip():
            raise unreadable(path, 1, "the file is empty")
        blank_lines = text[: len(text) - len(text.lstrip())].count("\n")
        builder, parser = TreeBuilder(), expat.ParserCreate()

        def start(tag: str, attributes: dict[str, str]) -> None:
            self._lines[builder.start(tag, attributes)] = parser.CurrentLineNumber + blank_lines

        def refuse(*_: object) -> None:
            cause = "it uses an XML entity of its own, which ELAN's files never do"
            raise unreadable(path, parser.CurrentLineNumber + blank_lines, cause)

        parser.StartElementHandler, parser.EndElementHandler = start, builder.end
        parser.CharacterDataHandler = builder.data
        parser.EntityDeclHandler = parser.SkippedEntityHandler = refuse
        try:
            parser.Parse(text.lstrip(), True)
        except expat.ExpatError as error:
            cause = f"its XML is broken or cut short: {expat.ErrorString(error.code)}"
            raise unreadable(path, error.lineno + blank_lines, cause) from error
        self.root = builder.close()
        if self.root.tag != "ANNOTATION_DOCUMENT":
            raise self.error(self.root, f"it holds <{self.root.tag}>, not ELAN's annotations")

    def error(self, element: Element, cause: str) -> WorkbenchError:
        return unreadable(self._path, self._lines[element], cause)


def _decoded(data: bytes, path: Path) -> str:
    """Decode by the content first: an editor may change the encoding and leave the declaration."""
    text, style = decode_text(data, path)
    return text if style.encoding.startswith("utf") else as_declared(data) or text


def parse_elan(data: bytes, path: Path) -> tuple[TextGrid, list[str]]:
    """Return the tiers, with times that count from the start of the linked recording.

    Annotations with no times of their own share their parent's evenly, as ELAN shows them.
    """
    document = _Document(data, path)
    root, warnings = document.root, []
    unit = next((h.get("TIME_UNITS") for h in root.findall("HEADER")), None) or "milliseconds"
    if unit not in _TICKS_PER_S:
        raise document.error(root.findall("HEADER")[0], f"{unit} is not one of ELAN's time units")
    media = _media(document, path)
    origin = _origin(document, media[0]) if media else 0
    if any(not _is_video(other) and _origin(document, other) != origin for other in media):
        name = _places(media[0], path)[0].name
        warnings.append(f"Its recordings start at different times. Its times are those of {name}.")
    tiers = root.findall("TIER")
    ticks = _annotation_ticks(document, _parents_first(tiers))
    named = []
    for tier in tiers:
        spans = []
        for annotation in tier.iterfind("ANNOTATION/*"):
            start_s, end_s = ((tick + origin) / _TICKS_PER_S[unit] for tick in ticks[annotation])
            label = annotation.findtext("ANNOTATION_VALUE") or ""
            spans.append(Interval(start_s, start_s if _is_points(tier) else end_s, label))
        named.append((tier.get("TIER_ID", ""), spans))
    end = (root.findtext(f"HEADER/PROPERTY[@NAME='{END_PROPERTY}']") or "").strip()
    least_end_s = (float(end) + origin) / 1000 if re.fullmatch(r"\d{1,12}(\.\d+)?", end) else 0
    grid = grid_from_spans(named or [("default", [])], least_end_s=least_end_s)

    if len(grid.tiers) == len(tiers):  # with no points in it, only its type tells a point tier
        paired = zip(grid.tiers, tiers, strict=True)
        kept = (PointTier(t.name, ()) if _is_points(e) and not len(e) else t for t, e in paired)
        grid = replace(grid, tiers=tuple(kept))
    elif len(grid.tiers) > max(len(tiers), 1):
        warnings.append("Annotations that overlap or have no length are on tiers of their own.")
    return grid, warnings


def linked_media(path: Path) -> list[Path]:
    """Return where an ELAN file says that its recording is, the likeliest place first.

    The files need not exist. An ELAN file that cannot be read links to nothing.
    """
    try:
        document = _Document(read_bytes(path), path, header_only=True)
        media = _media(document, path)
        in_step = [m for m in media if _origin(document, m) == _origin(document, media[0])]
    except WorkbenchError:  # whoever reads its tiers will name the fault
        return []
    return [place for medium in in_step for place in _places(medium, path) if place.name]


def _media(document: _Document, path: Path) -> list[Element]:
    """Return the descriptors of the linked media: sound before video, and the namesake first."""
    return sorted(
        document.root.findall("HEADER/MEDIA_DESCRIPTOR"),
        key=lambda medium: (_is_video(medium), _places(medium, path)[0].stem != path.stem),
    )


def _is_video(medium: Element) -> bool:
    return any(VIDEO.search(medium.get(name, "")) for name in ("MIME_TYPE", "MEDIA_URL"))


def _origin(document: _Document, medium: Element) -> float:
    """Return the time in the medium at which the annotations' time is 0."""
    value = medium.get("TIME_ORIGIN", "").strip() or "0"
    if not _TIME.fullmatch(value):
        raise document.error(medium, f'the time origin "{value[:40]}" is not a number')
    return float(value)


def _places(medium: Element, path: Path) -> list[Path]:
    """Return a medium's relative path, its name beside the file, and its absolute path.

    In that order, since the absolute one goes stale when a corpus is copied.
    """

    def spellings(attribute: str) -> list[str]:
        url = medium.get(attribute, "").replace("\\", "/")
        place = re.sub(r"^file:(//(?=/)|/(?=\.))?", "", url)
        place = re.sub(r"^/+(?=[A-Za-z]:)", "", place)
        # ELAN leaves spaces and percent signs as they are, and other programs escape them.
        return [unquote(place).replace("\0", ""), place] if place else []

    relative, absolute = spellings("RELATIVE_MEDIA_URL"), spellings("MEDIA_URL")
    names = [place.rpartition("/")[2] for place in relative + absolute]
    # Another machine is never asked for a file: its address only gives the name.
    places = [p for p in relative + names + absolute if not re.match(r"//|\w\w+://", p)]
    return list(dict.fromkeys(Path(os.path.normpath(path.parent / p)) for p in places)) or [Path()]


def _is_points(tier: Element) -> bool:
    return tier.get("LINGUISTIC_TYPE_REF") == POINT_TYPE


def _parents_first(tiers: list[Element]) -> list[Element]:
    parents = {tier.get("TIER_ID", ""): tier.get("PARENT_REF") for tier in tiers}

    def depth(tier: Element) -> int:
        name, steps = tier.get("PARENT_REF"), 0
        while name is not None and steps < len(tiers):  # parents may go round in a circle
            name, steps = parents.get(name), steps + 1
        return steps

    return sorted(tiers, key=depth)


def _annotation_ticks(
    document: _Document, tiers: list[Element]
) -> dict[Element, tuple[float, float]]:
    slots = _slot_ticks(document, tiers)
    ticks: dict[Element, tuple[float, float]] = {}
    by_id: dict[str | None, Element] = {}
    waiting: dict[tuple[int, str | None], list[Element]] = defaultdict(list)
    for index, tier in enumerate(tiers):
        for annotation in tier.iterfind("ANNOTATION/*"):
            by_id[annotation.get("ANNOTATION_ID")] = annotation
            if annotation.tag == "ALIGNABLE_ANNOTATION":
                start, end = (slots[annotation.attrib[name]] for name in _SLOT_REFERENCES)
                if end < start:
                    raise document.error(annotation, "the annotation ends before it starts")
                ticks[annotation] = start, end
            else:
                waiting[index, annotation.get("ANNOTATION_REF")].append(annotation)
    while waiting:
        before = len(waiting)
        for key in list(waiting):
            if (parent := by_id.get(key[1])) is not None and parent in ticks:
                parts = _in_sequence(waiting.pop(key))
                edges = _evenly(*ticks[parent], len(parts))
                ticks.update(zip(parts, pairwise(edges), strict=True))
        if len(waiting) == before:
            (_, name), orphans = next(iter(waiting.items()))
            cause = f"the annotation refers to {name}, which is missing or has no time"
            raise document.error(orphans[0], cause)
    return ticks


def _evenly(start: float, end: float, parts: int) -> list[float]:
    return [start + (end - start) * index / parts for index in range(parts)] + [end]


def _in_sequence(siblings: list[Element]) -> list[Element]:
    """Order the parts of a symbolic subdivision, each of which names the one before it."""
    after = {part.get("PREVIOUS_ANNOTATION"): part for part in siblings}
    chain, name = [], None
    while (part := after.pop(name, None)) is not None:
        chain.append(part)
        name = part.get("ANNOTATION_ID")
    return chain if len(chain) == len(siblings) else siblings


def _slot_ticks(document: _Document, tiers: list[Element]) -> dict[str, float]:
    order: dict[str, None] = {}
    known: dict[str, float] = {}
    for slot in document.root.iterfind("TIME_ORDER/TIME_SLOT"):
        order[name := slot.get("TIME_SLOT_ID", "")] = None
        if value := slot.get("TIME_VALUE", "").strip():
            if not _TIME.fullmatch(value):
                raise document.error(slot, f'the time "{value[:40]}" is not a number')
            known[name] = float(value)
    for tier in tiers:
        following = {}
        for annotation in tier.iterfind("ANNOTATION/ALIGNABLE_ANNOTATION"):
            first, second = (annotation.get(name, "") for name in _SLOT_REFERENCES)
            for name in (first, second):
                if not name or name not in order:
                    raise document.error(annotation, f'there is no time slot "{name}"')
            following[first] = second
        for name in [name for name in following if name in known]:
            chain = [name, following.pop(name)]
            while chain[-1] not in known and chain[-1] in following:
                chain.append(following.pop(chain[-1]))
            if chain[-1] in known:
                edges = _evenly(known[name], known[chain[-1]], len(chain) - 1)
                known.update(zip(chain, edges, strict=True))
    # Slots that no subdivision places lie evenly between their neighbours in the file's order.
    run: list[str] = []
    reached = 0.0
    for name in order:
        if name in known:
            edges = _evenly(reached, max(reached, known[name]), len(run) + 1)
            known.update(zip(run, edges[1:], strict=False))
            run, reached = [], known[name]
        else:
            run.append(name)
    return known | dict.fromkeys(run, reached)
