"""The contour that a model asks for: one pitch for each syllable."""

from pathlib import Path

import numpy as np

from workbench.base.array_types import Floats
from workbench.prosody.contours.nip import Influence
from workbench.prosody.contours.phrasing import Phrasing
from workbench.shaping import mark_targets
from workbench.synthesis.settings import ContourModel, Settings
from workbench.voice.loading import load_voice
from workbench.voice.voice import VoiceData


class ContourPredictor:
    """One voice's models. It may be called from any thread."""

    def __init__(self, voice: VoiceData) -> None:
        self._voice = voice
        self._lenders: dict[str, VoiceData] = {}

    def pitch(self, model: ContourModel, sentence: Phrasing, settings: Settings) -> Floats:
        """In semitones from the voice's median."""
        own, speaker = self._voice.contours, mark_targets.PitchRange.of(self._voice.description)
        if model is ContourModel.NIP:
            database = self.nip_voice(settings).contours.nip
            pitch = database.contour(sentence, own.nip.spread_semitones)
        elif settings.stress_groups:  # the user's own numbers may leave the speaker's range
            return settings.stress_groups.contour(sentence).clip(
                *mark_targets.IMPOSED_LIMITS_SEMITONES
            )
        else:
            pitch = own.stress_groups.contour(sentence)
        return np.clip(pitch, speaker.floor, speaker.ceiling)

    def influences(self, sentence: Phrasing, settings: Settings) -> list[list[Influence]]:
        """For each word. An influence's sentence is one of the sources of `nip_voice`."""
        return self.nip_voice(settings).contours.nip.influences(sentence)

    def nip_voice(self, settings: Settings) -> VoiceData:
        if not (folder := settings.nip_from):
            return self._voice
        if folder not in self._lenders:
            self._lenders[folder] = load_voice(Path(folder))
        return self._lenders[folder]
