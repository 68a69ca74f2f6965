"""Pauses and pitch ranges that punctuation and SSML ask for, measured from the samples."""

import numpy as np
import pytest

import workbench
from workbench.audio.contour import semitones
from workbench.audio.pitch import PitchLimits, track_pitch
from workbench.audio.sound import Sound


@pytest.fixture(scope="module")
def speak(voice_folder):
    return workbench.Synthesizer(workbench.Voice.load(voice_folder), k=3).say


def silence_s(speech, word):
    """The longest quiet run from the start of that word to the end of the next."""
    rate, frame = speech.sample_rate, speech.sample_rate // 200
    start, end = speech.words[word].start, speech.words[word + 1].end
    samples = speech.samples[round(start * rate) : round(end * rate)]
    power = np.square(samples[: len(samples) // frame * frame]).reshape(-1, frame).mean(axis=1)
    edges = np.flatnonzero(np.diff(power < 1e-5, prepend=False, append=False))
    return np.diff(edges)[::2].max(initial=0) * frame / rate


def gap_s(speech, word):
    return speech.words[word + 1].start - speech.words[word].end


def f0_hz(speech):
    track = track_pitch(Sound(speech.samples, speech.sample_rate), PitchLimits(100, 520)).f0_hz
    return track[np.isfinite(track)]


@pytest.mark.parametrize(
    "sign", ["... ", "… ", "…", " . . . ", "—", " — ", "--", " -- ", " – ", " - "]
)
def test_an_ellipsis_or_a_dash_is_a_pause_in_every_alternative(speak, sign):
    for alternative in speak(f"We saw a{sign}yellow lion.").alternatives:
        assert silence_s(alternative, 2) >= 0.2
        assert silence_s(speak(alternative.text), 2) >= 0.2


@pytest.mark.parametrize("text", ["A well-worn map.", "The Rome–Milan line.", "We run --now."])
def test_a_hyphen_or_a_dash_that_joins_is_no_pause(speak, text):
    assert gap_s(speak(text), 1) == 0


@pytest.mark.parametrize(("mark", "wanted_s"), [("[~]", 0), ("[|]", 0), ("[90ms]", 0.09)])
@pytest.mark.parametrize("sign", ["...", " —"])
def test_a_mark_overrules_an_ellipsis_or_a_dash(speak, sign, mark, wanted_s):
    assert gap_s(speak(f"We ran{mark}{sign} all day."), 1) == pytest.approx(wanted_s, abs=0.005)


@pytest.mark.parametrize(
    ("sentences", "paragraphs"),
    [
        ("We ran.\nAll was well.", "We ran.\r\n \r\nAll was well."),
        ("<speak><s>We ran</s><s>All</s></speak>", "<speak><p><s>We ran</s></p><p>All</p></speak>"),
        ("- We ran\n- All was well", "# We ran\nAll was well"),
    ],
)
def test_a_paragraph_has_a_longer_pause_than_a_sentence(speak, sentences, paragraphs):
    shorter_s, longer = silence_s(speak(sentences), 1), speak(paragraphs)
    assert silence_s(longer, 1) > shorter_s + 0.4
    assert silence_s(speak(longer.text), 1) > shorter_s + 0.4


def test_a_pinned_pause_overrules_a_paragraphs(speak):
    assert silence_s(speak("We ran.[150ms]\n\nAll was well."), 1) == pytest.approx(0.15, abs=0.03)


def test_a_blank_line_at_the_end_adds_no_silence(speak):
    assert np.array_equal(speak("We ran.\n\n").samples, speak("We ran.").samples)


def test_a_weak_break_shortens_the_pause_between_sentences_and_none_removes_it(speak):
    none, weak, usual = (
        gap_s(speak(f"<speak>We ran.{tag}All was well.</speak>"), 1)
        for tag in ('<break strength="none"/>', '<break strength="weak"/>', " ")
    )
    assert 0 == none < weak < usual - 0.15


@pytest.mark.parametrize(
    "words",
    ["We won the game", "That is a lovely garden", "She *won* the game", "Thank you", "Stop"],
)
def test_an_exclamation_has_a_wider_pitch_range_than_a_statement(speak, words):
    plain, exclaimed = (
        np.ptp(np.percentile(semitones(f0_hz(speak(words + stop))), [5, 95])) for stop in ".!"
    )
    assert exclaimed > plain + 1.5


def test_only_the_exclaimed_clause_is_widened(speak):
    speech = speak('He said, "We won the game!" and ran away.')
    entry = speech.report()["alternatives"][0]
    (mark,) = (mark for mark in entry["marks"] if mark["mark"] == "exclamation")
    assert (mark["word"], mark["measures"][0]["added"] > 1.5) == (5, True)
    assert entry["shaped"][0][0] > speech.words[0].end


@pytest.mark.parametrize(
    ("opening", "wanted_s"),
    [
        ('<break time="700ms"/>', 0.7),
        ('<p><break time="1s"/></p><break time="0.5s"/>', 1.5),
        ('<prosody rate="fast"><break strength="x-strong"/></prosody>', 1),
    ],
)
def test_a_break_before_the_first_word_delays_it(speak, opening, wanted_s):
    speech = speak(f"<speak>{opening}All is well. We ran.</speak>")
    assert speech.words[0].start == pytest.approx(wanted_s, abs=0.002)
    onset_s = (np.abs(speech.samples) > 0.01).argmax() / speech.sample_rate
    assert onset_s == pytest.approx(wanted_s, abs=0.06)
    assert (gap_s(speech, 2) < 0.5, speech.warnings) == (True, ())


@pytest.mark.parametrize("wanted_hz", [130, 260])
def test_a_pitch_in_hertz_is_that_pitch(speak, wanted_hz):
    speech = speak(f'<speak><prosody pitch="{wanted_hz}Hz">We are all alone now.</prosody></speak>')
    assert np.median(f0_hz(speech)) == pytest.approx(wanted_hz, rel=0.03)


def test_a_change_in_hertz_starts_from_the_voices_pitch(speak):
    plain = speak("We are all alone now.")
    raised = speak('<speak><prosody pitch="+80Hz">We are all alone now.</prosody></speak>')
    assert np.median(f0_hz(raised)) - np.median(f0_hz(plain)) == pytest.approx(80, abs=5)
