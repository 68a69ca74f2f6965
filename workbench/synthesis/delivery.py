"""Warnings where a rendition falls short of what SSML's `prosody` element asks."""

from collections.abc import Iterable, Iterator

import numpy as np

from workbench.synthesis.rendition import Rendition
from workbench.text.utterance import MOST_PITCH_SEMITONES

_HEARD_DB = 1.0


def delivery_warnings(rendition: Rendition) -> Iterable[str]:
    """Name each pitch and volume that this voice cannot reach."""
    return dict.fromkeys(_shortfalls(rendition))


def _shortfalls(rendition: Rendition) -> Iterator[str]:
    for delivery, indices in rendition.alternative.utterance.deliveries():
        if not rendition.origin.settings.shaping:
            yield "SSML's <prosody> is ignored, since shaping is off."
            return
        start_s, end_s = rendition.words[indices[0]].start_s, rendition.words[indices[-1]].end_s
        contour = rendition.selected_contour
        f0_hz = contour.f0_hz[slice(*contour.times_s.searchsorted([start_s, end_s]))]
        f0_hz = f0_hz[f0_hz > 0]
        if len(f0_hz) and abs(delivery.shift_from(float(np.median(f0_hz)))) > MOST_PITCH_SEMITONES:
            yield "A <prosody> asks to move pitch by more than an octave, and gets an octave."
        lost_db = _limited_db(rendition, start_s, end_s) if delivery.volume_db > 0 else 0
        if lost_db > _HEARD_DB:
            yield (
                f"A <prosody> asks for {delivery.volume_db:+.0f} dB, and gets "
                f"{delivery.volume_db - lost_db:+.0f} dB: any louder, and the sound would clip."
            )


def _limited_db(rendition: Rendition, start_s: float, end_s: float) -> float:
    """Return how much level the limiter takes from that stretch of the sound."""
    unlimited = rendition.unlimited_samples()
    part = slice(round(start_s * rendition.rate), round(end_s * rendition.rate))
    asked, given = (np.square(x[part]).sum() + 1e-12 for x in (unlimited, rendition.sound.samples))
    return float(10 * np.log10(asked / given))
