"""The unit search under the pointer: see what a survivor paid, and hear it up to there."""

from collections.abc import Sequence
from functools import partial

import numpy as np
from PySide6.QtCore import QPointF
from PySide6.QtGui import QShowEvent

from workbench.gui.plots.plot import Frame
from workbench.gui.qt.worker import Worker
from workbench.gui.speak.commands import unit_edits
from workbench.gui.speak.commands.edit_commands import EditCommands
from workbench.gui.speak.model.sentence_view import SentenceView
from workbench.gui.speak.survivors.base_track import SearchTrack
from workbench.gui.speak.survivors.unit_plot import DiphonePlot, UnitPlot
from workbench.gui.speak.tracks.base_track import MenuItem


class UnitTrack(SearchTrack[UnitPlot]):
    """The unit search's survivors. The last search stays in view while a new one is traced."""

    def __init__(self, commands: EditCommands) -> None:
        super().__init__("Survivor paths of the unit search", commands)
        self.worker = Worker(self)
        self.with_viterbi = True
        self._view: SentenceView | None = None
        self.setMinimumHeight(110)
        commands.document.choice_changed.connect(self._trace)
        self.time_axis.cursor_moved.connect(self._let_go)

    @property
    def explanation(self) -> str:
        if (view := self.document.view) and view.rendition.is_diphone:
            return "The diphone engine has one unit for each half-phone, so there is one path."
        count = (view.request if view else self.document).settings.survivors
        return (
            "A column is a half-phone, and a row a recording of it. "
            f"At each step up to {count} of the cheapest paths go on; the rest are pruned."
        )

    def show_viterbi(self, on: bool) -> None:
        self.with_viterbi = on
        self.redraw()

    def make_plot(self, frame: Frame) -> UnitPlot | None:
        if (view := self._view if frame.on_screen else self.document.view) is None:
            return None
        kind = DiphonePlot if view.rendition.is_diphone else UnitPlot
        return kind(frame, view, with_viterbi=self.with_viterbi)

    def step_through(self, by: int) -> None:
        """Go to the survivor below or above, in the cursor's column, and play it."""
        if (plot := self.plot) is None:
            return
        step = plot.view.step_at(self.time_axis.cursor_s)
        now = self.held[1] if self.held else plot.trace.survivor_at(step)
        order = np.argsort(plot.trace.trellis.steps[step].states, kind="stable").tolist()
        self.play_node(plot, step, order[min(max(order.index(now) + by, 0), len(order) - 1)])

    def menu_items_at(self, point: QPointF) -> Sequence[MenuItem | None]:
        if (plot := self.plot) is None:
            return ()
        step, survivor = plot.node_at(point)
        unit = plot.trace.node(step, survivor).unit
        hear, ban = self.unit_menu_items(plot.view, unit)
        force = partial(unit_edits.force, self.commands, plot.view, step, unit)
        return [hear, MenuItem("Force This Unit", force), ban]

    def showEvent(self, event: QShowEvent) -> None:
        self._trace()

    def play_node(self, plot: UnitPlot, step: int, survivor: int) -> None:
        time_s = float(plot.view.step_middles_s[step])
        self.time_axis.place_cursor(time_s)
        self.time_axis.reveal(time_s)
        self.hold(plot, step, survivor)
        self.commands.play_sound(plot.trace.survivor_sound(step, survivor))

    def _let_go(self) -> None:
        axis, view = self.time_axis, self._view
        if self.held and view and view.step_at(axis.cursor_s) != self.held[0]:
            self.held = None

    def _trace(self) -> None:
        view, before = self.document.view, self._view
        if view is before or (view and view.rendition in view.traces):
            self.worker.cancel()
            self._show(view)
            return
        if not (view and before and view.spelling == before.spelling and self.isVisible()):
            self.worker.cancel()
            self._show(None)
        if view and self.isVisible():
            self.worker.submit(
                lambda _: (view.trace.branches, view.trace.viterbi_states),
                lambda _: self._show(view),
                self.show_error,
            )

    def _show(self, view: SentenceView | None) -> None:
        if view is not self._view:
            self._view, self.held = view, None
            self.redraw()
