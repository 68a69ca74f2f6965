"""The four tracks, one above another on one time axis."""

from collections.abc import Callable
from typing import Any

import numpy as np
from PySide6.QtCore import QSignalBlocker, Qt
from PySide6.QtGui import QAction
from PySide6.QtWidgets import (
    QMenu,
    QScrollBar,
    QSplitter,
    QStackedWidget,
    QTabBar,
    QVBoxLayout,
    QWidget,
)

from workbench.gui.headings import Key, Legend, headed
from workbench.gui.speak.editor import Editor
from workbench.gui.speak.pitch_track import PitchTrack
from workbench.gui.speak.sound_track import SoundTrack
from workbench.gui.speak.symbol_track import SymbolTrack
from workbench.gui.speak.unit_track import UnitTrack
from workbench.gui.speak.warp import warp
from workbench.gui.speak.word_track import WordTrack
from workbench.gui.theme import APPEARANCE, THEMES
from workbench.gui.time_axis import TimeAxis
from workbench.synthesis.rendition import Rendition

_LEGIBLE_PX_PER_S = 170  # at which words and most phones have room for their names
_TICKS_PER_S = 1000  # of the scroll bar


class Tracks(QWidget):
    def __init__(self, editor: Editor, axis: TimeAxis) -> None:
        super().__init__()
        theme = APPEARANCE.theme
        self.menu_actions: dict[str, list[QAction | QMenu | None]] = {}
        self._document, self._axis, self._theme = editor.document, axis, theme
        self._shown: Rendition | None = None
        self._legends: list[tuple[Legend, Callable[[], list[Key]]]] = []
        self.words = WordTrack(editor, axis, theme)
        self.pitch = PitchTrack(editor, axis, theme)
        self.sound = SoundTrack(editor, axis, theme)
        self.units = UnitTrack(editor, axis, theme)
        self.symbols = SymbolTrack(editor, axis, theme)

        self.searches, pages = QTabBar(), QStackedWidget()
        self.searches.setDrawBase(False)
        self.searches.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        for name, tip, track in (
            ("Units", "The search for the chosen alternative's half-phones", self.units),
            ("Symbols", "The search for accents and breaks", self.symbols),
        ):
            self.searches.setTabToolTip(self.searches.addTab(name), tip)
            pages.addWidget(track)
        self.searches.currentChanged.connect(pages.setCurrentIndex)
        self.searches.currentChanged.connect(self._update_legends)
        paths = self._legend(lambda: (self.units, self.symbols)[pages.currentIndex()].keys())

        plots = QSplitter(Qt.Orientation.Vertical)
        plots.setHandleWidth(1)
        plots.setChildrenCollapsible(False)
        plots.addWidget(headed("F0", self.pitch, self._legend(self.pitch.keys)))
        plots.addWidget(headed("Sound", self.sound, self._legend(self.sound.keys)))
        plots.addWidget(headed("Survivor paths", pages, self.searches, paths))
        plots.setSizes([3300, 2300, 4000])
        self.scroll_bar = QScrollBar(Qt.Orientation.Horizontal)
        self.scroll_bar.setObjectName("time")
        self.scroll_bar.setAccessibleName("Time")
        self.scroll_bar.valueChanged.connect(lambda ticks: axis.scroll_to(ticks / _TICKS_PER_S))
        column = QVBoxLayout(self)
        column.setContentsMargins(0, 0, 0, 0)
        column.setSpacing(0)
        column.addWidget(headed("Words", self.words, self._legend(self.words.keys)))
        column.addWidget(plots, 1)
        column.addWidget(self.scroll_bar)

        self.words.box.sigResized.connect(self._follow_width)
        axis.view_changed.connect(self._follow_view)
        self._document.choice_changed.connect(self._follow_choice)

    def save_state(self) -> dict[str, Any]:
        return {"theme": APPEARANCE.theme.name}

    def restore_state(self, state: dict[str, Any]) -> None:
        APPEARANCE.use(THEMES.get(str(state.get("theme")), APPEARANCE.theme))

    def _legend(self, keys: Callable[[], list[Key]]) -> Legend:
        self._legends.append((Legend(self._theme), keys))
        return self._legends[-1][0]

    def _update_legends(self) -> None:
        for legend, keys in self._legends:
            legend.set_keys(keys())

    def _follow_width(self) -> None:
        self._axis.set_legible(self.words.area.width() / _LEGIBLE_PX_PER_S)

    def _follow_view(self) -> None:
        axis, bar = self._axis, self.scroll_bar
        with QSignalBlocker(bar):
            bar.setMaximum(round((axis.duration_s - axis.width_s) * _TICKS_PER_S))
            bar.setPageStep(round(axis.width_s * _TICKS_PER_S))
            bar.setSingleStep(bar.pageStep() // 10)
            bar.setValue(round(axis.view_s[0] * _TICKS_PER_S))
        bar.setEnabled(bar.maximum() > 0)

    def _follow_choice(self) -> None:
        before, now = self._shown, self._document.rendition
        if now is None:
            return
        self._shown = now
        # The longest, so that picking another alternative does not change the scale.
        duration_s = max(rendition.duration_s for rendition in self._document.renditions)
        if before and _spelling(before) == _spelling(now):
            self._axis.set_duration(duration_s)
            self._axis.carry_cursor(lambda time_s: float(warp(np.array(time_s), before, now)))
        else:
            self._axis.reset(duration_s)
        self._update_legends()


def _spelling(rendition: Rendition) -> list[str]:
    return [word.text.lower() for word in rendition.words]
