"""The control from careful to casual speech. It is a setting of the project."""

from dataclasses import replace
from functools import partial

from PySide6.QtCore import QSignalBlocker, Qt
from PySide6.QtWidgets import QSlider, QWidget

from workbench.gui.shell.menu_entries import MenuEntries, entry
from workbench.gui.speak.commands.edit_commands import EditCommands
from workbench.gui.widgets.headings import aside
from workbench.gui.widgets.layouts import hbox

_STEPS = 10
_TIP = (
    "How far words reduce, as they do in conversation ([ and ]).\n"
    "At the left is read speech, and in the middle the spontaneous style.\n"
    "The more casual, the harder to understand."
)


class CasualControl(QWidget):
    def __init__(self, commands: EditCommands) -> None:
        super().__init__()
        self._commands, self._document = commands, commands.document
        self.slider, self._value = QSlider(Qt.Orientation.Horizontal), aside()
        self.slider.setRange(0, _STEPS)
        self.slider.setPageStep(_STEPS // 2)
        self.slider.setTracking(False)  # a drag is one step, spoken when it ends
        self.slider.setFixedWidth(84)
        self.slider.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.slider.setAccessibleName("Careful to casual")
        self.setToolTip(_TIP)
        row = aside("Careful"), self.slider, self._value
        self.setLayout(hbox(*row, margins=(6, 0, 0, 0), spacing=4))
        self._less = entry(self, "More Care&ful", partial(self._step, -1), "[")
        self._more = entry(self, "More &Casual", partial(self._step, 1), "]")
        self.menu_actions: MenuEntries = {"Alternatives": [self._less, self._more]}
        self.slider.valueChanged.connect(self._set)
        self.slider.sliderMoved.connect(lambda steps: self._show(steps / _STEPS))
        self._document.project_changed.connect(self._follow)
        self._follow()

    def _step(self, by: int) -> None:
        self._set(min(max(self.slider.value() + by, 0), _STEPS))

    def _set(self, steps: int) -> None:
        project, casualness = self._document.project, steps / _STEPS
        settings = replace(project.settings, casualness=casualness)
        name = f"Set casualness to {casualness:g}"
        self._commands.change(
            replace(project, settings=settings), name, play=True, run="casualness"
        )

    def _show(self, casualness: float) -> None:
        self._value.setText(f"Casual  {casualness:.1f}")

    def _follow(self) -> None:
        casualness = self._document.settings.casualness
        with QSignalBlocker(self.slider):
            self.slider.setValue(round(casualness * _STEPS))
        self._show(casualness)
        self._less.setEnabled(casualness > 0)
        self._more.setEnabled(casualness < 1)
