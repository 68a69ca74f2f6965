"""Each kind, from its design to its results. Every answer here is simulated."""

import csv
import io
from dataclasses import replace
from xml.etree import ElementTree

import pytest

from tests.evaluation.listening.made import answer, frozen, make, side_of, tone
from workbench.base.errors import WorkbenchError
from workbench.evaluation.listening.analysis.analyse import analyse
from workbench.evaluation.listening.design.design import Continuum, Design, Kind
from workbench.evaluation.listening.running.session import ListenerSession
from workbench.evaluation.listening.running.simulation import simulate


def table(results, name, *columns):
    return [tuple(record[key] for key in columns) for record in results.section(name).records]


def test_preferences_with_the_counts_of_badino_et_al_give_their_table(tmp_path):
    test = make(tmp_path, "preference", "abcdefghijklmno", no_preference=True, both_orders=True)
    pairs = [("old", "old")] * 191 + [("new", "new")] * 103 + [(None, None)] * 78
    pairs += [("old", "new")] * 120 + [("old", None)] * 85 + [(None, "new")] * 113
    for listener in range(46):
        votes = dict(zip("abcdefghijklmno", pairs[listener::46], strict=True))

        def rule(shown, votes=votes):
            return [side_of(votes[shown[0].sentence][shown[0].condition == "old"], shown)]

        answer(test, f"L{listener}", rule)
    results = analyse(test)
    counts = "pairs", "for_first", "for_second", "no_preference"
    assert table(results, "summary", *counts) == [
        ("all", 587, 439, 354),
        ("consistent", 191, 103, 78),
    ]
    (excluded, split), consistent = table(results, "summary", "p_excluded", "p_split")
    assert (f"{split:.5f}", max(excluded, *consistent) < 0.00001) == ("0.00007", True)
    for name, rows in (("by_sentence", 30), ("by_listener", 92)):
        parts = table(results, name, "pairs", "for_first")
        assert (len(parts), sum(count for pairs, count in parts if pairs == "all")) == (rows, 587)


def test_each_question_has_its_own_result_and_practice_does_not_count(tmp_path):
    test = make(tmp_path, "preference", questions=("Casual?", "Clear?"), practice=2)
    answer(test, "a", lambda shown: [side_of("new", shown), side_of("old", shown)])
    assert table(analyse(test), "summary", "question", "for_first", "for_second") == [
        ("Casual?", 0, 2),
        ("Clear?", 2, 0),
    ]


def test_cmos_is_for_the_condition_whichever_side_it_was_on(tmp_path):
    test = make(tmp_path, "cmos", "abcd", ("low", "mid", "top"))
    merit = {"low": 0, "mid": 1, "top": 2}
    answer(test, "a", lambda s: [3 + merit[s[1].condition] - merit[s[0].condition]])
    answer(test, "b", lambda _: [3])
    results = analyse(test)
    assert table(results, "summary", "first", "second", "cmos") == [
        ("low", "mid", -0.5),
        ("low", "top", -1),
        ("mid", "top", -0.5),
    ]
    # Four answers of -2 and four of 0: t(7) = 2.3646, and the standard error is 0.37796.
    assert table(results, "summary", "low", "high")[1] == pytest.approx(
        (-1.8937, -0.1063), abs=1e-4
    )
    assert table(results, "by_condition", "cmos") == [(-0.75,), (0,), (0.75,)]
    assert table(analyse(test, ["b"]), "summary", "cmos") == [(-1,), (-2,), (-1,)]


def test_recognition_and_agreement_are_those_of_strom_et_al(tmp_path):
    words = ["Can", "he", "show", "us", "how", "to", "make", "it", "pay?"]
    # For each emphasis in their table 2: how many of 15 found it, and how many chose "pay".
    heard = {0: (14, 1), 1: (0, 11), 2: (3, 11), 3: (0, 8), 4: (12, 3), 6: (0, 12), 8: (13, 0)}
    texts = [" ".join(w.upper() if n == at else w for n, w in enumerate(words)) for at in heard]
    test = make(tmp_path, "prominence", texts, ["units"])
    for listener in range(15):

        def rule(shown, listener=listener):
            found, last = heard[at := shown[0].emphasised[0]]
            return [at if listener < found else 8 if listener < found + last else 5]

        answer(test, f"L{listener}", rule)
    results = analyse(test)
    [summary] = table(results, "by_sentence", "percent", "agreement_percent", "chance_percent")
    assert summary == pytest.approx((40, 77.14, 100 / 9), abs=0.005)
    agreed = [value for (value,) in table(results, "by_stimulus", "agreed_on")]
    assert agreed == ["Can", "pay?", "pay?", "pay?", "how", "pay?", "pay?"]
    assert ("show", "pay?", 11) in table(results, "confusions", "intended", "chosen", "count")


