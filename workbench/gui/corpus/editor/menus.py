"""The editor's commands, with Praat's keys wherever Praat has one."""

from collections.abc import Callable
from functools import partial

from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtWidgets import QCheckBox, QDialog, QDialogButtonBox, QFormLayout, QSpinBox, QWidget

from workbench.audio.pitch import PitchLimits
from workbench.gui.corpus.commands import label_commands, tier_commands
from workbench.gui.corpus.commands.label_commands import ask_for_time
from workbench.gui.corpus.editor.key_scope import ShortcutBlocker, confine
from workbench.gui.corpus.editor.label_box import LabelBox
from workbench.gui.corpus.editor.playback import EditorPlayback
from workbench.gui.corpus.editor.tobi_palette import TobiPalette
from workbench.gui.corpus.model.editor_state import EditorState
from workbench.gui.corpus.tracks.tier_panel import TierPanel
from workbench.gui.plots.time_axis import Span
from workbench.gui.shell.menu_entries import Entries, MenuEntries, entry, pop_up, submenu, switch

_FINE_S, _COARSE_S = 0.001, 0.01
_CURSOR_STEP, _PAGE = 0.02, 0.8  # of the view
_NUMBERED_TIERS = 8
_FLOORS_HZ, _CEILINGS_HZ = (25, 1000), (50, 2000)  # the tracker hears nothing over 4 kHz
_PRAATS_LIMITS = PitchLimits(75, 500)


class EditorMenus:
    def __init__(
        self,
        owner: QWidget,
        state: EditorState,
        playback: EditorPlayback,
        box: LabelBox,
        tiers: TierPanel,
        palette: TobiPalette,
        show_track: Callable[[str, bool], None],
    ) -> None:
        """The actions belong to `owner`, and their keys work while the focus is inside it."""
        self._owner, self._state, self._playback, self._tiers = owner, state, playback, tiers
        self._earlier_view_s: Span | None = None
        self._actions: list[QAction] = []
        self.switches: dict[str, QAction] = {}
        self.play = self._entry("&Play or Stop", playback.play_or_stop, "Tab")
        self.menu_actions: MenuEntries = {
            "Play": self._play_menu(),
            "View": self._view_menu(palette, show_track),
        }
        self._for_lists = list(self._actions)
        self.menu_actions |= {
            "&Select": self._select_menu(),
            "&Label": self._label_menu(box, palette),
            "&Tier": self._tier_menu(),
        }
        confine(self._actions, owner)
        box.reserved_keys = [key for action in self._actions for key in action.shortcuts()]
        state.opened.connect(self._follow_document)
        self._follow_document()

    def block_keys_in(self, panel: QWidget, *lists: QWidget) -> None:
        """Keep the editor's keys out of `panel`, but let them play and zoom from its `lists`."""
        ShortcutBlocker(self._actions, panel)
        paging = ("PgUp", "PgDown")
        for widget in lists:
            confine([a for a in self._for_lists if a.shortcut().toString() not in paging], widget)

    def _entry(self, name: str, call: Callable[[], object], *keys: str) -> QAction:
        action = entry(self._owner, name, call)
        action.setShortcuts([QKeySequence(key) for key in keys])
        self._actions.append(action)
        return action

    def _command(self, name: str, call: Callable[[EditorState], object], *keys: str) -> QAction:
        return self._entry(name, partial(call, self._state), *keys)

    def _switch(self, stored_key: str, name: str, call: Callable[[bool], object]) -> QAction:
        self.switches[stored_key] = switch(self._owner, name, call, on=True)
        return self.switches[stored_key]

    def _play_menu(self) -> Entries:
        playback, axis = self._playback, self._state.axis
        return [
            self.play,
            self._entry("Play the &View", lambda: playback.play(axis.view_s), "Shift+Tab"),
            self._entry("Play to the &End", playback.play_to_end, "Ctrl+Shift+Space"),
            self._entry("&Stop", self._stop, "Esc"),
        ]

    def _view_menu(self, palette: TobiPalette, show: Callable[[str, bool], None]) -> Entries:
        state, axis = self._state, self._state.axis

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
        return [
            *self.zooms,
            self._entry("Zoom &Back", zoom_back, "Ctrl+B"),
            self._entry("Page Back", partial(turn, -1), "PgUp"),
            self._entry("Page Forward", partial(turn, 1), "PgDown"),
            None,
            self._switch("wave", "&Waveform", partial(show, "wave")),
            self._switch("spectrogram", "Spectro&gram", partial(show, "spectrogram")),
            self._switch("pitch", "&F0 and Intensity", partial(show, "pitch")),
            self._switch("tobi", "&ToBI Palette", palette.setVisible),
            self._entry("F0 &Range…", partial(_ask_for_pitch_range, state, self._owner)),
        ]

    def _select_menu(self) -> Entries:
        state, add = self._state, self._entry

        def shift(start_steps: int, end_steps: int) -> None:
            step_s = _CURSOR_STEP * state.axis.width_s
            state.shift_selection(start_steps * step_s, end_steps * step_s)

        return [
            add("&Previous Interval or Point", partial(state.select_neighbour, -1), "Alt+Left"),
            add("&Next Interval or Point", partial(state.select_neighbour, 1), "Alt+Right"),
            add("Extend to the &Left", partial(state.extend_to_neighbour, -1), "Alt+Shift+Left"),
            add("Extend to the &Right", partial(state.extend_to_neighbour, 1), "Alt+Shift+Right"),
            add("Tier &Above", partial(state.change_tier, -1), "Alt+Up"),
            add("Tier &Below", partial(state.change_tier, 1), "Alt+Down"),
            None,
            add("&Earlier", partial(shift, -1, -1), "Up"),
            add("La&ter", partial(shift, 1, 1), "Down"),
            add("Move the Start Earlier", partial(shift, -1, 0), "Shift+Up"),
            add("Move the End Later", partial(shift, 0, 1), "Shift+Down"),
            add("Cursor to the &Start", lambda: state.go_to((state.span_s[0],) * 2), "Alt+Home"),
            add("Cursor to the En&d", lambda: state.go_to((state.span_s[1],) * 2), "Alt+End"),
        ]

    def _label_menu(self, box: LabelBox, palette: TobiPalette) -> Entries:
        owner, edit, nudge = self._owner, self._command, label_commands.nudge

        def enter(state: EditorState) -> None:
            label_commands.add_or_go_on(state, box.split_at)

        numbered = [
            edit(f"Tier &{n}", partial(label_commands.add, tier_index=n - 1), f"Ctrl+F{n}")
            for n in range(1, _NUMBERED_TIERS + 1)
        ]
        add = edit("&Add Boundary or Point", enter, "Return", "Enter")
        add_to_all = edit("Add on A&ll Tiers", label_commands.add_on_all, "Ctrl+F9")
        remove = edit("&Remove Boundary or Point", label_commands.remove, "Alt+Backspace")
        nearest = edit("Move the &Nearest to the Cursor", label_commands.move_nearest, "Ctrl+M")
        exact = edit("Move to a &Time…", partial(ask_for_time, parent=owner), "Ctrl+T")
        confirm = edit("&Confirm Automatic Label", label_commands.confirm, "Ctrl+K")
        context = [add, add_to_all, remove, nearest, exact, confirm, palette.menu.menuAction()]
        self._tiers.track.menu_wanted.connect(partial(pop_up, owner, context))
        return [
            add,
            submenu(owner, "Add on T&ier", *numbered),
            add_to_all,
            remove,
            palette.menu,
            None,
            edit("Move 1 ms Earlier", partial(nudge, by_s=-_FINE_S), "Ctrl+Up"),
            edit("Move 1 ms Later", partial(nudge, by_s=_FINE_S), "Ctrl+Down"),
            edit("Move 10 ms Earlier", partial(nudge, by_s=-_COARSE_S), "Ctrl+Shift+Up"),
            edit("Move 10 ms Later", partial(nudge, by_s=_COARSE_S), "Ctrl+Shift+Down"),
            nearest,
            edit("Move to a &Zero Crossing", label_commands.move_to_zero_crossing, "Ctrl+0"),
            exact,
            self._switch("links", "Move &Shared Boundaries Together", self._set_moves_shared),
            None,
            confirm,
            edit("Confirm the &Whole Recording", partial(label_commands.confirm, everything=True)),
        ]

    def _tier_menu(self) -> Entries:
        owner, edit = self._owner, self._command
        add = partial(tier_commands.add, parent=owner)
        actions = [
            edit("Add an &Interval Tier…", partial(add, points=False), "Ctrl+Shift+T"),
            edit("Add a &Point Tier…", partial(add, points=True), "Ctrl+Shift+P"),
            edit("Re&name…", partial(tier_commands.rename, parent=owner), "F2"),
            edit("Du&plicate", tier_commands.duplicate),
            edit("Move &Up", partial(tier_commands.move, by=-1), "Alt+Shift+Up"),
            edit("Move &Down", partial(tier_commands.move, by=1), "Alt+Shift+Down"),
            edit("&Remove", tier_commands.remove, "Ctrl+Shift+K"),
        ]
        self._tiers.names.menu_wanted.connect(partial(pop_up, owner, actions))
        return list(actions)

    def _set_moves_shared(self, on: bool) -> None:
        self._state.moves_shared = on

    def _stop(self) -> None:
        self._playback.stop()
        self._tiers.track.drop_drag()

    def _follow_document(self) -> None:
        self._earlier_view_s = None
        for action in self._actions:
            action.setEnabled(self._state.document is not None)


