"""The choice of sound device: its menu, its name in the status bar, and its faults."""

from PySide6.QtCore import QObject
from PySide6.QtGui import QActionGroup
from PySide6.QtWidgets import QMenu, QWidget

from workbench.audio.devices.playback import find_outputs
from workbench.audio.devices.portaudio import DeviceNames
from workbench.base.errors import WorkbenchError
from workbench.gui.audio.player import Player
from workbench.gui.qt.worker import Worker
from workbench.gui.widgets.headings import aside
from workbench.gui.widgets.notices import Notices, Topic

_NO_OUTPUT = "No sound output"
_EXPORT_INSTEAD = "File > Export still saves it."


class OutputChoice(QObject):
    def __init__(self, window: QWidget, player: Player, notices: Notices) -> None:
        super().__init__(window)
        self.wanted: str | None = None  # remembered even while that device is unplugged
        self.label, self.menu, self.worker = aside(), QMenu("&Output", window), Worker(self)
        self.label.setContentsMargins(12, 0, 4, 0)
        self._player, self._notices = player, notices
        self._group = QActionGroup(self)
        player.failed.connect(self._show_fault)
        player.succeeded.connect(self._show_sound_is_back)

    def use(self, name: str | None) -> None:
        """Play through the named device, or through the system's default if `name` is None."""
        self.wanted = self._player.device = name
        self._player.stop()  # a sound holds the device until it ends
        self._list_devices()

    def _list_devices(self, *, afresh: bool = False) -> None:
        self.worker.submit(lambda _: find_outputs(afresh=afresh), self._show, self._show_none)

    def _show(self, outputs: DeviceNames) -> None:
        self._player.device = self.wanted if self.wanted in outputs.names else None
        self.label.setText(f"Output: {self._player.device or outputs.default}")
        self._notices.clear(Topic.SOUND)
        if self._player.device != self.wanted:
            missing = f"“{self.wanted}” is not connected, so sound goes to “{outputs.default}”."
            self._notices.warn(Topic.SOUND, [missing])
        self._fill_menu(outputs.names)

    def _show_none(self, error: WorkbenchError) -> None:
        self._show_fault(str(error))
        self._fill_menu(())

    def _fill_menu(self, names: tuple[str, ...]) -> None:
        self.menu.clear()
        for name in (None, *names):
            action = self.menu.addAction(name.replace("&", "&&") if name else "System &Default")
            action.setCheckable(True)
            action.setChecked(name == self._player.device)
            action.setActionGroup(self._group)
            action.triggered.connect(lambda _=False, name=name: self.use(name))
        self.menu.addSeparator()
        self.menu.addAction("&Look for Devices Again", self._look_again)

    def _look_again(self) -> None:
        self._player.stop()
        self._list_devices(afresh=True)

    def _show_fault(self, reason: str) -> None:
        self.label.setText(_NO_OUTPUT)
        self._notices.warn(Topic.SOUND, [f"{reason} {_EXPORT_INSTEAD}"])

    def _show_sound_is_back(self) -> None:
        if self.label.text() == _NO_OUTPUT:
            self._notices.clear(Topic.SOUND)
            self._list_devices()
