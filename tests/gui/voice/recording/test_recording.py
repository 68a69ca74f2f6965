import numpy as np
import pytest

from tests.audio.fake_sounddevice import Card
from tests.gui.gestures import wait_until
from tests.gui.voice.driver import TONE, ScriptReader, holds
from tests.in_english import read
from workbench.audio.sound import read_sound, to_pcm
from workbench.base.errors import WorkbenchError
from workbench.corpus import recording_session
from workbench.corpus.recording_session import RecordingSession
from workbench.gui.widgets.notices import Topic
from workbench.project.user_data.known_voices import remember_recording_folder
from workbench.project.user_data.user_folder import data_folder
from workbench.voice.script.design import design_script


@pytest.fixture
def reader(enter, device, tmp_path, sample_takes):
    RecordingSession(tmp_path / "me").use_script([text for _, text, _ in sample_takes[:3]])
    remember_recording_folder(None, tmp_path / "me")
    reader = ScriptReader(enter().user, device)
    reader.open_page()
    return reader


def test_a_take_from_the_second_of_two_identical_interfaces_names_its_input(reader, device):
    device.connected += [Card("Interface", 4), Card("Interface", 4, socket=3)]
    reader.pick_microphone("Look for microphones again")
    wait_until(lambda: "Interface" in reader.microphones[1:])
    reader.pick_microphone("Interface (2)")
    reader.record(TONE / 4)
    assert device.inputs[-1].card is device.connected[-1]
    assert reader.highest_level_db == pytest.approx(-12, abs=0.1)
    assert reader.shown_input == "Input 3"
    assert holds(reader.take_path(), TONE / 4)


def test_a_script_is_designed_from_the_gaps_in_a_text(enter, device, tmp_path, voice):
    user, text = enter(), "We need soap, milk, jam and tea. Zhivago's oily beige thwarts oozed."
    (tmp_path / "text.txt").write_text(text)
    (tmp_path / "me").mkdir()
    reader = ScriptReader(user.user, device)
    user.press("Ctrl+D")
    reader.give_folder(tmp_path / "me")
    assert reader.session.corpus == tmp_path / "me"
    assert user.form_request.text.name == "script.txt"
    user.type_in_form(tmp_path / "text.txt")
    user.tick("Only what this voice lacks")
    user.submit("Design")
    user.settle()
    wanted = design_script(read(text).utterances, voice=voice).lines
    assert tuple(prompt.text for prompt in RecordingSession(tmp_path / "me").prompts) == wanted
    assert reader.prompt_text == "Zhivago's oily beige thwarts oozed."


def test_a_ready_script_replaces_the_unrecorded_lines_after_a_question(reader, device, tmp_path):
    reader.record(0.3 * TONE)
    (tmp_path / "lines.txt").write_text("Is it *mine*?\n\n")
    with reader.answering(tmp_path / "lines.txt", "Replace") as asked:
        reader.click_button("Open a Script…")
    assert "(2)" in asked[0]
    assert reader.prompt_text == "Is it *mine*?"
    assert reader.tally == "1 of 2 recorded"


def test_a_script_that_is_ready_during_a_take_waits_for_its_end(reader, device):
    first_take = reader.take_path()
    reader.begin(0.3 * TONE)
    reader.finish_designing("New.")
    assert reader.is_recording
    with reader.answering("Replace"):
        reader.press("R")
    assert holds(first_take, 0.3 * TONE)
    assert reader.prompt_text == "New."


def test_a_clipped_take_is_flagged_and_a_retake_destroys_nothing(reader, device):
    reader.begin(TONE, "Record")
    wait_until(lambda: reader.sees_clipping)
    reader.click_button("Stop")
    path = reader.take_path()
    assert holds(path, TONE)
    assert path.with_suffix(".txt").read_text().strip() == reader.prompt_text
    assert "clipped" in reader.notice(Topic.EDIT)

    reader.record(0.25 * TONE)
    assert (reader.sees_clipping, round(reader.highest_level_db)) == (False, -12)
    assert reader.notice(Topic.EDIT) == ""
    assert holds(path, 0.25 * TONE)
    reader.press("Space")
    reader.wait_for_silence()
    assert np.array_equal(device.streams[-1].frames[:, 0], to_pcm(read_sound(path).samples))

    reader.pick_take("Set aside 1")
    reader.click_button("Use This Take")
    assert holds(path, TONE)
    assert holds(reader.take_path(2), 0.25 * TONE)


