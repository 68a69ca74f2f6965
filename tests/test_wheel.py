"""The built wheel, away from the checkout, with an empty cache."""

import os
import subprocess
import sys
import zipfile
from pathlib import Path

import pytest
import soundfile


@pytest.mark.slow
def test_the_wheel_builds_its_sample_voice_once_and_speaks(tmp_path):
    build = [sys.executable, "-m", "hatchling", "build", "-t", "wheel", "-d", tmp_path]
    subprocess.run(build, cwd=Path(__file__).parents[1], check=True, capture_output=True)
    with zipfile.ZipFile(next(tmp_path.glob("*.whl"))) as wheel:
        wheel.extractall(tmp_path / "site")
    env = os.environ | {
        "PYTHONPATH": str(tmp_path / "site"),
        "WORKBENCH_CACHE": str(tmp_path / "c"),
    }

    def python(*arguments):
        command = [sys.executable, *arguments]
        return subprocess.run(command, cwd=tmp_path, env=env, capture_output=True, text=True)

    where = python("-c", "from workbench.base.resource_paths import RESOURCES; print(RESOURCES)")
    assert Path(where.stdout.strip()) == (tmp_path / "site/workbench/resources").resolve()
    first, second = (python("-m", "workbench", "say", "Hello, Zorblat.", "-o", n) for n in "ab")
    assert (first.returncode, second.returncode) == (0, 0), first.stderr
    assert "synthetic sample voice" in first.stderr
    assert second.stderr == ""
    assert soundfile.info(tmp_path / "a").duration > 1
    assert (tmp_path / "a").read_bytes() == (tmp_path / "b").read_bytes()
