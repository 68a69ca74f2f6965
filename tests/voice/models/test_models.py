import numpy as np
import pytest
from scipy.fft import dct

from tests.in_english import read_transcript
from tests.voice.english import CODES
from workbench.corpus.annotation.tiers import Labels
from workbench.text.tones import TOBI
from workbench.text.utterance import Break
from workbench.voice.build.training import train_tree
from workbench.voice.contexts import Column, describe
from workbench.voice.models.observations import phrase_observations, syllable_observations
from workbench.voice.units import PITCH


@pytest.fixture
def contexts():
    breaks = (Break.PHRASE, Break.NONE, Break.PHRASE)
    labels = Labels(
        (TOBI.usual_accent, None, TOBI.usual_accent),
        (False,) * 3,
        breaks,
        (TOBI.continuation, None, TOBI.question),
    )
    return describe(read_transcript("No, a banana?"), labels, CODES)


def test_contexts_place_silences_accents_and_tones(contexts):
    names = " ".join(contexts.phones.names[phone] for phone in contexts.table[:, Column.PHONE])
    assert names == "SIL N OW SIL AH B AH N AE N AH SIL"
    syllables = contexts.table[contexts.nuclei]
    assert syllables[:, Column.ACCENT].tolist() == [1, 0, 0, 1, 0]
    assert syllables[:, Column.TO_PHRASE_END].tolist() == [0, 3, 2, 1, 0]
    assert (syllables[:, Column.TONE] == CODES.tone_id(TOBI.question)).tolist() == [0, 0, 0, 1, 1]


def test_observations_are_differences_and_cosine_coefficients(contexts):
    values = np.array([[1.0, 2], [1.5, 1], [0.5, 4], [1, 0], [2, -3]])
    assert syllable_observations(values)[2].tolist() == [-1, 3, -1.5, 4]
    first, second = phrase_observations(contexts, values)
    assert first.tolist() == [1, 2, 0, 0, 0, 0]
    assert second == pytest.approx(dct(values[1:], axis=0)[:3].ravel() / 8)


def test_one_context_can_hold_two_ways_to_say_it():
    random = np.random.default_rng(0)
    context = np.arange(600) % 2
    values = np.where(context, random.choice([-4.0, 4.0], 600), 10) + random.normal(0, 0.5, 600)
    tree = train_tree(context[:, None], values[:, None], leaf_size=50, least_spread=np.array([0.1]))
    mixtures = tree.predict(np.array([[0], [1]]))
    used = [sorted(m[o < 100, 0]) for m, o in zip(mixtures.means, mixtures.offsets, strict=True)]
    assert used[0] == pytest.approx([10], abs=0.2)
    assert used[1] == pytest.approx([-4, 4], abs=0.2)


def test_the_predictor_explains_much_of_the_speakers_pitch(voice):
    actual = voice.units.measures.vectors(slice(None))[:, PITCH]
    predicted = voice.models.predictor.predict(voice.units.contexts, voice.codes)[:, PITCH]
    assert np.corrcoef(actual, predicted)[0, 1] > 0.5
