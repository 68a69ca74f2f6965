import json
import shutil

import numpy as np
import parselmouth
import pytest
import soundfile
from parselmouth.praat import call

import workbench
from tests.voice.english import SILENCE_ID
from workbench import WorkbenchError
from workbench.audio.pitch import rough_f0_hz
from workbench.audio.sound import Sound, read_sound
from workbench.voice import store
from workbench.voice.build.builder import build_voice
from workbench.voice.contexts import Column
from workbench.voice.loading import load_voice


def contents(folder):
    return {p: p.read_bytes() for p in folder.rglob("*") if p.is_file() and p.name[0] != "."}


def test_speech_units_tile_their_recordings(voice):
    spans, table = voice.units.spans, voice.units.contexts
    assert len(spans) == 2 * len(table)
    assert (spans[:, 1] > spans[:, 0]).all()
    spoken = np.flatnonzero((table[:, Column.PHONE] != SILENCE_ID).repeat(2))
    assert np.array_equal(spans[spoken, 1], spans[spoken + 1, 0])
    assert np.array_equal(spans[spoken, 0], spans[spoken - 1, 1])


def test_a_voice_is_plain_mapped_arrays_and_versioned_json(voice_folder, voice):
    assert {path.suffix for path in contents(voice_folder)} == {".json", ".npy"}
    assert json.loads((voice_folder / "voice.json").read_text())["version"] == store.VERSION
    assert isinstance(voice.audio.base, np.memmap)


@pytest.mark.slow
def test_a_low_voice_in_mixed_formats_builds_and_speaks_low(tmp_path, sample_takes):
    corpus = tmp_path / "a man’s corpus"
    corpus.mkdir()
    for number, (audio, text, _) in enumerate(sample_takes[:10]):
        low = call(parselmouth.Sound(str(audio)), "Change gender", 100, 500, 0.86, 100, 1, 1)
        rate = (44100, 44100, 8000)[number % 3]
        samples = Sound(low.values[0], 22050).resampled(rate).samples * (0.1 + number / 10)
        soundfile.write(corpus / f"{number}.wav", np.tile(samples[:, None], 1 + number % 2), rate)
        (corpus / f"{number}.{'txt' if number % 2 else 'lab'}").write_text(text, "utf-16")
    build_voice(corpus, tmp_path / "voice")
    about = load_voice(tmp_path / "voice").description
    assert (about.sample_rate, about.skipped) == (44100, ())
    assert about.median_f0_hz == pytest.approx(100, rel=0.1)
    speech = workbench.Synthesizer(workbench.Voice.load(tmp_path / "voice")).say("Nine men ran.")
    assert np.median(rough_f0_hz(Sound(speech.samples, 44100))) == pytest.approx(100, rel=0.25)


def test_bad_recordings_are_skipped_with_their_reasons(tmp_path, make_corpus, sample_takes):
    corpus = make_corpus(tmp_path / "corpus", 2)
    (corpus / "broken.wav").write_text("no audio")
    soundfile.write(corpus / "silent.wav", np.zeros(16000), 16000)
    for name in ("alone", "wrong", "blank"):
        shutil.copy(sample_takes[3][0], corpus / f"{name}.flac")
    for name in ("broken", "silent", "wrong"):
        (corpus / f"{name}.txt").write_text(sample_takes[4][1])
    (corpus / "blank.txt").write_text(" \n")
    build_voice(corpus, tmp_path / "voice")
    about = load_voice(tmp_path / "voice").description
    assert len(about.sources) == 2
    reasons = {"broken": "as audio", "alone": "no transcript", "blank": "no words"}
    reasons |= {"wrong": "does not match", "silent": "cannot be aligned"}
    assert {name for name, reason in about.skipped if reasons[name] in reason} == set(reasons)


