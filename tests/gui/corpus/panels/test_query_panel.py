import csv
import threading

import numpy as np
import pytest

from tests.corpus.grids import intervals, write_glide, write_grid, write_question
from tests.gui.corpus.panels.driver import QueryUser
from tests.gui.user import wait_until
from workbench.corpus.layout.discovery import open_corpus
from workbench.corpus.query.search import measure, search
from workbench.gui.corpus.panels.query import panel as query_panel
from workbench.gui.widgets.notices import Topic


@pytest.fixture
def corpus(tmp_path):
    """Measured already, which spares each test the start of worker processes."""
    write_question(tmp_path)
    write_glide(tmp_path / "anna/q.wav", 200, 350)
    write_glide(tmp_path / "bo/s.wav", 90, 70, 0.6)
    measure(search(open_corpus(tmp_path), "words"))
    return open_corpus(tmp_path)


@pytest.fixture
def user(qtbot, corpus):
    with QueryUser.alone(corpus) as user:
        yield user


def test_a_hit_plays_on_a_click_with_its_word_and_opens_on_enter(user):
    user.ask("phones[vowel, accented]")
    assert user.column("Hit") == ["AE1", "AE1", "AO1"]
    assert user.status == "3 hits in 2 of 2 recordings."
    user.click_cell(1, "Hit")
    user.press_in_table("Down", "Space", "Return")
    heard = [(s.recording.name, s.start_s, s.context_s) for s in user.played]
    assert heard == [("anna/q", 1.0, (1.0, 1.4)), ("bo/s", 0.2, (0.1, 0.6))]
    assert user.shown == user.played[1:]


def test_the_example_and_the_forms_limits_are_whole_in_a_small_window(she):
    she.window.resize(1280, 720)
    she.press("Ctrl+F")
    she.query.click_button("Form")
    she.settle()
    assert she.query.example.startswith("For example: ")
    assert she.query.clipped_hints == []


def test_sorting_keeps_the_chosen_hit_and_what_a_row_plays(user):
    user.ask("words[accented]")
    user.click_cell(0, "Hit")
    user.sort_by("Hz")
    assert user.column("Hit") == ["dog", "cat", "Anna"]
    assert user.current_row == 1
    user.click_cell(0, "Hit")
    assert user.played[-1].recording.speaker == "bo"


def test_a_mistake_is_marked_at_its_place_and_one_click_mends_it(user):
    user.paste('words[not "𝄞"] before tnoes[H-H%]')
    user.click_button("Search")
    user.settle()
    assert user.underlined == ["tnoes"]
    assert "Did you mean tones?" in user.mistake
    user.click_button("Use tones")
    user.settle()
    assert user.column("Hit") == ["Anna"]


def test_the_form_writes_the_query_that_it_runs(user):
    user.click_button("Form")
    user.choose("Find tier", "phones")
    user.choose("Class", "vowel")
    user.choose("Accent", "accented")
    user.choose("In tier", "words")
    user.choose("By tier", "tones")
    user.type_into("Duration over", "120")
    user.type_into("By labels", "H-H% | no such")
    user.press_return_in("By labels")
    user.settle()
    assert user.text == (
        'phones[vowel, accented, duration > 120ms] in words before tones[H-H% | "no such"]'
    )
    assert user.column("Hit") == ["AE1"]
    assert user.underlined == ['"no such"']


def test_contours_are_averaged_by_group_and_play_on_a_click(user):
    user.ask("words[accented]")
    assert user.description("Contours") == "anna (2), bo (1)"
    assert user.contours.groups[0].mean[9:11].mean() == pytest.approx(np.sqrt(235 * 320), abs=1)
    user.choose("Group by", "tier accents")
    assert user.description("Contours") == "* (2), emphasis (1)"
    user.click_contour(percent=50, f0=320)
    assert (user.played[0].start_s, user.current_row) == (1.0, 1)
    user.click_unit("st")
    assert np.nanmax(abs(user.contours.contours)) < 5


def test_the_export_has_every_hit_with_its_contour(user, tmp_path):
    user.ask("words[accented]")
    user.export("Export CSV…", tmp_path / "found")
    rows = list(csv.DictReader((tmp_path / "found.csv").read_text("utf-8-sig").splitlines()))
    assert [row["label"] for row in rows] == ["cat", "Anna", "dog"]
    assert float(rows[0]["f0_20_hz"]) == pytest.approx(249, abs=1)


def test_hits_come_before_their_measurements_and_outlast_a_cancel(user, monkeypatch):
    def endless(answer, progress):
        while not threading.Event().wait(0.01):
            progress("Measuring F0", 1, 2)

    monkeypatch.setattr(query_panel, "measure", endless)
    user.ask("last words", wait=False)
    wait_until(lambda: "1 of 2" in user.status and user.column("Recording"))
    assert user.can_cancel
    user.press_in_table("Esc")
    user.settle()
    assert (user.column("Hit"), user.column("Hz")) == (["Anna", "dog"], ["", ""])
    assert user.status.startswith("Cancelled.")


def test_an_edit_shows_once_the_panel_is_seen_again(user, corpus):
    user.ask("last words")
    user.set_visible(False)
    write_grid(corpus.recordings[1].textgrid, intervals("words", "a:0.1 horse:0.6"))
    corpus.recordings[0].textgrid.write_text("broken")
    user.hear_of_saved_labels()
    assert not user.is_busy
    user.set_visible(True)
    user.settle()
    assert user.column("Hit") == ["horse"]
    assert "q.TextGrid" in user.notice(Topic.EDIT)
