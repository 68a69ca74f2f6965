"""The diphone engine and the compact voice, measured from their samples."""

import shutil
from dataclasses import replace

import numpy as np
import pytest

import workbench
from tests.in_english import read
from tests.voice.english import PHONE_IDS
from workbench.audio.contour import final_movement, semitones
from workbench.audio.pitch import PitchLimits, track_pitch
from workbench.shaping.edits import Length
from workbench.synthesis.edits import Edits
from workbench.synthesis.engine import Engine
from workbench.synthesis.provenance import find_unit, name_unit
from workbench.synthesis.settings import ContourModel, EngineKind, Settings
from workbench.voice.build.builder import build_voice, compacted
from workbench.voice.contexts import Column
from workbench.voice.diphones import DiphoneTable, kinds_of
from workbench.voice.units import LOG_DURATION

DIPHONE = EngineKind.DIPHONE
SENTENCE = "My neighbour rarely leaves the farm in the morning."


def heard(rendition):
    return track_pitch(rendition.sound, PitchLimits(100, 520))


def in_word(rendition, index):
    pitch, word = heard(rendition), rendition.words[index]
    f0_hz = pitch.f0_hz[(pitch.times_s >= word.start_s) & (pitch.times_s < word.end_s)]
    return semitones(f0_hz[np.isfinite(f0_hz)])


def test_every_diphone_of_the_corpus_has_exactly_one_unit(voice):
    kinds, inside = (
        kinds_of(voice.units.contexts, voice.phones),
        np.diff(voice.units.recordings) == 0,
    )
    kept = list(zip(kinds[voice.diphones], kinds[voice.diphones + 1], strict=True))
    assert sorted(kept) == sorted(set(zip(kinds[:-1][inside], kinds[1:][inside], strict=True)))


