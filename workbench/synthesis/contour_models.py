"""The contour that a model asks for: one pitch for each syllable."""

from dataclasses import replace
from pathlib import Path

import numpy as np

from workbench.base.array_types import Floats
from workbench.base.errors import WorkbenchError
from workbench.prosody.contours.nip import Influence
from workbench.prosody.contours.phrasing import Phrasing
from workbench.shaping.mark_sizes import IMPOSED_LIMITS_SEMITONES
from workbench.synthesis.selection.targets import pitch_range
from workbench.synthesis.settings import ContourModel, Settings
from workbench.voice.loading import load_voice
from workbench.voice.voice import VoiceData


class ContourPredictor:
    """One voice's models of F0. It may be called from any thread."""

    def __init__(self, voice: VoiceData) -> None:
        self._voice = voice
        self._nip_voices: dict[str, VoiceData] = {}

    def pitch(self, model: ContourModel, sentence: Phrasing, settings: Settings) -> Floats:
        """Return each syllable's pitch, in semitones from the voice's median."""
        models, speaker = self._voice.contours, pitch_range(self._voice)
        if model is ContourModel.NIP:
            database = self.nip_voice(settings).contours.nip
            pitch = database.contour(sentence, models.nip.spread_semitones)
        elif settings.stress_groups:  # the user's own numbers may leave the speaker's range
            return settings.stress_groups.contour(sentence).clip(*IMPOSED_LIMITS_SEMITONES)
        else:
            pitch = models.stress_groups.contour(sentence)
        return np.clip(pitch, speaker.floor, speaker.ceiling)

    def influences(self, sentence: Phrasing, settings: Settings) -> list[list[Influence]]:
        """Return, for each word, the sentences of `nip_voice` that weigh most in its pitch."""
        return self.nip_voice(settings).contours.nip.influences(sentence)

    def usable(self, settings: Settings) -> tuple[Settings, tuple[str, ...]]:
        """Return settings whose NIP database can be opened, and a warning if that changed them."""
        try:
            self.nip_voice(settings)
        except WorkbenchError as error:
            warning = "NIP is using this voice's own database, as the other cannot be opened."
            return replace(settings, nip_from=None), (f"{warning} {error}",)
        return settings, ()

    def nip_voice(self, settings: Settings) -> VoiceData:
        if not (folder := settings.nip_from):
            return self._voice
        if folder not in self._nip_voices:
            self._nip_voices[folder] = load_voice(Path(folder))
        return self._nip_voices[folder]
