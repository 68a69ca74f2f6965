"""The sentences to be synthesised, and the conditions that they are crossed with."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from itertools import count
from pathlib import Path

from PySide6.QtCore import QSignalBlocker
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QComboBox, QMenu, QSpinBox

from workbench.base.errors import WorkbenchError
from workbench.evaluation.listening.design import conditions
from workbench.evaluation.listening.design.design import USUAL_COUNT, Choice, Condition, Criterion
from workbench.files.text_files import read_text
from workbench.gui.listen.design.commands import DesignCommands
from workbench.gui.listen.design.fields import DesignFields
from workbench.gui.listen.tables import RowEditor
from workbench.gui.shell.menu_entries import entry, submenu
from workbench.gui.widgets.controls import button, named, side_by_side
from workbench.gui.widgets.dialogs import Dialogs
from workbench.gui.widgets.headings import action_row, aside, headed, stacked
from workbench.languages import default_language
from workbench.text.running_text import split_sentences

_CRITERIA = {
    None: "Use all the sentences",
    Criterion.ENTROPY: "Take those with the highest accent entropy",
    Criterion.PRONUNCIATION: "Take those whose pronunciation changes most",
}
_COLUMNS = {
    "Name": 200,
    "Starts from": 200,
    "Changes, as in k=1, weights.phrase=0": 0,
    "Voice": 130,
}
_NAME, _SYSTEM, _CHANGES, _VOICE = range(4)


class SynthesisPanels:
    def __init__(self, commands: DesignCommands, dialogs: Dialogs) -> None:
        self._commands, self._document, self._dialogs = commands, commands.document, dialogs
        self.sentences = DesignFields(commands).lines("sentences", "Sentences")
        self.sentences.setPlaceholderText("One on each line, with marks if you wish: Can *he* pay?")
        self.criterion = named(QComboBox(), "Choice of sentences")
        self.criterion.addItems(list(_CRITERIA.values()))
        self.count = named(QSpinBox(minimum=1, maximum=9999), "Number of sentences")
        hint = "Each sentence is synthesised in each condition that you add here."
        self.table = RowEditor("Conditions", _COLUMNS, hint)
        self._source, self._voice = aside(), aside()
        action = partial(entry, self.table)
        ready = [action(name, partial(self._add, name)) for name in conditions.READY_MADE]
        self.add_menu = submenu(self.table, "Add a &Condition", *ready)
        load = action("Add Se&ntences from a File…", self._ask_for_sentences, "Ctrl+Shift+I")
        voice = action("Choose the &Voice…", self._ask_for_voice)
        sample = action("Use the Sample Voice", partial(self._set_voice, None))
        one_voice = action("Give a Condition Its Own Voice…", self._ask_for_condition_voice)
        add, remove = action("Add", self._pop_up_systems), action("Remove", self._remove)
        for chooser, text in ((load, "From a File…"), (voice, "Voice…"), (one_voice, "Own Voice…")):
            chooser.setIconText(text)
        self.entries: list[QAction | QMenu] = [load, self.add_menu, voice, sample, one_voice]
        drop_file = partial(commands.change, "Drop a file", sentence_file="")
        self._drop = button("Leave Them Out", drop_file)
        row = side_by_side(self.criterion, self.count, None, self._source, self._drop, margin_px=8)
        body = stacked(self.sentences, row)
        self.sentence_panel = headed("Sentences to synthesise", body, action_row(load))
        buttons = action_row(add, remove, voice, one_voice)
        self.condition_panel = headed("Conditions", self.table, buttons, self._voice)
        self.criterion.currentIndexChanged.connect(self._choose)
        self.count.valueChanged.connect(self._choose)
        self.table.edited.connect(self._edit)
        self.table.removal_wanted.connect(self._remove)
        self._document.changed.connect(self._show_design)
        self._show_design()

    def _show_design(self) -> None:
        design, choice = self._document.design, self._document.design.choose
        with QSignalBlocker(self.criterion), QSignalBlocker(self.count):
            self.criterion.setCurrentIndex(list(_CRITERIA).index(choice.by if choice else None))
            if (wanted := choice.count if choice else USUAL_COUNT) != self.count.value():
                self.count.setValue(min(max(wanted, 1), self.count.maximum()))
        self._drop.setVisible(bool(file := design.sentence_file))
        self.count.setVisible(choice is not None)
        self._source.setText(file and f"And those of {Path(file).name}")
        self._voice.setText(f"Voice: {Path(design.voice).name or 'sample voice (synthetic)'}")
        listed = design.named_conditions
        self.table.fill(list(map(_cells, listed)), [_SYSTEM], list(map(_settings_tip, listed)))

    def _choose(self) -> None:
        by = list(_CRITERIA)[self.criterion.currentIndex()]
        choice = Choice(by, self.count.value()) if by else None
        self._commands.change("Choose sentences", is_typed=True, choose=choice)

    def _ask_for_sentences(self) -> None:
        def add(path: Path) -> None:
            with self._dialogs.reporting_errors():
                lines, language = read_text(path).splitlines(), default_language()
                found = [text for line in lines for text, _ in split_sentences(line, language)]
                sentences = (*self._document.design.sentences, *found)
                self._commands.change("Add sentences", sentences=sentences)

        self._dialogs.to_open("Add Sentences", "Text (*.txt)", add).open()

    def _pop_up_systems(self) -> None:
        self.add_menu.popup(self.table.mapToGlobal(self.table.rect().topLeft()))

    def _add(self, system: str) -> None:
        listed = self._document.design.named_conditions
        names = (f"{system} {number}" if number > 1 else system for number in count(1))
        name = next(name for name in names if all(condition.name != name for condition in listed))
        self._set("Add a condition", [*listed, Condition(name, system)])

    def _remove(self) -> None:
        listed, rows = self._document.design.named_conditions, self.table.selected_rows
        kept = [condition for row, condition in enumerate(listed) if row not in rows]
        self._set("Remove conditions", kept)

    def _edit(self, row: int, column: int, text: str) -> None:
        listed = list(self._document.design.named_conditions)
        with self._dialogs.reporting_errors():
            if column == _NAME:
                listed[row] = replace(listed[row], name=text)
            elif column == _VOICE:
                listed[row] = replace(listed[row], voice=text and str(Path(text).absolute()))
            else:
                listed[row] = replace(listed[row], settings=conditions.parse_changes(text))
                conditions.settings_of(listed[row])
            self._dialogs.succeed("")
            self._set("Change a condition", listed)
        self._show_design()

    def _set(self, name: str, listed: Sequence[Condition]) -> None:
        short = (
            condition.name if condition == Condition(condition.name, condition.name) else condition
            for condition in listed
        )
        self._commands.change(name, conditions=tuple(short))

    def _ask_for_voice(self) -> None:
        self._dialogs.ask_for_folder("Choose a Voice", self._set_voice)

    def _ask_for_condition_voice(self) -> None:
        if rows := self.table.selected_rows:
            edit = partial(self._edit, rows[0], _VOICE)
            self._dialogs.ask_for_folder("Choose a Voice", lambda path: edit(str(path)))
        else:
            self._dialogs.fail(WorkbenchError("First select a condition."))

    def _set_voice(self, folder: Path | None) -> None:
        self._commands.change("Change the voice", voice=str(folder or ""))


def _cells(condition: Condition) -> tuple[str, ...]:
    changes = conditions.format_changes(condition.settings)
    return condition.name, condition.system, changes, condition.voice


def _settings_tip(condition: Condition) -> str:
    try:
        return conditions.changes_text(conditions.settings_of(condition)) or "The usual settings"
    except WorkbenchError as error:
        return str(error)
