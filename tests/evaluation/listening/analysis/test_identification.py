from dataclasses import replace

import pytest

from tests.evaluation.listening.made import answer, frozen, tone
from workbench.evaluation.listening.analysis.analyse import analyse
from workbench.evaluation.listening.design.design import Design, Kind, SoundFile


def freeze(folder, *rows):
    """Each row is a sentence, a condition and perhaps a step."""
    sounds = tuple(
        SoundFile(tone(folder / f"{at}.wav", 200 + 20 * at), *row) for at, row in enumerate(rows)
    )
    design = Design(Kind.IDENTIFICATION, labels=("said", "asked"), sounds=sounds, practice=0)
    return frozen(design, folder / "test")


def places(test):
    return [(stimulus.condition, stimulus.step) for stimulus in test.stimuli.values()]


def test_sounds_are_pooled_by_their_conditions_whatever_the_order_of_rows(tmp_path):
    rows = "a rise", "a fall", "b fall", "b flat", "b rise", "c flat", "c rise", "c fall"
    made = freeze(tmp_path, *map(str.split, rows))
    rises = {f"file {at}.wav" for at, row in enumerate(rows) if "rise" in row}
    answer(made.test, "L", lambda shown: [int(shown[0].origin in rises)])
    results = analyse(made.test)
    summary = results.section("summary")
    assert [
        (row["condition"], row["step"], row["count"], row["answers"])
        for row in summary.records
        if row["label"] == "asked"
    ] == [("fall", 1, 0, 3), ("flat", 2, 0, 2), ("rise", 3, 3, 3)]
    overall = results.section("boundaries").records[0]
    assert (overall["condition"], overall["boundary"]) == ("fall to rise", pytest.approx(2.5))
    assert "1 fall, 2 flat, 3 rise" in summary.charts[0].caption
    assert '1 "fall", 2 "flat", 3 "rise"' in made.warnings[0] and not results.warnings


def test_a_step_given_in_one_sentence_holds_for_its_condition_in_the_others(tmp_path):
    made = freeze(tmp_path, ("a", "rise", 2), ("a", "fall", 1), ("b", "rise"), ("b", "fall"))
    assert (places(made.test), made.warnings) == ([("rise", 2), ("fall", 1)] * 2, ())


def test_a_condition_with_several_sounds_is_a_continuum_of_its_own(tmp_path):
    test = freeze(tmp_path, *[("a", "man"), ("a", "woman")] * 2, ("a", "natural")).test
    assert places(test) == [("man", 1), ("woman", 1), ("man", 2), ("woman", 2), ("natural", 1)]
    answer(test, "L", lambda _: [0])
    fitted = {row["condition"] for row in analyse(test).section("boundaries").records}
    assert fitted == {"man", "woman", "natural"}


@pytest.mark.parametrize(("second", "warnings"), [(("fall", "rise"), 0), (("rise", "fall"), 1)])
def test_a_test_that_was_frozen_by_row_order_is_analysed_with_a_warning_if_that_mixed_conditions(
    tmp_path, second, warnings
):
    test = freeze(tmp_path, ("a", "fall"), ("a", "rise"), *(("b", name) for name in second)).test
    by_row = tuple(
        replace(stimulus, condition="continuum", step=1 + at % 2)
        for at, stimulus in enumerate(test.manifest.stimuli)
    )
    test = replace(test, manifest=replace(test.manifest, stimuli=by_row))
    answer(test, "L", lambda shown: [shown[0].step - 1])
    results = analyse(test)
    assert results.section("boundaries").records[0]["boundary"] == pytest.approx(1.5)
    assert ["pools fall and rise" in line for line in results.warnings] == [True] * warnings
