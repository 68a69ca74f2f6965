from itertools import combinations

import numpy as np
import pytest

from tests.corpus.grids import intervals, points, write_grid, write_readings
from tests.in_english import read
from workbench.base.errors import WorkbenchError
from workbench.corpus.agreement.table import Options, agreement_curve, compare_accents, table_csv
from workbench.corpus.layout.discovery import open_corpus
from workbench.prosody.alternatives import find_alternatives

# The paper's Table 1, a column to a speaker.
TABLE = {
    "f1a": "NNANN",
    "f2b": "ANAAN",
    "f3a": "ANANN",
    "m1b": "ANAAA",
    "m2b": "ANANN",
    "m3b": "ANAAA",
}


def test_entropies_are_those_of_the_papers_table_as_corrected(tmp_path):
    found = compare_accents(write_readings(tmp_path, "may be very most real", TABLE))
    assert found.readers == tuple(TABLE)
    assert found.entropy_bits == pytest.approx([0.6500, 0, 0, 1, 0.9183], abs=5e-5)
    assert table_csv(found).split("\n")[1].startswith("1,f1a/t,1,may,N,A,A,A,A,A,0.8333,0.6500,")
    assert [(level.speakers, level.groups) for level in found.curve][::4] == [(2, 15), (6, 1)]
    assert found.curve[-1].mean_percent == 40


def test_the_predictors_entropy_is_the_one_that_synthesis_uses(tmp_path):
    text = "Well, he may pay. Nobody knows."
    write_readings(tmp_path, "well he may pay nobody knows", {"a": "ANNAAN", "b": "NNAAAA"})
    (tmp_path / "b/t.txt").write_text(text)
    found = compare_accents(open_corpus(tmp_path, need_audio=False))
    best = [find_alternatives(one, 1).alternatives[0] for one in read(text).utterances]
    expected = [value for alternative in best for value in alternative.optionality]
    assert found.predicted_entropy_bits == pytest.approx(expected, abs=1e-4)


def test_the_curve_is_that_of_every_combination_tried_in_turn():
    chance = np.random.default_rng(0)
    read = chance.random((60, 6)) < 0.8
    accented = read & (chance.random((60, 6)) < chance.random((60, 1)))
    levels = agreement_curve(read, accented)
    assert [level.speakers for level in levels] == [2, 3, 4, 5, 6]
    for level in levels:
        agreed = [
            [len(set(row)) == 1 for row in accented[read[:, group].all(axis=1)][:, group]]
            for group in combinations(range(6), level.speakers)
        ]
        shares = [100 * np.mean(words) for words in agreed]
        assert level.mean_percent == pytest.approx(100 * np.concatenate(agreed).mean())
        assert level.lowest_percent == pytest.approx(min(shares))
        assert level.highest_percent == pytest.approx(max(shares))


def test_many_speakers_are_sampled_and_it_is_said():
    accented = np.random.default_rng(0).random((20, 18)) < 0.1
    levels = agreement_curve(np.ones_like(accented), accented)
    assert [levels[n].is_exhaustive for n in (0, 7, -1)] == [True, False, True]


def test_a_word_left_out_does_not_shift_the_rest(tmp_path):
    marks = {"a": "NAN-A", "b": "NANNA", "c": "NANAA"}
    found = compare_accents(write_readings(tmp_path, "the cat sat right down", marks))
    assert found.read[:, 0].tolist() == [True, True, True, False, True]
    assert found.entropy_bits.tolist() == [0, 0, 0, 1, 0]


def test_takes_count_as_readers_unless_only_the_first_is_wanted(tmp_path):
    write_readings(tmp_path, "go on", {"a": "AN", "b": "NA"}, "one")
    write_readings(tmp_path, "Go on.", {"a": "AA"}, "two")
    corpus = write_readings(tmp_path, "go off", {"b": "AA"}, "other")
    assert compare_accents(corpus).readers == ("a take 1", "a take 2", "b")
    firsts = compare_accents(corpus, Options(every_take=False))
    assert firsts.accented.tolist() == [[True, False], [False, True]]


def test_a_question_or_an_emphasis_makes_another_text(tmp_path):
    for name, text in {"s": "He won.", "q": "He won?", "e": "*He* won."}.items():
        write_readings(tmp_path, "he won", {"a": "NA", "b": "NA"}, name)
        (tmp_path / f"a/{name}.txt").write_text(text)
        (tmp_path / f"b/{name}.txt").write_text(text.rstrip("."))
    found = compare_accents(open_corpus(tmp_path, need_audio=False))
    assert [text.text for text in found.texts] == ["*He* won.", "He won?", "He won."]


def test_other_tiers_and_languages_work_without_the_predictor(tmp_path):
    for speaker, tones in {"a": "H*:0.5 L%:2", "b": "L+H*:1.5"}.items():
        grid = intervals("Satz", "schönes:1 Mädchen:2"), points("Melodie", tones)
        write_grid(tmp_path / speaker / "s.TextGrid", *grid)
    corpus = open_corpus(tmp_path, need_audio=False)
    with pytest.raises(WorkbenchError, match="Name the tier of words"):
        compare_accents(corpus)
    with pytest.raises(WorkbenchError, match="Did you mean Melodie"):
        compare_accents(corpus, Options("Satz", "melody"))
    found = compare_accents(corpus, Options("Satz", "Melodie"))
    assert found.accented.tolist() == [[True, False], [False, True]]
    assert np.isnan(found.predicted).all() and "only English" in found.summary


def test_a_reading_without_a_tier_of_accents_is_not_one_without_accents(tmp_path):
    write_readings(tmp_path, "go on", {"a": "AN", "b": "NN"})
    write_grid(tmp_path / "c/t.TextGrid", intervals("words", "go:1 on:2"))
    found = compare_accents(open_corpus(tmp_path, need_audio=False))
    assert (found.readers, found.skipped[0].name) == (("a", "b"), "c/t")


def test_a_corpus_with_no_shared_text_says_so(tmp_path):
    with pytest.raises(WorkbenchError, match="share a text"):
        compare_accents(write_readings(tmp_path, "go on", {"a": "AN"}))
