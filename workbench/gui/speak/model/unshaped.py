"""What shaping began from: the units as selected, or with a model's contour and timing imposed."""

from dataclasses import dataclass

from workbench.base.array_types import Floats
from workbench.shaping.frames import ProsodyFrames
from workbench.synthesis.imposed_prosody import impose
from workbench.synthesis.rendition import Contour, Rendition


@dataclass(frozen=True)
class Unshaped:
    name: str  # "selected" or "imposed"
    contour: Contour  # at the rendition's own times
    shaped_s: Floats  # shape (stretches, 2): where shaping then changed the sound

    @classmethod
    def of(cls, rendition: Rendition) -> "Unshaped":
        selection, own = rendition.selection, rendition.selected_contour
        targets = selection.search.targets
        if targets.contour is None and not targets.imposes_timing:
            return cls("selected", own, rendition.shaped_s)
        canvas = ProsodyFrames(selection, rendition.timeline, rendition.voice)
        impose(canvas, selection, rendition.voice.units.measures)
        before, after = canvas.changes, rendition.changes
        # Not the gain, since damping follows any change of pitch, an imposed one too.
        touched = (before.semitones != after.semitones) | (before.stretch != after.stretch)
        return cls(
            "imposed",
            Contour(own.times_s, own.f0_hz * 2 ** (before.semitones / 12)),
            rendition.stretches_s(touched),
        )
