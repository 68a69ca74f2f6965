"""Everything that the Speak workspace does by keyboard, as menu entries that show the keys."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from typing import TYPE_CHECKING

from PySide6.QtCore import Qt
from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtWidgets import QMenu, QWidget

from workbench.gui.shell.menu_entries import Entries, MenuEntries, entry
from workbench.gui.speak.commands import sentence_commands, stars
from workbench.gui.speak.commands.word_cursor import WordCursor
from workbench.gui.speak.model.mark_cycles import INTERMEDIATE_BREAK, NO_BREAK

if TYPE_CHECKING:
    from workbench.gui.speak.workspace import SpeakWorkspace

_ZOOM = 2  # as in Praat


class SpeakMenus:
    """The entries that also have a button are attributes."""

    def __init__(self, speak: SpeakWorkspace) -> None:
        self._speak, self._commands, self._document = speak, speak.commands, speak.document
        self._conditions: list[tuple[QAction, Callable[[], object]]] = []
        self.menu_actions: MenuEntries = {
            "Edit": [*self._resetting(), None, *self._sentences()],
            "Marks": self._marks(),
            "Alternatives": [*self._picking(), None, *self._keeping(), None, *self._settings()],
            "Play": self._playing(),
            "View": self._view(),
        }
        for event in (self._document.sentence_changed, self._document.choice_changed):
            event.connect(self._follow)
        speak.playback.other_changed.connect(self._follow)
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
        action = entry(self._speak, name, call)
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
        self.switch.setText(f"S&witch to Alternative {self._speak.playback.other + 1}")

    def _has_words(self) -> bool:
        return self._document.rendition is not None

    def _has_rank(self, rank: int) -> bool:
        return rank < len(self._document.renditions)

    def _resetting(self) -> Entries:
        reset = partial(stars.reset_edits, self._commands)
        return [self._add("Reset &All Edits", reset, "Ctrl+Alt+R")]

    def _sentences(self) -> Entries:
        add, commands, document, speak = self._add, self._commands, self._document, self._speak

        def new() -> None:
            sentence_commands.add_sentence(commands)
            speak.text_box.setFocus()

        def move(by: int) -> None:
            sentence_commands.move_sentence(commands, document.sentence + by)

        def go(by: int) -> None:
            commands.select_sentence(document.sentence + by)

        def has_earlier() -> bool:
            return document.sentence > 0

        def has_later() -> bool:
            return document.sentence + 1 < len(document.project.sentences)

        remove = partial(sentence_commands.remove_sentence, commands)
        duplicate = partial(sentence_commands.duplicate_sentence, commands)
        self.add_sentence = add("&New Sentence", new, "Ctrl+T")
        self.remove_sentence = add("Re&move Sentence", remove, "Ctrl+Shift+K")
        self.move_up = add("Move Sentence &Up", partial(move, -1), "Alt+PgUp", when=has_earlier)
        self.move_down = add("Move Sentence Do&wn", partial(move, 1), "Alt+PgDown", when=has_later)
        self.sentence_steps = [
            self.add_sentence,
            add("Dup&licate Sentence", duplicate, "Ctrl+Shift+T"),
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
        commands, speak = self._commands, self._speak
        cursor = WordCursor(commands, speak.axis)
        anywhere = partial(self._add, when=self._has_words)
        add = partial(anywhere, within=(speak.tracks, speak.alternatives))
        accent = partial(cursor.apply, commands.cycle_prominence)
        boundary = partial(cursor.apply, commands.cycle_boundary)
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
        commands, document, speak = self._commands, self._document, self._speak
        numbered = QMenu("Pick by N&umber", speak)
        for rank in range(9):
            pick, exists = partial(commands.pick, rank), partial(self._has_rank, rank)
            name = f"Alternative &{rank + 1}"
            numbered.addAction(self._add(name, pick, str(rank + 1), when=exists))
        self.switch = self._add("", speak.playback.switch, "X", when=partial(self._has_rank, 1))
        add = partial(self._add, when=self._has_words, within=(speak.tracks, speak.alternatives))
        return [
            add("&Previous", lambda: commands.pick(document.chosen - 1), "Up"),
            add("&Next", lambda: commands.pick(document.chosen + 1), "Down"),
            numbered,
            self.switch,
        ]

    def _keeping(self) -> Entries:
        commands, document, star_list = self._commands, self._document, self._speak.stars

        def toggle() -> None:
            stars.toggle_star(commands, document.chosen)

        def adopt() -> None:
            stars.adopt_marks(commands, document.chosen)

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

    def _settings(self) -> Entries:
        panel = self._speak.settings
        self.show_settings = self._add(
            "S&ettings", lambda: self._speak.show_settings(self.show_settings.isChecked()), "Ctrl+,"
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
        playback = self._speak.playback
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

    def _view(self) -> Entries:
        add, speak = self._add, self._speak
        axis = speak.axis
        return [
            add("Go to the &Text", speak.text_box.setFocus, "Ctrl+L"),
            add("Go to the Next &Panel", speak.focus_next_panel, "F6"),
            None,
            add("Zoom &In", partial(axis.zoom, _ZOOM), "Ctrl+I"),
            add("Zoom &Out", partial(axis.zoom, 1 / _ZOOM), "Ctrl+O"),
            add("Zoom to Selectio&n", axis.show_selection, "Ctrl+N"),
            add("Show &All", axis.show_all, "Ctrl+A"),
        ]
