import numpy as np
import pytest
from PySide6.QtCore import QPoint, QPointF
from PySide6.QtTest import QTest

from tests.gui.user import LEFT, wait_until
from workbench.gui.speak.tracks.words.reduction_plot import Fate, compare
from workbench.project.project_file import load_project

TEXT = "We got a little water."
WATER = 4


def said(user, word=WATER):
    return " ".join(user.document.rendition.words[word].phones)


def slide_to_the_middle(user):
    slider = user.tracks.casualness.slider
    QTest.mouseClick(slider, LEFT, pos=QPoint(slider.width() - 4, slider.height() // 2))
    user.settle()


def variants(user):
    dialog = user.dialog()
    wait_until(lambda: dialog.rows)
    return dialog


@pytest.fixture
def casual(user):
    user.say(TEXT)
    slide_to_the_middle(user)
    return user


def test_dropped_and_changed_phones_are_told_apart():
    signs = compare(("AE1", "N", "D"), ("AH0", "N"))
    assert [(own.phone, own.fate) for own in signs] == [
        ("AH0", Fate.NEW),
        ("N", Fate.KEPT),
        ("D", Fate.DROPPED),
    ]


def test_the_control_reduces_words_marks_them_and_is_undone(casual):
    track = casual.tracks.reductions
    assert casual.document.settings.casualness == 0.5 and " D " in said(casual)
    assert track.isVisible() and casual.text == TEXT
    assert ("D", Fate.NEW) in [(own.phone, own.fate) for own in track.plot.signs[WATER]]
    casual.press("F6", "Ctrl+Z")
    casual.settle()
    assert " T " in said(casual) and not track.isVisible()
    assert casual.tracks.casualness.slider.value() == 0


def test_keys_move_the_control_and_a_project_keeps_it(user, tmp_path):
    user.press("]", "]", "]", "[")
    user.settle()
    user.choose_file("Ctrl+S", tmp_path / "talk.prosody")
    assert load_project(tmp_path / "talk.prosody")[0].settings.casualness == 0.2


def test_a_variant_is_heard_without_a_change_and_then_pinned(casual):
    track, word = casual.tracks.reductions, casual.document.rendition.words[WATER]
    casual.click(track, QPointF(track.x_of((word.start_s + word.end_s) / 2), 10))
    dialog = variants(casual)
    assert "ɾ" in dialog.list.topLevelItem(0).text(0) and dialog.rows[0].probability > 0.2
    sounds = []
    casual.speak.commands.sound_wanted.connect(sounds.append)
    casual.click_row(dialog.list, [("read" in row.notes) for row in dialog.rows].index(True))
    wait_until(lambda: sounds)
    assert casual.text == TEXT
    casual.click_button("Pin", dialog)
    casual.activate()
    casual.settle()
    assert casual.text == "We got a little water[/W AO1 T ER0/]."
    assert said(casual) == "W AO1 T ER0" and WATER not in track.plot.signs
    rendition = casual.document.rendition
    start = round(rendition.words[WATER - 1].start_s * rendition.sound.rate)
    heard = sounds[0].samples
    assert np.array_equal(heard, rendition.sound.samples[start : start + len(heard)])


def test_a_pinned_word_still_offers_its_variants_and_can_be_unpinned(user):
    user.say("Water[/W IY1 T ER0/] it.")
    user.press("F6", "Right", "Shift+V")
    dialog = variants(user)
    assert dialog.rows[dialog.list.currentIndex().row()].notes == ("pinned",)
    assert "DX" in dialog.rows[0].heard and "IY1" not in dialog.rows[0].heard
    user.click_button("Unpin", dialog)
    assert user.text == "Water it."


def test_a_figure_shows_the_reduced_phones(casual, tmp_path):
    casual.choose_file("Ctrl+Shift+G F", tmp_path / "f0.svg")
    wait_until(lambda: not casual.tracks.export.worker.busy)
    assert ">dropped<" in (tmp_path / "f0.svg").read_text("utf-8")
