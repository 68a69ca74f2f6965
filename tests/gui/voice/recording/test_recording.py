import numpy as np
import pytest
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QLineEdit

from tests.audio.fake_sounddevice import Card
from tests.gui.user import LEFT, wait_until
from tests.in_english import read
from workbench.audio.sound import read_sound, to_pcm
from workbench.base.errors import WorkbenchError
from workbench.corpus import recording_session as studios
from workbench.corpus.recording_session import RecordingSession
from workbench.gui.voice.jobs import Designed
from workbench.gui.widgets.notices import Topic
from workbench.project.user_data.known_voices import remember_recording_folder
from workbench.project.user_data.user_folder import data_folder
from workbench.voice.script.design import design_script

TONE = np.cos(np.arange(9600) / 7).astype(np.float32)


@pytest.fixture
def reader(enter, tmp_path, sample_takes):
    RecordingSession(tmp_path / "me").use_script([text for _, text, _ in sample_takes[:3]])
    remember_recording_folder(None, tmp_path / "me")
    user = enter()
    user.press("Ctrl+R")
    user.booth = user.tab.booth
    wait_until(user.booth.recorder.devices.count)
    return user


def begin(user, device, samples, start=lambda user: user.press("R")):
    opened = len(device.inputs)
    start(user)
    wait_until(lambda: len(device.inputs) > opened)
    device.inputs[-1].hear(samples)
    wait_until(lambda: not device.inputs[-1].waiting)


def record(user, device, samples):
    begin(user, device, samples)
    user.press("R")


def holds(path, samples):
    return np.array_equal(
        *(np.trim_zeros(to_pcm(own)) for own in (read_sound(path).samples, samples))
    )


def choose(user, box, text):
    QTest.mouseClick(box, LEFT)
    view = box.view()
    wait_until(view.isVisible)
    view.setCurrentIndex(view.model().index(box.findText(text), 0))
    QTest.keyClick(view, "\r")
    user.activate()


def test_a_take_from_the_second_of_two_identical_interfaces_names_its_input(reader, device):
    device.connected += [Card("Interface", 4), Card("Interface", 4, socket=3)]
    recorder = reader.booth.recorder
    choose(reader, recorder.devices, "Look for microphones again")
    wait_until(lambda: recorder.devices.findText("Interface") > 0)
    choose(reader, recorder.devices, "Interface (2)")
    record(reader, device, TONE / 4)
    assert device.inputs[-1].card is device.connected[-1]
    assert recorder.meter.highest_db == pytest.approx(-12, abs=0.1)
    assert (recorder.channel.text(), recorder.channel.isVisible()) == ("Input 3", True)
    assert holds(reader.booth.studio.audio(reader.booth.current, None), TONE / 4)


def test_a_script_is_designed_from_the_gaps_in_a_text(enter, tmp_path, voice):
    user, text = enter(), "We need soap, milk, jam and tea. Zhivago's oily beige thwarts oozed."
    (tmp_path / "text.txt").write_text(text)
    (tmp_path / "me").mkdir()
    user.press("Ctrl+D")
    user.dialog().findChild(QLineEdit, "fileNameEdit").setFocus()
    user.keys(str(tmp_path / "me"))
    user.press("Return")
    wait_until(lambda: user.tab.booth.studio)
    assert user.tab.booth.studio.corpus == tmp_path / "me"
    form = user.dialog()
    assert form.request.text.name == "script.txt"
    user.keys(str(tmp_path / "text.txt"))
    user.click_button("Only what this voice lacks", form)
    user.click_button("Design", form)
    user.rest()
    wanted = design_script(read(text).utterances, voice=voice).lines
    assert tuple(own.text for own in RecordingSession(tmp_path / "me").prompts) == wanted
    assert user.tab.booth.prompt.text() == "Zhivago's oily beige thwarts oozed."


def test_a_ready_script_replaces_the_unrecorded_lines_after_a_question(reader, device, tmp_path):
    record(reader, device, 0.3 * TONE)
    (tmp_path / "lines.txt").write_text("Is it *mine*?\n\n")
    with reader.answering(tmp_path / "lines.txt", "Replace") as asked:
        reader.click_button("Open a Script…")
    assert "(2)" in asked[0]
    assert reader.booth.prompt.text() == "Is it *mine*?"
    assert reader.booth.tally.text() == "1 of 2 recorded"


def test_a_script_that_is_ready_during_a_take_waits_for_its_end(reader, device):
    booth, first = reader.booth, reader.booth.current
    begin(reader, device, 0.3 * TONE)
    reader.tab.recording._use(booth.studio, Designed(("New.",), ""))
    assert booth.recorder.recording
    with reader.answering("Replace"):
        reader.press("R")
    assert holds(booth.studio.audio(first), 0.3 * TONE)
    assert booth.prompt.text() == "New."


