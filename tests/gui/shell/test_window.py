import subprocess
import sys

import pytest
from PySide6.QtGui import QUndoCommand, QUndoStack
from PySide6.QtWidgets import QLabel, QLineEdit

from tests.gui.user import wait_until
from workbench.gui.shell.menu_entries import entry
from workbench.gui.shell.messages import ShowRecording, UseVoice
from workbench.gui.shell.workspace import Workspace, WorkspaceTab
from workbench.project.project import Project, ProjectSentence
from workbench.project.user_data.recovery import UnsavedCopy


class Tally(Workspace):
    """The least that uses all of the protocol."""

    def __init__(self, shell):
        super().__init__(shell)
        self.undo_stack, self.status = QUndoStack(self), [QLabel("Counting")]
        self.received, self.willing, self.restored = [], True, None
        count = entry(self, "Count", lambda: self.undo_stack.push(QUndoCommand("Count")), "Ctrl+T")
        self.menu_actions = [{"&Tally": [count]}]
        self.setFocusProxy(QLineEdit(self, readOnly=True))
        self.set_title("Sheep")

    def receive(self, message):
        self.received.append(message)

    def may_close(self):
        return self.willing

    def save_state(self):
        return {"count": self.undo_stack.index()}

    def restore_state(self, state):
        self.restored = state


TALLY = WorkspaceTab("Tally", 2, Tally, (ShowRecording,))


@pytest.fixture
def user(launch, voice_folder):
    user = launch(TALLY)
    user.open_voice(voice_folder)
    return user


def test_a_workspace_is_built_when_shown_and_brings_its_menus_keys_and_undo_steps(user, window):
    assert list(user.window.workspaces) == ["Speak"]
    (voice_status,) = (text for text in window.status_texts if text.startswith("Voice"))
    user.press("Ctrl+T")
    texts = user.texts
    user.press("Ctrl+2", "Ctrl+T", "Ctrl+T", "Ctrl+Z")
    tally = user.window.workspaces["Tally"]
    assert window.menu_titles == ["File", "Edit", "Tally", "Play", "View", "Help"]
    assert (tally.undo_stack.index(), user.texts) == (1, texts)
    assert user.window.windowTitle().startswith("Sheep") and not user.window.isWindowModified()
    assert "Counting" in window.status_texts and voice_status not in window.status_texts

    window.click_tab("Speak")
    assert "Marks" in window.menu_titles and "Tally" not in window.menu_titles
    assert user.window.isWindowModified() and user.text_box.hasFocus()
    user.press("Ctrl+Z")
    assert (tally.undo_stack.index(), len(user.texts)) == (1, len(texts) - 1)


def test_leaving_a_workspace_stops_its_sound(user, window, device):
    device.flowing.clear()
    user.press("Shift+Space")
    assert window.is_playing
    user.press("Ctrl+2")
    assert not window.is_playing


def test_a_message_reaches_the_workspace_that_takes_it(
    user, window, voice_folder, tmp_path, monkeypatch
):
    monkeypatch.setattr("workbench.voice.voice.Description.corpus_folder", tmp_path)
    user.click_time(0.5)
    wait_until(lambda: user.inspector.is_up_to_date)
    user.press("Shift+H")
    tally = user.window.current
    (message,) = tally.received
    assert message.corpus == tmp_path and window.marked_tab == "Tally"
    assert f"{message.recording} at {message.start_s:.3f} s" in user.inspector.unit_text
    built = tmp_path / "built"
    built.symlink_to(voice_folder)
    tally.shell.send(UseVoice(built))
    wait_until(lambda: user.document.project.voice == built)
    assert user.speak.isVisible()


def test_only_messages_that_a_workspace_takes_are_accepted(launch):
    window = launch().window
    assert window.accepts(UseVoice) and not window.accepts(ShowRecording)


def test_one_refusal_keeps_the_window_open_and_the_state_of_each_is_remembered(user, launch):
    user.press("Ctrl+2", "Ctrl+T")
    user.window.current.willing = False
    user.press("Ctrl+Q")
    assert user.window.isVisible()
    user.window.current.willing = True
    user.press("Ctrl+Q")
    assert not user.window.isVisible()
    launch(TALLY).press("Ctrl+Q")  # a visit in which it is never built
    assert launch(TALLY).window.show_workspace("Tally").restored == {"count": 1}


def test_a_fault_while_saving_on_the_way_out_leaves_the_window_open(user, qtbot, monkeypatch):
    monkeypatch.setattr(user.speak, "may_close", lambda: [].pop())
    with qtbot.captureExceptions() as faults:
        user.press("Ctrl+Q")
    assert faults and user.window.isVisible()


def test_work_that_is_recovered_from_another_workspace_is_shown_and_kept(launch, voice_folder):
    user = launch(TALLY)
    window, speak = user.window, user.speak
    copy = UnsavedCopy()
    copy.write(Project((ProjectSentence("Keep me."),), voice=voice_folder), None)
    copy.release()
    user.look_for_unsaved_work()
    user.press("Ctrl+2")
    speak.shown.connect(lambda: speak.start(voice_folder))  # as `workbench CORPUS` arranges
    user.click_button("Recover")
    assert window.current is speak and window.isWindowModified() and user.texts == ["Keep me."]


def test_the_window_imports_no_workspace_before_it_is_shown():
    code = "import sys, workbench.gui.shell.window; print(*sys.modules)"
    modules = subprocess.check_output([sys.executable, "-c", code], text=True).split()
    assert "workbench.gui.shell.window" in modules
    assert not [name for name in modules if name.startswith(("workbench.gui.speak", "numba"))]
