"""The F0 and intensity of a corpus's recordings, measured when first needed and then kept."""

import math
import os
import zlib
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property, partial

import msgspec
import numpy as np

from workbench.base.array_types import Floats, Ints
from workbench.base.grouping import grouped
from workbench.base.progress import Progress
from workbench.corpus import cache
from workbench.corpus.jobs import Workers
from workbench.corpus.layout.recordings import Corpus, Skipped

_SURVEYED = 24  # recordings of each speaker: a minute of speech steadies the quartiles


class _Range(msgspec.Struct, array_like=True):
    stamps: list[cache.Stamp]  # of the recordings that were surveyed
    limits_hz: tuple[float, float]
    median_hz: float


class _Track(msgspec.Struct, array_like=True, gc=False):
    stamp: cache.Stamp
    limits_hz: tuple[float, float]
    frames: bytes  # Hz and dB for each, as little-endian singles


class _Stored(msgspec.Struct):
    ranges: dict[bytes, _Range] = {}  # by speaker
    tracks: dict[bytes, _Track] = {}  # by recording


@dataclass(frozen=True)
class Frames:
    """Some recordings' frames, end to end."""

    f0_hz: Floats  # NaN where unvoiced
    intensity_db: Floats
    starts: Ints  # each recording's first frame, then the total; one not measured has no frames
    median_hz: Floats  # of each recording's speaker


class CorpusTracks:
    """The F0 and intensity tracks that one search needs. Each file is looked at only once."""

    def __init__(self, corpus: Corpus, progress: Progress) -> None:
        self._corpus, self._progress = corpus, progress
        self._ready: dict[int, _Track | None] = {}
        self._ranges: dict[str, _Range] = {}
        self._changed = False
        self.skipped: list[Skipped] = []

    def frames(self, recordings: Ints) -> Frames:
        wanted, everything = np.unique(recordings).tolist(), self._corpus.recordings
        try:
            self._renew([n for n in wanted if n not in self._ready and everything[n].has_audio])
        finally:  # so that a cancelled search can be resumed
            self._save()
        tracks = {number: track.frames for number in wanted if (track := self._ready.get(number))}
        sizes, medians = np.zeros(len(everything) + 1, int), np.full(len(everything), np.nan)
        for number, frames in tracks.items():
            sizes[number + 1] = len(frames) // 8
            medians[number] = self._ranges[everything[number].speaker].median_hz
        both = np.frombuffer(b"".join(tracks.values()), "<f4").reshape(-1, 2)
        return Frames(both[:, 0], both[:, 1], sizes.cumsum(), medians)

    @cached_property
    def _stored(self) -> _Stored:
        return cache.load_index(cache.index_path(self._corpus, "tracks"), _Stored) or _Stored()

    def _renew(self, numbers: Sequence[int]) -> None:
        recordings = {number: self._corpus.recordings[number] for number in numbers}
        self._find_ranges({r.speaker for r in recordings.values()} - self._ranges.keys())
        limits = {speaker: found.limits_hz for speaker, found in self._ranges.items()}
        stale = {}
        for number, recording in recordings.items():
            track = self._stored.tracks.get(os.fsencode(recording.name))
            stamp = cache.stamp_of(recording.audio)
            if track and (track.stamp, track.limits_hz) == (stamp, limits[recording.speaker]):
                self._ready[number] = track
            else:
                stale[number] = stamp
        if not stale:
            return

        from workbench.corpus.query.acoustics.tracking import analyse

        waiting = [recordings[number] for number in stale]
        with Workers(waiting, self._progress) as workers:
            results = workers.each("Measuring F0", partial(analyse, limits), waiting)
            for number, recording, result in zip(stale, waiting, results, strict=True):
                if isinstance(result, Skipped):
                    self.skipped.append(result)
                    self._ready[number] = None
                else:
                    track = _Track(stale[number], limits[recording.speaker], result.tobytes())
                    self._ready[number] = self._stored.tracks[os.fsencode(recording.name)] = track
                    self._changed = True

    def _find_ranges(self, speakers: Iterable[str]) -> None:
        audible = (recording for recording in self._corpus.recordings if recording.has_audio)
        by_speaker, stale = grouped(audible, lambda recording: recording.speaker), {}
        for speaker in sorted(speakers):
            recordings = by_speaker[speaker]
            # By a hash of the name, so that the choice hardly changes as the corpus grows.
            surveyed = sorted(recordings, key=lambda r: zlib.crc32(os.fsencode(r.name)))[:_SURVEYED]
            stamps = [cache.stamp_of(recording.audio) for recording in surveyed]
            if (known := self._stored.ranges.get(os.fsencode(speaker))) and known.stamps == stamps:
                self._ranges[speaker] = known
            else:
                stale[speaker] = surveyed, stamps
        if not stale:
            return

        from workbench.corpus.query.acoustics.tracking import limits_hz, survey

        waiting = [recording for surveyed, _ in stale.values() for recording in surveyed]
        with Workers(waiting, self._progress) as workers:
            results = iter(list(workers.each("Finding the pitch range", survey, waiting)))
        for speaker, (surveyed, stamps) in stale.items():
            surveys = [found for _ in surveyed if not isinstance(found := next(results), Skipped)]
            f0_hz = np.concatenate([np.empty(0), *surveys])
            median_hz = float(np.median(f0_hz)) if len(f0_hz) else math.nan
            self._ranges[speaker] = _Range(stamps, limits_hz(surveys), median_hz)
            self._stored.ranges[os.fsencode(speaker)] = self._ranges[speaker]
            self._changed = True

    def _save(self) -> None:
        if self._changed:
            names = {os.fsencode(recording.name) for recording in self._corpus.recordings}
            tracks = {name: track for name, track in self._stored.tracks.items() if name in names}
            path = cache.index_path(self._corpus, "tracks")
            cache.save_index(path, _Stored(self._stored.ranges, tracks))
            self._changed = False
