"""A folder that a job fills with files whose names the user did not choose.

A hidden record tells the files that the program wrote, which it may replace or remove, from the
user's, which it never does.
"""

import hashlib
import json
import os
import re
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping
from contextlib import suppress
from dataclasses import asdict, dataclass
from itertools import chain, count
from pathlib import Path
from typing import Self

import msgspec

from workbench.base.errors import WorkbenchError, listed
from workbench.files.atomic_write import write_files, writing
from workbench.files.text_files import read_bytes, sha256_of

# Neither ends as a result does, so that no listing of *.json or *.wav finds them, however deep.
RECORD = ".prosody-workbench-files"
SET_ASIDE = ".set-aside"
_VERSION = 1
_NUMBER = re.compile(r"[0-9]+(?=\.\w+$)")
_MOST_NAMED = 4  # files in a warning


@dataclass(frozen=True)
class _Entry:
    """One line of the record, in JSON. Lines are appended, so a long job does not slow down."""

    version: int
    job: str
    name: str
    sha256: str  # empty for a file that is taken to be the job's, but whose writing was not seen


class OutputFolder:
    """Write one run's files in a `with` block, whose end clears away the rest of the last run's.

    `job` names what is written, so that a rerun leaves other jobs' files in the folder alone.
    `warn` is told of files that were set aside, even if the block fails.
    """

    def __init__(self, folder: Path, job: str, warn: Callable[[str], object]) -> None:
        self._folder, self._job, self._warn = folder, job, warn
        self._record = folder / RECORD
        self._digests: dict[str, set[str]] = {}  # what earlier runs wrote under each name
        self._earlier: set[str] = set()  # the names of this job's earlier files
        self._written: dict[str, _Entry] = {}
        self._aside: dict[Path, Path] = {}

    def __enter__(self) -> Self:
        with writing(self._folder):
            self._folder.mkdir(parents=True, exist_ok=True)
            if self._record.is_symlink():  # it would be written through, to another folder
                self._record.unlink()
            for entry in self._read_record():
                self._digests.setdefault(entry.name, set()).add(entry.sha256)
                if entry.job == self._job:
                    self._earlier.add(entry.name)
        return self

    def __exit__(self, failure: type[BaseException] | None, *_: object) -> None:
        try:
            if failure is None:
                with writing(self._folder):
                    self._finish()
        finally:
            if moved := [
                f"{path.name} as {aside.name}"
                for path, aside in self._aside.items()
                if os.path.lexists(aside)
            ]:
                self._warn(
                    f"Set aside in {self._folder}, as there is no record that this program wrote "
                    f"them as they are: {listed(moved, _MOST_NAMED)}."
                )

    def write(self, files: Mapping[Path, bytes]) -> None:
        """Write files that lie directly in the folder. A full disk leaves them all as they were."""
        entries = {
            path.name: _Entry(_VERSION, self._job, path.name, sha256_of(data))
            for path, data in files.items()
        }
        with writing(self._folder):
            inherited = [] if self._written else self._unrecorded_rest(entries)
            # Recorded first, so that after a kill both the old file and the new are known.
            with self._record.open("ab") as record:
                record.write(b"\n" + _encode([*inherited, *entries.values()]))
            self._earlier.update(entry.name for entry in inherited)
            for name, entry in entries.items():
                self._digests.setdefault(name, set()).add(entry.sha256)
            self._put(files)
        self._written |= entries

    def _put(self, contents: Mapping[Path, bytes | None]) -> None:
        aside = {path: _name_aside(path) for path in contents if self._is_users(path)}
        self._aside |= aside
        write_files(contents, aside)

    def _is_users(self, path: Path) -> bool:
        if path.is_symlink():
            return True
        if not path.is_file():
            return False
        with suppress(OSError), path.open("rb") as file:
            digest = hashlib.file_digest(file, "sha256").hexdigest()
            return digest not in self._digests.get(path.name, ())
        return True

    def _unrecorded_rest(self, names: Collection[str]) -> list[_Entry]:
        """If the first files are all there but not recorded, take them for an older release's.

        Return entries for the rest of that run: the files that go on from their numbers unbroken.
        """
        is_recorded = any(any(self._digests.get(name, ())) for name in names)
        if is_recorded or not all((self._folder / name).is_file() for name in names):
            return []
        rest = []
        for name in names:
            while (name := _following(name)) not in names and (self._folder / name).is_file():
                rest.append(_Entry(_VERSION, self._job, name, ""))
        return rest

    def _finish(self) -> None:
        # Names come from the folder, so that a damaged record cannot lead out of it.
        rest = {path.name for path in self._folder.iterdir() if path.is_file()}
        rest -= self._written.keys()
        self._put({self._folder / name: None for name in sorted(rest & self._earlier)})
        others = [e for e in self._read_record() if e.job != self._job and e.name in rest]
        write_files({self._record: _encode([*others, *self._written.values()])})
        patterns = {_NUMBER.sub("#", name) for name in self._written}
        unknown = rest - self._earlier - {entry.name for entry in others}
        if strays := sorted(name for name in unknown if _NUMBER.sub("#", name) in patterns):
            self._warn(
                f"{self._folder} has other files that are numbered like the new ones. They are "
                f"left as they were: {listed(strays, _MOST_NAMED)}."
            )

    def _read_record(self) -> Iterator[_Entry]:
        """Yield the record's entries. A damaged line is skipped, so its file is the user's."""
        for line in read_bytes(self._record).splitlines() if self._record.exists() else ():
            with suppress(ValueError, TypeError, KeyError, RecursionError, msgspec.ValidationError):
                fields = json.loads(line)
                if fields["version"] > _VERSION:
                    raise WorkbenchError(
                        f"Cannot write {self._folder}: a newer version of Prosody Workbench has "
                        "written files there. Update Prosody Workbench, or choose another folder."
                    )
                yield msgspec.convert(fields, _Entry)


def fill_folder(
    folder: Path, job: str, files: Mapping[Path, bytes], warn: Callable[[str], object]
) -> None:
    """Write all of a run's files at once, through an `OutputFolder`."""
    with OutputFolder(folder, job, warn) as output:
        output.write(files)


def _encode(entries: Iterable[_Entry]) -> bytes:
    return "".join(f"{json.dumps(asdict(entry))}\n" for entry in entries).encode()


def _following(name: str) -> str:
    """Return the file name with the next number, or the same name if it has no number."""
    return _NUMBER.sub(lambda number: f"{int(number[0]) + 1:0{len(number[0])}}", name)


def _name_aside(path: Path) -> Path:
    copies = chain([""], (f".{number}" for number in count(2)))
    names = (path.with_name(path.name + copy + SET_ASIDE) for copy in copies)
    return next(name for name in names if not os.path.lexists(name))
