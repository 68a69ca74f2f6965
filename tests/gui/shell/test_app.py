import ctypes
import sys

import pytest
from PySide6.QtCore import QTimer

from workbench.base.errors import WorkbenchError
from workbench.gui.shell.app import run
from workbench.gui.shell.window import MainWindow

linux = pytest.mark.skipif(sys.platform != "linux", reason="only Linux can lack a display")


@pytest.fixture
def no_display(monkeypatch):
    for name in ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM"):
        monkeypatch.delenv(name, raising=False)


@linux
def test_with_no_display_the_message_says_what_to_do(no_display):
    with pytest.raises(WorkbenchError, match=r"no display.*workbench say"):
        run(None)


@linux
def test_a_display_that_cannot_be_opened_is_named(no_display, monkeypatch):
    monkeypatch.setenv("DISPLAY", "nonsense")
    monkeypatch.setattr("workbench.gui.shell.display_check._require", lambda _: None)
    with pytest.raises(WorkbenchError, match="display nonsense cannot be opened"):
        run(None)


@linux
def test_missing_libraries_are_named_with_the_command_that_installs_them(no_display, monkeypatch):
    def load(name):
        if "cursor" in name or "icccm" in name:
            raise OSError(name)

    monkeypatch.setenv("DISPLAY", "nonsense")
    monkeypatch.setattr(ctypes, "CDLL", load)
    with pytest.raises(WorkbenchError, match=r"apt install libxcb-cursor0 libxcb-icccm4$"):
        run(None)


def test_run_speaks_the_example_and_returns_when_the_window_is_closed(qapp, device, voice_folder):
    spoken = []

    def close_once_spoken():
        for window in qapp.topLevelWidgets():
            if isinstance(window, MainWindow) and window.current.document.is_spoken:
                spoken.append(window.current.document.rendition.words[0].text)
                window.close()

    timer = QTimer(interval=10, timeout=close_once_spoken)
    timer.start()
    status = run(voice_folder)
    timer.stop()
    assert (status, spoken[0]) == (0, "Did")
