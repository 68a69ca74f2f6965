import pytest

from workbench.corpus.annotation.tier_edits import set_label
from workbench.gui.corpus.model.corpus_session import CorpusSession, read_corpus
from workbench.gui.corpus.model.editor_state import EditorState
from workbench.gui.qt.worker import Worker


@pytest.fixture
def models(qapp, folder, tmp_path, monkeypatch):
    """A session and its editor state, on anne/take2, with no window."""
    monkeypatch.setenv("WORKBENCH_DATA", str(tmp_path / "data"))
    state = EditorState()
    session = CorpusSession(state, worker := Worker(qapp))
    session.set_corpus(folder, read_corpus(folder), keeps_documents=False)
    session.show("anne/take2")
    yield session, state
    session.autosave.release()
    worker.deleteLater()


def test_every_listener_finds_an_edit_and_its_selection_complete(models):
    (session, state), seen = models, []
    for signal in (session.document_changed, state.edited, state.moved):
        signal.connect(lambda: seen.append((state.tier_index, state.label.text)))
    state.edit("Label", lambda grid: set_label(grid, 1, 1, "p"), 1, (0.4, 0.6))
    assert seen == [(1, "p")] * 3


def test_an_undo_in_a_recording_that_is_out_of_view_leaves_the_editor_alone(models):
    (session, state), seen = models, []
    state.edit("Label", lambda grid: set_label(grid, 1, 1, "p"), 1, (0.4, 0.6))
    edited = state.document
    session.show("bob/take1")
    state.edited.connect(lambda: seen.append("edited"))
    edited.history.undo()
    assert (seen, state.span_s, session.modified) == ([], (0, 0), [])
