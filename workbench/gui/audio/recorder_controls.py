"""A recorder for any workspace: a button, the choice of microphone, and a level meter."""

from PySide6.QtCore import QRectF, Qt, QTimer, Signal
from PySide6.QtGui import QColor, QHideEvent, QPainter, QPaintEvent, QShowEvent
from PySide6.QtWidgets import QComboBox, QLabel, QPushButton, QWidget

from workbench.audio.devices.portaudio import DeviceNames
from workbench.audio.devices.recording import CLIPPING_PEAK, Capture, decibels, find_inputs
from workbench.base.errors import WorkbenchError
from workbench.gui.audio.player import Player
from workbench.gui.qt.worker import Worker
from workbench.gui.widgets.controls import named
from workbench.gui.widgets.headings import aside
from workbench.gui.widgets.layouts import NO_MARGINS, hbox
from workbench.gui.widgets.theme import APPEARANCE, CENTRE, font, set_text_style

_FRAME_MS = 30
_FLOOR_DB, _HOT_DB = -60.0, -6.0  # above the second, a louder word would clip
_FALL_DB = 0.8  # a frame; about the return of a broadcast peak meter
_MARKS_DB = (-48, -36, -24, -12, -6)
_LOOK_AGAIN = "Look for microphones again"


class LevelMeter(QWidget):
    """The peak level, a line at the highest so far, and a lamp that stays lit after clipping."""

    def __init__(self) -> None:
        super().__init__()
        self.setAccessibleName("Level")
        self.setToolTip("Peak level in dB. Aim for peaks between −24 and −6")
        self.setMinimumWidth(190)
        self.setFixedHeight(28)
        self.reset()

    def reset(self) -> None:
        self.level_db = self.highest_db = _FLOOR_DB
        self.has_clipped = False
        self.update()

    def show_peak(self, peak: float) -> None:
        self.level_db = max(decibels(peak), self.level_db - _FALL_DB, _FLOOR_DB)
        self.highest_db = max(self.highest_db, self.level_db)
        self.has_clipped |= peak >= CLIPPING_PEAK
        self.update()

    def rest(self) -> None:
        self.level_db = _FLOOR_DB
        self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        theme = APPEARANCE.theme
        lamp = QRectF(self.width() - 58, 3, 58, 22)
        width = lamp.left() - 6

        def x_of(level_db: float) -> float:
            return width * min(1 - level_db / _FLOOR_DB, 1)

        with QPainter(self) as painter:
            painter.fillRect(QRectF(0, 3, width, 11), QColor(theme.rule))
            painter.fillRect(QRectF(0, 3, x_of(self.level_db), 11), QColor(theme.warning))
            safe_db = min(self.level_db, _HOT_DB)
            painter.fillRect(QRectF(0, 3, x_of(safe_db), 11), QColor(theme.focus))
            if self.highest_db > _FLOOR_DB:
                painter.fillRect(QRectF(x_of(self.highest_db) - 2, 3, 2, 11), QColor(theme.ink))
            set_text_style(painter, font(9), theme.muted)
            for mark in _MARKS_DB if width > 200 else _MARKS_DB[:-1]:
                painter.drawText(QRectF(x_of(mark) - 15, 15, 30, 12), CENTRE, f"−{-mark}")
            painter.fillRect(lamp, QColor(theme.error if self.has_clipped else theme.rule))
            ink = theme.paper if self.has_clipped else theme.muted
            set_text_style(painter, font(10, bold=self.has_clipped), ink)
            painter.drawText(lamp, CENTRE, "Clipping" if self.has_clipped else "No clip")


