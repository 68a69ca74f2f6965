import sys
import threading
from concurrent.futures import Future
from pathlib import Path
from unittest.mock import Mock

import numpy as np

from tests.audio.fake_sounddevice import FakeSounddevice
from workbench.audio.devices import playback, portaudio
from workbench.audio.sound import Sound
from workbench.cli import line_workers
from workbench.corpus import jobs
from workbench.corpus.layout.recordings import Recording


def test_a_worker_that_hangs_is_ended_and_costs_only_its_own_recording(monkeypatch):
    monkeypatch.setattr(jobs, "_FEWEST_BYTES_FOR_WORKERS", 0)
    monkeypatch.setattr(jobs, "_ATTEMPTS", 1)
    monkeypatch.setattr(jobs, "_PATIENCE_S", 0.1)
    monkeypatch.setattr(jobs, "cpu_count", lambda: 1)
    monkeypatch.setattr(jobs, "_duration_s", lambda recording: 60 * (recording.name != "hangs"))
    recordings = [Recording(name, Path(name)) for name in ("before", "hangs", "after")]

    def job(recording):
        return threading.Event().wait() if recording.name == "hangs" else recording.name

    with jobs.Workers(recordings, lambda *_: None) as workers:
        before, hung, after = workers.each("Working", job, recordings)
    assert (before, hung.name, after) == ("before", "hangs", "after")
    assert "hung" in hung.reason


def test_the_lines_of_a_worker_that_hangs_are_spoken_all_the_same(monkeypatch):
    pool = Mock(submit=lambda *_: Future())
    monkeypatch.setattr("workbench.cli.line_workers.process_pool", lambda size: pool)
    monkeypatch.setattr("joblib.cpu_count", lambda: 2)
    monkeypatch.setattr(line_workers, "_PATIENCE_S", 0.01)
    monkeypatch.setattr(
        "workbench.synthesis.passages.output.speak_to_files", lambda engine, order: order
    )
    with line_workers.LineWorkers(None, 200) as workers:
        assert list(workers.speak(None, range(200))) == list(range(200))
    pool.shutdown.assert_called_once_with(kill_workers=True)


def test_a_device_that_goes_silent_in_mid_sound_is_given_up_and_the_next_sound_plays(monkeypatch):
    gone, other, sound = FakeSounddevice(), FakeSounddevice(), Sound(np.zeros(1600), 16000)
    gone.flowing.clear()
    monkeypatch.setitem(sys.modules, "sounddevice", gone)
    with monkeypatch.context() as impatient:
        impatient.setattr(playback, "_STALL_S", 0.15)
        (stalled := playback.Playback(sound)).wait()
    assert "stalled" in str(stalled.error) and not portaudio.may_restart()
    monkeypatch.setitem(sys.modules, "sounddevice", other)
    (later := playback.Playback(sound)).wait()
    assert later.error is None and other.streams[0].drained
    gone.flowing.set()
    portaudio.STUCK_THREADS.pop().join()
    assert gone.streams[0].closed
