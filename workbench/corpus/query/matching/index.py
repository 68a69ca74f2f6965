"""The labels of a whole corpus, read once and renewed for the files that change."""

import math
import os
from collections import Counter
from dataclasses import dataclass

import msgspec
import numpy as np

from workbench.base.errors import WorkbenchError
from workbench.base.progress import Progress
from workbench.corpus import cache
from workbench.corpus.layout.recordings import Corpus, Recording, Skipped
from workbench.corpus.query.matching.label_classes import PhoneLabels
from workbench.corpus.query.matching.tables import TierTable
from workbench.files.text_files import read_bytes
from workbench.formats.grid import IntervalTier, PointTier
from workbench.formats.visible_text import visible


class _Tier(msgspec.Struct, array_like=True, gc=False):
    name: str
    is_points: bool
    times: bytes  # a start and an end for each label, in seconds, as little-endian doubles
    labels: tuple[str, ...]


class _Entry(msgspec.Struct, array_like=True, gc=False):
    stamps: list[cache.Stamp]  # of its files; none if they are to be read again
    tiers: tuple[_Tier, ...]
    warnings: tuple[str, ...] = ()


@dataclass(frozen=True)
class Index:
    corpus: Corpus
    tiers: tuple[TierTable, ...]  # a name comes again for a file's second tier of that name
    skipped: tuple[Skipped, ...]  # annotation files that could not be read, or not rightly

    def phone_labels(self, tier: TierTable) -> PhoneLabels:
        return PhoneLabels(self.corpus.language.phonology, tier.labels)

    @property
    def tier_names(self) -> list[str]:
        return list(dict.fromkeys(tier.name for tier in self.tiers))


def index_corpus(corpus: Corpus, progress: Progress = lambda *_: None) -> Index:
    """Index a corpus's labels. What is read is kept for next time, even if `progress` raises.

    Raises WorkbenchError if the corpus has no tier at all.
    """
    path = cache.index_path(corpus, "labels")
    stored = cache.load_index(path, dict[bytes, _Entry]) or {}
    keys = [os.fsencode(recording.name) for recording in corpus.recordings]
    entries, stale, skipped = {}, {}, []
    for number, recording in enumerate(corpus.recordings):
        if stamps := [cache.stamp_of(file) for file in recording.tier_files]:
            if (known := stored.get(keys[number])) and known.stamps == stamps:
                entries[number] = known
            else:
                stale[number] = stamps
    changed = len(entries) < len(stored)
    try:
        for done, (number, stamps) in enumerate(stale.items(), 1):
            tiers, warnings, faults = _read(corpus.recordings[number])
            lasting = not faults and all(map(cache.is_settled, stamps))
            entries[number] = _Entry(stamps if lasting else [], tiers, warnings)
            skipped += faults
            changed |= lasting
            progress("Reading the labels", done, len(stale))
    finally:
        if changed:
            cache.save_index(path, {keys[n]: entry for n, entry in entries.items() if entry.stamps})
    entries = dict(sorted(entries.items()))
    for number, entry in entries.items():
        skipped += (Skipped(corpus.recordings[number].name, warning) for warning in entry.warnings)
    if tables := _tables(entries):
        return Index(corpus, tables, tuple(skipped))
    if skipped:
        raise WorkbenchError(f"No annotation file can be read. {skipped[0].reason}")
    raise WorkbenchError(
        f"The recordings in {corpus.folder} have no tiers yet. Annotate them first, in the "
        "window or with `workbench corpus annotate`."
    )


def _read(recording: Recording) -> tuple[tuple[_Tier, ...], tuple[str, ...], list[Skipped]]:
    """Return a recording's tiers, warnings about them, and the files that cannot be read."""
    from workbench.formats.annotations import parse_annotation  # not needed once all is indexed

    tiers: list[_Tier] = []
    warnings: list[str] = []
    faults = []
    for path in recording.tier_files:
        try:
            read = parse_annotation(read_bytes(path), path)
        except WorkbenchError as error:
            faults.append(Skipped(recording.name, str(error)))
        else:
            tiers += map(_pack, read.grid.tiers)
            warnings += read.warnings
    return tuple(tiers), tuple(warnings), faults


def _pack(tier: IntervalTier | PointTier) -> _Tier:
    if isinstance(tier, PointTier):
        rows = [(point.time_s, point.time_s, point.text) for point in tier.points]
    else:
        rows = [(i.start_s, max(i.start_s, i.end_s), i.text) for i in tier.intervals]
    rows = sorted((row for row in rows if math.isfinite(row[0] + row[1])), key=lambda r: r[:2])
    times = np.array([row[:2] for row in rows], "<f8").tobytes()
    labels = tuple(_plain(row[2]) for row in rows)
    return _Tier(_plain(tier.name), isinstance(tier, PointTier), times, labels)


def _plain(text: str) -> str:
    return visible(text).strip()


def _tables(entries: dict[int, _Entry]) -> tuple[TierTable, ...]:
    by_tier: dict[tuple[str, bool, int], list[tuple[int, _Tier]]] = {}
    for number, entry in entries.items():
        seen: Counter[str] = Counter()
        for tier in entry.tiers:
            key = tier.name, tier.is_points, seen[tier.name]
            by_tier.setdefault(key, []).append((number, tier))
            seen[tier.name] += 1
    tables = []
    for (name, is_points, _), parts in by_tier.items():
        texts = [label for _, part in parts for label in part.labels]
        codes = {label: code for code, label in enumerate(dict.fromkeys(texts))}
        times = np.frombuffer(b"".join(part.times for _, part in parts), "<f8").reshape(-1, 2)
        present = np.array([number for number, _ in parts])
        recording = present.repeat([len(part.labels) for _, part in parts])
        coded = np.fromiter(map(codes.__getitem__, texts), int, len(texts))
        tables.append(
            TierTable(
                name, is_points, recording, times[:, 0], times[:, 1], coded, tuple(codes), present
            )
        )
    return tuple(tables)
