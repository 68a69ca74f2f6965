"""Lists to choose from, whose options depend on the corpus."""

from collections.abc import Iterable

from PySide6.QtCore import QSignalBlocker
from PySide6.QtWidgets import QComboBox


def combo_box(name: str, none: str | None = None, options: Iterable[str] = ()) -> QComboBox:
    """An option's data is its text, or empty for `none`."""
    box = QComboBox()
    box.setAccessibleName(name)
    box.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
    box.setMinimumContentsLength(6)
    set_options(box, none, options)
    return box


def set_options(box: QComboBox, none: str | None, options: Iterable[str]) -> None:
    """What was chosen stays so, if it is still there."""
    with QSignalBlocker(box):
        chosen = box.currentData()
        box.clear()
        if none is not None:
            box.addItem(none, "")
        for option in options:
            box.addItem(option, str(option))
        box.setCurrentIndex(max(box.findData(chosen), 0))
