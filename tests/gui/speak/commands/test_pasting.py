from PySide6.QtWidgets import QApplication

from tests.in_english import read
from workbench.gui.widgets.notices import Topic
from workbench.project.project_file import load_project, save_project


def paste(user, text):
    QApplication.clipboard().setText(text)
    user.press("Ctrl+L", "Ctrl+A", "Ctrl+V")
    user.settle()


def test_pasted_markdown_becomes_clean_sentences_and_what_is_left_out_is_named(user):
    paste(user, "## Our maps\nSee [the map](https://a.org). Go home.")
    assert user.texts[:3] == ["Our maps", "See the map.", "Go home."]
    assert "a link's address" in user.notice(Topic.EDIT)


def test_a_click_marks_the_right_word_of_a_sentence_with_markup(user):
    paste(user, "# <b>Bring</b> the maps")
    assert "<b>" in user.notice(Topic.TEXT)
    user.click_word(1)
    assert user.text == "Bring the[+] maps"


def test_the_end_of_a_pasted_paragraph_is_shown_and_saved(user, tmp_path):
    paste(user, "We ran. We hid.\n\nAll was well.")
    assert [row.endswith("¶") for row in user.sentences.rows[:3]] == [False, True, False]
    save_project(user.document.project, tmp_path / "a.prosody")
    sentences = load_project(tmp_path / "a.prosody")[0].sentences
    assert [sentence.ends_paragraph for sentence in sentences[:3]] == [False, True, False]


def test_parted_ssml_keeps_its_leading_pause_and_its_pitch(user):
    paste(user, '<speak><break time="1s"/>Go. <prosody pitch="150Hz">Now.</prosody></speak>')
    assert abs(user.document.rendition.words[0].start_s - 1) < 0.01
    assert read(user.texts[1]).utterances[0].words[0].delivery.pitch_hz == 150


def test_markup_that_an_import_leaves_out_is_named(user, tmp_path):
    (tmp_path / "notes.txt").write_text("Go <i>home</i>.")
    user.choose_file("Ctrl+Shift+I", tmp_path / "notes.txt")
    assert user.texts[-1] == "Go home."
    assert "<i>" in user.notice(Topic.FILE)
