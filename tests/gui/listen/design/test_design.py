from tests.evaluation.listening.made import make
from tests.gui.listen.driver import Researcher
from tests.gui.shell.driver import TABS
from workbench.evaluation.listening.design.design import (
    Condition,
    Design,
    Kind,
    load_design,
    save_design,
)
from workbench.evaluation.listening.running.response_form import worded
from workbench.gui.listen.design.document import NEW_DESIGN
from workbench.gui.widgets.notices import Topic


def test_the_hints_on_the_screen_are_those_of_the_kind(researcher):
    for _ in range(len(Kind) - 1):
        researcher.task_form_on_screen()
        researcher.press("Down")
        shown = researcher.task_form_on_screen()
        researcher.user.window.repaint()
        assert shown == researcher.task_form_on_screen()


def test_a_change_of_kind_drops_the_usual_wording_and_keeps_the_researchers(researcher, tmp_path):
    save_design(worded(Design(Kind.RANKING, questions=("Which?",))), tmp_path / "design.json")
    researcher.choose("Ctrl+Shift+O", tmp_path / "design.json")
    researcher.focus("Kind")
    researcher.press("Down")
    assert researcher.design == Design(Kind.IDENTIFICATION, questions=("Which?",))
    researcher.press("Ctrl+Z")
    assert not researcher.is_modified


def test_a_design_is_edited_undone_and_saved(researcher, tmp_path):
    researcher.write("Sentences", "Go *home*.\nStay.")
    assert "at least one condition" in researcher.readiness
    researcher.add_condition("baseline")
    researcher.edit_cell("Conditions", 0, "Changes", "survivers=3")
    assert '"survivers" is not one of' in researcher.notice()
    researcher.edit_cell("Conditions", 0, "Changes", "survivors=3")
    with researcher.user.answering("Save", tmp_path / "design.json"):
        researcher.press("Ctrl+Shift+N")
    saved = load_design(tmp_path / "design.json")
    assert saved.sentences == ("Go *home*.", "Stay.")
    assert saved.conditions == (Condition("baseline", "baseline", {"survivors": 3}),)
    researcher.choose("Ctrl+Shift+O", tmp_path / "design.json")
    researcher.write("Sentences", "More")
    assert researcher.is_modified
    researcher.press("Ctrl+Z")
    assert researcher.text_of("Sentences") == "Go *home*.\nStay."
    assert not researcher.is_modified


def test_an_unsaved_design_is_recovered_by_the_next_window(researcher, launch, tmp_path):
    researcher.write("Sentences", "Keep me.")
    researcher.user.window.keep_work()
    assert not Researcher(launch(TABS["Listen"])).is_modified  # its window still runs
    researcher.user.window.finish()
    later = Researcher(launch(TABS["Listen"]))
    assert (later.design.sentences, later.is_modified) == (("Keep me.",), True)
    later.restore_last_test(make(tmp_path, "cmos").folder)
    assert "recovered" in later.notice(Topic.EDIT)


def test_a_design_that_another_window_has_saved_is_not_saved_over_unasked(researcher, tmp_path):
    user, path = researcher.user, tmp_path / "design.json"
    researcher.write("Sentences", "Mine.")
    researcher.choose("Ctrl+S", path)
    save_design(NEW_DESIGN, path)
    for answer, sentences in (("Cancel", ()), ("Save Over It", ("Mine.",))):
        with user.answering(answer) as asked:
            user.press("Ctrl+S")
        assert "another window" in asked[0] and load_design(path).sentences == sentences
