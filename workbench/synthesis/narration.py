"""A text of any length as files, spoken a sentence at a time so that only the output is kept."""

import json
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import zip_longest
from pathlib import Path

import msgspec

from workbench.audio.sound import encode_pcm, to_pcm
from workbench.formats.textgrid import format_textgrid
from workbench.synthesis.edits import NO_EDITS, Edits
from workbench.synthesis.engine import Engine
from workbench.synthesis.rendition import SpokenWord
from workbench.synthesis.report import Account, report_of, textgrid_of
from workbench.synthesis.settings import Settings
from workbench.synthesis.speech import Placed
from workbench.text.utterance import Passage, Word


@dataclass(frozen=True)
class Order:
    """What to say, and the files that are wanted of it."""

    passage: Passage
    settings: Settings
    rank: int  # counted from 1
    audio: Path
    report: Path | None = None
    textgrid: Path | None = None
    edits: Sequence[Edits] = ()  # each sentence's, if any has some


@dataclass(frozen=True)
class Narration:
    files: dict[Path, bytes]  # not yet written
    rank: int  # the one asked for, or the last if there are fewer
    warnings: tuple[str, ...]


def narrate(
    engine: Engine, order: Order, done: Callable[[int], None] = lambda _: None
) -> Narration:
    """Alternative n has each sentence's nth rendition, or its last if it has fewer."""
    about, warnings = engine.voice.description, dict.fromkeys(order.passage.warnings)
    accounts = [Account() for _ in range(order.settings.k if order.report else 0)]
    words: list[Word] = []
    spoken: list[SpokenWord] = []
    pieces, placed, most = [], None, 1
    for utterance, edits in zip_longest(order.passage.utterances, order.edits):
        stages = engine.speak_in_stages(utterance, order.settings, edits or NO_EDITS)
        readings = next(stages)
        if order.report or order.rank > 1:
            readings = next(stages)
        renditions, most = readings.renditions, max(most, len(readings.renditions))
        warnings |= dict.fromkeys(readings.warnings)
        for index, account in enumerate(accounts):
            account.add(renditions[: index + 1][-1])
        placed = Placed.after(placed, renditions[: order.rank][-1])
        pieces.append(to_pcm(placed.samples))
        if order.textgrid:
            words += placed.rendition.selection.search.targets.words
            spoken += placed.words
        done(len(pieces))

    rank, rate = min(order.rank, most), about.sample_rate
    duration_s = sum(map(len, pieces)) / rate
    files = {order.audio: encode_pcm(pieces, rate, order.audio)}
    if order.report:
        report = report_of(accounts[:most], about.name, rate, rank, list(warnings))
        files[order.report] = msgspec.json.format(json.dumps(report).encode(), indent=1) + b"\n"
    if order.textgrid:
        files[order.textgrid] = format_textgrid(textgrid_of(words, spoken, duration_s)).encode()
    return Narration(files, rank, tuple(warnings))
