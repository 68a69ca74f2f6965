"""The ToBI palette: each label goes to the tier and the time where it belongs."""

import re
from dataclasses import replace
from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtGui import QAction, QResizeEvent
from PySide6.QtWidgets import QHBoxLayout, QMenu, QSizePolicy, QToolButton, QWidget

from workbench.corpus.annotation import tier_edits
from workbench.formats.grid import Point, TextGrid
from workbench.gui.corpus.model.annotation_document import Place
from workbench.gui.corpus.model.editor_state import EditorState, quoted
from workbench.gui.shell.menu_entries import entry

# The inventory of Mainstream American English ToBI.
_ACCENTS = {
    "H*": "Peak accent",
    "L*": "Low accent",
    "L+H*": "Rising peak accent",
    "L*+H": "Scooped accent",
    "!H*": "Downstepped peak",
    "L+!H*": "Downstepped rising peak",
    "L*+!H": "Downstepped scoop",
    "H+!H*": "Step down onto the syllable",
}
_EDGES = {
    "L-": "Low phrase accent",
    "H-": "High phrase accent",
    "!H-": "Downstepped phrase accent",
    "L-L%": "Fall",
    "L-H%": "Continuation rise",
    "H-H%": "High rise",
    "H-L%": "Plateau",
    "!H-L%": "Downstepped plateau",
    "%H": "High start of a phrase",
}
_BREAKS = {
    "0": "Break index: words run together",
    "1": "Break index: between words",
    "2": "Break index: tune and pause disagree",
    "3": "Break index: intermediate phrase",
    "4": "Break index: intonational phrase",
}
_MARGIN_PX, _LINE_PX = 8, 23
_GROUPS = _ACCENTS, _EDGES, _BREAKS
_KINDS_OF_TIER = "accent", "ton|tobi", "break"


def put(desk: EditorState, label: str) -> None:
    """In a selection, an accent goes to the middle, and an edge tone or a break to the end."""
    (start_s, end_s), tier = desk.span_s, _tier_for(desk, label)
    time_s = (start_s + end_s) / 2 if label in _ACCENTS else start_s if label == "%H" else end_s
    index, chosen = None, None
    if tier is not None:
        lane = desk.lanes[tier]
        index = lane.index_at(time_s)
        if label in _ACCENTS:
            inside = lane.inside(desk.span_s).tolist()
            starred = [at for at in inside if re.search(r"\*|emphasis", lane.items[at].text)]
            index = starred[0] if len(starred) == 1 else index
        point = Point(time_s, label) if index is None else replace(lane.items[index], text=label)
        chosen = tier, point

    def change(grid: TextGrid) -> TextGrid:
        if tier is None:
            grid = tier_edits.add_tier(grid, "breaks" if label in _BREAKS else "tones", points=True)
            return tier_edits.add_point(grid, len(grid.tiers) - 1, time_s, label)
        if index is None:
            return tier_edits.add_point(grid, tier, time_s, label)
        return tier_edits.set_label(grid, tier, index, label)

    desk.edit(f"Mark {quoted(label)}", change, Place(desk.tier, desk.span_s), chosen=chosen)


def _tier_for(desk: EditorState, label: str) -> int | None:
    """The selected tier of points, unless its name says that it is for other labels."""
    names = {at: lane.tier.name.lower() for at, lane in enumerate(desk.lanes) if lane.is_points}
    kind = next(at for at, group in enumerate(_GROUPS) if label in group)
    patterns = _KINDS_OF_TIER[:2] if label in _ACCENTS else _KINDS_OF_TIER[kind : kind + 1]
    if desk.tier in names and not re.search("|".join(_KINDS_OF_TIER), names[desk.tier]):
        return desk.tier
    for pattern in patterns:
        if fitting := [at for at, name in names.items() if re.search(pattern, name)]:
            return desk.tier if desk.tier in fitting else fitting[0]
    return None


class Palette(QWidget):
    def __init__(self, desk: EditorState) -> None:
        super().__init__()
        self.setAccessibleName("ToBI palette")
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        self.setFixedHeight(_LINE_PX + 1)
        self.menu = QMenu("T&oBI Label", self)
        self._groups: list[QWidget] = []
        for labels in _GROUPS:
            actions = [entry(self, label, partial(put, desk, label)) for label in labels]
            for action, meaning in zip(actions, labels.values(), strict=True):
                action.setToolTip(meaning)
            self.menu.addActions(actions)
            self.menu.addSeparator()
            self._groups.append(_buttons(actions, self))

    def resizeEvent(self, event: QResizeEvent) -> None:
        """A group that does not fit goes to the next line."""
        x, y = _MARGIN_PX, 0
        for group in self._groups:
            group.adjustSize()
            if x > _MARGIN_PX and x + group.width() > self.width():
                x, y = _MARGIN_PX, y + _LINE_PX
            group.move(x, y)
            x += group.width() + _MARGIN_PX
        self.setFixedHeight(y + _LINE_PX + 1)


def _buttons(actions: list[QAction], parent: QWidget) -> QWidget:
    group = QWidget(parent)
    row = QHBoxLayout(group)
    row.setContentsMargins(0, 0, 0, 0)
    row.setSpacing(2)
    for action in actions:
        button = QToolButton()
        button.setDefaultAction(action)
        button.setObjectName("switch")
        button.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        width_px = button.fontMetrics().horizontalAdvance(action.text()) + 12
        button.setFixedSize(max(width_px, 24), _LINE_PX - 3)
        row.addWidget(button)
    return group
