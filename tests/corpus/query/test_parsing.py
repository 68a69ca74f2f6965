import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.corpus.grids import intervals, points, write_grid, write_question
from workbench.corpus.layout.discovery import open_corpus
from workbench.corpus.query.matching import evaluator
from workbench.corpus.query.parsing.parser import NOT_LABELS, NOT_TIERS, parse
from workbench.corpus.query.parsing.syntax import Items, QueryError, Verbatim
from workbench.corpus.query.parsing.tokens import pointing, written
from workbench.corpus.query.search import search


@pytest.fixture(scope="module")
def corpus(tmp_path_factory):
    return write_question(tmp_path_factory.mktemp("corpus"))


def labels(corpus, query):
    return ", ".join(hit.label for hit in search(corpus, query).hits)


@pytest.mark.parametrize(
    ("query", "found"),
    [
        ("phones[vowel, accented, duration > 120ms] in last words before tones[H-H%]", "AE1"),
        ("phones[vowel, accented, duration > 120ms]", "AE1, AO1"),
        ("phones[AE, duration >= 0.12 s]", "AE1, AE1"),
        ("phones[duration = 120ms]", "AE1"),
        ("words", "The, cat, seeing, Anna, the, dog"),
        ("WORDS[the]", "The, the"),
        ("words = cat | dog", "cat, dog"),
        ("words != the", "cat, seeing, Anna, dog"),
        ("words[/^T/ or /A$/i]", "The, Anna"),
        ("words[not (the | cat), not accented]", "seeing"),
        ("words[unaccented, speaker = bo]", "the"),
        ("words[recording = q, start >= 1s]", "Anna"),
        ("words[pause, start > 0s, end < 1s]", ""),
        ("words[the] then words", "The cat, the dog"),
        ("words[cat] then words[pause] then words", "cat · seeing"),
        ("words[cat] then words", None),
        ("words before words[seeing]", "cat"),
        ("words directly before words[seeing]", None),
        ("words before words[pause] and not last in (words then words)", None),
        ("words anywhere before words[Anna]", "The, cat, seeing"),
        ("words after tones[L-H%]", "seeing"),
        ("words before tones[L-H%] or before tones[L-L%]", "cat, dog"),
        ("tones in words[cat]", "L-H%"),
        ("words containing accents[emphasis]", "Anna"),
        ("words not containing phones[nasal] and containing phones[stop, voiced]", "dog"),
        ("first phones[vowel] in words[seeing | Anna]", "IY1, AE1"),
        ("phones[vowel] first in words", "AE1"),
        ("2nd last syllables in words", "S IY1, AE1"),
        ("syllables[stressed] not last in words", "S IY1, AE1"),
        ("last words", "Anna, dog"),
        ("last words[unaccented] before tones[H-H%]", "seeing"),
        ("2nd words before tones[H-H%]", "seeing"),
        ("first words containing accents", "cat, dog"),
        ("tones[L-L%] or words[dog]", "dog, L-L%"),
        ("any[AE1]", "AE1, AE1, AE1"),
        ("/^ton/[/H%$/]", "L-H%, H-H%"),
    ],
)
def test_a_query_finds(corpus, query, found):
    hits = list(search(corpus, query).hits)
    assert (", ".join(hit.label for hit in hits) if hits else None) == found


@pytest.mark.parametrize(
    ("query", "at", "fix"),
    [
        ("phones in wrods[the]", "wrods", "words"),
        ("vowels", "vowels", "phones[vowel]"),
        ("words befor tones", "befor", "before"),
        ("words with accents", "with", "containing"),
        ("words[duraton > 1s]", "duraton", "duration"),
        ("words[duration > 120]", "120", "120ms"),
        ("words[duration > 0,2s]", "0,2s", "0.2s"),
        ("words[duration > 5 Hz]", "5 Hz", None),
        ("words[f0 > 200]", "f0", None),
        ("words[speaker = ana]", "ana", "anna"),
        ("words[and]", "and", '"and"'),
        ("words[the cat]", "cat", None),
        ("words[the", "[", None),
        ("(words in words", "(", None),
        ("words)", ")", None),
        ('words["the]', '"', None),
        ("words[/a)b/]", ")", None),
        ("words[/(a{9999}){9999}/]", "/(a{9999}){9999}/", None),
        ("words then tones", "then", "before"),
        ("words last before tones", "last", None),
        ("words in", "", None),
    ],
)
def test_a_mistake_is_shown_at_its_place(corpus, query, at, fix):
    with pytest.raises(QueryError) as raised:
        search(corpus, query)
    start, end = raised.value.place
    assert (query[start:end], raised.value.fix) == (at, fix)


