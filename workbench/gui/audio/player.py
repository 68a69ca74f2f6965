"""Plays sounds, and moves a time axis's play cursor along with them."""

from PySide6.QtCore import QTimer

from workbench.audio.devices.playback import Playback
from workbench.audio.sound import Sound
from workbench.gui.plots.time_axis import Span, TimeAxis
from workbench.gui.qt.signals import long_lived_signal

_FRAME_MS = 20


class Player:
    playing_changed = long_lived_signal(bool)
    failed = long_lived_signal(str)
    succeeded = long_lived_signal()  # a sound was played to its end

    def __init__(self) -> None:
        self.device: str | None = None  # None for the system's default
        self._axis: TimeAxis | None = None  # of the sound that is heard, if it is on one
        self._playbacks: list[Playback] = []  # the last is the one that is heard
        self._span_s: Span = (0.0, 0.0)
        self._timer = QTimer(interval=_FRAME_MS)
        self._timer.timeout.connect(self._move_cursor)

    @property
    def playing(self) -> bool:
        return self._timer.isActive()

    def play(
        self,
        sound: Sound,
        span_s: Span,
        axis: TimeAxis,
        *,
        from_s: float | None = None,
        loops: bool = False,
    ) -> None:
        """Play a span of a sound, beginning at `from_s`. A loop goes back to the span's start."""
        skipped_s = 0.0 if from_s is None else from_s - span_s[0]
        self.play_sound(sound.between(*span_s), skipped_s=skipped_s, loops=loops)
        self._axis, self._span_s = axis, span_s
        axis.set_playing(span_s[0] + skipped_s)

    def play_excerpt(self, excerpt: Sound, span_s: Span, axis: TimeAxis) -> None:
        """Play the part at `span_s` of a sound that is too long to hold in memory."""
        self.play_sound(excerpt)
        self._axis, self._span_s = axis, span_s
        axis.set_playing(span_s[0])

    def play_sound(self, sound: Sound, *, skipped_s: float = 0.0, loops: bool = False) -> None:
        """Play a sound that is on no time axis."""
        self.stop()
        self._playbacks = [playback for playback in self._playbacks if not playback.finished]
        self._playbacks.append(Playback(sound, device=self.device, from_s=skipped_s, loops=loops))
        self._timer.start()
        self.playing_changed.emit(True)

    def stop(self) -> None:
        if self.playing:
            self._playbacks[-1].stop()
            self._timer.stop()
            axis, self._axis = self._axis, None
            if axis:
                axis.set_playing(None)
            self.playing_changed.emit(False)

    def wait(self) -> None:
        for playback in self._playbacks:
            playback.wait()

    def _move_cursor(self) -> None:
        playback = self._playbacks[-1]
        if playback.finished:
            self.stop()
            if playback.error:
                self.failed.emit(str(playback.error))
            else:
                self.succeeded.emit()
        elif self._axis:
            self._axis.set_playing(min(self._span_s[0] + playback.position_s, self._span_s[1]))
