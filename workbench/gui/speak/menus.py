"""Speak's menu entries and keys, with the choice of voice and the ways to other workspaces."""

from collections.abc import Callable
from functools import partial
from pathlib import Path

from psygnal import Signal
from PySide6.QtCore import Qt
from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtWidgets import QMenu, QWidget

from workbench.gui.qt.worker import Worker
from workbench.gui.shell.menu_entries import Entries, MenuEntries, entry
from workbench.gui.shell.messages import AddStimuli, ShowRecording
from workbench.gui.shell.workspace import Shell
from workbench.gui.speak.alternatives.star_list import StarList
from workbench.gui.speak.commands import stars
from workbench.gui.speak.commands.edit_commands import EditCommands
from workbench.gui.speak.commands.voice_loader import VoiceLoader
from workbench.gui.speak.commands.word_cursor import WordCursor
from workbench.gui.speak.model.document import SpeakDocument
from workbench.gui.speak.model.mark_cycles import INTERMEDIATE_BREAK, NO_BREAK
from workbench.gui.speak.playback import SpeakPlayback
from workbench.gui.speak.settings_panel import SettingsPanel
from workbench.gui.widgets.dialogs import ask_for_folder
from workbench.gui.widgets.headings import aside
from workbench.project.export import render_stars
from workbench.synthesis.provenance import trace_unit

_ZOOM = 2  # as in Praat
_MOST_CHARACTERS = 40  # of a name, since a long label would widen the window


