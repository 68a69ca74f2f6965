"""The inspector's page on one unit: its recording, each of its costs, and its rivals."""

from html import escape

from PySide6.QtCore import Qt
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QSizePolicy, QWidget

from workbench.gui.shell.menu_entries import entry, pop_up, tip_with_key
from workbench.gui.speak.commands import unit_edits
from workbench.gui.speak.commands.edit_commands import EditCommands
from workbench.gui.speak.inspector.pages import ScrolledPage, rich_label
from workbench.gui.speak.model.sentence_view import SentenceView
from workbench.gui.widgets.headings import action_row, stacked
from workbench.gui.widgets.table import Table
from workbench.gui.widgets.theme import APPEARANCE
from workbench.synthesis.provenance import Provenance, name_unit, trace_unit
from workbench.synthesis.trace import Rival
from workbench.text.phones import SILENCE

_WORDS_AROUND = 2
_MOST_RIVALS = 20
_HINT = "Point at a sound, or click on it, to see the recording that it came from and its costs."
_COLUMNS = {
    "Rivals, cut from": "Other recordings of this half-phone. Double-click to hear one",
    "target": "How badly it fits this place",
    "joins": "How roughly it would join the chosen units on either side",
    "sum": "The search also weighs whole syllables and phrases, so the least need not win",
}


class UnitPage(ScrolledPage):
    def __init__(self, owner: QWidget, commands: EditCommands) -> None:
        """`owner` holds the actions, so that their keys work while this page is hidden."""
        super().__init__(page := QWidget())
        self._commands, self._document = commands, commands.document
        self._shown: tuple[SentenceView, int] | None = None
        self.listed: list[Rival] = []
        self.label = rich_label("The unit, its recording and its costs")
        self.rivals = Table("Rivals", _COLUMNS, figure_px=41)
        self.rivals.setMinimumHeight(70)
        self.rivals.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Ignored)

        self.hear = entry(owner, "&Hear It in Its Recording", self._hear, "H")
        self.ban = entry(owner, "&Ban It", self._ban, "Ctrl+B")
        self.force = entry(owner, "&Force It", self._force, "Ctrl+F")
        self.actions_on_unit: list[QAction | None] = [
            entry(owner, "&Next Rival", lambda: self._go(1), "Ctrl+Down"),
            entry(owner, "&Previous Rival", lambda: self._go(-1), "Ctrl+Up"),
            tip_with_key(self.hear, "Hear the selected unit among the words it was cut from"),
            tip_with_key(self.ban, "Search again without the selected unit, or lift its ban"),
            tip_with_key(self.force, "Search again with the selected unit in this place"),
        ]
        self.hear.setIconText("Hear in source")
        self.buttons = action_row(self.hear, self.ban, self.force)
        stacked(self.label, self.buttons, self.rivals, stretching=self.rivals, into=page)
        self.rivals.itemSelectionChanged.connect(self._name_buttons)
        self.rivals.doubleClicked.connect(self._hear)
        self.rivals.setContextMenuPolicy(Qt.ContextMenuPolicy.CustomContextMenu)
        self.rivals.customContextMenuRequested.connect(self._pop_up)
        APPEARANCE.changed.connect(self._show)
        self._show()

    def follow(self) -> None:
        view, time_s = self._document.view, self._document.axis.attention_s
        wanted = (view, view.step_at(time_s)) if view and time_s else None
        if wanted != self._shown:
            self._shown = wanted
            self._show()

    def drop_stale(self) -> None:
        """Forget the unit of an older view. It stands in for `follow` while the page is hidden."""
        if self._shown and self._shown[0] is not self._document.view:
            self._shown = None
            self._show()

    def _selected(self) -> tuple[SentenceView, int, int] | None:
        """Return the view, the step and the unit of the selected row."""
        if self._shown is None or (row := self.rivals.row) is None:
            return None
        return *self._shown, self.listed[row].unit

    def _acted_on(self) -> tuple[SentenceView, int, int] | None:
        self.follow()
        if (selected := self._selected()) is None:
            self._commands.notify("First point at a unit, or put the cursor on one.")
        return selected

    def _hear(self) -> None:
        if selected := self._acted_on():
            unit_edits.hear(self._commands, selected[0], selected[2])

    def _ban(self) -> None:
        if selected := self._acted_on():
            view, _, unit = selected
            if (name := name_unit(view.voice, unit)) in self._document.edits_in_view.banned:
                unit_edits.lift_ban(self._commands, name)
            else:
                unit_edits.ban(self._commands, view, unit)

    def _force(self) -> None:
        if selected := self._acted_on():
            view, step, unit = selected
            forced = unit_edits.forced_steps(view, self._document.edits_in_view).get(step)
            if forced and forced.unit == name_unit(view.voice, unit):
                unit_edits.release(self._commands, forced)
            else:
                unit_edits.force(self._commands, view, step, unit)

    def _go(self, by: int) -> None:
        if self._acted_on():
            self.rivals.select(min(max((self.rivals.row or 0) + by, 0), len(self.listed) - 1))
            self._hear()

    def _pop_up(self) -> None:
        place = self.rivals.visualRect(self.rivals.currentIndex()).center()
        pop_up(self, [self.hear, self.ban, self.force], self.rivals.viewport().mapToGlobal(place))

    def _name_buttons(self) -> None:
        state = self._state(*selected) if (selected := self._selected()) else ""
        self.ban.setText("Lift Its &Ban" if state == "banned" else "&Ban It")
        self.ban.setIconText("Lift ban" if state == "banned" else "Ban")
        self.force.setText("&Release It" if state == "forced" else "&Force It")
        self.force.setIconText("Release" if state == "forced" else "Force")

    def _state(self, view: SentenceView, step: int, unit: int) -> str:
        edits = view.request.edits
        if edits.banned or edits.forced:
            name = name_unit(view.voice, unit)
            if (forced := unit_edits.forced_steps(view, edits).get(step)) and forced.unit == name:
                return "forced"
            if name in edits.banned:
                return "banned"
        return "in use" if unit == view.rendition.units[step] else ""

    def _show(self) -> None:
        self.rivals.clear()
        for widget in (self.buttons, self.rivals):
            widget.setVisible(self._shown is not None)
        if self._shown is None:
            self.label.setText(f"<span style='color: {APPEARANCE.theme.muted}'>{_HINT}</span>")
            return
        view, step = self._shown
        self.listed = view.trace.rivals(step)[: 1 + _MOST_RIVALS]
        rows, tips = [], []
        for rival in self.listed:
            source, state = trace_unit(view.voice, rival.unit), self._state(view, step, rival.unit)
            figures = rival.target_cost, rival.join_in_cost + rival.join_out_cost, rival.cost
            name = f"{state}: " * bool(state) + source.among_neighbours
            rows.append([name, *(f"{value:.2f}" for value in figures)])
            tips.append(f"<nobr>{_context(source)}</nobr><br>{_source(source)}")
        self.rivals.fill(rows, bold=[0], tips=tips)
        self.rivals.select(0)
        self.label.setText(_describe(view, step, self.listed[0]))