class Recorder(QWidget):
    """Hiding the recorder, or playing a sound, ends a take and delivers it."""

    recorded = Signal(object)  # a `Take`, even one that was cut short: show its `warnings`
    failed = Signal(str)  # why there is no take; "" when a new attempt begins
    recording_changed = Signal(bool)

    def __init__(self, player: Player) -> None:
        super().__init__()
        self.device: str | None = None  # None for the system's default; may be set before showing
        self.worker, self.meter = Worker(self), LevelMeter()
        self._player = player
        self._capture: Capture | None = None
        self._timer = QTimer(self, interval=_FRAME_MS)
        self._timer.timeout.connect(self._show_level)
        self.button = named(QPushButton("Record"), "", "play")
        self.button.setFixedSize(84, 28)
        self.button.clicked.connect(self.toggle)
        self.test_button = QPushButton("Test Level")
        self.test_button.setToolTip("Show the microphone's level, and record nothing")
        self.test_button.setCheckable(True)
        self.test_button.clicked.connect(self._test_level)
        self.clock = QLabel()
        self.clock.setFixedWidth(48)
        self.channel = aside()
        self.channel.setToolTip("The last take came from this input, which was the loudest")
        self.channel.hide()
        self.devices = named(QComboBox(), "Microphone")
        self.devices.setFixedWidth(190)
        self.devices.activated.connect(self._choose)
        self.devices.currentTextChanged.connect(self.devices.setToolTip)  # names outgrow the box
        row = self.button, self.clock, self.meter, self.test_button, self.devices, self.channel
        self.setLayout(hbox(*row, margins=NO_MARGINS, stretching=self.meter))
        for button in (self.button, self.test_button):
            button.setFocusPolicy(Qt.FocusPolicy.TabFocus)
            button.setAutoDefault(False)
        player.playing_changed.connect(self._stop_for_playback)

    @property
    def recording(self) -> bool:
        return self._capture is not None and self._capture.keeps

    def toggle(self) -> None:
        if self.recording:
            self.stop()
        else:
            self._begin(keeps=True)

    def stop(self) -> None:
        """End the take or the level test. A take is delivered before this returns."""
        capture, self._capture = self._capture, None
        if capture is None:
            return
        capture.stop()
        capture.wait()
        self._timer.stop()
        self.meter.show_peak(capture.read_peak())
        self.meter.rest()
        self._show_state()
        if capture.take:
            self.clock.setText(f"{capture.take.sound.duration_s:.1f} s")
            self.channel.setText(f"Input {capture.take.channel + 1}")
            self.channel.setVisible(capture.take.channel > 0)
            self.recorded.emit(capture.take)
        elif capture.error:
            self.failed.emit(str(capture.error))
        if capture.keeps:
            self.recording_changed.emit(False)

    def showEvent(self, event: QShowEvent) -> None:
        if not self.devices.count():
            self._list_devices(afresh=False)

    def hideEvent(self, event: QHideEvent) -> None:
        if not event.spontaneous():  # a minimised window goes on recording
            self.stop()

    def _begin(self, *, keeps: bool) -> None:
        self.stop()
        self._player.stop()
        self.failed.emit("")
        self.meter.reset()
        self.clock.clear()
        self._capture = Capture(device=self.device, keeps=keeps)
        self._timer.start()
        self._show_state()
        if keeps:
            self.recording_changed.emit(True)

    def _test_level(self, on: bool) -> None:
        if on:
            self._begin(keeps=False)
        else:
            self.stop()

    def _stop_for_playback(self, playing: bool) -> None:
        if playing:
            self.stop()

    def _show_level(self) -> None:
        assert self._capture is not None
        self.meter.show_peak(self._capture.read_peak())
        if self._capture.keeps:
            self.clock.setText(f"{self._capture.duration_s:.1f} s")
        if self._capture.finished:
            self.stop()

    def _show_state(self) -> None:
        self.button.setText("Stop" if self.recording else "Record")
        red = f"background: {APPEARANCE.theme.error};"
        self.button.setStyleSheet(red if self.recording else "")
        self.test_button.setChecked(self._capture is not None and not self.recording)
        for widget in (self.test_button, self.devices):
            widget.setEnabled(not self.recording)

    def _list_devices(self, *, afresh: bool) -> None:
        self.worker.submit(lambda _: find_inputs(afresh=afresh), self._show_inputs, self._show_none)

    def _show_inputs(self, inputs: DeviceNames) -> None:
        self._fill(f"Default: {inputs.default}", inputs.names)
        self.failed.emit("")

    def _show_none(self, error: WorkbenchError) -> None:
        self._fill("No microphone", ())
        self.failed.emit(f"{error} Plug one in, and choose “{_LOOK_AGAIN}”.")

    def _fill(self, default: str, names: tuple[str, ...]) -> None:
        self.devices.clear()
        self.devices.addItem(default)
        for name in names:
            self.devices.addItem(name, name)
        # A missing microphone stays chosen: takes from another would not join with its own.
        if self.device and self.device not in names:
            self.devices.addItem(f"{self.device} (not connected)", self.device)
        self.devices.addItem(_LOOK_AGAIN)
        self.devices.setCurrentIndex(self.devices.findData(self.device) if self.device else 0)

    def _choose(self, index: int) -> None:
        was_testing = self._capture is not None
        self.stop()
        self.channel.hide()
        if index == self.devices.count() - 1:
            self._player.stop()
            self._list_devices(afresh=True)
        else:
            self.device = self.devices.itemData(index)
            self._test_level(was_testing)
