import csv
import threading

import numpy as np
import pytest
from PySide6.QtCore import QPointF, Qt

from tests.corpus.grids import intervals, write_glide, write_grid, write_question
from tests.gui.corpus.panels import hosting
from workbench.corpus.layout.discovery import open_corpus
from workbench.corpus.query.search import measure, search
from workbench.gui.corpus.panels.query import panel as query_panel
from workbench.gui.corpus.panels.query.hits import COLUMNS, LABEL
from workbench.gui.corpus.panels.query.panel import QueryPanel
from workbench.gui.widgets.notices import Topic

HZ = list(COLUMNS).index("Hz")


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
    with hosting(qtbot, QueryPanel(), corpus) as user:
        yield user


def ask(user, query, *, wait=True):
    user.panel.box.selectAll()
    user.qtbot.keyClicks(user.panel.box, query)
    user.qtbot.keyClick(user.panel.box, Qt.Key.Key_Return)
    if wait:
        user.settle()


def test_a_hit_plays_on_a_click_with_its_word_and_opens_on_enter(user):
    ask(user, "phones[vowel, accented]")
    assert user.column(LABEL) == ["AE1", "AE1", "AO1"]
    assert user.panel.status.text() == "3 hits in 2 of 2 recordings."
    user.click_cell(1, LABEL)
    for key in (Qt.Key.Key_Down, Qt.Key.Key_Space, Qt.Key.Key_Return):
        user.qtbot.keyClick(user.panel.table, key)
    heard = [(s.recording.name, s.start_s, s.heard_s) for s in user.played]
    assert heard == [("anna/q", 1.0, (1.0, 1.4)), ("bo/s", 0.2, (0.1, 0.6))]
    assert user.shown == user.played[1:]


def test_the_example_and_the_forms_limits_are_whole_in_a_small_window(she):
    she.window.resize(1280, 720)
    she.press("Ctrl+F")
    panel = she.space.panels.hosted["Query"]
    panel.form_button.click()
    she.settle()
    example = panel.box.placeholderText()
    assert example.startswith("For example: ")
    assert panel.box.fontMetrics().horizontalAdvance(example) < panel.box.viewport().width()
    for spin in (*panel.form.duration, *panel.form.f0):
        assert spin.fontMetrics().horizontalAdvance(spin.text()) < spin.lineEdit().width()


def test_sorting_keeps_the_chosen_hit_and_what_a_row_plays(user):
    ask(user, "words[accented]")
    user.click_cell(0, LABEL)
    user.click_header(HZ)
    assert user.column(LABEL) == ["dog", "cat", "Anna"]
    assert user.panel.table.currentIndex().row() == 1
    user.click_cell(0, LABEL)
    assert user.played[-1].recording.speaker == "bo"


def test_a_mistake_is_marked_at_its_place_and_one_click_mends_it(user):
    user.panel.box.put('words[not "𝄞"] before tnoes[H-H%]')
    user.click(user.panel.search_button)
    user.settle()
    assert user.panel.box.marked == ["tnoes"]
    assert "Did you mean tones?" in user.panel.box.remark.label.text()
    user.click(user.panel.box.remark.fix_button)
    user.settle()
    assert user.column(LABEL) == ["Anna"]


def test_the_form_writes_the_query_that_it_runs(user):
    form = user.panel.form
    user.click(user.panel.form_button)
    for box, text in [
        *((form.find_fields.tier, "phones"), (form.kind, "vowel"), (form.accent, "accented")),
        *((form.within.tier, "words"), (form.neighbour.tier, "tones")),
    ]:
        user.choose(box, text)
    form.duration[0].selectAll()
    user.qtbot.keyClicks(form.duration[0], "120")
    user.qtbot.keyClicks(form.neighbour.labels, "H-H% | no such")
    user.qtbot.keyClick(form.neighbour.labels, Qt.Key.Key_Return)
    user.settle()
    assert user.panel.box.toPlainText() == (
        'phones[vowel, accented, duration > 120ms] in words before tones[H-H% | "no such"]'
    )
    assert user.column(LABEL) == ["AE1"]
    assert user.panel.box.marked == ['"no such"']


def test_contours_are_averaged_by_group_and_play_on_a_click(user):
    ask(user, "words[accented]")
    chart = user.panel.chart
    assert chart.accessibleDescription() == "anna (2), bo (1)"
    assert chart.overlay.groups[0].mean[9:11].mean() == pytest.approx(np.sqrt(235 * 320), abs=1)
    user.choose(user.panel.group, "tier accents")
    assert chart.accessibleDescription() == "* (2), emphasis (1)"
    user.click(chart, pos=QPointF(*chart.to_px(50, 320)).toPoint())
    assert (user.played[0].start_s, user.panel.table.currentIndex().row()) == (1.0, 1)
    user.click(user.panel.unit, pos=user.panel.unit.tabRect(1).center())
    user.settle()
    assert np.nanmax(abs(chart.overlay.contours)) < 5


def test_the_export_has_every_hit_with_its_contour(user, tmp_path):
    ask(user, "words[accented]")
    user.export(user.panel.export_button, tmp_path / "found")
    rows = list(csv.DictReader((tmp_path / "found.csv").read_text("utf-8-sig").splitlines()))
    assert [row["label"] for row in rows] == ["cat", "Anna", "dog"]
    assert float(rows[0]["f0_20_hz"]) == pytest.approx(249, abs=1)


def test_hits_come_before_their_measurements_and_outlast_a_cancel(user, monkeypatch):
    def endless(answer, progress):
        while not threading.Event().wait(0.01):
            progress("Measuring F0", 1, 2)

    monkeypatch.setattr(query_panel, "measure", endless)
    ask(user, "last words", wait=False)
    user.qtbot.waitUntil(lambda: "1 of 2" in user.panel.status.text() and bool(user.column(0)))
    assert user.panel.cancel_button.isVisible()
    user.qtbot.keyClick(user.panel.table, Qt.Key.Key_Escape)
    user.settle()
    assert (user.column(LABEL), user.column(HZ)) == (["Anna", "dog"], ["", ""])
    assert user.panel.status.text().startswith("Cancelled.")


def test_an_edit_shows_once_the_panel_is_seen_again(user, corpus):
    ask(user, "last words")
    user.panel.hide()
    write_grid(corpus.recordings[1].textgrid, intervals("words", "a:0.1 horse:0.6"))
    corpus.recordings[0].textgrid.write_text("broken")
    user.panel.refresh()
    assert not user.panel.busy
    user.panel.show()
    user.settle()
    assert user.column(LABEL) == ["horse"]
    assert "q.TextGrid" in user.panel.notices.text(Topic.EDIT)
