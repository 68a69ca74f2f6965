"""Keeps the analyses of what is in view up to date, on another thread."""

from collections.abc import Iterator
from functools import partial

from psygnal import Signal
from PySide6.QtCore import QTimer

from workbench.base.progress import Checkpoint
from workbench.gui.corpus.model.editor_state import EditorState
from workbench.gui.corpus.model.sound_source import LONGEST_ANALYSIS_S, SoundSource
from workbench.gui.qt.worker import Worker

_REDRAW_MS = 60
_OUTLINED_AT_ONCE = 10  # blocks


class BackgroundAnalysis:
    advanced = Signal()

    def __init__(self, state: EditorState, worker: Worker) -> None:
        self._state, self._worker = state, worker
        self._requested: tuple[SoundSource, bool, set[int]] | None = None
        self._timer = QTimer(worker, singleShot=True, interval=_REDRAW_MS)
        self._timer.timeout.connect(lambda: self.advanced.emit())
        state.axis.view_changed.connect(self._follow_view)
        state.sound_changed.connect(self._follow_view)

    @property
    def busy(self) -> bool:
        return self._worker.busy or self._timer.isActive()

    def _follow_view(self) -> None:
        source, axis = self._state.source, self._state.axis
        if source is None:
            self._worker.cancel()
            return
        is_wide = axis.width_s > LONGEST_ANALYSIS_S
        done = source.is_outlined if is_wide else source.is_analysed
        missing = [number for number in source.blocks_in(axis.view_s) if not done[number]]
        last = self._requested
        if last and last[:2] == (source, is_wide) and last[2].issuperset(missing):
            return
        self._requested = source, is_wide, set(missing)
        self._announce()  # what the request before has done will not be reported
        work = partial(_outline if is_wide else _analyse, source, missing)
        self._worker.submit_stages(work, self._announce, self._state.failed.emit)

    def _announce(self, _: None = None) -> None:
        if not self._timer.isActive():
            self._timer.start()


def _analyse(source: SoundSource, blocks: list[int], _: Checkpoint) -> Iterator[None]:
    for number in blocks:
        source.analyse(number)
        yield


def _outline(source: SoundSource, blocks: list[int], _: Checkpoint) -> Iterator[None]:
    for number in blocks:
        if not source.is_outlined[number]:
            source.outline(number, min(number + _OUTLINED_AT_ONCE, blocks[-1] + 1))
            yield
