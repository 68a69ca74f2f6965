"""Find a corpus's recordings, with their speakers, transcripts and annotation files."""

import os
import re
from collections.abc import Collection, Sequence
from dataclasses import replace
from pathlib import Path

from workbench.audio.file_formats import (
    AUDIO_SUFFIXES,
    UNREADABLE_SUFFIXES,
    USUAL_FORMATS,
    why_unreadable,
)
from workbench.base.errors import WorkbenchError
from workbench.base.grouping import grouped
from workbench.corpus.layout.file_listing import CorpusFiles, differ_in_length, name_key
from workbench.corpus.layout.recordings import LABEL_SUFFIXES, Corpus, Recording, Skipped
from workbench.corpus.layout.speakers import (
    find_speakers,
    label_set_folders,
    speaker_folders,
    without_folders,
    without_locales,
)
from workbench.corpus.layout.transcript_index import read_indices
from workbench.files.text_files import read_text
from workbench.formats.labels.elan_reading import linked_media
from workbench.languages import default_language
from workbench.text.language import Language

_ANNOTATION_SUFFIXES = (".textgrid", ".eaf", *LABEL_SUFFIXES)  # the richest first
# A label file opens with a timed line or an Xwaves header; a .lab of running text does neither.
_TIMED_LABELS = re.compile(r"\A\s*[\d.]+[ \t]+[\d.]+[ \t]+\S|^#[ \t]*\n\s*[\d.]+\s", re.MULTILINE)


def open_corpus(
    path: Path,
    *,
    need_audio: bool = True,
    audio_folder: Path | None = None,
    language: Language | None = None,
) -> Corpus:
    """Read the festvox layout, the LJ Speech layout, or recordings beside their transcripts.

    `path` is a folder, or one recording's audio or annotation file. Without `need_audio`, an
    annotation file that has no audio counts as a recording. With `audio_folder`, such files take
    their audio and transcripts from the corpus there.
    """
    language = language or default_language()
    single = path.is_file() and path.suffix.lower() in AUDIO_SUFFIXES + _ANNOTATION_SUFFIXES
    if path.is_file() and path.suffix.lower() in UNREADABLE_SUFFIXES:
        raise WorkbenchError(f"Cannot open {path}. {why_unreadable(path)}")
    if not single and not path.is_dir():
        reason = "it is not a folder, a recording or an annotation file"
        raise WorkbenchError(
            f"There is no corpus at {path}: {reason if path.exists() else 'it does not exist'}."
        )
    files = CorpusFiles.around(path) if single else CorpusFiles.below(path)
    links, warnings = _follow_links(files)
    recordings = _with_audio(files, links)
    labels = files.with_suffix(*_ANNOTATION_SUFFIXES)
    label_sets = label_set_folders(
        [recording.name for recording in recordings],
        [files.name_of(file) for file in labels if file not in links],
    )
    lone, spare = _without_audio(files, recordings, labels, links, label_sets)
    recordings += [found for found in lone if found.has_audio or audio_folder or not need_audio]
    warnings += _on_spare_labels(files, spare)
    warnings += _on_copies(files)
    unreadable = _unreadable_recordings(files)
    if single:
        recordings = _only(path, recordings, links)
    if not recordings:
        kinds = *USUAL_FORMATS, *(() if need_audio else (".TextGrid", ".eaf", ".lab"))
        hint = "".join(f" It has {found.name}. {found.reason}" for found in unreadable[:1])
        raise WorkbenchError(f"{path} holds no recordings, such as {', '.join(kinds)}.{hint}")

    recordings.sort(key=lambda recording: recording.name.split("/"))
    names = [without_folders(recording.name, label_sets) for recording in recordings]
    speakers = find_speakers(files.folder, names)
    texts, skipped, guesses = read_indices(files, recordings)
    recordings = [
        replace(recording, text=texts.get(recording.name), speaker=speaker, language=language)
        for recording, speaker in zip(recordings, speakers, strict=True)
    ]
    if audio_folder:
        recordings = _borrow_audio(recordings, open_corpus(audio_folder))
    if single:
        return Corpus(tuple(recordings), (), files.folder, tuple(guesses), language)
    skipped += _hidden_recordings(files) + unreadable
    return Corpus(tuple(recordings), tuple(skipped), files.folder, (*guesses, *warnings), language)


