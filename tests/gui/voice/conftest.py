import threading

import pytest

from tests.gui.shell.driver import TABS
from tests.gui.voice.driver import VoiceBuilder
from tests.voice.mirror import serving
from workbench.corpus import jobs as corpus_jobs
from workbench.gui.voice import jobs
from workbench.project.user_data.known_voices import remember_voice


@pytest.fixture
def enter(launch, voice, voice_folder, monkeypatch):
    """Opens a window on the Voice workspace. The test voice stands in for the sample voice."""
    monkeypatch.setattr(jobs, "sample_voice", lambda progress: voice)
    monkeypatch.setattr(jobs, "sample_folder", lambda: voice_folder)

    def open_window(*known):
        for folder in known:
            remember_voice(folder, jobs.load_voice(folder).description)
        user = launch(TABS["Voice"])
        user.press("Ctrl+3")
        builder = VoiceBuilder(user)
        builder.settle()
        return builder

    return open_window


@pytest.fixture
def no_processes(monkeypatch):
    """Starting a worker process takes longer than analysing one recording."""
    turn = threading.Lock()

    def run(_, *job):
        with turn:  # a process has one aligner, which two threads would crash
            return corpus_jobs._attempt(*job)

    monkeypatch.setattr(corpus_jobs._Process, "run", run)


@pytest.fixture(autouse=True)
def mirror(monkeypatch, _no_thread_leaks):
    with serving(monkeypatch) as mirror:
        yield mirror
