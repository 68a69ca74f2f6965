import json
import shutil
import weakref
from dataclasses import replace

import numpy as np
import pytest
from PySide6.QtWidgets import QApplication

from tests.gui.user import wait_until
from workbench.gui.widgets.notices import Topic
from workbench.project.project import Project, ProjectSentence
from workbench.project.project_file import load_project, save_project
from workbench.project.user_data.recovery import UnsavedCopy
from workbench.project.user_data.user_folder import data_folder
from workbench.shaping.edits import Length, PitchPoint
from workbench.synthesis.edits import Edits
from workbench.synthesis.engine import Engine
from workbench.synthesis.settings import Settings

UNREMEMBERED = Engine.speak_in_stages  # the fixtures' own keeps every voice
EDITS = Edits(pitch=(PitchPoint(2, 0.5, 260.0),), lengths=(Length(0, None, 0.4),))


@pytest.fixture
def path(tmp_path):
    return tmp_path / "study.prosody"


def saved_texts(path):
    return [sentence.text for sentence in load_project(path)[0].sentences]


def copies():
    return list(data_folder().glob("unsaved/*.prosody"))


def test_a_saved_project_comes_back_from_the_recent_list_with_its_pick_and_star(user, path, launch):
    user.say("Bring the maps.")
    user.press("F6", "2", "K")
    samples = user.samples
    assert user.window.isWindowModified()
    user.choose_file("Ctrl+S", path.with_suffix(""))
    assert user.window.windowTitle().startswith("study") and not user.window.isWindowModified()
    other = launch()
    other.press("Ctrl+Shift+R", "1")
    other.settle()
    assert (other.texts, other.document.chosen, len(other.stars.rows)) == (user.texts, 1, 1)
    assert np.array_equal(other.samples, samples)


def test_closing_asks_before_unsaved_work_is_lost(user, path):
    user.say("Bring the maps.")
    with user.answering("Cancel") as asked:
        user.press("Ctrl+Q")
    assert user.window.isVisible() and "Untitled" in asked[0]
    with user.answering("Save", path):
        user.press("Ctrl+Q")
    assert not user.window.isVisible() and saved_texts(path)[0] == "Bring the maps."
    assert not copies()


def test_a_save_that_fails_keeps_the_window_open_and_the_old_file_whole(user, path, monkeypatch):
    def full(_):
        raise OSError(28, "No space left on device")

    user.choose_file("Ctrl+S", path)
    before = path.read_bytes()
    user.say("Bring the maps.")
    monkeypatch.setattr("os.fsync", full)
    with user.answering("Save"):
        user.press("Ctrl+Q")
    assert user.window.isVisible() and "no space left" in user.notice(Topic.FILE)
    assert path.read_bytes() == before and list(path.parent.iterdir()) == [path]


def test_a_new_project_is_empty_ready_for_typing_and_keeps_the_voice(user, voice_folder):
    user.say("Bring the maps.")
    user.press("F6")
    with user.answering("Don’t Save"):
        user.press("Ctrl+Shift+N")
    user.settle()
    assert (user.texts, user.document.project.voice) == ([""], voice_folder)
    assert user.document.rendition is None and user.text_box.hasFocus()


def test_a_file_changed_by_another_program_is_not_saved_over_unasked(user, path):
    user.choose_file("Ctrl+S", path)
    save_project(Project((ProjectSentence("Theirs."),)), path)
    user.say("Bring the maps.")
    with user.answering("Save As…", path.with_stem("mine")):
        user.press("Ctrl+S")
    assert saved_texts(path) == ["Theirs."]
    assert saved_texts(path.with_stem("mine")) == user.texts


def test_work_is_recovered_after_a_crash(launch, voice_folder, monkeypatch):
    monkeypatch.setattr("workbench.gui.speak.files.autosave.DELAY_MS", 10)
    crashing = launch()
    crashing.open_voice(voice_folder)
    crashing.say("Bring the maps.")
    wait_until(lambda: copies() and saved_texts(copies()[0]) == crashing.texts)
    assert not launch().offers_recovery  # its window is still running
    crashing.window.finish()
    after = launch()
    after.click_button("Recover")
    after.settle()
    assert after.texts == crashing.texts and after.window.isWindowModified()
    assert after.words == ["Bring", "the", "maps"]
    with after.answering("Don’t Save"):
        after.press("Ctrl+Q")
    assert not copies()


def test_a_double_click_on_discard_does_not_delete_the_next_copy_too(launch):
    user = launch()
    for text in ("One.", "Two."):
        copy = UnsavedCopy()
        copy.write(Project((ProjectSentence(text),)), None)
        copy.release()
    user.look_for_unsaved_work()
    user.click_button("Discard")
    assert not user.offers_recovery and len(copies()) == 1
    wait_until(lambda: user.offers_recovery)


