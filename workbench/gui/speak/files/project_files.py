"""The project's file, as the window opens and saves it."""

from dataclasses import replace
from functools import partial
from pathlib import Path

from psygnal import Signal
from PySide6.QtWidgets import QMainWindow, QMenu

from workbench.base.errors import NotationError, WorkbenchError
from workbench.files.text_files import read_text
from workbench.gui.qt.worker import Worker
from workbench.gui.shell.menu_entries import MenuEntries, entry, refill_menu
from workbench.gui.speak.commands.edit_commands import EditCommands
from workbench.gui.speak.commands.voice_loader import VoiceLoader
from workbench.gui.speak.files.autosave import Autosave, RecoveryBar
from workbench.gui.speak.files.exports import Exports
from workbench.gui.widgets.dialogs import Button, Dialogs
from workbench.gui.widgets.notices import Topic
from workbench.languages import default_language
from workbench.project.project import NO_ENTRIES, Dictionary, Project, ProjectSentence
from workbench.project.project_file import SUFFIX, Origin, load_project, save_project
from workbench.project.retyping import sentences_of
from workbench.project.user_data import recent
from workbench.project.user_data.dictionary import (
    dictionary_path,
    load_dictionary,
    with_user_entries,
)
from workbench.project.user_data.recovery import AbandonedProject
from workbench.text.reader import translated

_UNTITLED = "Untitled"


