import json
import shutil
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest

import workbench
from tests.in_english import ENGLISH, read
from tests.voice.english import CODES
from workbench.base.errors import WorkbenchError
from workbench.synthesis.edits import Edits, ForcedUnit, UnitName
from workbench.synthesis.engine import Engine
from workbench.synthesis.settings import Settings
from workbench.voice import store
from workbench.voice.loading import load_voice, voice_language
from workbench.voice.store import fingerprint

HERE = Path(__file__).parent
OLD, NEW = HERE / "version_1" / "full", HERE / "version_2" / "compact"


def edited(source, tmp_path, edit):
    folder = shutil.copytree(source, tmp_path / "voice")
    manifest = json.loads((folder / "voice.json").read_text("utf-8"))
    edit(manifest["description"])
    (folder / "voice.json").write_text(json.dumps(manifest), "utf-8")
    return folder


def samples(voice):
    utterance = read("Is it *here*?").utterances[0]
    return Engine(voice).speak(utterance, Settings(k=1)).renditions[0].sound.samples


# These are what projects saved with these voices before there was a version 2.
@pytest.mark.parametrize(
    ("kind", "saved"), [("full", "aed2f03cf0d2b375"), ("compact", "8ab2a60e39cdfb36")]
)
def test_version_1_opens_untouched_with_the_fingerprint_that_projects_know(kind, saved, tmp_path):
    folder = shutil.copytree(HERE / "version_1" / kind, tmp_path / kind)

    def state():
        return {path: path.stat().st_mtime_ns for path in (folder, *folder.rglob("*"))}

    before, voice = state(), load_voice(folder)
    assert (fingerprint(voice), state()) == (saved, before)
    assert voice.language is voice_language(folder) is ENGLISH
    assert voice.codes == load_voice(NEW).codes


def test_a_unit_that_a_project_forced_is_found_in_a_voice_of_version_1():
    forced = ForcedUnit(0, 0, UnitName("sample_0001", 3, "K", 0))
    utterance, edits = read("Code.").utterances[0], Edits(forced=(forced,))
    ranked = Engine(load_voice(OLD)).speak(utterance, Settings(k=1), edits)
    assert (ranked.renditions[0].units[1], ranked.warnings) == (2 * 3, ())


def test_a_migrated_voice_is_stored_as_version_2_and_speaks_the_same(tmp_path):
    old = load_voice(OLD)
    with store.drafting(tmp_path) as draft:
        store.publish(old, draft)
    new = load_voice(tmp_path)
    assert json.loads((tmp_path / "voice.json").read_bytes())["version"] == 2
    assert (new.description, fingerprint(new)) == (old.description, fingerprint(old))
    assert np.array_equal(samples(new), samples(old))


@pytest.mark.parametrize("engine", ["units", "diphone"])
def test_a_voice_of_format_version_2_still_speaks(engine):
    speech = workbench.Synthesizer(workbench.Voice.load(NEW), k=2, engine=engine).say("Is it *it*?")
    assert 0.4 < len(speech.samples) / 16000 < 3
    assert 0.05 < abs(speech.samples).max() < 1


def test_a_new_voice_names_all_that_its_numbers_stand_for():
    codes = json.loads((NEW / "voice.json").read_bytes())["description"]["codes"]
    assert (codes["language"], codes["accents"]) == ("en", ["*"])
    assert [tone["label"] for tone in codes["tones"]] == ["L-L%", "L-H%", "H-H%"]
    assert codes["columns"][:3] == ["phone", "left", "right"]
    assert codes["phone_set"]["phones"][1]["ipa"] == "ɑ"


@pytest.mark.parametrize(
    ("source", "edit", "message"),
    [
        (OLD, lambda stored: stored["phones"].append("Q"), "another set of phones"),
        (OLD, lambda stored: stored.pop("phones"), "damaged"),
        (NEW, lambda stored: stored.pop("codes"), "damaged"),
        (NEW, lambda stored: stored["codes"].update(language="xx"), 'language "xx" is not known'),
        (NEW, lambda stored: stored["codes"]["columns"].append("stod"), r"columns .*\(stod\)"),
        (NEW, lambda stored: stored["codes"]["columns"].reverse(), r"columns .*\(their order\)"),
        (NEW, lambda stored: stored["codes"]["tones"].pop(), "damaged"),
        (NEW, lambda stored: stored["codes"]["accents"].clear(), "damaged"),
        (NEW, lambda stored: stored["codes"]["phone_set"]["phones"].pop(0), "damaged"),
        (NEW, lambda stored: stored["codes"]["phone_set"]["phones"].pop(), "damaged"),
        (NEW, lambda stored: stored["codes"]["phone_set"]["phones"][1].update(place=9), "damaged"),
    ],
)
def test_a_voice_that_does_not_fit_the_program_is_refused(source, edit, message, tmp_path):
    folder = edited(source, tmp_path, edit)
    with pytest.raises(WorkbenchError, match=message):
        load_voice(folder)
    assert voice_language(folder) is ENGLISH


def test_a_tone_that_the_voice_does_not_name_is_taken_for_the_nearest_in_shape():
    tones = ENGLISH.tones
    reordered = replace(CODES, tones=CODES.tones[::-1])
    for codes in (CODES, reordered):
        for tone in tones.edge_tones:
            assert codes.tones[codes.tone_id(tone) - 1].label == tone.label
            assert codes.tone_id(replace(tone, label="new")) == codes.tone_id(tone)
            assert codes.rises[codes.tone_id(tone)] == tone.rises
    no_high_rise = replace(CODES, tones=CODES.tones[:2])
    assert no_high_rise.tone_id(tones.question) == no_high_rise.tone_id(tones.continuation)
    assert replace(CODES, tones=CODES.tones[:1]).tone_id(tones.question) == 1


def test_an_accent_that_the_voice_does_not_name_is_taken_for_the_usual_one():
    low = replace(ENGLISH.tones.usual_accent, label="L*")
    assert (CODES.accent_id(None), CODES.accent_id(low)) == (0, 1)
    assert replace(CODES, accents=("*", "L*")).accent_id(low) == 2


def test_a_phone_that_the_voice_does_not_name_is_refused():
    with pytest.raises(WorkbenchError, match='without the phone "Q"'):
        CODES.phone_id("Q")
