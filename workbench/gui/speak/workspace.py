"""The Speak workspace's panels, laid out around one document."""

from collections.abc import Callable
from dataclasses import replace
from pathlib import Path
from typing import Any

from PySide6.QtCore import Qt, QTimer
from PySide6.QtGui import QUndoStack
from PySide6.QtWidgets import QApplication, QPushButton, QSizePolicy, QSplitter, QWidget

from workbench.gui.qt.worker import Worker
from workbench.gui.shell.menu_entries import set_context_menu
from workbench.gui.shell.messages import UseVoice, WorkspaceMessage
from workbench.gui.shell.saved_layout import restore_splitters, splitter_states
from workbench.gui.shell.workspace import Shell, Workspace
from workbench.gui.speak.alternatives.alternative_list import AlternativeList
from workbench.gui.speak.alternatives.star_list import StarList
from workbench.gui.speak.commands.edit_commands import EditCommands
from workbench.gui.speak.commands.splitting import SentenceSplitter
from workbench.gui.speak.commands.voice_loader import VoiceLoader
from workbench.gui.speak.contour_models.menu import ContourMenu
from workbench.gui.speak.contour_models.model_comparison import ModelComparison
from workbench.gui.speak.files.project_files import ProjectFiles
from workbench.gui.speak.inspector.panel import Inspector
from workbench.gui.speak.menus import SpeakMenus, VoiceChoice, listening_entries, recording_entries
from workbench.gui.speak.model.click_prediction import ClickPredictor
from workbench.gui.speak.model.document import SpeakDocument
from workbench.gui.speak.model.synthesis_scheduler import SynthesisScheduler
from workbench.gui.speak.placeholder import Placeholder
from workbench.gui.speak.playback import SpeakPlayback
from workbench.gui.speak.pronunciation.commands import PronunciationCommands
from workbench.gui.speak.sentence_list import SentenceList
from workbench.gui.speak.settings_panel import SettingsPanel
from workbench.gui.speak.text_box import TextBox
from workbench.gui.speak.track_stack import TrackStack
from workbench.gui.widgets.controls import split
from workbench.gui.widgets.dialogs import Dialogs
from workbench.gui.widgets.headings import aside, headed, stacked
from workbench.gui.widgets.icons import IconButton, button_row, icon
from workbench.gui.widgets.layouts import hbox
from workbench.gui.widgets.notices import Notices, Topic
from workbench.gui.widgets.theme import APPEARANCE
from workbench.project.project import Project, ProjectSentence

EXAMPLE = Project(
    (
        ProjectSentence("Did Maria *really* borrow the yellow canoe?"),
        ProjectSentence("I thought she had one of her own."),
    )
)

_WHY_SLOW = "After an install the search is compiled first, which takes half a minute."


