"""The stimuli that are sound already: files, continua and stars."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path

from workbench.audio.file_formats import AUDIO_SUFFIXES
from workbench.audio.sound import read_sound
from workbench.base.errors import WorkbenchError
from workbench.evaluation.listening.design.design import Continuum, SoundFile
from workbench.evaluation.listening.design.sound_files import named_sounds
from workbench.gui.audio.player import Player
from workbench.gui.listen.design.commands import DesignCommands
from workbench.gui.listen.tables import RowEditor
from workbench.gui.shell.menu_entries import entry
from workbench.gui.widgets.dialogs import Dialogs
from workbench.gui.widgets.headings import action_row, headed

Source = SoundFile | Continuum | str  # a string is the path of a project
_FILE, _SENTENCE, _CONDITION, _STEP = range(4)


class SoundPanel:
    def __init__(self, commands: DesignCommands, dialogs: Dialogs, player: Player) -> None:
        self._commands, self._document = commands, commands.document
        self._dialogs, self._player = dialogs, player
        self.table = RowEditor(
            "Sounds",
            {"From": 240, "Sentence": 0, "Condition": 150, "Step": 50},
            "Add sound files, a continuum or a project's stars here, or send the stars from Speak "
            "with Ctrl+Shift+L. Sounds with the same sentence are versions of it.",
        )
        action = partial(entry, self.table)
        self.entries = adding = [
            action("Add &Sound Files…", self._ask_for_sounds, "Ctrl+Shift+A"),
            action("Add a C&ontinuum…", self._ask_for_continuum, "Ctrl+Shift+K"),
            action("Add a &Project's Stars…", self._ask_for_project),
        ]
        for adder, text in zip(adding, ("Files…", "Continuum…", "Stars…"), strict=True):
            adder.setIconText(text)
        buttons = action_row(*adding, action("Play", self._play), action("Remove", self._remove))
        self.panel = headed("Sounds", self.table, buttons)
        self.table.edited.connect(self._edit)
        self.table.removal_wanted.connect(self._remove)
        self.table.sound_wanted.connect(self._play)
        self._document.changed.connect(self._show_design)
        self._show_design()

    @property
    def _sources(self) -> list[Source]:
        design = self._document.design
        return [*design.sounds, *design.continua, *design.projects]

    def _show_design(self) -> None:
        rows: list[tuple[str | None, ...]] = []
        for source in self._sources:
            path = _path_of(source)
            name = path.name + " (missing)" * (not path.exists())
            if isinstance(source, SoundFile):
                name = f"★ {source.text}" if source.text and path.exists() else name
                rows.append((name, source.sentence, source.condition, str(source.step or "")))
            elif isinstance(source, Continuum):
                rows.append((f"The steps in {name}", source.sentence, source.condition, None))
            else:
                rows.append((f"The stars of {name}", None, None, None))
        self.table.fill(rows, [_FILE], [str(_path_of(source)) for source in self._sources])

    def _set(self, name: str, sources: Sequence[Source]) -> None:
        self._commands.change(
            name,
            sounds=tuple(source for source in sources if isinstance(source, SoundFile)),
            continua=tuple(source for source in sources if isinstance(source, Continuum)),
            projects=tuple(source for source in sources if isinstance(source, str)),
        )

    def _ask_for_sounds(self) -> None:
        def add(paths: list[Path]) -> None:
            with self._dialogs.reporting_errors():
                self._set("Add sounds", [*self._sources, *named_sounds(paths)])

        kinds = f"Sound ({' '.join(f'*{suffix}' for suffix in AUDIO_SUFFIXES)})"
        self._dialogs.ask_for_files("Add Sound Files", kinds, add)

    def _ask_for_continuum(self) -> None:
        def add(folder: Path) -> None:
            self._set("Add a continuum", [*self._sources, Continuum(str(folder), folder.name)])

        self._dialogs.ask_for_folder("Add a Continuum's Folder", add)

    def _ask_for_project(self) -> None:
        def add(path: Path) -> None:
            self._set("Add a project's stars", [*self._sources, str(path)])

        self._dialogs.to_open("Add a Project's Stars", "Projects (*.prosody)", add).open()

    def _edit(self, row: int, column: int, text: str) -> None:
        sources = self._sources
        source = sources[row]
        assert not isinstance(source, str)
        if column == _SENTENCE:
            sources[row] = replace(source, sentence=text)
        elif column == _CONDITION:
            sources[row] = replace(source, condition=text)
        elif isinstance(source, SoundFile) and (not text or (text.isdecimal() and len(text) < 6)):
            sources[row] = replace(source, step=int(text or 0) or None)
        else:
            self._dialogs.fail(WorkbenchError(f'A step is a whole number, and not "{text}".'))
        self._set("Change a sound", sources)
        self._show_design()

    def _remove(self) -> None:
        rows = self.table.selected_rows
        kept = [source for row, source in enumerate(self._sources) if row not in rows]
        self._set("Remove sounds", kept)

    def _play(self) -> None:
        selected = [self._sources[row] for row in self.table.selected_rows]
        files = [source for source in selected if isinstance(source, SoundFile)]
        with self._dialogs.reporting_errors():
            if not files:
                raise WorkbenchError(
                    "Select a file. All else can be heard once the test is frozen."
                )
            self._player.play_sound(read_sound(Path(files[0].file)))


def _path_of(source: Source) -> Path:
    if isinstance(source, str):
        return Path(source)
    return Path(source.file if isinstance(source, SoundFile) else source.folder)
