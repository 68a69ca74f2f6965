"""The Corpus workspace: a corpus's recordings beside the editor of one of them."""

import os
from collections.abc import Callable
from pathlib import Path
from typing import Any
from urllib.parse import quote, unquote_to_bytes

from PySide6.QtCore import QTimer
from PySide6.QtGui import QAction, QDragEnterEvent, QDropEvent, QKeySequence
from PySide6.QtWidgets import QApplication, QSizePolicy, QSplitter, QVBoxLayout

from workbench.base.errors import WorkbenchError
from workbench.gui.corpus.annotate_bar import Annotating
from workbench.gui.corpus.banners import Heading, StaleBanner, top_strip
from workbench.gui.corpus.editor.editor import Editor
from workbench.gui.corpus.editor.key_scope import Fence
from workbench.gui.corpus.editor.menus import EditorMenus
from workbench.gui.corpus.files.copying import is_bundled
from workbench.gui.corpus.files.import_export import Exchange
from workbench.gui.corpus.files.opening import Opening
from workbench.gui.corpus.files.saving import Saving
from workbench.gui.corpus.model.annotation_document import AnnotationDocument
from workbench.gui.corpus.model.corpus_session import CorpusSession
from workbench.gui.corpus.model.editor_state import EditorState
from workbench.gui.corpus.panels.recordings.details import text_of
from workbench.gui.corpus.panels.side_panels import TABS, SidePanels
from workbench.gui.shell.menu_entries import MenuEntries, entry, switch
from workbench.gui.shell.messages import BuildVoice, OpenCorpus, ShowRecording, WorkspaceMessage
from workbench.gui.shell.workspace import Shell, Workspace
from workbench.gui.widgets.dialogs import Dialogs
from workbench.gui.widgets.headings import stacked
from workbench.gui.widgets.notices import Notices, Topic

_WATCH_MS = 1000
_REFUSAL_MS = 5000
_SIDE_SHARES = dict(zip(TABS, (0.26, 0.26, 0.44, 0.44), strict=True))  # of the width, at first
_LEAST_EDITOR_PX = 480


