"""Annotate a corpus: words, syllables, phones, accents and tones, in a TextGrid a recording."""

from collections import Counter
from collections.abc import Collection, Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path

from workbench.base.errors import WorkbenchError
from workbench.base.progress import Progress
from workbench.corpus.alignment.transcripts import annotation_of
from workbench.corpus.annotation.annotation_file import AnnotationFile
from workbench.corpus.annotation.provenance import read_record, write_with_record
from workbench.corpus.annotation.tier_edits import with_tiers_of
from workbench.corpus.autolabel.confidence import Proposal, propose
from workbench.corpus.autolabel.measurements import RecordingMeasurements, measure_recording
from workbench.corpus.autolabel.merging import merge
from workbench.corpus.autolabel.phrase_ends import speaker_batches
from workbench.corpus.autolabel.textgrid_ownership import check_textgrid_owner, with_audio_link
from workbench.corpus.cache import Cache, digest_of
from workbench.corpus.clipping import CLIPPED
from workbench.corpus.jobs import Workers
from workbench.corpus.layout.recordings import Corpus, Recording, Skipped
from workbench.corpus.layout.speakers import names_nobody, without_folders
from workbench.files.atomic_write import make_folder_for, writing
from workbench.files.text_files import read_bytes, sha256_of
from workbench.formats.grid import TextGrid

STAGE = "Annotating"
_OTHER_LENGTH_S = 0.25  # between a TextGrid and its recording, that is worth a warning


@dataclass(frozen=True)
class Annotated:
    name: str
    textgrid: Path
    changed: bool  # false if the file was up to date
    problem: str  # why it has labels from the audio alone, and no words or phones
    notes: tuple[str, ...] = ()  # on its audio, and on the reading and saving of its TextGrid


@dataclass(frozen=True)
class AnnotationReport:
    annotated: tuple[Annotated, ...]
    skipped: tuple[Skipped, ...]


def annotate(
    corpus: Corpus,
    folder: Path | None = None,
    progress: Progress = lambda *_: None,
    *,
    only: Collection[str] | None = None,
) -> AnnotationReport:
    """Write or renew a TextGrid for each recording, or for those named in `only`.

    They go into `folder`, by default the corpus's folder. To cancel, raise from `progress`: what
    was written stays, and the next call reuses the finished analyses. Any thread may call this.
    """
    folder = folder or corpus.folder
    with writing(folder):
        if folder.exists() and not folder.is_dir():
            raise WorkbenchError(f"Cannot write TextGrids into {folder}: it is a file.")
        folder.mkdir(parents=True, exist_ok=True)
        in_place = folder.samefile(corpus.folder)
    targets = _targets(corpus, None if in_place else folder)
    wanted = {name for name in targets if only is None or name in only}
    skipped = list(corpus.skipped if only is None else ())
    batches = []
    for batch in speaker_batches(corpus.recordings):
        if any(recording.name in wanted for recording in batch):
            usable = []
            for recording in batch:
                try:
                    check_textgrid_owner(recording, targets[recording.name])
                    usable.append(_with_latest_tiers(recording, targets[recording.name]))
                except WorkbenchError as error:
                    if recording.name in wanted:
                        skipped.append(Skipped(recording.name, str(error)))
            batches.append(usable)
    recordings = [recording for batch in batches for recording in batch]
    annotated, cache = [], Cache()
    with Workers(recordings, progress) as workers:
        results = workers.each(STAGE, partial(measure_recording, cache=cache), recordings)
        for batch in batches:
            measured: dict[Recording, RecordingMeasurements] = {}
            for recording, result in zip(batch, results, strict=False):
                if isinstance(result, RecordingMeasurements):
                    measured[recording] = result
                elif recording.name in wanted:
                    skipped.append(result)
            proposals = propose(list(measured.values()), corpus.language)
            for recording, proposal in zip(measured, proposals, strict=True):
                try:
                    if recording.name in wanted:
                        annotated.append(_write(recording, targets[recording.name], proposal))
                except WorkbenchError as error:
                    skipped.append(Skipped(recording.name, str(error)))
        next(results, None)  # lets it report the last recording as done
    cache.trim()
    return AnnotationReport(tuple(annotated), tuple(skipped))


def _targets(corpus: Corpus, folder: Path | None) -> dict[str, Path]:
    """Return each recording's TextGrid. Outside the corpus, only speakers' folders are kept."""
    recordings = corpus.recordings
    if folder is None:  # by the name, since an ELAN file may link to audio outside the corpus
        return {r.name: r.textgrid or corpus.folder / f"{r.name}.TextGrid" for r in recordings}
    short = {r.name: _short_name(r.name) for r in recordings}
    clashes = max(Counter(map(str.casefold, short.values())).values(), default=0) > 1
    return {name: folder / f"{name if clashes else stem}.TextGrid" for name, stem in short.items()}


def _short_name(name: str) -> str:
    return without_folders(name, set(filter(names_nobody, name.split("/"))))


def _with_latest_tiers(recording: Recording, target: Path) -> Recording:
    """Return the recording with the TextGrid in the output folder, if that was edited.

    Otherwise the annotation in the corpus may have been corrected since.
    """
    if not target.exists():
        return recording
    with suppress(WorkbenchError):  # which comes again, and is reported, when it is analysed
        if recording.annotation and read_record(target).copy_digest == digest_of(target):
            return recording
    return replace(recording, textgrid=target)


def _write(recording: Recording, target: Path, proposal: Proposal) -> Annotated:
    # Read only now, so that what a person saved during the analysis is kept too.
    recording = _with_latest_tiers(recording, target)
    old = annotation_of(recording)
    grid = old.grid
    if not recording.textgrid:  # other formats end with their last label
        grid = with_tiers_of(TextGrid(0.0, proposal.measurements.duration_s, ()), grid)
    grid, record = merge(grid, old.record, proposal)
    # In the manner of the person's file, which may hold more than was read of it.
    source = recording.textgrid
    file = AnnotationFile.open(source) if source else AnnotationFile(target, grid)
    is_same = source == target and grid == old.grid
    data, notes = (read_bytes(target), ()) if is_same else file.encoded(grid)
    record = with_audio_link(record, recording.audio, target)
    if source != target:
        record = replace(record, copy_digest=sha256_of(data))
    elif not is_same:
        record = replace(record, copy_digest="")
    make_folder_for(target)
    changed = write_with_record(target, data, record)
    notes = (*file.notes, *notes, *_doubts(proposal.measurements, grid))
    return Annotated(recording.name, target, changed, proposal.measurements.problem, notes)


def _doubts(measured: RecordingMeasurements, grid: TextGrid) -> Iterator[str]:
    if measured.is_clipped:
        yield CLIPPED
    if abs(grid.end_s - measured.duration_s) > _OTHER_LENGTH_S:
        yield (
            f"Its TextGrid ends at {grid.end_s:.2f} s and its audio at "
            f"{measured.duration_s:.2f} s. Check that they belong together."
        )
