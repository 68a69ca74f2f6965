from dataclasses import replace

import numpy as np
import pytest
import soundfile
from scipy.stats import spearmanr

from tests.in_english import read, read_transcript
from workbench import WorkbenchError
from workbench.audio.contour import semitones
from workbench.audio.pitch import find_limits, rough_f0_hz, track_pitch
from workbench.audio.sound import Sound, read_sound
from workbench.corpus.alignment.aligned_reading import analyse_reading
from workbench.formats.praat.pitchtier import PitchTier, format_pitchtier
from workbench.synthesis.engine import Engine
from workbench.synthesis.passages.speaking import speak
from workbench.synthesis.settings import EngineKind, Settings
from workbench.synthesis.transfer.imitation import like, pitch_from_tier


def speak_like(engine, passage, settings, model):
    passage, edits = like(engine, passage, settings, model)
    return speak(engine, passage, settings, edits)


def heard(sound):
    return track_pitch(sound, find_limits([rough_f0_hz(sound)]))


@pytest.fixture(scope="module")
def takes(sample_takes):
    """Recordings that the test voice lacks."""
    return [(audio, text) for audio, text, _ in sample_takes[700:] if len(text.split()) > 7][:2]


@pytest.fixture(scope="module")
def low_reading(takes, tmp_path_factory):
    """A take played slower, and so by a lower voice, with a pause put in after its fourth word."""
    audio, text = takes[0]
    sound = read_sound(audio)
    cut = round(analyse_reading(sound, read_transcript(text)).words[3].end_s * sound.rate)
    samples = np.insert(sound.samples, cut, np.zeros(sound.rate // 3))
    path = tmp_path_factory.mktemp("reading") / "low.wav"
    soundfile.write(path, samples, round(0.82 * sound.rate))
    return path, text


@pytest.mark.parametrize("engine", EngineKind)
def test_a_readings_contour_and_timing_come_out_in_the_voices_range(voice, low_reading, engine):
    path, text = low_reading
    reading = analyse_reading(read_sound(path), read_transcript(text))
    copy = speak_like(Engine(voice), read(text), Settings(k=1, engine=engine), path).renditions[0]
    theirs, ours = (np.array([(w.start_s, w.end_s) for w in c.words]) for c in (reading, copy))
    pitch = heard(copy.render())
    f0_hz = np.interp(
        np.interp(reading.times_s, theirs.ravel(), ours.ravel()), pitch.times_s, pitch.f0_hz
    )
    known = np.isfinite(f0_hz)
    assert np.corrcoef(np.log(f0_hz[known]), np.log(reading.f0_hz[known]))[0, 1] > 0.9
    assert abs(semitones(np.nanmedian(f0_hz), voice.description.median_f0_hz)) < 1.5
    assert np.corrcoef(np.diff(theirs.ravel()), np.diff(ours.ravel()))[0, 1] > 0.98
    assert ours[4, 0] - ours[3, 1] > 0.25


def test_a_reading_of_other_words_more_words_or_none_is_refused(takes):
    (audio, text), (_, other) = takes
    sound, words = read_sound(audio), read_transcript(text)
    for wrong in (read_transcript(other), words[: len(words) // 2]):
        with pytest.raises(WorkbenchError, match="does not match the text"):
            analyse_reading(sound, wrong)
    with pytest.raises(WorkbenchError, match="no voiced speech"):
        analyse_reading(Sound(np.zeros(16000, np.float32), 16000), words)


def test_a_tier_of_the_sounds_length_keeps_its_times_and_hertz(say, voice):
    best = say("We know Mary now.", k=1).renditions[0]
    middle_s = best.words[2].start_s
    tier = PitchTier(0, best.duration_s, ((middle_s - 0.001, 180), (middle_s, 260)))
    points = pitch_from_tier(tier, best.words, best.duration_s, voice)
    assert {(p.word, p.f0_hz) for p in points} == {(0, 180), (1, 180), (2, 260), (3, 260)}
    with pytest.raises(WorkbenchError, match="no points"):
        pitch_from_tier(replace(tier, points=()), best.words, best.duration_s, voice)


def test_a_mans_tier_of_another_length_is_stretched_and_moved(voice, tmp_path):
    path = tmp_path / "rise.PITCHTIER"
    path.write_text(format_pitchtier([(1, 80), (9, 120)], 10))
    copy = speak_like(Engine(voice), read("We know Mary. Or Nelly now."), Settings(k=1), path)
    pitch = heard(copy.renditions[0].render())
    voiced = np.isfinite(pitch.f0_hz)
    contour = semitones(pitch.f0_hz[voiced], voice.description.median_f0_hz)
    assert spearmanr(pitch.times_s[voiced], contour).statistic > 0.9  # creak keeps its own F0
    assert np.percentile(contour, [3, 97]) == pytest.approx([-3.5, 3], abs=1)
