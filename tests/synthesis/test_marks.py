"""Marks are measured from the samples, by a pitch tracker that knows nothing of the engine."""

import json
from itertools import combinations

import numpy as np
import pytest

import workbench
from workbench.audio.contour import final_movement, semitones, without_creak
from workbench.audio.pitch import PitchLimits, track_pitch
from workbench.text.tones import TOBI
from workbench.voice.contexts import Column


def word_contours(rendition):
    pitch = track_pitch(rendition.sound, PitchLimits(110, 520))
    voiced = np.isfinite(pitch.f0_hz)
    contour, times_s = semitones(pitch.f0_hz[voiced]), pitch.times_s[voiced]
    return [contour[(times_s >= w.start_s) & (times_s < w.end_s)] for w in rendition.words]


def length_s(rendition, word):
    return rendition.words[word].end_s - rendition.words[word].start_s


def silences_s(samples, rate, level_db):
    """The lengths of the quiet runs after the first sound."""
    frame = rate // 200
    power = np.square(samples[: len(samples) // frame * frame]).reshape(-1, frame).mean(axis=1)
    quiet = power < 10 ** (level_db / 10)
    edges = np.flatnonzero(np.diff(quiet[quiet.argmin() :], prepend=False, append=False))
    return np.diff(edges)[::2] * frame / rate


@pytest.mark.parametrize("place", range(6))
def test_the_emphasised_word_is_the_highest_and_is_longer_than_it_was(say, place):
    words = ["we", "ran", "along", "my", "narrow", "lane"]
    plain = say(" ".join(words), k=1).renditions[0]
    words[place] = f"*{words[place]}*"
    marked = say(" ".join(words), k=1).renditions[0]
    peaks = [np.percentile(contour, 80) for contour in word_contours(marked)]
    assert peaks.pop(place) > max(peaks) + 1
    assert length_s(marked, place) > length_s(plain, place)


@pytest.mark.parametrize(
    "text", ["They borrowed a ladder", "We can go by car", "It was a small boat"]
)
def test_each_tone_has_its_own_ending(say, text):
    endings = {}
    for tone in TOBI.edge_tones:
        *before, last = word_contours(say(f"{text}[{tone}]", k=1).renditions[0])
        rise, end = final_movement(without_creak(last))  # as a tracker errs in a stop's closure
        endings[tone] = rise, end - np.median(np.concatenate(before))
    assert endings[TOBI.statement][1] < -0.5
    assert endings[TOBI.continuation][0] > 2
    assert endings[TOBI.continuation][1] < 4 < endings[TOBI.question][1] < 12


def test_a_tone_on_a_voiceless_word_is_carried_by_the_word_before(say):
    contours = word_contours(say("We will all go now psst[/P S T/][H-H%]", k=1).renditions[0])
    assert np.concatenate(contours[4:]).max() > np.median(np.concatenate(contours[:4])) + 4


def test_pinned_accents_and_breaks_are_heard(say):
    def one(mark):
        return say(f"We saw the yellow{mark} lion[~] near the river.", k=1).renditions[0]

    on, off = (np.percentile(word_contours(one(mark))[3], 80) for mark in ("[+][~]", "[-][~]"))
    assert on > off + 1.5
    assert length_s(one("[+][|]"), 3) > length_s(one("[+][~]"), 3) + 0.02


def test_samples_outside_the_shaped_stretches_are_untouched(say):
    text = "My brother[+] carried seven boxes up the hill[H-H%]"
    shaped, plain = (say(text, k=1, shaping=on).renditions[0] for on in (True, False))
    assert not len(plain.shaped_s)
    assert 0 < np.diff(shaped.shaped_s).sum() < shaped.duration_s / 2
    rate, compared = shaped.sound.rate, 0
    for start_s, end_s in np.array([0, *shaped.shaped_s.ravel(), shaped.duration_s]).reshape(-1, 2):
        start, end = round(start_s * rate), round(end_s * rate)
        old = plain.warp.moved[np.searchsorted(shaped.warp.moved, start)]
        assert np.array_equal(
            shaped.sound.samples[start:end], plain.sound.samples[old:][: end - start]
        )
        compared += end - start
    assert compared > rate


def test_a_mark_that_selection_meets_is_left_alone(say, sample_takes):
    statements = [text for _, text, _ in sample_takes if text.endswith(".") and "," not in text]
    untouched = [not len(say(text, k=1).renditions[0].shaped_s) for text in statements[:30]]
    assert sum(untouched) >= 12


@pytest.mark.parametrize("shaping", [True, False])
def test_the_report_says_what_was_asked_selected_and_added(voice_folder, shaping):
    synthesizer = workbench.Synthesizer(workbench.Voice.load(voice_folder), k=1, shaping=shaping)
    report = json.loads(
        json.dumps(synthesizer.say("No. Is *my* name on it?").report(), allow_nan=False)
    )
    marks = report["alternatives"][0]["marks"]
    assert [(m["word"], m["mark"]) for m in marks] == [(0, "L-L%"), (2, "emphasis"), (5, "H-H%")]
    for first in (mark["measures"][0] for mark in marks[1:]):
        if shaping:
            assert first["selected"] + first["added"] > first["asked"] - 1.1
        else:
            assert first["added"] == 0


@pytest.mark.parametrize("shaping", [True, False])
@pytest.mark.parametrize(
    "text",
    [
        "We stop[400ms] to talk.",
        "I know[400ms] all of them.",
        "Is it *yours*[400ms]?",
        "We are done.[400ms] Please go[100ms]",
    ],
)
def test_a_pinned_pause_is_that_much_silence(voice_folder, text, shaping):
    voice = workbench.Voice.load(voice_folder)
    speech = workbench.Synthesizer(voice, k=1, shaping=shaping).say(text)
    for level_db in (-55, -90):
        longest_s = silences_s(speech.samples, speech.sample_rate, level_db).max()
        assert longest_s == pytest.approx(0.4, abs=0.02)


def test_ssml_changes_rate_pitch_and_volume(say):
    plain, changed = (
        say(f"<speak>{tags[0]}We are all alone{tags[1]} now.</speak>", k=1).renditions[0]
        for tags in (("", ""), ('<prosody rate="50%" pitch="+3st" volume="-6dB">', "</prosody>"))
    )
    assert length_s(changed, 3) == pytest.approx(2 * length_s(plain, 3), rel=0.05)
    higher = np.median(word_contours(changed)[2]) - np.median(word_contours(plain)[2])
    assert higher == pytest.approx(3, abs=0.4)
    levels = [
        r.sound.between(r.words[2].start_s, r.words[2].end_s).samples.std()
        for r in (changed, plain)
    ]
    assert 20 * np.log10(levels[0] / levels[1]) == pytest.approx(-6, abs=1.5)


def test_alternatives_sound_different(say):
    renditions = say("The old man rowed over the lake.").renditions[:5]
    profiles = [
        np.array(
            [
                (np.median(c) if len(c) else np.nan, length_s(r, n))
                for n, c in enumerate(word_contours(r))
            ]
        )
        for r in renditions
    ]
    differ = [(np.abs(a - b) >= (1.5, 0.08)).any() for a, b in combinations(profiles, 2)]
    assert len(differ) == 10
    assert sum(differ) >= 9


def test_a_fully_pinned_sentence_still_has_acoustic_alternatives(say):
    renditions = say(say("The old man rowed over the lake.").renditions[0].text).renditions
    assert len(renditions) > 2
    assert len({rendition.text for rendition in renditions}) == 1


def test_an_emphasis_early_in_a_sentence_leaves_it_several_alternatives(say):
    assert len(say("Did Maria *really* borrow the yellow canoe?").renditions) >= 7


def test_the_tone_cost_picks_units_that_had_that_tone(say, voice, sample_takes):
    def matches(on):
        texts = [text for _, text, _ in sample_takes[150:] if text.endswith("?")][:30]
        units = np.concatenate([say(t, k=1, tone_cost=on).renditions[0].units for t in texts])
        return (
            voice.units.contexts[units // 2, Column.TONE] == voice.codes.tone_id(TOBI.question)
        ).sum()

    assert matches(True) > matches(False)


def test_an_accent_mismatch_costs_one_less_the_entropy(selection_of, say, voice):
    def costs(**switches):
        found = selection_of(say("Then we can go.", k=1, **switches).renditions[0]).search
        step = 2 * found.targets.contexts.nuclei[0]
        candidates = found.candidates[step]
        return found.targets.alternative, dict(zip(candidates.units, candidates.costs, strict=True))

    (alternative, none), (_, full) = costs(accent_cost=False), costs(optional_accents=False)
    _, discounted = costs()
    shared = none.keys() & full.keys() & discounted.keys()
    wrong = [
        u
        for u in shared
        if voice.units.contexts[u // 2, Column.ACCENT] != bool(alternative.accents[0])
    ]
    shares = [(discounted[unit] - none[unit]) / (full[unit] - none[unit]) for unit in wrong]
    assert 0.1 < alternative.optionality[0] < 1
    assert shares == pytest.approx([1 - alternative.optionality[0]] * max(len(wrong), 1), abs=1e-3)


def test_the_emphasis_cost_falls_on_vowels(selection_of, say):
    on, off = (
        selection_of(say("We *need* it.", k=1, emphasis_cost=switch).renditions[0])
        for switch in (True, False)
    )
    vowel = 2 * on.search.targets.contexts.nuclei[1]
    extra = [
        a.costs[0] - b.costs[0]
        for a, b in zip(on.search.candidates, off.search.candidates, strict=True)
    ]
    assert extra[vowel] > 0.5
    assert extra[1] == 0
