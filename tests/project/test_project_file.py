import json
import os
import shutil
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from tests.in_english import ENGLISH
from workbench.base.errors import WorkbenchError
from workbench.project.export import speak_star
from workbench.project.project import Dictionary, Project, ProjectSentence, RenditionChoice, Star
from workbench.project.project_file import load_project, save_project
from workbench.project.retyping import retyped
from workbench.shaping.edits import Length, PitchPoint
from workbench.synthesis.edits import Edits, ForcedUnit, UnitName
from workbench.synthesis.settings import ModelScores, Settings
from workbench.text import reader
from workbench.voice.loading import load_voice
from workbench.voice.store import fingerprint

KEPT = Path(__file__).parent / "version_1" / "project.prosody"
TOMATO = ("T", "AH0", "M", "AA1", "T", "OW2")
ONE_FOLDER = [HealthCheck.function_scoped_fixture]


def edits_of(units):
    words = st.integers(0, 2)
    parts = (
        st.builds(PitchPoint, words, st.floats(0, 1), st.floats(90, 300)),
        st.builds(Length, words, st.sampled_from([None, 0]), st.floats(0.1, 0.6)),
        st.builds(ForcedUnit, words, st.integers(0, 2), units),
        units,
    )
    return st.builds(Edits, *(st.lists(part, max_size=2).map(tuple) for part in parts))


UNITS = st.builds(UnitName, st.text(max_size=5), st.integers(0, 9), st.just("K"), st.integers(0, 1))
SETTINGS = st.builds(
    Settings,
    k=st.integers(1, 3),
    survivors=st.integers(1, 8),
    shaping=st.booleans(),
    weights=st.builds(ModelScores, *[st.floats(0.1, 5)] * 4),
    tone_cost=st.booleans(),
)


@pytest.fixture
def path(tmp_path):
    return tmp_path / "work.prosody"


def test_a_version_1_project_opens():
    project, _ = load_project(KEPT)
    first, second, third = project.sentences
    unit = UnitName("sample_0007", 4, "AY", 1)
    assert first.edits == Edits(
        (PitchPoint(2, 0.5, 240),), (Length(2, 1, 0.3),), (ForcedUnit(0, 0, unit),), ()
    )
    assert first.pick == RenditionChoice("I[-][~] like[+][~] *tomato*.", 1)
    assert (second.stars[0].text, second.stars[0].settings.k) == ("Is it ripe?", 3)
    assert retyped(third, "Half *is* typed").edits.pitch[0].word == 2
    assert (project.settings.survivors, project.dictionary) == (20, {"tomato": TOMATO})
    assert (project.voice.name, project.fingerprint) == ("slt", "0123456789abcdef")


@settings(max_examples=30, deadline=None, derandomize=True, suppress_health_check=ONE_FOLDER)
@given(st.text(st.characters(exclude_categories=())), edits_of(UNITS), SETTINGS)
def test_any_project_reopens_as_it_was(path, text, edits, chosen):
    star = Star(text, edits, chosen, Dictionary(), RenditionChoice(text, 2))
    project = Project(
        (ProjectSentence(text, edits, star.choice, (star,)), ProjectSentence()), chosen
    )
    save_project(project, path)
    assert load_project(path)[0] == project


@settings(max_examples=8, deadline=None, derandomize=True, suppress_health_check=ONE_FOLDER)
@given(data=st.data(), chosen=SETTINGS)
def test_saving_and_reopening_gives_the_same_samples(engine, path, data, chosen):
    def speak(project):
        sentence = project.sentences[0]
        utterance = reader.read(sentence.text, ENGLISH, project.dictionary).utterances[0]
        return engine.speak(utterance, project.settings, sentence.edits)

    text = data.draw(st.sampled_from(["Buy a *tomato*.", "Is 5[|] enough?"]))
    entries = Dictionary({"tomato": TOMATO, "five": ("F", "AY1", "F"), "unused": ("AH1",)})
    names = st.just(UnitName("sample_0001", 1, "DH", 0)) | UNITS
    edits = data.draw(edits_of(names))
    readings = speak(Project((ProjectSentence(text, edits),), chosen, dictionary=entries))
    rank = data.draw(st.integers(0, len(readings.renditions) - 1))
    star = Star(text, edits, chosen, entries, RenditionChoice.of(readings, rank))
    sentence = ProjectSentence(text, edits, star.choice, (star,))
    save_project(Project((sentence,), chosen, dictionary=entries), path)

    reopened, _ = load_project(path)
    again, expected = speak(reopened), readings.renditions[rank].sound.samples
    picked = again.renditions[reopened.sentences[0].pick.find(again)]
    assert np.array_equal(picked.sound.samples, expected)
    starred = speak_star(engine, reopened.sentences[0].stars[0]).renditions[0]
    assert np.array_equal(starred.render().samples, expected)
    assert len(reopened.dictionary) == 1


