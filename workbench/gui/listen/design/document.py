"""The design that is being edited, with its undo steps and its file."""

import hashlib
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from typing import Any

from PySide6.QtCore import QObject, QTimer, Signal
from PySide6.QtGui import QUndoCommand, QUndoStack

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
from workbench.evaluation.listening.running.screens import unworded
from workbench.files.atomic_write import write_files
from workbench.files.text_files import read_bytes
from workbench.project.user_data.locked_copy import LockedCopy, copies_in, new_stem
from workbench.project.user_data.user_folder import data_folder, make_folder_for

NEW = Design(Kind.PREFERENCE, no_preference=True)
_KEEP_MS = 1500


class Draft(QObject):
    changed = Signal()

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.design = self._saved = NEW
        self.path: Path | None = None
        self.undo_stack = QUndoStack(self)
        self._copy = LockedCopy(_copies_folder() / f"{new_stem()}.json")
        self._file_data = b""  # as it was last read or written
        self._timer = QTimer(self, singleShot=True, interval=_KEEP_MS)
        self._timer.timeout.connect(self.keep_copy)

    @property
    def is_modified(self) -> bool:
        return self.design != self._saved

    @property
    def has_changed_on_disk(self) -> bool:
        """Whether saving would write over something that has not been seen."""
        with suppress(WorkbenchError):
            return self.path is not None and read_bytes(self.path) != self._file_data
        return False

    def change(self, name: str, *, is_typed: bool = False, **fields: Any) -> None:
        """One undo step, which typed changes of the same name share."""
        kept = unworded(self.design) if "kind" in fields else self.design
        if (design := replace(kept, **fields)) != self.design:
            self.undo_stack.push(_Change(self, name, design, is_typed))

    def show(self, design: Design) -> None:
        self.design = design
        self._timer.start()
        self.changed.emit()

    def open(self, path: Path | None) -> None:
        """None begins a new one."""
        data = read_bytes(path) if path else b""
        self._saved = load_design(path) if path else NEW
        self.path, self._file_data = path, data
        self.undo_stack.clear()
        self.show(self._saved)

    def save(self, path: Path) -> None:
        """Stars that were sent from Speak are copied beside it, so that it can be moved."""
        sounds = []
        for own in self.design.sounds:
            source = Path(own.file)
            if source.parent == _stars_folder() and source.is_file():
                copy = path.absolute().with_name(f"{path.stem}-stars") / source.name
                make_folder_for(copy)
                write_files({copy: read_bytes(source)})
                own = replace(own, file=str(copy))
            sounds.append(own)
        self._file_data = save_design(replace(self.design, sounds=tuple(sounds)), path)
        self.path, self._saved = path, self.design
        self.undo_stack.setClean()  # so that further typing is a step of its own
        self.show(self.design)

    def add_stars(self, stars: Sequence[tuple[str, Sound]]) -> int:
        """Gives how many were new. A sentence's stars are the conditions "star 1" and so on."""
        sounds = list(self.design.sounds)
        for text, sound in stars:
            known = [*(own.sentence for own in sounds), *self.design.sentences]
            data, sentence = encode(sound, Path("a.wav")), sentence_of(text, known)
            digest = hashlib.sha256(data + ascii(text).encode()).hexdigest()[:10]
            path = _stars_folder() / f"synthetic-star-{digest}.wav"
            make_folder_for(path)
            write_files({path: data})
            if all(Path(own.file).name != path.name for own in sounds):
                taken = {own.condition for own in sounds if own.sentence == sentence}
                name = next(
                    own for n in range(len(sounds) + 1) if (own := f"star {n + 1}") not in taken
                )
                sounds.append(SoundFile(str(path), sentence, name, text=text))
        added = len(sounds) - len(self.design.sounds)
        self.change("Add stars", sounds=tuple(sounds))
        return added

    def recover(self) -> bool:
        """Take up the design that a window left unsaved when it was killed, if there is one."""
        for _, path in copies_in(_copies_folder(), ".json"):
            if (copy := LockedCopy(path)).claim():
                with suppress(WorkbenchError):
                    self.show(load_design(path))
                    self._copy = copy
                    return True
                copy.release()
        return False

    def keep_copy(self) -> None:
        if not self.is_modified:
            self.drop_copy()
            return
        with suppress(WorkbenchError):
            save_design(self.design, self._copy.writable_path())

    def drop_copy(self) -> None:
        self._timer.stop()
        self._copy.discard()

    def finish(self) -> None:
        """A copy that is still there is of work that nobody has decided about."""
        self._timer.stop()
        self._copy.release()


class _Change(QUndoCommand):
    def __init__(self, draft: Draft, name: str, design: Design, is_typed: bool) -> None:
        super().__init__(name)
        self._draft, self._before, self._after = draft, draft.design, design
        self._is_typed = is_typed

    def id(self) -> int:
        return 1 if self._is_typed else -1

    def mergeWith(self, other: QUndoCommand) -> bool:
        if not isinstance(other, _Change) or other.text() != self.text():
            return False
        self._after = other._after
        return True

    def redo(self) -> None:
        self._draft.show(self._after)

    def undo(self) -> None:
        self._draft.show(self._before)


def _copies_folder() -> Path:
    return data_folder() / "unsaved designs"


def _stars_folder() -> Path:
    return data_folder().absolute() / "stars"