def test_a_voice_of_one_recording_says_anything_and_names_its_stand_ins(tmp_path, make_corpus):
    build_voice(make_corpus(tmp_path / "corpus", 1), tmp_path / "voice")
    speech = workbench.Synthesizer(workbench.Voice.load(tmp_path / "voice")).say(
        "Beige, or *moist*?"
    )
    assert any("no ZH" in warning and "Beige" in warning for warning in speech.warnings)
    assert np.isfinite(speech.score)
    assert 0.01 < np.abs(speech.samples).max() < 1


@pytest.mark.parametrize("stage", ["Analysing", "Training the models", "publishing"])
def test_a_failed_build_leaves_the_old_voice_whole(
    tmp_path, make_corpus, voice_folder, monkeypatch, stage
):
    folder = shutil.copytree(voice_folder, tmp_path / "voice")
    before = contents(folder)

    def fail(now, *_):
        if now == stage or isinstance(now, dict):
            raise OSError(28, "No space left on device")

    monkeypatch.setattr(store, "write_files", fail)
    with pytest.raises((OSError, WorkbenchError), match="space left"):
        build_voice(make_corpus(tmp_path / "corpus", 2), folder, fail)
    assert contents(folder) == before


def test_a_rebuild_replaces_the_voice_and_spares_one_that_is_open(
    tmp_path, make_corpus, voice_folder, voice
):
    folder = shutil.copytree(voice_folder, tmp_path / "voice")
    old = load_voice(folder)
    build_voice(make_corpus(tmp_path / "corpus", 2), folder)
    assert len(load_voice(folder).description.sources) == 2
    assert np.array_equal(old.audio, voice.audio)


def test_a_folder_of_other_files_is_not_built_into(tmp_path, make_corpus):
    corpus = make_corpus(tmp_path / "corpus", 1)
    with pytest.raises(WorkbenchError, match="holds other files"):
        build_voice(corpus, corpus)


def test_a_corpus_with_nothing_usable_says_why_and_leaves_nothing(tmp_path, sample_takes):
    shutil.copy(sample_takes[0][0], tmp_path / "a.flac")
    with pytest.raises(WorkbenchError, match="a: It has no transcript"):
        build_voice(tmp_path, tmp_path / "voice")
    assert not (tmp_path / "voice").exists()


@pytest.mark.parametrize("name", ["voice.json", "*/audio.npy", "*/units.spans.npy"])
@pytest.mark.parametrize(
    "damage", [lambda d: d[: len(d) // 2], lambda d: b"", lambda d: d[:20] + d[40:]]
)
def test_a_damaged_voice_is_called_damaged(tmp_path, voice_folder, name, damage):
    path = next(shutil.copytree(voice_folder, tmp_path / "voice").glob(name))
    path.write_bytes(damage(path.read_bytes()))
    with pytest.raises(WorkbenchError, match="is damaged"):
        load_voice(tmp_path / "voice")


def test_a_changed_index_is_noticed_before_a_kernel_follows_it(tmp_path, voice_folder):
    path = next(shutil.copytree(voice_folder, tmp_path / "voice").glob("*/marks.npy"))
    path.write_bytes(path.read_bytes()[:-8] + b"\x7f" * 8)
    with pytest.raises(WorkbenchError, match=r"marks\.npy has changed"):
        load_voice(tmp_path / "voice")


def test_a_voice_from_a_newer_release_asks_for_an_update(tmp_path):
    (tmp_path / "voice.json").write_text(json.dumps({"format": store.FORMAT, "version": 99}))
    with pytest.raises(WorkbenchError, match=r"version 99.*Update"):
        load_voice(tmp_path)


def test_the_sample_corpus_is_small_and_whole(sample_takes):
    folder = sample_takes[0][0].parents[1]
    assert sum(len(data) for data in contents(folder).values()) < 50_000_000
    assert [text for _, text, _ in sample_takes] == (folder / "script.txt").read_text().splitlines()
    assert all(audio.exists() and grid.exists() for audio, _, grid in sample_takes)
    assert read_sound(sample_takes[-1][0]).duration_s > 1
