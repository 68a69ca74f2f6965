"""What shaping made of a mark, formatted for the inspector and the F0 plot."""

import math

from workbench.shaping.plan import Measurement, Outcome

# How each unit is shown: its factor, its decimals and its sign.
_UNITS = {"semitones": (1, 1, "st"), "s": (1000, 0, "ms"), "dB": (1, 1, "dB")}


def unit_of(measurement: Measurement) -> str:
    return _UNITS[measurement.unit][2]


def figure(measurement: Measurement, value: float, *, signed: bool = False) -> str:
    """Format a value in the measurement's unit, or a dash where there was no voicing to measure."""
    if math.isnan(value):
        return "–"
    factor, decimals, _ = _UNITS[measurement.unit]
    shown = round(value * factor, decimals)
    if signed and not shown:
        return "0"
    return f"{shown:{'+' if signed else ''}z.{decimals}f}".replace("-", "−")


def additions(outcome: Outcome) -> list[str]:
    """Format what shaping added to a mark, once for each unit of measure."""
    added: dict[str, str] = {}
    for measurement in outcome.measurements:
        if (shown := figure(measurement, measurement.added, signed=True)) not in ("0", "–"):
            added.setdefault(measurement.unit, f"{shown} {unit_of(measurement)}")
    return list(added.values())
