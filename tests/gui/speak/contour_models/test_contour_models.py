"""The engine and the contour models, as they are chosen, compared and explained in Speak."""

import shutil
from dataclasses import replace

import numpy as np
import pytest

from tests.gui.user import wait_until
from workbench.audio.sound import to_pcm
from workbench.gui.widgets.notices import Topic
from workbench.project.project_file import load_project
from workbench.synthesis.settings import ContourModel, EngineKind
from workbench.voice import store
from workbench.voice.build.builder import compacted

LEADER = "Ctrl+Shift+M"


def targets(user):
    return user.document.view.trace.selection.search.targets


@pytest.fixture(scope="module")
def compact_folder(voice, tmp_path_factory):
    small, folder = compacted(voice), tmp_path_factory.mktemp("voices") / "compact"
    nip = replace(small.contours.nip, pitch=-small.contours.nip.pitch)  # to tell the two apart
    description = replace(small.description, name="small", corpus=str(folder.parent / "gone"))
    small = replace(small, description=description, contours=replace(small.contours, nip=nip))
    with store.drafting(folder) as draft:
        store.publish(small, draft, deflated=True)
    return folder


def test_engine_and_contour_are_undo_steps_that_a_project_saves(user, tmp_path):
    bar, stack, before = user.model_bar, user.undo_stack, user.samples
    bar.pick_engine("Diphones")
    user.activate()
    user.settle()
    assert targets(user).imposes_timing and stack.undoText() == "Use diphones"
    assert bar.contour == "NIP"
    nip = targets(user).contour
    user.press(LEADER, "O")  # diphones have no contour of their own
    user.press(LEADER, "S")
    user.settle()
    assert bar.contour == "Stress groups" and stack.count() == 2
    assert not np.allclose(targets(user).contour, nip)
    user.choose_file("Ctrl+S", tmp_path / "a.prosody")
    saved = load_project(tmp_path / "a.prosody")[0].settings
    assert (saved.engine, saved.contour) == (EngineKind.DIPHONE, ContourModel.STRESS_GROUP)
    user.press("Ctrl+Z", "Ctrl+Z")
    user.settle()
    assert bar.engine == "Unit selection"
    assert np.array_equal(user.samples, before)


def test_a_stress_group_parameter_is_typed_and_reset(user, voice):
    user.press(LEADER, "D", LEADER, "P", "Tab", "Ctrl+A")
    user.keys("7")
    user.press("Return")
    user.settle()
    assert user.document.settings.stress_groups == replace(voice.contours.stress_groups, top=7)
    assert user.undo_stack.undoText() == "Set the top to 7 semitones"
    assert 7 in targets(user).contour
    user.click_button("Reset to fitted")
    user.settle()
    assert user.document.settings.stress_groups is None
    assert user.inspector.stress_group_parameter("top") == voice.contours.stress_groups.top


def test_a_project_whose_lender_has_gone_says_so_and_speaks(user, compact_folder, tmp_path):
    user.press(LEADER, "D")
    user.settle()
    unborrowed, lender = user.samples, shutil.copytree(compact_folder, tmp_path / "lender")
    user.choose_file(f"{LEADER} V", tmp_path)
    user.look()
    assert str(tmp_path) in user.notice(Topic.EDIT)
    assert user.document.settings.nip_from is None
    user.choose_file(f"{LEADER} V", lender)
    user.look()
    assert user.undo_stack.undoText() == "Use the NIP database of “small”"
    assert not np.array_equal(user.samples, unborrowed)
    user.choose_file("Ctrl+S", tmp_path / "a.prosody")
    user.press("Ctrl+Shift+N")
    lender.rename(tmp_path / "moved")
    user.choose_file("Ctrl+Shift+O", tmp_path / "a.prosody")
    assert "own database" in user.notice(Topic.TEXT)
    assert np.array_equal(user.samples, unborrowed)
    assert user.document.settings.nip_from == lender.resolve().as_posix()


def test_the_overlay_shows_what_each_model_gives_when_it_is_chosen(user, voice, tmp_path):
    selected = user.document.rendition
    user.press(LEADER, "D", "Shift+M")
    user.look()
    assert user.pitch.legend[1:4] == ["NIP", "stress groups", "unit selection"]
    imposed_hz = voice.description.median_f0_hz * 2 ** (targets(user).contour / 12)
    assert np.allclose(user.pitch.compared_models.f0_hz[ContourModel.NIP], imposed_hz)
    user.press("Ctrl+Z")
    user.look()
    contours = user.pitch.compared_models
    assert np.allclose(
        np.nanmedian(contours.selected.f0_hz),
        np.nanmedian(selected.selected_contour.f0_hz),
        rtol=0.01,
    )
    user.choose_file("Ctrl+Shift+G F", tmp_path / "f0.svg")
    wait_until((tmp_path / "f0.svg").exists)
    figure = (tmp_path / "f0.svg").read_text("utf-8")
    assert "stress groups" in figure and figure.count("#8e2fc4") > 3  # the key has two
    user.click_button("Compare")
    assert "NIP" not in user.pitch.legend


def test_the_inspector_lists_the_windows_that_shaped_the_word_at_the_cursor(user, voice):
    user.press(LEADER, "W", "Right", "Right")
    user.look()
    text = user.inspector.nip_text
    assert "“Maria”" in text
    for window in voice.contours.nip.influences(targets(user).phrasing)[1]:
        recording = voice.description.sources[window.sentence].name
        for part in (
            f"<b>{window.word}</b>",
            recording,
            f"{window.proximity:.2f}",
            f"{window.share:.1%}",
        ):
            assert part in text


def test_an_imposed_contour_is_not_shown_as_shaping(user):
    user.press(LEADER, "D")
    user.look()
    assert "as imposed" in user.pitch.legend and len(user.pitch.shaped_spans_s)
    user.press("Ctrl+.")
    user.look()
    assert not len(user.pitch.shaped_spans_s)
    assert "shaping" not in user.pitch.legend


def test_a_compact_voice_shows_its_one_path_and_plays_only_the_diphone(
    launch, compact_folder, device, tmp_path
):
    user = launch()
    user.open_voice(compact_folder)
    assert user.model_bar.engine == "Diphones"
    user.look()
    assert user.unit_search.legend == ["the only path", "join"]
    user.unit_search.click_step(12)
    user.press("Alt+Down", "Alt+1")
    user.look()
    assert " s, " in user.inspector.unit_text  # its place in the recording
    rendition = user.document.rendition
    voice, halves = user.document.view.voice, rendition.units[12:14]
    assert halves[1] == halves[0] + 1
    whole = voice.audio[slice(*voice.marks[voice.units.spans[halves].ravel()[[0, -1]]])]
    user.press("H")
    user.settle()
    heard = np.ravel(device.streams[-1].frames)
    assert np.array_equal(to_pcm(heard / 32768)[100 : len(whole) - 100], whole[100:-100])
    assert "only the diphone" in user.notice(Topic.EDIT)
    user.press("Ctrl+B")
    user.settle()
    assert halves[0] not in user.document.rendition.units
    user.press("K")
    user.choose_file("Ctrl+Shift+E A", tmp_path / "a.wav")
    assert (tmp_path / "a-star-01.wav").read_bytes() == (tmp_path / "a-01.wav").read_bytes()
