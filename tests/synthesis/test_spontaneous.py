import numpy as np
import pytest

import workbench
from tests.in_english import read
from workbench.shaping.edits import Length
from workbench.synthesis.edits import Edits
from workbench.synthesis.engine import Engine
from workbench.synthesis.provenance import name_unit
from workbench.synthesis.settings import EngineKind, Settings
from workbench.voice.contexts import Column

# Said casually, "probably" loses its second syllable.
TEXT, PROBABLY = "It is probably better.", 2


@pytest.fixture(scope="module")
def speak(voice):
    engine, utterance = Engine(voice), read(TEXT).utterances[0]
    return lambda casualness, **edits: engine.speak(
        utterance, Settings(k=1, casualness=casualness), Edits(**edits)
    )


def units_of(rendition, word):
    owners = rendition.step_words
    return rendition.units[owners == word].tolist()


@pytest.mark.parametrize("engine", list(EngineKind))
def test_the_reported_phones_are_those_of_the_units(say, voice, engine):
    careful, casual = (say(TEXT, k=2, engine=engine, casualness=level) for level in (0, 1))
    for rendition in casual.renditions:
        assert rendition.words[-1].phones == ("B", "EH1", "D", "ER0")
        for index, word in enumerate(rendition.words):
            heard = [voice.units.contexts[u // 2, Column.PHONE] for u in units_of(rendition, index)]
            assert [voice.phones.names[phone] for phone in heard[::2]] == [
                label.rstrip("012") for label in word.phones
            ]
    accents = [
        [alternative.accents for alternative in ranked.symbolic.alternatives]
        for ranked in (careful, casual)
    ]
    assert accents[0] == accents[1]


def test_a_length_stays_on_its_syllable_when_an_earlier_one_is_lost(speak):
    readings = speak(1, lengths=(Length(PROBABLY, 2, 0.3),))
    rendition = readings.renditions[0]
    syllables = rendition.phrasing.words[PROBABLY].syllables
    edges_s = rendition.words[PROBABLY].edges_s
    assert len(syllables) == 2 and not readings.warnings
    assert edges_s[-1] - edges_s[len(syllables[0].phones)] == pytest.approx(0.3, abs=0.02)


def test_a_length_on_a_lost_syllable_is_set_aside_with_a_warning(speak):
    readings = speak(1, lengths=(Length(PROBABLY, 1, 0.3),))
    assert readings.renditions[0].words == speak(1).renditions[0].words
    assert "probably" in readings.warnings[0]


@pytest.mark.parametrize(("made_at", "spoken_at"), [(0, 1), (1, 0)])
def test_a_forced_unit_stays_on_its_phone(selection_of, speak, voice, made_at, spoken_at):
    rendition = speak(made_at).renditions[0]
    step = np.flatnonzero(rendition.step_words == PROBABLY)[-1]  # the end of its last vowel
    unit = int(selection_of(rendition).search.candidates[step].units[-1])
    forced = rendition.forcing(step, name_unit(voice, unit))
    assert rendition.step_of(forced) == step
    assert units_of(speak(spoken_at).renditions[0], PROBABLY)[-1] != unit
    assert units_of(speak(spoken_at, forced=(forced,)).renditions[0], PROBABLY)[-1] == unit


def test_the_library_takes_a_style(voice_folder):
    voice = workbench.Voice.load(voice_folder)
    speech = workbench.Synthesizer(voice, k=1, style="spontaneous").say(TEXT)
    assert speech.words[-1].phones == ("B", "EH1", "D", "ER0")
    with pytest.raises(workbench.WorkbenchError, match="read or spontaneous"):
        workbench.Synthesizer(voice, style="sloppy")
