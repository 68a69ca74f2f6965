"""The sentences to be synthesised, and the conditions that they are crossed with."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from itertools import count
from pathlib import Path

from PySide6.QtCore import QObject, QSignalBlocker
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QComboBox, QMenu, QSpinBox

from workbench.base.errors import WorkbenchError
from workbench.evaluation.listening.design import conditions
from workbench.evaluation.listening.design.design import USUAL_COUNT, Choice, Condition, Criterion
from workbench.files.text_files import read_text
from workbench.gui.listen.choosers import ask_for_folder
from workbench.gui.listen.design.document import Draft
from workbench.gui.listen.design.fields import Fields
from workbench.gui.listen.design.row_editor import RowEditor
from workbench.gui.shell.menu_entries import entry, submenu
from workbench.gui.widgets.controls import button, line, named
from workbench.gui.widgets.dialogs import Dialogs
from workbench.gui.widgets.headings import action_row, aside, headed, stacked
from workbench.languages import default_language
from workbench.text.running_text import split_sentences

_CRITERIA = {
    None: "Use all the sentences",
    Criterion.ENTROPY: "Take those with the highest accent entropy",
    Criterion.PRONUNCIATION: "Take those whose pronunciation changes most",
}
_NAME, _SYSTEM, _CHANGES, _VOICE = range(4)


class SynthesisPanels(QObject):
    def __init__(self, draft: Draft, dialogs: Dialogs, parent: QObject) -> None:
        super().__init__(parent)
        self._draft, self._dialogs = draft, dialogs
        self.sentences = Fields(draft, self).lines("sentences", "Sentences")
        self.sentences.setPlaceholderText("One on each line, with marks if you wish: Can *he* pay?")
        self.criterion = named(QComboBox(), "Choice of sentences")
        self.criterion.addItems(list(_CRITERIA.values()))
        self.count = named(QSpinBox(minimum=1, maximum=9999), "Number of sentences")
        self.table = RowEditor(
            "Conditions",
            {
                "Name": 200,
                "Starts from": 200,
                "Changes, as in k=1, weights.phrase=0": 0,
                "Voice": 130,
            },
            "Each sentence is synthesised in each condition that you add here.",
        )
        self._source, self._voice = aside(), aside()
        action = partial(entry, self.table)
        ready = [action(name, partial(self._add, name)) for name in conditions.READY_MADE]
        self.add_menu = submenu(self.table, "Add a &Condition", *ready)
        load = action("Add Se&ntences from a File…", self._ask_for_sentences, "Ctrl+Shift+I")
        voice = action("Choose the &Voice…", partial(self._ask_for_voice, self._set_voice))
        sample = action("Use the Sample Voice", partial(self._set_voice, None))
        own_voice = action("Give a Condition Its Own Voice…", self._ask_for_own_voice)
        add, remove = action("Add", self._offer), action("Remove", self._remove)
        for own, text in ((load, "From a File…"), (voice, "Voice…"), (own_voice, "Own Voice…")):
            own.setIconText(text)
        self.entries: list[QAction | QMenu] = [load, self.add_menu, voice, sample, own_voice]
        self._forget = button(
            "Leave Them Out", partial(draft.change, "Drop a file", sentence_file="")
        )
        choosing = line(self.criterion, self.count, None, self._source, self._forget, margin_px=8)
        body = stacked(self.sentences, choosing)
        self.sentence_panel = headed("Sentences to synthesise", body, action_row(load))
        buttons = action_row(add, remove, voice, own_voice)
        self.condition_panel = headed("Conditions", self.table, buttons, self._voice)
        self.criterion.currentIndexChanged.connect(self._choose)
        self.count.valueChanged.connect(self._choose)
        self.table.edited.connect(self._edit)
        self.table.removal_wanted.connect(self._remove)
        draft.changed.connect(self._follow)
        self._follow()

    def _follow(self) -> None:
        design = self._draft.design
        with QSignalBlocker(self.criterion), QSignalBlocker(self.count):
            self.criterion.setCurrentIndex(
                list(_CRITERIA).index(design.choose.by if design.choose else None)
            )
            if (
                wanted := design.choose.count if design.choose else USUAL_COUNT
            ) != self.count.value():
                self.count.setValue(min(max(wanted, 1), self.count.maximum()))
        self._forget.setVisible(bool(design.sentence_file))
        self.count.setVisible(design.choose is not None)
        self._source.setText(
            design.sentence_file and f"And those of {Path(design.sentence_file).name}"
        )
        self._voice.setText(f"Voice: {Path(design.voice).name or 'sample voice (synthetic)'}")
        rows = [
            (own.name, own.system, conditions.format_changes(own.settings), own.voice)
            for own in design.named_conditions
        ]
        self.table.fill(rows, [_SYSTEM], list(map(_described, design.named_conditions)))

    def _choose(self) -> None:
        by = list(_CRITERIA)[self.criterion.currentIndex()]
        choice = Choice(by, self.count.value()) if by else None
        self._draft.change("Choose sentences", is_typed=True, choose=choice)

    def _ask_for_sentences(self) -> None:
        def add(path: Path) -> None:
            try:
                lines = read_text(path).splitlines()
                found = [
                    text for line in lines for text, _ in split_sentences(line, default_language())
                ]
            except WorkbenchError as error:
                self._dialogs.fail(error)
                return
            self._draft.change("Add sentences", sentences=(*self._draft.design.sentences, *found))

        self._dialogs.to_open("Add Sentences", "Text (*.txt)", add).open()

    def _offer(self) -> None:
        self.add_menu.popup(self.table.mapToGlobal(self.table.rect().topLeft()))

    def _add(self, system: str) -> None:
        listed = self._draft.design.named_conditions
        names = (f"{system} {number}" if number > 1 else system for number in count(1))
        name = next(name for name in names if all(own.name != name for own in listed))
        self._set("Add a condition", [*listed, Condition(name, system)])

    def _remove(self) -> None:
        listed, chosen = self._draft.design.named_conditions, self.table.chosen
        self._set("Remove conditions", [own for at, own in enumerate(listed) if at not in chosen])

    def _edit(self, row: int, column: int, text: str) -> None:
        listed = list(self._draft.design.named_conditions)
        try:
            if column == _NAME:
                listed[row] = replace(listed[row], name=text)
            elif column == _VOICE:
                listed[row] = replace(listed[row], voice=text and str(Path(text).absolute()))
            else:
                listed[row] = replace(listed[row], settings=conditions.parse_changes(text))
                conditions.settings_of(listed[row])
        except WorkbenchError as error:
            self._dialogs.fail(error)
        else:
            self._dialogs.succeed("")
            self._set("Change a condition", listed)
        self._follow()

    def _set(self, name: str, listed: Sequence[Condition]) -> None:
        short = (own.name if own == Condition(own.name, own.name) else own for own in listed)
        self._draft.change(name, conditions=tuple(short))

    def _ask_for_voice(self, use: Callable[[Path], None]) -> None:
        ask_for_folder(self._dialogs, "Choose a Voice", use)

    def _ask_for_own_voice(self) -> None:
        if chosen := self.table.chosen:
            self._ask_for_voice(lambda folder: self._edit(chosen[0], _VOICE, str(folder)))
        else:
            self._dialogs.fail(WorkbenchError("First select a condition."))

    def _set_voice(self, folder: Path | None) -> None:
        self._draft.change("Change the voice", voice=str(folder or ""))


def _described(condition: Condition) -> str:
    try:
        return conditions.changes_text(conditions.settings_of(condition)) or "The usual settings"
    except WorkbenchError as error:
        return str(error)
