"""Correcting how a word is said, in one place or in the user's dictionary."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import QTimer
from PySide6.QtGui import QUndoCommand
from PySide6.QtWidgets import QMainWindow

from workbench.base.errors import WorkbenchError
from workbench.gui.shell.menu_entries import MenuEntries, entry
from workbench.gui.speak.commands.edit_commands import EditCommands
from workbench.gui.speak.pronunciation.dialogs import (
    DictionaryDialog,
    DictionaryRow,
    PronunciationDialog,
)
from workbench.project.project import NO_ENTRIES, Dictionary, Project
from workbench.project.retyping import with_entry
from workbench.project.user_data.dictionary import dictionary_path, load_dictionary, store_entry
from workbench.text.phones import Phones


class PronunciationCommands:
    def __init__(self, window: QMainWindow, commands: EditCommands) -> None:
        self._window, self._commands, self._document = window, commands, commands.document
        self.menu_actions: MenuEntries = {
            "&Edit": [entry(window, "Dictionar&y…", self._show_dictionary, "Ctrl+Shift+Y")]
        }

    def correct(self, word: int) -> None:
        """Ask for the pronunciation of a word of the current sentence."""
        document = self._document
        if not (document.ranked and document.rendition and document.can_mark):
            return
        text, pinned = document.rendition.words[word].text, document.marks(word).phones
        lexicon = document.language.lexicon
        key = lexicon.headword(text)
        said = pinned or document.rendition.words[word].phones
        entries = (document.project.dictionary.get(key), self._user_entries().get(key))
        offered = [phones for phones in (said, *entries, *lexicon.variants(text)) if phones]
        dialog = PronunciationDialog(
            self._window,
            text,
            list(dict.fromkeys(offered)),
            is_pinned=pinned is not None,
            pin=partial(self._pin, word, text),
            enter=partial(self._enter, word, key),
        )
        dialog.open()

    def _user_entries(self) -> Dictionary:
        try:
            return load_dictionary(dictionary_path())
        except WorkbenchError as error:
            self._commands.notify(str(error))
            return NO_ENTRIES

    def _pin(self, word: int, text: str, phones: Phones | None) -> None:
        name = f"Pronounce “{text}”" if phones else f"Unpin the pronunciation of “{text}”"
        self._commands.change(self._commands.prepare_pronunciation(word, phones), name, play=True)

    def _enter(self, word: int, key: str, phones: Phones) -> None:
        """Add a dictionary entry, and take off any pin on the word, since that would hide it."""
        project = with_entry(self._commands.prepare_pronunciation(word, None), key, phones)
        self._store(key, phones, project, f"Enter “{key}” in the dictionary")
        self._commands.speak()

    def _show_dictionary(self) -> None:
        DictionaryDialog(self._window, self._listed, self._remove).open()

    def _listed(self) -> list[DictionaryRow]:
        user, project = load_dictionary(dictionary_path()), self._document.project.dictionary
        return [
            DictionaryRow(word, phones, user.get(word) == phones, project.get(word) == phones)
            for word, phones in sorted({*user.items(), *project.items()})
        ]

    def _remove(self, listed: DictionaryRow) -> None:
        project, name = self._document.project, f"Remove “{listed.word}” from the dictionary"
        if listed.in_project:
            project = with_entry(project, listed.word, None)
        if listed.is_users:
            self._store(listed.word, None, project, name)
        else:
            self._commands.change(project, name)

    def _store(self, word: str, phones: Phones | None, project: Project, name: str) -> None:
        """Change the user's file and the project in one undo step. On an error neither changes."""
        before = load_dictionary(dictionary_path()).get(word)
        store_entry(dictionary_path(), word, phones)
        stack = self._commands.undo_stack
        stack.beginMacro(name)
        try:
            self._commands.change(project, name)
            stack.push(_StoredEntry(word, before, phones, self._commands.notify))
        finally:
            stack.endMacro()


class _StoredEntry(QUndoCommand):
    """A change that has been made to the user's dictionary."""

    def __init__(
        self, word: str, before: Phones | None, after: Phones | None, notify: Callable[[str], None]
    ) -> None:
        super().__init__()
        self._word, self._before, self._after, self._notify = word, before, after, notify
        self._stored = after

    def redo(self) -> None:
        self._store(self._after)

    def undo(self) -> None:
        self._store(self._before)

    def _store(self, phones: Phones | None) -> None:
        if phones != self._stored:
            try:
                store_entry(dictionary_path(), self._word, phones)
                self._stored = phones
            except WorkbenchError as error:  # later, or the project's half of the step clears it
                QTimer.singleShot(0, partial(self._notify, str(error)))