def test_carets_lie_under_the_mistake_among_wide_letters():
    query = "語[a]\n  in 語 befor x"
    with pytest.raises(QueryError) as raised:
        parse(query)
    message, *shown = pointing(query, raised.value).split("\n")
    assert "line 2, column 8" in message
    assert shown == ["    in 語 befor x", "          ^^^^^"]


def test_likely_slips_are_noted_though_the_query_runs(corpus, tmp_path):
    assert [note.fix for note in search(corpus, "phones[vowle] in words[seing]").notes] == [
        "vowel",
        "seeing",
    ]
    assert search(corpus, "words[^t.*]").notes[0].fix == "/^t.*/"
    write_grid(tmp_path / "a.TextGrid", intervals("words", "stop:1 go:2"))
    stop = open_corpus(tmp_path, need_audio=False)
    assert search(stop, "words[stop]").notes[0].fix == '"stop"'
    assert labels(stop, 'words["stop"]') == "stop"


def test_any_name_and_any_script_can_be_searched(tmp_path):
    write_grid(
        tmp_path / "a.TextGrid",
        intervals("Спикер 1", 'e\u0301te\u0301:1 a+"b":2 調子:3'),
        intervals("in", "ˈɛ̃ː:1 t͡ʃ:2 pʰ:3"),
        intervals("in", "Z:1 a~:2 z:3"),
        points("ToBI", "L+H*:0.5 !H*:1.5 H%:3"),
    )
    corpus = open_corpus(tmp_path, need_audio=False)
    assert labels(corpus, '"спикер 1"[été | "a ""b""" | /\\p{Han}/]') == 'été, a "b", 調子'
    assert labels(corpus, '"in"[vowel]') == "ˈɛ̃ː, a~"
    assert labels(corpus, '"in"[affricate | stop and voiceless | Z]') == "Z, t͡ʃ, pʰ"
    assert labels(corpus, "“Спикер 1”[accented] not containing ToBI[!H*]") == "été"


@given(st.text("ab /'\"[]()|,<>=!*%\n“”", min_size=1).filter(lambda text: text == text.strip()))
def test_any_name_can_be_written(name):
    query = f"{written(name, NOT_TIERS)}[{written(name, NOT_LABELS)}]"
    assert parse(query) == Items(Verbatim(name), Verbatim(name))


PIECES = 'words tones in not last 2nd 0th before directly then and or ( ) [ ] , | = != > / " a '
PIECES += "duration f0 3ms 1e999 vowel /a/ /(/ any speaker"


@settings(max_examples=300, deadline=None)
@given(st.lists(st.sampled_from(PIECES.split()), max_size=9).map(" ".join))
def test_any_text_gives_hits_or_an_error_within_it(corpus, query):
    try:
        search(corpus, query)
    except QueryError as error:
        assert 0 <= error.place[0] <= error.place[1] <= len(query)


@pytest.mark.parametrize("query", ["(" * 5000, "a[" + "(" * 5000, "a in " * 5000, "a then " * 999])
def test_an_endless_query_is_refused(query):
    with pytest.raises(QueryError, match="too many parts"):
        parse(query)


def test_a_runaway_expression_times_out_at_its_place(tmp_path, monkeypatch):
    monkeypatch.setattr(evaluator, "LABEL_TIMEOUT_S", 0.05)
    write_grid(tmp_path / "a.TextGrid", intervals("t", "a" * 60 + "!:1"))
    with pytest.raises(QueryError, match="too long") as raised:
        search(open_corpus(tmp_path, need_audio=False), r"t[/^(a|aa)+\1$/]")
    assert raised.value.place == (2, 15)


def test_a_hit_has_its_context_within_its_own_recording(corpus):
    *_, last, first, _ = search(corpus, "syllables").hits
    assert (last.before, last.after, last.word) == ("S IY1 | IH0 NG | AE1", "·", "Anna")
    assert (first.before, first.after, first.word) == ("", "D AO1 G", "the")


def test_public_files_answer_in_their_own_terms(shared_data):
    tobi, french = (open_corpus(shared_data / name) for name in ("tobi", "french"))
    assert labels(tobi, "words[accented]") == "My, Randy, Keller, June, third"
    assert labels(tobi, "words before tones[H% | L-L%]") == "Keller, third"
    assert labels(tobi, "words containing breaks[4]") == "Keller, third"
    assert labels(french, "PhonAlign[vowel] in TokensAlign[réussi | train]") == "e, y, i, U~"


def test_without_syllables_an_accent_that_misses_the_vowels_goes_to_the_main_stress(tmp_path):
    write_grid(
        tmp_path / "a.TextGrid",
        intervals("words", "Anna:3 canoe:7"),
        intervals("phones", "AE1:1 N:2 AH0:3 K:4 AH2:5 N:6 UW1:7"),
        points("tones", "H*:1.2 L*:4.5"),
    )
    assert labels(open_corpus(tmp_path, need_audio=False), "phones[vowel, accented]") == "AE1, AH2"
