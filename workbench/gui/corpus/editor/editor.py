"""One recording's tracks and tiers on one time axis."""

import math

from PySide6.QtCore import QRectF, Qt, QTimer
from PySide6.QtGui import QColor, QPainter, QPaintEvent, QResizeEvent
from PySide6.QtWidgets import QWidget

from workbench.gui.audio.player import Player
from workbench.gui.corpus.editor.label_box import LabelBox
from workbench.gui.corpus.editor.menus import EditorMenus
from workbench.gui.corpus.editor.playback import EditorPlayback, PlayBar, length_text
from workbench.gui.corpus.editor.tobi_palette import TobiPalette
from workbench.gui.corpus.model.background_analysis import BackgroundAnalysis
from workbench.gui.corpus.model.editor_state import EditorState
from workbench.gui.corpus.tracks.f0 import RecordingF0Track, describe_acoustics
from workbench.gui.corpus.tracks.sound import EditorTrack, SpectrogramTrack, WaveTrack
from workbench.gui.corpus.tracks.tier_panel import INDENT_PX, TierPanel
from workbench.gui.corpus.tracks.tier_plot import BEST_ROW_PX, LEAST_ROW_PX, describe
from workbench.gui.plots.figure import Figure, Panel
from workbench.gui.plots.rulers import Ruler, TimeScrollBar
from workbench.gui.qt.worker import Worker
from workbench.gui.widgets.controls import split
from workbench.gui.widgets.headings import aside, stacked
from workbench.gui.widgets.layouts import hbox
from workbench.gui.widgets.legend import Legend, key_width
from workbench.gui.widgets.theme import APPEARANCE, CENTRE, font, set_text_style

_TRACK_KEYS = "wave", "spectrogram", "pitch"
_SHARES = (26, 37, 37)  # of the height that the tiers leave: waveform, spectrogram, F0
_TIERS_SHARE = 0.45  # of the height, at most, until the user drags the divider
_FIGURE_PX, _FIGURE_ROW_PX = (80, 130, 130), 26


class _Indented(QWidget):
    """A track, with its name written upward in the margin."""

    def __init__(self, body: QWidget, title: str = "") -> None:
        super().__init__()
        self._title = title
        self.setLayout(hbox(body, margins=(INDENT_PX, 0, 0, 0)))

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), QColor(APPEARANCE.theme.paper))
            set_text_style(painter, font(10, bold=True), APPEARANCE.theme.muted)
            painter.rotate(-90)
            box = QRectF(-self.height(), 0, self.height(), INDENT_PX)
            if painter.fontMetrics().horizontalAdvance(self._title) <= self.height():
                painter.drawText(box, CENTRE, self._title)


class RecordingEditor(QWidget):
    def __init__(self, state: EditorState, player: Player) -> None:
        super().__init__()
        self._state = state
        self.analysis = BackgroundAnalysis(state, Worker(self))
        self.playback = EditorPlayback(state, player)
        self.wave = WaveTrack("Sound", state)
        self.spectrogram = SpectrogramTrack("Spectrogram", state)
        self.pitch, self.tiers = RecordingF0Track("F0", state), TierPanel(state)
        self.box, self.tobi = LabelBox(state), TobiPalette(state)
        self.play_bar = PlayBar(state, self.playback)
        self.readout, self.origin = aside(), aside()
        self.legend = Legend(lambda: [*self.pitch.keys(), *self.tiers.track.keys()])
        self._sounds: list[EditorTrack] = [self.wave, self.spectrogram, self.pitch]
        self._fitted: object = None
        self._build()
        self.menus = EditorMenus(
            self, state, self.playback, self.box, self.tiers, self.tobi, self._show_track
        )
        self.setFocusProxy(self.box)
        clickable: list[QWidget] = [*self._sounds, self.tiers.track, self.tiers.names]
        for widget in clickable:
            widget.setFocusProxy(self.box)
        self.analysis.advanced.connect(self._follow_analysis)
        for track in (self.pitch, self.tiers.track):
            track.redrawn.connect(self._fit_legend)
        for signal in (state.moved, state.edited):
            signal.connect(self._describe)
        state.edited.connect(self._fit)
        self.tiers.track.activated.connect(self._activate)

    def figure(self) -> Figure:
        """Describe the tracks and times that are in view as a figure to export."""
        state = self._state
        panels: list[Panel] = [
            (track.accessibleName(), track.make_plot, height_px)
            for track, height_px in zip(self._sounds, _FIGURE_PX, strict=True)
            if track.isVisible() and state.source
        ]
        if state.tiers:
            panels.append(("Tiers", self.tiers.track.make_plot, _FIGURE_ROW_PX * len(state.tiers)))
        return Figure(panels, state.axis.view_s, state.recording_name)

    def resizeEvent(self, event: QResizeEvent) -> None:
        QTimer.singleShot(0, self, self._fit)  # once the divider has its own new height

    def _build(self) -> None:
        self._rows = [_Indented(track, track.accessibleName()) for track in self._sounds]
        rows = zip(self._rows, _SHARES, strict=True)
        self._splitter = split(Qt.Orientation.Vertical, *rows, (self.tiers, sum(_SHARES)))
        axis = self._state.axis
        time_bars = _Indented(stacked(Ruler(axis), self.play_bar, TimeScrollBar(axis)))
        entry = hbox(self.box, self.origin, margins=(8, 4, 10, 4), stretching=self.box, spacing=8)
        stacked(self._splitter, time_bars, entry, self.tobi, stretching=self._splitter, into=self)

    def _show_track(self, key: str, on: bool) -> None:
        self._rows[_TRACK_KEYS.index(key)].setVisible(on)
        self._fitted = None
        self._fit()

    def _fit(self) -> None:
        """Give the tiers the height that they need, and the sound tracks the rest."""
        count, height = max(len(self._state.tiers), 1), self._splitter.height()
        if self._fitted != (count, height):
            self._fitted = count, height
            row_px = min(max(int(_TIERS_SHARE * height / count), LEAST_ROW_PX), BEST_ROW_PX)
            tiers_px = min(count * row_px, int(0.65 * height))
            shown = [not row.isHidden() for row in self._rows]
            shares = [share * on for share, on in zip(_SHARES, shown, strict=True)]
            rest_px = height - tiers_px - sum(shown) - 1
            sounds_px = [rest_px * share // (sum(shares) or 1) for share in shares]
            self._splitter.setSizes([*sounds_px, tiers_px])

    def _fit_legend(self) -> None:
        self.legend.setFixedWidth(math.ceil(sum(map(key_width, self.legend.keys()))) + 1)
        self.legend.update()

    def _follow_analysis(self) -> None:
        self.pitch.redraw()
        if self.wave.plot and self._state.source and self._state.source.is_outlined.any():
            self.wave.redraw()
        self._describe()

    def _describe(self) -> None:
        state, (start_s, end_s) = self._state, self._state.span_s
        where = f"{start_s:.4f} s"
        if end_s > start_s:
            where = f"{start_s:.4f} to {end_s:.4f} s · {length_text(end_s - start_s)}"
        parts = [where, *describe_acoustics(state.source, state.span_s)] if state.document else []
        self.readout.setText(" · ".join(parts))
        self.origin.setText(describe(mark) if (mark := state.automatic) else "")
        self.origin.setVisible(bool(mark))

    def _activate(self) -> None:
        self.box.selectAll()
        if self._state.source and self._state.axis.selection_s:
            self.playback.play(self._state.axis.selection_s)
