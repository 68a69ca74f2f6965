import shutil
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest

from tests.evaluation.listening.made import design_of, frozen, make, tone
from tests.in_english import read
from workbench.audio.sound import Sound, to_pcm
from workbench.base.errors import WorkbenchError
from workbench.evaluation.listening.analysis.analyse import analyse
from workbench.evaluation.listening.design.conditions import (
    format_changes,
    parse_changes,
    settings_of,
)
from workbench.evaluation.listening.design.design import (
    Choice,
    Condition,
    Continuum,
    Criterion,
    Design,
    Kind,
    SoundFile,
    load_design,
    save_design,
)
from workbench.evaluation.listening.design.freezing import loudness_lufs, match_loudness
from workbench.evaluation.listening.design.sound_files import named_sounds
from workbench.evaluation.listening.design.stimuli import changed_share, mean_entropy_bits
from workbench.evaluation.listening.design.wording import wording_of
from workbench.evaluation.listening.running.frozen_test import load_test
from workbench.evaluation.listening.running.session import presentation_order

VERSION_1 = Path(__file__).parents[1] / "version_1"


def test_the_meter_reads_a_full_scale_tone_as_the_standard_says():
    samples = np.sin(2 * np.pi * 997 * np.arange(48000) / 48000)
    assert loudness_lufs(Sound(samples, 48000)) == pytest.approx(-3.01, abs=0.06)


def test_stimuli_have_one_rate_and_one_loudness_and_outlive_their_files(tmp_path):
    sounds = (
        SoundFile(tone(tmp_path / "in/a.wav", 300, level=0.9, duration_s=1, rate=16000), "s", "a"),
        SoundFile(tone(tmp_path / "in/b.flac", 2000, level=0.001, duration_s=0.1), "s", "b"),
    )
    made = frozen(Design(Kind.CMOS, sounds=sounds), tmp_path / "test")
    shutil.rmtree(tmp_path / "in")
    test = load_test(tmp_path / "test")
    heard = list(map(test.sound_of, test.stimuli))
    assert [sound.rate for sound in heard] == [16000, 16000]
    assert list(map(loudness_lufs, heard)) == pytest.approx([-23, -23], abs=0.05)
    assert "8000 to 16000 Hz" in made.warnings[0]


def test_all_are_made_quieter_where_one_would_clip():
    hum = 0.002 * np.sin(np.arange(16000, dtype="f4") / 5)
    click = np.where(np.arange(16000) == 900, 1, hum).astype("f4")
    sounds, level = match_loudness([Sound(hum, 16000), Sound(click, 16000)])
    assert level < -30
    assert np.abs(sounds[1].samples).max() == pytest.approx(0.891, abs=0.001)
    assert loudness_lufs(sounds[0]) == pytest.approx(loudness_lufs(sounds[1]), abs=0.01)


def test_sentences_are_crossed_with_conditions_and_chosen_by_entropy(tmp_path, voice_folder, say):
    sentences = ("Go[+] home[+].", "He *did* have one.", "They might come back.")
    design = Design(
        Kind.PREFERENCE,
        sentences=sentences,
        conditions=("diphone-nip", Condition("ours", "proposed", {"survivors": 20})),
        choose=Choice(Criterion.ENTROPY, 1),
        voice=str(voice_folder),
    )
    bits = {sentence: mean_entropy_bits(read(sentence)) for sentence in sentences}
    assert bits[sentences[0]] == 0
    test, best = frozen(design, tmp_path / "test").test, max(bits, key=bits.get)
    stimuli = list(test.stimuli.values())
    assert [(stimulus.sentence, stimulus.condition) for stimulus in stimuli] == [
        (best, "diphone-nip"),
        (best, "ours"),
    ]
    spoken = say(best, k=1, survivors=20).renditions[0].sound.samples
    assert np.corrcoef(to_pcm(spoken), test.sound_of(stimuli[1].id).samples)[0, 1] > 0.9999
    assert stimuli[1].origin.startswith("synthetic")
    twins = replace(design, conditions=("baseline", Condition("again", "baseline")))
    with pytest.raises(WorkbenchError, match="each sounds the same in every condition"):
        frozen(twins, tmp_path / "twins")


