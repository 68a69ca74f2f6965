import gc
import os
import sys
import threading
from dataclasses import replace

import pytest
from PySide6.QtCore import QCoreApplication, QEvent, Qt

from tests.audio.fake_sounddevice import FakeSounddevice
from tests.gui.shell.driver import WindowDriver
from tests.gui.user import User
from workbench.gui.shell.tabs import WORKSPACE_TABS
from workbench.gui.shell.window import MainWindow
from workbench.gui.widgets.theme import APPEARANCE, LIGHT
from workbench.synthesis.edits import NO_EDITS
from workbench.synthesis.engine import Engine
from workbench.synthesis.settings import Settings

if sys.platform == "linux" and not os.environ.get("DISPLAY"):
    os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
QCoreApplication.setAttribute(Qt.ApplicationAttribute.AA_DontUseNativeDialogs)


@pytest.fixture(autouse=True)
def _no_thread_leaks():
    before = set(threading.enumerate())
    yield
    leaked = [thread.name for thread in set(threading.enumerate()) - before]
    assert not leaked, f"Threads outlived the test: {leaked}"


@pytest.fixture
def device(monkeypatch):
    fake = FakeSounddevice()
    monkeypatch.setitem(sys.modules, "sounddevice", fake)
    return fake


@pytest.fixture(scope="session")
def _quick_speak():
    """The real engine, with 3 alternatives for 10, and each search made once for all the tests."""
    speak, known = Engine.speak_in_stages, {}

    def remembering(engine, utterance, settings, edits=NO_EDITS, checkpoint=lambda: None):
        key = engine.voice.description, utterance, settings, edits
        if key not in known or settings.nip_from:  # the other voice may since have gone
            fewer = replace(settings, k=3) if settings.k == Settings().k else settings
            known[key] = list(speak(engine, utterance, fewer, edits, checkpoint))
        yield from known[key]

    gc.collect()
    gc.freeze()  # so that the collection after each test need not go through the libraries
    return remembering


@pytest.fixture
def launch(qtbot, device, monkeypatch, tmp_path_factory, _quick_speak):
    """Opens a window that has no voice yet. qtbot fails the test if a slot raises."""
    monkeypatch.setattr(Engine, "speak_in_stages", _quick_speak)
    monkeypatch.setenv("WORKBENCH_DATA", str(tmp_path_factory.mktemp("data")))
    windows, listening = [], len(APPEARANCE.changed)

    def open_window(*tabs):
        windows.append(MainWindow((*WORKSPACE_TABS[:1], *tabs)))
        return User(windows[-1])

    yield open_window
    device.flowing.set()
    for window in windows:
        window.hide()  # closing would ask about unsaved work
        window.finish()
        window.deleteLater()
    QCoreApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)
    assert len(APPEARANCE.changed) <= listening, "A closed window still listens for the theme."
    windows.clear()
    APPEARANCE.use(LIGHT)
    gc.collect()  # here, or a later test's worker thread might be the one to free Qt's objects


@pytest.fixture
def user(launch, voice_folder):
    user = launch()
    user.open_voice(voice_folder)
    return user


@pytest.fixture
def window(user):
    """What `user` sees of the window around the workspaces."""
    return WindowDriver(user.window)
