"""The Corpus workspace: a corpus's recordings beside the editor of one of them."""

from collections.abc import Callable
from pathlib import Path
from typing import Any

from PySide6.QtCore import Qt, QTimer
from PySide6.QtGui import QAction, QDragEnterEvent, QDropEvent, QKeySequence
from PySide6.QtWidgets import QApplication, QSizePolicy

from workbench.base.errors import WorkbenchError
from workbench.files.stored_paths import escaped, unescaped
from workbench.gui.corpus.annotate_bar import AnnotateBar
from workbench.gui.corpus.banners import ChangedOnDiskBanner, RecordingHeading, top_strip
from workbench.gui.corpus.editor.editor import RecordingEditor
from workbench.gui.corpus.editor.key_scope import ShortcutBlocker
from workbench.gui.corpus.files.copying import is_bundled
from workbench.gui.corpus.files.import_export import ImportExport
from workbench.gui.corpus.files.opening import CorpusOpener
from workbench.gui.corpus.files.saving import LabelSaver
from workbench.gui.corpus.model.annotation_document import AnnotationDocument
from workbench.gui.corpus.model.corpus_session import CorpusSession
from workbench.gui.corpus.model.editor_state import EditorState
from workbench.gui.corpus.panels.recordings.details import text_of
from workbench.gui.corpus.panels.side_panels import TABS, SidePanels
from workbench.gui.qt.worker import Worker
from workbench.gui.shell.menu_entries import MenuEntries, entry, switch
from workbench.gui.shell.messages import BuildVoice, OpenCorpus, ShowRecording, WorkspaceMessage
from workbench.gui.shell.workspace import Shell, Workspace
from workbench.gui.widgets.controls import split
from workbench.gui.widgets.dialogs import Dialogs
from workbench.gui.widgets.headings import stacked
from workbench.gui.widgets.notices import Notices, Topic

_DISK_CHECK_MS = 1000
_REFUSAL_MS = 5000
_SIDE_SHARES = dict(zip(TABS, (0.26, 0.26, 0.44, 0.44), strict=True))  # of the width, at first
_LEAST_EDITOR_PX = 480


