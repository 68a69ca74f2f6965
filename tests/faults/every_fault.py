"""Every fault at every step of the five operations: `python -m tests.faults.every_fault`.

Name operations to run only those. With `--small-disk`, which needs the right to mount, each stage
is also run on a tmpfs that has no room, then one page, and so on until there is enough.
"""

import argparse
import os
import subprocess
import sys
import tempfile
from collections import Counter
from contextlib import contextmanager
from functools import partial
from pathlib import Path

from tests.faults.injection import in_child
from tests.faults.operations import OPERATIONS, training_once
from tests.faults.trials import stages_of

_PAGE_BYTES = os.sysconf("SC_PAGE_SIZE")
_MOST_SIZES = 40  # for a stage


@contextmanager
def small_disk(place):
    place.mkdir()
    subprocess.run(["mount", "-t", "tmpfs", "-o", "size=16m", "tmpfs", place], check=True)
    try:
        yield place
    finally:
        subprocess.run(["umount", "--lazy", place], check=True)
        place.rmdir()


def with_room(stage, disk, pages):
    with stage.copy(disk) as root:
        status, filler = os.statvfs(disk), root.parent / "filler"
        filler.write_bytes(bytes(status.f_bavail * status.f_frsize - pages * _PAGE_BYTES))
        ending = in_child(lambda: stage.action(root)() and None)
        filler.unlink()
        return stage.judge(root, ending)


def trials_of(stage, disk):
    for fault in stage.faults():
        yield fault.kind.value, fault, partial(stage.strike, fault)
    if disk:
        needed = sum(-(-step.size // _PAGE_BYTES) for step in stage.steps())
        for pages in range(0, needed, 1 + needed // _MOST_SIZES):
            yield "full tmpfs", f"{pages} pages free", partial(with_room, stage, disk, pages)


def run(names, folder, disk):
    failures = 0
    for name in names:
        kinds, outcomes = Counter(), Counter()
        for stage in stages_of(OPERATIONS[name], folder / name):
            for kind, fault, trial in trials_of(stage, disk):
                kinds[kind] += 1
                try:
                    outcomes[trial()] += 1
                except Exception as error:
                    outcomes["FAILED"] += 1
                    print(f"  {name}, {stage.name}, {fault}: {error}", flush=True)
        print(f"{name}: {kinds.total()} faults, {dict(kinds)}, {dict(outcomes)}", flush=True)
        failures += outcomes["FAILED"]
    return failures


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("names", nargs="*", metavar="OPERATION", help=", ".join(OPERATIONS))
    parser.add_argument("--small-disk", action="store_true")
    options = parser.parse_args()
    names = options.names or OPERATIONS
    with tempfile.TemporaryDirectory() as temporary, training_once():
        folder = Path(temporary).resolve()
        os.environ["WORKBENCH_CACHE"] = str(folder / "cache")
        if not options.small_disk:
            return run(names, folder, None)
        with small_disk(folder / "disk") as disk:
            return run(names, folder, disk)


if __name__ == "__main__":
    sys.exit(bool(main()))
