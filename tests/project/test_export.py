import json
from pathlib import Path

import numpy as np
import parselmouth
import pytest
import soundfile
from hypothesis import given, settings
from hypothesis import strategies as st
from parselmouth.praat import call

from tests.in_english import read
from workbench.audio.sound import to_pcm
from workbench.base.errors import WorkbenchError
from workbench.files.atomic_write import write_files
from workbench.formats.praat.textgrid import read_textgrid
from workbench.languages.english.phone_set import PHONE_SET
from workbench.project.export import (
    export_project,
    export_rendition,
    export_renditions,
    export_ssml,
)
from workbench.project.project import Dictionary, Project, ProjectSentence, RenditionChoice, Star
from workbench.project.retyping import sentences_of
from workbench.synthesis.edits import NO_EDITS
from workbench.synthesis.passages.speaking import speak
from workbench.synthesis.settings import Settings

SMALL = Settings(k=3, survivors=8)
TEXT = "Can he show us how?"


def quietly(*_):
    pass


def samples(path):
    return soundfile.read(path, dtype="int16")[0]


@pytest.fixture(scope="module")
def speech(engine):
    return speak(engine, read(TEXT), SMALL)


@pytest.fixture(scope="module")
def project(speech):
    pick = RenditionChoice(speech.renditions[2].text, 2)
    return Project(
        (ProjectSentence(TEXT, pick=pick), ProjectSentence(" "), ProjectSentence("Yes.")), SMALL
    )


@pytest.mark.parametrize(("name", "kind"), [("a.wav", "WAV"), ("a.FLAC", "FLAC")])
def test_a_variant_is_exported_sample_for_sample(speech, tmp_path, name, kind):
    write_files(export_rendition(speech, 1, tmp_path / name).files)
    assert soundfile.info(tmp_path / name).format == kind
    assert np.array_equal(samples(tmp_path / name), to_pcm(speech.renditions[1].render().samples))


def test_praat_reads_the_pitch_tier(speech, tmp_path):
    write_files(export_rendition(speech, 0, path := tmp_path / "a.PitchTier").files)
    tier, rendition = parselmouth.read(str(path)), speech.renditions[0].sentences[0]
    voiced = np.isfinite(rendition.contour.f0_hz)
    times_s, f0_hz = rendition.contour.times_s[voiced], rendition.contour.f0_hz[voiced]
    assert (tier.class_name, call(tier, "Get number of points")) == ("PitchTier", voiced.sum())
    assert call(tier, "Get end time") == pytest.approx(rendition.sound.duration_s)
    assert call(tier, "Get value at time", times_s[20]) == pytest.approx(f0_hz[20], abs=0.01)


def test_the_report_names_the_exported_rank(speech):
    [data] = export_rendition(speech, 1, Path("a.json")).files.values()
    assert (json.loads(data)["rank"], len(json.loads(data)["alternatives"])) == (2, 3)


def test_a_name_of_no_known_kind_is_refused(speech):
    with pytest.raises(WorkbenchError, match=r"must end in \.wav or \.TextGrid"):
        export_rendition(speech, 0, Path("a.doc"))


def test_sound_is_exported_in_any_format_that_can_be_written(speech, tmp_path):
    write_files(export_rendition(speech, 0, tmp_path / "a.opus").files)
    assert soundfile.info(tmp_path / "a.opus").subtype == "OPUS"
    with pytest.raises(WorkbenchError, match=r"cannot be saved as \.m4a"):
        export_rendition(speech, 0, Path("a.m4a"))


def test_all_variants_are_numbered_and_stars_follow(engine, speech):
    star = Star(TEXT, NO_EDITS, SMALL, Dictionary(), RenditionChoice(speech.renditions[1].text, 1))
    files = export_renditions(engine, speech, [star], Path("a.wav"), quietly).files
    assert [path.name for path in files] == ["a-01.wav", "a-02.wav", "a-03.wav", "a-star-01.wav"]
    assert files[Path("a-star-01.wav")] == files[Path("a-02.wav")] != files[Path("a-01.wav")]


