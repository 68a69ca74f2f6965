"""Find a corpus's recordings, with their speakers, transcripts and annotation files."""

import os
import re
from collections import Counter
from collections.abc import Collection, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from pathlib import Path

from workbench.audio.file_formats import UNREADABLE_SUFFIXES, USUAL_FORMATS, why_unreadable
from workbench.audio.sound import AUDIO_SUFFIXES
from workbench.base.errors import WorkbenchError
from workbench.corpus.layout.duplicate_takes import differ_in_length
from workbench.corpus.layout.elan_links import follow_links
from workbench.corpus.layout.file_listing import INDEX_NAMES, Listing, name_key
from workbench.corpus.layout.speakers import (
    find_speakers,
    label_set_folders,
    owners,
    without_folders,
    without_locales,
)
from workbench.corpus.layout.transcript_index import Entry, read_index
from workbench.files.text_files import read_text
from workbench.formats.labels.elan_reading import linked_media
from workbench.formats.labels.htk import FREQUENCY_LINE

# Each of these holds one tier, so a recording may need several: TIMIT's, and ToBI's for Xwaves.
_LABEL_SUFFIXES = (
    ".words",
    ".wrd",
    ".lab",
    ".phones",
    ".phn",
    ".rec",
    ".xwaves",
    ".tones",
    ".breaks",
)
_ANNOTATION_SUFFIXES = (".textgrid", ".eaf", *_LABEL_SUFFIXES)  # the richest first
# A label file opens with a timed line or an Xwaves header; a .lab of running text does neither.
_TIMED_LABELS = re.compile(r"\A\s*[\d.]+[ \t]+[\d.]+[ \t]+\S|^#[ \t]*\n\s*[\d.]+\s", re.MULTILINE)
_AUDACITY_LINE = re.compile(r"\d+[.,]\d+\t\d+[.,]\d+(?:\t([^\t]*))?")
_TIMIT_LINE = re.compile(r"0 \d{4,} (.*)")  # the whole of a file: its first and last samples


@dataclass(frozen=True)
class Recording:
    name: str  # its path within the corpus, without the extension
    audio: Path  # where it would be, unless `has_audio`
    text: str | None = None  # from the corpus's index
    text_files: tuple[Path, ...] = ()  # its own .txt and .lab
    textgrid: Path | None = None
    speaker: str = ""
    other_annotations: tuple[Path, ...] = ()  # its ELAN file, then its timed label files
    has_audio: bool = True

    @property
    def annotation(self) -> Path | None:
        """The file that holds its tiers: the TextGrid, if there is one."""
        return self.textgrid or next(iter(self.other_annotations), None)

    @property
    def tier_files(self) -> tuple[Path, ...]:
        """That file, or if it is a label file and so has only one tier, all its label files."""
        if self.annotation and self.annotation.suffix.lower() not in _LABEL_SUFFIXES:
            return (self.annotation,)
        return self.other_annotations

    def plain_transcript(self) -> str:
        """From the index, or else its first readable file of running text. Empty if it has none."""
        text = self.text or ""
        for path in self.text_files:
            if not text and path not in self.other_annotations:
                with suppress(WorkbenchError):
                    text = read_text(path)
                    text = " ".join(timed_lines(text)) or text
        return text


def timed_lines(text: str) -> list[str]:
    """The sentences of a transcript with times, as Audacity's and TIMIT's are. Otherwise none."""
    lines = [line.strip() for line in text.split("\n") if line.strip()]
    lines = [line for line in lines if not FREQUENCY_LINE.fullmatch(line)]
    pattern = _AUDACITY_LINE if "\t" in text or len(lines) > 1 else _TIMIT_LINE
    matches = [match for line in lines if (match := pattern.fullmatch(line))]
    return [match[1] or "" for match in matches] if len(matches) == len(lines) else []


@dataclass(frozen=True)
class Skipped:
    name: str
    reason: str


@dataclass(frozen=True)
class Corpus:
    recordings: tuple[Recording, ...]
    skipped: tuple[Skipped, ...]  # what the index lists but the folder lacks, and its bad lines
    folder: Path = Path()  # the recordings' names start here
    warnings: tuple[str, ...] = ()  # on files that are left out, and on what had to be guessed

    @property
    def speakers(self) -> tuple[str, ...]:
        return tuple(sorted({recording.speaker for recording in self.recordings}))

    def holds(self, path: Path) -> bool:
        """Whether writing to `path` would replace a recording, a transcript, labels or an index."""
        if not path.exists():
            return False
        real = path.resolve()
        if real.name.lower() in INDEX_NAMES and real.is_relative_to(self.folder.resolve()):
            return True
        # On macOS and Windows, a name in another case is the same file.
        names = name_key(path.name), name_key(real.name)
        return any(
            file and name_key(file.name) in names and file.exists() and file.samefile(real)
            for r in self.recordings
            for file in (r.audio, r.textgrid, *r.text_files, *r.other_annotations)
        )

    def refuse_own_file(self, path: Path) -> None:
        """Call it before an export is written to `path`."""
        if self.holds(path):
            raise WorkbenchError(f"Cannot write {path}: it is one of the corpus's own files.")


