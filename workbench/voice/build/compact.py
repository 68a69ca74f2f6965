"""A compact voice: a full one's models, and of its audio one unit for each diphone."""

from dataclasses import fields, replace

import numpy as np

from workbench.voice.units import Measures, Units
from workbench.voice.voice import VoiceData

_MARGIN_MARKS = 2  # beyond each end: a join slides by half a period and fades over another


def compacted(voice: VoiceData) -> VoiceData:
    """Return the compact voice. A diphone keeps two phones, with no audio in the outer halves."""
    units, firsts = voice.units, voice.diphones
    tokens = np.column_stack([firsts, firsts + 1]).ravel()
    halves = np.column_stack([2 * tokens, 2 * tokens + 1]).ravel()
    inner = np.hstack([units.spans[2 * firsts + 1], units.spans[2 * firsts + 2]])
    starts = np.maximum(inner[:, 0] - _MARGIN_MARKS, 0)
    ends = np.minimum(inner[:, 3] + _MARGIN_MARKS, len(voice.marks) - 1)

    kept = np.concatenate(list(map(np.arange, starts, ends + 1)))
    sizes, lengths = ends + 1 - starts, voice.marks[ends] - voice.marks[starts]
    shifts = np.cumsum(lengths) - lengths - voice.marks[starts]
    inner += (np.cumsum(sizes) - sizes - starts)[:, None]
    audio = [voice.audio[a:b] for a, b in zip(voice.marks[starts], voice.marks[ends], strict=True)]
    measures = Measures(*(getattr(units.measures, f.name)[halves] for f in fields(Measures)))
    measures.spectra[0::4] = measures.spectra[3::4] = 0  # never read, and zeros take no room
    return replace(
        voice,
        description=replace(voice.description, compact=True),
        audio=np.concatenate(audio),
        marks=(voice.marks[kept] + shifts.repeat(sizes)).astype(voice.marks.dtype),
        fractions=voice.fractions[kept],
        voiced=voice.voiced[kept],
        units=Units(
            spans=inner[:, [0, 0, 0, 1, 2, 3, 3, 3]].reshape(-1, 2),
            measures=measures,
            confusion=units.confusion[tokens],
            contexts=units.contexts[tokens],
            recordings=units.recordings[tokens],
            words=units.words[tokens],
            places=units.places[tokens],
            starts_s=units.starts_s[halves],
        ),
        diphones=np.arange(0, len(tokens), 2),
    )
