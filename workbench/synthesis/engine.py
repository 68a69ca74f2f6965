"""From an utterance to its ranked renditions."""

from collections.abc import Iterator
from dataclasses import replace

from workbench.base.progress import Checkpoint
from workbench.prosody.alternatives import find_alternatives
from workbench.prosody.search_size import check_search_size
from workbench.shaping.frames import ProsodyFrames
from workbench.shaping.plan import shape
from workbench.synthesis.concatenation import join_units
from workbench.synthesis.contour_models import ContourPredictor
from workbench.synthesis.delivery import delivery_warnings
from workbench.synthesis.distinctness import distinct_renditions
from workbench.synthesis.edits import NO_EDITS, Edits
from workbench.synthesis.imposed_prosody import impose
from workbench.synthesis.rendition import RankedRenditions, Rendition
from workbench.synthesis.selection.search import Selection
from workbench.synthesis.selection.selector import TRIES_A_PLACE, UnitSelector
from workbench.synthesis.selection.unit_index import UnitIndex
from workbench.synthesis.settings import ContourModel, EngineKind, Settings
from workbench.synthesis.spontaneous import fit_edits, with_reductions
from workbench.synthesis.trace import SearchTrace
from workbench.text.utterance import Utterance
from workbench.voice.voice import VoiceData


class Engine:
    """Speaks with one voice. It may be called from any thread."""

    def __init__(self, voice: VoiceData, *, nip_fallback: bool = False) -> None:
        """With `nip_fallback`, a NIP database that has gone is a warning, and not an error."""
        self.voice, self._nip_fallback = voice, nip_fallback
        self.contours = ContourPredictor(voice)
        self._index = UnitIndex(voice)

    @property
    def phones(self) -> frozenset[str]:
        """The phones that this voice has units for."""
        return self._index.phones_held

    def speak(
        self, utterance: Utterance, settings: Settings, edits: Edits = NO_EDITS
    ) -> RankedRenditions:
        *_, ranked = self.speak_in_stages(utterance, settings, edits)
        return ranked

    def speak_in_stages(
        self,
        utterance: Utterance,
        settings: Settings,
        edits: Edits = NO_EDITS,
        checkpoint: Checkpoint = lambda: None,
    ) -> Iterator[RankedRenditions]:
        """Yield the best rendition alone, so that it can be played; then all, with it still first.

        `checkpoint` is called between searches and shapings, and may raise to abandon the work.
        """
        check_search_size(utterance, settings.k, settings.survivors)
        settings, lost = self._usable(self.resolved(settings))
        symbolic = find_alternatives(utterance, TRIES_A_PLACE * settings.k)
        symbolic = with_reductions(symbolic, settings.casualness, self.phones)
        edits, unused = fit_edits(edits, utterance, symbolic.alternatives[0].utterance)
        selector = UnitSelector(self._index, self.contours, settings, edits, checkpoint)
        selections = selector.best_first(symbolic.alternatives)
        best = self._render(next(selections))
        warnings = (*selector.warnings(best.alternative), *unused, *delivery_warnings(best), *lost)
        yield RankedRenditions(utterance, symbolic, (best,), warnings)

        unlike = ProsodyFrames(best.speech, best.alternative, best.shaping.changes)
        others = (self._render(selection, unlike) for selection in selections)
        renditions = distinct_renditions(best, others, settings.k)
        yield RankedRenditions(utterance, symbolic, renditions, warnings)

    def _render(self, selection: Selection, unlike: ProsodyFrames | None = None) -> Rendition:
        """Join the selected units, and shape them. `unlike` is the best rendition's frames."""
        targets, origin = selection.search.targets, selection.origin
        speech = join_units(targets, selection.units, self.voice)
        imposed = impose(speech, selection, self.voice.units.measures)
        frames, edits = ProsodyFrames(speech, targets.alternative, imposed), origin.edits
        enabled = origin.settings.shaping
        shaping = shape(frames, edits.pitch, edits.lengths, unlike=unlike, enabled=enabled)
        spoken = targets.alternative, targets.phrasing, speech, imposed, shaping
        return Rendition(*spoken, selection.units, selection.scores, origin)

    def trace(self, rendition: Rendition) -> SearchTrace:
        """Make again the search that chose the units of one of this voice's renditions."""
        origin = rendition.origin
        selector = UnitSelector(self._index, self.contours, origin.settings, origin.edits)
        return SearchTrace(selector.repeat(rendition.alternative, origin), self._index)

    def resolved(self, settings: Settings) -> Settings:
        """Return the settings, with this voice's usual engine and contour where they name none."""
        usual = EngineKind.DIPHONE if self.voice.description.compact else EngineKind.UNITS
        engine = settings.engine or usual
        contour = settings.contour or (ContourModel.NIP if engine is EngineKind.DIPHONE else None)
        return replace(settings, engine=engine, contour=contour)

    def _usable(self, settings: Settings) -> tuple[Settings, tuple[str, ...]]:
        may_fall_back = self._nip_fallback and settings.contour is ContourModel.NIP
        return self.contours.usable(settings) if may_fall_back else (settings, ())