def test_a_name_with_a_dot_gets_the_suffix_and_replaces_nothing_unasked(user, tmp_path):
    path = tmp_path / "pilot.v2.prosody"
    path.write_text("theirs")
    with user.answering(tmp_path / "pilot.v2", "Keep"):
        user.press("Ctrl+S")
    assert path.read_text() == "theirs" and user.project_path is None
    with user.answering(tmp_path / "pilot.v2", "Replace"):
        user.press("Ctrl+S")
    assert saved_texts(path) == user.texts


@pytest.mark.parametrize("by_opening", [False, True])
def test_an_unreadable_sentence_does_not_inherit_the_readings_of_one_that_has_gone(
    user, path, by_opening
):
    project, broken = user.document.project, ProjectSentence("Bring[L-X%] it.")
    if by_opening:
        save_project(replace(project, sentences=(broken, broken)), path)
        user.open_project(path)
    else:
        user.change_project(replace(project, sentences=(project.sentences[0], broken)), "Add")
        user.press("Ctrl+Shift+K")
    user.settle()
    assert user.document.problem and user.document.rendition is None


def test_opening_a_project_lets_go_of_the_voice_before(launch, voice_folder, path, monkeypatch):
    user = launch()
    monkeypatch.setattr(Engine, "speak_in_stages", UNREMEMBERED)
    save_project(Project((ProjectSentence("Go on."),), Settings(k=2), voice_folder), path)
    user.open_project(path)
    user.look()
    user.sound.focus()
    user.click_time(0.2)
    for keys in ("Space", "S", "U", "Alt+4", "Alt+2"):  # each shows something that is then hidden
        user.press(keys)
        user.look()
    before = weakref.ref(user.document.engine.voice)
    user.open_project(path)
    assert not user.may_export_the_sentence
    user.look()
    user.wait_for_rest()
    user.look()
    assert before() is None


def test_a_damaged_project_is_named_and_the_open_one_is_kept(user, path):
    texts = user.texts
    path.write_text('{"format": "prosody-workbench project", "version": 1, "sentences": [')
    user.choose_file("Ctrl+Shift+O", path)
    assert path.name in user.notice(Topic.FILE) and user.texts == texts


def test_a_project_whose_voice_is_missing_opens_says_so_and_keeps_its_edits(user, path):
    project = Project((ProjectSentence("Bring the maps.", EDITS),), voice=path.parent / "gone")
    save_project(project, path)
    user.choose_file("Ctrl+Shift+O", path)
    assert "gone" in user.notice(Topic.VOICE)
    assert user.words == ["Bring", "the", "maps"]
    user.press("Ctrl+S")
    assert load_project(path)[0] == project


def test_a_project_whose_voice_was_rebuilt_says_so_until_another_is_opened(user, path):
    project = replace(user.document.project, sentences=(ProjectSentence("Bring the maps.", EDITS),))
    save_project(replace(project, fingerprint="older"), path)
    user.choose_file("Ctrl+Shift+O", path)
    assert "rebuilt" in user.notice(Topic.VOICE) and user.document.edits == EDITS
    user.press("Ctrl+S")
    assert json.loads(path.read_text())["voice"]["fingerprint"] != "older"
    user.choose_file("Ctrl+Shift+O", shutil.copy(path, path.with_stem("copy")))
    assert not user.notice(Topic.VOICE)


def test_imported_text_becomes_sentences_in_one_undo_step(user, tmp_path):
    texts = user.texts
    (tmp_path / "tale.txt").write_text("Mr. Lee paid $2.50. Was it “fair”?", "utf-16")
    user.choose_file("Ctrl+Shift+I", tmp_path / "tale.txt")
    assert user.texts == [*texts, "Mr. Lee paid $2.50.", "Was it “fair”?"]
    assert user.words[:2] == ["mister", "Lee"]
    user.press("Ctrl+Z")
    assert user.texts == texts


def test_pasted_text_becomes_sentences_even_if_one_has_a_broken_mark(user):
    texts = user.texts
    QApplication.clipboard().setText("Go home. Bring[L-X%] it.\nStop.")
    user.press("Ctrl+L", "Ctrl+A", "Ctrl+V")
    user.settle()
    assert user.texts == ["Go home.", "Bring[L-X%] it.", "Stop.", texts[1]]
    user.press("Ctrl+Z")
    assert user.texts == texts


def test_sentences_are_added_moved_and_removed(user):
    first, second = user.texts
    user.press("Ctrl+T")
    user.keys("Go.")
    user.press("Alt+PgDown")
    assert user.texts == [first, second, "Go."]
    user.sentences.click(0)
    user.click_button("Remove this sentence")
    user.press("Ctrl+Shift+T")
    assert user.texts == [second, second, "Go."]
