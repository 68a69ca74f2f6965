"""A voice's two models of F0: the NIP database, and the stress-group parameters."""

from collections.abc import Sequence
from dataclasses import astuple, dataclass

import numpy as np

from workbench.base.array_types import Floats
from workbench.prosody.contours.nip import NipDatabase
from workbench.prosody.contours.phrasing import Phrasing
from workbench.prosody.contours.stress_groups import StressGroups
from workbench.voice.contexts import NUCLEUS, Column
from workbench.voice.units import Units

_TRUSTED_PERCENT = (0.5, 99.5)  # a syllable outside these is creak or a tracking error


@dataclass(frozen=True)
class ContourModels:
    nip: NipDatabase  # its sentences are the voice's sources
    parameters: Floats

    @classmethod
    def train(cls, sentences: Sequence[Phrasing], units: Units) -> "ContourModels":
        nuclei = units.contexts[:, Column.SYLLABLE_PART] == NUCLEUS
        pitch = units.measures.pitch.reshape(len(nuclei), -1)[nuclei].mean(axis=1)
        pitch = np.clip(pitch, *np.percentile(pitch, _TRUSTED_PERCENT))
        fitted = StressGroups.fit(sentences, pitch)
        return cls(NipDatabase.build(sentences, pitch), np.array(astuple(fitted)))

    @property
    def stress_groups(self) -> StressGroups:
        return StressGroups(*self.parameters.tolist())
