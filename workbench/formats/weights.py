"""A trained model's file: a NumPy archive of plain arrays, one of which is a JSON header."""

import io
import json
import zipfile
import zlib
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any, TypeVar

import numpy as np
from numpy.typing import NDArray

from workbench._errors import WorkbenchError
from workbench._files import read_bytes

Header = Mapping[str, Any]
Arrays = Mapping[str, NDArray[Any]]
Model = TypeVar("Model")

# A damaged archive may also claim to be encrypted, or compressed by an unknown method.
_DAMAGE = (zipfile.BadZipFile, zlib.error, EOFError, KeyError, TypeError, ValueError, RuntimeError)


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
        """Raises WorkbenchError for another version, or a file that lacks what `build` asks for."""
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


def stored_version(path: Path) -> int:
    """Of the model's file there. It is 0 for any other file, or none."""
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
