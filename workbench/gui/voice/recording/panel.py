"""Where a script is read: its lines, the prompt, the take and the recorder."""

from PySide6.QtCore import QEvent, QSignalBlocker, Qt, Signal
from PySide6.QtWidgets import QComboBox, QHBoxLayout, QListWidget, QSplitter, QWidget

from workbench.audio.devices.recording import Take
from workbench.audio.sound import Sound, read_sound
from workbench.base.errors import WorkbenchError
from workbench.corpus.recording_session import Prompt, RecordingSession
from workbench.gui.audio.player import Player
from workbench.gui.audio.recorder import Recorder
from workbench.gui.plots.rulers import Ruler
from workbench.gui.shell.menu_entries import entry, tip_with_key
from workbench.gui.voice.forms import plain_label
from workbench.gui.voice.recording.model import TakeKeeper, is_usable
from workbench.gui.voice.recording.take_track import TakeTrack
from workbench.gui.widgets.headings import action_row, aside, headed, stacked
from workbench.gui.widgets.notices import Notices, Topic
from workbench.gui.widgets.theme import font

_NO_SCRIPT = "Design a script, or open one, to record it here."
_KEYS = "R records, Space plays, N goes on"
_SET_ASIDE = "It is kept, but set aside."
_LONG_PROMPT = 160  # characters; a longer one is set smaller


