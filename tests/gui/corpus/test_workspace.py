import threading

import pytest
from PySide6.QtCore import QEvent, QTimer
from typer.testing import CliRunner

from tests.gui.corpus.linguist import Linguist
from tests.gui.user import User, wait_until
from workbench.base.errors import WorkbenchError
from workbench.cli.main import app
from workbench.corpus.annotation.provenance import read_record, span_of
from workbench.corpus.jobs import _attempt
from workbench.gui.shell.app import run
from workbench.gui.shell.messages import BuildVoice, ShowRecording
from workbench.gui.shell.window import MainWindow
from workbench.gui.shell.workspace import Workspace, WorkspaceTab
from workbench.gui.widgets.notices import Topic
from workbench.synthesis.engine import Engine
from workbench.synthesis.provenance import trace_unit


def test_the_table_is_sorted_by_a_click_and_filtered_by_typing(she):
    assert [
        she.column(title) for title in ("Recording", "Speaker", "Length", "Labels", "Text")
    ] == [
        ["take2", "take10", "take1"],
        ["anne", "anne", "bob"],
        ["2.0 s", "1.0 s", "3.0 s"],
        ["TextGrid", "none", "none"],
        ["bon jour", "Très bien", ""],
    ]
    she.sort_by("Length")
    assert she.column("Recording") == ["take10", "take2", "take1"]
    assert (she.name, she.current_row) == ("anne/take2", 1)
    she.press("Ctrl+L")
    she.keys("ANNE tres")
    she.press("Return")
    assert (she.column("Recording"), she.name) == (["take10"], "anne/take10")
    assert she.recordings_summary == "1 of 3 recordings · anne · 1.0 s"


def test_a_doubtful_column_of_text_is_pointed_out_when_the_corpus_opens(visit, folder):
    (folder / "metadata.csv").write_text("take1|Bob\ntake2|Bob")
    assert "column 2 of metadata.csv" in visit(folder).notice(Topic.VOICE)


def test_no_key_has_two_commands(she):
    keys = she.shortcuts
    assert sorted(keys) == sorted(set(keys))
    assert "Ctrl+Shift+B" not in keys  # nothing here builds voices


def test_the_side_panel_claims_the_editors_keys_as_the_menu_bar_of_macos_needs(she):
    assert she.claims_key("Filter", "Return")
    assert she.claims_key("Recordings", "Down")
    assert not she.claims_key("Recordings", "Tab")  # which plays from there too
    she.press("Return")
    assert she.focus == "Label"


def test_a_unit_is_landed_on_and_a_voice_is_built_from_saved_labels(visit, folder):
    received = []

    class Builder(Workspace):
        def receive(self, message):
            received.append(message)

    she = visit(folder / "bob", WorkspaceTab("Voice", 3, Builder, (BuildVoice,)))
    she.window.send(ShowRecording(folder, "anne/take2", 0.8, 1.0))
    she.settle()
    assert (she.name, she.selection_s, she.label) == ("anne/take2", (0.8, 1.0), "õ")
    she.window.send(ShowRecording(folder, "gone", 0.8, 1.0))
    she.settle()
    assert "no longer has the recording gone" in she.notice(Topic.FILE)
    she.keys("n")
    with she.answering("Save"):
        she.press("Ctrl+Shift+B")
    assert received == [BuildVoice(folder)]
    assert "õn" in (folder / "anne/take2.TextGrid").read_text("utf-8")


def test_a_hit_is_played_and_shown_and_a_saved_label_is_found(she, device):
    she.keys("jour")
    she.press("Ctrl+S", "Alt+PgDown", "Ctrl+F")
    she.keys("mots[jour]")
    she.press("Return")
    she.settle()
    assert len(she.query.column("Hit")) == 2
    she.query.click_cell(1, "Recording")
    she.settle()
    assert (she.name, she.selection_s) == ("anne/take2", (1.0, 1.6))
    assert len(device.streams[-1].frames) == 9600
    she.press("Return")
    assert she.focus == "Label"


