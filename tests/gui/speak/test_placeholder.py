from workbench.gui.speak import placeholder


def test_a_wait_is_explained_only_once_it_has_grown_long(qtbot, monkeypatch):
    monkeypatch.setattr(placeholder, "_SLOW_MS", 10)
    qtbot.addWidget(view := placeholder.Placeholder())
    view.show_progress("Speaking…", if_slow="Because.")
    assert view.label.text() == "Speaking…"
    qtbot.waitUntil(lambda: view.label.text() == "Speaking…\nBecause.")
    view.show_hint("Type a sentence.")
    qtbot.wait(50)
    assert view.label.text() == "Type a sentence."
