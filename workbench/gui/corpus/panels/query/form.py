"""The form that writes the common queries."""

from collections import Counter
from collections.abc import Sequence

import numpy as np
from PySide6.QtCore import QSignalBlocker, Qt, Signal
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QComboBox, QGridLayout, QLabel, QSpinBox, QWidget

from workbench.corpus.query.matching.index import Index
from workbench.corpus.query.parsing.common_queries import QueryChoices, TierChoice
from workbench.corpus.query.parsing.syntax import LabelClass
from workbench.gui.corpus.panels.base import combo_box, set_options
from workbench.gui.widgets.layouts import hbox

_MOST_OFFERED = 60
_ACCENTS = (LabelClass.ACCENTED, LabelClass.UNACCENTED)
_CLASSES = [kind for kind in LabelClass if kind not in _ACCENTS]
_POSITIONS = ("first", "2nd", "3rd", "last", "2nd last", "3rd last")
_RELATIONS = (
    *("before", "after", "containing", "overlapping", "anywhere before", "anywhere after"),
    *("not before", "not after", "not containing"),
)


class _PartFields:
    def __init__(self, name: str, none: str | None) -> None:
        self.tier, self.labels = combo_box(f"{name} tier"), combo_box(f"{name} labels")
        self.labels.setEditable(True)
        self.labels.setInsertPolicy(QComboBox.InsertPolicy.NoInsert)
        self.labels.setCompleter(None)  # type: ignore[arg-type]  # it would change a label's case
        self.labels.setToolTip("A label, several with | between them, or a /regular expression/")
        if line := self.labels.lineEdit():
            line.setPlaceholderText("any label")
        self._none = none
        self._common: dict[str, list[str]] = {}
        self.tier.currentIndexChanged.connect(lambda: self._offer_labels(""))

    @property
    def part(self) -> TierChoice | None:
        if self.tier.currentIndex() < (self._none is not None):
            return None
        return TierChoice(self.tier.currentData(), self.labels.currentText())

    def set_tiers(self, common: dict[str, list[str]]) -> None:
        self._common = common
        set_options(self.tier, self._none, common)
        self._offer_labels(self.labels.currentText())

    def _offer_labels(self, typed: str) -> None:
        with QSignalBlocker(self.labels):
            self.labels.clear()
            self.labels.addItems(["", *self._common.get(self.tier.currentData(), ())])
            self.labels.setEditText(typed)
        self.labels.setEnabled(self.part is not None)


class QueryForm(QWidget):
    changed = Signal(str)  # the query
    entered = Signal()

    def __init__(self) -> None:
        super().__init__()
        self.find_fields = _PartFields("Find", None)
        self.within, self.neighbour = _PartFields("In", "(no tier)"), _PartFields("By", "(no tier)")
        self.kind = combo_box("Class", "any class", _CLASSES)
        self.accent = combo_box("Accent", "any accent", _ACCENTS)
        self.speaker = combo_box("Speaker", "any speaker")
        self.position = combo_box("Position", "anywhere", _POSITIONS)
        self.relation = combo_box("Relation", None, _RELATIONS)
        self.duration = _range("Duration", "ms", 60_000)
        self.f0 = _range("Mean F0", "Hz", 2000)
        find, within, neighbour = self.find_fields, self.within, self.neighbour
        rows: dict[str, Sequence[QWidget | str]] = {
            "Find": (find.tier, find.labels, self.kind, self.accent),
            "Lasting": self.duration,
            "Mean F0": (*self.f0, "said by", self.speaker),
            "Placed": (self.position, "in", within.tier, within.labels),
            "Which is": (self.relation, neighbour.tier, neighbour.labels),
        }
        grid = QGridLayout(self)
        grid.setContentsMargins(8, 3, 8, 6)
        grid.setVerticalSpacing(3)
        for number, (title, fields) in enumerate(rows.items()):
            row = hbox(spacing=6)
            for field in fields:
                if isinstance(field, str):
                    row.addWidget(QLabel(field))
                else:
                    field.setMaximumWidth(150)
                    row.addWidget(field, 100)
            row.addStretch(1)
            grid.addWidget(QLabel(title), number, 0)
            grid.addLayout(row, number, 1)
        for box in self.findChildren(QComboBox):
            box.currentTextChanged.connect(self._report)
        for spin in (*self.duration, *self.f0):
            spin.valueChanged.connect(self._report)
        self.set_index(None)

    def set_index(self, index: Index | None) -> None:
        counts: dict[str, Counter[str]] = {}
        for tier in index.tiers if index else ():
            sizes = np.bincount(tier.codes[~tier.is_pause], minlength=len(tier.labels))
            top = np.argsort(-sizes, kind="stable")[:_MOST_OFFERED]
            commonest = {tier.labels[code]: sizes[code] for code in top if sizes[code]}
            counts.setdefault(tier.name, Counter()).update(commonest)
        common = {name: sorted(filter(None, labels)) for name, labels in counts.items()}
        for fields in (self.find_fields, self.within, self.neighbour):
            fields.set_tiers(common)
        set_options(self.speaker, "any speaker", index.corpus.speakers if index else ())
        self.setEnabled(bool(counts))
        self._enable()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            self._report()
            self.entered.emit()
        else:
            super().keyPressEvent(event)

    def _enable(self) -> None:
        self.position.setEnabled(self.within.part is not None)
        self.relation.setEnabled(self.neighbour.part is not None)

    def _report(self) -> None:
        self._enable()
        if find := self.find_fields.part:
            form = QueryChoices(
                find,
                tuple(filter(None, (self.kind.currentData(), self.accent.currentData()))),
                (self.duration[0].value(), self.duration[1].value()),
                (self.f0[0].value(), self.f0[1].value()),
                self.speaker.currentData(),
                self.position.currentData(),
                self.within.part,
                self.relation.currentData(),
                self.neighbour.part,
            )
            self.changed.emit(form.query)


def _range(name: str, unit: str, most: int) -> tuple[QSpinBox, QSpinBox]:
    def end(word: str, none: str) -> QSpinBox:
        spin = QSpinBox(prefix=f"{word} ", suffix=f" {unit}", maximum=most, singleStep=10)
        spin.setSpecialValueText(none)
        spin.setAccessibleName(f"{name} {word}")
        spin.setMinimumWidth(60)
        return spin

    return end("over", "no minimum"), end("under", "no maximum")
