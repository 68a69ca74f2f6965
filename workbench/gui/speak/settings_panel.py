"""The project's settings for the search. Each change is an undo step."""

from dataclasses import replace
from functools import partial
from typing import Any

from PySide6.QtCore import QSignalBlocker
from PySide6.QtWidgets import QCheckBox, QDoubleSpinBox, QFormLayout, QLabel, QSpinBox, QWidget

from workbench.gui.speak.commands.edit_commands import EditCommands
from workbench.gui.speak.form_keys import FormKeys
from workbench.gui.widgets.controls import command_button
from workbench.synthesis.settings import MAX_ALTERNATIVES, MAX_SURVIVORS, Settings

_COUNTS = {
    "k": ("Alternatives, K", MAX_ALTERNATIVES, "How many ways to say it are searched and listed"),
    "survivors": ("Survivors", MAX_SURVIVORS, "Paths kept at each step of the search for units"),
}
_WEIGHTS = {
    "symbolic": "How likely the accents and breaks are",
    "phone": "The units' target and join costs",
    "syllable": "How F0 and duration move from one syllable to the next",
    "phrase": "The shape of F0 and duration over each phrase",
}
_HEAVIEST = 100.0  # unless a project's file has more
SWITCHES = {
    "shaping": ("Shaping", "Make up by PSOLA what the units lack of a mark or a drawing"),
    "emphasis_cost": ("Emphasis cost", "Prefer units whose emphasis matches the word's"),
    "tone_cost": ("Tone cost", "Prefer units recorded with the boundary tone that is asked for"),
    "accent_cost": ("Accent cost", "Prefer units whose accent matches the word's"),
    "optional_accents": ("Optional accents", "A mismatch costs less where speakers would differ"),
}


class SettingsPanel(QWidget):
    def __init__(self, commands: EditCommands) -> None:
        super().__init__()
        self._commands, self._document = commands, commands.document
        self._shown: Settings | None = None
        self.counts = {name: QSpinBox() for name in _COUNTS}
        self.weights = {name: QDoubleSpinBox(singleStep=0.5) for name in _WEIGHTS}
        self.switches = {name: QCheckBox(label) for name, (label, _) in SWITCHES.items()}
        self.reset_button = command_button("Reset", self.reset)
        self.setAccessibleName("Settings")
        self._form = QFormLayout(self)
        self._form.setContentsMargins(8, 2, 8, 8)
        self._form.setVerticalSpacing(3)
        for name, (label, most, tip) in _COUNTS.items():
            self.counts[name].setRange(1, most)
            self.counts[name].valueChanged.connect(partial(self._set_count, name))
            self._add_number(label, self.counts[name], tip)
        for name, tip in _WEIGHTS.items():
            self.weights[name].valueChanged.connect(partial(self._set_weight, name))
            self._add_number(f"{name.capitalize()} weight", self.weights[name], tip)
        for name, (label, tip) in SWITCHES.items():
            self.switches[name].toggled.connect(partial(self.set_switch, name))
            self._form.addRow(self._described(self.switches[name], label, tip))
        self._form.addRow(self._described(self.reset_button, "Reset", "Restore the defaults"))
        self.setFocusProxy(self.counts["k"])
        self._document.project_changed.connect(self._follow)
        self._follow()

    def reset(self) -> None:
        self._change(Settings(), "Reset the settings")

    def set_switch(self, name: str, on: bool) -> None:
        label = SWITCHES[name][0].lower()
        self._change(self._with(name, on), f"Switch {label} {'on' if on else 'off'}")

    def _add_number(self, label: str, box: QSpinBox | QDoubleSpinBox, tip: str) -> None:
        box.setKeyboardTracking(False)
        box.setFixedWidth(66)
        caption = QLabel(label)
        caption.setToolTip(tip)
        caption.setBuddy(box)
        self._form.addRow(caption, self._described(box, label, tip))

    def _described(self, widget: QWidget, name: str, tip: str) -> QWidget:
        widget.setAccessibleName(name)
        widget.setToolTip(tip)
        widget.installEventFilter(FormKeys(widget))
        return widget

    def _with(self, name: str, value: Any) -> Settings:
        return replace(self._document.settings, **{name: value})

    def _set_count(self, name: str, value: int) -> None:
        label = "K" if name == "k" else name
        self._change(self._with(name, value), f"Set {label} to {value}", name)

    def _set_weight(self, name: str, value: float) -> None:
        weights = replace(self._document.settings.weights, **{name: value})
        self._change(self._with("weights", weights), f"Set the {name} weight to {value:g}", name)

    def _change(self, settings: Settings, name: str, run: str | None = None) -> None:
        self._commands.change(replace(self._document.project, settings=settings), name, run=run)

    def _follow(self) -> None:
        if (settings := self._document.settings) == self._shown:
            return
        self._shown = settings
        for name, count in self.counts.items():
            with QSignalBlocker(count):
                count.setValue(getattr(settings, name))
        for name, weight in self.weights.items():
            with QSignalBlocker(weight):
                weight.setMaximum(max(_HEAVIEST, getattr(settings.weights, name)))
                weight.setValue(getattr(settings.weights, name))
        for name, switch in self.switches.items():
            with QSignalBlocker(switch):
                switch.setChecked(getattr(settings, name))
        self.reset_button.setEnabled(settings != Settings())
