"""Grønnum's stress-group rules I to IV with declination, as Henrichsen states them in words.

The equations are ours; docs/methods/contours.md gives them. A contour is linear in the parameters.
"""

from collections.abc import Sequence
from dataclasses import astuple, dataclass, fields

import numpy as np

from workbench.base.array_types import Floats
from workbench.base.errors import WorkbenchError
from workbench.prosody.contours.phrasing import Phrasing

PARAMETER_LIMIT_SEMITONES = 24.0
_FEWEST_FOR_A_FINAL_UPSTEP = 4  # unstressed syllables; the paper has u' > 3
_LONGEST_FALL = 8  # syllables; a longer tail stays level, so that it does not leave the voice
_RIDGE = 1.0  # keeps at 0 a parameter that a small corpus never shows


@dataclass(frozen=True)
class StressGroups:
    """The model's parameters in semitones. The first three are from the speaker's median."""

    lead_in: float  # the syllables before a phrase's first group
    top: float  # the stressed syllable of its first group
    bottom: float  # and of its last
    upstep: float  # rule II
    fall: float  # rule III, for each syllable
    final_upstep: float  # rule IV

    def __post_init__(self) -> None:
        for field, value in zip(fields(self), astuple(self), strict=True):
            if not abs(value) <= PARAMETER_LIMIT_SEMITONES:
                raise WorkbenchError(
                    f"The stress-group parameter {field.name} must be within "
                    f"{PARAMETER_LIMIT_SEMITONES:g} semitones of 0, not {value:g}."
                )

    @classmethod
    def fit(cls, sentences: Sequence[Phrasing], pitch: Floats) -> "StressGroups":
        """Fit the parameters by least squares to the pitch of all the sentences' syllables."""
        terms = np.concatenate([_terms(sentence) for sentence in sentences])
        normal = terms.T @ terms + _RIDGE * np.eye(terms.shape[1])
        return cls(*np.linalg.solve(normal, terms.T @ pitch).round(2).tolist())

    def contour(self, sentence: Phrasing) -> Floats:
        """Return each syllable's pitch, in semitones from the speaker's median."""
        return _terms(sentence) @ np.array(astuple(self))


def _terms(sentence: Phrasing) -> Floats:
    """Return how much of each parameter a syllable gets, of shape (syllables, parameters)."""
    rows: list[tuple[float, ...]] = []
    for phrase in sentence.phrases():
        pattern = "".join(map(sentence.stress_pattern, phrase))
        # Rule I. With no accent, the phrase's last stress opens its one group.
        starts = [at for at, digit in enumerate(pattern) if digit == "2"]
        starts = starts or [max(pattern.rfind("1"), 0)]
        rows += [(1, 0, 0, 0, 0, 0)] * starts[0]
        for group, (start, end) in enumerate(zip(starts, [*starts[1:], len(pattern)], strict=True)):
            down = group / (len(starts) - 1) if len(starts) > 1 else 0.5
            unstressed = end - start - 1
            steps_up = unstressed >= _FEWEST_FOR_A_FINAL_UPSTEP and end < len(pattern)
            for place in range(unstressed + 1):
                fallen = min(max(place - 1, 0), _LONGEST_FALL)
                rows.append(
                    (0, 1 - down, down, place > 0, -fallen, steps_up and place == unstressed)
                )
    return np.array(rows, float)
