"""The voices that the user has opened or built. It is a convenience, so no fault is an error."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Literal

import msgspec
from msgspec.structs import replace

from workbench.base.errors import WorkbenchError
from workbench.files.atomic_write import write_files
from workbench.files.stored_paths import escaped, unescaped
from workbench.files.text_files import read_bytes
from workbench.formats.versioned import stored_version
from workbench.project.user_data.user_folder import changing, data_folder
from workbench.voice.voice import Description


@dataclass(frozen=True)
class KnownVoice:
    """What is needed to list a voice, and to build it again if it is damaged."""

    folder: Path
    name: str
    corpus: Path | None = None
    compact: bool = False


class KnownVoices(msgspec.Struct, frozen=True, rename={"recording_folders": "studios"}):
    version: Literal[1] = 1
    voices: tuple[KnownVoice, ...] = ()
    latest: Path | None = None  # None for the sample voice
    # Where takes go while a voice is chosen, if not to its own corpus.
    recording_folders: list[tuple[Path | None, Path]] = []


def voices_folder() -> Path:
    """Return the folder in which a voice is built unless the user names a place."""
    return data_folder() / "voices"


def corpora_folder() -> Path:
    return data_folder() / "corpora"


def known_voices() -> KnownVoices:
    try:
        return msgspec.json.decode(read_bytes(_path()), type=KnownVoices, dec_hook=_to_path)
    except (WorkbenchError, msgspec.MsgspecError, UnicodeError):
        return KnownVoices()


def remember_voice(folder: Path, description: Description) -> None:
    new = KnownVoice(
        folder.resolve(), description.name, description.corpus_folder, description.compact
    )

    def add(known: KnownVoices) -> KnownVoices:
        by_folder = {voice.folder: voice for voice in (*known.voices, new)}
        return replace(known, voices=tuple(by_folder.values()), latest=new.folder)

    _change(add)


def remember_choice(folder: Path | None) -> None:
    _change(lambda known: replace(known, latest=folder))


def remember_recording_folder(voice: Path | None, corpus: Path) -> None:
    def add(known: KnownVoices) -> KnownVoices:
        by_voice = dict(known.recording_folders) | {voice: corpus}
        return replace(known, recording_folders=list(by_voice.items()))

    _change(add)


def forget_voice(folder: Path) -> None:
    """Take a voice off the list, and leave its files."""
    _change(lambda old: replace(old, voices=tuple(v for v in old.voices if v.folder != folder)))


def _change(how: Callable[[KnownVoices], KnownVoices]) -> None:
    with suppress(WorkbenchError), changing(_path()):
        old = known_voices()
        if (new := how(old)) != old and stored_version(_path()) <= new.version:
            data = msgspec.json.encode(new, enc_hook=escaped)
            write_files({_path(): msgspec.json.format(data)})


def _path() -> Path:
    return data_folder() / "voices.json"


def _to_path(_: type, stored: object) -> Path:
    if not isinstance(stored, str):
        raise TypeError("a path is a string")
    return Path(unescaped(stored))