class SpeakMenus:
    """The actions that the workspace also shows as buttons are attributes."""

    settings_toggled = Signal(bool)
    next_panel_wanted = Signal()

    def __init__(
        self,
        owner: QWidget,
        commands: EditCommands,
        playback: SpeakPlayback,
        *,
        text_box: QWidget,
        star_list: StarList,
        settings: SettingsPanel,
        arrow_key_panels: tuple[QWidget, ...],
    ) -> None:
        self._owner, self._playback, self._arrow_key_panels = owner, playback, arrow_key_panels
        self._commands, self._document = commands, commands.document
        self._conditions: list[tuple[QAction, Callable[[], object]]] = []
        reset = self._add("Reset &All Edits", partial(stars.reset_edits, commands), "Ctrl+Alt+R")
        alternatives = *self._picking(), None, *self._starring(star_list)
        self.menu_actions: MenuEntries = {
            "Edit": [reset, None, *self._sentences(text_box)],
            "Marks": self._marks(),
            "Alternatives": [*alternatives, None, *self._settings(settings)],
            "Play": self._playing(),
            "View": self._viewing(text_box),
        }
        for event in (self._document.sentence_changed, self._document.choice_changed):
            event.connect(self._follow)
        playback.other_changed.connect(self._follow)
        self._follow()

    def _add(
        self,
        name: str,
        call: Callable[[], object],
        *keys: str,
        when: Callable[[], object] | None = None,
        within: tuple[QWidget, ...] = (),
    ) -> QAction:
        """If `within` is given, the keys work only while one of those widgets has the focus."""
        action = entry(self._owner, name, call)
        action.setShortcuts([QKeySequence(key) for key in keys])
        for widget in within:
            action.setShortcutContext(Qt.ShortcutContext.WidgetWithChildrenShortcut)
            widget.addAction(action)
        if when:
            self._conditions.append((action, when))
        return action

    def _follow(self) -> None:
        document = self._document
        for action, when in self._conditions:
            action.setEnabled(bool(when()))
        self.star.setChecked(stars.is_starred(document, document.chosen))
        self._shaping.setChecked(document.settings.shaping)
        self.switch.setText(f"S&witch to Alternative {self._playback.other + 1}")

    def _has_words(self) -> bool:
        return self._document.rendition is not None

    def _has_rank(self, rank: int) -> bool:
        return rank < len(self._document.renditions)

    def _sentences(self, text_box: QWidget) -> Entries:
        add, commands, document = self._add, self._commands, self._document

        def new() -> None:
            commands.add_sentence()
            text_box.setFocus()

        def go(by: int) -> None:
            commands.select_sentence(document.sentence + by)

        def has_earlier() -> bool:
            return document.sentence > 0

        def has_later() -> bool:
            return document.sentence + 1 < len(document.project.sentences)

        move = commands.move_sentence
        self.add_sentence = add("&New Sentence", new, "Ctrl+T")
        self.remove_sentence = add("Re&move Sentence", commands.remove_sentence, "Ctrl+Shift+K")
        self.move_up = add("Move Sentence &Up", partial(move, -1), "Alt+PgUp", when=has_earlier)
        self.move_down = add("Move Sentence Do&wn", partial(move, 1), "Alt+PgDown", when=has_later)
        self.sentence_steps = [
            self.add_sentence,
            add("Dup&licate Sentence", commands.duplicate_sentence, "Ctrl+Shift+T"),
            self.remove_sentence,
            self.move_up,
            self.move_down,
        ]
        return [
            *self.sentence_steps,
            add("Pre&vious Sentence", partial(go, -1), "PgUp", when=has_earlier),
            add("Ne&xt Sentence", partial(go, 1), "PgDown", when=has_later),
        ]

    def _marks(self) -> Entries:
        commands, cursor = self._commands, WordCursor(self._commands)
        anywhere = partial(self._add, when=self._has_words)
        add = partial(anywhere, within=self._arrow_key_panels)
        accent = partial(cursor.apply, commands.cycle_pin)
        boundary = partial(cursor.apply, partial(commands.cycle_pin, is_break=True))
        return [
            add("&Previous Word", partial(cursor.step, -1), "Left"),
            add("&Next Word", partial(cursor.step, 1), "Right"),
            None,
            anywhere("Change the Word's &Accent", accent, "A"),
            anywhere("Change the &Break After It", boundary, "B"),
            add("A&dd a Boundary", partial(cursor.pin, INTERMEDIATE_BREAK), "Return", "Enter"),
            add("Re&move a Boundary", partial(cursor.pin, NO_BREAK), "Alt+Backspace"),
        ]

    def _picking(self) -> Entries:
        commands, document = self._commands, self._document
        numbered = QMenu("Pick by N&umber", self._owner)
        for rank in range(9):
            pick, exists = partial(commands.pick, rank), partial(self._has_rank, rank)
            name = f"Alternative &{rank + 1}"
            numbered.addAction(self._add(name, pick, str(rank + 1), when=exists))
        self.switch = self._add("", self._playback.switch, "X", when=partial(self._has_rank, 1))
        add = partial(self._add, when=self._has_words, within=self._arrow_key_panels)
        return [
            add("&Previous", lambda: commands.pick(document.chosen - 1), "Up"),
            add("&Next", lambda: commands.pick(document.chosen + 1), "Down"),
            numbered,
            self.switch,
        ]

    def _starring(self, star_list: StarList) -> Entries:
        commands, document = self._commands, self._document

        def on_chosen(call: Callable[[EditCommands, int], None]) -> Callable[[], None]:
            return lambda: call(commands, document.chosen)

        adopt, toggle = on_chosen(stars.adopt_marks), on_chosen(stars.toggle_star)
        self.adopt = self._add("Pin Its &Marks", adopt, "M", when=self._has_words)
        self.star = self._add("&Star It", toggle, "K", when=lambda: document.is_spoken)
        self.star.setCheckable(True)
        add = partial(self._add, when=lambda: document.current.stars)
        restore = partial(star_list.apply, stars.restore_star)
        self.play_star = add("Play the Next S&tar", star_list.play_next, "Shift+K")
        self.restore_star = add("&Restore the Selected Star", restore, "Ctrl+K")
        self.remove_star = add(
            "Remo&ve the Selected Star", partial(star_list.apply, stars.remove_star), "Ctrl+Alt+K"
        )
        return [self.adopt, self.star, self.play_star, self.restore_star, self.remove_star]

    def _settings(self, panel: SettingsPanel) -> Entries:
        self.show_settings = self._add(
            "S&ettings",
            lambda: self.settings_toggled.emit(self.show_settings.isChecked()),
            "Ctrl+,",
        )
        self._shaping = self._add(
            "S&haping", lambda: panel.set_switch("shaping", self._shaping.isChecked()), "Ctrl+."
        )
        for action in (self.show_settings, self._shaping):
            action.setCheckable(True)
            action.setMenuRole(QAction.MenuRole.NoRole)
        reset = self._add("Reset the Settin&gs", panel.reset, "Ctrl+Alt+,")
        return [self.show_settings, self._shaping, reset]

    def _playing(self) -> Entries:
        playback = self._playback
        add = partial(self._add, when=self._has_words)
        self.play_all = add("Play &All in Turn", playback.play_all, "Shift+Space")
        self.loop: QAction = add("&Loop", lambda: playback.set_looping(self.loop.isChecked()), "L")
        self.loop.setCheckable(True)
        return [
            self._add("&Play or Stop", playback.play_or_stop, "Tab", "Space"),
            self._add("&Stop", playback.stop, "Esc"),
            self.play_all,
            self.loop,
        ]

    def _viewing(self, text_box: QWidget) -> Entries:
        add, axis = self._add, self._document.axis
        return [
            add("Go to the &Text", text_box.setFocus, "Ctrl+L"),
            add("Go to the Next &Panel", self.next_panel_wanted.emit, "F6"),
            None,
            add("Zoom &In", partial(axis.zoom, _ZOOM), "Ctrl+I"),
            add("Zoom &Out", partial(axis.zoom, 1 / _ZOOM), "Ctrl+O"),
            add("Zoom to Selectio&n", axis.show_selection, "Ctrl+N"),
            add("Show &All", axis.show_all, "Ctrl+A"),
        ]


