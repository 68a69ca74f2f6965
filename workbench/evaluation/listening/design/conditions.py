"""The synthesis settings that a condition stands for."""

import json
import re
from collections.abc import Iterator, Mapping
from typing import Any

import msgspec

from workbench.base.errors import WorkbenchError
from workbench.evaluation.listening.design.design import Condition
from workbench.evaluation.systems import COMPARED
from workbench.synthesis.settings import ContourModel, EngineKind, Settings, Style

READY_MADE: dict[str, Settings] = {
    **COMPARED,
    # Shaping would hide what a missing tone cost does.
    "boundary-cost": Settings(engine=EngineKind.UNITS, shaping=False),
    "no-boundary-cost": Settings(engine=EngineKind.UNITS, shaping=False, tone_cost=False),
    "no-entropy-discount": Settings(engine=EngineKind.UNITS, optional_accents=False),
    **{style.value: Settings(casualness=style.casualness) for style in Style},
    "diphone-nip": Settings(engine=EngineKind.DIPHONE, contour=ContourModel.NIP),
    "diphone-stress-group": Settings(engine=EngineKind.DIPHONE, contour=ContourModel.STRESS_GROUP),
}


def settings_of(condition: Condition) -> Settings:
    if condition.system and condition.system not in READY_MADE:
        raise WorkbenchError(
            f'There is no ready-made condition "{condition.system}". '
            f"There are: {', '.join(READY_MADE)}."
        )
    usual = msgspec.to_builtins(READY_MADE.get(condition.system, Settings()))
    try:
        return msgspec.convert(_changed(usual, condition.settings), Settings)
    except (msgspec.ValidationError, WorkbenchError) as error:
        reason = str(error).rstrip(".")
        raise WorkbenchError(f'The condition "{condition.name}" is wrong: {reason}.') from None


def changes_text(settings: Settings) -> str:
    """Describe how the settings differ from the default ones."""
    usual = dict(_flat(msgspec.to_builtins(Settings())))
    values = _flat(msgspec.to_builtins(settings))
    return format_changes({key: value for key, value in values if usual.get(key) != value})


def format_changes(changes: Mapping[str, Any]) -> str:
    """Write changes of settings as in `k=1, weights.syllable=0, engine=diphone`."""
    return ", ".join(
        f"{key}={value if isinstance(value, str) else json.dumps(value)}"
        for key, value in _flat(changes)
    )


def parse_changes(text: str) -> dict[str, Any]:
    """Read changes of settings as `format_changes` writes them."""
    changes: dict[str, Any] = {}
    for item in filter(str.strip, re.split(r"[,\n]", text)):
        key, equals, value = (part.strip() for part in item.partition("="))
        outer, _, inner = key.partition(".")
        if not equals or (outer in changes and not (inner and isinstance(changes[outer], dict))):
            raise WorkbenchError(
                f'Give each setting once, as in "k=1", and not as "{item.strip()}".'
            )
        try:
            read = json.loads(value.lower())
        except ValueError:
            read = value
        changes[outer] = {**changes.get(outer, {}), inner: read} if inner else read
    return changes


def _flat(values: Mapping[str, Any], prefix: str = "") -> Iterator[tuple[str, Any]]:
    for key, value in values.items():
        if isinstance(value, dict):
            yield from _flat(value, f"{prefix}{key}.")
        else:
            yield prefix + key, value


def _changed(usual: Mapping[str, Any], changes: Mapping[str, Any]) -> dict[str, Any]:
    result = dict(usual)
    for key, value in changes.items():
        if key not in usual:
            raise WorkbenchError(f'"{key}" is not one of {", ".join(usual)}')
        is_nested = isinstance(value, dict) and isinstance(usual[key], dict)
        result[key] = _changed(usual[key], value) if is_nested else value
    return result
