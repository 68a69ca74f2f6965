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
from workbench.gui.corpus.annotate_bar import AnnotateBar
from workbench.gui.corpus.banners import ChangedOnDiskBanner, RecordingHeading, top_strip
from workbench.gui.corpus.editor.editor import RecordingEditor
from workbench.gui.corpus.editor.key_scope import ShortcutBlocker
from workbench.gui.corpus.editor.menus import EditorMenus
from workbench.gui.corpus.files.copying import is_bundled
from workbench.gui.corpus.files.import_export import ImportExport
from workbench.gui.corpus.files.opening import CorpusOpener
from workbench.gui.corpus.files.saving import LabelSaver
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
        self.notices, self.state, self.heading = Notices(), EditorState(self), RecordingHeading()
        self.dialogs, self.session = (
            Dialogs(shell.window, self.notices),
            CorpusSession(self.state, self),
        )
        state, session, dialogs = self.state, self.session, self.dialogs
        self.saver = LabelSaver(session, state, dialogs, shell.window)
        self.editor = RecordingEditor(state, shell.player)
        self.menus = EditorMenus(self.editor, state, shell.player)
        self.panels = SidePanels(session, state, self.editor.playback)
        self.opener = CorpusOpener(session, state, self.saver, dialogs, self)
        self.import_export = ImportExport(session, state, self.editor, dialogs)
        self.annotate_bar = AnnotateBar(session, self.saver, dialogs)
        self.changed_on_disk_banner = ChangedOnDiskBanner(session, state, self.saver)
        self._side_shares = dict(_SIDE_SHARES)
        self._folder: Path | None = None
        self._of_document: list[QAction] = []
        self.menu_actions = [
            self.opener.menu_actions,
            self._entries(),
            self.import_export.menu_actions,
            self.menus.menu_actions,
        ]
        self.status = [self.editor.readout, self.editor.legend]
        self._lay_out()
        self._connect()
        self._follow_document()

    @property
    def busy(self) -> bool:
        workers = self.session.worker, self.annotate_bar.worker
        return any(own.busy for own in workers) or self.panels.busy or self.import_export.busy

    def receive(self, message: WorkspaceMessage) -> None:
        if isinstance(message, OpenCorpus):
            self.opener.open(message.path)
        elif isinstance(message, ShowRecording):
            path = self.session.path
            is_open = path is not None and path.resolve() == message.corpus.resolve()
            if is_open and message.recording in self.session.recordings:
                self.session.worker.cancel()
                self._land(message)
            else:
                self.opener.open(message.corpus, lambda: self._land(message))

    def may_close(self) -> bool:
        return self.saver.ask_to_save("closing")

    def stop(self) -> None:
        self.session.discard_drafts()
        self._cancel()

    def finish(self) -> None:
        self._cancel()
        self.session.finish()

    def keep_work(self) -> None:
        self.session.keep_work()

    def save_state(self) -> dict[str, Any]:
        return {
            "recent": [quote(os.fsencode(path), "/\\: ") for path in self.opener.recent],
            "recording": quote(
                os.fsencode(self.state.document.recording.name if self.state.document else "")
            ),
            "side": self._side_shares,
            **{name: action.isChecked() for name, action in self.menus.switches.items()},
        }

    def restore_state(self, stored: dict[str, Any]) -> None:
        recent, shares = stored.get("recent"), stored.get("side")
        if isinstance(recent, list):
            self.opener.set_recent([_unescaped(own) for own in recent if isinstance(own, str)])
        for name, share in shares.items() if isinstance(shares, dict) else ():
            if name in TABS and isinstance(share, float) and 0 < share < 1:
                self._side_shares[name] = share
        for name, action in self.menus.switches.items():
            action.setChecked(stored.get(name) is not False)
        self._share_width()
        recording = _unescaped(str(stored.get("recording")))
        self._starter.timeout.connect(lambda: self.opener.start(recording))
        self._starter.start()  # after any message that the workspace was built for

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        urls = event.mimeData().urls()
        event.setAccepted(len(urls) == 1 and urls[0].isLocalFile())

    def dropEvent(self, event: QDropEvent) -> None:
        self.opener.open(Path(event.mimeData().urls()[0].toLocalFile()))

    def _entries(self) -> MenuEntries:
        def of_document(
            name: str, call: Callable[[AnnotationDocument], object], key: str = ""
        ) -> QAction:
            self._of_document.append(entry(self, name, lambda: call(self._document), key))
            return self._of_document[-1]

        saver, panels, annotate = self.saver, self.panels, self.annotate_bar.start
        self._save = of_document("&Save", saver.save, "Ctrl+S")
        self._annotate = of_document(
            "&Annotate All Recordings", lambda _: annotate(), "Ctrl+Shift+A"
        )
        confirm = of_document("It Is &Right: Confirm and Go On", self._confirm, "Ctrl+Return")
        confirm.setShortcuts([QKeySequence("Ctrl+Return"), QKeySequence("Ctrl+Enter")])
        self.editor.box.reserved_keys += confirm.shortcuts()
        ShortcutBlocker(
            [confirm], panels
        )  # in a query or a filter, these keys are not about a label
        panels.review.table.addAction(confirm)
        build = of_document("&Build a Voice from This Corpus", self._build_voice, "Ctrl+Shift+B")
        self._side = switch(self, "Side &Panel", self._show_side, "F9", on=True)
        panels.wanted.connect(lambda: self._side.setChecked(True))
        return {
            "File": [
                self._save,
                of_document("Save &As…", saver.save_as, "Ctrl+Shift+S"),
                of_document("Save A&ll", lambda _: saver.save_all(), "Ctrl+Shift+L"),
                of_document("Reloa&d from Disk", saver.reload),
                of_document("&Copy the Corpus…", lambda _: saver.copy_corpus()),
            ],
            "View": [self._side],
            "&Corpus": [
                of_document(
                    "&Previous Recording", lambda _: panels.recordings.step(-1), "Alt+PgUp"
                ),
                of_document("&Next Recording", lambda _: panels.recordings.step(1), "Alt+PgDown"),
                entry(self, "&Filter the Recordings", self._go_to_filter, "Ctrl+L"),
                entry(self, "&Query", lambda: panels.show_panel("Query"), "Ctrl+F"),
                entry(self, "A&greement", lambda: panels.show_panel("Agreement")),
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
        files = [(self.opener.folder_action, "Open…"), (self._annotate, "Annotate")]
        strip = top_strip(
            self.heading, [(self.menus.play, "Play")], zooms, [*files, (self._save, "Save")]
        )
        strips = strip, self.annotate_bar, self.changed_on_disk_banner, self.notices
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
        state, session = self.state, self.session
        self.menus.block_keys_in(self.panels)
        for table in (self.panels.recordings.table, self.panels.review.table):
            self.menus.share_keys_with(table)
        for button in (self.panels.review.confirm_button, self.panels.review.next_button):
            button.setFocusProxy(self.editor.box)  # which then keeps the keyboard, if it has it
        state.opened.connect(self._follow_document)
        self.shell.player.playing_changed.connect(self._follow_player)
        state.failed.connect(self.dialogs.fail)
        state.refused.connect(self._refuse)
        session.opened.connect(self._follow_corpus)
        session.document_changed.connect(self._show_title)
        session.stored.connect(self._follow_file)
        session.warned.connect(lambda message: self.notices.warn(Topic.VOICE, [message]))
        self.annotate_bar.wrote.connect(self.opener.read_again)
        self.panels.entered.connect(self.editor.setFocus)
        self.panels.panel_changed.connect(self._share_width)
        self._splitter.splitterMoved.connect(self._note_width)
        self._starter, self._watch = QTimer(self, singleShot=True), QTimer(self)
        self._watch.timeout.connect(self._look_at_disk)
        self._watch.start(_WATCH_MS)

    @property
    def _document(self) -> AnnotationDocument:
        assert self.state.document
        return self.state.document

    def _cancel(self) -> None:
        self._starter.stop()
        self._watch.stop()
        self.annotate_bar.drop()

    def _land(self, message: ShowRecording) -> None:
        if message.recording not in self.session.recordings:
            cause = f"{message.corpus} no longer has the recording {message.recording}."
            self.dialogs.fail(WorkbenchError(cause))
            return
        self.session.show(message.recording)
        self.state.zoom_to("phones", (message.start_s, message.end_s))
        self.editor.setFocus()

    def _follow_corpus(self) -> None:
        corpus = self.session.corpus
        if corpus and self._folder != self.session.path:
            self._folder = self.session.path
            self.annotate_bar.drop()
            skipped = [f"{item.name}: {item.reason}" for item in corpus.skipped]
            self.notices.warn(Topic.VOICE, [*corpus.warnings, *skipped])
        self._show_title()

    def _follow_document(self) -> None:
        document = self.state.document
        self.undo_stack = document.history if document else None
        self.undo_stack_changed.emit()
        for action in self._of_document:
            action.setEnabled(document is not None)
        self._follow_file()
        self.notices.warn(Topic.EDIT, document.notes if document else ())

    def _follow_file(self) -> None:
        document = self.state.document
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
        path = self.session.path
        name = "" if path is None else path.name
        if path and is_bundled(path):
            name = "Sample corpus (synthetic speech, read-only)"
        self.set_title(name, bool(self.session.modified))

    def _look_at_disk(self) -> None:
        if self.state.document and self.isVisible() and not QApplication.activeModalWidget():
            self.session.sync_with_disk(self.state.document)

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
        self.panels.show_panel("Recordings")
        self.panels.recordings.filter.setFocus()
        self.panels.recordings.filter.selectAll()

    def _show_side(self, on: bool) -> None:
        self.panels.setVisible(on)
        (self.panels if on else self.editor).setFocus()

    def _swap_focus(self) -> None:
        if self.editor.box.hasFocus():
            self.panels.show_panel(self.panels.name)
        else:
            self.editor.setFocus()

    def _annotate_listed(self, _: AnnotationDocument) -> None:
        self.annotate_bar.start(set(self.panels.recordings.model.names))

    def _review(self, by: int) -> None:
        self.panels.show_panel("Review")
        self.panels.review.step(by, enters=True)

    def _confirm(self, _: AnnotationDocument) -> None:
        in_editor = self.editor.box.hasFocus()
        self.panels.show_panel("Review")
        self.panels.review.confirm()
        if in_editor:
            self.editor.setFocus()

    def _build_voice(self, _: AnnotationDocument) -> None:
        if self.saver.ask_to_save("building a voice", "Build Without Them") and self.session.corpus:
            self.shell.send(BuildVoice(self.session.corpus.folder))


def _unescaped(text: str) -> str:
    """Names are kept as in a URL, since a path need not be Unicode."""
    return os.fsdecode(unquote_to_bytes(text))