def _describe(view: SentenceView, step: int, in_use: Rival) -> str:
    rendition, trace, muted = view.rendition, view.trace, APPEARANCE.theme.muted
    unit, word = trace_unit(view.voice, in_use.unit), rendition.step_words[step]
    name = "silence" if unit.phone == SILENCE else f"/{view.ipa(unit.phone)}/ {unit.phone}"
    place = f", in “{escape(rendition.words[word].text)}”" if word >= 0 else ""
    survivor = trace.survivor_at(step)
    sums = {
        "target, in all": in_use.target_cost,
        "joins: in, out": (in_use.join_in_cost, in_use.join_out_cost),
        "syllable, phrase": trace.node(step, survivor).prosody_cost,
    }
    cells = []
    for label, costs in (trace.cost_parts(step, in_use.unit) | sums).items():
        figures = ", ".join(f"{c:z.2f}" for c in (costs if isinstance(costs, tuple) else [costs]))
        style = "font-weight: bold" if label == "target, in all" else ""
        cells.append(
            f"<td style='color: {muted}'><nobr>{label}</nobr></td>"
            f"<td align=right style='{style}'><nobr>{figures.replace('-', '−')}</nobr></td>"
        )
    half = (len(cells) + 1) // 2
    rows = zip(cells[:half], [*cells[half:], ""], strict=False)
    table = "".join(f"<tr>{left}<td width=10></td>{right}</tr>" for left, right in rows)
    return (
        f"<b style='font-size: 13px'>{name}</b>&nbsp; "
        f"{'first' if unit.first_half else 'second'} half{place}"
        f"<br>{_context(unit)}<br><span style='color: {muted}'>{_source(unit)}</span>"
        f"<table width='100%' cellspacing=0 style='margin-top: 4px; font-size: 10px'>"
        f"{table}</table>"
    )


def _source(unit: Provenance) -> str:
    return f"{escape(unit.recording)} at {unit.start_s:.3f} s, {unit.duration_s * 1000:.0f} ms"


def _context(unit: Provenance) -> str:
    if (at := unit.word) is None:
        return "From a pause"
    first, last = max(at - _WORDS_AROUND, 0), at + _WORDS_AROUND + 1
    words = [escape(word) for word in unit.words[first:last]]
    words[at - first] = f"<b>{words[at - first]}</b>"
    return f"From “{'… ' * (first > 0)}{' '.join(words)}{' …' * (last < len(unit.words))}”"