@pytest.mark.parametrize("keys", ["N", "Down", "Ctrl+G", "Ctrl+1", "Ctrl+Q"])
def test_going_elsewhere_saves_the_take_to_its_own_line(reader, device, keys):
    reader.begin(0.3 * TONE)
    reader.press(keys)
    assert reader.recorded == [True, False, False]
    assert holds(reader.take_path(line=0), 0.3 * TONE)
    assert device.inputs[-1].closed


@pytest.mark.usefixtures("no_processes")
def test_a_script_resumes_in_a_new_window_and_its_takes_make_a_voice(
    reader, enter, device, sample_takes
):
    reader.record(read_sound(sample_takes[0][0]).resampled(48000).samples)
    reader.user.window.hide()  # as in a crash, it is never closed
    later = enter()
    later_reader = ScriptReader(later.user, device)
    assert later_reader.is_in_view
    assert later_reader.prompt_text == sample_takes[1][1]
    later.click_button("Build from the Takes")
    later.submit("Build")
    later.settle()
    (source,) = later.opened.voice.description.sources
    assert (source.name, source.words[:2]) == ("takes/take_0001", ("The", "code"))
    assert later_reader.takes_join_the_voice


def test_unplugging_keeps_both_the_broken_take_and_the_good_one(reader, device):
    reader.record(0.3 * TONE)
    reader.begin(0.2 * TONE)
    device.unplugged = True
    wait_until(lambda: not reader.is_recording)
    assert "unplugged" in reader.notice(Topic.EDIT)
    assert holds(reader.take_path(), 0.3 * TONE)
    assert holds(reader.take_path(1), 0.2 * TONE)
    assert reader.shown_take == "Set aside 1"


def test_with_no_microphone_it_says_so_and_finds_one_plugged_in_later(reader, device):
    device.connected.remove("Microphone")
    reader.pick_microphone("Look for microphones again")
    wait_until(lambda: reader.microphone == "No microphone")
    reader.click_button("Record")
    wait_until(lambda: not reader.is_recording)
    assert "no microphone was found" in reader.notice(Topic.SOUND)

    device.connected += ["Microphone", "USB microphone"]
    reader.pick_microphone("Look for microphones again")
    wait_until(lambda: len(reader.microphones) == 4)
    reader.pick_microphone("USB microphone")
    reader.begin(0.5 * TONE, "Test Level")
    wait_until(lambda: round(reader.highest_level_db) == -6)
    reader.click_button("Test Level")
    assert (device.inputs[-1].name, device.inputs[-1].closed) == ("USB microphone", True)
    assert (reader.notice(Topic.SOUND), any(reader.recorded)) == ("", False)


def test_a_take_that_cannot_be_written_is_rescued_or_held(reader, device, monkeypatch):
    write, full = recording_session.write_with_folders, [reader.session.corpus]

    def write_unless_full(contents):
        if any(path.is_relative_to(folder) for path in contents for folder in full):
            raise WorkbenchError("No space is left.")
        write(contents)

    monkeypatch.setattr(recording_session, "write_with_folders", write_unless_full)
    reader.record(0.3 * TONE)
    assert "The take is safe at" in reader.notice(Topic.FILE)
    assert holds(data_folder() / "rescued" / "takes" / "take_0001.wav", 0.3 * TONE)

    full.append(data_folder())
    reader.record(0.2 * TONE)
    with reader.answering("Cancel") as asked:
        reader.press("Ctrl+Q")
    assert "could not be written" in asked[0]
    full.clear()
    reader.press("Ctrl+S")
    assert holds(reader.take_path(), 0.2 * TONE)
    assert not reader.user.window.isWindowModified()