class SpeakWorkspace(Workspace):
    def __init__(self, shell: Shell) -> None:
        super().__init__(shell)
        self.document = document = SpeakDocument(EXAMPLE)
        clicks = ClickPredictor(document)
        self.scheduler = SynthesisScheduler(
            document, clicks.likely_requests, Worker(self), Worker(self), self._make_timer
        )
        self.undo_stack = QUndoStack(self)
        self.commands = commands = EditCommands(document, self.scheduler, clicks, self.undo_stack)
        self.splitter = SentenceSplitter(commands, Worker(self))
        self.voices = VoiceLoader(commands, Worker(self))
        self.axis, self.player = document.axis, shell.player
        self.playback = SpeakPlayback(commands, self.player, self._make_timer)

        self.sentences, self.settings = SentenceList(commands), SettingsPanel(commands)
        self.text_box, self.play_button = TextBox(commands), QPushButton()
        self.notices, self.placeholder = Notices(), Placeholder()
        dialogs = Dialogs(shell.window, self.notices)
        comparison = ModelComparison(document, Worker(self))
        self.tracks = tracks = TrackStack(commands, comparison, dialogs)
        self.alternatives, self.stars = AlternativeList(commands), StarList(commands)
        self.inspector = Inspector(commands)
        self.menus = SpeakMenus(
            self,
            commands,
            self.playback,
            text_box=self.text_box,
            star_list=self.stars,
            settings=self.settings,
            arrow_key_panels=(tracks, self.alternatives),
        )
        self.files = ProjectFiles(shell.window, commands, self.voices, dialogs)
        self.pronunciations = PronunciationCommands(shell.window, commands)
        self.voice_choice = VoiceChoice(shell.window, document, self.voices)
        self.contours = ContourMenu(
            self, shell, commands, self.playback, comparison, self.inspector
        )
        self._activity = aside()
        self._lay_out()

        parts = self.files, self.voice_choice, self.menus, self.pronunciations
        self.menu_actions = [
            *(part.menu_actions for part in (*parts, tracks, self.inspector)),
            recording_entries(shell, document),
            tracks.casualness.menu_actions,
            tracks.reductions.menu_actions,
            listening_entries(shell, document, Worker(self)),
            self.contours.menu_actions,
        ]
        self.status = [self._activity, self.voice_choice.label]
        self.setFocusProxy(self.alternatives)
        self._connect()
        self._show_playing()
        self._show_state()
        self.files.start()

    @property
    def is_speaking(self) -> bool:
        return self.scheduler.busy or self.splitter.worker.busy

    def start(self, voice: Path | None, project: Path | None = None) -> None:
        """Open the project, or else the example with this voice. None is the sample voice."""
        if not (project and self.files.open(project)):
            self.files.open_untitled(
                replace(self.document.project, voice=voice and voice.absolute())
            )

    def receive(self, message: WorkspaceMessage) -> None:
        if isinstance(message, UseVoice):
            self.voices.change_voice(message.folder and message.folder.absolute())

    def leave(self) -> None:
        self.contours.close_dialogs()
        self.playback.stop()

    def may_close(self) -> bool:
        return self.files.may_close()

    def stop(self) -> None:
        self.contours.close_dialogs()
        self.files.stop()

    def finish(self) -> None:
        self.files.finish()
        self.contours.close_dialogs()

    def keep_work(self) -> None:
        self.files.keep_work()

    def save_state(self) -> dict[str, Any]:
        return {
            **splitter_states(self.splitters),
            "shows_settings": self.menus.show_settings.isChecked(),
            "tracks": self.tracks.save_state(),
        }

    def restore_state(self, state: dict[str, Any]) -> None:
        restore_splitters(self.splitters, state)
        self.show_settings(state.get("shows_settings") is True)
        self.alternatives.setFocus()
        if isinstance(tracks := state.get("tracks"), dict):
            self.tracks.restore_state(tracks)

    def show_settings(self, shown: bool) -> None:
        had_focus = self.settings.isAncestorOf(QApplication.focusWidget() or self)
        self.menus.show_settings.setChecked(shown)
        self._settings_panel.setVisible(shown)
        if shown or had_focus:
            (self.settings if shown else self.alternatives).setFocus()

    def focus_next_panel(self) -> None:
        """Move the focus on, which the Tab key cannot do since it plays, as in Praat."""
        panels = self.text_box, self.alternatives, self.stars, self.sentences, self.settings
        shown, focus = [panel for panel in panels if panel.isVisible()], QApplication.focusWidget()
        holders = (at for at, panel in enumerate(shown) if focus and panel.isAncestorOf(focus))
        shown[(next(holders, 0) + 1) % len(shown)].setFocus()

    def _make_timer(self, delay_ms: int, call: Callable[[], None]) -> QTimer:
        timer = QTimer(self, singleShot=True, interval=delay_ms)
        timer.timeout.connect(call)
        return timer

    def _lay_out(self) -> None:
        side, top = self._side_panels(), stacked(self._text_row(), self.contours.bar)
        middle = stacked(top, self.notices, self.placeholder, self.tracks)
        panels = (self._sentence_panels(), 1.45), (middle, 6.15), (side, 2.6)
        columns = split(Qt.Orientation.Horizontal, *panels)
        for column, stretch in enumerate((1, 2, 1)):
            columns.setStretchFactor(column, stretch)
        self.splitters = {"columns": columns, "side": side}
        stacked(columns, into=self)

    def _connect(self) -> None:
        commands, document = self.commands, self.document
        commands.clicks.expected.connect(self.scheduler.expect)
        self.scheduler.split_wanted.connect(self.splitter.split_current)
        self.play_button.clicked.connect(self.playback.play_or_stop)
        self.player.playing_changed.connect(self._show_playing)
        self.stars.refilled.connect(self._show_stars)
        document.remarked.connect(self._show_remark)
        self.voices.refused.connect(lambda reason: self.notices.error(Topic.VOICE, reason))
        self.voices.warned.connect(lambda warning: self.notices.warn(Topic.VOICE, [warning]))
        self.voices.worker.progressed.connect(self._show_build)
        self.voices.worker.busy_changed.connect(self._show_state)
        self.splitter.worker.busy_changed.connect(self._show_state)
        self.scheduler.busy_changed.connect(self._show_state)
        document.passage_changed.connect(self._show_text_notices)
        document.renditions_changed.connect(self._show_text_notices)
        document.renditions_changed.connect(self._show_state)
        commands.pronunciation_wanted.connect(self.pronunciations.correct)
        document.opened.connect(self._offer_typing)
        self.files.title_changed.connect(self.set_title)
        self.files.recovering.connect(lambda: self.show_wanted.emit())
        self.menus.settings_toggled.connect(self.show_settings)
        self.menus.next_panel_wanted.connect(self.focus_next_panel)
        APPEARANCE.changed.connect(self._show_playing)

    def _sentence_panels(self) -> QWidget:
        menus = self.menus
        steps = button_row(
            IconButton(menus.add_sentence, "add", "Add a sentence after this one"),
            IconButton(menus.remove_sentence, "remove", "Remove this sentence"),
            IconButton(menus.move_up, "up", "Move this sentence up"),
            IconButton(menus.move_down, "down", "Move this sentence down"),
        )
        set_context_menu(self.sentences, menus.sentence_steps)
        self._settings_panel = headed("Settings", self.settings)
        self._settings_panel.hide()
        return _filled_by_first(headed("Sentences", self.sentences, steps), self._settings_panel)

    def _text_row(self) -> QWidget:
        self.play_button.setObjectName("play")
        self.play_button.setToolTip("Play or stop (Tab or Space)")
        self.play_button.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.play_button.setFixedSize(72, self.text_box.height())
        panel = QWidget()
        panel.setSizePolicy(QSizePolicy.Policy.Preferred, QSizePolicy.Policy.Fixed)
        undo, redo = self.shell.undo, self.shell.redo
        history = stacked(IconButton(undo, "undo", "Undo"), IconButton(redo, "redo", "Redo"))
        history.setFixedHeight(self.text_box.height())
        row = hbox(self.text_box, history, self.play_button, margins=(8, 6, 10, 6), spacing=4)
        for widget in (history, self.play_button):
            row.setAlignment(widget, Qt.AlignmentFlag.AlignTop)
        panel.setLayout(row)
        return panel

    def _side_panels(self) -> QSplitter:
        menus = self.menus
        play_buttons = button_row(
            IconButton(menus.play_all, "play all", "Play all the alternatives in turn"),
            IconButton(menus.switch, "switch", "Switch to the one chosen before, at the same word"),
            IconButton(menus.loop, "loop", "Loop the selection, or the sentence"),
            IconButton(menus.adopt, "pin", "Pin the chosen alternative's marks"),
            IconButton(menus.show_settings, "settings", "Show the settings of the search"),
        )
        star_buttons = button_row(
            IconButton(menus.play_star, "play", "Play the next star"),
            IconButton(menus.restore_star, "restore", "Restore the selected star"),
            IconButton(menus.remove_star, "remove", "Remove the selected star"),
        )
        set_context_menu(self.alternatives, [menus.star, menus.adopt, menus.switch, menus.play_all])
        self._star_panel = headed("Stars", self.stars, star_buttons)
        self._star_panel.hide()
        table = stacked(self.alternatives.header, self.alternatives)
        lists = _filled_by_first(headed("Alternatives", table, play_buttons), self._star_panel)
        inspector = headed("Inspector", self.inspector, self.inspector.tabs, button_row())
        return split(Qt.Orientation.Vertical, (lists, 5.6), (inspector, 4.4))

    def _offer_typing(self) -> None:
        if not self.document.current.text:
            self.text_box.setFocus()

    def _show_playing(self) -> None:
        name = "Stop" if self.player.playing else "Play"
        self.play_button.setText(name)
        self.play_button.setIcon(icon(name.lower(), APPEARANCE.theme.paper))

    def _show_stars(self) -> None:
        if self.stars.hasFocus() and not self.stars.count():
            self.alternatives.setFocus()
        self._star_panel.setVisible(self.stars.count() > 0)

    def _show_remark(self, remark: str) -> None:
        self.notices.warn(Topic.EDIT, remark.splitlines())

    def _show_build(self, stage: str, done: int, total: int) -> None:
        message = f"Building the synthetic sample voice. This is done only once.\n{stage}…"
        self.placeholder.show_progress(message, done, total if total > 1 else 0)
        self.placeholder.show()

    def _show_state(self) -> None:
        has_renditions = self.document.ranked is not None
        self._activity.setText("Speaking…" if self.is_speaking else "")
        self.tracks.setHidden(not has_renditions)
        self.play_button.setEnabled(has_renditions)
        if self.voices.worker.busy:
            if self.placeholder.bar.isHidden():
                self.placeholder.show_progress("Opening the voice…")
            return
        if self.is_speaking and not has_renditions:
            self.placeholder.show_progress("Speaking…", if_slow=_WHY_SLOW)
        elif self.document.engine is None:
            self.placeholder.show_hint("There is no voice. Choose File > Open Voice.")
        else:
            self.placeholder.show_hint("Type a sentence to see and hear it.")
        self.placeholder.setHidden(has_renditions)

    def _show_text_notices(self) -> None:
        document = self.document
        if document.problem:
            self.notices.error(Topic.TEXT, str(document.problem))
            return
        read = document.passage.warnings if document.passage else ()
        spoken = document.ranked.warnings if document.ranked and document.can_mark else ()
        self.notices.warn(Topic.TEXT, [*read, *spoken])


def _filled_by_first(first: QWidget, second: QWidget) -> QWidget:
    """Stack two widgets. The second is below, and no taller than it must be."""
    second.setSizePolicy(first.sizePolicy().horizontalPolicy(), QSizePolicy.Policy.Maximum)
    return stacked(first, second)