def test_a_project_is_its_picks_end_to_end_or_a_file_each(engine, speech, project, tmp_path):
    for name, apart in (("a.wav", False), ("a.wav", True), ("a.TextGrid", False)):
        write_files(export_project(engine, project, tmp_path / name, quietly, apart=apart).files)
    first, third = samples(tmp_path / "a-0001.wav"), samples(tmp_path / "a-0003.wav")
    assert np.array_equal(first, to_pcm(speech.renditions[2].render().samples))
    assert np.array_equal(samples(tmp_path / "a.wav"), np.concatenate([first, third]))
    grid = read_textgrid(tmp_path / "a.TextGrid")
    assert grid.end_s == pytest.approx(soundfile.info(tmp_path / "a.wav").duration)
    assert [each.text for each in grid.tiers[0].intervals if each.text][-2:] == ["how", "Yes"]


def test_a_shorter_export_removes_only_the_rest_of_the_one_of_its_name(engine, tmp_path):
    for name, count in (("a.wav", 2), ("b.wav", 2), ("a.TextGrid", 2), ("a.wav", 1)):
        project = Project((ProjectSentence("Yes."),) * count, SMALL)
        export_project(engine, project, tmp_path / name, quietly, apart=True).write(pytest.fail)
    assert {path.name for path in tmp_path.glob("*-0002.*")} == {"b-0002.wav", "a-0002.TextGrid"}


def test_a_pick_that_is_gone_is_reported(engine):
    project = Project((ProjectSentence("Yes.", pick=RenditionChoice("No.", 1)),), SMALL)
    [warning] = export_project(engine, project, Path("a.wav"), quietly).warnings
    assert warning.startswith("Sentence 1: The chosen alternative is no longer found")


def test_an_unreadable_sentence_is_named(engine):
    with pytest.raises(WorkbenchError, match=r"Sentence 2: .*never closed"):
        export_project(
            engine, Project((ProjectSentence("A."), ProjectSentence("*B"))), Path("a.wav"), quietly
        )


def test_a_projects_exports_keep_the_paragraphs_of_its_text(engine):
    text = "We ran. We hid.\n\nAll was well."
    project, path = Project(sentences_of(text), SMALL), Path("a.json")
    report = json.loads(export_project(engine, project, path, quietly).files[path])
    words = report["alternatives"][0]["words"]
    assert words[4]["start"] - words[3]["end"] > words[2]["start"] - words[1]["end"] + 0.4
    again = read(export_ssml(project, path, quietly).files[path].decode())
    assert [utterance.ends_paragraph for utterance in again.utterances] == [False, True, False]


def as_ssml(*texts, **entries):
    project = Project(tuple(map(ProjectSentence, texts)), dictionary=Dictionary(entries))
    exported = export_ssml(project, Path("a.ssml"), quietly)
    return exported.files[Path("a.ssml")].decode(), exported.warnings


def heard(text):
    passage = read(text)
    assert not passage.warnings
    words = [word for utterance in passage.utterances for word in utterance.words]
    return [(w.text, w.phones, w.marks, w.emphasis, w.tone, w.delivery) for w in words]


@pytest.mark.parametrize(
    "text",
    [
        "Can he[-] show us[|] *how* to[~] make it[300ms] PAY[||][50ms]?",
        'He said, "I read[/R EH1 D/] it," and left.',
        "Plan A costs $5.20 at AT&T, or the BBC's x < y.",
        "A well-*known* \\*star\\* (in \\[brackets\\]) fell[0ms].",
        '<speak>Go <prosody rate="80%" pitch="-2st" volume="+3dB">so slowly</prosody> now.</speak>',
        '<prosody pitch="150Hz">Go</prosody> <prosody pitch="-20Hz">on--and</prosody> on... now.',
    ],
)
def test_ssml_reads_back_to_the_same_words_and_marks(text):
    ssml, warnings = as_ssml(text, "And then?")
    assert (heard(ssml), warnings) == (heard(text) + heard("And then?"), ())


def test_ssml_says_what_it_leaves_out():
    ssml, [warning] = as_ssml("Now[+] then[H-H%].")
    assert heard(ssml) == heard("Now then.")
    assert "pinned tones; accents pinned on" in warning


LABELS = [
    name + stress
    for name, phone in zip(PHONE_SET.names, PHONE_SET.phones, strict=True)
    if phone.ipa
    for stress in ("012" if phone.is_vowel else [""])
]


@settings(max_examples=60, deadline=None, derandomize=True)
@given(st.lists(st.sampled_from(LABELS), min_size=1, max_size=7).map(tuple))
def test_ssml_carries_any_dictionary_entry(phones):
    word = read(as_ssml("A dog.", dog=phones)[0]).utterances[0].words[1]
    assert word.marks.phones == phones
