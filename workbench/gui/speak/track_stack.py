"""The four tracks, one above another on one time axis, and their menu entries."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import Any

from PySide6.QtCore import Qt
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QToolButton, QWidget

from workbench.gui.plots.figure import Figure, FigureExport
from workbench.gui.plots.rulers import Ruler, TimeScrollBar
from workbench.gui.plots.track import Track
from workbench.gui.shell.menu_entries import (
    MenuEntries,
    chord,
    entry,
    submenu,
    switch,
    tip_with_key,
)
from workbench.gui.speak.commands.edit_commands import EditCommands
from workbench.gui.speak.contour_models.model_comparison import ModelComparison
from workbench.gui.speak.survivors.panel import SurvivorPanel
from workbench.gui.speak.tracks.f0.pitch_track import PitchTrack
from workbench.gui.speak.tracks.keyboard_edits import KeyboardEdits
from workbench.gui.speak.tracks.sound import SoundTrack
from workbench.gui.speak.tracks.words.casual_speech import CasualControl, ReductionTrack
from workbench.gui.speak.tracks.words.word_plot import HEIGHT_PX
from workbench.gui.speak.tracks.words.word_track import WordTrack
from workbench.gui.widgets.controls import split, switch_button
from workbench.gui.widgets.dialogs import Dialogs
from workbench.gui.widgets.headings import headed, stacked
from workbench.gui.widgets.legend import Legend

_LEGIBLE_PX_PER_S = 170  # at which words and most phones have room for their names
_SHARES = (37, 23, 40)  # of the height: F0, sound, paths


class TrackStack(QWidget):
    def __init__(
        self, commands: EditCommands, comparison: ModelComparison, dialogs: Dialogs
    ) -> None:
        super().__init__()
        self._commands, self._document = commands, commands.document
        self._axis = commands.document.axis
        self._switches: dict[str, QAction] = {}
        self.words, self.pitch = WordTrack(commands), PitchTrack(commands, comparison)
        self.sound, self.paths = SoundTrack(commands), SurvivorPanel(commands)
        self.reductions, self.casualness = ReductionTrack(commands), CasualControl(commands)
        self.export = FigureExport(dialogs, self)
        self.menu_actions = self._entries()

        draw = self._button("pencil", "Draw", "Draw over the contour; or hold Shift")
        unit = self._button("semitones", "Semitones", "Semitones from the speaker's median")
        kind = self._button("spectrogram", "Spectrogram", "A spectrogram for the waveform")
        rows = _headed("F0", self.pitch, draw, unit), _headed("Sound", self.sound, kind), self.paths
        self._plots = split(Qt.Orientation.Vertical, *zip(rows, _SHARES, strict=True))
        above = _headed("Words", self.words, self.casualness), self.reductions
        below = Ruler(self._axis), TimeScrollBar(self._axis)
        stacked(*above, self._plots, *below, stretching=self._plots, into=self)
        self.words.resized.connect(self._follow_width)
        self._document.choice_changed.connect(self._follow_choice)

    def save_state(self) -> dict[str, Any]:
        kept = {name: action.isChecked() for name, action in self._switches.items()}
        del kept["pencil"]
        search, sizes = self.paths.tabs.currentIndex(), self._plots.sizes()
        return {**kept, "search": search, "sizes": sizes}

    def restore_state(self, state: dict[str, Any]) -> None:
        """Restore a saved state, skipping whatever is missing from it or makes no sense."""
        for name, action in self._switches.items():
            if isinstance(state.get(name), bool):
                action.setChecked(state[name])
        self.paths.tabs.setCurrentIndex(int(state.get("search") == 1))
        sizes = state.get("sizes")
        is_list = isinstance(sizes, list) and len(sizes) == len(_SHARES)
        if is_list and all(isinstance(size, int) and 0 < size < 10**5 for size in state["sizes"]):
            self._plots.setSizes([10 * size for size in state["sizes"]])

    def _figure(self, tracks: Sequence[Track[Any]]) -> Figure:
        """Make a figure of the words and these tracks, over the part of the sound in view."""
        panels: dict[Track[Any], tuple[str, int]] = {
            self.words: ("Words", HEIGHT_PX),
            self.reductions: ("Reduced phones", self.reductions.height()),
            self.pitch: ("F0", 170),
            self.sound: ("Sound", 130),
            self.paths.units: ("Unit search", 170),
            self.paths.symbols: ("Symbolic search", 150),
        }
        (start_s, end_s), view = self._axis.view_s, self._document.view
        if view and start_s < view.rendition.duration_s:
            end_s = min(end_s, view.rendition.duration_s)
        shown: list[Track[Any]] = [self.words, *tracks]
        if self.reductions.plot:
            shown.insert(1, self.reductions)
        chosen = [(panels[track][0], track.make_plot, panels[track][1]) for track in shown]
        return Figure(chosen, (start_s, end_s), view.request.text if view else "")

    def _entries(self) -> MenuEntries:
        def add(name: str, text: str, call: Callable[[bool], None], key: str, on: bool) -> QAction:
            self._switches[name] = switch(self, text, call, key, on=on)
            return self._switches[name]

        def export(text: str, stem: str, tracks: Callable[[], Sequence[Track[Any]]]) -> QAction:
            ask = partial(self.export.ask, stem, lambda: self._figure(tracks()))
            return chord(self, "Ctrl+Shift+G", text, ask)

        def step_through(by: int) -> None:
            self.paths.shown.step_through(by)

        pitch, paths, layer = self.pitch, self.paths, self.pitch.show_layer
        pencil = add("pencil", "&Draw with the Mouse", pitch.use_pencil, "D", False)
        self._edits = KeyboardEdits(self, self._commands, pencil)
        self._figures = submenu(
            self,
            "Export a Fi&gure",
            export("&All Plots…", "plots", lambda: (pitch, self.sound, paths.shown)),
            export("&F0…", "f0", lambda: [pitch]),
            export("&Sound…", "sound", lambda: [self.sound]),
            export("Survivor &Paths…", "paths", lambda: [paths.shown]),
        )
        self._figures.setEnabled(False)
        return {
            **self._edits.menu_actions,
            "File": [self._figures],
            "Play": [
                entry(self, "Survivor at the &Cursor", partial(step_through, 0), "J"),
                entry(self, "Survivor Abo&ve", partial(step_through, -1), "Alt+Up"),
                entry(self, "Survivor &Below", partial(step_through, 1), "Alt+Down"),
            ],
            "View": [
                add("spectrogram", "Spectro&gram", self.sound.use_spectrogram, "G", False),
                add("semitones", "F0 in Se&mitones", pitch.use_semitones, "Shift+S", False),
                add("others", "F0 of the Ot&hers", partial(layer, "others"), "O", True),
                add("shaping", "&What Shaping Added", partial(layer, "shaping"), "Shift+O", True),
                None,
                entry(self, "&Unit Paths", partial(paths.tabs.setCurrentIndex, 0), "U"),
                entry(self, "&Symbol Paths", partial(paths.tabs.setCurrentIndex, 1), "S"),
                add("viterbi", "Plain &Viterbi's Path", self.paths.units.show_viterbi, "V", True),
            ],
            "Help": [entry(self, "Reading the &Survivor Paths", paths.explain, "Ctrl+F1")],
        }

    def _button(self, name: str, text: str, tip: str) -> QToolButton:
        tip_with_key(self._switches[name], tip).setIconText(text)
        return switch_button(self._switches[name], text)

    def _follow_width(self) -> None:
        self._axis.set_legible(self.words.frame.width / _LEGIBLE_PX_PER_S)

    def _follow_choice(self) -> None:
        self._figures.setEnabled(self._document.view is not None)


def _headed(title: str, track: Track[Any], *buttons: QWidget) -> QWidget:
    legend = Legend(track.keys)
    track.redrawn.connect(legend.update)
    return headed(title, track, *buttons, legend)
