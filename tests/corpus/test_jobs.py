import os
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest

from workbench.base.errors import WorkbenchError
from workbench.corpus.jobs import Cancelled, Workers
from workbench.corpus.layout.recordings import Recording


def run(names, job, progress=lambda *_: None):
    """On a background thread, as the window does."""
    recordings = [Recording(name, Path(name)) for name in names]

    def work():
        with Workers(recordings, progress) as workers:
            return list(workers.each("Working", job, recordings))

    with ThreadPoolExecutor(1) as thread:
        return thread.submit(work).result()


def test_errors_and_a_dead_worker_cost_only_their_own_recordings():
    def job(recording):
        if recording.name == "fatal":
            os._exit(1)
        if recording.name == "bad":
            raise WorkbenchError("It is bad.")
        return os.getpid() // (recording.name != "odd")

    seen = []
    first, fatal, bad, odd, last = run(
        ["a", "fatal", "bad", "odd", "b"], job, lambda _, done, total: seen.append((done, total))
    )
    assert {type(first), type(last)} == {int}
    assert os.getpid() not in (first, last)
    assert (fatal.name, bad.reason) == ("fatal", "It is bad.")
    assert "died" in fatal.reason
    assert "ZeroDivisionError" in odd.reason
    assert sorted(set(seen)) == [(done, 5) for done in range(6)]


def test_cancelling_does_not_wait_for_the_recording_in_hand(tmp_path):
    def job(_):
        (tmp_path / "started").touch()
        time.sleep(60)
        (tmp_path / "finished").touch()

    def progress(*_):
        if (tmp_path / "started").exists():
            raise Cancelled

    with pytest.raises(Cancelled):
        run(["a", "b", "c"], job, progress)
    assert not (tmp_path / "finished").exists()