def test_a_clipped_take_is_flagged_and_a_retake_destroys_nothing(reader, device):
    booth = reader.booth
    prompt, meter = booth.current, booth.recorder.meter
    begin(reader, device, TONE, lambda user: user.click_button("Record"))
    wait_until(lambda: meter.has_clipped)
    reader.click_button("Stop")
    path = booth.studio.audio(prompt)
    assert holds(path, TONE)
    assert path.with_suffix(".txt").read_text().strip() == booth.prompt.text()
    assert "clipped" in booth.notices.text(Topic.EDIT)

    record(reader, device, 0.25 * TONE)
    assert (meter.has_clipped, round(meter.highest_db)) == (False, -12)
    assert booth.notices.text(Topic.EDIT) == ""
    assert holds(path, 0.25 * TONE)
    reader.press("Space")
    wait_until(lambda: not reader.window.player.playing)
    assert np.array_equal(device.streams[-1].frames[:, 0], to_pcm(read_sound(path).samples))

    choose(reader, booth.takes, "Set aside 1")
    reader.click_button("Use This Take")
    assert holds(path, TONE)
    assert holds(booth.studio.audio(prompt, 2), 0.25 * TONE)


@pytest.mark.parametrize("keys", ["N", "Down", "Ctrl+G", "Ctrl+1", "Ctrl+Q"])
def test_going_elsewhere_saves_the_take_to_its_own_line(reader, device, keys):
    begin(reader, device, 0.3 * TONE)
    reader.press(keys)
    assert reader.booth.recorded == [True, False, False]
    assert holds(reader.booth.studio.audio(reader.booth.studio.prompts[0]), 0.3 * TONE)
    assert device.inputs[-1].closed


@pytest.mark.usefixtures("no_processes")
def test_a_script_resumes_in_a_new_window_and_its_takes_make_a_voice(
    reader, enter, device, sample_takes
):
    record(reader, device, read_sound(sample_takes[0][0]).resampled(48000).samples)
    reader.window.hide()  # as in a crash, it is never closed
    later = enter()
    assert later.tab.booth.isVisible()
    assert later.tab.booth.prompt.text() == sample_takes[1][1]
    later.click_button("Build from the Takes")
    later.click_button("Build", later.dialog())
    later.rest()
    (source,) = later.tab.opened.voice.description.sources
    assert (source.name, source.words[:2]) == ("takes/take_0001", ("The", "code"))
    assert later.tab.recording.adds_to_voice


def test_unplugging_keeps_both_the_broken_take_and_the_good_one(reader, device):
    booth = reader.booth
    record(reader, device, 0.3 * TONE)
    begin(reader, device, 0.2 * TONE)
    device.unplugged = True
    wait_until(lambda: not booth.recorder.recording)
    assert "unplugged" in booth.notices.text(Topic.EDIT)
    assert holds(booth.studio.audio(booth.current), 0.3 * TONE)
    assert holds(booth.studio.audio(booth.current, 1), 0.2 * TONE)
    assert booth.takes.currentText() == "Set aside 1"


def test_with_no_microphone_it_says_so_and_finds_one_plugged_in_later(reader, device):
    booth, devices = reader.booth, reader.booth.recorder.devices
    device.connected.remove("Microphone")
    choose(reader, devices, "Look for microphones again")
    wait_until(lambda: devices.currentText() == "No microphone")
    reader.click_button("Record")
    wait_until(lambda: not booth.recorder.recording)
    assert "no microphone was found" in booth.notices.text(Topic.SOUND)

    device.connected += ["Microphone", "USB microphone"]
    choose(reader, devices, "Look for microphones again")
    wait_until(lambda: devices.count() == 4)
    choose(reader, devices, "USB microphone")
    begin(reader, device, 0.5 * TONE, lambda user: user.click_button("Test Level"))
    wait_until(lambda: round(booth.recorder.meter.highest_db) == -6)
    reader.click_button("Test Level")
    assert (device.inputs[-1].name, device.inputs[-1].closed) == ("USB microphone", True)
    assert (booth.notices.text(Topic.SOUND), any(booth.recorded)) == ("", False)


def test_a_take_that_cannot_be_written_is_rescued_or_held(reader, device, monkeypatch):
    booth, write, full = reader.booth, studios.write_files, [reader.booth.studio.corpus]

    def write_unless_full(contents):
        if any(path.is_relative_to(folder) for path in contents for folder in full):
            raise WorkbenchError("No space is left.")
        write(contents)

    monkeypatch.setattr(studios, "write_files", write_unless_full)
    record(reader, device, 0.3 * TONE)
    assert "The take is safe at" in booth.notices.text(Topic.FILE)
    assert holds(data_folder() / "rescued" / "takes" / "take_0001.wav", 0.3 * TONE)

    full.append(data_folder())
    record(reader, device, 0.2 * TONE)
    with reader.answering("Cancel") as asked:
        reader.press("Ctrl+Q")
    assert "could not be written" in asked[0]
    full.clear()
    reader.press("Ctrl+S")
    assert holds(booth.studio.audio(booth.current), 0.2 * TONE)
    assert not reader.tab.is_modified
