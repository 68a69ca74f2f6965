"""A trained model's file: a NumPy archive of plain arrays, one of which is a JSON header."""

import io
import json
import zipfile
import zlib
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any, TypeVar

import numpy as np
from numpy.typing import NDArray

from workbench.base.errors import WorkbenchError
from workbench.files.text_files import read_bytes

Header = Mapping[str, Any]
Arrays = Mapping[str, NDArray[Any]]
Model = TypeVar("Model")

# A damaged archive may also claim to be encrypted, or compressed by an unknown method.
_DAMAGE = (zipfile.BadZipFile, zlib.error, EOFError, KeyError, TypeError, ValueError, RuntimeError)
_TRAINED_ON = "trained_on"  # an array that a file may lack: a checksum of each training sentence
_FEWEST_WORDS = 6  # a shorter sentence may be said twice by chance


@dataclass(frozen=True)
class WeightsFormat:
    noun: str
    command: str  # of `workbench train`, which makes it
    version: int

    def encode(self, header: Header, arrays: Arrays) -> bytes:
        written = json.dumps({"version": self.version, **header}).encode()
        archive = io.BytesIO()
        np.savez_compressed(
            archive, allow_pickle=False, header=np.frombuffer(written, np.uint8), **arrays
        )
        return archive.getvalue()

    def read(self, path: Path, build: Callable[[Header, Arrays], Model]) -> Model:
        """Build a model from its file. Raise WorkbenchError for another version, or for damage."""
        try:
            with _opened(path) as archive:
                header = _header(archive)
                if header["version"] != self.version:
                    raise self.other_version(path)
                return build(header, dict(archive))
        except _DAMAGE as error:
            raise WorkbenchError(f"{path} is damaged, or holds no {self.noun}.") from error

    def other_version(self, path: Path) -> WorkbenchError:
        return WorkbenchError(
            f"{path} was made by another version of the workbench. "
            f"Make it again with `workbench train {self.command}`."
        )


def with_training_record(model: bytes, sentences: Iterable[Sequence[str]]) -> bytes:
    """Add to a model's file a record of the sentences, given as words, that it was trained on."""
    archive = io.BytesIO(model)
    with zipfile.ZipFile(archive, "a") as files, files.open(f"{_TRAINED_ON}.npy", "w") as file:
        np.save(file, np.unique(_checksums(sentences)))
    return archive.getvalue()


def training_overlap(path: Path, sentences: Iterable[Sequence[str]]) -> str | None:
    """Return a warning if the model in that file may have been trained on these sentences."""
    with _opened(path) as archive:
        if _TRAINED_ON not in archive:
            return f"{path} does not record its training data. A score on that data flatters it."
        seen = np.isin(_checksums(sentences), archive[_TRAINED_ON])
    if not seen.any():
        return None
    return (
        f"The model was trained on {seen.sum():,} of these {len(seen):,} sentences of "
        f"{_FEWEST_WORDS} words or more. A score on its training data flatters it."
    )


def _checksums(sentences: Iterable[Sequence[str]]) -> NDArray[np.uint32]:
    texts = (" ".join(words).lower() for words in sentences if len(words) >= _FEWEST_WORDS)
    return np.array([zlib.crc32(text.encode(errors="replace")) for text in texts], np.uint32)


def stored_version(path: Path) -> int:
    """Return the version of the model's file at `path`, or 0 for any other file or none."""
    if not path.is_file() or not zipfile.is_zipfile(path):
        return 0
    try:
        with _opened(path) as archive:
            return int(_header(archive)["version"])
    except _DAMAGE:
        return 0


def _opened(path: Path) -> np.lib.npyio.NpzFile:
    return np.lib.npyio.NpzFile(io.BytesIO(read_bytes(path)))


def _header(archive: Arrays) -> Header:
    header: Header = json.loads(archive["header"].tobytes())
    return header
