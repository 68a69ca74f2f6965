from itertools import cycle

import numpy as np
import pytest

from tests.corpus.made_tunes import SHAPES, as_a_man, in_a_room, retuned
from workbench.audio.sound import Sound, read_sound
from workbench.base.errors import WorkbenchError
from workbench.corpus.alignment.syllable_nuclei import find_syllables
from workbench.corpus.alignment.transcripts import timed_words
from workbench.corpus.autolabel.boundary_tones import Range, hear_tone, measure_ending
from workbench.corpus.autolabel.reliable_f0 import track_melody
from workbench.corpus.layout.recordings import Recording
from workbench.text.tones import TOBI

RATE = 16000


def sung(*stretches, base_hz=200):
    """Each stretch is (seconds, semitones at its start, at its end), or (seconds,) of silence."""
    parts = [np.zeros(RATE // 5)]
    for seconds, *ends in stretches:
        size = round(seconds * RATE)
        if ends:
            phase = 2 * np.pi * np.cumsum(base_hz * 2 ** (np.linspace(*ends, size) / 12)) / RATE
            parts.append(sum(np.sin(n * phase) / n for n in range(1, 9)) / 4)
        else:
            parts.append(np.zeros(size))
    samples = np.concatenate([*parts, parts[0]])
    return Sound((samples + np.random.default_rng(0).normal(0, 1e-3, len(samples))), RATE)


def tone_of(sound, end_s=None):
    melody = track_melody(sound)
    ending = measure_ending(melody, 0, end_s or sound.duration_s - 0.2, np.inf)
    return hear_tone(ending, Range.of(melody.pitch), TOBI)


@pytest.mark.parametrize("base_hz", [105, 210])
@pytest.mark.parametrize(
    ("stretches", "tone"),
    [
        ([(0.6, 0, -1), (0.3, -1, 10)], TOBI.question),
        ([(0.4, 0, -1), (0.08,), (0.2, 11, 13)], TOBI.question),  # a real octave, across a stop
        ([(0.2, 0, -1), (0.08,), (0.6, 11, 12)], TOBI.question),  # most of it is high
        ([(0.5, 0, 0), (0.2, 0, 7), (0.08, -5, -2)], TOBI.question),  # its top is tracked too low
        ([(0.4, 1, 6), (0.3, 6, -3), (0.2, -3, 2)], TOBI.continuation),
        ([(0.6, 1, 0), (0.3, 0, -5)], TOBI.statement),
        ([(0.5, 0, 6), (0.08,), (0.2, -4, -6)], TOBI.statement),
        ([(0.5, 1, 0), (0.2, 0, -3), (0.1, 9, 8)], TOBI.statement),  # its foot is tracked too high
        ([(0.5, 0, 0), (0.15, 0, 4), (0.2, -14, -10)], TOBI.statement),  # a peak, then creak
    ],
)
def test_leaps_and_creak_do_not_hide_the_tune(stretches, tone, base_hz):
    assert tone_of(sung(*stretches, base_hz=base_hz))[0] is tone


def test_the_release_of_a_last_stop_is_not_a_rise():
    assert tone_of(sung((0.6, 1, 0), (0.3, 0, -6), (0.08, 0, 1)), end_s=1.08)[0] == TOBI.statement


def test_a_level_ending_is_less_sure_than_a_clear_one():
    assert tone_of(sung((0.9, 0, 0)))[1] < 0.75 < tone_of(sung((0.6, 0, 0), (0.3, 0, -6)))[1]


def test_another_voice_in_the_folder_does_not_move_a_speakers_range():
    man, woman = Range(-2, 0, 3), Range(10, 12, 17)
    assert man.among([woman] * 5 + [Range(-1, 2, 5)]) == Range(-1.5, 1, 4)


def test_made_rises_and_falls_are_told_apart_in_noise(sample_takes):
    rng, right = np.random.default_rng(1), []
    audio, _, grid = next(t for t in sample_takes if t[1].endswith((" alone.", " room.", " home.")))
    sound = read_sound(audio)
    last = timed_words(Recording("", audio, textgrid=grid), sound)[-1]
    voices = cycle([sound, as_a_man(sound, 110)])
    for shape, (tone, _) in SHAPES.items():
        made = retuned(next(voices), shape, last.stressed_vowel_s[0] - 0.15, last.end_s - 0.08, rng)
        made = in_a_room(made.between(0, last.end_s - 0.08), rng, 25)
        right.append(tone_of(made, made.duration_s)[0].label[-2:] == tone[-2:])
    assert np.mean(right) >= 0.85


def test_silence_has_no_melody():
    with pytest.raises(WorkbenchError, match="no voiced speech"):
        track_melody(Sound(np.zeros(RATE), RATE))


def test_syllables_are_found_without_a_transcript(sample_takes):
    found = true = 0
    for audio, _, grid in sample_takes[:8]:
        sound = read_sound(audio)
        found += len(find_syllables(track_melody(sound)))
        words = timed_words(Recording("", audio, textgrid=grid), sound)
        true += sum(len(item.word.syllables) for item in words)
    assert found == pytest.approx(true, rel=0.2)
