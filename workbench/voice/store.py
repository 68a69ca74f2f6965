"""A voice on disk: `voice.json`, and one folder of `.npy` arrays that it names.

A build writes a new folder of arrays, then replaces `voice.json` in one step. So a voice is whole
at every moment, and files that a running program has mapped are never written over.
"""

import dataclasses
import hashlib
import os
import re
import secrets
import shutil
import zlib
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from types import SimpleNamespace
from typing import Any, TypeVar, get_origin, get_type_hints

import msgspec
import numpy as np
from filelock import FileLock, Timeout

from workbench.base.errors import WorkbenchError, cause
from workbench.files.atomic_write import sync_folder, write_files, writing
from workbench.files.text_files import read_bytes
from workbench.formats.versioned import FormatHeader, refuse_newer, stored_version
from workbench.voice.voice import VoiceData

FORMAT = "prosody-workbench voice"
VERSION = 2  # `loading` migrates the earlier ones
BUILD_REVISION = 5  # raise it when builds improve in the same format, to renew cached voices
MANIFEST = "voice.json"
_ARRAY_FOLDER = re.compile(r"arrays-[0-9a-f]{12}")
_LOCK = ".building"
# This array has no checksum: it is most of the bytes, and damage to it cannot mislead the search.
_AUDIO = "audio"
_LARGEST_DEFLATED_BYTES = 1 << 28  # many times a compact voice at 48 kHz
_PROBES = 1024  # of each array for a fingerprint, so that a large voice costs no more than a small

Stored = TypeVar("Stored")


class _Array(msgspec.Struct):
    dtype: str
    shape: tuple[int, ...]
    crc32: int | None


class _Manifest(FormatHeader):
    folder: str
    arrays: dict[str, _Array]
    description: Any
    deflated: bool = False


@contextmanager
def drafting(folder: Path) -> Iterator[Path]:
    """Yield a new folder for arrays inside the voice's, which is removed unless published."""
    with writing(folder):
        _check_replaceable(folder)
        is_new = not folder.exists()
        folder.mkdir(parents=True, exist_ok=True)
        lock = FileLock(folder / _LOCK)
        try:
            lock.acquire(timeout=0)
        except Timeout:
            raise WorkbenchError(f"Another program is building a voice at {folder}.") from None
    draft = folder / f"arrays-{secrets.token_hex(6)}"
    try:
        with writing(folder):
            _remove_unpublished(folder)  # a killed build's may hold the room that this one needs
            draft.mkdir()
        yield draft
    finally:
        _remove_unpublished(folder, draft)
        lock.release()
        if is_new and not (folder / MANIFEST).exists():
            with suppress(OSError):
                (folder / _LOCK).unlink(missing_ok=True)
                folder.rmdir()


def _remove_unpublished(folder: Path, draft: Path | None = None) -> None:
    """Remove stale folders of arrays, or only `draft` if the manifest cannot be read."""
    published = published_folder(folder)
    is_known = published is not None or not (folder / MANIFEST).exists()
    for path in list(folder.glob("arrays-*")):
        is_ours = _ARRAY_FOLDER.fullmatch(path.name) if is_known else path == draft
        if is_ours and path.name != published:
            # Windows keeps mapped files; the next build takes them away.
            shutil.rmtree(path, ignore_errors=True)


def publish(voice: VoiceData, draft: Path, *, deflated: bool = False) -> None:
    """Write a voice's arrays into `draft`, and make them those of the folder that holds it.

    Arrays that are `deflated` take less room, and are read into memory instead of being mapped.
    """
    entries = {}
    with writing(draft.parent):
        for name, array in _flatten(voice, ""):
            array = np.ascontiguousarray(array)
            with (draft / f"{name}.np{'z' if deflated else 'y'}").open("wb") as file:
                if deflated:
                    np.savez_compressed(file, _as_steps(array) if name == _AUDIO else array)
                else:
                    # Given a real file, numpy writes past Python, and can miss a full disk.
                    np.save(SimpleNamespace(write=file.write), array, allow_pickle=False)
                file.flush()
                os.fsync(file.fileno())
            entries[name] = _entry(name, array)
    sync_folder(draft)
    manifest = _Manifest(FORMAT, VERSION, draft.name, entries, voice.description, deflated)
    write_files({draft.parent / MANIFEST: msgspec.json.encode(manifest)})


def load(folder: Path, kind: type[Stored], migrate: Callable[[Any, int], Any]) -> Stored:
    """Map a voice's arrays. `migrate` takes its stored description and its format version."""
    if not (folder / MANIFEST).is_file():
        reason = f"it has no {MANIFEST}" if folder.exists() else "the folder does not exist"
        raise WorkbenchError(
            f"There is no voice at {folder}: {reason}. `workbench voice build` makes one."
        )
    data = read_bytes(folder / MANIFEST)
    try:
        header = msgspec.json.decode(data, type=FormatHeader)
        if header.format != FORMAT:
            raise ValueError(f"{MANIFEST} describes something else")
        refuse_newer(f"The voice at {folder}", header.version, VERSION)
        manifest = msgspec.json.decode(data, type=_Manifest)
        if not _ARRAY_FOLDER.fullmatch(manifest.folder):
            raise ValueError(f"{MANIFEST} names no folder of arrays")
        manifest.description = migrate(manifest.description, manifest.version)
        return _assemble(kind, "", folder, manifest)
    except (msgspec.DecodeError, ValueError) as error:
        if read_bytes(folder / MANIFEST) != data:  # another program has just rebuilt it
            return load(folder, kind, migrate)
        reason = f"{MANIFEST}: {error}" if isinstance(error, msgspec.DecodeError) else str(error)
        raise damaged(folder, reason) from error


