"""Whether a voice's arrays fit one another.

Checksums show only that they are as someone wrote them. The compiled kernels check no bounds, so
a wrong shape or index must be found before any of them runs.
"""

import numpy as np

from workbench.audio.sound import RATE_LIMITS_HZ
from workbench.base.errors import WorkbenchError
from workbench.prosody.contours.nip import NipDatabase
from workbench.prosody.contours.stress_groups import StressGroups
from workbench.voice.contexts import SYLLABLE_COLUMNS, Column
from workbench.voice.models.acoustic_network import AcousticNetwork, network_inputs, tree_inputs
from workbench.voice.models.context_trees import ContextTree
from workbench.voice.models.observations import N_COEFFICIENTS, NEUTRAL_SYLLABLE
from workbench.voice.units import N_MEASURES, N_SPECTRAL
from workbench.voice.voice import PHONE_OBSERVATIONS, Description, VoiceData

_ANY = -1  # in a shape
_LARGEST = 1e9  # far past any measure or weight, and its square still fits a float32
_SEMITONES = 120.0
_F0_LIMITS_HZ = (10.0, 2000.0)
_LONGEST_S = 3600.0  # a half-phone may be half of a long silence
_PHRASE_FEATURES = 7  # the columns of `Contexts.phrase_table`


def check_voice(voice: VoiceData) -> None:
    """Raise a ValueError that names the first part of the voice that is wrong, if any is."""
    _check_description(voice.description)
    _check_sound(voice)
    _check_units(voice)
    models, row = voice.models, voice.units.contexts[:1]
    _check_network(models.predictor, network_inputs(row, voice.codes).shape[1], len(voice.phones))
    cues, features = len(NEUTRAL_SYLLABLE), tree_inputs(row, voice.phones).shape[1]
    _check_tree("phone", models.phone, features, len(PHONE_OBSERVATIONS))
    _check_tree("syllable", models.syllable, row[:, SYLLABLE_COLUMNS].shape[1], 2 * cues)
    _check_tree("phrase", models.phrase, _PHRASE_FEATURES, N_COEFFICIENTS * cues)
    _floats("phone lengths", models.phone_lengths_s, (len(voice.phones),), 1e-6, _LONGEST_S)
    _check_nip(voice.contours.nip, len(voice.description.sources))
    _floats("stress groups", voice.contours.parameters, (len(StressGroups.__annotations__),))
    try:
        _ = voice.contours.stress_groups
    except WorkbenchError:
        raise ValueError("its stress groups are out of range") from None


def _check_description(description: Description) -> None:
    pitches = [description.low_f0_hz, description.median_f0_hz, description.high_f0_hz]
    bounded = [_F0_LIMITS_HZ[0], *pitches, _F0_LIMITS_HZ[1]]
    _require("pitch limits", bounded == sorted(bounded))
    _require("sample rates", RATE_LIMITS_HZ[0] <= description.sample_rate <= RATE_LIMITS_HZ[1])
    _require("pauses", 0 <= description.pause_s <= _LONGEST_S)
    places = [(phone.place, phone.openness) for phone in description.codes.phone_set.phones]
    _floats("phones", np.array(places), (_ANY, 2), 0, 1)
    _require("paths", "\0" not in str(description.corpus_folder))


def _check_sound(voice: VoiceData) -> None:
    marks = voice.marks
    _require("samples", voice.audio.dtype == "<i2" and voice.audio.ndim == 1)
    _shaped("pitch marks", marks, "i", (_ANY,))
    is_sorted = (marks[1:] >= marks[:-1]).all()
    _require("pitch marks", is_sorted and marks[0] >= 0 and marks[-1] <= len(voice.audio))
    _floats("pitch marks", voice.fractions, marks.shape, -1, 1)
    _shaped("voicing marks", voice.voiced, "b", marks.shape)


