"""The editor's commands, with Praat's keys wherever Praat has one."""

from collections.abc import Callable
from functools import partial

from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtWidgets import QWidget

from workbench.gui.audio.player import Player
from workbench.gui.corpus.editor import (
    label_commands,
    number_dialogs,
    selection_commands,
    tier_commands,
)
from workbench.gui.corpus.editor.editor import RecordingEditor
from workbench.gui.corpus.editor.key_scope import ShortcutBlocker, confine
from workbench.gui.corpus.model.editor_state import EditorState
from workbench.gui.plots.time_axis import Span
from workbench.gui.shell.menu_bar import pop_up
from workbench.gui.shell.menu_entries import Entries, MenuEntries, entry, submenu, switch

_FINE_S, _COARSE_S = 0.001, 0.01
_CURSOR_STEP, _PAGE = 0.02, 0.8  # of the view
_NUMBERED_TIERS = 8


class EditorMenus:
    def __init__(self, editor: RecordingEditor, state: EditorState, player: Player) -> None:
        self._editor, self._state, self._player = editor, state, player
        self._earlier_view_s: Span | None = None
        self._actions: list[QAction] = []
        self.switches: dict[str, QAction] = {}
        self.play = self._entry("&Play or Stop", editor.playback.play_or_stop, "Tab")
        self.menu_actions: MenuEntries = {"Play": self._playing(), "View": self._viewing()}
        self._for_lists = list(self._actions)
        self.menu_actions |= {
            "&Select": self._selecting(),
            "&Label": self._labelling(),
            "&Tier": self._tiers(),
        }
        confine(self._actions, editor)
        editor.box.reserved_keys = [key for action in self._actions for key in action.shortcuts()]
        state.opened.connect(self._follow_document)
        self._follow_document()

    def block_keys_in(self, panel: QWidget) -> None:
        ShortcutBlocker(self._actions, panel)

    def share_keys_with(self, widget: QWidget) -> None:
        """Playing and zooming also work from a list that chooses what is in view."""
        keys = ("PgUp", "PgDown")
        confine([a for a in self._for_lists if a.shortcut().toString() not in keys], widget)

    def _entry(self, name: str, call: Callable[[], object], *keys: str) -> QAction:
        action = entry(self._editor, name, call)
        action.setShortcuts([QKeySequence(key) for key in keys])
        self._actions.append(action)
        return action

    def _edit(self, name: str, call: Callable[[EditorState], object], *keys: str) -> QAction:
        return self._entry(name, partial(call, self._state), *keys)

    def _switch(
        self, kept_as: str, name: str, call: Callable[[bool], object], key: str = ""
    ) -> QAction:
        self.switches[kept_as] = switch(self._editor, name, call, key, on=True)
        return self.switches[kept_as]

    def _playing(self) -> Entries:
        playback, axis = self._editor.playback, self._state.axis
        return [
            self.play,
            self._entry("Play the &View", lambda: playback.play(axis.view_s), "Shift+Tab"),
            self._entry("Play to the &End", playback.play_on, "Ctrl+Shift+Space"),
            self._entry("&Stop", self._stop, "Esc"),
        ]

    def _viewing(self) -> Entries:
        editor, state, axis = self._editor, self._state, self._state.axis

        def zoom(name: str, call: Callable[[], None], key: str) -> QAction:
            def remembering() -> None:
                self._earlier_view_s = axis.view_s
                call()

            return self._entry(name, remembering, key)

        def turn(pages: int) -> None:
            axis.scroll_to(axis.view_s[0] + pages * _PAGE * axis.width_s)

        def zoom_back() -> None:
            if earlier_s := self._earlier_view_s:
                self._earlier_view_s = axis.view_s
                axis.show(*earlier_s)

        self.zooms = [
            zoom("Zoom &In", partial(axis.zoom, 2), "Ctrl+I"),
            zoom("Zoom &Out", partial(axis.zoom, 0.5), "Ctrl+O"),
            zoom("Zoom to the Selectio&n", axis.show_selection, "Ctrl+N"),
            zoom("Show &All", axis.show_all, "Ctrl+A"),
        ]
        show = editor.show_track
        return [
            *self.zooms,
            self._entry("Zoom &Back", zoom_back, "Ctrl+B"),
            self._entry("Page Back", partial(turn, -1), "PgUp"),
            self._entry("Page Forward", partial(turn, 1), "PgDown"),
            None,
            self._switch("wave", "&Waveform", partial(show, editor.wave)),
            self._switch("spectrogram", "Spectro&gram", partial(show, editor.spectrogram)),
            self._switch("pitch", "&F0 and Intensity", partial(show, editor.pitch)),
            self._switch("tobi", "&ToBI Palette", editor.tobi.setVisible),
            self._entry("F0 &Range…", partial(number_dialogs.ask_for_pitch_range, state, editor)),
        ]

    def _selecting(self) -> Entries:
        step, edit = selection_commands.step, self._edit

        def shift(start_steps: int, end_steps: int) -> Callable[[EditorState], None]:
            def call(state: EditorState) -> None:
                step_s = _CURSOR_STEP * state.axis.width_s
                selection_commands.shift_selection(state, start_steps * step_s, end_steps * step_s)

            return call

        return [
            edit("&Previous Interval or Point", partial(step, by=-1), "Alt+Left"),
            edit("&Next Interval or Point", partial(step, by=1), "Alt+Right"),
            edit("Extend to the &Left", partial(step, by=-1, extends=True), "Alt+Shift+Left"),
            edit("Extend to the &Right", partial(step, by=1, extends=True), "Alt+Shift+Right"),
            edit("Tier &Above", partial(selection_commands.change_tier, by=-1), "Alt+Up"),
            edit("Tier &Below", partial(selection_commands.change_tier, by=1), "Alt+Down"),
            None,
            edit("&Earlier", shift(-1, -1), "Up"),
            edit("La&ter", shift(1, 1), "Down"),
            edit("Move the Start Earlier", shift(-1, 0), "Shift+Up"),
            edit("Move the End Later", shift(0, 1), "Shift+Down"),
            edit(
                "Cursor to the &Start",
                lambda d: d.go_to(d.tier_index, (d.span_s[0],) * 2),
                "Alt+Home",
            ),
            edit(
                "Cursor to the En&d", lambda d: d.go_to(d.tier_index, (d.span_s[1],) * 2), "Alt+End"
            ),
        ]

    def _labelling(self) -> Entries:
        editor, state, edit = self._editor, self._state, self._edit

        def nudge(name: str, by_s: float, key: str) -> QAction:
            return edit(name, partial(label_commands.nudge, by_s=by_s), key)

        def enter() -> None:
            label_commands.add_or_go_on(state, editor.box.split_at)

        numbered = [
            edit(f"Tier &{n}", partial(label_commands.add, tier_index=n - 1), f"Ctrl+F{n}")
            for n in range(1, _NUMBERED_TIERS + 1)
        ]
        add = self._entry("&Add Boundary or Point", enter, "Return", "Enter")
        add_to_all = edit("Add on A&ll Tiers", label_commands.add_on_all, "Ctrl+F9")
        remove = edit("&Remove Boundary or Point", label_commands.remove, "Alt+Backspace")
        fetch = edit(
            "Move the &Nearest to the Cursor", label_commands.move_nearest_to_cursor, "Ctrl+M"
        )
        exact = edit(
            "Move to a &Time…", partial(number_dialogs.ask_for_time, parent=editor), "Ctrl+T"
        )
        confirm = edit("&Confirm Automatic Label", label_commands.confirm, "Ctrl+K")
        offered = [add, add_to_all, remove, fetch, exact, confirm, editor.tobi.menu.menuAction()]
        editor.tiers.track.menu_wanted.connect(partial(pop_up, editor, offered))
        return [
            add,
            submenu(editor, "Add on T&ier", *numbered),
            add_to_all,
            remove,
            editor.tobi.menu,
            None,
            nudge("Move 1 ms Earlier", -_FINE_S, "Ctrl+Up"),
            nudge("Move 1 ms Later", _FINE_S, "Ctrl+Down"),
            nudge("Move 10 ms Earlier", -_COARSE_S, "Ctrl+Shift+Up"),
            nudge("Move 10 ms Later", _COARSE_S, "Ctrl+Shift+Down"),
            fetch,
            edit("Move to a &Zero Crossing", label_commands.to_zero_crossing, "Ctrl+0"),
            exact,
            self._switch("links", "Move &Shared Boundaries Together", self._link),
            None,
            confirm,
            edit("Confirm the &Whole Recording", partial(label_commands.confirm, everything=True)),
        ]

    def _tiers(self) -> Entries:
        editor, edit = self._editor, self._edit
        add = partial(tier_commands.add, parent=editor)
        actions = [
            edit("Add an &Interval Tier…", partial(add, points=False), "Ctrl+Shift+T"),
            edit("Add a &Point Tier…", partial(add, points=True), "Ctrl+Shift+P"),
            edit("Re&name…", partial(tier_commands.rename, parent=editor), "F2"),
            edit("Du&plicate", tier_commands.duplicate),
            edit(
                "Move &Up",
                lambda state: tier_commands.move(state, state.tier_index - 1),
                "Alt+Shift+Up",
            ),
            edit(
                "Move &Down",
                lambda state: tier_commands.move(state, state.tier_index + 1),
                "Alt+Shift+Down",
            ),
            edit("&Remove", tier_commands.remove, "Ctrl+Shift+K"),
        ]
        editor.tiers.names.menu_wanted.connect(partial(pop_up, editor, actions))
        return list(actions)

    def _link(self, on: bool) -> None:
        self._state.moves_shared = on

    def _stop(self) -> None:
        self._player.stop()
        self._editor.tiers.track.drop_drag()

    def _follow_document(self) -> None:
        self._earlier_view_s = None
        for action in self._actions:
            action.setEnabled(self._state.document is not None)