def open_corpus(path: Path, *, need_audio: bool = True, audio_folder: Path | None = None) -> Corpus:
    """Read the festvox layout, the LJ Speech layout, or recordings beside their transcripts.

    `path` is a folder, or one recording's audio or annotation file. Without `need_audio`, an
    annotation file that has no audio counts as a recording. With `audio_folder`, such files take
    their audio and transcripts from the corpus there.
    """
    single = path.is_file() and path.suffix.lower() in AUDIO_SUFFIXES + _ANNOTATION_SUFFIXES
    if path.is_file() and path.suffix.lower() in UNREADABLE_SUFFIXES:
        raise WorkbenchError(f"Cannot open {path}. {why_unreadable(path)}")
    if not single and not path.is_dir():
        reason = "it is not a folder, a recording or an annotation file"
        raise WorkbenchError(
            f"There is no corpus at {path}: {reason if path.exists() else 'it does not exist'}."
        )
    files = Listing.around(path) if single else Listing.below(path)
    links, warnings = follow_links(files)
    recordings = _with_audio(files, links)
    labels = [file for suffix in _ANNOTATION_SUFFIXES for file in files.with_suffix(suffix)]
    label_sets = label_set_folders(
        [recording.name for recording in recordings],
        [files.name_of(file) for file in labels if file not in links],
    )
    lone, spare = _without_audio(files, recordings, labels, links, label_sets)
    recordings += [item for item in lone if item.has_audio or audio_folder or not need_audio]
    warnings += _on_spare_labels(files, spare)
    warnings += _on_copies(files)
    unreadable = _unreadable_recordings(files)
    if single:
        recordings = _only(path, recordings, links)
    if not recordings:
        kinds = *USUAL_FORMATS, *(() if need_audio else (".TextGrid", ".eaf", ".lab"))
        hint = "".join(f" It has {item.name}. {item.reason}" for item in unreadable[:1])
        raise WorkbenchError(f"{path} holds no recordings, such as {', '.join(kinds)}.{hint}")

    recordings.sort(key=lambda recording: recording.name.split("/"))
    names = [without_folders(recording.name, label_sets) for recording in recordings]
    speakers = find_speakers(files.folder, names)
    texts, skipped, guesses = _read_indices(files, recordings)
    recordings = [
        replace(recording, text=texts.get(recording.name), speaker=speaker)
        for recording, speaker in zip(recordings, speakers, strict=True)
    ]
    if audio_folder:
        recordings = _borrow_audio(recordings, open_corpus(audio_folder))
    if single:
        return Corpus(tuple(recordings), (), files.folder, tuple(guesses))
    skipped += _hidden_recordings(files) + unreadable
    return Corpus(tuple(recordings), tuple(skipped), files.folder, (*guesses, *warnings))


def _with_audio(files: Listing, links: dict[Path, Path]) -> list[Recording]:
    """`links` gives the recording of each ELAN file that names one, the preferred file first."""
    linked = {audio.with_suffix(""): eaf for eaf, audio in reversed(links.items())}
    recordings = []
    for path in files.first_of_each(AUDIO_SUFFIXES):  # the same take in two formats counts once
        found = {s: files.companion(path, s) for s in (".txt", *_ANNOTATION_SUFFIXES)}
        if found[".eaf"] in links:
            found[".eaf"] = None
        if not found[".eaf"] and (eaf := linked.get(path.with_suffix(""))):
            found[".eaf"] = eaf
            if not files.has_recording_named(eaf):  # the window saves its edits beside it
                found[".textgrid"] = found[".textgrid"] or files.beside(eaf, ".textgrid")
        recordings.append(_recording(files.name_of(path), path, found))
    return recordings


def _hidden_recordings(files: Listing) -> list[Skipped]:
    """List the recordings that share a name with another, and cannot be a copy of it."""
    used = {files.name_of(path): path for path in files.first_of_each(AUDIO_SUFFIXES)}
    return [
        Skipped(name + path.suffix, f"{used[name].name} is another recording. Rename one of them.")
        for suffix in AUDIO_SUFFIXES
        for path in files.with_suffix(suffix)
        if path != used[name := files.name_of(path)] and differ_in_length(path, used[name])
    ]


