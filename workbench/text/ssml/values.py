"""The values of SSML's attributes. Each function raises ValueError for one that it cannot read."""

import math
import re
from dataclasses import replace

from workbench.text.utterance import MOST_PITCH_SEMITONES, Break, Delivery

BREAK_STRENGTHS = {
    "none": Break.NONE,
    "x-weak": Break.INTERMEDIATE,
    "weak": Break.INTERMEDIATE,
    "medium": Break.PHRASE,
    "strong": Break.PHRASE,
    "x-strong": Break.PHRASE,
}
# SSML leaves the size of each named level to the synthesiser, and asks only that they be in order.
STRONG_PAUSES_MS = {"strong": 500, "x-strong": 1000}
_RATES = {"x-slow": 0.6, "slow": 0.8, "medium": 1.0, "fast": 1.25, "x-fast": 1.6, "default": 1.0}
_PITCHES = {"x-low": -4.0, "low": -2.0, "medium": 0.0, "high": 2.0, "x-high": 4.0, "default": 0.0}
_VOLUMES = {
    "x-soft": -12.0,
    "soft": -6.0,
    "medium": 0.0,
    "loud": 3.0,
    "x-loud": 6.0,
    "default": 0.0,
}
_SILENT_DB = -120.0
_MOST_OCTAVES = 8  # of one change, far past any voice; more would overflow
# Beyond these, PSOLA no longer gives speech.
_SLOWEST, _FASTEST, _LOUDEST_DB = 0.25, 4.0, 20.0

_QUANTITY = re.compile(r"([-+]?)([0-9]{1,12}\.?[0-9]{0,12}|\.[0-9]{1,12}) ?(%|[a-z]{0,2})")


def milliseconds(time: str) -> int:
    sign, amount, unit = _quantity(time)
    if sign == "-" or (unit not in ("s", "ms") and (unit or amount)):  # zero needs no unit
        raise ValueError(time)
    return round(amount * (1000 if unit == "s" else 1))


def changed(delivery: Delivery, attribute: str, value: str) -> Delivery:
    """Return the delivery inside a `prosody` element with this rate, pitch or volume."""
    if attribute == "rate":
        return replace(delivery, rate=_rate(value, delivery.rate))
    if attribute == "volume":
        return replace(delivery, volume_db=_volume_db(value, delivery.volume_db))
    return _with_pitch(value, delivery)


def _rate(value: str, current: float) -> float:
    if value in _RATES:
        return _RATES[value]
    sign, amount, unit = _quantity(value)
    if unit not in ("%", "") or (sign and not unit):
        raise ValueError(value)
    return current * (1 + amount / 100) if sign else amount / (100 if unit else 1)


def _with_pitch(value: str, current: Delivery) -> Delivery:
    """Hertz are kept apart from semitones, as no voice is known while text is read."""
    usual = Delivery(rate=current.rate, volume_db=current.volume_db)
    if value in _PITCHES:
        return replace(usual, pitch_semitones=_PITCHES[value])
    sign, amount, unit = _quantity(value)
    if unit == "hz" and sign:
        return replace(current, pitch_hz=current.pitch_hz + amount)
    if unit == "hz" and amount:
        return replace(usual, pitch_hz=amount, is_pitch_absolute=True)
    if unit == "%" and not sign:
        return replace(usual, pitch_semitones=12 * math.log2(amount / 100))
    if unit not in ("%", "st"):
        raise ValueError(value)
    semitones = amount if unit == "st" else 12 * math.log2(1 + amount / 100)
    return replace(
        current,
        pitch_semitones=0.0 if current.is_pitch_absolute else current.pitch_semitones + semitones,
        pitch_hz=current.pitch_hz * 2 ** min(semitones / 12, _MOST_OCTAVES),
    )


def _volume_db(value: str, current: float) -> float:
    if value == "silent":
        return _SILENT_DB
    if value in _VOLUMES:
        return _VOLUMES[value]
    sign, amount, unit = _quantity(value)
    if unit == "db":  # silence is minus infinity, which no change leaves
        return max(current + amount, _SILENT_DB) if current > _SILENT_DB else current
    if unit not in ("%", ""):
        raise ValueError(value)
    now = 10 ** (current / 20) if sign else 0.0
    ratio = now + amount / 100 * (now if sign and unit else 1)  # SSML 1.0's amplitude, out of 100
    return max(20 * math.log10(ratio), _SILENT_DB) if ratio > 0 else _SILENT_DB


def within_reach(delivery: Delivery) -> Delivery:
    semitones = min(max(delivery.pitch_semitones, -MOST_PITCH_SEMITONES), MOST_PITCH_SEMITONES)
    return replace(
        delivery,
        rate=min(max(delivery.rate, _SLOWEST), _FASTEST),
        pitch_semitones=semitones,
        volume_db=min(delivery.volume_db, _LOUDEST_DB),
    )


def _quantity(value: str) -> tuple[str, float, str]:
    match = _QUANTITY.fullmatch(value.strip().lower())
    if not match:
        raise ValueError(value)
    return match[1], float(match[1] + match[2]), match[3]
