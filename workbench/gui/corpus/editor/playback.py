"""Playing the recording in view, and the bar whose parts play when they are clicked."""

from itertools import pairwise

from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QColor, QMouseEvent, QPainter, QPaintEvent
from PySide6.QtWidgets import QWidget

from workbench.audio.sound import read_stretch
from workbench.base.errors import WorkbenchError
from workbench.gui.audio.player import Player
from workbench.gui.corpus.model.editor_state import EditorState
from workbench.gui.plots.plot import GUTTER_PX, MARGIN_PX, Frame
from workbench.gui.plots.time_axis import Span
from workbench.gui.widgets.theme import APPEARANCE, CENTRE, font, tint

_PIECE_S = 120  # only this much of a long recording is in memory at a time
_BAR_PX = 18


class EditorPlayback:
    def __init__(self, state: EditorState, player: Player) -> None:
        self._state, self._player = state, player
        self._rest_s: Span | None = None  # what follows the piece that is being played
        player.playing_changed.connect(self._follow_player)
        player.succeeded.connect(self._play_rest)
        state.opened.connect(self._silence)

    def play_or_stop(self) -> None:
        """Stop, or play as Praat does: the selection, or from the cursor to the view's end."""
        axis = self._state.axis
        if self._player.playing:
            self._player.stop()
            return
        start_s, end_s = axis.view_s
        from_s = axis.cursor_s if start_s < axis.cursor_s < end_s else start_s
        self.play(axis.selection_s or (from_s, end_s))

    def stop(self) -> None:
        self._player.stop()

    def play_to_end(self) -> None:
        self.play((self._state.axis.cursor_s, self._state.axis.duration_s))

    def play(self, span_s: Span) -> None:
        state = self._state
        if not state.source:
            state.refused.emit(state.no_sound_reason or "There is nothing to play.")
            return
        end_s = min(span_s[1], state.source.duration_s)
        piece_end_s = min(end_s, span_s[0] + _PIECE_S)
        try:
            sound = read_stretch(state.source.path, span_s[0], piece_end_s)
        except WorkbenchError as error:
            state.failed.emit(error)
            return
        if len(sound.samples):
            self._player.play_excerpt(sound, (span_s[0], piece_end_s), state.axis)
            self._rest_s = (piece_end_s, end_s) if piece_end_s < end_s else None

    def _silence(self) -> None:
        if self._state.axis.playing_s is not None:
            self._player.stop()

    def _follow_player(self, is_playing: bool) -> None:
        if is_playing:  # a new sound, perhaps another workspace's
            self._rest_s = None

    def _play_rest(self) -> None:
        if self._rest_s:
            self.play(self._rest_s)


class PlayBar(QWidget):
    """The view, parted at the cursor or the selection, with the length of each part."""

    def __init__(self, state: EditorState, playback: EditorPlayback) -> None:
        super().__init__()
        self._state, self._playback = state, playback
        self.setFixedHeight(_BAR_PX)
        self.setAccessibleName("Play a part")
        self.setToolTip("Click a part to play it")
        self.setCursor(Qt.CursorShape.PointingHandCursor)
        state.axis.view_changed.connect(self.update, check_nargs=False)
        state.moved.connect(self.update, check_nargs=False)

    def parts(self) -> list[tuple[Span, QRectF]]:
        start_s, end_s = view_s = self._state.axis.view_s
        frame = Frame(view_s, max(self.width() - GUTTER_PX - MARGIN_PX, 1), 1, APPEARANCE.theme)
        cuts_s = sorted({*view_s, *(t for t in self._state.span_s if start_s < t < end_s)})
        return [
            ((a, b), QRectF(GUTTER_PX + frame.x_of(a), 1, (b - a) * frame.px_per_s, _BAR_PX - 2))
            for a, b in pairwise(cuts_s)
        ]

    def paintEvent(self, event: QPaintEvent) -> None:
        theme, selection_s = APPEARANCE.theme, self._state.axis.selection_s
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.setFont(font(10))
            for (start_s, end_s), box in self.parts():
                is_chosen = selection_s and selection_s[0] <= start_s < selection_s[1]
                painter.setPen(Qt.PenStyle.NoPen)
                painter.setBrush(tint(theme.cursor, 0.18) if is_chosen else QColor(theme.panel))
                painter.drawRoundedRect(box.adjusted(0.5, 0, -0.5, 0), 3, 3)
                painter.setPen(QColor(theme.ink if is_chosen else theme.muted))
                length = length_text(end_s - start_s)
                for text in (f"▸ {length}", length, length.split()[0]):
                    if painter.fontMetrics().horizontalAdvance(text) < box.width() - 2:
                        painter.drawText(box, CENTRE, text)
                        break

    def mousePressEvent(self, event: QMouseEvent) -> None:
        for span_s, box in self.parts():
            if box.left() <= event.position().x() < box.right():
                self._playback.play(span_s)


def length_text(length_s: float) -> str:
    return f"{1000 * length_s:.1f} ms" if length_s < 1 else f"{length_s:.3f} s"
