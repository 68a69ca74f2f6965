"""In a window of 1280 by 720, summaries and progress can be read whole."""

import threading

import pytest
from PySide6.QtWidgets import QLabel

from tests.corpus.grids import write_readings
from tests.gui.clipping import clipped_texts
from tests.gui.corpus.linguist import CORPUS, Linguist
from tests.gui.user import wait_until
from workbench.project import export


def texts(window):
    return [label.text() for label in window.findChildren(QLabel) if label.isVisible()]


def test_the_progress_of_an_export_can_be_read(user, tmp_path, monkeypatch):
    seen, export_project = threading.Event(), export.export_project

    def held(engine, project, path, progress, **options):
        progress("Speaking", 128, 1500)
        seen.wait(60)
        return export_project(engine, project, path, progress, **options)

    monkeypatch.setattr(export, "export_project", held)
    with user.answering(tmp_path / "a"):
        user.press("Ctrl+Shift+E", "E")
    wait_until(lambda: user.speak.files.exports.bar.value() == 128)
    user.activate()
    shown, clipped = texts(user.window), clipped_texts(user.window)
    seen.set()
    user.settle()
    assert (clipped, "Speaking: 128 of 1,500" in shown) == ([], True)
    assert not any("Speaking" in text for text in texts(user.window))


@pytest.mark.parametrize(("tab", "words"), [("Agreement", "Two agree on"), ("Recordings", "Anna")])
def test_a_side_panels_summary_can_be_read(launch, tmp_path, tab, words):
    name = "Anna, who was recorded in the kitchen in the second spring"
    write_readings(tmp_path, "we met her there twice", {name: "NANNA", "bo": "NANAA"})
    she = Linguist(launch(CORPUS), tmp_path)
    she.press("Ctrl+L")
    she.keys("kitchen")
    she.click_tab(tab)
    she.user.activate()
    assert any(words in text for text in texts(she.panel_widget))
    assert clipped_texts(she.window) == []
