"""The Listen workspace, by clicks and keys. The answers are a script's, and no listener's."""

from pathlib import Path

import numpy as np
from PySide6.QtGui import QImage

from tests.evaluation.listening.made import tone
from tests.gui.gestures import wait_until
from tests.gui.listen.driver import Researcher
from tests.gui.shell.driver import TABS
from workbench.audio.sound import to_pcm
from workbench.evaluation.listening.design.design import (
    load_design,
)
from workbench.evaluation.listening.running.answers import collect_answers


def test_sound_files_go_from_a_design_through_a_listener_to_results(researcher, tmp_path, device):
    names = [f"{sentence}_{name}.wav" for sentence in ("s1", "s2") for name in ("dull", "lively")]
    paths = [tone(tmp_path / name, 200 + 90 * at) for at, name in enumerate(names)]
    researcher.choose("Ctrl+Shift+A", *paths)
    researcher.write("Questions", "Is <b>A</b> & B?")
    researcher.choose("Ctrl+Shift+F", tmp_path / "test")
    test, listener = researcher.test, researcher.start_listener("P1")
    for number in range(1, 5):
        shown = [test.stimuli[stimulus_id] for stimulus_id in listener.stimulus_ids]
        conditions = [stimulus.condition for stimulus in shown]
        listener.press(str(1 + conditions.index("lively")), "Return")
        assert listener.answer_count == number - 1  # it has not been heard yet
        listener.hear_to_the_end()
        heard, last = device.streams[-1].frames, to_pcm(test.sound_of(shown[1].id).samples)
        assert np.array_equal(heard[: len(last)].ravel(), last)
        texts = listener.visible_texts
        assert "Is <b>A</b> & B?" in texts
        assert not [text for text in texts if "lively" in text]
        assert not researcher.sees_stimuli
        listener.press("Escape", "Return")
        assert len(collect_answers(test).by_listener["P1"].answers) == number
        if number == 2:
            listener.press("Return")  # the end of the practice
        if number == 3:
            listener.leave()
            listener = researcher.start_listener("P1")
            assert listener.position == "2 of 2"
    listener.leave()
    researcher.analyse()
    [row] = researcher.results_table
    assert (row["second"], row["for_first"], row["for_second"]) == ("lively", 0, 2)
    researcher.choose("Ctrl+E", tmp_path / "plot.png")
    assert QImage(str(tmp_path / "plot.png")).width() == 1980
    researcher.choose("Ctrl+Shift+E", tmp_path / "results")
    assert "P1" in (tmp_path / "results/by_listener.csv").read_text()


def test_stars_come_from_speak_as_they_sounded_there(launch, voice_folder, tmp_path):
    user = launch(TABS["Listen"])
    user.open_voice(voice_folder)
    starred = []
    for text in ("Can *he* pay?", "Can he *pay*."):
        user.say(text)
        user.choose("Alternatives", "Star It")
        starred.append(user.samples)
    user.press("Ctrl+Shift+L")
    wait_until(lambda: "Listen" in user.window.workspaces)
    researcher = Researcher(user)
    researcher.press("Down", "Down")  # the kind
    researcher.choose("Ctrl+S", tmp_path / "design.json")
    saved = load_design(tmp_path / "design.json")
    assert {Path(sound.file).parent.name for sound in saved.sounds} == {"design-stars"}
    researcher.choose("Ctrl+Shift+F", tmp_path / "test")
    test = researcher.test
    assert test.design.kind == "prominence"
    for stimulus, samples, word in zip(test.stimuli.values(), starred, (1, 2), strict=True):
        assert (stimulus.text, stimulus.emphasised) == ("Can he pay?", (word,))
        assert np.corrcoef(test.sound_of(stimulus.id).samples, samples)[0, 1] > 0.9999
