import json
import shutil
from collections import Counter
from dataclasses import replace
from itertools import pairwise

import pytest

from tests.evaluation.listening.made import answer, make
from workbench.base.errors import WorkbenchError
from workbench.evaluation.listening.analysis.analyse import analyse
from workbench.evaluation.listening.running.answers import (
    AnswerFile,
    collect_answers,
    import_answer_files,
    path_for,
    write_answers,
)
from workbench.evaluation.listening.running.frozen_test import load_test
from workbench.evaluation.listening.running.session import ListenerSession, presentation_order
from workbench.evaluation.listening.running.web_page import export_page

NO_ANSWERS = shutil.ignore_patterns("answers")


@pytest.fixture
def test(tmp_path):
    return make(tmp_path, "preference", "abcd", practice=1)


def test_each_listener_has_an_order_and_sides_of_their_own_which_are_fair(test):
    orders = [presentation_order(test, f"P{number}") for number in range(400)]
    assert orders[0] == presentation_order(load_test(test.folder), "P0")
    assert all(order[0].trial.is_practice and len(order) == 5 for order in orders)
    assert len(set(orders)) > 200
    sides = Counter(
        presentation.stimuli
        for order in orders
        for presentation in order
        if not presentation.trial.is_practice
    )
    assert len(sides) == 8
    assert all(160 < count < 240 for count in sides.values())


def test_the_two_orders_of_a_pair_are_kept_apart(tmp_path):
    test = make(tmp_path, "preference", "abcdefgh", both_orders=True)
    for number in range(20):
        presentations = presentation_order(test, f"P{number}")
        assert len({shown.stimuli for shown in presentations}) == 16
        assert all(set(a.stimuli) != set(b.stimuli) for a, b in pairwise(presentations[:-1]))


def test_an_interrupted_test_resumes_at_the_next_trial(test):
    first = ListenerSession(test, "Zoë/..")
    first.answer([0], 2, 1.0)
    first.answer([1], 2, 1.0)
    again = ListenerSession(load_test(test.folder), " Zoe\u0308/.. ")
    assert (again.current, again.position_text) == (first.presentations[2], "2 of 4")
    again.answer([0], 2, 1.0)
    with pytest.raises(WorkbenchError, match="somewhere else"):
        first.answer([1], 2, 1.0)
    assert [given.choices for given in collect_answers(test).by_listener["Zoë/.."].answers] == [
        (0,),
        (1,),
        (0,),
    ]


def sent_by(listener, test, folder):
    """Give the file of a listener who began long ago elsewhere, and answered once."""
    session = ListenerSession(
        load_test(shutil.copytree(test.folder, folder, ignore=NO_ANSWERS)), listener
    )
    session.answer([1], 1, 1.0)
    answer_file = replace(session.answer_file, started="2001-01-01T00:00:00Z")
    write_answers(answer_file, path := folder / f"answers-{answer_file.id}.json")
    return path


def choices_by_name(test):
    return {
        name: [given.choices[0] for given in answer_file.answers]
        for name, answer_file in collect_answers(test).by_listener.items()
    }


@pytest.mark.parametrize("is_copied_in", [False, True])
@pytest.mark.parametrize("answered_before", [0, 2])
def test_a_namesakes_answers_are_never_resumed(test, tmp_path, answered_before, is_copied_in):
    for _ in range(answered_before):
        ListenerSession(test, "Kim").answer([0], 1, 1.0)
    sent = sent_by("Kim", test, tmp_path / "remote")
    shutil.copy(sent, test.folder / "answers") if is_copied_in else import_answer_files(
        test, [sent]
    )
    session = ListenerSession(test, "Kim")
    session.answer([0], 1, 1.0)
    assert choices_by_name(test) == {"Kim": [0] * (answered_before + 1), "Kim (2)": [1]}
    assert len(session.warnings) == (not answered_before)
    with pytest.raises(WorkbenchError, match="imported answers"):
        ListenerSession(test, "Kim (2)")