class CorpusWorkspace(Workspace):
    def __init__(self, shell: Shell) -> None:
        super().__init__(shell)
        self.notices, self.desk, self.heading = Notices(), EditorState(self), Heading()
        self.dialogs, self.shelf = (
            Dialogs(shell.window, self.notices),
            CorpusSession(self.desk, self),
        )
        desk, shelf, dialogs = self.desk, self.shelf, self.dialogs
        self.saving = Saving(shelf, desk, dialogs, shell.window)
        self.editor = Editor(desk, shell.player)
        self.menus = EditorMenus(self.editor, desk, shell.player)
        self.panels = SidePanels(shelf, desk, self.editor.transport)
        self.opening = Opening(shelf, desk, self.saving, dialogs, self)
        self.exchange = Exchange(shelf, desk, self.editor, dialogs)
        self.annotating = Annotating(shelf, self.saving, dialogs)
        self.stale_banner = StaleBanner(shelf, desk, self.saving)
        self._side_shares = dict(_SIDE_SHARES)
        self._folder: Path | None = None
        self._of_document: list[QAction] = []
        self.menu_actions = [
            self.opening.menu_actions,
            self._entries(),
            self.exchange.menu_actions,
            self.menus.menu_actions,
        ]
        self.status = [self.editor.readout, self.editor.legend]
        self._lay_out()
        self._connect()
        self._follow_document()

    @property
    def busy(self) -> bool:
        workers = self.shelf.worker, self.annotating.worker
        return any(own.busy for own in workers) or self.panels.busy or self.exchange.busy

    def receive(self, message: WorkspaceMessage) -> None:
        if isinstance(message, OpenCorpus):
            self.opening.open(message.path)
        elif isinstance(message, ShowRecording):
            path = self.shelf.path
            is_open = path is not None and path.resolve() == message.corpus.resolve()
            if is_open and message.recording in self.shelf.recordings:
                self.shelf.worker.cancel()
                self._land(message)
            else:
                self.opening.open(message.corpus, lambda: self._land(message))

    def may_close(self) -> bool:
        return self.saving.settle("closing")

    def stop(self) -> None:
        self.shelf.give_up()
        self._cancel()

    def finish(self) -> None:
        self._cancel()
        self.shelf.finish()

    def keep_work(self) -> None:
        self.shelf.keep_work()

    def save_state(self) -> dict[str, Any]:
        return {
            "recent": [quote(os.fsencode(path), "/\\: ") for path in self.opening.recent],
            "recording": quote(
                os.fsencode(self.desk.document.recording.name if self.desk.document else "")
            ),
            "side": self._side_shares,
            **{name: action.isChecked() for name, action in self.menus.switches.items()},
        }

    def restore_state(self, state: dict[str, Any]) -> None:
        recent, shares = state.get("recent"), state.get("side")
        if isinstance(recent, list):
            self.opening.set_recent([_unescaped(own) for own in recent if isinstance(own, str)])
        for name, share in shares.items() if isinstance(shares, dict) else ():
            if name in TABS and isinstance(share, float) and 0 < share < 1:
                self._side_shares[name] = share
        for name, action in self.menus.switches.items():
            action.setChecked(state.get(name) is not False)
        self._share_width()
        recording = _unescaped(str(state.get("recording")))
        self._starter.timeout.connect(lambda: self.opening.start(recording))
        self._starter.start()  # after any message that the workspace was built for

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        urls = event.mimeData().urls()
        event.setAccepted(len(urls) == 1 and urls[0].isLocalFile())

    def dropEvent(self, event: QDropEvent) -> None:
        self.opening.open(Path(event.mimeData().urls()[0].toLocalFile()))

    def _entries(self) -> MenuEntries:
        def of_document(
            name: str, call: Callable[[AnnotationDocument], object], key: str = ""
        ) -> QAction:
            self._of_document.append(entry(self, name, lambda: call(self._document), key))
            return self._of_document[-1]

        saving, panels, annotate = self.saving, self.panels, self.annotating.start
        self._save = of_document("&Save", saving.save, "Ctrl+S")
        self._annotate = of_document(
            "&Annotate All Recordings", lambda _: annotate(), "Ctrl+Shift+A"
        )
        confirm = of_document("It Is &Right: Confirm and Go On", self._confirm, "Ctrl+Return")
        confirm.setShortcuts([QKeySequence("Ctrl+Return"), QKeySequence("Ctrl+Enter")])
        self.editor.box.taken += confirm.shortcuts()
        Fence([confirm], panels)  # in a query or a filter, these keys are not about a label
        panels.review.table.addAction(confirm)
        build = of_document("&Build a Voice from This Corpus", self._build_voice, "Ctrl+Shift+B")
        self._side = switch(self, "Side &Panel", self._show_side, "F9", on=True)
        panels.wanted.connect(lambda: self._side.setChecked(True))
        return {
            "File": [
                self._save,
                of_document("Save &As…", saving.save_as, "Ctrl+Shift+S"),
                of_document("Save A&ll", lambda _: saving.save_all(), "Ctrl+Shift+L"),
                of_document("Reloa&d from Disk", saving.reload),
                of_document("&Copy the Corpus…", lambda _: saving.copy_corpus()),
            ],
            "View": [self._side],
            "&Corpus": [
                of_document(
                    "&Previous Recording", lambda _: panels.recordings.step(-1), "Alt+PgUp"
                ),
                of_document("&Next Recording", lambda _: panels.recordings.step(1), "Alt+PgDown"),
                entry(self, "&Filter the Recordings", self._go_to_filter, "Ctrl+L"),
                entry(self, "&Query", lambda: panels.turn_to("Query"), "Ctrl+F"),
                entry(self, "A&greement", lambda: panels.turn_to("Agreement")),
                entry(self, "To the &Editor or Back", self._swap_focus, "F6"),
                None,
                self._annotate,
                of_document(
                    "Annotate &This Recording", lambda document: annotate([document.recording.name])
                ),
                of_document("Annotate the &Listed Recordings", self._annotate_listed),
                of_document("Next &Doubtful Label", lambda _: self._review(1), "F8"),
                of_document("Previous Doubtful Label", lambda _: self._review(-1), "Shift+F8"),
                confirm,
                *([None, build] if self.shell.accepts(BuildVoice) else []),
            ],
        }

    def _lay_out(self) -> None:
        zooms = list(zip(self.menus.zooms, ("In", "Out", "Sel", "All"), strict=True))
        files = [(self.opening.folder_action, "Open…"), (self._annotate, "Annotate")]
        strip = top_strip(
            self.heading, [(self.menus.play, "Play")], zooms, [*files, (self._save, "Save")]
        )
        strips = strip, self.annotating, self.stale_banner, self.notices
        right = stacked(*strips, self.editor, stretching=self.editor)
        right.setMinimumWidth(_LEAST_EDITOR_PX)
        self._splitter = QSplitter(childrenCollapsible=False, handleWidth=1)
        for widget in (self.panels, right):
            widget.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
            self._splitter.addWidget(widget)
        column = QVBoxLayout(self)
        column.setContentsMargins(0, 0, 0, 0)
        column.addWidget(self._splitter)
        self.setFocusProxy(self.editor)
        self.setAcceptDrops(True)

    def _connect(self) -> None:
        desk, shelf = self.desk, self.shelf
        self.menus.keep_out_of(self.panels)
        for table in (self.panels.recordings.table, self.panels.review.table):
            self.menus.lend_to(table)
        for button in (self.panels.review.confirm_button, self.panels.review.next_button):
            button.setFocusProxy(self.editor.box)  # which then keeps the keyboard, if it has it
        desk.opened.connect(self._follow_document)
        self.shell.player.playing_changed.connect(self._follow_player)
        desk.failed.connect(self.dialogs.fail)
        desk.refused.connect(self._refuse)
        shelf.opened.connect(self._follow_corpus)
        shelf.document_changed.connect(self._show_title)
        shelf.stored.connect(self._follow_file)
        shelf.warned.connect(lambda message: self.notices.warn(Topic.VOICE, [message]))
        self.annotating.wrote.connect(self.opening.read_again)
        self.panels.entered.connect(self.editor.setFocus)
        self.panels.turned.connect(self._share_width)
        self._splitter.splitterMoved.connect(self._note_width)
        self._starter, self._watch = QTimer(self, singleShot=True), QTimer(self)
        self._watch.timeout.connect(self._look_at_disk)
        self._watch.start(_WATCH_MS)

    @property
    def _document(self) -> AnnotationDocument:
        assert self.desk.document
        return self.desk.document

    def _cancel(self) -> None:
        self._starter.stop()
        self._watch.stop()
        self.annotating.drop()

    def _land(self, message: ShowRecording) -> None:
        if message.recording not in self.shelf.recordings:
            cause = f"{message.corpus} no longer has the recording {message.recording}."
            self.dialogs.fail(WorkbenchError(cause))
            return
        self.shelf.show(message.recording)
        self.desk.look_up("phones", (message.start_s, message.end_s))
        self.editor.setFocus()

    def _follow_corpus(self) -> None:
        corpus = self.shelf.corpus
        if corpus and self._folder != self.shelf.path:
            self._folder = self.shelf.path
            self.annotating.drop()
            skipped = [f"{item.name}: {item.reason}" for item in corpus.skipped]
            self.notices.warn(Topic.VOICE, [*corpus.warnings, *skipped])
        self._show_title()

    def _follow_document(self) -> None:
        document = self.desk.document
        self.undo_stack = document.history if document else None
        self.undo_stack_changed.emit()
        for action in self._of_document:
            action.setEnabled(document is not None)
        self._follow_file()
        self.notices.warn(Topic.EDIT, document.notes if document else ())

    def _follow_file(self) -> None:
        document = self.desk.document
        if document and document.problem:
            self.notices.error(Topic.TEXT, document.problem)
        else:
            self.notices.clear(Topic.TEXT)
        if document:
            self.heading.set_text(
                document.recording.name, text_of(document.recording, document.saved.grid)
            )
        else:
            self.heading.set_text("", "Open a folder of recordings, or drop one here.")
        self._show_title()

    def _show_title(self) -> None:
        path = self.shelf.path
        name = "" if path is None else path.name
        if path and is_bundled(path):
            name = "Sample corpus (synthetic speech, read-only)"
        self.set_title(name, bool(self.shelf.modified))

    def _look_at_disk(self) -> None:
        if self.desk.document and self.isVisible() and not QApplication.activeModalWidget():
            self.shelf.catch_up(self.desk.document)

    def _follow_player(self, is_playing: bool) -> None:
        self.menus.play.setIconText("Stop" if is_playing else "Play")

    def _refuse(self, message: str) -> None:
        self.shell.window.statusBar().showMessage(message, _REFUSAL_MS)

    def _share_width(self) -> None:
        share = round(10_000 * self._side_shares[self.panels.name])
        self._splitter.setSizes([share, 10_000 - share])

    def _note_width(self) -> None:
        self._side_shares[self.panels.name] = self.panels.width() / max(self.width(), 1)

    def _go_to_filter(self) -> None:
        self.panels.turn_to("Recordings")
        self.panels.recordings.filter.setFocus()
        self.panels.recordings.filter.selectAll()

    def _show_side(self, on: bool) -> None:
        self.panels.setVisible(on)
        (self.panels if on else self.editor).setFocus()

    def _swap_focus(self) -> None:
        if self.editor.box.hasFocus():
            self.panels.turn_to(self.panels.name)
        else:
            self.editor.setFocus()

    def _annotate_listed(self, _: AnnotationDocument) -> None:
        self.annotating.start(set(self.panels.recordings.model.names))

    def _review(self, by: int) -> None:
        self.panels.turn_to("Review")
        self.panels.review.step(by, enters=True)

    def _confirm(self, _: AnnotationDocument) -> None:
        in_editor = self.editor.box.hasFocus()
        self.panels.turn_to("Review")
        self.panels.review.confirm()
        if in_editor:
            self.editor.setFocus()

    def _build_voice(self, _: AnnotationDocument) -> None:
        if self.saving.settle("building a voice", "Build Without Them") and self.shelf.corpus:
            self.shell.send(BuildVoice(self.shelf.corpus.folder))


def _unescaped(text: str) -> str:
    """Names are kept as in a URL, since a path need not be Unicode."""
    return os.fsdecode(unquote_to_bytes(text))
