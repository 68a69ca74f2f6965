"""What listeners are asked to do. Only what matters to the kind of test is shown."""

from PySide6.QtCore import QSignalBlocker
from PySide6.QtWidgets import QComboBox, QFormLayout, QLabel, QSizePolicy, QWidget

from workbench.evaluation.listening.design.design import MOST_REPEATS, MOST_SEED, Kind
from workbench.evaluation.listening.running.response_form import (
    GRADES,
    QUESTIONS,
    usual_instructions,
)
from workbench.gui.listen.design.commands import DesignCommands
from workbench.gui.listen.design.fields import DesignFields
from workbench.gui.widgets.controls import named

KIND_NAMES = {
    Kind.PREFERENCE: "A/B preference",
    Kind.CMOS: "Comparison on seven points (CMOS)",
    Kind.PROMINENCE: "Most prominent word",
    Kind.RANKING: "Ranking and grading",
    Kind.IDENTIFICATION: "Identification along a continuum",
}


class TaskForm(QWidget):
    def __init__(self, commands: DesignCommands) -> None:
        super().__init__()
        self._commands, self._document = commands, commands.document
        fields = DesignFields(commands)
        self.kind = fields.choice("kind", "Kind", KIND_NAMES)
        self.title = fields.text("title", "Title")
        self.instructions = fields.paragraphs("instructions", "Instructions")
        self.questions = fields.lines("questions", "Questions")
        self.labels = fields.lines("labels", "Labels")
        self.reference = named(QComboBox(editable=True), "Reference")
        self.no_preference = fields.switch("no_preference", "Allow “no preference”")
        self.both_orders = fields.switch("both_orders", "Each pair in both orders")
        self.show_text = fields.switch("show_text", "Show the sentence")
        self.repeats = fields.number("repeats", "Repeats", 1, MOST_REPEATS)
        self.practice = fields.number("practice", "Practice trials", 0, 99)
        self.apart = fields.switch("practice_apart", "Keep practice sentences apart")
        self.seed = fields.number("seed", "Seed", 0, MOST_SEED, "Draw one")
        self.title.setToolTip("Listeners see it, so it should name no condition")
        self.apart.setToolTip("The first sentences are the practice, and are not in the test")
        self.seed.setToolTip("With a listener's name, it decides their order and sides")
        self._labels_name = QLabel()
        self._form = QFormLayout(self)
        self._form.setFieldGrowthPolicy(QFormLayout.FieldGrowthPolicy.AllNonFixedFieldsGrow)
        for box, height_px in ((self.instructions, 110), (self.questions, 62), (self.labels, 76)):
            box.setFixedHeight(height_px)
            box.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Fixed)
        for widget in (
            *(self.kind, self.title, self.instructions, self.questions, self.labels),
            *(self.reference, self.no_preference, self.both_orders, self.show_text),
            *(self.repeats, self.practice, self.apart, self.seed),
        ):
            name = QLabel("" if widget.inherits("QCheckBox") else widget.accessibleName())
            self._form.addRow(self._labels_name if widget is self.labels else name, widget)
        self.setObjectName("page")
        self.reference.editTextChanged.connect(self._set_reference)
        self._document.changed.connect(self._show_design)
        self._show_design()

    def _set_reference(self, name: str) -> None:
        self._commands.change("Change “Reference”", is_typed=True, reference=name)

    def _show_design(self) -> None:
        design = self._document.design
        kind, is_ranking = design.kind, design.kind is Kind.RANKING
        for widget, is_shown in (
            (self.labels, is_ranking or kind is Kind.IDENTIFICATION),
            (self.reference, is_ranking or kind.has_pairs),
            (self.no_preference, kind is Kind.PREFERENCE),
            (self.both_orders, kind.has_pairs),
            (self.show_text, kind is not Kind.PROMINENCE),
        ):
            self._form.setRowVisible(widget, is_shown)
        self.instructions.setPlaceholderText(usual_instructions(kind))
        self.questions.setPlaceholderText(QUESTIONS[kind] + "\n(one on each line)" * kind.has_pairs)
        self._labels_name.setText("Grades" if is_ranking else "Labels")
        self.labels.setPlaceholderText("\n".join(GRADES) if is_ranking else "One on each line")
        for text_box in (self.instructions, self.questions, self.labels):
            text_box.viewport().update()  # Qt does not repaint a placeholder that has changed
        listed = [condition.name for condition in design.named_conditions]
        names = list(dict.fromkeys(["", *listed, *(sound.condition for sound in design.sounds)]))
        box, typed = self.reference, self.reference.lineEdit()
        assert typed is not None
        typed.setPlaceholderText("None is hidden" if is_ranking else "None: compare every pair")
        with QSignalBlocker(box):
            if names != [box.itemText(at) for at in range(box.count())]:
                box.clear()
                box.addItems(names)
            if box.currentText() != design.reference:
                box.setEditText(design.reference)
