"""Where one unit of a rendition came from, and what it cost."""

from dataclasses import dataclass

import numpy as np

from workbench.synthesis.rendition import Rendition
from workbench.voice.contexts import PHONES, Column
from workbench.voice.units import MARGIN_S


@dataclass(frozen=True)
class Provenance:
    phone: str  # ARPAbet, or the name of silence
    first_half: bool
    word: str | None  # that it is spoken in; None in a silence
    recording: str
    start_s: float  # in that recording
    duration_s: float
    recorded_words: tuple[str, ...]
    recorded_word: int | None  # the one that it was cut from
    candidate: int  # counted from 0, by target cost
    candidates: int
    target_cost: float
    join_cost: float | None  # None where it follows on from the unit before


def step_at(rendition: Rendition, time_s: float) -> int:
    return int(np.searchsorted(rendition.step_times_s[1:-1], time_s, side="right"))


def trace_unit(rendition: Rendition, step: int) -> Provenance:
    voice, selection = rendition.voice, rendition.selection
    search, unit = selection.search, int(selection.units[step])
    phone, half = divmod(unit, 2)
    source, rate = voice.description.sources[voice.units.recordings[phone]], rendition.sound.rate
    first, last = voice.marks[voice.units.spans[unit]].tolist()
    word, recorded = search.targets.contexts.words[(step + 1) // 2], int(voice.units.words[phone])
    join_cost = None
    if step and unit != selection.units[step - 1] + 1:
        before, own = selection.units[step - 1 : step], selection.units[step : step + 1]
        join_cost = float(search.joins.costs(step, before, own)[0, 0])
    return Provenance(
        phone=PHONES[voice.units.contexts[phone, Column.PHONE]].name,
        first_half=half == 0,
        word=rendition.words[word].text if word >= 0 else None,
        recording=source.name,
        start_s=max((first - source.first_sample) / rate - MARGIN_S, 0.0),
        duration_s=(last - first) / rate,
        recorded_words=source.words,
        recorded_word=recorded if recorded >= 0 else None,
        candidate=int(selection.states[step]),
        candidates=len(search.candidates[step].units),
        target_cost=float(search.candidates[step].costs[selection.states[step]]),
        join_cost=join_cost,
    )
