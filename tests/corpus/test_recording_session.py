import shutil
from pathlib import Path

import numpy as np
import pytest

from workbench.audio.sound import Sound, read_sound
from workbench.base.errors import WorkbenchError
from workbench.base.resource_paths import SAMPLE_CORPUS
from workbench.corpus.layout.discovery import open_corpus
from workbench.corpus.recording_session import Prompt, RecordingSession


def sound(size):
    return Sound(np.full(size, 0.25, np.float32), 16000)


def size_of(path):
    return len(read_sound(path).samples)


@pytest.fixture
def studio(tmp_path):
    studio = RecordingSession(tmp_path)
    studio.use_script(["One.", "Two?", "One."])
    return studio


def test_a_corpus_sees_only_the_take_in_use_with_its_transcript(studio, tmp_path):
    one, two = studio.prompts
    studio.save(one, sound(10))
    studio.save(one, sound(20))
    studio.save(one, sound(30), is_usable=False)
    studio.save(two, sound(40), is_usable=False)
    (recording,) = open_corpus(tmp_path).recordings
    assert (size_of(recording.audio), recording.text_files[0].read_text()) == (20, "One.\n")
    assert [size_of(studio.audio(one, number)) for number in studio.set_aside(one)] == [10, 30]


def test_annotations_leave_and_return_with_their_take(studio, tmp_path):
    one, grid = studio.prompts[0], tmp_path / "TextGrid" / "take_0001.TextGrid"
    studio.save(one, sound(10))
    grid.parent.mkdir()
    grid.write_text("Corrected")
    studio.save(one, sound(20))
    assert open_corpus(tmp_path).recordings[0].textgrid is None
    studio.restore(one, 1)
    assert (size_of(studio.audio(one)), grid.read_text()) == (10, "Corrected")
    assert [size_of(studio.audio(one, number)) for number in studio.set_aside(one)] == [20]


def test_a_take_leaves_alone_its_namesake_in_another_speakers_folder(studio, tmp_path):
    other = RecordingSession(tmp_path / "bob")
    other.use_script(["Mine."])
    other.save(other.prompts[0], sound(10))
    studio.save(studio.prompts[0], sound(20))
    found = open_corpus(tmp_path).recordings
    heard = {size_of(take.audio): take.text_files[0].read_text() for take in found}
    assert heard == {10: "Mine.\n", 20: "One.\n"}


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_a_script_opens_as_an_editor_saved_it(studio, tmp_path, encoding):
    script = tmp_path / "takes" / "script.json"
    script.write_text(script.read_text("utf-8").replace("One", "Café"), encoding)
    assert RecordingSession(tmp_path).prompts[0].text == "Café."


def test_a_new_script_keeps_recorded_lines_and_takes_no_name_that_is_in_use(studio, tmp_path):
    studio.save(studio.prompts[1], sound(10))
    (tmp_path / "wav").mkdir()
    (tmp_path / "wav" / "take_0007.flac").touch()
    studio.use_script(["Three.", "Two?"])
    assert RecordingSession(tmp_path).prompts == (
        Prompt("take_0002", "Two?"),
        Prompt("take_0008", "Three."),
    )


def test_version_1_opens(tmp_path):
    (tmp_path / "takes").mkdir()
    shutil.copy(
        Path(__file__).parents[1] / "voice/script_version_1.json", tmp_path / "takes/script.json"
    )
    assert RecordingSession(tmp_path).prompts == (Prompt("take_0001", "Can he make it *pay*?"),)


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ('{"version": 1, "pro', "damaged"),
        ('{"version": 1, "prompts": [{"name": "../other", "text": "A."}]}', "damaged"),
        ('{"version": 2}', "newer version"),
    ],
)
def test_a_script_that_cannot_be_used_is_named(studio, tmp_path, content, cause):
    (tmp_path / "takes" / "script.json").write_text(content)
    with pytest.raises(WorkbenchError, match=rf"script\.json .*{cause}"):
        RecordingSession(tmp_path)


def test_the_sample_corpus_is_never_recorded_into():
    with pytest.raises(WorkbenchError, match="cannot be added to"):
        RecordingSession(SAMPLE_CORPUS)
