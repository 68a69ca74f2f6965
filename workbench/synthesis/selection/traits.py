"""What the unit search asks of one step's candidates, as a matrix with a column for each."""

import numpy as np

from workbench.base.array_types import Floats, Ints
from workbench.base.kernels import kernel
from workbench.voice.units import N_SPECTRAL, Measures

# One winner in a thousand would come from further down, and the kernels' loops go 32 at a time.
N_CANDIDATES = 64
# Each edge has its spectrum, pitch and voicing, and a row of zeros to make up three times six.
N_AT_EDGE = N_SPECTRAL + 3
START, END, DURATION_S, MEAN_PITCH = 0, N_AT_EDGE, 2 * N_AT_EDGE, 2 * N_AT_EDGE + 1
N_TRAITS = MEAN_PITCH + 1


def traits_of(measures: Measures, units: Ints, out: Floats | None = None) -> Floats:
    """Return the units' traits, in shape (N_TRAITS, units), or as the first columns of `out`."""
    traits = np.empty((N_TRAITS, len(units)), np.float32) if out is None else out
    _gather(traits, units, measures.spectra, measures.pitch, measures.voicing, measures.durations_s)
    return traits


@kernel()
def _gather(
    traits: Floats, units: Ints, spectra: Floats, pitch: Floats, voicing: Floats, lengths_s: Floats
) -> None:
    for at, unit in enumerate(units):
        for first, point in ((START, 0), (END, 2)):
            for measure in range(N_SPECTRAL):
                traits[first + measure, at] = spectra[unit, point, measure]
            traits[first + N_SPECTRAL, at] = pitch[unit, point]
            traits[first + N_SPECTRAL + 1, at] = voicing[unit, point]
            traits[first + N_SPECTRAL + 2, at] = 0
        traits[DURATION_S, at] = lengths_s[unit]
        traits[MEAN_PITCH, at] = (pitch[unit, 0] + pitch[unit, 1] + pitch[unit, 2]) / 3
