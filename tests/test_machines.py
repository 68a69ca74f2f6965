"""The command on other people's machines: read-only, short of memory, or with another Python."""

import errno
import os
import shutil
import subprocess
import sys
import tomllib
from pathlib import Path

import pytest
from packaging.specifiers import SpecifierSet
from threadpoolctl import threadpool_info, threadpool_limits

from workbench.cli import main

ROOT = Path(__file__).parents[1]


def run_main(monkeypatch, command):
    monkeypatch.setattr(main, "app", lambda **_: command())
    main.main()


def blas_threads():
    return {pool["num_threads"] for pool in threadpool_info() if pool["user_api"] == "blas"}


def test_a_command_has_one_blas_thread_and_gives_its_caller_the_others_back(monkeypatch):
    monkeypatch.delenv("OPENBLAS_NUM_THREADS")
    during = []
    with threadpool_limits(2):
        run_main(monkeypatch, lambda: during.append(blas_threads()))
        assert (during, blas_threads()) == ([{1}], {2})
    assert "OPENBLAS_NUM_THREADS" not in os.environ


@pytest.mark.parametrize(
    "error",
    [
        MemoryError(),
        OSError(errno.ENOMEM, "Cannot allocate memory"),
        ImportError("libllvmlite.so: failed to map segment from shared object"),
        RuntimeError("can't start new thread"),
    ],
)
def test_running_out_of_memory_is_said_plainly(monkeypatch, error):
    def fail():
        raise error

    with pytest.raises(SystemExit, match="Error: The computer ran out of memory"):
        run_main(monkeypatch, fail)


@pytest.mark.slow
def test_kernels_run_where_no_cache_can_be_written(tmp_path):
    # A file where each folder would be stops the superuser too, whom permissions do not.
    shutil.copytree(
        ROOT / "workbench", tmp_path / "workbench", ignore=shutil.ignore_patterns("__pycache__")
    )
    for package in tmp_path.glob("workbench/**/"):
        (package / "__pycache__").touch()
    (tmp_path / "resources").symlink_to(ROOT / "resources")
    (home := tmp_path / "home").touch()
    env = {name: value for name, value in os.environ.items() if name != "NUMBA_CACHE_DIR"}
    env |= {"HOME": str(home), "XDG_CACHE_HOME": str(home), "PYTHONPATH": str(tmp_path)}
    code = (
        "import numpy as np, workbench.synthesis.engine; from workbench.audio import psola;"
        "changes = psola.Changes(np.zeros(2), np.full(2, 2.0), np.zeros(2));"
        "print(psola.plan(np.array([0, 80, 160]), np.ones(2, bool), changes).moved[-1])"
    )
    done = subprocess.run(
        [sys.executable, "-c", code], cwd=tmp_path, env=env, capture_output=True, text=True
    )
    assert done.stdout == "320\n", done.stderr
    assert done.stderr.count("set NUMBA_CACHE_DIR") == 1


@pytest.mark.skipif(not shutil.which("bash"), reason="`run` is a bash script")
@pytest.mark.parametrize("minor", range(10, 16))
def test_run_and_the_package_accept_the_same_pythons(tmp_path, minor):
    project = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]
    accepted = f"3.{minor}.1" in SpecifierSet(project["requires-python"])
    assert accepted == (minor in (11, 12, 13))
    for name in ("run", "pyproject.toml"):
        shutil.copy(ROOT / name, tmp_path)
    (folder := tmp_path / "bin").mkdir()
    for tool in ("dirname", "cksum", "cat"):
        (folder / tool).symlink_to(shutil.which(tool))
    (folder / "python3").write_text(
        f"#!{sys.executable}\nimport sys\nsys.version_info = (3, {minor}, 1)\n"
        "exec(sys.argv[2]) if sys.argv[1] == '-c' else sys.exit('making the environment')\n"
    )
    (folder / "python3").chmod(0o755)
    command = [shutil.which("bash"), tmp_path / "run"]
    said = subprocess.run(command, env={"PATH": str(folder)}, capture_output=True, text=True).stderr
    assert ("making the environment" if accepted else "Install 3.13") in said
