"""The objective comparison of Obin, Veaux and Lanchantin, section 4.2."""

from collections.abc import Callable, Sequence
from dataclasses import asdict, replace
from pathlib import Path
from typing import Any

import numpy as np

from workbench.base.array_types import Floats
from workbench.base.progress import Progress
from workbench.evaluation.charts.drawing import draw
from workbench.evaluation.charts.kinds import Estimate, Means
from workbench.evaluation.statistics import mean_interval, rounded_ends
from workbench.files.output_folder import fill_folder
from workbench.synthesis.engine import Engine
from workbench.synthesis.settings import EngineKind, ModelScores, Settings
from workbench.text.utterance import Utterance

_FULL = Settings(engine=EngineKind.UNITS)
_SEARCHES = {
    "baseline": replace(
        _FULL, viterbi=True, weights=ModelScores(symbolic=1, phone=1, syllable=0, phrase=0)
    ),
    "conventional": replace(_FULL, viterbi=True),
    "proposed": _FULL,
}
CAVEAT = (
    "Every system is scored by the sum that proposed+symbolic maximises. The figures show how well "
    "each searches, and not which sounds best."
)
_SYMBOLIC = "+symbolic"
COMPARED = {name: replace(settings, k=1) for name, settings in _SEARCHES.items()} | {
    name + _SYMBOLIC: settings for name, settings in _SEARCHES.items()
}
# Each system adds one thing to this other.
_BUILT_ON = {"conventional": "baseline", "proposed": "conventional"} | {
    name + _SYMBOLIC: name for name in _SEARCHES
}


def compare_systems(
    engine: Engine, utterances: Sequence[Utterance], progress: Progress = lambda *_: None
) -> dict[str, dict[str, Any]]:
    """Let each system choose by its own models, and score its choice by the full model."""
    rows: dict[str, list[dict[str, float]]] = {name: [] for name in COMPARED}
    for done, utterance in enumerate(utterances, 1):
        for name, settings in COMPARED.items():
            readings = next(engine.speak_in_stages(utterance, replace(settings, shaping=False)))
            scores = readings.renditions[0].scores
            rows[name].append(asdict(scores) | {"total": scores.weighted(_FULL.weights).total})
        progress("Searching", done, len(utterances))

    def column(name: str, part: str = "total") -> Floats:
        return np.array([row[part] for row in rows[name]])

    results = {}
    for name in COMPARED:
        partials = {part: _estimate(column(name, part)) for part in asdict(_FULL.weights)}
        results[name] = _estimate(column(name)) | {"partials": partials}
        if other := _BUILT_ON.get(name):
            results[name]["gain"] = {"over": other} | _estimate(column(name) - column(other))
    return results


def write_plots(
    results: dict[str, dict[str, Any]], folder: Path, warn: Callable[[str], object]
) -> None:
    """Write `cumulated.svg`, as the paper's Figure 3, and a chart of each partial likelihood."""
    charts = {"cumulated": results} | {
        part: {name: result["partials"][part] for name, result in results.items()}
        for part in asdict(_FULL.weights)
    }
    files = {}
    for title, rows in charts.items():
        estimates = tuple(
            Estimate(name, row["mean"], *row["interval"] or ()) for name, row in rows.items()
        )
        chart = Means(f"{title.capitalize()} log-likelihood", "Mean and 95% interval", estimates)
        files[folder / f"{title}.svg"] = draw(chart).encode()
    fill_folder(folder, "systems", files, warn)


def _estimate(values: Floats) -> dict[str, Any]:
    interval = mean_interval(values)
    return {"mean": round(interval.mean, 4), "interval": rounded_ends(interval, 4)}
