"""The unit search under the pointer: see what a survivor paid, and hear it up to there."""

from collections.abc import Sequence
from functools import partial
from weakref import WeakKeyDictionary

import numpy as np
from PySide6.QtCore import QPointF, Qt
from PySide6.QtGui import QPainter, QShowEvent

from workbench.gui.plots.plot import Frame
from workbench.gui.plots.time_axis import TimeAxis
from workbench.gui.qt.worker import Worker
from workbench.gui.speak.commands import unit_edits
from workbench.gui.speak.model.sentence_view import SentenceView
from workbench.gui.speak.model.unit_trace import trace_node
from workbench.gui.speak.model.view_state import ViewState
from workbench.gui.speak.survivors.diphone_plot import DiphonePlot
from workbench.gui.speak.survivors.unit_plot import Study, UnitPlot
from workbench.gui.speak.tracks.base_track import Offer, SentenceTrack
from workbench.synthesis.selection.provenance import survivor_sound
from workbench.synthesis.selection.search import UnitSearch


class UnitTrack(SentenceTrack[UnitPlot]):
    """It shows the scene before until the new one has been studied, a moment later."""

    def __init__(self, stage: ViewState, axis: TimeAxis) -> None:
        super().__init__("Survivor paths of the unit search", stage, axis)
        self.worker = Worker(self)
        self.with_viterbi = True
        self.held: tuple[int, int] | None = None  # a step and its survivor
        self._scene: SentenceView | None = None
        self._studies: WeakKeyDictionary[UnitSearch, Study] = WeakKeyDictionary()
        self.setMinimumHeight(110)
        stage.changed.connect(self._study)
        axis.cursor_moved.connect(self._let_go)

    @property
    def explanation(self) -> str:
        if self.stage.scene and self.stage.scene.is_diphone:
            return "The diphone engine has one unit for each half-phone, so there is one path."
        count = (self.stage.scene.recipe if self.stage.scene else self.document).settings.survivors
        return (
            "A column is a half-phone, and a row a recording of it. "
            f"At each step up to {count} of the cheapest paths go on; the rest are pruned."
        )

    def show_viterbi(self, on: bool) -> None:
        self.with_viterbi = on
        self.redraw()

    def make_plot(self, frame: Frame) -> UnitPlot | None:
        if (scene := self._scene if frame.on_screen else self.stage.scene) is None:
            return None
        study = self._studies.get(scene.rendition.selection.search) or Study.of(scene.rendition)
        kind = DiphonePlot if scene.is_diphone else UnitPlot
        return kind(frame, scene, study, with_viterbi=self.with_viterbi)

    def step_through(self, by: int) -> None:
        """To the survivor below or above, in the cursor's column, and play it."""
        if (plot := self.plot) is None:
            return
        step = plot.scene.step_at(self.time_axis.cursor_s)
        now = self.held[1] if self.held else plot.winner_at(step)
        order = np.argsort(plot.search.trellis.steps[step].states, kind="stable").tolist()
        self._hear(plot, step, order[min(max(order.index(now) + by, 0), len(order) - 1)])

    def draw_overlay(self, painter: QPainter, plot: UnitPlot) -> None:
        if self.pointer is not None and self.time_axis.pointer_s is not None:
            if self.badge_at(self.pointer) is None:
                plot.draw_survivor(painter, *plot.node_at(self.pointer))
        elif self.held:
            plot.draw_survivor(painter, *self.held)

    def shape_at(self, point: QPointF) -> Qt.CursorShape:
        return Qt.CursorShape.PointingHandCursor

    def clicked(self, point: QPointF) -> None:
        if self.plot and self.badge_at(point) is None:
            self._hear(self.plot, *self.plot.node_at(point))
        else:
            super().clicked(point)

    def offers_at(self, point: QPointF) -> Sequence[Offer | None]:
        if (plot := self.plot) is None:
            return ()
        (step, survivor), stage, scene = plot.node_at(point), self.stage, plot.scene
        unit = trace_node(scene, step, survivor).unit
        return [
            Offer("Hear This Unit in Its Recording", partial(unit_edits.hear, stage, scene, unit)),
            Offer("Force This Unit", partial(unit_edits.force, stage, scene, step, unit)),
            Offer("Ban This Unit", partial(unit_edits.ban, stage, scene, unit)),
        ]

    def showEvent(self, event: QShowEvent) -> None:
        self._study()

    def _hear(self, plot: UnitPlot, step: int, survivor: int) -> None:
        time_s = float(plot.scene.step_middles_s[step])
        self.time_axis.place_cursor(time_s)
        self.time_axis.reveal(time_s)
        self.held = step, survivor
        self.setAccessibleDescription(". ".join(plot.describe(step, survivor)))
        self.viewport().update()
        self.editor.play_sound(survivor_sound(plot.search, plot.rendition.voice, step, survivor))

    def _let_go(self) -> None:
        axis, scene = self.time_axis, self._scene
        if self.held and scene and scene.step_at(axis.cursor_s) != self.held[0]:
            self.held = None

    def _study(self) -> None:
        scene, before = self.stage.scene, self._scene
        if scene is before or (scene and scene.rendition.selection.search in self._studies):
            self.worker.cancel()
            self._show(scene)
            return
        if not (scene and before and scene.spelling == before.spelling and self.isVisible()):
            self.worker.cancel()
            self._show(None)
        if scene and self.isVisible():
            self.worker.submit(
                lambda _: Study.of(scene.rendition),
                partial(self._take, scene),
                lambda error: self.editor.notify(str(error)),
            )

    def _take(self, scene: SentenceView, study: Study) -> None:
        self._studies[scene.rendition.selection.search] = study
        self._show(scene)

    def _show(self, scene: SentenceView | None) -> None:
        if scene is not self._scene:
            self._scene, self.held = scene, None
            self.redraw()
