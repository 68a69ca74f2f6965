import numpy as np
import pytest
from scipy.signal import lfilter

from workbench.audio.blending import even_pitch, move_marks
from workbench.audio.sound import FULL_SCALE, Sound, to_pcm
from workbench.audio.spectrum import describe_spectra
from workbench.audio.splice import Splices, splice


def harmonics(phases):
    """`phases` count periods."""
    waves = (np.cos(2 * np.pi * n * phases) / n for n in range(1, 30))
    return (0.05 * sum(waves)).astype(np.float32)


@pytest.mark.parametrize("rate", [16000, 44100])
@pytest.mark.parametrize("gap", [0, 500])
def test_a_step_in_level_and_spectrum_is_closed_unless_a_pause_hides_it(rate, gap):
    bright = harmonics(np.arange(rate) * 100 / rate)
    pole = np.exp(-2 * np.pi * 800 / rate)
    source = to_pcm(np.concatenate([bright, 0.6 * lfilter([1 - pole], [1, -pole], bright)]))
    cut, recorded = rate // 2, Sound(source / FULL_SCALE, rate)
    step = np.diff(describe_spectra(recorded, np.array([cut, rate + cut])), axis=0)
    splices = Splices(np.array([0, rate + cut]), np.array([cut, 2 * rate]), np.array([gap, 0]))
    plain, blended = (splice(source, splices, share * step, rate) for share in (0, 1))

    def left(samples):
        sides = cut + np.array([-rate // 100, gap + rate // 100])
        apart = np.diff(describe_spectra(Sound(samples, rate), sides), axis=0)[0]
        return np.array([abs(apart[0]), np.linalg.norm(apart[1:])])

    assert np.array_equal(plain, blended) if gap else all(left(blended) < 0.4 * left(plain))
    far = np.abs(np.arange(len(plain)) - cut) > 0.051 * rate
    assert np.array_equal(plain[far], blended[far])


def two_notes(second_period):
    """Noise, 40 periods of 80 samples, 40 of the other length, and noise."""
    lengths = np.repeat([100, 80, second_period, 100], [3, 40, 40, 3])
    f0_hz = np.where(lengths == 100, np.nan, 16000 / lengths)
    jump = np.array([12 * np.log2(80 / second_period)])
    return lengths, f0_hz, even_pitch(lengths, f0_hz, np.array([43]), jump, 16000)


def test_a_jump_in_pitch_becomes_a_glide_that_is_in_the_sound():
    lengths, f0_hz, moves = two_notes(70)
    steps = np.diff(12 * np.log2(f0_hz[3:-3]))
    assert 0 <= steps.min() <= steps.max() < 0.1
    assert f0_hz[[3, 20, 65, -4]] == pytest.approx([200, 200, 16000 / 70, 16000 / 70])
    old = np.concatenate([[0], lengths.cumsum()])
    assert 16000 / np.diff(old + moves)[3:-3] == pytest.approx(f0_hz[3:-3])

    def sound(marks):
        return harmonics(np.interp(np.arange(round(marks[-1])), marks, np.arange(len(marks))))

    moved = move_marks(sound(old), old + np.rint(moves).astype(int), moves)
    # At a pulse the sound is its own grain, so it has the same height there as before.
    pulses = np.rint(old + moves).astype(int)[5:-5]
    assert moved[pulses] == pytest.approx(sound(old + moves)[pulses], rel=0.03)
    assert np.array_equal(moved[:1500], sound(old)[:1500])
    assert np.array_equal(moved[-200:], sound(old)[-200:])


def test_a_jump_of_an_octave_is_left_as_it_is():
    assert not two_notes(160)[2].any()
