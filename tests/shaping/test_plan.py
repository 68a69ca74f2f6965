"""Shaping on made vowels at a level pitch, with no voice or search, so the answers are known."""

from dataclasses import replace

import numpy as np
import parselmouth
import pytest
from scipy.signal import lfilter

from tests.in_english import read
from workbench.audio import psola
from workbench.audio.sound import Sound
from workbench.prosody.alternatives import Alternative
from workbench.shaping.edits import Length, PitchPoint
from workbench.shaping.frames import ProsodyFrames
from workbench.shaping.plan import shape
from workbench.shaping.speech import AlignedPhones, PitchRange, ShapeableSpeech
from workbench.text.tones import Anchor, EdgeTone, TonalTarget
from workbench.text.utterance import Break

RATE, F0_HZ, PERIOD, PERIODS = 16000, 200, 80, 60  # each vowel and each silence lasts 0.3 s
SPEAKER = PitchRange(F0_HZ * 2 ** (-4 / 12), F0_HZ, F0_HZ * 2 ** (4 / 12))
WORDS = 4


def made_speech(devoiced_periods=0):
    """Silence, a vowel for each word, and silence. The last vowel may lose its voicing early."""
    words = np.array([-1, *range(WORDS), -1])
    voiced = (words >= 0).repeat(PERIODS)
    voiced[len(voiced) - PERIODS - devoiced_periods :] = False
    pulses = np.zeros(len(voiced) * PERIOD)
    pulses[::PERIOD] = voiced
    formant = [1, -2 * 0.94 * np.cos(2 * np.pi * 600 / RATE), 0.94**2]
    marks = np.arange(len(voiced) + 1) * PERIOD
    phones = AlignedPhones(
        half_edges=np.arange(2 * len(words) + 1) * PERIODS // 2,
        words=words,
        syllables=words,
        is_nucleus=words >= 0,
        is_sonorant=words >= 0,
        has_closure=np.zeros(len(words), bool),
        usual_lengths_s=np.full(len(words), 0.3),
    )
    sound = Sound(lfilter([0.05], formant, pulses).astype(np.float32), RATE)
    f0_hz = np.where(voiced, F0_HZ, np.nan)
    return ShapeableSpeech(sound, marks, marks * 0.0, f0_hz, voiced * 0.0, phones, SPEAKER)


class Shaped:
    def __init__(self, text="ah ah ah ah", tone=None, speech=None, **options):
        speech, (utterance,) = speech or made_speech(), read(text).utterances
        tones = utterance.language.tones
        accents = tuple(tones.accent_if(w.emphasis or w.marks.accent) for w in utterance.words)
        ending = (None,) * (WORDS - 1) + (tone or utterance.words[-1].marks.tone,)
        breaks = (Break.NONE,) * (WORDS - 1) + (Break.PHRASE,)
        alternative = Alternative(utterance, accents, breaks, ending, (0,) * WORDS, 0, 0, 0)
        self.shaping = shape(ProsodyFrames(speech, alternative), **options)
        warp = psola.plan(speech.marks, speech.voiced, self.shaping.changes)
        self.samples = psola.apply(speech.sound.samples, warp, speech.fractions)
        self.edges_s = warp.moved[speech.phones.half_edges[2::2]] / RATE

    def pitch(self, word):
        """Semitones from the median through a word, as Praat tracks them in the samples."""
        track = parselmouth.Sound(self.samples.astype(float), RATE).to_pitch_ac(0.005, 130)
        f0_hz, times_s = track.selected_array["frequency"], track.xs()
        inside = (times_s > self.edges_s[word]) & (times_s < self.edges_s[word + 1] - 0.01)
        return 12 * np.log2(f0_hz[inside & (f0_hz > 0)] / F0_HZ)

    def length_s(self, word):
        return self.edges_s[word + 1] - self.edges_s[word]


def test_speech_with_no_mark_is_untouched():
    assert np.array_equal(Shaped().samples, made_speech().sound.samples)


def test_an_emphasis_peaks_a_semitone_over_the_range_and_is_a_third_longer():
    shaped = Shaped("ah *ah* ah ah")
    assert shaped.pitch(1).max() == pytest.approx(5, abs=0.3)
    assert shaped.length_s(1) == pytest.approx(1.35 * 0.3, abs=0.01)
    assert np.median(shaped.pitch(3)) == pytest.approx(-0.5, abs=0.2)


@pytest.mark.parametrize(
    ("label", "lowest", "end"), [("L-L%", -2, -2), ("L-H%", -2, 2), ("H-H%", 0, 6)]
)
def test_an_edge_tone_reaches_its_targets(label, lowest, end):
    shaped = Shaped(f"ah ah ah ah[{label}]")
    assert (shaped.pitch(3).min(), shaped.pitch(3)[-1]) == pytest.approx((lowest, end), abs=0.3)
    assert abs(shaped.pitch(1)).max() < 0.05


@pytest.mark.parametrize(("heights", "lowest", "end"), [([-4], -4, -4), ([-3, 4], -3, 4)])
def test_a_tone_that_no_inventory_has_is_realised_from_its_targets(heights, lowest, end):
    anchors = [Anchor.AFTER_ACCENT, Anchor.PHRASE_END][-len(heights) :]
    pitch = Shaped(tone=EdgeTone("X%", "New", tuple(map(TonalTarget, anchors, heights)))).pitch(3)
    assert (pitch.min(), pitch[-1]) == pytest.approx((lowest, end), abs=0.3)


def test_a_wider_range_gives_a_higher_question():
    wide = replace(made_speech(), speaker=replace(SPEAKER, high_hz=F0_HZ * 2 ** (6 / 12)))
    assert Shaped("ah ah ah ah[H-H%]", speech=wide).pitch(3)[-1] == pytest.approx(7.5, abs=0.3)


def test_a_dragged_point_and_length_are_met():
    shaped = Shaped(
        pitch=[PitchPoint(2, 0.5, 2 ** (3 / 12) * F0_HZ)], lengths=[Length(0, None, 0.5)]
    )
    assert shaped.pitch(2).max() == pytest.approx(3, abs=0.15)
    assert shaped.length_s(0) == pytest.approx(0.5, abs=0.006)


def test_a_drawn_rise_is_completed_before_the_voicing_ends_and_is_labelled():
    places = np.linspace(0, 0.98, 15)
    points = [PitchPoint(3, at, F0_HZ * 2 ** (max(at - 0.5, 0) / 0.48 * 7 / 12)) for at in places]
    shaped = Shaped("ah ah ah ah[L-L%]", speech=made_speech(devoiced_periods=24), pitch=points)
    assert shaped.pitch(3).max() == pytest.approx(7, abs=0.5)
    assert shaped.shaping.drawn_tones[3].label == "H-H%"
    assert shaped.length_s(3) == pytest.approx(0.3, abs=0.01)


@pytest.mark.parametrize(("enabled", "added"), [(True, 6), (False, 0)])
def test_an_outcome_says_what_was_asked_found_and_added(enabled, added):
    (outcome,) = Shaped("ah ah ah ah[H-H%]", enabled=enabled).shaping.outcomes
    final = outcome.measurements[0]
    assert (final.asked, final.selected, final.added) == pytest.approx((6, 0, added), abs=0.1)