class CorpusWorkspace(Workspace):
    def __init__(self, shell: Shell) -> None:
        super().__init__(shell)
        self.notices, self.heading = Notices(), RecordingHeading()
        self.state = state = EditorState()
        self.session = session = CorpusSession(state, Worker(self, must_finish=True))
        self.dialogs = dialogs = Dialogs(shell.window, self.notices)
        self.saver = LabelSaver(session, dialogs, shell.window)
        self.editor = RecordingEditor(state, shell.player)
        self.panels = SidePanels(session, state, self.editor.playback)
        self.opener = CorpusOpener(session, self.saver, dialogs, self)
        self.import_export = ImportExport(session, state, dialogs, self.editor.figure, self)
        self.annotate_bar = AnnotateBar(session, self.saver, dialogs)
        self.changed_on_disk_banner = ChangedOnDiskBanner(session, state, self.saver)
        self._side_shares = dict(_SIDE_SHARES)
        self._folder: Path | None = None
        self._document_actions: list[QAction] = []
        self.menu_actions = [
            self.opener.menu_actions,
            self._entries(),
            self.import_export.menu_actions,
            self.editor.menus.menu_actions,
        ]
        self.status = [self.editor.readout, self.editor.legend]
        self._lay_out()
        self._connect()
        self._follow_document()

    def receive(self, message: WorkspaceMessage) -> None:
        if isinstance(message, OpenCorpus):
            self.opener.open(message.path)
        elif isinstance(message, ShowRecording):
            path = self.session.path
            is_open = path is not None and path.resolve() == message.corpus.resolve()
            if is_open and message.recording in self.session.recordings:
                self.opener.worker.cancel()
                self._show_excerpt(message)
            else:
                self.opener.open(message.corpus, lambda: self._show_excerpt(message))

    def may_close(self) -> bool:
        return self.saver.ask_to_save("closing")

    def stop(self) -> None:
        self.session.autosave.discard_all()
        self._stop_timers()

    def finish(self) -> None:
        self._stop_timers()
        self.session.autosave.release()

    def keep_work(self) -> None:
        self.session.autosave.write_now()

    def save_state(self) -> dict[str, Any]:
        return {
            "recent": [escaped(path) for path in self.opener.recent],
            "recording": escaped(self.state.recording_name, "/"),
            "side": self._side_shares,
            **{name: action.isChecked() for name, action in self.editor.menus.switches.items()},
        }

    def restore_state(self, stored: dict[str, Any]) -> None:
        recent, shares = stored.get("recent"), stored.get("side")
        if isinstance(recent, list):
            self.opener.set_recent([unescaped(path) for path in recent if isinstance(path, str)])
        for name, share in shares.items() if isinstance(shares, dict) else ():
            if name in TABS and isinstance(share, float) and 0 < share < 1:
                self._side_shares[name] = share
        for name, action in self.editor.menus.switches.items():
            action.setChecked(stored.get(name) is not False)
        self._share_width()
        recording = unescaped(str(stored.get("recording")))
        self._start_timer.timeout.connect(lambda: self.opener.start(recording))
        self._start_timer.start()  # after any message that the workspace was built for

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        urls = event.mimeData().urls()
        event.setAccepted(len(urls) == 1 and urls[0].isLocalFile())

    def dropEvent(self, event: QDropEvent) -> None:
        self.opener.open(Path(event.mimeData().urls()[0].toLocalFile()))

    def _entries(self) -> MenuEntries:
        def add(name: str, call: Callable[[], object], key: str = "") -> QAction:
            """Make an action that is enabled only while a recording is in view."""
            self._document_actions.append(entry(self, name, call, key))
            return self._document_actions[-1]

        saver, panels, annotate = self.saver, self.panels, self.annotate_bar.start
        recordings, rows = panels.recordings, panels.recordings.model
        self._save = add("&Save", lambda: saver.save(self._document), "Ctrl+S")
        self._annotate = add("&Annotate All Recordings", annotate, "Ctrl+Shift+A")
        confirm = add("It Is &Right: Confirm and Go On", self._confirm)
        confirm.setShortcuts([QKeySequence("Ctrl+Return"), QKeySequence("Ctrl+Enter")])
        self.editor.box.reserved_keys += confirm.shortcuts()
        ShortcutBlocker([confirm], panels)  # in a query or a filter, the keys mean something else
        panels.review.table.addAction(confirm)
        build = add("&Build a Voice from This Corpus", self._build_voice, "Ctrl+Shift+B")
        self._side = switch(self, "Side &Panel", self._show_side, "F9", on=True)
        panels.wanted.connect(lambda: self._side.setChecked(True))
        return {
            "File": [
                self._save,
                add("Save &As…", lambda: saver.save_as(self._document), "Ctrl+Shift+S"),
                add("Save A&ll", saver.save_all, "Ctrl+Shift+L"),
                add("Reloa&d from Disk", lambda: saver.reload(self._document)),
                add("&Copy the Corpus…", saver.copy_corpus),
            ],
            "View": [self._side],
            "&Corpus": [
                add("&Previous Recording", lambda: recordings.step(-1), "Alt+PgUp"),
                add("&Next Recording", lambda: recordings.step(1), "Alt+PgDown"),
                entry(self, "&Filter the Recordings", self._go_to_filter, "Ctrl+L"),
                entry(self, "&Query", lambda: panels.show_panel("Query"), "Ctrl+F"),
                entry(self, "A&greement", lambda: panels.show_panel("Agreement")),
                entry(self, "To the &Editor or Back", self._swap_focus, "F6"),
                None,
                self._annotate,
                add("Annotate &This Recording", lambda: annotate([self.state.recording_name])),
                add("Annotate the &Listed Recordings", lambda: annotate(set(rows.names))),
                add("Next &Doubtful Label", lambda: self._review(1), "F8"),
                add("Previous Doubtful Label", lambda: self._review(-1), "Shift+F8"),
                confirm,
                *([None, build] if self.shell.accepts(BuildVoice) else []),
            ],
        }

    def _lay_out(self) -> None:
        menus = self.editor.menus
        zooms = list(zip(menus.zooms, ("In", "Out", "Sel", "All"), strict=True))
        open_folder = self.opener.folder_action
        files = [(open_folder, "Open…"), (self._annotate, "Annotate"), (self._save, "Save")]
        strip = top_strip(self.heading, [(menus.play, "Play")], zooms, files)
        strips = strip, self.annotate_bar, self.changed_on_disk_banner, self.notices
        right = stacked(*strips, self.editor, stretching=self.editor)
        right.setMinimumWidth(_LEAST_EDITOR_PX)
        for widget in (self.panels, right):
            widget.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        self._splitter = split(Qt.Orientation.Horizontal, (self.panels, 1), (right, 3))
        stacked(self._splitter, into=self)
        self.setFocusProxy(self.editor)
        self.setAcceptDrops(True)

    def _connect(self) -> None:
        state, session, panels = self.state, self.session, self.panels
        self.editor.menus.block_keys_in(panels, panels.recordings.table, panels.review.table)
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
        self.annotate_bar.ended.connect(self.opener.read_again)
        self.panels.entered.connect(self.editor.setFocus)
        self.panels.panel_changed.connect(self._share_width)
        self._splitter.splitterMoved.connect(self._note_width)
        self._start_timer, self._disk_timer = QTimer(self, singleShot=True), QTimer(self)
        self._disk_timer.timeout.connect(self._look_at_disk)
        self._disk_timer.start(_DISK_CHECK_MS)

    @property
    def _document(self) -> AnnotationDocument:
        assert self.state.document
        return self.state.document

    def _stop_timers(self) -> None:
        self._start_timer.stop()
        self._disk_timer.stop()

    def _show_excerpt(self, message: ShowRecording) -> None:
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
            self.annotate_bar.cancel_silently()
            skipped = [f"{skip.name}: {skip.reason}" for skip in corpus.skipped]
            self.notices.warn(Topic.VOICE, [*corpus.warnings, *skipped])
        self._show_title()

    def _follow_document(self) -> None:
        document = self.state.document
        self.undo_stack = document.history if document else None
        self.undo_stack_changed.emit()
        for action in self._document_actions:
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
            recording = document.recording
            self.heading.set_text(recording.name, text_of(recording, document.saved.grid))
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
        self.editor.menus.play.setIconText("Stop" if is_playing else "Play")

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

    def _review(self, by: int) -> None:
        self.panels.show_panel("Review")
        self.panels.review.step(by, enters=True)

    def _confirm(self) -> None:
        in_editor = self.editor.box.hasFocus()
        self.panels.show_panel("Review")
        self.panels.review.confirm()
        if in_editor:
            self.editor.setFocus()

    def _build_voice(self) -> None:
        if self.saver.ask_to_save("building a voice", "Build Without Them") and self.session.corpus:
            self.shell.send(BuildVoice(self.session.corpus.folder))