def _follow_links(files: CorpusFiles) -> tuple[dict[Path, Path], list[str]]:
    """Return the recording of each ELAN file whose link leads to one, and warnings.

    Files that have their recording's name come first. The rest are left to be matched by name.
    """
    found = {
        eaf: audio for eaf in files.with_suffix(".eaf") if (audio := _linked_audio(eaf, files))
    }
    links = {eaf: audio for eaf, audio in found.items() if _are_namesakes(eaf, audio)}
    taken, warnings = set(links.values()), []
    for eaf, audio in found.items():
        if eaf in links:
            continue
        if audio in taken and files.has_recording_named(eaf):  # a copy of a template keeps its link
            warnings.append(
                f"{files.name_of(eaf)}{eaf.suffix} links to {audio.name}, which has an ELAN file "
                "of its own name. So it is taken for the labels of the recording of its name."
            )
        else:
            links[eaf] = audio
    return links, warnings


def _are_namesakes(first: Path, other: Path) -> bool:
    return name_key(first.stem) == name_key(other.stem)


def _linked_audio(eaf: Path, files: CorpusFiles) -> Path | None:
    """Find the recording at a linked place, or else by the link's name, if only one has it."""
    places, speaker = linked_media(eaf), files.speaker_of(eaf)
    for place in places:
        for path in files.recordings_named(place):  # a video's sound may be kept beside it
            if os.path.abspath(path.parent) == os.path.abspath(place.parent):  # noqa: PTH100
                return path
    if places and _are_namesakes(eaf, places[0]) and files.has_recording_named(eaf):
        return None
    for place in places:
        namesakes = files.recordings_named(place)
        near = [path for path in namesakes if files.speaker_of(path) in ((), speaker)]
        if len({path.parent for path in near or namesakes}) == 1 and (near or not speaker):
            return (near or namesakes)[0]
    sounds = (place for place in places if place.suffix.lower() in AUDIO_SUFFIXES)
    # A copy of a corpus may still link to the original, under names that have since changed.
    return None if files.has_recording_named(eaf) else next(filter(os.path.isfile, sounds), None)


def _with_audio(files: CorpusFiles, links: dict[Path, Path]) -> list[Recording]:
    """Return a recording for each audio file.

    `links` gives the audio of each ELAN file that names one, the preferred file first.
    """
    linked = {audio.with_suffix(""): eaf for eaf, audio in reversed(links.items())}
    recordings = []
    for name, (path, *_) in files.takes().items():  # the same take in two formats counts once
        found = {s: files.companion(path, s) for s in (".txt", *_ANNOTATION_SUFFIXES)}
        if found[".eaf"] in links:
            found[".eaf"] = None
        if not found[".eaf"] and (eaf := linked.get(path.with_suffix(""))):
            found[".eaf"] = eaf
            if not files.has_recording_named(eaf):  # the window saves its edits beside it
                found[".textgrid"] = found[".textgrid"] or files.beside(eaf, ".textgrid")
        recordings.append(_recording(name, path, found))
    return recordings


def _hidden_recordings(files: CorpusFiles) -> list[Skipped]:
    """List the recordings that share a name with another, and cannot be a copy of it."""
    takes, hidden = files.takes(), []
    for path in files.with_suffix(*AUDIO_SUFFIXES):
        used = takes[name := files.name_of(path)][0]
        if path != used and differ_in_length(path, used):
            reason = f"{used.name} is another recording. Rename one of them."
            hidden.append(Skipped(name + path.suffix, reason))
    return hidden