def test_sentences_are_chosen_by_how_far_their_pronunciation_changes(tmp_path, voice_folder):
    sentences = "*Stop*.", "And I just don't know about that."
    design = Design(
        Kind.PREFERENCE,
        sentences=sentences,
        conditions=("read", "spontaneous"),
        choose=Choice(Criterion.PRONUNCIATION, 1),
        voice=str(voice_folder),
    )
    chosen = frozen(design, tmp_path / "test").test.manifest.chosen
    assert changed_share(read(sentences[0])) == 0
    assert list(chosen) == [sentences[1]]
    assert 0.05 < chosen[sentences[1]] < 0.5


@pytest.mark.parametrize(
    ("source", "text", "emphasised"),
    [
        ("Can HE pay[H-H%]?", "Can he pay?", (1,)),
        ("CAN the BBC pay?", "Can the BBC pay?", (0,)),
        ("It costs *$5* — no more.", "It costs $5 — no more.", (2,)),
        ("<speak>Go <emphasis>home</emphasis></speak>", "Go home", (1,)),
        ("Où est _Zoë_ <b> 東京?", "Où est Zoë <b> 東京?", (2,)),
    ],
)
def test_listeners_read_a_sentence_without_its_marks(source, text, emphasised):
    wording = wording_of(source)
    assert (wording.text, wording.emphasised) == (text, emphasised)


def test_pairs_may_all_have_the_reference_and_practice_may_have_its_own_sentences(tmp_path):
    test = make(tmp_path, "cmos", "ab", "xyz", reference="y", practice=1, practice_apart=True)
    trials = [(t.is_practice, [test.stimuli[s] for s in t.stimuli]) for t in test.trials.values()]
    assert sorted((practice, heard[0].sentence) for practice, heard in trials) == [
        *[(False, "b")] * 2,
        (True, "a"),
    ]
    assert all("y" in [stimulus.condition for stimulus in heard] for _, heard in trials)


@pytest.mark.parametrize(
    ("change", "message"),
    [
        (lambda d: {"sounds": (*d.sounds, SoundFile("gone.wav", "s", "c"))}, "gone.wav is missing"),
        (lambda d: {"continua": (Continuum("gone"),)}, "folder gone is missing"),
        (lambda d: {"sounds": d.sounds[1:]}, '"s1" has only one version'),
        (lambda d: {"sounds": d.sounds[1:], "kind": Kind.RANKING}, 'no stimulus for "old"'),
        (lambda d: {"sounds": d.sounds * 2}, '"s1" has two stimuli for "old"'),
        (lambda d: {"reference": "natural"}, '"natural" is not a condition'),
        (lambda d: {"kind": Kind.IDENTIFICATION}, "two labels"),
        (
            lambda d: {"sentences": ("Hi.",), "conditions": ("best",)},
            'no ready-made condition "best"',
        ),
        (lambda d: {"sentences": ("a[|||",), "conditions": ("baseline",)}, "cannot be read"),
        (lambda d: {"questions": ("a", "a")}, 'question "a" is given twice'),
    ],
)
def test_a_faulty_design_is_named_and_leaves_no_folder(tmp_path, change, message):
    design = design_of(tmp_path, "preference")
    with pytest.raises(WorkbenchError, match=message):
        frozen(replace(design, **change(design)), tmp_path / "test")
    assert not (tmp_path / "test").exists()


def test_silence_is_refused_and_equal_versions_are_warned_of(tmp_path):
    design = design_of(tmp_path, "preference", ["s"])
    tone(tmp_path / "new0.wav", 200, level=0)
    with pytest.raises(WorkbenchError, match='"s" is silent in "new"'):
        frozen(design, tmp_path / "test")
    tone(tmp_path / "new0.wav", 200)
    assert "same samples" in frozen(design, tmp_path / "test").warnings[0]
    with pytest.raises(WorkbenchError, match="is in use"):
        frozen(design, tmp_path / "test")
    with pytest.raises(WorkbenchError, match="wav is not a folder"):
        frozen(design, tmp_path / "new0.wav/test")


def test_a_test_whose_key_has_lost_its_labels_is_called_damaged(tmp_path):
    key = make(tmp_path, "ranking").folder / "test.json"
    key.write_text(key.read_text().replace('"Excellent", "Good", "Mediocre", "Bad"', ""))
    with pytest.raises(WorkbenchError, match=r"test\.json is damaged .*no labels"):
        load_test(key.parent)


