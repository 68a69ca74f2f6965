"""Automatic annotation from the window: a strip with its progress, to cancel and resume it."""

from collections.abc import Collection, Iterator
from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QLabel, QProgressBar, QWidget

from workbench.base.errors import WorkbenchError
from workbench.base.progress import Progress
from workbench.corpus.jobs import Cancelled
from workbench.corpus.layout.recordings import Corpus
from workbench.gui.corpus.files.copying import refuse_bundled
from workbench.gui.corpus.files.saving import LabelSaver
from workbench.gui.corpus.model.corpus_session import CorpusSession
from workbench.gui.qt.worker import Worker
from workbench.gui.widgets.controls import command_button
from workbench.gui.widgets.dialogs import Dialogs
from workbench.gui.widgets.layouts import BAR_MARGINS, hbox

if TYPE_CHECKING:
    from workbench.corpus.autolabel.annotate import AnnotationReport


class AnnotateBar(QWidget):
    ended = Signal()  # finished, cancelled or failed, so the corpus should be read again

    def __init__(self, session: CorpusSession, saver: LabelSaver, dialogs: Dialogs) -> None:
        super().__init__()
        self._session, self._saver, self._dialogs = session, saver, dialogs
        self._only: Collection[str] | None = None
        self._is_cancelled = False
        self.worker, self.label = Worker(self), QLabel()
        self.bar = QProgressBar(textVisible=False)
        self.button = command_button("", self._cancel_or_resume)
        self.close_button = command_button("Close", self.hide)
        widgets = self.label, self.bar, self.button, self.close_button
        self.setLayout(hbox(*widgets, margins=BAR_MARGINS, stretching=self.bar))
        self.worker.progressed.connect(self._show_progress)
        self.hide()

    def start(self, only: Collection[str] | None = None) -> None:
        """Annotate the recordings with these names, or all recordings."""
        if self.worker.busy:
            self._dialogs.succeed("Annotation is already under way")
            return
        if not (self._saver.make_writable() and self._saver.ask_to_save("annotating", "")):
            return
        if not (opened := self._session.corpus):
            return
        corpus = replace(opened, recordings=tuple(r for r in opened.recordings if r.has_audio))
        self._only, self._is_cancelled = only, False
        if not any(only is None or take.name in only for take in corpus.recordings):
            self._dialogs.fail(WorkbenchError("There is no sound to annotate."))
            return
        self._show_progress("Starting", 0, 0)
        self._show_button("Cancel", can_close=False)
        self.worker.submit(partial(self._run, corpus, only), self._end, self._fail)

    def cancel_silently(self) -> None:
        self.worker.cancel()
        self.hide()

    def _run(
        self, corpus: Corpus, only: Collection[str] | None, report: Progress
    ) -> "AnnotationReport | None":
        from workbench.corpus.autolabel.annotate import annotate  # slow to import

        wanted = [take for take in corpus.recordings if only is None or take.name in only]

        def progress(stage: str, done: int, total: int) -> None:
            """Report on the wanted recordings. `total` also counts those only compared with."""
            if self._is_cancelled:
                raise Cancelled
            report(stage, done * len(wanted) // max(total, 1), min(total, len(wanted)))

        for recording in wanted:  # a corpus may hold the sample, or a link to it
            refuse_bundled(recording.textgrid or recording.audio.with_suffix(".TextGrid"))
        try:
            return annotate(corpus, progress=progress, only=only)
        except Cancelled:
            return None

    def _cancel_or_resume(self) -> None:
        if self.worker.busy:
            self._is_cancelled = True
            self.button.setEnabled(False)
        else:
            self.start(self._only)

    def _show_button(self, action: str, *, can_close: bool) -> None:
        self.button.setText(action)
        self.button.setEnabled(True)
        self.close_button.setVisible(can_close)
        self.show()

    def _show_progress(self, stage: str, done: int, total: int) -> None:
        self.bar.setRange(0, total if total > 1 else 0)  # one step would look like a standstill
        self.bar.setValue(done)
        self.label.setText(f"{stage}: {done:,} of {total:,}" if total else f"{stage}…")

    def _end(self, outcome: "AnnotationReport | None") -> None:
        if outcome is None:
            self.label.setText("Annotation was cancelled. What is done has been kept.")
            self.bar.setMaximum(max(self.bar.maximum(), 1))
            self._show_button("Resume", can_close=True)
        else:
            self.hide()
            count = len(outcome.annotated)
            done = f"Annotated {count:,} recording{'s' * (count != 1)}. F8 reviews them"
            self._dialogs.succeed(done, *_warnings(outcome))
        self.ended.emit()

    def _fail(self, error: WorkbenchError) -> None:
        self.hide()
        self._dialogs.fail(error)
        self.ended.emit()


def _warnings(report: "AnnotationReport") -> Iterator[str]:
    for skip in report.skipped:
        yield f"{skip.name} was skipped. {skip.reason}"
    for result in report.annotated:
        if result.problem:
            yield f"{result.name} is labelled from its sound alone. {result.problem}"
    yield from (f"{result.name}: {note}" for result in report.annotated for note in result.notes)
