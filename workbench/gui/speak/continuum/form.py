"""The fields that design a continuum. They show a design, and signal each change of it."""

from dataclasses import replace
from typing import Any

from PySide6.QtCore import QSignalBlocker, Signal
from PySide6.QtWidgets import QComboBox, QGridLayout, QLabel, QSpinBox, QWidget

from workbench.gui.speak.form_keys import FormKeys
from workbench.gui.widgets.layouts import hbox
from workbench.project.project import ContinuumDesign, Star
from workbench.synthesis.settings import Dimension
from workbench.synthesis.transfer.continuum import STEP_LIMITS

_DIMENSIONS = {
    Dimension.F0: "F0",
    Dimension.DURATION: "duration",
    Dimension.BOTH: "F0 and duration",
}


class ContinuumForm(QWidget):
    changed = Signal(object, str, str)  # a ContinuumDesign, a name for the change, and the field

    def __init__(self) -> None:
        super().__init__()
        self._design: ContinuumDesign | None = None
        self._ends: list[Star] = []
        self.start, self.end, self.vary = QComboBox(), QComboBox(), QComboBox()
        self.first, self.last, self.steps = QComboBox(), QComboBox(), QSpinBox()
        self.steps.setRange(*STEP_LIMITS)
        self.steps.setKeyboardTracking(False)
        self.steps.installEventFilter(FormKeys(self))
        self.vary.addItems(list(_DIMENSIONS.values()))
        policy = QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon
        for box in (self.start, self.end, self.first, self.last):
            box.setSizeAdjustPolicy(policy)
            box.setMinimumContentsLength(11)
        self.start.setToolTip("The first step, whose units all the steps are made of")
        self.end.setToolTip("The last step. To keep a variant while you make another, star it")
        grid, row = QGridLayout(self), hbox(self.steps)
        grid.setContentsMargins(0, 0, 0, 0)
        for at, (name, box) in enumerate((("&From", self.start), ("&To", self.end))):
            grid.addWidget(_caption(name, box), at, 0)
            grid.addWidget(box, at, 1)
        grid.addWidget(_caption("&Steps", self.steps), 2, 0)
        grid.addLayout(row, 2, 1)
        boxes = {"&Vary": self.vary, "From &word": self.first, "To wo&rd": self.last}
        for name, box in boxes.items():
            row.addSpacing(10)
            row.addWidget(_caption(name, box))
            row.addWidget(box)
        row.addStretch()
        self.start.activated.connect(self._set_start)
        self.end.activated.connect(self._set_end)
        self.vary.activated.connect(self._set_dimension)
        first, last = self.first, self.last
        first.activated.connect(lambda at: self._set_words(at, max(at, last.currentIndex())))
        last.activated.connect(lambda at: self._set_words(min(at, first.currentIndex()), at))
        self.steps.valueChanged.connect(
            lambda count: self._set(f"Give the continuum {count} steps", steps=count)
        )

    def show_design(self, design: ContinuumDesign | None, ends: dict[Star, str]) -> None:
        self._design, self._ends = design, list(ends)
        self.setEnabled(design is not None)
        for box in (self.start, self.end):
            _fill(box, list(ends.values()))
        if design:
            self.start.setCurrentIndex(self._ends.index(design.start))
            self.end.setCurrentIndex(self._ends.index(design.end))
            self.vary.setCurrentIndex(list(_DIMENSIONS).index(design.vary))
            with QSignalBlocker(self.steps):
                self.steps.setValue(design.steps)

    def show_words(self, words: list[str]) -> None:
        """List the words of the design's start, as choices for the span that varies."""
        span = (self._design and self._design.words) or (0, len(words) - 1)
        for box, index in zip((self.first, self.last), span, strict=True):
            _fill(box, [f"{number} {word}" for number, word in enumerate(words, 1)])
            box.setCurrentIndex(min(max(index, 0), len(words) - 1))

    def _set_start(self, at: int) -> None:
        self._set("Change the continuum's start", start=self._ends[at])

    def _set_end(self, at: int) -> None:
        self._set("Change the continuum's end", end=self._ends[at])

    def _set_dimension(self, at: int) -> None:
        dimension, name = list(_DIMENSIONS.items())[at]
        self._set(f"Vary {name} in the continuum", vary=dimension)

    def _set_words(self, first: int, last: int) -> None:
        is_whole = (first, last) == (0, self.last.count() - 1)
        name = f"Vary words {first + 1} to {last + 1} in the continuum"
        self._set(name, words=None if is_whole else (first, last))

    def _set(self, name: str, **change: Any) -> None:
        if self._design:
            self.changed.emit(replace(self._design, **change), name, *change)


def _caption(name: str, field: QWidget) -> QLabel:
    caption = QLabel(name)
    caption.setBuddy(field)
    field.setAccessibleName(name.replace("&", ""))
    return caption


def _fill(box: QComboBox, items: list[str]) -> None:
    if items != [box.itemText(at) for at in range(box.count())]:
        box.clear()
        box.addItems(items)