def _check_units(voice: VoiceData) -> None:
    units, measures, sources = voice.units, voice.units.measures, voice.description.sources
    _indices("contexts", units.contexts, (_ANY, len(Column)), 1 << 15)
    phones, halves = len(units.contexts), 2 * len(units.contexts)
    _require("phones", units.contexts[:, : Column.SYLLABLE_PART].max() < len(voice.phones))
    tone_ids, codes = units.contexts[:, [Column.TONE, Column.PHRASE_TONE]], voice.codes
    _require("tones", len(codes.tones) >= max(tone_ids.max(), 1))
    _require("accents", len(codes.accents) >= max(units.contexts[:, Column.WORD_ACCENT].max(), 1))
    _indices("units", units.spans, (halves, 2), len(voice.marks))
    sizes = (units.spans[:, 1] - units.spans[:, 0]).reshape(-1, 2)
    _require("units", sizes.min() >= 0)
    ids = units.contexts[:, Column.PHONE]
    present = np.bincount(ids) > 0
    for half in sizes.T:  # each phone needs a sound for both its halves
        _require("units", np.array_equal(np.bincount(ids, half) > 0, present))
    _require("phones", present.sum() > 1 and voice.phones.silence_id in ids)
    _floats("spectra", measures.spectra, (halves, 3, N_SPECTRAL))
    _floats("pitch values", measures.pitch, (halves, 3), -_SEMITONES, _SEMITONES)
    _floats("voicing values", measures.voicing, (halves, 3))
    _floats("durations", measures.durations_s, (halves,), 1e-6, _LONGEST_S)
    _floats("confusions", units.confusion, (phones,))
    _indices("recordings", units.recordings, (phones,), len(sources))
    _indices("places", units.places, (phones,), 1 << 30)
    _floats("times", units.starts_s, (halves,))
    _shaped("words", units.words, "i", (phones,))
    counts = np.array([len(source.words) for source in sources])
    _require("words", units.words.min() >= -1 and (units.words < counts[units.recordings]).all())
    _indices("diphones", voice.diphones, (_ANY,), phones - 1)


def _check_network(predictor: AcousticNetwork, inputs: int, phones: int) -> None:
    for layer in (predictor.first, predictor.second, predictor.output):
        _floats("predictor's weights", layer.weights, (inputs, _ANY))
        inputs = layer.weights.shape[1]
        _floats("predictor's weights", layer.biases, (inputs,))
    _require("predictor's weights", inputs == 2 * N_MEASURES)
    _floats("predictor's spreads", predictor.spread, (phones, 2, N_MEASURES), 1e-9)


def _check_tree(kind: str, tree: ContextTree, features: int, dimensions: int) -> None:
    name, mixtures = f"{kind} model's arrays", tree.mixtures
    _floats(name, mixtures.means, (_ANY, _ANY, dimensions))
    _floats(name, mixtures.precisions, mixtures.means.shape, 0)
    _floats(name, mixtures.offsets, mixtures.means.shape[:2])
    _indices(name, tree.features, (_ANY,), features)
    nodes = len(tree.features)
    _floats(name, tree.thresholds, (nodes,))
    _indices(name, tree.children, (nodes, 2), nodes)
    _indices(name, tree.leaves, (nodes,), len(mixtures.means))
    _floats(name, tree.typical_cost, (2,))
    _require(name, tree.typical_cost[1] > 0)


def _check_nip(nip: NipDatabase, sentences: int) -> None:
    name, tiers = "NIP tiers", nip.tiers
    _indices(name, nip.sentences, (_ANY,), sentences)
    for column in (tiers.spellings, tiers.phones, tiers.stresses, tiers.tags):
        _shaped(name, column, "S", nip.sentences.shape)
    _floats(name, tiers.log_frequencies, nip.sentences.shape)
    _floats(name, nip.pitch, (int(tiers.sizes.sum()),), -_SEMITONES, _SEMITONES)
    _floats(name, nip.quantiles, (2, _ANY), -_SEMITONES, _SEMITONES)


def _indices(name: str, array: np.ndarray, shape: tuple[int, ...], count: int) -> None:
    _shaped(name, array, "i", shape)
    _require(name, array.min() >= 0 and int(array.max()) < count)


def _floats(
    name: str,
    array: np.ndarray,
    shape: tuple[int, ...],
    least: float = -_LARGEST,
    most: float = _LARGEST,
) -> None:
    _shaped(name, array, "f", shape)
    _require(name, array.min() >= least and array.max() <= most)  # which NaN is not


def _shaped(name: str, array: np.ndarray, kind: str, shape: tuple[int, ...]) -> None:
    fits = array.ndim == len(shape) and all(
        wanted in (_ANY, size) for wanted, size in zip(shape, array.shape, strict=True)
    )
    is_plain = array.dtype.kind == kind and array.dtype.isnative and array.dtype != np.float16
    if not (fits and is_plain and array.size):
        raise ValueError(f"its {name} have the wrong shape or type")


def _require(name: str, holds: bool | np.bool_) -> None:
    if not holds:
        raise ValueError(f"its {name} are out of range")
