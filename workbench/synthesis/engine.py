"""From an utterance to its ranked renditions."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property, partial
from itertools import chain, islice

from workbench.base.progress import Checkpoint
from workbench.prosody.alternatives import Alternative, SymbolicSearch, find_alternatives
from workbench.prosody.search_size import check_search_size
from workbench.shaping.final_damping import damping_db
from workbench.shaping.frames import ProsodyFrames
from workbench.shaping.manual_edits import drawn_tones
from workbench.shaping.plan import shape
from workbench.synthesis.concatenation import lay_out
from workbench.synthesis.contour_models import ContourPredictor
from workbench.synthesis.delivery import delivery_warnings
from workbench.synthesis.distinctness import Shortlist, detours, distinct_survivors
from workbench.synthesis.edits import NO_EDITS, Edits
from workbench.synthesis.imposed_prosody import impose
from workbench.synthesis.rendition import Rendition
from workbench.synthesis.selection.candidates import Lattice, Pool
from workbench.synthesis.selection.search import Selection, search_units, select
from workbench.synthesis.selection.target_costs import TargetCosts
from workbench.synthesis.selection.targets import Targets, make_targets
from workbench.synthesis.selection.unit_index import UnitIndex
from workbench.synthesis.selection.unit_names import find_unit
from workbench.synthesis.settings import ContourModel, EngineKind, Settings
from workbench.synthesis.spontaneous import on_spoken_syllables, unused_edits, with_reductions
from workbench.text.phones import SILENCE
from workbench.text.utterance import Utterance
from workbench.voice.contexts import PHONE_IDS, PHONES
from workbench.voice.diphones import DiphoneTable, kinds_of
from workbench.voice.voice import VoiceData

_TRIES_A_PLACE = 2  # how many searches of each kind may go into filling the list


@dataclass(frozen=True, eq=False)
class RankedRenditions:
    """The ways to say one sentence."""

    utterance: Utterance
    symbolic: SymbolicSearch
    renditions: tuple[Rendition, ...]  # best first
    warnings: tuple[str, ...]


class Engine:
    """Speaks with one voice. It may be called from any thread."""

    def __init__(self, voice: VoiceData) -> None:
        self.voice = voice
        self.inventory = UnitIndex(voice)
        self.contours = ContourPredictor(voice)

    @cached_property
    def diphones(self) -> DiphoneTable:
        return DiphoneTable(self.voice.units, self.voice.diphones, self.voice.phones)

    @cached_property
    def phones(self) -> frozenset[str]:
        """Those that the voice has."""
        return frozenset(PHONES[own].name for own in self.inventory.stand_ins) - {SILENCE}

    def resolved(self, settings: Settings) -> Settings:
        """With the engine and the contour that this voice uses where none is named."""
        usual = EngineKind.DIPHONE if self.voice.description.compact else EngineKind.UNITS
        engine = settings.engine or usual
        contour = settings.contour or (ContourModel.NIP if engine is EngineKind.DIPHONE else None)
        return replace(settings, engine=engine, contour=contour)

    def speak(
        self, utterance: Utterance, settings: Settings, edits: Edits = NO_EDITS
    ) -> RankedRenditions:
        *_, readings = self.speak_in_stages(utterance, settings, edits)
        return readings

    def speak_in_stages(
        self,
        utterance: Utterance,
        settings: Settings,
        edits: Edits = NO_EDITS,
        checkpoint: Checkpoint = lambda: None,
    ) -> Iterator[RankedRenditions]:
        """First the best rendition alone, so that it can be played; then all, with it still first.

        `checkpoint` is called between searches and shapings, and may raise to abandon the work.
        """
        check_search_size(utterance, settings.k, settings.survivors)
        symbolic = find_alternatives(utterance, _TRIES_A_PLACE * settings.k)
        symbolic = with_reductions(symbolic, settings.casualness, self.phones)
        spoken, edits = symbolic.alternatives[0].utterance, _fitting(edits, utterance)
        sentence = _Sentence(
            self, self.resolved(settings), on_spoken_syllables(edits, spoken), checkpoint
        )
        warnings = (*self._stand_ins(spoken), *sentence.warnings, *unused_edits(edits, spoken))
        for renditions in sentence.renditions(symbolic):
            unmet = delivery_warnings(renditions[0], shaping=settings.shaping)
            yield RankedRenditions(
                utterance, symbolic, renditions, (*warnings, *dict.fromkeys(unmet))
            )

    def _stand_ins(self, utterance: Utterance) -> tuple[str, ...]:
        warnings = {}
        for word in utterance.words:
            for phone in (phone for syllable in word.syllables for phone in syllable.phones):
                used = PHONES[self.inventory.stand_ins[PHONE_IDS[phone]]].name
                if used != phone:
                    warnings[phone] = f'The voice has no {phone}: "{word.text}" has {used} for it.'
        return tuple(warnings.values())


def _fitting(edits: Edits, utterance: Utterance) -> Edits:
    """Without those on words and syllables that the utterance does not have."""
    sizes = dict(enumerate(len(word.syllables) for word in utterance.words))
    return Edits(
        tuple(point for point in edits.pitch if point.word in sizes),
        tuple(own for own in edits.lengths if 0 <= (own.syllable or 0) < sizes.get(own.word, 0)),
        tuple(own for own in edits.forced if own.word in sizes),
        edits.banned,
    )


class _Sentence:
    """The work on one utterance."""

    def __init__(
        self, engine: Engine, settings: Settings, edits: Edits, checkpoint: Checkpoint
    ) -> None:
        self._voice, self._engine, self._settings = engine.voice, engine, settings
        self._edits, self._checkpoint = edits, checkpoint
        names = [*edits.banned, *(own.unit for own in edits.forced)]
        self._units = {name: find_unit(self._voice, name) for name in names}
        self._banned = [unit for name in edits.banned if (unit := self._units[name]) is not None]
        self._pool = Pool(self._voice.units.measures, self._banned)
        self._best: ProsodyFrames | None = None
        self._kept = Shortlist(settings.k)

    @property
    def warnings(self) -> tuple[str, ...]:
        return tuple(
            f"This voice does not have the {name.label} of {name.recording} that an edit names."
            for name, unit in self._units.items()
            if unit is None
        )

    def renditions(self, symbolic: SymbolicSearch) -> Iterator[tuple[Rendition, ...]]:
        """Search the K likeliest sequences, merge those that sound alike, and refill the list."""
        k, kept = self._settings.k, self._kept
        first = [self._select(alternative) for alternative in symbolic.alternatives[:k]]
        first.sort(key=self._merit, reverse=True)
        self._offer(first[0])
        yield tuple(kept.renditions)
        others = chain(first[1:], self._refills(first, symbolic.alternatives[k:]))
        while not kept.is_full and (selection := next(others, None)):
            # The best stays first, since the others are shaped to differ from it.
            if self._merit(selection) <= self._merit(first[0]):
                self._offer(selection)
        yield tuple(sorted(kept.renditions, key=lambda own: -own.scores.total))

    def _refills(self, first: list[Selection], spare: Sequence[Alternative]) -> Iterator[Selection]:
        measures = self._voice.units.measures
        survivors = [
            select(selection.search, self._voice, survivor)
            for selection in first
            for survivor in distinct_survivors(selection.search, measures)
        ]
        yield from sorted(survivors, key=self._merit, reverse=True)
        yield from map(self._select, spare)
        if self._settings.engine is EngineKind.DIPHONE:  # there are no other units to try
            return
        tries = _TRIES_A_PLACE * max(self._settings.k, Settings.k)
        for lattice in islice(detours(first[0], measures), tries):
            yield self._search(first[0].search.targets, lattice)

    def _select(self, alternative: Alternative) -> Selection:
        engine, settings = self._engine, self._settings
        model = settings.contour
        contour_of = partial(engine.contours.pitch, model, settings=settings) if model else None
        targets = make_targets(alternative, self._voice, settings, self._edits, contour_of)
        costs = TargetCosts(targets, engine.inventory, settings)
        forced = {}
        for own in self._edits.forced:
            step, unit = targets.step_of(own.word, own.phone, own.unit.half), self._units[own.unit]
            if step is not None and unit is not None and costs.fits(step, unit):
                forced[step] = unit
        if settings.engine is EngineKind.DIPHONE:
            kinds = kinds_of(costs.spoken_table, self._engine.voice.phones)
            for step in range(targets.steps):
                if step not in forced:
                    unit = engine.diphones.unit(kinds, step + 1, self._banned)
                    if costs.fits(step, unit):
                        forced[step] = unit
        return self._search(targets, self._pool.lattice(costs, forced))

    def _search(self, targets: Targets, lattice: Lattice) -> Selection:
        self._checkpoint()
        found = search_units(targets, lattice, self._pool.traits, self._voice, self._settings)
        return select(found, self._voice)

    def _merit(self, selection: Selection) -> float:
        return selection.scores.weighted(self._settings.weights).total

    def _offer(self, selection: Selection) -> None:
        self._checkpoint()
        timeline = lay_out(selection.search.targets, selection.units, self._voice)
        canvas = ProsodyFrames(selection, timeline, self._voice)
        impose(canvas, selection, self._voice.units.measures)
        outcomes = shape(canvas, self._edits, best=self._best, enabled=self._settings.shaping)
        changes, targets = canvas.changes, selection.search.targets
        changes.gain_db[:] += damping_db(targets, timeline, changes.semitones)
        self._best = self._best or canvas
        scores = selection.scores.weighted(self._settings.weights)
        is_drawn = self._edits.pitch and self._settings.shaping
        tones = drawn_tones(canvas, self._edits.pitch) if is_drawn else {}
        self._kept.offer(
            Rendition(self._voice, selection, timeline, changes, outcomes, scores, tones)
        )
