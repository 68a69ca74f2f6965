"""Where a script is read: its lines, the prompt, the take and the recorder."""

from functools import partial

import numpy as np
from PySide6.QtCore import QEvent, QRectF, QSignalBlocker, Qt
from PySide6.QtGui import QPainter
from PySide6.QtWidgets import QComboBox, QHBoxLayout, QListWidget, QSplitter, QWidget

from workbench.audio.devices.recording import CLIPPING_PEAK, Take
from workbench.audio.sound import Sound, read_sound
from workbench.base.errors import WorkbenchError
from workbench.corpus.recording_session import Prompt, RecordingSession
from workbench.gui.audio.player import Player
from workbench.gui.audio.recorder_controls import Recorder
from workbench.gui.plots.plot import DrawSteps, Frame, Plot, Ticks
from workbench.gui.plots.rulers import Ruler
from workbench.gui.plots.sound_pictures import draw_waveform
from workbench.gui.plots.time_axis import TimeAxis
from workbench.gui.plots.track import Track
from workbench.gui.shell.menu_entries import entry, tip_with_key
from workbench.gui.voice.recording.model import RecordingModel, is_usable
from workbench.gui.widgets.controls import named, plain_label
from workbench.gui.widgets.headings import action_row, aside, headed, stacked
from workbench.gui.widgets.notices import Notices, Topic
from workbench.gui.widgets.theme import font, tint

_NO_SCRIPT = "Design a script, or open one, to record it here."
_KEYS = "R records, Space plays, N goes on"
_SET_ASIDE = "It is kept, but set aside."
_LONG_PROMPT = 160  # characters; a longer one is set smaller
_MARGIN_PX = 8


