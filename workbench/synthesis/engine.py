"""From an utterance to its ranked renditions."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import islice

from workbench.prosody.alternatives import Alternative, SymbolicSearch, find_alternatives
from workbench.synthesis.candidates import Candidates, Inventory
from workbench.synthesis.canvas import Canvas
from workbench.synthesis.rendition import Rendition
from workbench.synthesis.selection import Selection, search_units, select
from workbench.synthesis.settings import Settings
from workbench.synthesis.shaping import shape
from workbench.synthesis.targets import Targets, make_targets
from workbench.synthesis.timeline import lay_out
from workbench.synthesis.variety import Shortlist, detours, distinct_survivors
from workbench.text.utterance import Utterance
from workbench.voice.contexts import PHONE_IDS, PHONES
from workbench.voice.voice import VoiceData

_TRIES_A_PLACE = 2  # how many searches of each kind may go into filling the list


@dataclass(frozen=True, eq=False)
class Readings:
    """The ways to say one sentence."""

    utterance: Utterance
    symbolic: SymbolicSearch
    renditions: tuple[Rendition, ...]  # best first
    warnings: tuple[str, ...]


class Engine:
    """Speaks with one voice. It may be called from any thread."""

    def __init__(self, voice: VoiceData) -> None:
        self.voice = voice
        self._inventory = Inventory(voice)

    def speak(self, utterance: Utterance, settings: Settings) -> Readings:
        symbolic = find_alternatives(utterance, _TRIES_A_PLACE * settings.k)
        renditions = _Sentence(self.voice, self._inventory, settings).renditions(symbolic)
        return Readings(utterance, symbolic, renditions, self._stand_ins(utterance))

    def _stand_ins(self, utterance: Utterance) -> tuple[str, ...]:
        warnings = {}
        for word in utterance.words:
            for phone in (phone for syllable in word.syllables for phone in syllable.phones):
                used = PHONES[self._inventory.stand_ins[PHONE_IDS[phone]]].name
                if used != phone:
                    warnings[phone] = f'The voice has no {phone}: "{word.text}" has {used} for it.'
        return tuple(warnings.values())


class _Sentence:
    """The work on one utterance."""

    def __init__(self, voice: VoiceData, inventory: Inventory, settings: Settings) -> None:
        self._voice, self._inventory, self._settings = voice, inventory, settings
        self._known: dict[bytes, Candidates] = {}
        self._best: Canvas | None = None
        self._kept = Shortlist(settings.k)

    def renditions(self, symbolic: SymbolicSearch) -> tuple[Rendition, ...]:
        """Search the K likeliest sequences, merge those that sound alike, and refill the list."""
        k, kept = self._settings.k, self._kept
        first = [self._select(alternative) for alternative in symbolic.alternatives[:k]]
        first.sort(key=self._merit, reverse=True)
        for selection in first:
            self._offer(selection)
        for selection in self._refills(first, symbolic.alternatives[k:]) if k > 1 else ():
            # The best stays first, since the others were shaped to differ from it.
            if self._merit(selection) <= self._merit(first[0]):
                self._offer(selection)
            if kept.is_full:
                break
        return tuple(sorted(kept.renditions, key=lambda own: -own.scores.total))

    def _refills(self, first: list[Selection], spare: Sequence[Alternative]) -> Iterator[Selection]:
        if self._kept.is_full:
            return
        measures = self._voice.units.measures
        survivors = [
            select(selection.search, self._voice, survivor)
            for selection in first
            for survivor in distinct_survivors(selection.search, measures)
        ]
        yield from sorted(survivors, key=self._merit, reverse=True)
        yield from map(self._select, spare)
        for candidates in islice(detours(first[0], measures), _TRIES_A_PLACE * self._settings.k):
            yield self._search(first[0].search.targets, candidates)

    def _select(self, alternative: Alternative) -> Selection:
        targets = make_targets(alternative, self._voice, self._settings)
        return self._search(
            targets, self._inventory.candidates(targets, self._settings, self._known)
        )

    def _search(self, targets: Targets, candidates: list[Candidates]) -> Selection:
        return select(search_units(targets, candidates, self._voice, self._settings), self._voice)

    def _merit(self, selection: Selection) -> float:
        return selection.scores.weighted(self._settings.weights).total

    def _offer(self, selection: Selection) -> None:
        timeline = lay_out(selection, self._voice)
        canvas = Canvas(selection, timeline, self._voice)
        outcomes = shape(canvas, best=self._best, enabled=self._settings.shaping)
        self._best = self._best or canvas
        scores = selection.scores.weighted(self._settings.weights)
        self._kept.offer(
            Rendition(self._voice, selection, timeline, canvas.changes, outcomes, scores)
        )
