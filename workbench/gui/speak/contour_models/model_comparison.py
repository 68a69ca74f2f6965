"""What each contour model makes of the chosen alternative, worked out on another thread."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import partial

import numpy as np
from psygnal import Signal

from workbench.base.array_types import Floats
from workbench.base.progress import Checkpoint
from workbench.gui.qt.worker import Worker
from workbench.gui.speak.model.document import SpeakDocument
from workbench.gui.speak.model.sentence_view import SentenceView
from workbench.prosody.contours.nip import Influence
from workbench.synthesis.edits import NO_EDITS
from workbench.synthesis.engine import Engine
from workbench.synthesis.rendition import Contour
from workbench.synthesis.settings import ContourModel, EngineKind
from workbench.synthesis.transfer.time_warp import warped_contour
from workbench.text.reader import read
from workbench.voice.voice import Description


@dataclass(frozen=True, eq=False)
class ModelContours:
    """Each model's contour for one rendition, before any mark or edit is shaped."""

    view: SentenceView
    f0_hz: dict[ContourModel, Floats]  # for each syllable
    influences: list[list[Influence]]  # for each word
    database: Description  # of the voice whose sources the influences name
    warnings: tuple[str, ...]
    selected: Contour | None = None  # by unit selection, which takes longest and so comes last


def compute_contours(
    engine: Engine, view: SentenceView, with_selection: bool, checkpoint: Checkpoint = lambda: None
) -> Iterator[ModelContours]:
    settings, warnings = engine.contours.usable(view.request.settings)
    models, phrasing = engine.contours, view.rendition.phrasing
    median_hz = engine.voice.description.median_f0_hz
    f0_hz: dict[ContourModel, Floats] = {
        model: median_hz * 2 ** (models.pitch(model, phrasing, settings) / 12)
        for model in ContourModel
    }
    database = models.nip_voice(settings).description
    contours = ModelContours(view, f0_hz, models.influences(phrasing, settings), database, warnings)
    yield contours
    if with_selection:
        yield replace(contours, selected=_selected(engine, view, checkpoint))


def _selected(engine: Engine, view: SentenceView, checkpoint: Checkpoint) -> Contour:
    """Return the F0 of the units selected for the same marks when no contour is imposed."""
    request, chosen = view.request, view.rendition
    settings = replace(request.settings, engine=EngineKind.UNITS, contour=None)
    found = chosen
    if engine.resolved(request.settings) != settings or request.edits != NO_EDITS:
        stages = engine.speak_in_stages(view.ranked.utterance, settings, NO_EDITS, checkpoint)
        renditions = (rendition for stage in stages for rendition in stage.renditions)
        if (alike := next((r for r in renditions if r.text == chosen.text), None)) is None:
            pinned = read(chosen.text, view.ranked.utterance.language, request.dictionary)
            alike = engine.speak(pinned.utterances[0], replace(settings, k=1)).renditions[0]
        found = alike
    changes = found.shaping.changes
    unshifted = replace(changes, semitones=np.zeros_like(changes.semitones))
    return warped_contour(found.with_changes(unshifted), chosen)


class ModelComparison:
    """Computes the models' contours for each new view, while the overlay or NIP's page shows."""

    changed = Signal()

    def __init__(self, document: SpeakDocument, worker: Worker) -> None:
        self._document, self.worker = document, worker
        self.is_overlaid = self._is_listed = False
        self._contours: ModelContours | None = None
        self._asked: tuple[SentenceView, bool] | None = None
        document.choice_changed.connect(self._follow)

    @property
    def contours(self) -> ModelContours | None:
        """The contours of the rendition in view, or None until they are ready."""
        contours = self._contours
        return contours if contours and contours.view is self._document.view else None

    @property
    def is_pending(self) -> bool:
        """Whether the contours of the rendition in view are still to come."""
        has_begun = self._asked is not None and self._asked[0] is self._document.view
        return bool(self._subject()) and not self.contours and (self.worker.busy or not has_begun)

    def complete_contours(self) -> ModelContours | None:
        """Compute what is missing now, for a figure, which cannot be drawn again later."""
        contours, subject = self.contours, self._subject()
        if subject and not (contours and contours.selected):
            *_, contours = compute_contours(*subject, True)
        return contours

    def set_overlaid(self, on: bool) -> None:
        self.is_overlaid = on
        self._follow()
        self.changed.emit()

    def set_listed(self, on: bool) -> None:
        self._is_listed = on
        self._follow()

    def _subject(self) -> tuple[Engine, SentenceView] | None:
        engine, view = self._document.engine, self._document.view
        matches = engine and view and view.voice.description == engine.voice.description
        return (engine, view) if engine and view and matches else None

    def _follow(self) -> None:
        self._contours = self.contours  # those of another view are let go
        if not ((self.is_overlaid or self._is_listed) and (subject := self._subject())):
            self._asked = None
            self.worker.cancel()
        elif self._asked not in ((subject[1], True), (subject[1], self.is_overlaid)):
            self._asked = subject[1], self.is_overlaid
            self.worker.submit_stages(
                partial(compute_contours, *subject, self.is_overlaid),
                self._take,
                lambda error: self._document.notify(str(error)),
            )

    def _take(self, contours: ModelContours) -> None:
        self._contours = contours
        self.changed.emit()