def _ask_for_pitch_range(state: EditorState, parent: QWidget) -> None:
    dialog, floor, ceiling = QDialog(parent), QSpinBox(suffix=" Hz"), QSpinBox(suffix=" Hz")
    dialog.setWindowTitle("F0 Range")
    automatic, form = QCheckBox("&Find it for each recording"), QFormLayout(dialog)
    form.addRow(automatic)
    now = state.limits or (state.source and state.source.limits) or _PRAATS_LIMITS
    for title, box, reach_hz, hz in (
        ("F&loor", floor, _FLOORS_HZ, now.floor_hz),
        ("C&eiling", ceiling, _CEILINGS_HZ, now.ceiling_hz),
    ):
        box.setRange(*reach_hz)
        box.setValue(round(hz))
        box.valueChanged.connect(lambda: automatic.setChecked(False))
        form.addRow(title, box)
    automatic.setChecked(state.limits is None)
    kinds = QDialogButtonBox.StandardButton
    buttons = QDialogButtonBox(kinds.Ok | kinds.Cancel)
    buttons.accepted.connect(dialog.accept)
    buttons.rejected.connect(dialog.reject)
    form.addRow(buttons)
    floor.setFocus()
    floor.selectAll()
    if dialog.exec():
        if not automatic.isChecked() and ceiling.value() <= floor.value():
            state.refused.emit("The ceiling of the F0 range must be above its floor.")
        else:
            chosen = PitchLimits(floor.value(), ceiling.value())
            state.limits = None if automatic.isChecked() else chosen
            state.read_sound_again()
    dialog.deleteLater()
