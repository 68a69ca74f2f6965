"""The Export menu. The work is done off the window's thread, and can be cancelled."""

from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path

from PySide6.QtWidgets import QMainWindow, QProgressBar, QToolButton

from workbench.audio.file_formats import USUAL_FORMATS
from workbench.base.progress import Progress
from workbench.gui.qt.worker import Worker
from workbench.gui.shell.menu_entries import chord, entry, submenu
from workbench.gui.speak.model.document import SpeakDocument
from workbench.gui.widgets.dialogs import Dialogs
from workbench.gui.widgets.headings import aside
from workbench.project import export
from workbench.project.export import Exported, ExportKind
from workbench.synthesis.passages.speaking import PassageRendition, RankedPassages

Job = Callable[[Path, Progress], Exported]

_NAMES = {
    ExportKind.TEXTGRID: "Praat TextGrid",
    ExportKind.PITCHTIER: "Praat PitchTier",
    ExportKind.REPORT: "JSON report",
    ExportKind.SSML: "SSML",
}
_TIMED = (ExportKind.SOUND, ExportKind.TEXTGRID, ExportKind.PITCHTIER)


class Exports:
    def __init__(
        self,
        window: QMainWindow,
        document: SpeakDocument,
        voice_worker: Worker,
        dialogs: Dialogs,
        stem: Callable[[], str],
    ) -> None:
        self._document, self._dialogs, self._stem = document, dialogs, stem
        self.worker, self._voice_worker = Worker(window), voice_worker

        item = partial(chord, window, "Ctrl+Shift+E")
        self._of_sentence = [
            entry(window, "&Sound…", partial(self._rendition, [ExportKind.SOUND]), "Ctrl+E"),
            item("&TextGrid…", partial(self._rendition, [ExportKind.TEXTGRID])),
            item("&PitchTier…", partial(self._rendition, [ExportKind.PITCHTIER])),
            item("&Report…", partial(self._rendition, [ExportKind.REPORT])),
            item("&All Variants and Stars…", self._all_renditions),
        ]
        self._of_project = [
            item("&Whole Project in One File…", partial(self._project, apart=False)),
            item("&Each Sentence in a File…", partial(self._project, apart=True)),
        ]
        self._ssml = item("Project as SS&ML…", self._as_ssml)
        self._cancel = item("&Cancel the Export", self.worker.cancel)
        self._cancel.setIconText("Cancel")
        entries = [*self._of_sentence, None, *self._of_project, self._ssml, None, self._cancel]
        self.menu = submenu(window, "&Export", *entries)

        self._label, self.bar = aside(), QProgressBar(textVisible=False)
        self.bar.setAccessibleName("Export progress")
        self.bar.setMaximumWidth(120)
        self._button = QToolButton()
        self._button.setDefaultAction(self._cancel)
        for widget in (self._label, self.bar, self._button):
            window.statusBar().addPermanentWidget(widget)
        self.worker.progressed.connect(self._show_progress)
        for worker in (self.worker, self._voice_worker):
            worker.busy_changed.connect(self._refresh)
        document.sentence_changed.connect(self._refresh)
        document.renditions_changed.connect(self._refresh)
        document.engine_changed.connect(self._refresh)
        self._refresh()

    def _refresh(self) -> None:
        busy, document = self.worker.busy, self._document
        may_speak = not (busy or self._voice_worker.busy)  # or the old voice would speak
        for action in self._of_sentence:
            action.setEnabled(may_speak and document.is_spoken)
        for action in self._of_project:
            action.setEnabled(may_speak and document.engine is not None)
        self._ssml.setEnabled(not busy)
        self._cancel.setEnabled(busy)
        for widget in (self._label, self.bar, self._button):
            widget.setVisible(busy)

    def _show_progress(self, stage: str, done: int, total: int) -> None:
        self.bar.setRange(0, total)
        self.bar.setValue(done)
        self._label.setText(f"{stage}: {done:,} of {total:,}" if total else f"{stage}…")

    def _passages(self) -> RankedPassages:
        document = self._document
        assert document.shown and document.ranked and document.engine
        return RankedPassages(
            tuple(PassageRendition((rendition,)) for rendition in document.renditions),
            document.engine.voice.description.name,
            document.shown.passage.warnings + document.ranked.warnings,
        )

    def _rendition(self, kinds: Sequence[ExportKind]) -> None:
        passages, rank = self._passages(), self._document.chosen
        stem = f"{self._sentence_stem}-{rank + 1:02}"
        title = f"Export Alternative {rank + 1}"
        self._ask(title, stem, kinds, lambda to, _: export.export_rendition(passages, rank, to))

    def _all_renditions(self) -> None:
        document = self._document
        assert document.engine
        stars = document.current.stars
        job = partial(export.export_renditions, document.engine, self._passages(), stars)
        self._ask("Export All Variants, Numbered", self._sentence_stem, _TIMED, job)

    def _project(self, *, apart: bool) -> None:
        document = self._document
        assert document.engine
        job = partial(export.export_project, document.engine, document.project, apart=apart)
        title = "Export Each Sentence, Numbered" if apart else "Export the Whole Project"
        self._ask(title, self._stem(), (*_TIMED, ExportKind.REPORT), job)

    def _as_ssml(self) -> None:
        job = partial(export.export_ssml, self._document.project)
        self._ask("Export SSML", self._stem(), [ExportKind.SSML], job)

    @property
    def _sentence_stem(self) -> str:
        return f"{self._stem()}-{self._document.sentence + 1:04}"

    def _ask(self, title: str, stem: str, kinds: Sequence[ExportKind], job: Job) -> None:
        def start(path: Path) -> None:
            def request(progress: Progress) -> Exported:
                ExportKind.of(path, kinds)
                return job(path, progress)

            self._show_progress("Exporting", 0, 0)
            self.worker.submit(request, self._write, self._dialogs.fail)

        names: dict[str, str] = {}
        for kind in kinds:
            names |= USUAL_FORMATS if kind is ExportKind.SOUND else {kind.value: _NAMES[kind]}
        self._dialogs.to_save(title, stem, names, start).open()

    def _write(self, exported: Exported) -> None:
        warnings: list[str] = []
        first, *others = exported.files
        message = f"Exported {first.name}" + (f" and {len(others)} more" if others else "")
        self.worker.submit(
            lambda _: exported.write(warnings.append),
            lambda _: self._dialogs.succeed(message, *warnings, *exported.warnings),
            lambda error: self._dialogs.fail(error, *warnings),
        )