class Booth(QSplitter):
    changed = Signal()  # its script, its takes, or whether it is recording

    def __init__(self, player: Player) -> None:
        super().__init__(Qt.Orientation.Horizontal, childrenCollapsible=False, handleWidth=1)
        self._player = player
        self.studio: RecordingSession | None = None
        self._reading: tuple[RecordingSession, Prompt] | None = None
        self.keeper, self.notices, self.recorder = TakeKeeper(), Notices(), Recorder(player)
        self.lines, self.tally, self._place = QListWidget(), aside(), aside()
        self.lines.setAccessibleName("Script")
        self.lines.setObjectName("sentences")
        self.lines.setUniformItemSizes(True)
        self.lines.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.prompt, self.track, self.takes = plain_label(wraps=True), TakeTrack(), QComboBox()
        self.prompt.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self.prompt.setMargin(20)
        self.prompt.setMinimumHeight(120)
        self.takes.setAccessibleName("Takes of this line")
        self.takes.setPlaceholderText("None yet")
        self.takes.setFixedSize(130, 21)
        self.takes.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self.record = entry(self, "&Record or Stop", self.recorder.toggle, "R")
        self.record.setAutoRepeat(False)
        self.play = tip_with_key(entry(self, "&Play", self._play, "Space"), "Play or stop")
        self.next = entry(self, "&Next to Record", self._go_on, "N")
        tip_with_key(self.next, "End the take, and go to the next line that has none")
        self.restore = entry(self, "&Use This Take", self._restore)
        self.save = entry(self, "&Save Takes", self.save_takes, "Ctrl+S")
        self.recorder.button.setToolTip("Record or stop (R). An earlier take is always kept")
        self._lay_out()
        self.setFocusProxy(self.lines)
        self.lines.currentRowChanged.connect(self._show_line)
        self.takes.activated.connect(self._show_take)
        self.recorder.recording_changed.connect(self._follow_recorder)
        self.recorder.recorded.connect(self._keep)
        self.recorder.failed.connect(self._show_device_fault)
        self.open(None)

    def _lay_out(self) -> None:
        controls = QWidget()
        QHBoxLayout(controls).addWidget(self.recorder)
        page = stacked(self.prompt)
        page.setObjectName("page")
        prompt = headed("Prompt", page, self._place)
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
        row = self.lines.currentRow()
        return self.studio.prompts[row] if self.studio and row >= 0 else None

    @property
    def recorded(self) -> list[bool]:
        return list(map(self.studio.is_recorded, self.studio.prompts)) if self.studio else []

    def open(self, studio: RecordingSession | None) -> None:
        """At its first line that has no take."""
        self.recorder.stop()
        self.studio = studio
        recorded = self.recorded
        with QSignalBlocker(self.lines):
            self.lines.clear()
            self.lines.addItems([""] * len(recorded))
            self.lines.setCurrentRow(recorded.index(False) if False in recorded else 0)
        self._mark_lines()
        self._show_line()

    def save_takes(self) -> None:
        self._after_saving(self.keeper.save())

    def enable_actions(self) -> None:
        """Their keys are plain ones, so they work only while the booth is in view."""
        is_ready = self.isVisible() and self.current is not None
        is_idle = is_ready and not self.recorder.recording
        self.record.setEnabled(is_ready)
        self.recorder.button.setEnabled(self.current is not None)
        self.next.setEnabled(is_ready)
        self.play.setEnabled(is_idle and self.track.sound is not None)
        self.restore.setEnabled(is_idle and self.takes.currentData() is not None)
        self.takes.setEnabled(is_idle and self.takes.count() > 0)
        self.save.setEnabled(bool(self.keeper.unsaved))

    def showEvent(self, event: QEvent) -> None:
        self.enable_actions()

    def hideEvent(self, event: QEvent) -> None:
        self.enable_actions()

    def _mark_lines(self) -> None:
        recorded = self.recorded
        for row, prompt in enumerate(self.studio.prompts if self.studio else ()):
            self.lines.item(row).setText(f"{'●' if recorded[row] else '○'}  {prompt.text}")
        self.tally.setText(f"{sum(recorded):,} of {len(recorded):,} recorded" if recorded else "")
        self.changed.emit()

    def _show_line(self) -> None:
        self.recorder.stop()  # the take goes to the line that it was begun on
        self.recorder.meter.reset()
        self.recorder.clock.clear()
        prompt = self.current
        self.prompt.setText(prompt.text if prompt else _NO_SCRIPT)
        self.prompt.setFont(font(13 if not prompt else 18 if prompt.text[_LONG_PROMPT:] else 28))
        self._place.setText(f"Line {self.lines.currentRow() + 1}, {prompt.name}" if prompt else "")
        self._list_takes()

    def _list_takes(self, *, newest_aside: bool = False) -> None:
        self.takes.clear()
        if self.studio and (prompt := self.current):
            if self.studio.is_recorded(prompt):
                self.takes.addItem("In use")
            for number in reversed(self.studio.set_aside(prompt)):
                self.takes.addItem(f"Set aside {number}", number)
            skips = newest_aside and self.studio.is_recorded(prompt) and self.takes.count() > 1
            self.takes.setCurrentIndex(int(skips))
        self._show_take()

    def _show_take(self) -> None:
        if self.isVisible():
            self._player.stop()
        sound, warnings = None, []
        if self.studio and (prompt := self.current) and self.takes.count():
            try:
                sound = read_sound(self.studio.audio(prompt, self.takes.currentData()))
                warnings = Take(sound).warnings
            except WorkbenchError as error:
                warnings = [str(error)]
        self.notices.warn(Topic.EDIT, warnings)
        self._draw(sound)
        self.enable_actions()

    def _draw(self, sound: Sound | None) -> None:
        self.track.show_sound(sound)
        self._ruler.setVisible(sound is not None)

    def _follow_recorder(self, recording: bool) -> None:
        if recording:
            assert self.studio is not None and self.current is not None
            self._reading = self.studio, self.current
            self.notices.clear(Topic.EDIT)
            self._draw(None)
        elif self.track.sound is None:
            self._show_take()
        self.enable_actions()
        self.changed.emit()

    def _keep(self, take: Take) -> None:
        assert self._reading is not None
        faults = self.keeper.keep(*self._reading, take)
        is_shown = self._reading[1] == self.current
        self._after_saving(faults, newest_aside=is_shown and not is_usable(take))
        warnings = take.warnings
        if not faults and not is_usable(take):
            warnings[0] += f" {_SET_ASIDE}"
        if is_shown:
            self.notices.warn(Topic.EDIT, warnings)
        else:
            self._warn_of_earlier(self._reading[1], warnings)

    def _warn_of_earlier(self, prompt: Prompt, warnings: list[str]) -> None:
        """The speaker has moved on, and must still learn that the take was poor."""
        self.notices.warn(Topic.SOUND, [f"{prompt.name}: {warning}" for warning in warnings])

    def _after_saving(self, faults: list[str], *, newest_aside: bool = False) -> None:
        self.notices.error(Topic.FILE, "\n".join(faults))
        self._mark_lines()
        self._list_takes(newest_aside=newest_aside)

    def _show_device_fault(self, reason: str) -> None:
        self.notices.error(Topic.SOUND, reason)

    def _play(self) -> None:
        axis = self.track.time_axis
        if self._player.playing:
            self._player.stop()
        elif sound := self.track.sound:
            self._player.play(sound, axis.selection_s or (0.0, sound.duration_s), axis)

    def _go_on(self) -> None:
        recorded, here = self.recorded, self.lines.currentRow()
        order = [*range(here + 1, len(recorded)), *range(here)]
        self.lines.setCurrentRow(next((row for row in order if not recorded[row]), here))
        self.recorder.stop()

    def _restore(self) -> None:
        assert self.studio is not None and self.current is not None
        try:
            self.studio.restore(self.current, self.takes.currentData())
        except WorkbenchError as error:
            self._after_saving([str(error)])
        else:
            self._after_saving([])
