"""The design that is being edited, its file, and the copy that outlasts a crash."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from itertools import count
from pathlib import Path

from psygnal import Signal

from workbench.audio.sound import Sound, encode
from workbench.base.errors import WorkbenchError
from workbench.evaluation.listening.design.design import (
    Design,
    Kind,
    SoundFile,
    load_design,
    save_design,
)
from workbench.evaluation.listening.design.wording import sentence_of
from workbench.files.atomic_write import write_with_folders
from workbench.files.text_files import read_bytes, sha256_of
from workbench.project.user_data.locked_copy import LockedCopy, copies_in, new_stem
from workbench.project.user_data.user_folder import data_folder

NEW_DESIGN = Design(Kind.PREFERENCE, no_preference=True)


class DesignDocument:
    changed = Signal()

    def __init__(self) -> None:
        self.design = self._saved = NEW_DESIGN
        self.path: Path | None = None
        self.recovery_copy = LockedCopy(_copies_folder() / f"{new_stem()}.json")
        self._file_data = b""  # as the file was last read or written

    @property
    def is_modified(self) -> bool:
        return self.design != self._saved

    @property
    def has_changed_on_disk(self) -> bool:
        """Whether saving would overwrite changes that another program has made."""
        with suppress(WorkbenchError):
            return self.path is not None and read_bytes(self.path) != self._file_data
        return False

    def set_design(self, design: Design) -> None:
        self.design = design
        self.changed.emit()

    def open(self, path: Path | None) -> None:
        """Read the design at `path`, or begin a new design if it is None."""
        data = read_bytes(path) if path else b""
        self._saved = load_design(path) if path else NEW_DESIGN
        self.path, self._file_data = path, data
        self.set_design(self._saved)

    def save(self, path: Path) -> None:
        """Write the design, and copy Speak's stars beside it so that both can be moved."""
        sounds = []
        for sound in self.design.sounds:
            source = Path(sound.file)
            if source.parent == _stars_folder() and source.is_file():
                copy = path.absolute().with_name(f"{path.stem}-stars") / source.name
                write_with_folders({copy: read_bytes(source)})
                sound = replace(sound, file=str(copy))
            sounds.append(sound)
        self._file_data = save_design(replace(self.design, sounds=tuple(sounds)), path)
        self.path, self._saved = path, self.design
        self.set_design(self.design)

    def sounds_with_stars(self, stars: Sequence[tuple[str, Sound]]) -> tuple[SoundFile, ...]:
        """Write each star to a file, and return the design's sounds followed by the new stars.

        The stars of one sentence become the conditions "star 1", "star 2" and so on.
        """
        files = list(self.design.sounds)
        for text, sound in stars:
            known = [*(file.sentence for file in files), *self.design.sentences]
            data, sentence = encode(sound, Path("a.wav")), sentence_of(text, known)
            digest = sha256_of(data + ascii(text).encode())[:10]
            path = _stars_folder() / f"synthetic-star-{digest}.wav"
            write_with_folders({path: data})
            if all(Path(file.file).name != path.name for file in files):
                taken = {file.condition for file in files if file.sentence == sentence}
                name = next(name for n in count(1) if (name := f"star {n}") not in taken)
                files.append(SoundFile(str(path), sentence, name, text=text))
        return tuple(files)

    def recover(self) -> bool:
        """Take up the design that a window left unsaved when it was killed, if there is one."""
        for _, path in copies_in(_copies_folder(), ".json"):
            if (copy := LockedCopy(path)).claim():
                with suppress(WorkbenchError):
                    self.set_design(load_design(path))
                    self.recovery_copy = copy
                    return True
                copy.release()
        return False

    def write_recovery_copy(self) -> None:
        if not self.is_modified:
            self.recovery_copy.discard()
            return
        with suppress(WorkbenchError):
            save_design(self.design, self.recovery_copy.writable_path())


def _copies_folder() -> Path:
    return data_folder() / "unsaved designs"


def _stars_folder() -> Path:
    return data_folder().absolute() / "stars"
