"""Strike one stage of an operation, and judge what is left. Linux only."""

import os
import shutil
import tempfile
from contextlib import contextmanager
from dataclasses import dataclass
from functools import partial
from itertools import pairwise
from pathlib import Path
from unittest.mock import patch

from tests.faults.injection import Kind, faults_in, steps_of, with_fault
from tests.faults.operations import Operation

_CAUSES = ("no space left", "file too large", "permission denied", "read-only")


@dataclass(frozen=True)
class Stage:
    name: str
    operation: Operation
    following: str
    before: Path  # the files, to be copied for each trial
    states: tuple  # before it, after it, and after the following one

    @contextmanager
    def copy(self, within=None):
        with tempfile.TemporaryDirectory(dir=within or self.before.parent) as folder:
            root = shutil.copytree(self.before, Path(folder, "user"))
            with _as_user(root):
                yield root

    def action(self, root):
        return partial(self.operation.stages[self.name], root)

    def steps(self):
        with self.copy() as root:
            return steps_of(self.action(root), root)

    def faults(self):
        return list(faults_in(self.steps()))

    def strike(self, fault):
        with self.copy() as root:
            ending = with_fault(self.action(root), root, fault)
            is_fatal = fault.kind in (Kind.KILL, Kind.KILL_IN_WRITE)
            assert (ending.how == "killed") == is_fatal, ending
            return self.judge(root, ending)

    def judge(self, root, ending):
        """Gives "old" or "new". The user then goes on, which must work and leave no litter."""
        (old, new, later), operation = self.states, self.operation
        assert ending.how != "crashed", ending.detail
        state = operation.read(root)
        assert state in (old, new), "It is neither the old state nor the new."
        assert ending.how != "done" or state == new, "It failed, and did not say so."
        if ending.how == "refused":
            assert any(cause in ending.detail for cause in _CAUSES), ending.detail
            assert not list(root.rglob("*.part")), "A refusal left drafts."
        if state == old:
            self.action(root)()
        operation.stages[self.following](root)
        assert operation.read(root) == later, "The next run went wrong."
        assert not (left := litter(root)), f"The next run left {left}."
        return "old" if state == old else "new"


def stages_of(operation, folder):
    """Runs the operation once with no fault, which also warms this process up for forking."""
    root = folder / "user"
    root.mkdir(parents=True)
    with _as_user(root):
        operation.prepare(root)
        states = [operation.read(root)]
        for name, stage in operation.stages.items():
            shutil.copytree(root, folder / name)
            stage(root)
            states.append(operation.read(root))
    assert all(old != new for old, new in pairwise(states)), "A stage changes nothing."
    return [
        Stage(name, operation, following, folder / name, tuple(states[at : at + 3]))
        for at, (name, following) in enumerate(pairwise(operation.stages))
    ]


def litter(root):
    locks = root.glob("data/unsaved/*.lock")
    return [
        *root.rglob("*.part"),
        *root.rglob("*.raw"),
        *list(root.glob("voice/arrays-*"))[1:],
        *(lock for lock in locks if not lock.with_suffix(".prosody").exists()),
    ]


def _as_user(root):
    return patch.dict(os.environ, WORKBENCH_DATA=str(root / "data"))