def test_ranks_and_grades_follow_the_versions_and_show_who_missed_the_reference(tmp_path):
    test = make(tmp_path, "ranking", "ab", ("nip", "rules", "natural"), reference="natural")
    for name, order in (
        ("a", "natural nip rules"),
        ("b", "natural nip rules"),
        ("c", "nip rules natural"),
    ):
        ranks = order.split().index
        answer(test, name, lambda s, ranks=ranks: [ranks(o.condition) for o in s for _ in "rg"])
    results = analyse(test)
    means = [value for (value,) in table(results, "summary", "mean_rank")]
    assert means == pytest.approx([5 / 3, 8 / 3, 5 / 3])
    assert ("natural", "Excellent", 4) in table(results, "grades", "condition", "grade", "count")
    assert table(results, "reference", "listener", "ranked_first") == [("a", 2), ("b", 2), ("c", 0)]
    assert table(results, "pairs", "first", "second", "listeners_for_first")[0] == (
        "nip",
        "rules",
        3,
    )


def test_no_plot_of_a_listener_who_is_left_out_stays_among_the_results(tmp_path):
    test = make(tmp_path, "ranking")
    simulate(test, 3)
    analyse(test).write(tmp_path / "out", pytest.fail)
    written = analyse(test, ["simulated 2"]).write(tmp_path / "out", pytest.fail)
    assert set((tmp_path / "out").glob("[!.]*")) == set(written)


def test_identification_crosses_over_between_the_listeners_boundaries(tmp_path):
    for step in range(1, 11):
        tone(tmp_path / "rise" / f"{step}.wav", 200 + 10 * step)
    steps = (Continuum(str(tmp_path / "rise")),)
    design = Design(Kind.IDENTIFICATION, labels=("said", "asked"), continua=steps, repeats=2)
    test = frozen(design, tmp_path / "test").test
    assert [stimulus.origin for stimulus in test.stimuli.values()][-2:] == [
        "file 9.wav",
        "file 10.wav",
    ]
    for last in (4, 6):
        answer(test, f"L{last}", lambda shown, last=last: [int(shown[0].step > last)])
    results = analyse(test)
    shares = [
        percent
        for label, percent in table(results, "summary", "label", "percent")
        if label == "asked"
    ]
    assert shares == [0] * 4 + [50] * 2 + [100] * 4
    boundaries = dict(table(results, "boundaries", "listener", "boundary"))
    assert boundaries == pytest.approx({None: 5.5, "L4": 4.5, "L6": 6.5})


@pytest.mark.parametrize("kind", Kind)
def test_files_keep_text_as_text_and_call_simulated_answers_so(tmp_path, kind):
    names = "=1+1", '@<b>"x";'
    test = make(tmp_path, kind, ["-A *b* & c"], names, labels=names, questions=("+q",))
    simulate(test, 2)
    cells = set()
    for path in analyse(test).write(tmp_path / "out", pytest.fail):
        if path.suffix == ".svg":
            assert "(simulated answers)" in ElementTree.parse(path).findtext("{*}title")
            continue
        rows = list(csv.DictReader(io.StringIO(path.read_text("utf-8-sig"))))
        assert {row["simulated"] for row in rows} == {"TRUE"}
        cells |= {cell for row in rows for cell in row.values()}
    assert "'=1+1" in cells
    assert not [cell for cell in cells if cell.startswith(("=", "@", "+", "-A"))]


def test_simulated_answers_give_way_to_any_others(tmp_path):
    test = make(tmp_path, "preference")
    with pytest.raises(WorkbenchError, match="no answers"):
        analyse(test)
    simulate(test, 3)
    ListenerSession(test, "someone").answer([0], 2, 1.0)
    results = analyse(replace(test))
    assert (results.is_simulated, results.description) == (False, "1 listener, 1 trial")
    assert "someone has answered 1 of 2 trials" in results.warnings[-1]