def _unreadable_recordings(files: Listing) -> list[Skipped]:
    """List the sound and video that cannot be read, and that has not been converted."""
    return [
        Skipped(files.name_of(path) + path.suffix, why_unreadable(path))
        for suffix in UNREADABLE_SUFFIXES
        for path in files.with_suffix(suffix)
        if not any(
            set(owners(files.name_of(sound))) <= set(owners(files.name_of(path)))
            for sound in files.recordings_named(path)
        )
    ]


def _on_copies(files: Listing) -> list[str]:
    """Return a warning if some takes are kept again in another folder and format."""
    if not files.copies:
        return []
    first, others = min(files.copies), len(files.copies) - 1
    names = files.name_of(first) + first.suffix + (f" and {others:,} more" if others else "")
    return [f"Left out {names}: another folder has the same take in another format."]


def _without_audio(
    files: Listing,
    heard: Sequence[Recording],
    labels: Sequence[Path],
    links: dict[Path, Path],
    label_sets: Collection[str],
) -> tuple[list[Recording], list[Path]]:
    """Return a recording for each annotation file that is not about one found already.

    Also return the files that are a second annotation of some recording.
    """
    claimed = {p for r in heard for p in (r.textgrid, *r.other_annotations, *r.text_files)}
    known = {_identity(name) for r in heard for name in (r.name, without_locales(r.name))}
    sounds = {recording.audio.with_suffix("") for recording in heard}
    groups: dict[tuple[tuple[str, ...], str], dict[str, Path | None]] = {}
    spare = []
    for path in (path for path in labels if path not in claimed):
        name, suffix = files.name_of(path), path.suffix.lower()
        key = _identity(without_folders(name, label_sets))
        is_known = links[path].with_suffix("") in sounds if path in links else key in known
        if suffix in groups.get(key, ()) and key == _identity(name):
            key = (tuple(name.split("/")), "")  # take1/a and take2/a are two recordings
        if is_known or suffix in groups.get(key, ()):
            spare.append(path)
        else:
            groups.setdefault(key, {})[suffix] = path
    recordings = []
    for group in groups.values():
        path = next(path for path in group.values() if path)
        group[".txt"] = files.beside(path, ".txt")
        audio = links.get(group.get(".eaf") or path)  # which lies outside the corpus, if anywhere
        found = _recording(files.name_of(path), audio or path.with_suffix(AUDIO_SUFFIXES[0]), group)
        if found.annotation:
            recordings.append(replace(found, has_audio=bool(audio)))
    return recordings, spare


def _on_spare_labels(files: Listing, spare: Sequence[Path]) -> list[str]:
    """Return a warning for each folder that holds a second annotation of some recordings."""
    counts, examples = Counter(path.parent for path in spare), {p.parent: p for p in spare[::-1]}
    return [
        f"Left out {files.name_of(examples[folder])}{examples[folder].suffix}"
        + (f" and {count - 1:,} more in its folder" if count > 1 else "")
        + ": the recording has other labels of that kind, or several recordings have that name."
        for folder, count in counts.items()
    ]


def _recording(name: str, audio: Path, own: dict[str, Path | None]) -> Recording:
    labels = own.get(".lab")
    untimed = labels if labels and not _has_times(labels) else None
    others = (own.get(suffix) for suffix in _ANNOTATION_SUFFIXES[1:])
    return Recording(
        name,
        audio,
        text_files=tuple(path for path in (own.get(".txt"), labels) if path),
        textgrid=own.get(".textgrid"),
        other_annotations=tuple(path for path in others if path and path is not untimed),
    )


def _has_times(path: Path) -> bool:
    try:
        return bool(_TIMED_LABELS.search(read_text(path)))
    except WorkbenchError:  # whoever reads it next will name the fault
        return True


def _identity(name: str) -> tuple[tuple[str, ...], str]:
    return tuple(map(name_key, owners(name))), name_key(name.rpartition("/")[2])


def _only(path: Path, recordings: list[Recording], links: dict[Path, Path]) -> list[Recording]:
    """The recording that a file belongs to, using that very file if it has a rival."""
    path = Path(os.path.abspath(path))  # noqa: PTH100 (links are not to be followed)
    for recording in recordings:
        if path.suffix.lower() in AUDIO_SUFFIXES:
            if recording.audio.with_suffix("") == path.with_suffix(""):
                return [replace(recording, audio=path)]
        elif path == recording.textgrid:
            return [recording]
        elif path in recording.other_annotations or links.get(path) == recording.audio:
            others = [p for p in recording.other_annotations if p.suffix.lower() in _LABEL_SUFFIXES]
            chosen = tuple(dict.fromkeys([path, *others]))
            return [replace(recording, textgrid=None, other_annotations=chosen)]
    return [r for r in recordings if name_key(r.audio.stem) == name_key(path.stem)][:1]


