"""Where a unit came from, and what a survivor paid for it."""

from dataclasses import dataclass

from workbench.gui.speak.model.sentence_view import SentenceView
from workbench.voice.contexts import PHONES, Column
from workbench.voice.voice import VoiceData


@dataclass(frozen=True)
class Provenance:
    phone: str  # ARPAbet, or the name of silence
    first_half: bool
    recording: str
    start_s: float  # in that recording
    duration_s: float
    words: tuple[str, ...]  # of that recording
    word: int | None  # the one that it was cut from; None in a pause

    @property
    def cut_from(self) -> str:
        return "a pause" if self.word is None else self.words[self.word]

    @property
    def among_neighbours(self) -> str:
        """Enough to tell one "the" from another."""
        if (at := self.word) is None:
            return self.cut_from
        return " ".join([*self.words[:at][-1:], f"[{self.cut_from}]", *self.words[at + 1 :][:1]])


def trace_unit(voice: VoiceData, unit: int) -> Provenance:
    phone, half = divmod(unit, 2)
    source = voice.description.sources[voice.units.recordings[phone]]
    rate, word = voice.description.sample_rate, int(voice.units.words[phone])
    first, last = voice.marks[voice.units.spans[unit]].tolist()
    return Provenance(
        phone=PHONES[voice.units.contexts[phone, Column.PHONE]].name,
        first_half=half == 0,
        recording=source.name,
        start_s=float(voice.units.starts_s[unit]),
        duration_s=(last - first) / rate,
        words=source.words,
        word=word if word >= 0 else None,
    )


@dataclass(frozen=True)
class Node:
    """One survivor at one step of the chosen alternative's search."""

    unit: int
    candidate: int  # counted from 0, by target cost
    target_cost: float
    join_cost: float
    prosody_cost: float  # what the syllable and phrase models charged at this step
    path_cost: float  # of the whole path so far
    behind: float  # the cheapest path of this step


def trace_node(view: SentenceView, step: int, survivor: int) -> Node:
    search = view.rendition.selection.search
    own, candidates = search.trellis.steps[step], search.candidates[step]
    state, parent = int(own.states[survivor]), int(own.parents[survivor])
    target_cost, join_cost, cost_before = float(candidates.costs[state]), 0.0, 0.0
    if step:
        before = search.trellis.steps[step - 1]
        source = search.candidates[step - 1].units[before.states[parent : parent + 1]]
        join_cost = float(search.joins.costs(step, source, candidates.units[[state]])[0, 0])
        cost_before = float(before.costs[parent])
    cost, weight = float(own.costs[survivor]), view.request.settings.weights.phone
    prosody_cost = cost - cost_before - weight * (target_cost + join_cost)
    behind = cost - float(own.costs[0])
    unit = int(candidates.units[state])
    return Node(unit, state, target_cost, join_cost, prosody_cost, cost, behind)
