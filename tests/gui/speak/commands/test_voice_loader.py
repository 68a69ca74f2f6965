import shutil
import threading

from tests.gui.user import wait_until
from workbench.gui.speak.workspace import EXAMPLE
from workbench.gui.widgets.notices import Topic


def test_a_damaged_voice_is_reported_and_a_sound_one_can_then_be_opened(
    launch, voice, voice_folder, tmp_path, monkeypatch
):
    monkeypatch.setattr("workbench.gui.speak.commands.voice_loader.sample_voice", lambda _: voice)
    damaged = tmp_path / "damaged"
    damaged.mkdir()
    shutil.copy(voice_folder / "voice.json", damaged)
    user = launch()
    user.open_voice(damaged)
    assert "damaged" in user.notice(Topic.VOICE)
    assert user.text == EXAMPLE.sentences[0].text

    user.choose_file("Ctrl+Alt+O", voice_folder)
    wait_until(lambda: user.document.project.voice == voice_folder)
    assert not user.notice(Topic.VOICE)

    user.choose_file("Ctrl+Alt+O", damaged)
    wait_until(lambda: user.notice(Topic.VOICE))
    user.say("Still here.")
    assert user.words == ["Still", "here"]


def test_text_typed_while_the_sample_voice_is_built_is_spoken_afterwards(
    launch, voice, monkeypatch
):
    built = threading.Event()

    def build(progress):
        progress("Analysing", 3, 10)
        built.wait()
        return voice

    monkeypatch.setattr("workbench.gui.speak.commands.voice_loader.sample_voice", build)
    user = launch()
    try:
        user.start(None)
        wait_until(lambda: user.waiting_progress and user.waiting_progress[1] == 3)
        user.type("Worth the wait.")
        user.press("Return")
        wait_until(lambda: not user.has_pending_edit)
        assert "synthetic" in user.waiting_progress[0]
    finally:
        built.set()
    wait_until(lambda: user.document.is_spoken)
    assert user.words == ["Worth", "the", "wait"]
    assert not user.shows_placeholder


def test_quitting_cancels_the_build(launch, monkeypatch):
    closed, steps = threading.Event(), []

    def build(progress):
        for step in range(10):
            progress("Analysing", step, 10)
            steps.append(step)
            closed.wait()

    monkeypatch.setattr("workbench.gui.speak.commands.voice_loader.sample_voice", build)
    user = launch()
    try:
        user.start(None)
        wait_until(lambda: steps)
        user.press("Ctrl+Q")
        assert not user.window.isVisible()
    finally:
        closed.set()
    user.window.finish()
    assert steps == [0]


def test_a_refused_voice_leaves_the_projects_own_to_go_on_loading(
    launch, voice, tmp_path, monkeypatch
):
    refused = threading.Event()

    def build(progress):
        while not refused.wait(0.01):
            progress("Analysing", 3, 10)
        return voice

    monkeypatch.setattr("workbench.gui.speak.commands.voice_loader.sample_voice", build)
    user = launch()
    try:
        user.start(None)
        wait_until(lambda: user.waiting_progress and user.waiting_progress[1] == 3)
        with user.answering(tmp_path):  # `choose_file` would wait for the build to end
            user.press("Ctrl+Alt+O")
        wait_until(lambda: user.notice(Topic.VOICE))
    finally:
        refused.set()
    wait_until(lambda: user.document.is_spoken)
    assert str(tmp_path) in user.notice(Topic.VOICE)