class VoiceChoice:
    def __init__(self, window: QWidget, document: SpeakDocument, voices: VoiceLoader) -> None:
        self._window, self._document, self._voices = window, document, voices
        self.label = aside("No voice")
        self.label.setContentsMargins(12, 0, 4, 0)
        use_sample = partial(voices.change_voice, None)
        self.menu_actions: MenuEntries = {
            "File": [
                entry(window, "Open &Voice…", self._ask, "Ctrl+Alt+O"),
                entry(window, "Use the Sample Voice (S&ynthetic)", use_sample, "Ctrl+Alt+Shift+O"),
            ]
        }
        document.engine_changed.connect(self._show)

    def _show(self) -> None:
        assert self._document.engine is not None
        description = self._document.engine.voice.description
        name = description.name[:_MOST_CHARACTERS] + "…" * bool(description.name[_MOST_CHARACTERS:])
        self.label.setText(
            f"Voice: {name}, {len(description.sources):,} recordings, "
            f"{description.sample_rate / 1000:g} kHz"
        )

    def _ask(self) -> None:
        voice = self._document.project.voice
        start = voice.parent if voice else Path()
        ask_for_folder(self._window, "Open Voice", start, self._voices.change_voice)


def recording_entries(shell: Shell, document: SpeakDocument) -> MenuEntries:
    def show() -> None:
        view, time_s = document.view, document.axis.attention_s
        if view is None or not time_s:
            document.notify("First point at a unit, or put the cursor on one.")
            return
        rendition, step = view.rendition, view.step_at(time_s)
        unit = trace_unit(view.voice, int(rendition.units[step]))
        if (corpus := view.voice.description.corpus_folder) is None:
            document.notify("This voice does not record where its corpus is. Build it again.")
        elif not corpus.exists():
            document.notify(f"The corpus that this voice was built from is no longer at {corpus}.")
        else:
            end_s = unit.start_s + unit.duration_s
            shell.send(ShowRecording(corpus, unit.recording, unit.start_s, end_s))

    if not shell.accepts(ShowRecording):
        return {}
    return {"Marks": [entry(shell.window, "&Open the Unit's Recording", show, "Shift+H")]}


def listening_entries(shell: Shell, document: SpeakDocument, worker: Worker) -> MenuEntries:
    def send() -> None:
        if not (document.engine and any(sentence.stars for sentence in document.project.sentences)):
            document.notify("First star the variants that listeners should hear.")
            return
        worker.submit(
            partial(render_stars, document.engine, document.project),
            lambda sounds: shell.send(AddStimuli(tuple(sounds))),
            lambda error: document.notify(str(error)),
        )

    def show_progress(stage: str, done: int, total: int) -> None:
        shell.window.statusBar().showMessage(f"{stage}: {done + 1} of {total}", 2000)

    if not shell.accepts(AddStimuli):
        return {}
    worker.progressed.connect(show_progress)
    name = "Send the Stars to a &Listening Test"
    return {"File": [entry(shell.window, name, send, "Ctrl+Shift+L")]}