def test_a_local_sheet_that_was_continued_elsewhere_is_still_resumed(test, tmp_path):
    ListenerSession(test, "Kim").answer([0], 1, 1.0)
    laptop = load_test(shutil.copytree(test.folder, tmp_path / "laptop"))
    ListenerSession(laptop, "Kim").answer([1], 1, 1.0)
    import_answer_files(test, [laptop.folder / "answers"])
    ListenerSession(test, "Kim").answer([0], 1, 1.0)
    assert choices_by_name(test) == {"Kim": [0, 1, 0]}


def test_namesakes_that_the_first_release_imported_are_not_guessed_between(test, tmp_path):
    ListenerSession(test, "Kim").answer([0], 1, 1.0)
    sent = sent_by("Kim", test, tmp_path / "remote")
    kept = sent.rename(test.folder / "answers" / sent.name.removeprefix("answers-"))
    with pytest.raises(WorkbenchError, match=f'{kept.name}.*Put "imported-"'):
        ListenerSession(test, "Kim")
    kept.rename(kept.with_name(f"imported-{kept.name}"))
    assert ListenerSession(test, "Kim").answer_file.answers[0].choices == (0,)


def test_a_missing_or_changed_stimulus_is_reported_before_the_start(test, tmp_path):
    gone, changed, *_ = map(test.path_of, test.stimuli)
    gone.replace(changed)
    for start in (
        lambda: ListenerSession(test, "a"),
        lambda: export_page(test, tmp_path / "a.html"),
    ):
        with pytest.raises(
            WorkbenchError, match=f"{gone.name}.* missing.\n.*{changed.name}.* changed"
        ):
            start()
    assert not collect_answers(test).files


def test_a_file_counts_once_however_often_and_under_whatever_name_it_comes(test, tmp_path):
    whole = shutil.move(answer(test, "Anna", lambda _: [0]), tmp_path / "whole.json")
    namesake = shutil.move(answer(test, "Anna", lambda _: [1]), tmp_path / "other.json")
    fields = json.loads(whole.read_text())
    (part := tmp_path / "part.json").write_text(
        json.dumps(fields | {"answers": fields["answers"][:2]})
    )
    taken = import_answer_files(test, [part, whole, whole, part, namesake]).taken
    assert ["already counted" in line for line in taken] == [False, False, True, True, False]
    shutil.copy(whole, test.folder / "answers/dropped in.json")
    assert analyse(test).description == "Simulated answers: 2 listeners, 8 trials"
    assert list(collect_answers(test).by_listener) == ["Anna", "Anna (2)"]


@pytest.mark.parametrize(
    ("spoil", "reason"),
    [
        (lambda fields: fields.update(test="0" * 16), "from another test"),
        (lambda fields: fields.update(id="../../x"), "whose"),
        (lambda fields: fields.update(version=2), "version 2"),
        (lambda fields: fields["answers"][1].update(choices=[2]), "answer 2 is not one that could"),
        (lambda fields: fields["answers"][1].update(trial="x"), "answer 2 is not to a trial"),
        (lambda fields: fields["answers"].append(fields["answers"][0]), "answer 6 is a second"),
        (lambda fields: fields["answers"][1].update(choices=[1]), "contradicts"),
        (lambda fields: fields.pop("listener"), "damaged"),
        (None, "damaged"),
    ],
)
def test_a_bad_file_is_named_and_left_out(test, tmp_path, spoil, reason):
    text = answer(test, "a", lambda _: [0]).read_text()
    if spoil:
        spoil(fields := json.loads(text))
    (bad := tmp_path / "z.json").write_text(json.dumps(fields) if spoil else text[:200])
    imported = import_answer_files(test, [bad])
    shutil.copy(bad, test.folder / "answers")
    results = analyse(test)
    assert (imported.taken, results.description) == ((), "Simulated answers: 1 listener, 4 trials")
    for [message] in (imported.left_out, results.warnings):
        assert "z.json" in message
        assert reason in message


def test_answers_are_not_written_through_a_link(test, tmp_path_factory):
    elsewhere = tmp_path_factory.mktemp("elsewhere")
    (test.folder / "answers").rmdir()
    (test.folder / "answers").symlink_to(elsewhere)
    answer_file = AnswerFile(test.manifest.id, "0123456789abcdef", "P1", "2026-01-01T10:00:00")
    with pytest.raises(WorkbenchError, match="is a link"):
        write_answers(answer_file, path_for(test, answer_file))
    assert not list(elsewhere.iterdir())