def test_a_step_that_a_continuums_table_lists_must_be_there(tmp_path):
    tone(tmp_path / "c/01.wav", 200)
    (tmp_path / "c/steps.csv").write_text("step,file\n1,01.wav\n2,02.wav\n")
    design = Design(Kind.CMOS, continua=(Continuum(str(tmp_path / "c")),))
    with pytest.raises(WorkbenchError, match=r"02\.wav is missing"):
        frozen(design, tmp_path / "test")


def test_a_folder_with_only_hidden_files_is_free(tmp_path):
    (tmp_path / "test").mkdir()
    (tmp_path / "test" / ".DS_Store").touch()
    assert len(make(tmp_path, "cmos").trials) == 2


def test_versions_share_a_sentence_however_its_accents_are_stored(tmp_path):
    sounds = (
        SoundFile(tone(tmp_path / "1.wav", 200), "caf\u00e9", "old"),
        SoundFile(tone(tmp_path / "2.wav", 300), "cafe\u0301", "new"),
    )
    test = frozen(Design(Kind.CMOS, sounds=sounds), tmp_path / "test").test
    assert {stimulus.sentence for stimulus in test.stimuli.values()} == {"caf\u00e9"}


def test_a_sounds_text_may_have_its_extension_in_capitals(tmp_path):
    tone(tmp_path / "S1_FLAT.WAV", 200)
    (tmp_path / "S1.TXT").write_text("Is it ripe?")
    assert named_sounds([tmp_path])[0].sentence == "Is it ripe?"


def test_the_voice_that_lends_a_contour_moves_with_the_design(tmp_path):
    lent = Condition("lent", settings={"nip_from": str(tmp_path / "here" / "bdl")})
    (tmp_path / "here").mkdir()
    save_design(Design(Kind.CMOS, conditions=(lent,)), tmp_path / "here" / "design.json")
    moved = (tmp_path / "here").rename(tmp_path / "there")
    (opened,) = load_design(moved / "design.json").conditions
    assert opened.settings == {"nip_from": str(moved / "bdl")}


def test_changes_to_settings_read_back_and_a_slip_is_named():
    changes = parse_changes("k=1, weights.phrase=0, shaping=False, engine=diphone")
    settings = settings_of(Condition("c", settings=parse_changes(format_changes(changes))))
    assert (settings.k, settings.shaping, settings.engine) == (1, False, "diphone")
    assert (settings.weights.phrase, settings.weights.syllable) == (0, 5)
    with pytest.raises(WorkbenchError, match='"phrse" is not one of'):
        settings_of(Condition("c", settings={"weights": {"phrse": 0}}))


def test_sounds_are_named_after_their_files_and_folders(tmp_path):
    paths = [Path(tone(tmp_path / name, 200)) for name in ("s1_flat.wav", "real/arctic_a0001.wav")]
    (tmp_path / "s1.txt").write_text("Go home.\n")
    named = [
        (sound.sentence, sound.condition) for sound in named_sounds([paths[0], paths[1].parent])
    ]
    assert named == [("Go home.", "flat"), ("arctic_a0001", "real")]


def test_a_design_moves_with_its_sounds_and_freezes_to_the_same_test(tmp_path):
    save_design(design_of(tmp_path / "a", "cmos"), tmp_path / "a/design.json")
    shutil.copytree(tmp_path / "a", tmp_path / "b")
    designs = [load_design(tmp_path / name / "design.json") for name in "ab"]
    assert Path(designs[1].sounds[0].file).parent == tmp_path / "b"
    tests = [frozen(d, tmp_path / name / "t").test for d, name in zip(designs, "ab", strict=True)]
    assert tests[0].manifest == tests[1].manifest


def test_files_of_version_1_open():
    design = load_design(VERSION_1 / "design.json")
    assert [settings_of(condition).k for condition in design.named_conditions] == [1, 3]
    test = load_test(VERSION_1 / "test")
    test.check_stimuli()
    results = analyse(test)
    [summary] = results.section("summary").records
    assert (results.is_simulated, summary["for_first"], summary["for_second"]) == (True, 0, 2)
    # A listener's order is part of the format: the pages that have been sent out follow it.
    written = (VERSION_1 / "test/answers/0123456789abcdef.json").read_text()
    places = [written.index(shown.trial.id) for shown in presentation_order(test, "simulated 1")]
    assert places == sorted(places)