def test_a_missing_diphone_keeps_each_halfs_own_phone_beside_the_nearest_neighbour(voice):
    table, kinds = voice.units.contexts, kinds_of(voice.units.contexts, voice.phones)
    wanted = np.array([PHONE_IDS["S"], PHONE_IDS["IY"]])
    pairs = np.column_stack([kinds[voice.diphones], kinds[voice.diphones + 1]])
    others = voice.diphones[(pairs != wanted).any(axis=1)]
    assert len(others) == len(voice.diphones) - 1
    first, second = (
        DiphoneTable(voice.units, others, voice.phones).unit(wanted, half, []) for half in (1, 2)
    )
    assert (first % 2, second % 2) == (1, 0)
    assert table[first // 2, Column.PHONE] == PHONE_IDS["S"]
    assert table[first // 2, Column.RIGHT] in (PHONE_IDS["IH"], PHONE_IDS["EY"])
    assert table[second // 2, Column.PHONE] == PHONE_IDS["IY"]
    assert table[second // 2, Column.LEFT] in (PHONE_IDS["Z"], PHONE_IDS["SH"], PHONE_IDS["TH"])


@pytest.mark.parametrize("engine", EngineKind)
@pytest.mark.parametrize("contour", ContourModel)
def test_the_imposed_contour_is_what_a_tracker_reads_back(
    selection_of, say, voice, engine, contour
):
    best = say(SENTENCE, k=1, engine=engine, contour=contour, shaping=False).renditions[0]
    pitch, targets = heard(best), selection_of(best).search.targets
    drawn = np.interp(pitch.times_s, best.contour.times_s, best.contour.f0_hz)
    assert np.nanmedian(abs(semitones(pitch.f0_hz / drawn, 1))) < 0.25
    edges_s = np.append(0, best.step_times_s[1::2])
    nuclei = targets.contexts.nuclei
    vowels = np.interp((edges_s[nuclei] + edges_s[nuclei + 1]) / 2, pitch.times_s, pitch.f0_hz)
    errors = semitones(vowels, voice.description.median_f0_hz) - targets.contour
    assert np.nanmedian(abs(errors)) < 0.5


def test_phones_last_as_long_as_the_model_says(selection_of, say):
    best = say(SENTENCE, k=1, engine=DIPHONE, shaping=False).renditions[0]
    targets = selection_of(best).search.targets
    wanted_s = np.exp(targets.predicted[:, LOG_DURATION]).reshape(-1, 2).sum(axis=1)
    lengths_s = np.concatenate([np.diff(word.edges_s) for word in best.words])
    assert np.median(abs(lengths_s / wanted_s[targets.contexts.words >= 0] - 1)) < 0.1


def test_diphones_obey_emphasis_tones_pauses_and_edits(say, voice):
    marked = say("We ran *along* my narrow lane", k=1, engine=DIPHONE).renditions[0]
    peaks = [np.percentile(in_word(marked, index), 80) for index in range(6)]
    assert peaks.pop(2) > max(peaks) + 1
    ends = [
        final_movement(in_word(say(f"We know Mary[{t}]", k=1, engine=DIPHONE).renditions[0], 2))[1]
        for t in ("L-L%", "L-H%", "H-H%")
    ]
    assert (np.diff(ends) > 2).all()
    paused = say("We stop[400ms] to talk.", k=1, engine=DIPHONE).renditions[0].words
    assert paused[2].start_s - paused[1].end_s == pytest.approx(0.4, abs=0.02)
    edits, settings = Edits(lengths=(Length(1, None, 0.6),)), Settings(k=1, engine=DIPHONE)
    word = Engine(voice).speak(read(SENTENCE).utterances[0], settings, edits).renditions[0].words[1]
    assert word.end_s - word.start_s == pytest.approx(0.6, abs=0.02)


def test_a_banned_diphone_is_backed_off_from(say, voice):
    settings, utterance = Settings(k=1, engine=DIPHONE), read(SENTENCE).utterances[0]
    unit = say(SENTENCE, k=1, engine=DIPHONE).renditions[0].units[5]
    edits = Edits(banned=(name_unit(voice, unit),))
    assert unit not in Engine(voice).speak(utterance, settings, edits).renditions[0].units


@pytest.mark.slow
def test_a_compact_voice_sounds_as_the_full_ones_diphones_do(say, voice):
    small = compacted(voice)
    assert len(small.audio) < len(voice.audio) / 3
    ours = Engine(small).speak(read(SENTENCE).utterances[0], Settings(k=3)).renditions
    theirs = say(SENTENCE, k=3, engine=DIPHONE).renditions
    assert len(ours) == 3
    for rendition, other in zip(ours, theirs, strict=True):
        assert rendition.text == other.text
        assert np.corrcoef(rendition.sound.samples, other.sound.samples)[0, 1] > 0.999
    selected = Engine(small).speak(ours[0].alternative.utterance, Settings(engine=EngineKind.UNITS))
    assert selected.renditions[0].sound.duration_s > 1


def test_a_compact_voice_speaks_with_its_corpus_gone(make_corpus, tmp_path):
    build_voice(make_corpus(tmp_path / "corpus", 8), tmp_path / "voice", compact=True)
    shutil.rmtree(tmp_path / "corpus")
    speech = workbench.Synthesizer(workbench.Voice.load(tmp_path / "voice")).say("Azure joy? Oh!")
    assert [word.text for word in speech.words] == ["Azure", "joy", "Oh"]
    assert 0.05 < abs(speech.samples).max() < 1


def test_another_voices_database_gives_its_shape_in_our_range(
    selection_of, say, voice, monkeypatch
):
    nip = voice.contours.nip
    upside_down = replace(nip, pitch=-3 * nip.pitch, quantiles=-3 * nip.quantiles[:, ::-1])
    lender = replace(voice, contours=replace(voice.contours, nip=upside_down))
    monkeypatch.setattr("workbench.synthesis.contour_models.load_voice", lambda folder: lender)
    usual, lent = (
        selection_of(
            say(SENTENCE, k=1, engine=DIPHONE, nip_from=folder).renditions[0]
        ).search.targets.contour
        for folder in (None, "lender")
    )
    assert np.median(abs(usual + lent)) < 0.01 < usual.std()


def test_a_unit_has_one_name_in_the_full_voice_and_the_compact_one(voice):
    small = compacted(voice)
    for index in (0, 50, len(voice.diphones) - 1):
        for half in (1, 2):
            unit, compact_unit = 2 * int(voice.diphones[index]) + half, 4 * index + half
            assert find_unit(small, name_unit(voice, unit)) == compact_unit
            assert find_unit(voice, name_unit(small, compact_unit)) == unit
            assert small.units.starts_s[compact_unit] == voice.units.starts_s[unit]
    kept = {*(2 * voice.diphones + 1).tolist(), *(2 * voice.diphones + 2).tolist()}
    dropped = min(set(range(len(voice.units.spans))) - kept)
    assert find_unit(small, name_unit(voice, dropped)) is None
