"""Importing tiers from other files, and exporting labels, F0, sound and figures."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from pathlib import Path

from PySide6.QtGui import QAction
from PySide6.QtWidgets import QWidget

from workbench.audio.file_formats import USUAL_FORMATS, names_sound
from workbench.audio.sound import encode, read_stretch
from workbench.base.errors import WorkbenchError
from workbench.base.progress import Progress
from workbench.corpus.annotation.annotation_file import AnnotationFile
from workbench.corpus.annotation.tier_edits import with_tiers_of
from workbench.files.atomic_write import write_files
from workbench.formats.annotations import Format, encode_annotation, format_named_by
from workbench.formats.grid import EncodedFile
from workbench.formats.praat.pitchtier import format_pitchtier
from workbench.gui.corpus.files.copying import refuse_bundled
from workbench.gui.corpus.files.opening import ANNOTATION_PATTERNS
from workbench.gui.corpus.model.corpus_session import CorpusSession
from workbench.gui.corpus.model.editor_state import EditorState
from workbench.gui.plots.figure import Figure, FigureExport
from workbench.gui.qt.worker import Worker
from workbench.gui.shell.menu_entries import MenuEntries, chord, entry, submenu
from workbench.gui.widgets.dialogs import Dialogs

_LEADER = "Ctrl+Shift+E"
_ALL_TIERS = {".eaf": "ELAN", ".TextGrid": "TextGrid"}
_ONE_TIER = {
    ".lab": "HTK labels",
    ".mlf": "HTK master label file",
    ".xwaves": "Xwaves labels",
    ".TextGrid": "TextGrid",
    ".PitchTier": "PitchTier, from points labelled in Hz",
}
_OVERRUN_S = 0.05  # less is only another tool's rounding


class ImportExport:
    def __init__(
        self,
        session: CorpusSession,
        state: EditorState,
        dialogs: Dialogs,
        figure: Callable[[], Figure],
        owner: QWidget,
    ) -> None:
        self._session, self._state, self._dialogs = session, state, dialogs
        self._worker, figures = Worker(owner, must_finish=True), FigureExport(dialogs, owner)

        def export(name: str, kinds: dict[str, str], use: Callable[[Path], None]) -> QAction:
            title = "Export " + name.replace("&", "").rstrip("…")
            return chord(
                owner, _LEADER, name, lambda: dialogs.to_save(title, self._stem, kinds, use).open()
            )

        self._of_sound = [
            export("&F0 as a PitchTier…", {".PitchTier": "PitchTier"}, self._export_f0),
            export("The Selected &Sound…", USUAL_FORMATS, self._export_sound),
        ]
        self._exports = submenu(
            owner,
            "&Export",
            export("&All Tiers…", _ALL_TIERS, partial(self._export_tiers, alone=False)),
            export("The Selected &Tier…", _ONE_TIER, partial(self._export_tiers, alone=True)),
            *self._of_sound,
            chord(owner, _LEADER, "A Fi&gure…", lambda: figures.ask(self._stem, figure)),
        )
        self._import = entry(owner, "&Import Tiers…", self._ask_what_to_import, "Ctrl+Shift+I")
        self.menu_actions: MenuEntries = {"File": [self._import, self._exports]}
        state.sound_changed.connect(self._enable)
        self._worker.busy_changed.connect(self._enable)
        self._enable()

    @property
    def _stem(self) -> str:
        return self._state.document.recording.audio.stem if self._state.document else ""

    def _enable(self) -> None:
        """Allow one export at a time, or the failure of an earlier one would go unreported."""
        for action in (self._import, self._exports.menuAction()):
            action.setEnabled(self._state.document is not None)
        for action in self._exports.actions():
            needed = self._state.source if action in self._of_sound else self._state.document
            action.setEnabled(needed is not None and not self._worker.busy)

    def _ask_what_to_import(self) -> None:
        kinds = f"Annotations ({ANNOTATION_PATTERNS} *.txt)"  # Audacity's
        self._dialogs.to_open("Import Tiers", kinds, self._import_tiers).open()

    def _import_tiers(self, path: Path) -> None:
        state = self._state
        with self._dialogs.reporting_errors():
            file = AnnotationFile.open(path)
            notes, over_s = list(file.notes), file.grid.end_s - state.axis.duration_s
            if over_s > _OVERRUN_S:
                notes.append(f"{path.name} runs {over_s:.2f} s past the end of the recording.")
            step = f"Import {path.name}"
            state.edit(step, lambda grid: with_tiers_of(grid, file.grid), len(state.tiers))
            names = ", ".join(tier.name for tier in file.grid.tiers)
            self._dialogs.succeed(f"Imported {names or 'no tiers'}", *notes)

    def _export_tiers(self, path: Path, *, alone: bool) -> None:
        state, document = self._state, self._state.document
        assert document
        audio = document.recording.audio if document.recording.has_audio else None
        grid = state.grid
        if alone:
            grid = replace(grid, tiers=grid.tiers[state.tier_index : state.tier_index + 1])
        if path.suffix.lower() == ".textgrid":
            grid = document.file.spelled_for_praat(grid)
        self._write(path, lambda: encode_annotation(grid, path, recording=audio))

    def _export_f0(self, path: Path) -> None:
        """Export the F0 of the selection, or of the whole recording, in the recording's times."""
        source = self._state.source
        assert source
        span_s = self._state.axis.selection_s or (0.0, source.duration_s)

        def make() -> EncodedFile:
            if format_named_by(path) is not Format.PITCHTIER:
                raise WorkbenchError(f"Cannot write F0 to {path}: name a .PitchTier.")
            points = source.contour(span_s)
            return EncodedFile(format_pitchtier(points, source.duration_s).encode())

        self._write(path, make)

    def _export_sound(self, path: Path) -> None:
        source, axis = self._state.source, self._state.axis
        assert source
        span_s = axis.selection_s or axis.view_s

        def make() -> EncodedFile:
            if not names_sound(path):
                raise WorkbenchError(f"Cannot write sound to {path}: name a .wav or the like.")
            return EncodedFile(encode(read_stretch(source.path, *span_s), path))

        self._write(path, make)

    def _write(self, path: Path, make: Callable[[], EncodedFile]) -> None:
        corpus, dialogs = self._session.corpus, self._dialogs

        def write(_: Progress) -> tuple[str, ...]:
            refuse_bundled(path)
            if corpus:
                corpus.refuse_own_file(path)
            written = make()
            write_files({path: written.data})
            return written.losses

        dialogs.succeed(f"Exporting {path.name}…")
        self._worker.submit(
            write, lambda losses: dialogs.succeed(f"Exported {path.name}", *losses), dialogs.fail
        )