def test_numbers_from_numpy_are_saved(path):
    edits = Edits((PitchPoint(np.int64(1), np.float64(0.25), np.float32(200.5)),))
    save_project(Project((ProjectSentence("A b.", edits),)), path)
    assert load_project(path)[0].sentences[0].edits == edits


def test_opening_reads_no_text(path, monkeypatch):
    sentences = tuple(ProjectSentence(f"Sentence {number}.") for number in range(500))
    save_project(Project(sentences), path)
    monkeypatch.setattr(reader, "draft", None)
    assert load_project(path)[0].sentences == sentences


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ('"version": 1', '"version": 2', "format version 2.*Update"),
        ('"version": 1', '"version": "1"', "version is not a whole number"),
        ("workbench project", "workbench dictionary", "is not a Prosody Workbench project"),
        ('"f0_hz": 240', '"f0_hz": 2', "F0 in Hz must be 30 to 1000"),
        ('"f0_hz": 240', '"f0_hz": "high"', r"sentences\[0\].edits.pitch\[0\].f0_hz"),
        ('"survivors": 20', '"survivers": 20', '"survivers" is not a known key'),
        ('"survivors": 20', '"survivors": 20, "k": 1', '"k" is given twice'),
        ('"survivors": 20', '"survivors" 20', r"line \d+, column \d+"),
        ('"half": 1', '"half": 7', "no half 7"),
        ("AA1 T OW2", "QQ", 'the entry "tomato": "QQ" is no English phone'),
    ],
)
def test_a_faulty_file_gets_a_message_that_names_the_fault(path, old, new, message):
    path.write_text(KEPT.read_text("utf-8").replace(old, new), "utf-8")
    with pytest.raises(WorkbenchError, match=message):
        load_project(path)


def test_a_file_cut_short_anywhere_is_refused(path):
    data = KEPT.read_bytes().rstrip()
    for size in range(0, len(data), 13):
        path.write_bytes(data[:size])
        with pytest.raises(WorkbenchError, match="is damaged"):
            load_project(path)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_a_project_saved_by_another_editor_opens(path, encoding):
    path.write_text(KEPT.read_text("utf-8"), encoding, newline="\r\n")
    assert load_project(path)[0].sentences == load_project(KEPT)[0].sentences


def test_a_full_disk_leaves_the_old_file_whole(path, monkeypatch):
    def full(_):
        raise OSError(28, "No space left on device")

    save_project(old := Project((ProjectSentence("Old."),)), path)
    monkeypatch.setattr(os, "fsync", full)
    with pytest.raises(WorkbenchError, match="no space left"):
        save_project(Project((ProjectSentence("New."),)), path)
    assert (load_project(path)[0], list(path.parent.iterdir())) == (old, [path])


def test_a_change_on_disk_is_noticed_but_a_touch_or_removal_is_not(path):
    origin = save_project(Project(), path)
    os.utime(path, (0, 0))
    assert not origin.has_changed()
    save_project(Project((ProjectSentence("From another window."),)), path)
    assert origin.has_changed()
    path.unlink()
    assert not origin.has_changed()


@pytest.fixture
def study(tmp_path):
    voice = tmp_path / "study" / "voices" / "mine"
    voice.mkdir(parents=True)
    (voice / "voice.json").touch()
    save_project(Project(voice=voice), tmp_path / "study" / "a.prosody")
    return tmp_path.resolve() / "study"


def test_a_project_copied_with_its_voice_uses_the_copy(study):
    copy = shutil.copytree(study, study.with_name("copy"))
    assert json.loads((copy / "a.prosody").read_bytes())["voice"]["folder"] == "voices/mine"
    assert load_project(copy / "a.prosody")[0].voice == copy / "voices" / "mine"


def test_a_project_moved_alone_still_finds_its_voice(study):
    moved = (study / "a.prosody").rename(study.parent / "a.prosody")
    assert load_project(moved)[0].voice == study / "voices" / "mine"


def test_a_project_whose_voice_is_gone_opens_and_still_names_it(study):
    shutil.rmtree(study / "voices")
    assert load_project(study / "a.prosody")[0].voice == study / "voices" / "mine"


def test_a_fingerprint_changes_only_with_what_the_voice_holds(voice, voice_folder):
    assert fingerprint(load_voice(voice_folder)) == fingerprint(voice)
    models = replace(voice.models, phone_lengths_s=voice.models.phone_lengths_s * 1.01)
    assert fingerprint(replace(voice, models=models)) != fingerprint(voice)


def test_a_choice_is_found_by_its_marks_when_ranks_have_moved(say):
    readings = say("Can he show us how?", k=3)
    choice = RenditionChoice.of(readings, 2)
    assert choice.find(readings) == 2
    moved = replace(readings, renditions=readings.renditions[1:])
    assert choice.find(moved) == 1
    assert RenditionChoice("Something else.", 2).find(readings) == 0
