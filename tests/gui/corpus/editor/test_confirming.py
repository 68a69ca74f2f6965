"""A label that the user enters is the user's, even where the automatic one was the same."""

import threading

import pytest

from tests.gui.corpus.conftest import GRID
from workbench.corpus.annotation.provenance import (
    AutomaticLabel,
    Record,
    encode_record,
    read_record,
    record_path,
)
from workbench.corpus.jobs import _attempt
from workbench.formats.praat.textgrid import read_textgrid

RECORD = Record(
    {
        "mots": (AutomaticLabel(0.4, 1.0, "bon", 0.6), AutomaticLabel(1.0, 1.6, "jour", 0.6)),
        "tones": (AutomaticLabel(0.8, 0.8, "H*", 0.5), AutomaticLabel(1.6, 1.6, "L-L%", 0.5)),
    }
)
ALL = ["H*", "L-L%", "bon", "jour"]


@pytest.fixture
def her(visit, folder):
    """She has the Review panel open on four doubtful labels."""
    record_path(folder / "anne/take2.TextGrid").write_bytes(encode_record(RECORD))
    she = visit(folder)
    she.click_row(0)
    she.press("F8")
    she.settle()
    she.press("Ctrl+A")
    she.settle()
    return she


def select_text(she):
    she.press("End", "Shift+Home")


def press_palette(she):
    she.click_button("L-L%")


def press_palette_on_the_word(she):
    she.click("mots", 1.3)
    press_palette(she)


def type_over(she):
    select_text(she)
    she.keys("L-L%")


def retype_the_end(she):
    she.press("Backspace")
    she.keys("%")


def type_a_letter_over_itself(she):
    she.press("Shift+Left")
    she.keys("%")


def paste_over(she):
    select_text(she)
    she.press("Ctrl+C", "Ctrl+V")


def compose_over(she):
    select_text(she)
    she.compose("L-L%")


@pytest.mark.parametrize(
    "enter",
    [
        press_palette,
        press_palette_on_the_word,
        type_over,
        retype_the_end,
        type_a_letter_over_itself,
        paste_over,
        compose_over,
    ],
)
def test_entering_the_automatic_label_confirms_it_in_one_step_that_is_saved(her, folder, enter):
    her.click("tones", 1.6)
    enter(her)
    assert (her.grid, her.doubtful_labels) == (GRID, ["H*", "bon", "jour"])
    her.press("Ctrl+Z")
    assert (her.doubtful_labels, her.is_modified) == (ALL, False)
    her.press("Ctrl+Y", "Ctrl+S")
    marks = read_record(folder / "anne/take2.TextGrid").tiers["tones"]
    assert [mark.confirmed for mark in marks] == [False, True]


def test_retyping_an_automatic_word_confirms_it(her):
    her.click("mots", 0.7)
    select_text(her)
    her.keys("bon")
    assert (her.grid, her.doubtful_labels) == (GRID, ["H*", "L-L%", "jour"])


def test_going_back_to_the_automatic_label_with_the_palette_confirms_it(her):
    her.click("mots", 0.7)
    her.click_button("L*")
    her.click_button("H*")
    assert (her.grid, her.doubtful_labels) == (GRID, ["L-L%", "bon", "jour"])


def test_looking_copying_and_rubbing_out_a_slip_confirm_nothing(her):
    her.click("mots", 0.7)
    her.press("Delete", "Home", "Backspace", "Shift+End", "Ctrl+C", "End", "Ctrl+9", "Ctrl+Shift+D")
    her.keys("x")
    her.press("Backspace", "Return")
    assert (her.doubtful_labels, her.is_modified) == (ALL, False)


def test_the_review_buttons_leave_the_keyboard_where_it_is(her):
    for control in ("Label", "Doubtful labels"):
        her.give_focus(control)
        her.click_panel_button("Next")
        assert her.focus == control


def test_an_edit_elsewhere_keeps_the_place_in_the_queue_and_does_not_go_back_to_it(her):
    her.click("mots", 1.3)
    her.keys("s")
    assert (her.label, her.doubtful_labels) == ("jours", ["H*", "L-L%", "bon"])
    her.press("F6", "Down")
    assert her.label == "L-L%"
    her.press("F8")
    assert her.label == "bon"


def test_control_enter_confirms_from_the_review_queue(her):
    her.press("F6", "Ctrl+Return")
    assert her.doubtful_labels == ALL[1:]


def test_one_recording_is_counted_as_one_and_annotating_it_keeps_a_chosen_label(
    visit, make_corpus, tmp_path, monkeypatch
):
    folder, turn = make_corpus(tmp_path / "corpus", 3), threading.Lock()
    for path in folder.glob("*.TextGrid"):
        path.unlink()

    def run(_, *job):
        with turn:  # a process has one aligner, which two threads would crash
            return _attempt(*job)

    monkeypatch.setattr("workbench.corpus.jobs._Process.run", run)
    she = visit(folder)
    counts = she.watch_annotation_progress()
    she.click_menu("Corpus", "Annotate This Recording")
    she.settle()
    assert counts == {"Annotating: 0 of 1", "Annotating: 1 of 1"}

    tier = she.tiers.index("tones")
    tone = she.tier(tier).points[-1]
    she.click(tier, tone.time_s)
    she.click_button(tone.text)
    she.press("Ctrl+S")
    she.click_menu("Corpus", "Annotate This Recording")
    she.settle()
    path = she.labels_path
    assert read_record(path).persons(read_textgrid(path).tiers[tier]) == [tone]
