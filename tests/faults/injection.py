"""Run an operation in a forked child, and make one of its file operations go wrong.

Python's audit events show each operation that changes the disk. A fault in the middle of a write
comes from the kernel, through the limit on a file's size, so it reaches writes made in C too.
"""

import errno
import os
import pickle
import resource
import signal
import sys
import traceback
from dataclasses import dataclass
from enum import StrEnum
from pathlib import Path

from workbench.base.errors import WorkbenchError

_CHANGES = {"os.rename", "os.remove", "os.mkdir", "os.rmdir", "os.chmod", "os.fsync", "open"}
_NEEDING_ROOM = {"open", "os.mkdir", "os.rename", "os.fsync"}
_PATIENCE_S = 300
_NOBODY = 65534


class Kind(StrEnum):
    KILL = "killed before a step"
    KILL_IN_WRITE = "killed in mid-write"
    NO_SPACE = "no space from a step on"
    SHORT_WRITE = "short write"


@dataclass
class Step:
    event: str
    path: str
    size: int = 0  # that a file which it opens comes to


@dataclass(frozen=True)
class Fault:
    kind: Kind
    step: int
    at_byte: int = 0


@dataclass(frozen=True)
class Ending:
    how: str  # "done", "refused", "killed" or "crashed"
    detail: object = None


def in_child(action):
    """`detail` is what it gave, the message with which it was refused, or a traceback."""
    reading, writing = os.pipe()
    if not (child := os.fork()):
        try:
            signal.signal(signal.SIGALRM, signal.SIG_DFL)
            signal.alarm(_PATIENCE_S)
            try:
                ending = Ending("done", action())
            except WorkbenchError as error:
                ending = Ending("refused", str(error))
            except BaseException:
                ending = Ending("crashed", traceback.format_exc())
            with os.fdopen(writing, "wb") as pipe:
                pickle.dump(ending, pipe)
        finally:
            os._exit(0)
    os.close(writing)
    with os.fdopen(reading, "rb") as pipe:
        told = pipe.read()
    status = os.waitstatus_to_exitcode(os.waitpid(child, 0)[1])
    if -status in (signal.SIGKILL, signal.SIGXFSZ):
        return Ending("killed")
    return pickle.loads(told) if told else Ending("crashed", f"status {status}")


def steps_of(action, root):
    """What `action` does to the files under `root`, in order."""
    steps = []

    def note(step):
        for earlier in steps:
            if earlier.event == "open" and (path := Path(earlier.path)).is_file():
                earlier.size = max(earlier.size, path.stat().st_size)
        steps.append(step)

    def traced():
        _watch(root, note)
        action()
        return steps

    ending = in_child(traced)
    assert ending.how == "done", ending.detail
    return ending.detail


def faults_in(steps):
    for at, step in enumerate(steps):
        yield Fault(Kind.KILL, at)
        if step.event in _NEEDING_ROOM:
            yield Fault(Kind.NO_SPACE, at)
        if step.size > 1:
            yield Fault(Kind.KILL_IN_WRITE, at, step.size // 2)
            # The last bytes are those that a buffer holds back, and whose loss is easily missed.
            yield Fault(Kind.SHORT_WRITE, at, step.size - 1)


def with_fault(action, root, fault):
    seen = []

    def strike(step):
        seen.append(step)
        if len(seen) <= fault.step:
            return
        if fault.kind is Kind.KILL:
            os.kill(os.getpid(), signal.SIGKILL)
        elif fault.kind is not Kind.NO_SPACE:
            kills = fault.kind is Kind.KILL_IN_WRITE
            signal.signal(signal.SIGXFSZ, signal.SIG_DFL if kills else signal.SIG_IGN)
            resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
            resource.setrlimit(resource.RLIMIT_FSIZE, (fault.at_byte, fault.at_byte))
        elif step.event in _NEEDING_ROOM:
            raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))

    def faulty():
        _watch(root, strike)
        action()
        assert len(seen) > fault.step, "The fault was never reached."

    return in_child(faulty)


def without_privileges(action):
    """Root may write anywhere, so it becomes nobody."""

    def humbly():
        if not os.geteuid():
            os.setgroups([])
            os.setgid(_NOBODY)
            os.setuid(_NOBODY)
        action()

    return in_child(humbly)


def _watch(root, before):
    """For a child alone, as an audit hook cannot be taken away."""

    def hook(event, arguments):
        if event not in _CHANGES or isinstance(arguments[0], int):
            return
        if event == "open" and not arguments[2] & (os.O_WRONLY | os.O_RDWR):
            return
        path = os.fsdecode(arguments[1 if event == "os.rename" else 0])
        # `shutil.rmtree` names files from their folder.
        if path.startswith(str(root)) or not path.startswith("/"):
            before(Step(event, path))

    def fsync(descriptor, sync=os.fsync):
        sys.audit("os.fsync", os.readlink(f"/proc/self/fd/{descriptor}"))  # noqa: PTH115
        sync(descriptor)

    os.fsync = fsync
    sys.addaudithook(hook)
