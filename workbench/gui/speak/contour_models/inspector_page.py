"""The inspector's page on the contour models: NIP's sources, and the stress groups' parameters."""

from functools import partial
from html import escape

from PySide6.QtCore import QSignalBlocker
from PySide6.QtGui import QAction, QHideEvent, QShowEvent
from PySide6.QtWidgets import QDoubleSpinBox, QGridLayout, QLabel, QStackedWidget, QWidget

from workbench.gui.speak.commands.word_cursor import word_at
from workbench.gui.speak.contour_models.model_choice import ModelChoice
from workbench.gui.speak.contour_models.model_comparison import ModelComparison, ModelContours
from workbench.gui.speak.form_keys import FormKeys
from workbench.gui.speak.inspector.pages import ScrolledPage, on_paper, rich_label
from workbench.gui.speak.model.document import SpeakDocument
from workbench.gui.widgets.headings import action_row, aside, stacked, tab_bar
from workbench.gui.widgets.theme import APPEARANCE
from workbench.prosody.contours.stress_groups import PARAMETER_LIMIT_SEMITONES
from workbench.synthesis.settings import ContourModel

_TABS = {
    "NIP": "The windows of the corpus that shaped the word under the cursor",
    "Stress groups": "The model's six parameters",
}
_PARAMETERS = {
    "lead_in": ("Lead-in", "The syllables before a phrase's first accent, from the median"),
    "top": ("Top", "The accented syllable of a phrase's first group, from the median"),
    "bottom": ("Bottom", "The accented syllable of its last group, from the median"),
    "upstep": ("Upstep", "Rule II: from an accented syllable to the one after it"),
    "fall": ("Fall", "Rule III: down from each further syllable of a group to the next"),
    "final_upstep": ("Final upstep", "Rule IV: up on the last syllable of a long group"),
}
_STEP_SEMITONES = 0.5


class ContourPage(QWidget):
    """A tab for each contour model. Choosing a model for the project turns to its tab."""

    def __init__(self, choice: ModelChoice, nip: "NipPage", groups: "StressGroupsPage") -> None:
        super().__init__()
        self.nip, self.groups, self._choice = nip, groups, choice
        self._followed: ContourModel | None = None
        self.tabs, self._pages = tab_bar("Which model", _TABS), QStackedWidget()
        for page in (nip, groups):
            self._pages.addWidget(stacked(ScrolledPage(page), page.buttons))
        self.tabs.currentChanged.connect(self._pages.setCurrentIndex)
        stacked(self.tabs, self._pages, into=on_paper(self))
        choice.document.project_changed.connect(self._follow)

    def turn_to(self, model: ContourModel) -> None:
        self.tabs.setCurrentIndex(list(ContourModel).index(model))

    def _follow(self) -> None:
        before, self._followed = self._followed, self._choice.in_use.contour
        if self._followed and self._followed is not before:
            self.turn_to(self._followed)


class NipPage(QWidget):
    def __init__(
        self, comparison: ModelComparison, document: SpeakDocument, *actions: QAction
    ) -> None:
        super().__init__()
        self._comparison, self._axis = comparison, document.axis
        self._shown: tuple[ModelContours, int] | None = None
        self.label = rich_label("The windows of the corpus that shaped the word")
        self.label.setMinimumWidth(1)
        self.buttons = action_row(*actions)  # for below the page, where they do not scroll away
        stacked(self.label, into=self)
        comparison.changed.connect(self._follow)
        document.choice_changed.connect(self._follow)
        document.axis.cursor_moved.connect(self._follow)
        APPEARANCE.changed.connect(self._show)

    def _follow(self) -> None:
        """The last word stays in view until the contours of a new rendition are ready."""
        if not self.isVisible() or self._comparison.is_pending:
            return
        wanted = None
        if contours := self._comparison.contours:
            words = contours.view.rendition.words
            wanted = contours, max(word_at(words, self._axis.attention_s), 0)
        if wanted != self._shown:
            self._shown = wanted
            self._show()

    def showEvent(self, event: QShowEvent) -> None:
        self._comparison.set_listed(True)
        self._follow()

    def hideEvent(self, event: QHideEvent) -> None:
        self._comparison.set_listed(False)
        self._shown = None
        self._show()

    def _show(self) -> None:
        self.label.setText(_describe(*self._shown) if self._shown else "")


