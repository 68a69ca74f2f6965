"""Fuzz one parser with atheris, which is no dependency of the project and must be installed.

    python -m tests.fuzz.run TARGET [-max_total_time=60 and other options of libFuzzer]

A failing input is written to the current folder. Add it to FINDINGS in test_parsers.py.
"""

import sys
import tempfile
from pathlib import Path

import atheris

with atheris.instrument_imports(include=["workbench"]):
    from tests.fuzz.targets import TARGETS


def main():
    if len(sys.argv) < 2 or sys.argv[1] not in TARGETS:
        sys.exit(f"Name one of: {', '.join(TARGETS)}.")
    check, seeds = TARGETS[sys.argv[1]]
    with tempfile.TemporaryDirectory() as scratch, tempfile.TemporaryDirectory() as corpus:
        for number, seed in enumerate(seeds):
            Path(corpus, str(number)).write_bytes(seed)
            check(seed, Path(scratch))  # so that loading the dictionaries is not timed
        options = [sys.argv[0], corpus, "-timeout=20", *sys.argv[2:]]
        atheris.Setup(options, lambda data: check(data, Path(scratch)))
        atheris.Fuzz()


if __name__ == "__main__":
    main()