def _borrow_audio(recordings: list[Recording], source: Corpus) -> list[Recording]:
    """Match by ELAN's link, the whole name, speaker and stem, or the stem, where only one fits."""
    tables: dict[object, list[Recording]] = {}

    def keys(recording: Recording) -> tuple[object, ...]:
        identity = _identity(recording.name)
        eafs = (path for path in recording.other_annotations if path.suffix.lower() == ".eaf")
        media = [] if recording.has_audio else [m for eaf in eafs for m in linked_media(eaf)]
        stems = [name_key(medium.stem) for medium in media]
        linked = [
            key for stem in stems for key in ((identity[0], stem), stem) if stem != identity[1]
        ]
        return *linked, (name_key(recording.name),), identity, identity[1]

    for recording in source.recordings:
        for key in keys(recording):
            tables.setdefault(key, []).append(recording)

    def matched(recording: Recording) -> Recording:
        fits = (tables[key][0] for key in keys(recording) if len(tables.get(key, ())) == 1)
        if recording.has_audio or not (found := next(fits, None)):
            return recording
        return replace(
            recording,
            audio=found.audio,
            has_audio=True,
            speaker=found.speaker,
            text=recording.text or found.text,
            text_files=recording.text_files or found.text_files,
        )

    recordings = [matched(recording) for recording in recordings]
    if not any(recording.has_audio for recording in recordings):
        raise WorkbenchError(f"No recording in {source.folder} has the name of an annotation file.")
    return recordings


def _read_indices(
    files: Listing, recordings: list[Recording]
) -> tuple[dict[str, str], list[Skipped], list[str]]:
    """Return each recording's text by its name, the lines of no use, and warnings of guesses.

    Of two indices, the nearer to a recording holds.
    """
    warnings: list[str] = []
    transcribed = {r.name for r in recordings if set(r.text_files) - set(r.other_annotations)}
    texts: dict[str, str] = {}
    skipped: list[Skipped] = []
    by_stem: dict[str, list[Recording]] = {}
    for recording in recordings:
        by_stem.setdefault(name_key(recording.audio.stem), []).append(recording)
    for index in sorted(files.indices(), key=lambda path: len(_root_of(path).parts)):
        try:
            entries = read_index(index, by_stem)
        except WorkbenchError as error:
            skipped.append(Skipped(index.name, str(error)))
            continue
        taken: dict[str, Entry] = {}
        for entry in entries:
            place = f"{index.name}, line {entry.line}"
            namesakes = by_stem.get(name_key(entry.name.rpartition("/")[2]), [])
            if not entry.name:
                skipped.append(Skipped(place, "It is not a name and text."))
            elif not (meant := _meant(entry, _root_of(index), namesakes)):
                reason = f"{index.name} lists it on line {entry.line}, but it has no audio file."
                skipped.append(Skipped(entry.name, reason))
            else:
                if (earlier := taken.get(meant[0], entry)).text != entry.text:
                    reason = f"Line {entry.line} gives {entry.name} another text, which is used."
                    skipped.append(Skipped(f"{index.name}, line {earlier.line}", reason))
                taken |= dict.fromkeys(meant, entry)
        overruled = {name for name in transcribed & taken.keys() if taken[name].guessed_column}
        texts |= {name: entry.text for name, entry in taken.items() if name not in overruled}
        if guess := next((e for e in taken.values() if e.is_unclear or overruled), None):
            warnings.append(
                f"It is unclear whether column {guess.guessed_column} of {index.name} holds the "
                f"transcripts. It is used for the {len(taken) - len(overruled):,} of "
                f"{len(taken):,} recordings that have no transcript file. To be sure, give the "
                'right column the title "text".'
            )
        elif not entries and any(
            r.name not in transcribed and not r.annotation for r in recordings
        ):
            warnings.append(f'{index.name} has no column of text, such as one titled "text".')
    return texts, skipped, warnings


def _root_of(index: Path) -> Path:
    return index.parent.parent if index.parent.name.lower() == "etc" else index.parent


def _meant(entry: Entry, root: Path, namesakes: list[Recording]) -> list[str]:
    """The names of those below the index that share the most folders with the entry."""
    folders = set(name_key(entry.name).split("/")[:-1])
    shared = {
        own.name: len(folders.intersection(name_key(own.name).split("/")[:-1]))
        for own in namesakes
        if own.audio.is_relative_to(root)
    }
    most = max(shared.values(), default=0)
    return [name for name, count in shared.items() if count == most]
