"""Keeps the document's engine on the project's voice, or on another if that cannot be opened."""

from collections.abc import Callable
from functools import partial
from pathlib import Path

from PySide6.QtCore import QObject, Signal

from workbench.base.errors import WorkbenchError
from workbench.gui.qt.worker import Worker
from workbench.gui.speak.model.document import SpeakDocument
from workbench.gui.speak.model.requests import VoiceRequest
from workbench.synthesis.engine import Engine


class VoiceLoader(QObject):
    """A folder of None is the sample voice."""

    refused = Signal(str)  # why a voice cannot be opened; "" once another is asked for

    def __init__(self, document: SpeakDocument, parent: QObject) -> None:
        super().__init__(parent)
        self.worker = Worker(self)
        self._document = document
        self._followed = document.project.voice
        document.project_changed.connect(self._follow)

    def load(self) -> None:
        """The project's voice, afresh, since it may have been rebuilt."""
        self._followed = self._document.project.voice
        self._open(self._followed, self._document.set_engine, self._fall_back)

    def try_out(self, folder: Path | None, adopt: Callable[[], None]) -> None:
        """`adopt` puts the voice in the project, and is called only if it can be opened."""

        def use(engine: Engine) -> None:
            self._followed = folder
            adopt()
            self._document.set_engine(engine)

        self._open(folder, use, self._refuse)

    def _open(
        self,
        folder: Path | None,
        done: Callable[[Engine], None],
        failed: Callable[[WorkbenchError], None],
    ) -> None:
        self.refused.emit("")
        self.worker.submit(VoiceRequest(folder), done, failed)

    def _follow(self) -> None:
        if self._document.project.voice != self._followed:
            self.load()

    def _refuse(self, error: WorkbenchError) -> None:
        self.refused.emit(str(error))

    def _fall_back(self, error: WorkbenchError) -> None:
        if engine := self._document.engine:
            self._stand_in(error, engine)
        elif self._followed is None:
            self._refuse(error)
        else:
            self._refuse(error)
            self.worker.submit(VoiceRequest(None), partial(self._stand_in, error), self._refuse)

    def _stand_in(self, error: WorkbenchError, engine: Engine) -> None:
        name = engine.voice.description.name
        self.refused.emit(f"{error}\nYou are hearing “{name}” instead. Your edits are kept.")
        if engine is not self._document.engine:
            self._document.set_engine(engine)
