import shutil
import threading

from tests.gui.user import wait_until
from workbench.gui.speak.workspace import EXAMPLE
from workbench.gui.widgets.notices import Topic


def test_a_broken_mark_is_shown_at_its_place_and_nothing_is_lost(user):
    readings = user.document.ranked
    user.say("😀 Bring the[L-X%] maps.")
    assert "[L-X%]" in user.speak.notices.text(Topic.TEXT)
    (marked,) = user.speak.text_box.extraSelections()
    assert marked.cursor.selectedText() == "[L-X%]"
    assert user.text == "😀 Bring the[L-X%] maps."
    assert user.document.ranked is readings
    user.press("Ctrl+Z")
    user.settle()
    assert not user.speak.notices.text(Topic.TEXT)


def test_empty_text_gets_a_message_and_a_word_that_cannot_be_spoken_a_warning(user, device):
    user.say("")
    assert "no text" in user.speak.notices.text(Topic.EDIT)
    assert not device.streams
    user.say("Bring 地图 now.")
    assert "地" in user.speak.notices.text(Topic.TEXT)
    assert user.words == ["Bring", "now"]


def test_a_file_that_cannot_be_written_is_named(user, tmp_path, monkeypatch):
    def full(_):
        raise OSError(28, "No space left on device")

    monkeypatch.setattr("os.fsync", full)
    user.choose_file("Ctrl+E", tmp_path / "said.wav")
    user.settle()
    assert "said.wav: no space left" in user.speak.notices.text(Topic.FILE)
    assert not list(tmp_path.iterdir())


def test_a_damaged_voice_is_reported_and_a_sound_one_can_then_be_opened(
    launch, voice, voice_folder, tmp_path, monkeypatch
):
    monkeypatch.setattr("workbench.gui.speak.model.requests.sample_voice", lambda _: voice)
    damaged = tmp_path / "damaged"
    damaged.mkdir()
    shutil.copy(voice_folder / "voice.json", damaged)
    user = launch()
    user.open_voice(damaged)
    assert "damaged" in user.speak.notices.text(Topic.VOICE)
    assert user.text == EXAMPLE.sentences[0].text

    user.choose_file("Ctrl+Alt+O", voice_folder)
    wait_until(lambda: user.document.project.voice == voice_folder)
    assert not user.speak.notices.text(Topic.VOICE)

    user.choose_file("Ctrl+Alt+O", damaged)
    wait_until(lambda: user.speak.notices.text(Topic.VOICE))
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

    monkeypatch.setattr("workbench.gui.speak.model.requests.sample_voice", build)
    user = launch()
    waiting = user.speak.placeholder
    try:
        user.speak.start(None)
        wait_until(lambda: waiting.bar.value() == 3)
        user.type("Worth the wait.")
        user.press("Return")
        wait_until(lambda: not user.speak.commands.busy)
        assert waiting.bar.isVisible() and "synthetic" in waiting.label.text()
    finally:
        built.set()
    wait_until(lambda: user.document.is_spoken)
    assert user.words == ["Worth", "the", "wait"]
    assert not waiting.isVisible()


def test_quitting_cancels_the_build(launch, monkeypatch):
    closed, steps = threading.Event(), []

    def build(progress):
        for step in range(10):
            progress("Analysing", step, 10)
            steps.append(step)
            closed.wait()

    monkeypatch.setattr("workbench.gui.speak.model.requests.sample_voice", build)
    user = launch()
    try:
        user.speak.start(None)
        wait_until(lambda: steps)
        user.press("Ctrl+Q")
        assert not user.window.isVisible()
    finally:
        closed.set()
    user.window.finish()
    assert steps == [0]


def test_a_fault_in_the_engine_is_shown_and_the_next_try_works(user, monkeypatch):
    with monkeypatch.context() as patch:
        patch.setattr("workbench.synthesis.engine.Engine.speak_in_stages", lambda *_: 1 / 0)
        user.say("Try again.")
    assert "ZeroDivisionError" in user.speak.notices.text(Topic.TEXT)
    user.press("Return")
    user.settle()
    assert user.words == ["Try", "again"]
    assert not user.speak.notices.text(Topic.TEXT)
