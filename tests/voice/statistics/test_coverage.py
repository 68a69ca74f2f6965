import numpy as np
import pytest

from tests.in_english import read_transcript
from tests.voice.english import CODES
from workbench.corpus.annotation.tiers import Labels
from workbench.text.tones import TOBI
from workbench.text.utterance import Break
from workbench.voice.contexts import describe
from workbench.voice.statistics.coverage import PLAIN, Detail, DiphoneKeys

KEYS = DiphoneKeys(CODES)
LINES = ["Well, is the *garden* open?", "Hmm.", "No[300ms] more, thank you.", "Tea,[~] or milk!"]


def names(text, detail=PLAIN):
    return set(map(KEYS.name_of, KEYS.count_in_text([read_transcript(text)], detail).indices))


def table_of(text):
    """As a voice holds a recording whose speaker obeyed the text."""
    words = read_transcript(text)
    breaks = [Break.PHRASE if word.tone or word.marks.pause_ms else Break.NONE for word in words]
    emphases = tuple(word.emphasis for word in words)
    tones = tuple(word.tone for word in words)
    accents = tuple(map(TOBI.accent_if, emphases))
    return describe(words, Labels(accents, emphases, tuple(breaks), tones), CODES).table


def test_a_diphone_has_the_stress_of_each_half_and_the_boundary_between():
    assert names("Easy day.") == {"SIL # 'IY", "'IY . Z", "Z IY", "IY # 'D", "'D 'EY", "'EY # SIL"}


def test_a_comma_puts_a_pause_between_two_words():
    assert "'OW # 'S" in names("Go see.") - names("Go, see.")


def test_emphasis_tells_only_vowels_apart_and_only_when_asked():
    assert names("We *stay*.") == names("We stay.")
    detail = Detail(emphasis=True)
    assert names("We *stay* up.", detail) - names("We stay up.", detail) == {
        "'T 'EY*",
        "'EY* # 'AH",
    }


def test_tone_tells_a_question_from_a_statement_only_when_asked():
    assert names("You stay?") == names("You stay.")
    assert "'T[H-H%] 'EY[H-H%]" in names("You stay?", Detail(tone=True))


@pytest.mark.parametrize("detail", [PLAIN, Detail(True, False), Detail(True, True)])
def test_a_text_and_its_recordings_have_the_same_counts(detail):
    in_text = KEYS.count_in_text(map(read_transcript, LINES), detail).sum(axis=0)
    in_voice = KEYS.count_in_table(np.concatenate([table_of(line) for line in LINES]), detail)
    assert np.array_equal(in_text, in_voice)


def test_counts_do_not_depend_on_how_many_words_are_described_at_once(monkeypatch):
    whole = KEYS.count_in_text(map(read_transcript, LINES))
    monkeypatch.setattr("workbench.voice.statistics.coverage._WORDS_AT_ONCE", 3)
    assert (KEYS.count_in_text(map(read_transcript, LINES)) != whole).nnz == 0


@pytest.mark.parametrize(("word", "size"), [("ace", 3), ("garden", 4), ("understand", 6)])
def test_a_last_syllable_has_the_diphones_into_it_and_out_of_it(word, size):
    words = [read_transcript(text)[0].syllables for text in ("open", word)]
    keys = KEYS.count_in_last_syllables(words)[[1]].indices
    table = table_of(f"{word}?")
    assert len(keys) == size
    assert set(keys) == set(np.flatnonzero(KEYS.found_at_phrase_ends(table, TOBI.question, False)))
    assert not KEYS.found_at_phrase_ends(table, TOBI.statement, False).any()