class StressGroupsPage(QWidget):
    def __init__(self, choice: ModelChoice, reset: QAction) -> None:
        super().__init__()
        self._choice = choice
        self.boxes = {field: QDoubleSpinBox(suffix=" st") for field in _PARAMETERS}
        self._fitted = {field: aside() for field in _PARAMETERS}
        grid = QGridLayout(self)
        grid.setContentsMargins(0, 4, 8, 0)
        grid.setVerticalSpacing(3)
        for row, (field, (name, tip)) in enumerate(_PARAMETERS.items()):
            box, caption = self.boxes[field], QLabel(name, indent=8)
            box.setRange(-PARAMETER_LIMIT_SEMITONES, PARAMETER_LIMIT_SEMITONES)
            box.setSingleStep(_STEP_SEMITONES)
            box.setKeyboardTracking(False)
            box.setAccessibleName(name)
            box.installEventFilter(FormKeys(box))
            box.valueChanged.connect(partial(choice.set_parameter, field, name))
            for column, widget in enumerate((caption, box, self._fitted[field])):
                widget.setToolTip(f"{tip}, in semitones")
                grid.addWidget(widget, row, column)
        grid.setRowStretch(len(_PARAMETERS), 1)
        grid.setColumnStretch(2, 1)
        self.buttons = action_row(reset)
        self.setFocusProxy(self.boxes["lead_in"])
        for event in (choice.document.project_changed, choice.document.engine_changed):
            event.connect(self._follow)
        self._follow()

    def _follow(self) -> None:
        groups, fitted = self._choice.groups, self._choice.fitted
        for field, box in self.boxes.items():
            box.setEnabled(fitted is not None)
            if groups and fitted:
                with QSignalBlocker(box):
                    box.setValue(getattr(groups, field))
                text = f"fitted: {getattr(fitted, field):z.2f}"
                self._fitted[field].setText(text.replace("-", "−"))


def _describe(contours: ModelContours, word: int) -> str:
    theme, influences = APPEARANCE.theme, contours.influences[word]
    text = escape(contours.view.rendition.words[word].text)
    slight = f"style='color: {theme.muted}; font-size: 10px'"
    rows = [
        f"<tr><td width='100%'><b style='font-size: 13px'>“{text}”</b>"
        f"</td><td align=right valign=bottom {slight}>proximity</td>"
        f"<td align=right valign=bottom {slight}>&nbsp;&nbsp;share</td></tr>"
    ]
    for window in influences:
        recording = contours.database.sources[window.sentence].name
        rows.append(
            f"<tr><td colspan=3 style='padding-top: 3px'>{escape(window.before)} "
            f"<b>{escape(window.word)}</b> {escape(window.after)}</td></tr>"
            f"<tr><td {slight}>{escape(recording)}</td>"
            f"<td align=right {slight}>{window.proximity:.2f}</td>"
            f"<td align=right {slight}>{window.share:.1%}</td></tr>"
        )
    rest = max(1 - sum(window.share for window in influences), 0)
    rows.append(
        f"<tr><td colspan=2 {slight}>Other windows of “{escape(contours.database.name)}”</td>"
        f"<td align=right {slight}>{rest:.1%}</td></tr>"
    )
    warnings = "".join(
        f"<p style='color: {theme.error}'>{escape(w)}</p>" for w in contours.warnings
    )
    return f"<table width='100%' cellspacing=0>{''.join(rows)}</table>{warnings}"
