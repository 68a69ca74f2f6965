"""From an utterance to its ranked renditions."""

from dataclasses import dataclass

from workbench.prosody.alternatives import SymbolicSearch, find_alternatives
from workbench.synthesis.candidates import Candidates, Inventory
from workbench.synthesis.rendition import Rendition
from workbench.synthesis.selection import search_units, select
from workbench.synthesis.settings import Settings
from workbench.synthesis.targets import make_targets
from workbench.synthesis.timeline import lay_out
from workbench.text.utterance import Utterance
from workbench.voice.contexts import PHONE_IDS, PHONES
from workbench.voice.voice import VoiceData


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
        symbolic = find_alternatives(utterance, settings.k)
        known: dict[bytes, Candidates] = {}
        renditions = []
        for alternative in symbolic.alternatives:
            targets = make_targets(alternative, self.voice.models)
            candidates = self._inventory.candidates(targets, settings, known)
            selection = select(search_units(targets, candidates, self.voice, settings), self.voice)
            timeline = lay_out(selection, self.voice)
            scores = selection.scores.weighted(settings.weights)
            renditions.append(Rendition(self.voice, selection, timeline, scores))
        renditions.sort(key=lambda rendition: -rendition.scores.total)
        return Readings(utterance, symbolic, tuple(renditions), self._stand_ins(utterance))

    def _stand_ins(self, utterance: Utterance) -> tuple[str, ...]:
        warnings = {}
        for word in utterance.words:
            for phone in (phone for syllable in word.syllables for phone in syllable.phones):
                used = PHONES[self._inventory.stand_ins[PHONE_IDS[phone]]].name
                if used != phone:
                    warnings[phone] = f'The voice has no {phone}: "{word.text}" has {used} for it.'
        return tuple(warnings.values())
