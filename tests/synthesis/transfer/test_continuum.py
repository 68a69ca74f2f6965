from types import SimpleNamespace

import numpy as np
import pytest

from tests.in_english import read
from workbench import WorkbenchError
from workbench.audio.contour import semitones
from workbench.audio.sound import Sound
from workbench.evaluation.continuum_table import measure_steps
from workbench.synthesis.rendition import SpokenWord
from workbench.synthesis.settings import Dimension, EngineKind
from workbench.synthesis.transfer.continuum import continuum
from workbench.text.tones import TOBI
from workbench.text.utterance import Break


@pytest.fixture
def ends(say):
    return lambda *texts, **settings: [say(t, k=1, **settings).renditions[0] for t in texts]


def column(rows, name):
    return np.array([row[name] for row in rows])


@pytest.mark.parametrize("engine", EngineKind)
@pytest.mark.parametrize("text", ["We are going to Miami", "She took the last train", "It is hot"])
def test_fall_to_rise_goes_by_equal_steps_and_nothing_else_moves(ends, text, engine):
    fall, rise = ends(f"{text}[L-L%]", f"{text}[H-H%]", engine=engine)
    steps = continuum(fall, rise, 7, Dimension.F0)
    rises = np.diff(semitones(column(measure_steps(steps), "final_f0_hz")))
    assert rises.min() > 0.5 * rises.mean() > 0.4
    assert all(step.speech is fall.speech for step in steps)
    assert np.ptp([step.sound.duration_s for step in steps]) < 0.001
    assert np.ptp([[word.end_s for word in step.words] for step in steps], axis=0).max() < 0.001


def test_duration_goes_by_equal_steps_at_one_pitch(ends):
    plain, long = ends("We know Mary now.", "We *know* Mary now.")
    rows = measure_steps(continuum(plain, long, 5, Dimension.DURATION))
    lengths_s = [end.words[1].end_s - end.words[1].start_s for end in (plain, long)]
    assert column(rows, "word2_know_s") == pytest.approx(np.linspace(*lengths_s, 5), abs=0.004)
    assert np.ptp(semitones(column(rows, "word2_know_f0_hz"))) < 0.5


def test_only_the_chosen_words_vary(ends):
    plain, marked = ends("It sat, and we know Mary now.", "It sat, and we know *Mary* now.")
    steps = continuum(plain, marked, 3, Dimension.BOTH, range(5, 6))
    rows, before = measure_steps(steps), round(0.9 * plain.words[1].end_s * plain.sound.rate)
    assert all((np.diff(column(rows, f"word6_Mary_{unit}")) > 0).all() for unit in ("s", "f0_hz"))
    assert np.array_equal(steps[0].sound.samples[:before], steps[2].sound.samples[:before])


@pytest.mark.parametrize(
    ("other", "steps", "words", "cause"),
    [
        ("We know.", 7, None, "do not differ in F0"),
        ("We go?", 7, None, "same words"),
        ("We know?", 1, None, "2 to 100 steps"),
        ("We know?", 7, range(1, 3), "within 1 to 2"),
    ],
)
def test_an_impossible_continuum_is_refused(ends, other, steps, words, cause):
    with pytest.raises(WorkbenchError, match=cause):
        continuum(*ends("We know.", other), steps, Dimension.F0, words)


@pytest.mark.parametrize("order", [1, -1])
def test_a_pause_grows_from_nothing_or_shrinks_to_it(ends, order):
    texts = ["We know[~] Mary now.", "We know[400ms] Mary now."][::order]
    steps = continuum(*ends(*texts), 5, Dimension.DURATION)[::order]
    gaps_s = [step.words[2].start_s - step.words[1].end_s for step in steps]
    assert gaps_s == pytest.approx([0, 0.1, 0.2, 0.3, 0.4], abs=0.01)
    for step in steps[1:]:
        start_s, end_s = step.words[1].end_s + 0.02, step.words[2].start_s - 0.02
        assert abs(step.sound.between(start_s, end_s).samples).max() < 0.01


@pytest.mark.parametrize("text", ["Psst", "Shh"])
def test_a_word_with_no_voicing_has_lengths_and_no_f0(ends, text):
    rows = measure_steps(
        continuum(
            *ends(text, f"<speak><prosody rate='50%'>{text}</prosody></speak>"),
            3,
            Dimension.DURATION,
        )
    )
    assert all(row["duration_s"] > 0 and row["final_rise_semitones"] is None for row in rows)


@pytest.mark.parametrize("creak_at_s", [0.3, 0.4])
def test_creak_in_a_level_ending_is_no_rise(creak_at_s):
    rate, times_s = 16000, np.arange(8000) / 16000
    f0_hz = np.where((times_s > creak_at_s) & (times_s < creak_at_s + 0.035), 150, 200)
    phase = 2 * np.pi * np.cumsum(f0_hz) / rate
    sound = Sound(sum(np.sin(n * phase) / (8 * n) for n in range(1, 6)).astype("f4"), rate)
    word = SpokenWord("ah", ("AA1",), True, False, TOBI.statement, Break.PHRASE, (0, 0.5))
    step = SimpleNamespace(
        sound=sound, words=[word], alternative=SimpleNamespace(utterance=read("ah").utterances[0])
    )
    (row,) = measure_steps([step])
    assert row["final_rise_semitones"] < 1
    assert row["final_f0_hz"] == pytest.approx(200, abs=3)
