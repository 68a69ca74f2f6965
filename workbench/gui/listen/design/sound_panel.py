"""The stimuli that are sound already: files, continua and stars."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path

from PySide6.QtCore import QObject

from workbench.audio.file_formats import AUDIO_SUFFIXES
from workbench.audio.sound import read_sound
from workbench.base.errors import WorkbenchError
from workbench.evaluation.listening.design.design import Continuum, SoundFile
from workbench.evaluation.listening.design.file_names import named_sounds
from workbench.gui.audio.player import Player
from workbench.gui.listen.choosers import ask_for_files, ask_for_folder
from workbench.gui.listen.design.document import Draft
from workbench.gui.listen.design.row_editor import RowEditor
from workbench.gui.shell.menu_entries import entry
from workbench.gui.widgets.dialogs import Dialogs
from workbench.gui.widgets.headings import action_row, headed

Source = SoundFile | Continuum | str  # the last is a project
_FILE, _SENTENCE, _CONDITION, _STEP = range(4)


class SoundPanel(QObject):
    def __init__(self, draft: Draft, dialogs: Dialogs, player: Player, parent: QObject) -> None:
        super().__init__(parent)
        self._draft, self._dialogs, self._player = draft, dialogs, player
        self.table = RowEditor(
            "Sounds",
            {"From": 240, "Sentence": 0, "Condition": 150, "Step": 50},
            "Add sound files, a continuum or a project's stars here, or send the stars from Speak "
            "with Ctrl+Shift+L. Sounds with the same sentence are versions of it.",
        )
        action = partial(entry, self.table)
        adding = [
            action("Add &Sound Files…", self._ask_for_sounds, "Ctrl+Shift+A"),
            action("Add a C&ontinuum…", self._ask_for_continuum, "Ctrl+Shift+K"),
            action("Add a &Project's Stars…", self._ask_for_project),
        ]
        for own, text in zip(adding, ("Files…", "Continuum…", "Stars…"), strict=True):
            own.setIconText(text)
        self.entries = adding
        buttons = action_row(*adding, action("Play", self._play), action("Remove", self._remove))
        self.panel = headed("Sounds", self.table, buttons)
        self.table.edited.connect(self._edit)
        self.table.removal_wanted.connect(self._remove)
        self.table.sound_wanted.connect(self._play)
        draft.changed.connect(self._follow)
        self._follow()

    @property
    def _sources(self) -> list[Source]:
        design = self._draft.design
        return [*design.sounds, *design.continua, *design.projects]

    def _follow(self) -> None:
        rows: list[tuple[str | None, ...]] = []
        for own in self._sources:
            path = _path_of(own)
            name = path.name + " (missing)" * (not path.exists())
            if isinstance(own, SoundFile):
                name = f"★ {own.text}" if own.text and path.exists() else name
                rows.append((name, own.sentence, own.condition, str(own.step or "")))
            elif isinstance(own, Continuum):
                rows.append((f"The steps in {name}", own.sentence, own.condition, None))
            else:
                rows.append((f"The stars of {name}", None, None, None))
        self.table.fill(rows, [_FILE], [str(_path_of(own)) for own in self._sources])

    def _set(self, name: str, sources: Sequence[Source]) -> None:
        self._draft.change(
            name,
            sounds=tuple(own for own in sources if isinstance(own, SoundFile)),
            continua=tuple(own for own in sources if isinstance(own, Continuum)),
            projects=tuple(own for own in sources if isinstance(own, str)),
        )

    def _ask_for_sounds(self) -> None:
        def add(paths: list[Path]) -> None:
            try:
                self._set("Add sounds", [*self._sources, *named_sounds(paths)])
            except WorkbenchError as error:
                self._dialogs.fail(error)

        kinds = f"Sound ({' '.join(f'*{own}' for own in AUDIO_SUFFIXES)})"
        ask_for_files(self._dialogs, "Add Sound Files", kinds, add)

    def _ask_for_continuum(self) -> None:
        def add(folder: Path) -> None:
            self._set("Add a continuum", [*self._sources, Continuum(str(folder), folder.name)])

        ask_for_folder(self._dialogs, "Add a Continuum's Folder", add)

    def _ask_for_project(self) -> None:
        def add(path: Path) -> None:
            self._set("Add a project's stars", [*self._sources, str(path)])

        self._dialogs.to_open("Add a Project's Stars", "Projects (*.prosody)", add).open()

    def _edit(self, row: int, column: int, text: str) -> None:
        sources = self._sources
        own = sources[row]
        assert not isinstance(own, str)
        if column == _SENTENCE:
            sources[row] = replace(own, sentence=text)
        elif column == _CONDITION:
            sources[row] = replace(own, condition=text)
        elif isinstance(own, SoundFile) and (not text or (text.isdecimal() and len(text) < 6)):
            sources[row] = replace(own, step=int(text or 0) or None)
        else:
            self._dialogs.fail(WorkbenchError(f'A step is a whole number, and not "{text}".'))
        self._set("Change a sound", sources)
        self._follow()

    def _remove(self) -> None:
        chosen = self.table.chosen
        self._set(
            "Remove sounds", [own for at, own in enumerate(self._sources) if at not in chosen]
        )

    def _play(self) -> None:
        files = [own for at in self.table.chosen if isinstance(own := self._sources[at], SoundFile)]
        try:
            if not files:
                raise WorkbenchError(
                    "Select a file. All else can be heard once the test is frozen."
                )
            self._player.play_aside(read_sound(Path(files[0].file)))
        except WorkbenchError as error:
            self._dialogs.fail(error)


def _path_of(source: Source) -> Path:
    if isinstance(source, str):
        return Path(source)
    return Path(source.file if isinstance(source, SoundFile) else source.folder)
