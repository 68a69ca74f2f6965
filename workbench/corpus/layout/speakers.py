"""Who speaks in each recording, as far as the folders tell."""

import re
from collections.abc import Collection, Sequence
from functools import lru_cache
from pathlib import Path

# Folders that sort files by kind, state or split, as the common corpora name them.
_NOBODY = re.compile(
    r"""(?x)
    (?: wav | wave | flac | mp3 | ogg | aif[fc]? | opus | sph | sphere | caf | w64
      | audio | sound | speech | clip | recording | take
      | session | textgrid | grid | tg | annotation | annotated | alignment | aligned | label | lab
      | eaf | elan | txt | text | transcript | transcription | data | corpus | file | speaker
      | raw | orig | original | trimmed | silence | normali[sz]ed | mono | stereo
      | train | training | dev | test | valid | clean | other
    )s? | wavn | dr[1-8] | \d+k(?:hz)? | k?hz
    """
)
# With a number these still name nobody (wav48, take2), unlike speaker2 or file2.
_NUMBERED = re.compile(r"(?:wav|flac|take|session|mic|v)\d+")
_LOCALE = re.compile(r"[a-z]{2,3}[-_][A-Z]{2}")


@lru_cache(maxsize=4096)
def names_nobody(folder_name: str) -> bool:
    """Whether a folder sorts files and names no speaker: `wav`, `TextGrids`, `train-clean-100`."""
    first, *rest = re.split(r"[-_. ]+", folder_name.casefold())
    if first == "speaker" and rest:
        return False
    return bool(_NOBODY.fullmatch(first) or _NUMBERED.fullmatch(first)) and all(
        part.isdigit() or _NOBODY.fullmatch(part) or _NUMBERED.fullmatch(part) for part in rest
    )


def speaker_folders(name: str) -> tuple[str, ...]:
    """Return the folders in a recording's name that may name its speaker."""
    *folders, stem = name.split("/")
    named = [folder for folder in folders if not names_nobody(folder)]
    # LibriSpeech keeps 19-198-0001 in 19/198, where the second folder is a chapter.
    for index, folder in enumerate(named):
        if stem.startswith((folder + "-", folder + "_")):
            return tuple(named[: index + 1])
    return tuple(named)


def label_set_folders(recordings: Sequence[str], labels: Sequence[str]) -> set[str]:
    """Return the names of folders that hold a set of labels for recordings kept elsewhere.

    Beside `wav/a`, the folder `en_GB` of `en_GB/lab/a` is no speaker. Beside `ann/a`, the folder
    of `bo/a` is one, whose audio is missing. Both arguments are names within the corpus.
    """
    speakers: dict[str, set[frozenset[str]]] = {}
    for name in recordings:
        people = frozenset(speaker_folders(without_locales(name)))
        speakers.setdefault(name.rpartition("/")[2], set()).add(people)
    found: set[str] = set()
    for name in labels:
        folders = set(speaker_folders(name))
        if any(people <= folders for people in speakers.get(name.rpartition("/")[2], ())):
            found |= folders
    return found.difference(*map(speaker_folders, recordings))


def without_folders(name: str, folders: Collection[str]) -> str:
    *parts, stem = name.split("/")
    return "/".join([*(part for part in parts if part not in folders), stem])


def without_locales(name: str) -> str:
    """Return a recording's name without folders such as `en_GB`."""
    return without_folders(name, set(filter(_LOCALE.fullmatch, name.split("/"))))


def find_speakers(folder: Path, names: Sequence[str]) -> list[str]:
    """Return each recording's speaker. One in no speaker's folder takes the corpus's name."""
    chains = [speaker_folders(name) for name in names]
    while all(len(chain) > 1 and chain[0] == chains[0][0] for chain in chains) and chains:
        chains = [chain[1:] for chain in chains]
    place = folder.resolve()
    corpus_name = (
        place.parent.name if names_nobody(place.name) and place.parent.name else place.name
    )
    return ["/".join(chain) or corpus_name for chain in chains]