class ProjectFiles:
    """`may_close`, `stop`, `finish` and `keep_work` are as in `Workspace`."""

    title_changed = Signal(str, bool)  # the project's name, and whether it has unsaved changes
    recovering = Signal()  # the recovery bar is above every workspace, so Speak must be shown

    def __init__(
        self, window: QMainWindow, commands: EditCommands, voices: VoiceLoader, dialogs: Dialogs
    ) -> None:
        self._commands, self._document = commands, commands.document
        self._voices, self._dialogs = voices, dialogs
        self._origin: Origin | None = None
        self._autosave, self._imports = Autosave(window, self._warn_of_autosave), Worker(window)
        self.exports = Exports(window, self._document, voices.worker, dialogs, lambda: self._name)
        self.recovery = RecoveryBar(window, self._recover)
        self._recent = QMenu("Open &Recent", window)
        self.menu_actions: MenuEntries = {
            "&File": [
                entry(window, "&New Project", self._new, "Ctrl+Shift+N"),
                entry(window, "&Open Project…", self._ask_what_to_open, "Ctrl+Shift+O"),
                self._recent,
                None,
                entry(window, "&Save", self._save, "Ctrl+S"),
                entry(window, "Save &As…", self._ask_where_to_save, "Ctrl+Shift+S"),
                None,
                entry(window, "&Import Text…", self._ask_what_to_import, "Ctrl+Shift+I"),
                self.exports.menu,
            ]
        }
        self._recent.aboutToShow.connect(self._list_recent)  # another window may have added some
        commands.undo_stack.indexChanged.connect(self._follow)
        commands.undo_stack.cleanChanged.connect(self._follow)
        self._list_recent()

    def start(self) -> None:
        self._follow()
        self.recovery.offer()

    @property
    def path(self) -> Path | None:
        """The project's file, or None until the project has been saved."""
        return self._origin.path if self._origin else None

    @property
    def busy(self) -> bool:
        return self._imports.busy or self.exports.worker.busy

    def open(self, path: Path) -> bool:
        """Return whether the file was opened. If not, the present project is kept."""
        try:
            project, origin = load_project(path)
            if not self._may_replace():
                return False
            if origin.has_changed():  # the answer was to save, and to this very file
                project, origin = load_project(path)
        except WorkbenchError as error:
            self._dialogs.fail(error)
            return False
        self._dialogs.succeed(f"Opened {path.name}")
        self._load(with_user_entries(project, self._user_entries()), origin)
        self._remember(origin.path)
        return True

    def open_untitled(self, project: Project) -> None:
        """Start on a project that has no file. It gets all of the user's dictionary."""
        dictionary = Dictionary({**self._user_entries(), **project.dictionary})
        self._load(replace(project, dictionary=dictionary), None)

    def may_close(self) -> bool:
        """Ask before unsaved work, or an export under way, is lost."""
        question, answers = "An export is under way.", {Button.Abort: "Stop It and Close"}
        if self.exports.worker.busy and self._dialogs.ask(question, answers) != Button.Abort:
            return False
        return self._may_replace()

    def stop(self) -> None:
        self._autosave.discard()

    def keep_work(self) -> None:
        if self._is_modified:
            self._autosave.write_now()

    def finish(self) -> None:
        self._commands.undo_stack.blockSignals(True)  # it emits as it is destroyed
        self._autosave.finish()
        self.recovery.withdraw()

    @property
    def _name(self) -> str:
        return self.path.stem if self.path else _UNTITLED

    @property
    def _is_modified(self) -> bool:
        return not self._commands.undo_stack.isClean()

    def _follow(self) -> None:
        self.title_changed.emit(self._name, self._is_modified)
        if self._is_modified:
            self._autosave.keep(self._voices.stamped(self._document.project), self._origin)
        else:
            self._autosave.discard()

    def _warn_of_autosave(self, error: WorkbenchError) -> None:
        self._dialogs.warn(Topic.FILE, f"Unsaved work is not safe from a crash. {error}")

    def _may_replace(self) -> bool:
        if not self._is_modified:
            return True
        answers = {Button.Save: "&Save", Button.Discard: "&Don’t Save"}
        answer = self._dialogs.ask(f"Save the changes to “{self._name}”?", answers)
        if answer == Button.Save:
            self._save(wait=True)
        return answer == Button.Discard or not self._is_modified

    def _new(self) -> None:
        if self._may_replace():
            self._dialogs.succeed("New project")
            self.open_untitled(Project(voice=self._document.project.voice))

    def _load(self, project: Project, origin: Origin | None) -> None:
        """Put a project in place of the present one, with no way back."""
        self._imports.cancel()
        self._origin = origin
        self._commands.undo_stack.clear()
        self._document.open(project)
        self._follow()

    def _user_entries(self) -> Dictionary:
        try:
            return load_dictionary(dictionary_path())
        except WorkbenchError as error:
            self._dialogs.warn(Topic.FILE, f"{error} It is not used.")
            return NO_ENTRIES

    def _recover(self, found: AbandonedProject) -> bool:
        self.recovering.emit()
        if not self._may_replace():
            return False
        self._load(with_user_entries(found.project, self._user_entries()), found.origin)
        self._autosave.take_over(found.copy)
        self._commands.undo_stack.resetClean()
        return True

    def _ask_what_to_open(self) -> None:
        self._dialogs.to_open("Open Project", f"Projects (*{SUFFIX})", self.open).open()

    def _save(self, *, wait: bool = False) -> None:
        origin, answer = self._origin, Button.Yes
        if origin and origin.has_changed():
            answer = self._dialogs.ask_to_save_over(origin.path)
        if origin and answer == Button.Yes:
            self._save_to(origin.path)
        elif answer != Button.Cancel:
            self._ask_where_to_save(wait=wait)

    def _ask_where_to_save(self, *, wait: bool = False) -> None:
        kinds = {SUFFIX: "Projects"}
        dialog = self._dialogs.to_save("Save Project", self._name, kinds, self._save_as)
        if wait:
            dialog.exec()
        else:
            dialog.open()

    def _save_as(self, named: Path) -> None:
        """Add the suffix, which Qt leaves off "pilot.v2", so that Open Project lists the file."""
        path = named if named.suffix.lower() == SUFFIX else named.with_name(named.name + SUFFIX)
        if path == named or not path.exists() or self._dialogs.may_replace([path.name]):
            self._save_to(path)

    def _save_to(self, path: Path) -> None:
        with self._dialogs.reporting_errors():
            self._origin = save_project(self._voices.stamped(self._document.project), path)
            self._commands.undo_stack.setClean()
            self._follow()
            self._remember(self._origin.path)
            self._dialogs.succeed(f"Saved {path.name}")

    def _remember(self, path: Path) -> None:
        self._dialogs.folder = path.parent
        recent.remember(path)
        self._list_recent()

    def _list_recent(self) -> None:
        menu, actions = self._recent, []
        for number, path in enumerate(recent.recent_files(), 1):
            name = f"{path.name}  ({path.parent})".replace("&", "&&")
            key = f"Ctrl+Shift+R, {number}"
            actions.append(entry(menu, f"&{number}  {name}", partial(self.open, path), key))
        clear = entry(menu, "&Clear the List", self._forget_recent, "Ctrl+Shift+R, C")
        clear.setEnabled(bool(actions))
        refill_menu(menu, *actions, None, clear)

    def _forget_recent(self) -> None:
        recent.forget_all()
        self._list_recent()

    def _ask_what_to_import(self) -> None:
        kinds = "Text or SSML (*.txt *.ssml *.xml)"
        self._dialogs.to_open("Import Text", kinds, self._import).open()

    def _import(self, path: Path) -> None:
        self._dialogs.succeed(f"Reading {path.name}…")
        done = partial(self._append, path)
        self._imports.submit(lambda _: _sentences_in(path), done, self._dialogs.fail)

    def _append(
        self, path: Path, imported: tuple[tuple[ProjectSentence, ...], tuple[str, ...]]
    ) -> None:
        project, (sentences, warnings) = self._document.project, imported
        kept = () if project.sentences == (ProjectSentence(),) else project.sentences
        longer = replace(project, sentences=kept + sentences)
        self._commands.change(longer, f"Import {path.name}", sentence=len(kept))
        count = f"{len(sentences):,} sentence{'s' * (len(sentences) > 1)}"
        self._dialogs.succeed(f"Imported {count} from {path.name}", *warnings)


def _sentences_in(path: Path) -> tuple[tuple[ProjectSentence, ...], tuple[str, ...]]:
    """Return a file's sentences, and warnings of any markup that they have lost."""
    try:
        text = read_text(path)
        return sentences_of(text), translated(text, default_language()).warnings
    except NotationError as error:
        raise WorkbenchError(f"{path}: {error}") from None
