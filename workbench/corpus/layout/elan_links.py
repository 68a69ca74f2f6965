"""The recording that each ELAN file of a corpus links to, whatever the two are called."""

import os
from pathlib import Path

from workbench.audio.file_formats import AUDIO_SUFFIXES
from workbench.corpus.layout.file_listing import CorpusFiles, name_key
from workbench.corpus.layout.speakers import speaker_folders
from workbench.formats.labels.elan_reading import linked_media


def follow_links(files: CorpusFiles) -> tuple[dict[Path, Path], list[str]]:
    """Return the recording of each ELAN file whose link leads to one, and warnings.

    Files that have their recording's name come first. The rest are left to be matched by name.
    """
    found = {eaf: audio for eaf in files.with_suffix(".eaf") if (audio := _linked(eaf, files))}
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


def _are_namesakes(one: Path, other: Path) -> bool:
    return name_key(one.stem) == name_key(other.stem)


def _linked(eaf: Path, files: CorpusFiles) -> Path | None:
    """Find the recording at a linked place, or else by the link's name, if only one has it."""
    places, speaker = linked_media(eaf), speaker_folders(files.name_of(eaf))
    for place in places:
        for path in files.recordings_named(place):  # a video's sound may be kept beside it
            if os.path.abspath(path.parent) == os.path.abspath(place.parent):  # noqa: PTH100
                return path
    if places and _are_namesakes(eaf, places[0]) and files.has_recording_named(eaf):
        return None
    for place in places:
        namesakes = files.recordings_named(place)
        near = [path for path in namesakes if speaker_folders(files.name_of(path)) in ((), speaker)]
        if len({path.parent for path in near or namesakes}) == 1 and (near or not speaker):
            return (near or namesakes)[0]
    sounds = (place for place in places if place.suffix.lower() in AUDIO_SUFFIXES)
    # A copy of a corpus may still link to the original, under names that have since changed.
    return None if files.has_recording_named(eaf) else next(filter(os.path.isfile, sounds), None)
