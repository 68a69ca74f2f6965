"""The inspector's page of the sentence's edits, each of which can be reset alone."""

from collections.abc import Callable, Iterator
from functools import partial
from typing import NamedTuple

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QWidget

from workbench.gui.shell.menu_entries import entry, tip_with_key
from workbench.gui.speak.commands.edit_commands import EditCommands
from workbench.gui.speak.commands.pitch_and_length_edits import pitch_lines, quoted
from workbench.gui.speak.commands.unit_edits import lift_ban, release, unit_label
from workbench.gui.speak.inspector.pages import on_paper
from workbench.gui.speak.model.mark_cycles import AccentPin, BoundaryPin
from workbench.gui.speak.model.sentence_view import SentenceView
from workbench.gui.widgets.headings import action_row, stacked
from workbench.gui.widgets.table import Table

_NONE = "No edits. Click a word, or drag the contour."


class _Row(NamedTuple):
    text: str
    reset: Callable[[], None]


class EditsPage(QWidget):
    def __init__(self, owner: QWidget, commands: EditCommands) -> None:
        super().__init__()
        self._commands, self._document = commands, commands.document
        self._rows: list[_Row] = []
        self.table = Table("Edits of this sentence", {"Edit": ""})
        self.table.setHeaderHidden(True)
        self.reset = entry(owner, "Reset the Selected &Edit", self._reset, "Delete")
        self.reset.setShortcutContext(Qt.ShortcutContext.WidgetWithChildrenShortcut)
        self.reset.setIconText("Reset this edit")
        self.addAction(tip_with_key(self.reset, "Take back the selected edit, or lift the ban"))
        self.lift = entry(owner, "&Lift the Latest Ban", self._lift, "Ctrl+Shift+B")
        self.setFocusProxy(self.table)
        stacked(self.table, action_row(self.reset), into=on_paper(self))
        commands.document.choice_changed.connect(self._follow)
        commands.document.sentence_changed.connect(self._follow)
        self._follow()

    def _follow(self) -> None:
        view, row = self._document.editable_view, self.table.row
        self._rows = list(self._list(view)) if view else []
        self.reset.setEnabled(bool(self._rows))
        self.lift.setEnabled(bool(view and self._document.edits_in_view.banned))
        texts = [[listed.text] for listed in self._rows] or [[_NONE]]
        if texts != self.table.rows:
            self.table.fill(texts)
            if self._rows:
                self.table.select(min(row or 0, len(self._rows) - 1))

    def _reset(self) -> None:
        if (row := self.table.row) is not None and row < len(self._rows):
            self._rows[row].reset()

    def _lift(self) -> None:
        lift_ban(self._commands, self._document.edits_in_view.banned[-1])

    def _list(self, view: SentenceView) -> Iterator[_Row]:
        commands, edits, pin = self._commands, self._document.edits_in_view, self._commands.pin
        tones = self._document.language.tones
        for index, word in enumerate(view.rendition.words):
            marks, name = commands.document.marks(index), quoted(view, index)
            if (accent := AccentPin.pinned(marks)) is not AccentPin.PREDICTED:
                yield _Row(f"{accent.value} on {name}", partial(pin, index, AccentPin.PREDICTED))
            if marks.tone or marks.boundary is not None:
                text = f"{BoundaryPin.pinned(marks, word, tones).value} after {name}"
                yield _Row(text, partial(commands.unpin_break, index))
            if marks.pause_ms:
                text = f"Pause of {marks.pause_ms} ms after {name}"
                yield _Row(text, partial(commands.set_pause, index, 0))
        for line in pitch_lines(view, edits):
            name = quoted(view, line[0].word)
            text = f"F0 of {line[0].f0_hz:.0f} Hz in {name}"
            if len(line) > 1:
                onward = f" to {quoted(view, line[-1].word)}" * (line[0].word != line[-1].word)
                text = f"Contour drawn over {name}{onward}"
            yield _Row(text, partial(commands.reset, line, f"Reset the pitch of {name}"))
        # Only a reading gives each phone its share. It has a length for every syllable.
        if copied := [length for length in edits.lengths if length.shares]:
            count = len({length.word for length in copied})
            text = f"Timing of a reading, in {count} word{'s' * (count > 1)}"
            yield _Row(text, partial(commands.reset, copied, "Reset the reading's timing"))
        for length in [length for length in edits.lengths if not length.shares]:
            name = quoted(view, length.word, length.syllable)
            reset = partial(commands.reset, [length], f"Reset the length of {name}")
            yield _Row(f"Length of {length.length_s * 1000:.0f} ms for {name}", reset)
        for forced in edits.forced:
            text = f"Forced in {quoted(view, forced.word)}: {unit_label(commands, forced.unit)}"
            yield _Row(text, partial(release, commands, forced))
        for ban in edits.banned:
            yield _Row(f"Banned: {unit_label(commands, ban)}", partial(lift_ban, commands, ban))
