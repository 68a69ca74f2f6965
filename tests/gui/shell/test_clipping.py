"""In a window of 1280 by 720, summaries and progress can be read whole."""

import threading

import pytest

from tests.corpus.grids import write_readings
from tests.gui.corpus.linguist import CORPUS, Linguist
from tests.gui.shell.driver import WindowDriver, label_texts
from tests.gui.user import wait_until
from workbench.project import export


def test_the_progress_of_an_export_can_be_read(user, window, tmp_path, monkeypatch):
    seen, export_project = threading.Event(), export.export_project

    def held(engine, project, path, progress, **options):
        progress("Speaking", 128, 1500)
        seen.wait(60)
        return export_project(engine, project, path, progress, **options)

    monkeypatch.setattr(export, "export_project", held)
    with user.answering(tmp_path / "a"):
        user.press("Ctrl+Shift+E", "E")
    wait_until(lambda: window.shows_progress(128))
    user.activate()
    shown, clipped = window.texts, window.clipped_texts
    seen.set()
    user.settle()
    assert (clipped, "Speaking: 128 of 1,500" in shown) == ([], True)
    assert not any("Speaking" in text for text in window.texts)


@pytest.mark.parametrize(("tab", "words"), [("Agreement", "Two agree on"), ("Recordings", "Anna")])
def test_a_side_panels_summary_can_be_read(launch, tmp_path, tab, words):
    name = "Anna, who was recorded in the kitchen in the second spring"
    write_readings(tmp_path, "we met her there twice", {name: "NANNA", "bo": "NANAA"})
    she = Linguist(launch(CORPUS), tmp_path)
    she.press("Ctrl+L")
    she.keys("kitchen")
    she.click_tab(tab)
    she.user.activate()
    assert any(words in text for text in label_texts(she.panel_widget))
    assert WindowDriver(she.window).clipped_texts == []