class RecordingPanel(QSplitter):
    def __init__(self, model: RecordingModel, player: Player) -> None:
        super().__init__(Qt.Orientation.Horizontal, childrenCollapsible=False, handleWidth=1)
        self._model, self._player = model, player
        self._take_line: tuple[RecordingSession, Prompt] | None = None  # where the take began
        self.notices, self.recorder = Notices(), Recorder(player)
        self.lines = named(QListWidget(), "Script", "sentences")
        self.tally, self._position = aside(), aside()
        self.lines.setUniformItemSizes(True)
        self.lines.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.prompt, self.track = plain_label(centred=True), TakeTrack()
        self.takes = named(QComboBox(placeholderText="None yet"), "Takes of this line")
        self.prompt.setMargin(20)
        self.prompt.setMinimumHeight(120)
        self.takes.setFixedSize(130, 21)
        self.takes.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self.record = entry(self, "&Record or Stop", self.recorder.toggle, "R")
        self.record.setAutoRepeat(False)
        self.play = tip_with_key(entry(self, "&Play", self._play, "Space"), "Play or stop")
        self.next = entry(self, "&Next to Record", self._go_to_next_unrecorded, "N")
        tip_with_key(self.next, "End the take, and go to the next line that has none")
        self.restore = entry(self, "&Use This Take", self._restore)
        self.save = entry(self, "&Save Takes", self.save_takes, "Ctrl+S")
        self.recorder.button.setToolTip("Record or stop (R). An earlier take is always kept")
        self._lay_out()
        self.setFocusProxy(self.lines)
        self.lines.currentRowChanged.connect(self._show_line)
        self.takes.activated.connect(self._show_take)
        self.recorder.recording_changed.connect(self._follow_recorder)
        self.recorder.recorded.connect(self._add_take)
        self.recorder.failed.connect(partial(self.notices.error, Topic.SOUND))
        model.script_changed.connect(self._show_script)
        model.takes_changed.connect(self._mark_lines)
        self._show_script()

    def _lay_out(self) -> None:
        controls = QWidget()
        QHBoxLayout(controls).addWidget(self.recorder)
        page = named(stacked(self.prompt), "", "page")
        prompt = headed("Prompt", page, self._position)
        buttons = action_row(self.play, self.restore, self.next)
        self._ruler = Ruler(self.track.time_axis)
        picture = stacked(self.track, self._ruler)
        picture.setFixedHeight(190)
        take = headed("Take", picture, self.takes, buttons, aside(_KEYS))
        self.addWidget(headed("Script", self.lines, self.tally))
        self.addWidget(stacked(prompt, self.notices, take, controls, stretching=prompt))
        self.setStretchFactor(1, 1)
        self.setSizes([320, 750])

    @property
    def current(self) -> Prompt | None:
        session, row = self._model.session, self.lines.currentRow()
        return session.prompts[row] if session and row >= 0 else None

    def _show_script(self) -> None:
        """List the lines, and go to the first that has no take."""
        recorded = self._model.recorded
        with QSignalBlocker(self.lines):
            self.lines.clear()
            self.lines.addItems([""] * len(recorded))
            self.lines.setCurrentRow(recorded.index(False) if False in recorded else 0)
        self._mark_lines()
        self._show_line()

    def save_takes(self) -> None:
        self._after_saving(self._model.save_takes())

    def _enable_actions(self) -> None:
        """Enable the actions only while the panel is in view, since their keys are plain ones."""
        is_ready = self.isVisible() and self.current is not None
        is_idle = is_ready and not self.recorder.recording
        self.record.setEnabled(is_ready)
        self.recorder.button.setEnabled(self.current is not None)
        self.next.setEnabled(is_ready)
        self.play.setEnabled(is_idle and self.track.sound is not None)
        self.restore.setEnabled(is_idle and self.takes.currentData() is not None)
        self.takes.setEnabled(is_idle and self.takes.count() > 0)
        self.save.setEnabled(bool(self._model.unsaved))

    def showEvent(self, event: QEvent) -> None:
        self._enable_actions()

    def hideEvent(self, event: QEvent) -> None:
        self._enable_actions()

    def _mark_lines(self) -> None:
        session, recorded = self._model.session, self._model.recorded
        for row, prompt in enumerate(session.prompts if session else ()):
            self.lines.item(row).setText(f"{'●' if recorded[row] else '○'}  {prompt.text}")
        self.tally.setText(f"{sum(recorded):,} of {len(recorded):,} recorded" if recorded else "")

    def _show_line(self) -> None:
        self.recorder.stop()  # the take goes to the line that it was begun on
        self.recorder.meter.reset()
        self.recorder.clock.clear()
        prompt, row = self.current, self.lines.currentRow()
        self.prompt.setText(prompt.text if prompt else _NO_SCRIPT)
        self.prompt.setFont(font(13 if not prompt else 18 if prompt.text[_LONG_PROMPT:] else 28))
        self._position.setText(f"Line {row + 1}, {prompt.name}" if prompt else "")
        self._list_takes()

    def _list_takes(self, *, newest_aside: bool = False) -> None:
        self.takes.clear()
        if (session := self._model.session) and (prompt := self.current):
            if session.is_recorded(prompt):
                self.takes.addItem("In use")
            for number in reversed(session.set_aside(prompt)):
                self.takes.addItem(f"Set aside {number}", number)
            skips = newest_aside and session.is_recorded(prompt) and self.takes.count() > 1
            self.takes.setCurrentIndex(int(skips))
        self._show_take()

    def _show_take(self) -> None:
        if self.isVisible():
            self._player.stop()
        sound, warnings = None, []
        if (session := self._model.session) and (prompt := self.current) and self.takes.count():
            try:
                sound = read_sound(session.audio(prompt, self.takes.currentData()))
                warnings = Take(sound).warnings
            except WorkbenchError as error:
                warnings = [str(error)]
        self.notices.warn(Topic.EDIT, warnings)
        self._draw(sound)
        self._enable_actions()

    def _draw(self, sound: Sound | None) -> None:
        self.track.show_sound(sound)
        self._ruler.setVisible(sound is not None)

    def _follow_recorder(self, recording: bool) -> None:
        if recording:
            assert self._model.session is not None and self.current is not None
            self._take_line = self._model.session, self.current
            self.notices.clear(Topic.EDIT)
            self._draw(None)
        elif self.track.sound is None:
            self._show_take()
        self._enable_actions()

    def _add_take(self, take: Take) -> None:
        assert self._take_line is not None
        faults = self._model.add_take(*self._take_line, take)
        is_shown = self._take_line[1] == self.current
        self._after_saving(faults, newest_aside=is_shown and not is_usable(take))
        warnings = take.warnings
        if not faults and not is_usable(take):
            warnings[0] += f" {_SET_ASIDE}"
        if is_shown:
            self.notices.warn(Topic.EDIT, warnings)
        else:  # the speaker has moved on, and must still learn that the take was poor
            name = self._take_line[1].name
            self.notices.warn(Topic.SOUND, [f"{name}: {warning}" for warning in warnings])

    def _after_saving(self, faults: list[str], *, newest_aside: bool = False) -> None:
        self.notices.error(Topic.FILE, "\n".join(faults))
        self._list_takes(newest_aside=newest_aside)

    def _play(self) -> None:
        axis = self.track.time_axis
        if self._player.playing:
            self._player.stop()
        elif sound := self.track.sound:
            self._player.play(sound, axis.selection_s or (0.0, sound.duration_s), axis)

    def _go_to_next_unrecorded(self) -> None:
        recorded, here = self._model.recorded, self.lines.currentRow()
        order = [*range(here + 1, len(recorded)), *range(here)]
        self.lines.setCurrentRow(next((row for row in order if not recorded[row]), here))
        self.recorder.stop()

    def _restore(self) -> None:
        assert self.current is not None
        self._after_saving(self._model.restore_take(self.current, self.takes.currentData()))


class TakePlot(Plot):
    """A take's waveform at its true level, with its clipped samples marked."""

    def __init__(self, frame: Frame, sound: Sound) -> None:
        super().__init__(frame)
        self._sound = sound
        self._box = frame.area.adjusted(0, _MARGIN_PX, 0, -_MARGIN_PX)

    def ticks(self) -> Ticks:
        middle, reach = self._box.center().y(), self._box.height() / 2
        return [(middle - reach * value, f"{value:g}") for value in (1, 0.5, 0, -0.5, -1)]

    def draw(self, painter: QPainter) -> DrawSteps:
        frame, sound = self.frame, self._sound
        clipped_s = np.flatnonzero(np.abs(sound.samples) >= CLIPPING_PEAK) / sound.rate
        for x in np.unique(np.clip(frame.x_of(clipped_s), -9, frame.width + 9).astype(int)):
            painter.fillRect(QRectF(x - 1, 0, 3, frame.height), tint(self.theme.error, 0.4))
        yield from draw_waveform(painter, frame, sound, self._box, self.theme.focus, 1.0)


class TakeTrack(Track[TakePlot]):
    def __init__(self) -> None:
        super().__init__("Take", TimeAxis())
        self.sound: Sound | None = None

    def show_sound(self, sound: Sound | None) -> None:
        self.sound = sound
        self.time_axis.reset(sound.duration_s if sound else 1.0)
        self.redraw()

    def make_plot(self, frame: Frame) -> TakePlot | None:
        return TakePlot(frame, self.sound) if self.sound else None