def damaged(folder: str | os.PathLike[str], reason: str) -> WorkbenchError:
    advice = "Build it again from its corpus."
    return WorkbenchError(f"The voice at {folder} is damaged ({reason}). {advice}")


def _check_replaceable(folder: Path) -> None:
    if folder.exists() and not folder.is_dir():
        raise WorkbenchError(f"Cannot build a voice at {folder}: it is a file.")
    if stored_version(folder / MANIFEST, FORMAT) > VERSION:
        raise WorkbenchError(
            f"Cannot build a voice at {folder}: it holds one from a newer version of Prosody "
            "Workbench. Choose a new folder."
        )
    names = [path.name for path in folder.iterdir()] if folder.exists() else []
    is_voice = published_folder(folder) or any(map(_ARRAY_FOLDER.fullmatch, names))
    if not is_voice and any(not name.startswith(".") for name in names):
        raise WorkbenchError(
            f"Cannot build a voice at {folder}: it holds other files. Choose a new folder."
        )


def published_folder(folder: Path) -> str | None:
    try:
        return msgspec.json.decode((folder / MANIFEST).read_bytes(), type=_Manifest).folder
    except (OSError, msgspec.DecodeError):
        return None


def bytes_on_disk(folder: Path) -> int:
    """Return a voice's size, without the arrays of an earlier build or of one under way."""
    total = 0
    for path in (folder / MANIFEST, *folder.glob(f"{published_folder(folder)}/*")):
        with suppress(OSError):  # a build has just cleared it away
            total += path.stat().st_size
    return total


def fingerprint(voice: VoiceData) -> str:
    """Return a digest of a voice's arrays, which a copy or an identical rebuild shares."""
    digest = hashlib.sha256()
    for _, array in _flatten(voice, ""):
        digest.update(repr(array.shape).encode())
        digest.update(array.reshape(-1)[:: array.size // _PROBES + 1].tobytes())
    return digest.hexdigest()[:16]


def _entry(name: str, array: np.ndarray) -> _Array:
    checksum = None if name == _AUDIO else zlib.crc32(array.tobytes())
    return _Array(array.dtype.str, array.shape, checksum)


def _flatten(value: Any, prefix: str) -> Iterator[tuple[str, np.ndarray]]:
    for field in dataclasses.fields(value):
        part = getattr(value, field.name)
        if isinstance(part, np.ndarray):
            yield prefix + field.name, part
        elif field.name != "description":
            yield from _flatten(part, f"{prefix}{field.name}.")


def _assemble(kind: type[Stored], prefix: str, folder: Path, manifest: _Manifest) -> Stored:
    values = {}
    for field, hint in get_type_hints(kind).items():
        if field == "description":
            values[field] = msgspec.convert(manifest.description, hint)
        elif dataclasses.is_dataclass(hint) and get_origin(hint) is None:
            values[field] = _assemble(hint, f"{prefix}{field}.", folder, manifest)  # type: ignore[arg-type]
        else:
            values[field] = _map_array(prefix + field, folder, manifest)
    return kind(**values)


def _map_array(name: str, folder: Path, manifest: _Manifest) -> np.ndarray:
    path = folder / manifest.folder / f"{name}.np{'z' if manifest.deflated else 'y'}"
    try:
        if manifest.deflated:
            array = _inflated(path)
            array = _from_steps(array) if name == _AUDIO else array
            array.flags.writeable = False  # as a mapped one is, so that kernels compile once
        else:
            array = np.asarray(np.lib.format.open_memmap(path, mode="r"))
    except OSError as error:
        raise ValueError(f"{path.name}: {cause(error)}") from error
    except Exception as error:  # numpy's header parser raises many kinds
        raise ValueError(f"{path.name} is cut short, or is not an array") from error
    if _entry(name, array) != manifest.arrays.get(name):
        raise ValueError(f"{path.name} has changed since the voice was built")
    return array


def _inflated(path: Path) -> np.ndarray:
    with path.open("rb") as file, np.load(file, allow_pickle=False) as archive:
        if archive.zip.getinfo("arr_0.npy").file_size > _LARGEST_DEFLATED_BYTES:
            raise ValueError
        return archive["arr_0"]


def _as_steps(audio: np.ndarray) -> np.ndarray:
    """Return the low and high bytes of the differences of samples: shape (2, samples)."""
    steps = np.diff(audio, prepend=np.int16(0)).astype("<i2")
    return np.ascontiguousarray(steps.view(np.uint8).reshape(-1, 2).T)


def _from_steps(planes: np.ndarray) -> np.ndarray:
    return np.ascontiguousarray(planes.T).view("<i2").ravel().cumsum(dtype="<i2")
