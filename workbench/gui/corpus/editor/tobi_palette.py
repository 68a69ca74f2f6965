"""The ToBI palette: each label goes to the tier and the time where it belongs."""

import re
from dataclasses import replace
from functools import partial

from PySide6.QtGui import QAction, QResizeEvent
from PySide6.QtWidgets import QMenu, QSizePolicy, QWidget

from workbench.corpus.annotation import tier_edits
from workbench.formats.grid import Point, TextGrid
from workbench.gui.corpus.model.editor_state import EditorState, quoted
from workbench.gui.shell.menu_entries import entry
from workbench.gui.widgets.controls import switch_button
from workbench.gui.widgets.layouts import NO_MARGINS, hbox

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


def put(state: EditorState, label: str) -> None:
    """Add a ToBI label: an accent in the selection's middle, an edge tone or a break at its end."""
    (start_s, end_s), tier_index = state.span_s, _tier_for(state, label)
    time_s = (start_s + end_s) / 2 if label in _ACCENTS else start_s if label == "%H" else end_s
    index, chosen = None, None
    if tier_index is not None:
        tier = state.tiers[tier_index]
        index = tier.index_at(time_s)
        if label in _ACCENTS:
            inside = tier.inside(state.span_s).tolist()
            starred = [at for at in inside if re.search(r"\*|emphasis", tier.items[at].text)]
            index = starred[0] if len(starred) == 1 else index
        point = Point(time_s, label) if index is None else replace(tier.items[index], text=label)
        chosen = tier_index, point

    def change(grid: TextGrid) -> TextGrid:
        if tier_index is None:
            grid = tier_edits.add_tier(grid, "breaks" if label in _BREAKS else "tones", points=True)
            return tier_edits.add_point(grid, len(grid.tiers) - 1, time_s, label)
        if index is None:
            return tier_edits.add_point(grid, tier_index, time_s, label)
        return tier_edits.set_label(grid, tier_index, index, label)

    state.edit(f"Mark {quoted(label)}", change, confirms=chosen)


def _tier_for(state: EditorState, label: str) -> int | None:
    """Choose the point tier for a label: the selected one, unless it is named for other labels."""
    names = {at: tier.name.lower() for at, tier in enumerate(state.tiers) if tier.is_points}
    kind = next(at for at, group in enumerate(_GROUPS) if label in group)
    patterns = _KINDS_OF_TIER[:2] if label in _ACCENTS else _KINDS_OF_TIER[kind : kind + 1]
    selected = state.tier_index
    if selected in names and not re.search("|".join(_KINDS_OF_TIER), names[selected]):
        return selected
    for pattern in patterns:
        if fitting := [at for at, name in names.items() if re.search(pattern, name)]:
            return selected if selected in fitting else fitting[0]
    return None


class TobiPalette(QWidget):
    def __init__(self, state: EditorState) -> None:
        super().__init__()
        self.setAccessibleName("ToBI palette")
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        self.setFixedHeight(_LINE_PX + 1)
        self.menu = QMenu("T&oBI Label", self)
        self._groups: list[QWidget] = []
        for labels in _GROUPS:
            actions = [entry(self, label, partial(put, state, label)) for label in labels]
            for action, meaning in zip(actions, labels.values(), strict=True):
                action.setToolTip(meaning)
            self.menu.addActions(actions)
            self.menu.addSeparator()
            self._groups.append(_buttons(actions, self))

    def resizeEvent(self, event: QResizeEvent) -> None:
        """Move a group of buttons that does not fit to the next line."""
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
    buttons = list(map(switch_button, actions))
    for button in buttons:
        width_px = button.fontMetrics().horizontalAdvance(button.text()) + 12
        button.setFixedSize(max(width_px, 24), _LINE_PX - 3)
    group.setLayout(hbox(*buttons, margins=NO_MARGINS, spacing=2))
    return group