def test_annotation_is_cancelled_resumed_and_reviewed(visit, make_corpus, tmp_path, monkeypatch):
    folder = make_corpus(tmp_path / "corpus", 2)
    for path in folder.glob("*.TextGrid"):
        path.unlink()
    (folder / "broken.wav").write_bytes(b"RIFF")
    # In place, since starting the worker processes would take most of this test's time.
    cancelled, turn = threading.Event(), threading.Lock()

    def run(_, *job):
        cancelled.wait(60)  # or the work might be done before the click
        with turn:  # a process has one aligner, which two threads would crash
            return _attempt(*job)

    monkeypatch.setattr("workbench.corpus.jobs._Process.run", run)
    she = visit(folder)
    she.click_row(1)
    she.press("Ctrl+Shift+A")
    she.click_button("Cancel")
    cancelled.set()
    she.settle()
    assert not list(folder.glob("*.TextGrid"))
    she.click_button("Resume")
    she.settle()
    assert "broken was skipped" in she.notice(Topic.FILE)
    assert she.column("Labels") == ["none", "automatic", "automatic"]
    assert she.tiers == ["words", "syllables", "phones", "accents", "tones"]

    she.press("F8")
    she.settle()
    first, second, *rest = she.review_queue
    assert (she.name, she.selection_s) == (first.recording, span_of(first.label))
    assert f"automatic, {first.confidence:.0%} sure" in she.label_origin
    she.press("Ctrl+Return")
    assert (she.selected_item, she.review_queue) == (second.label, [second, *rest])
    she.keys("?")
    assert (she.review_queue, she.label_origin) == (rest, "")
    she.press("Ctrl+Shift+L")
    assert not read_record(first.textgrid).automatic(first.tier, first.label)
    assert "corrected" in she.column("Labels")
    she.press("Ctrl+Z")
    assert she.review_queue == [second, *rest]


def test_the_command_opens_a_folder_a_recording_or_labels(folder, tmp_path, monkeypatch):
    opened = []
    monkeypatch.setattr("workbench.gui.shell.app.run", lambda _, corpus: opened.append(corpus) or 0)
    paths = [folder, folder / "bob/take1.wav", folder / "anne/take2.TextGrid"]
    for path in paths:
        assert CliRunner().invoke(app, [str(path)]).exit_code == 0
    assert opened == paths
    (tmp_path / "empty").mkdir()
    with pytest.raises(WorkbenchError, match="holds no recordings"):
        CliRunner().invoke(app, [str(tmp_path / "empty")], catch_exceptions=False)


def test_a_window_opened_on_a_corpus_leads_from_speak_to_a_units_recording(
    qapp, device, folder, voice_folder, monkeypatch, tmp_path, _quick_speak
):
    monkeypatch.setattr(Engine, "speak_in_stages", _quick_speak)
    monkeypatch.setenv("WORKBENCH_DATA", str(tmp_path))
    seen = []

    def work():
        (window,) = (
            w for w in qapp.topLevelWidgets() if isinstance(w, MainWindow) and w.isVisible()
        )
        try:
            assert window.current is window.workspaces["Corpus"]
            user = User(window)
            wait_until(lambda: window.current.title)
            was_speaking, she = user.speak.is_speaking, Linguist(user)
            seen.append((she.name, was_speaking))
            user.press("Ctrl+1")
            wait_until(lambda: user.document.is_spoken)
            user.look()
            user.click_time(0.7)
            rendition, step = user.document.rendition, user.sound.step_at(0.7)
            unit = trace_unit(user.document.view.voice, int(rendition.units[step]))
            user.press("Shift+H")
            wait_until(lambda: she.name == unit.recording)
            seen.append(she.selection_s == (unit.start_s, unit.start_s + unit.duration_s))
        finally:
            window.close()

    QTimer.singleShot(0, work)
    status = run(voice_folder, corpus=folder)
    qapp.sendPostedEvents(None, QEvent.Type.DeferredDelete)
    assert (status, seen) == (0, [("anne/take10", False), True])
