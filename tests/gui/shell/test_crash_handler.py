"""What goes wrong under a running window. Faults of the disk are in tests/faults."""

import os
import subprocess
import sys

import numpy as np
import pytest
from PySide6.QtCore import QTimer

from tests.gui.corpus.linguist import Linguist
from tests.gui.listen.driver import Researcher
from tests.gui.shell.driver import WindowDriver
from tests.gui.user import wait_until
from tests.gui.voice.driver import TONE, ScriptReader, holds
from workbench.audio.sound import Sound, encode
from workbench.corpus.recording_session import RecordingSession
from workbench.evaluation.listening.design.design import load_design
from workbench.formats.annotations import read_annotation
from workbench.gui.plots.time_axis import TimeAxis
from workbench.gui.shell.crash_handler import log_path, reporting_faults
from workbench.gui.shell.tabs import WORKSPACE_TABS
from workbench.gui.voice import jobs
from workbench.gui.widgets.notices import Topic
from workbench.project.project_file import load_project
from workbench.project.user_data.known_voices import remember_recording_folder
from workbench.project.user_data.user_folder import data_folder


def test_an_unforeseen_error_is_logged_and_shown_and_the_work_is_put_aside(user, window):
    hook = sys.excepthook
    user.say("Bring the maps.")
    with reporting_faults(user.window):
        QTimer.singleShot(0, lambda: 1 / 0)
        wait_until(lambda: window.notice(Topic.FAULT))
    assert str(log_path()) in window.notice(Topic.FAULT)
    assert "1 / 0" in log_path().read_text() and sys.excepthook is hook
    (copy,) = data_folder().glob("unsaved/*.prosody")
    assert load_project(copy)[0].sentences == user.document.project.sentences


def test_an_error_keeps_the_work_of_each_workspace_though_one_is_broken(
    launch, device, voice, voice_folder, tmp_path, monkeypatch
):
    monkeypatch.setattr(jobs, "sample_voice", lambda progress: voice)
    monkeypatch.setattr(jobs, "sample_folder", lambda: voice_folder)
    user, audio, session = (
        launch(*WORKSPACE_TABS[1:]),
        tmp_path / "a.wav",
        RecordingSession(tmp_path / "me"),
    )
    audio.write_bytes(encode(Sound(np.zeros(16000), 16000), audio))
    linguist = Linguist(user, audio)
    linguist.click(0, 0.2)
    linguist.keys("kept")
    user.press("Ctrl+4")
    Researcher(user).write("Sentences", "Keep me.")
    session.use_script(["One."])
    remember_recording_folder(None, session.corpus)
    user.press("Ctrl+3")
    reader = ScriptReader(user, device)
    reader.settle()
    reader.open_page()
    reader.begin(0.3 * TONE)

    monkeypatch.setattr(user.speak, "keep_work", lambda: [].pop())
    with reporting_faults(user.window):
        QTimer.singleShot(0, lambda: 1 / 0)
        wait_until(lambda: WindowDriver(user.window).notice(Topic.FAULT))
    assert "ZeroDivisionError" in WindowDriver(user.window).notice(Topic.FAULT)
    assert "1 / 0" in log_path().read_text() and "[].pop()" in log_path().read_text()
    (labels,) = data_folder().glob("unsaved labels/*.TextGrid")
    (design,) = data_folder().glob("unsaved designs/*.json")
    assert read_annotation(labels).tiers[0].intervals[0].text == "kept"
    assert load_design(design).sentences == ("Keep me.",)
    assert holds(session.audio(session.prompts[0]), 0.3 * TONE)


def test_an_error_in_a_listener_of_a_model_is_reported_as_itself(launch):
    window, axis = launch().window, TimeAxis()
    axis.view_changed.connect(lambda: 1 / 0)
    with reporting_faults(window):
        QTimer.singleShot(0, axis.show_all)
        wait_until(lambda: WindowDriver(window).notice(Topic.FAULT))
    shown = WindowDriver(window).notice(Topic.FAULT)
    assert "ZeroDivisionError" in shown and "division by zero" in shown and "EmitLoop" not in shown
    assert "1 / 0" in log_path().read_text()


# The command as it starts, in a process of its own: only there is the guard in place throughout.
FAULTY = """
import sys
from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QApplication, QWidget
from workbench.cli.main import main

def misbehave():
    (window,) = (top for top in application.topLevelWidgets() if hasattr(top, "workspaces"))
    class Faulty(QWidget):
        def showEvent(self, event):
            1 / 0
    try:
        for name in ("Corpus", "Voice", "Listen"):
            window.show_workspace(name)
        Faulty(window).show()
    except ZeroDivisionError:
        print("caught in", *window.workspaces)
    finally:
        window.close()

application = QApplication([])
QTimer.singleShot(0, misbehave)
main()
"""


@pytest.mark.window
def test_the_command_opens_each_workspace_and_survives_an_error_in_an_override(voice_folder):
    command = [sys.executable, "-c", FAULTY, "--voice", voice_folder]
    env = os.environ | {"QT_QPA_PLATFORM": "offscreen"}
    printed = subprocess.check_output(command, env=env, text=True, timeout=120)
    assert printed.strip() == "caught in Speak Corpus Voice Listen"
