import pytest

from tests.in_english import read
from workbench import Synthesizer, Voice
from workbench.base.errors import WorkbenchError
from workbench.prosody.search_size import check_search_size

LONG = "the old man went down to the river and then " * 50


def test_the_longest_sentence_speaks_with_no_punctuation(voice):
    words = Synthesizer(Voice(voice), k=1, survivors=5).say(LONG).words
    assert [word.text for word in words] == LONG.split()


def test_a_sentence_of_pauses_past_ten_minutes_is_refused():
    with pytest.raises(WorkbenchError, match="10 minutes"):
        check_search_size(read("go[60000ms] " * 11).utterances[0], 1, 1)


def test_the_largest_search_is_refused_on_it_with_what_would_fit(voice):
    with pytest.raises(WorkbenchError, match=r"500 words\. Ask for at most 13 alternatives"):
        Synthesizer(Voice(voice), k=200, survivors=2000).say(LONG)
    check_search_size(read(LONG).utterances[0], 13, 2000)
