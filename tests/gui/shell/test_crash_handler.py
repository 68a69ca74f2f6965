"""What goes wrong under a running window. Faults of the disk are in tests/faults."""

import os
import subprocess
import sys

import numpy as np
from PySide6.QtCore import QTimer

from tests.gui.corpus.linguist import Linguist
from tests.gui.listen.test_workspace import Researcher
from tests.gui.user import wait_until
from tests.gui.voice.recording.test_recording import TONE, begin, holds
from workbench.audio.sound import Sound, encode
from workbench.corpus.recording_session import RecordingSession
from workbench.evaluation.listening.design.design import load_design, save_design
from workbench.formats.annotations import read_annotation
from workbench.gui.listen.design.draft import NEW
from workbench.gui.plots.time_axis import TimeAxis
from workbench.gui.shell.crash_handler import log_path, reporting_faults
from workbench.gui.shell.tabs import WORKSPACE_TABS
from workbench.gui.voice import jobs
from workbench.gui.widgets.notices import Topic
from workbench.project.user_data.known_voices import remember_recording_folder
from workbench.project.user_data.user_folder import data_folder


def test_an_error_keeps_the_work_of_each_workspace_though_one_is_broken(
    launch, device, voice, voice_folder, tmp_path, monkeypatch
):
    monkeypatch.setattr(jobs, "sample_voice", lambda progress: voice)
    monkeypatch.setattr(jobs, "sample_folder", lambda: voice_folder)
    user, audio, studio = (
        launch(*WORKSPACE_TABS[1:]),
        tmp_path / "a.wav",
        RecordingSession(tmp_path / "me"),
    )
    audio.write_bytes(encode(Sound(np.zeros(16000), 16000), audio))
    linguist = Linguist(user, audio)
    linguist.click(0, 0.2)
    linguist.keys("kept")
    user.press("Ctrl+4")
    researcher = Researcher(user)
    researcher.write(researcher.listen.design.synthesis.sentences, "Keep me.")
    studio.use_script(["One."])
    remember_recording_folder(None, studio.corpus)
    user.press("Ctrl+3")
    wait_until(lambda: not user.window.current.busy)
    user.press("Ctrl+R")
    wait_until(user.window.current.booth.recorder.devices.count)
    begin(user, device, 0.3 * TONE)

    monkeypatch.setattr(user.speak, "keep_work", lambda: [].pop())
    with reporting_faults(user.window):
        QTimer.singleShot(0, lambda: 1 / 0)
        wait_until(lambda: user.window.notices.text(Topic.FAULT))
    assert "ZeroDivisionError" in user.window.notices.text(Topic.FAULT)
    assert "1 / 0" in log_path().read_text() and "[].pop()" in log_path().read_text()
    (labels,) = data_folder().glob("unsaved labels/*.TextGrid")
    (design,) = data_folder().glob("unsaved designs/*.json")
    assert read_annotation(labels).tiers[0].intervals[0].text == "kept"
    assert load_design(design).sentences == ("Keep me.",)
    assert holds(studio.audio(studio.prompts[0]), 0.3 * TONE)


def test_an_error_in_a_listener_of_a_model_is_reported_as_itself(launch):
    window, axis = launch().window, TimeAxis()
    axis.view_changed.connect(lambda: 1 / 0)
    with reporting_faults(window):
        QTimer.singleShot(0, axis.show_all)
        wait_until(lambda: window.notices.text(Topic.FAULT))
    shown = window.notices.text(Topic.FAULT)
    assert "ZeroDivisionError" in shown and "division by zero" in shown and "EmitLoop" not in shown
    assert "1 / 0" in log_path().read_text()


def test_a_design_that_another_window_has_saved_is_not_saved_over_unasked(launch, tmp_path):
    user, path = launch(WORKSPACE_TABS[3]), tmp_path / "design.json"
    user.press("Ctrl+4")
    researcher = Researcher(user)
    researcher.write(researcher.listen.design.synthesis.sentences, "Mine.")
    researcher.choose("Ctrl+S", path)
    save_design(NEW, path)
    for answer, sentences in (("Cancel", ()), ("Save Over It", ("Mine.",))):
        with user.answering(answer) as asked:
            user.press("Ctrl+S")
        assert "another window" in asked[0] and load_design(path).sentences == sentences


def test_a_device_unplugged_in_mid_sound_is_reported_and_the_work_stays(user, device):
    device.flowing.clear()
    user.press("Space")
    wait_until(lambda: device.streams and device.streams[-1].has_begun.is_set())
    texts, device.unplugged = user.texts, True
    device.flowing.set()
    user.settle()
    assert "Device unavailable" in user.window.notices.text(Topic.SOUND)
    assert device.streams[-1].closed and user.texts == texts


# The command as it starts, in a process of its own: only there is the guard in place throughout.
FAULTY = """
import sys
from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QApplication, QWidget
from workbench.cli.main import main

def misbehave():
    (window,) = (own for own in application.topLevelWidgets() if hasattr(own, "workspaces"))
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


def test_the_command_opens_each_workspace_and_survives_an_error_in_an_override(voice_folder):
    command = [sys.executable, "-c", FAULTY, "--voice", voice_folder]
    env = os.environ | {"QT_QPA_PLATFORM": "offscreen"}
    printed = subprocess.check_output(command, env=env, text=True, timeout=120)
    assert printed.strip() == "caught in Speak Corpus Voice Listen"
