"""Plays sounds, and moves a time axis's play cursor along with them."""

from PySide6.QtCore import QObject, QTimer, Signal

from workbench.audio.playback import Playback
from workbench.audio.sound import Sound
from workbench.gui.time_axis import Span, TimeAxis

_FRAME_MS = 20


class Player(QObject):
    playing_changed = Signal(bool)
    failed = Signal(str)
    succeeded = Signal()

    def __init__(self, axis: TimeAxis, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self._axis = axis
        self._playbacks: list[Playback] = []  # the last is the one that is heard
        self._start_s = 0.0
        self._timer = QTimer(self)
        self._timer.setInterval(_FRAME_MS)
        self._timer.timeout.connect(self._follow)

    @property
    def playing(self) -> bool:
        return self._timer.isActive()

    def play(self, sound: Sound, span_s: Span | None = None) -> None:
        self.stop()
        self._playbacks = [playback for playback in self._playbacks if not playback.finished]
        self._playbacks.append(Playback(sound.between(*span_s) if span_s else sound))
        self._start_s = span_s[0] if span_s else 0.0
        self._timer.start()
        self._axis.set_playing(self._start_s)
        self.playing_changed.emit(True)

    def stop(self) -> None:
        if self.playing:
            self._playbacks[-1].stop()
            self._timer.stop()
            self._axis.set_playing(None)
            self.playing_changed.emit(False)

    def wait(self) -> None:
        for playback in self._playbacks:
            playback.wait()

    def _follow(self) -> None:
        playback = self._playbacks[-1]
        if not playback.finished:
            self._axis.set_playing(self._start_s + playback.position_s)
            return
        self.stop()
        if playback.error:
            self.failed.emit(str(playback.error))
        else:
            self.succeeded.emit()