def _unreadable_recordings(files: CorpusFiles) -> list[Skipped]:
    """List the sound and video that cannot be read, and that has not been converted."""
    return [
        Skipped(files.name_of(path) + path.suffix, why_unreadable(path))
        for path in files.with_suffix(*UNREADABLE_SUFFIXES)
        if not any(
            set(files.speaker_of(sound)) <= set(files.speaker_of(path))
            for sound in files.recordings_named(path)
        )
    ]


def _on_copies(files: CorpusFiles) -> list[str]:
    """Return a warning if some takes are kept again in another folder and format."""
    if not files.copies:
        return []
    first, others = min(files.copies), len(files.copies) - 1
    names = files.name_of(first) + first.suffix + (f" and {others:,} more" if others else "")
    return [f"Left out {names}: another folder has the same take in another format."]


def _without_audio(
    files: CorpusFiles,
    with_audio: Sequence[Recording],
    labels: Sequence[Path],
    links: dict[Path, Path],
    label_sets: Collection[str],
) -> tuple[list[Recording], list[Path]]:
    """Return a recording for each annotation file that is not about one found already.

    Also return the files that are a second annotation of some recording.
    """
    claimed = {
        file
        for recording in with_audio
        for file in (recording.textgrid, *recording.other_annotations, *recording.text_files)
    }
    known = {
        _identity(name)
        for recording in with_audio
        for name in (recording.name, without_locales(recording.name))
    }
    sounds = {recording.audio.with_suffix("") for recording in with_audio}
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


def _on_spare_labels(files: CorpusFiles, spare: Sequence[Path]) -> list[str]:
    """Return a warning for each folder that holds a second annotation of some recordings."""
    return [
        f"Left out {files.name_of(first)}{first.suffix}"
        + (f" and {len(others):,} more in its folder" if others else "")
        + ": the recording has other labels of that kind, or several recordings have that name."
        for first, *others in grouped(spare, lambda path: path.parent).values()
    ]


def _recording(name: str, audio: Path, by_suffix: dict[str, Path | None]) -> Recording:
    labels = by_suffix.get(".lab")
    untimed = labels if labels and not _has_times(labels) else None
    others = (by_suffix.get(suffix) for suffix in _ANNOTATION_SUFFIXES[1:])
    return Recording(
        name,
        audio,
        text_files=tuple(path for path in (by_suffix.get(".txt"), labels) if path),
        textgrid=by_suffix.get(".textgrid"),
        other_annotations=tuple(path for path in others if path and path is not untimed),
    )


def _has_times(path: Path) -> bool:
    try:
        return bool(_TIMED_LABELS.search(read_text(path)))
    except WorkbenchError:  # whoever reads it next will name the fault
        return True


def _identity(name: str) -> tuple[tuple[str, ...], str]:
    return tuple(map(name_key, speaker_folders(name))), name_key(name.rpartition("/")[2])


def _only(path: Path, recordings: list[Recording], links: dict[Path, Path]) -> list[Recording]:
    """Return the recording that a file belongs to, with that very file in place of any rival."""
    path = Path(os.path.abspath(path))  # noqa: PTH100 (links are not to be followed)
    for recording in recordings:
        if path.suffix.lower() in AUDIO_SUFFIXES:
            if recording.audio.with_suffix("") == path.with_suffix(""):
                return [replace(recording, audio=path)]
        elif path == recording.textgrid:
            return [recording]
        elif path in recording.other_annotations or links.get(path) == recording.audio:
            others = [p for p in recording.other_annotations if p.suffix.lower() in LABEL_SUFFIXES]
            chosen = tuple(dict.fromkeys([path, *others]))
            return [replace(recording, textgrid=None, other_annotations=chosen)]
    return [r for r in recordings if name_key(r.audio.stem) == name_key(path.stem)][:1]


def _borrow_audio(recordings: list[Recording], source: Corpus) -> list[Recording]:
    """Give each recording without audio the audio of its one match in `source`.

    They are matched by ELAN's link, the whole name, speaker and stem, or the stem alone.
    """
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
