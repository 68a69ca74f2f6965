"""Whatever the user does can be undone, and whatever they save sounds the same again."""

from dataclasses import replace

import numpy as np
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from tests.gui.user import wait_until
from workbench.project.project import ProjectSentence
from workbench.project.project_file import save_project
from workbench.shaping.edits import Length
from workbench.synthesis.edits import Edits

KEYS = "A B Right Return Alt+Backspace 2 Down K M Ctrl+K Ctrl+Alt+K Ctrl+Alt+R Ctrl+. Ctrl+Alt+, "
KEYS += "Ctrl+T Ctrl+Shift+T Ctrl+Shift+K Alt+PgDown PgUp PgDown Ctrl+Z Ctrl+Y"
RESHAPINGS = ("Shift+Up", "W", "Shift+Y", "Ctrl+B", "Ctrl+Down Ctrl+F", "Shift+Backspace", "E R")
PLACES = st.integers(0, 5)


def press(user, key):
    user.alternatives.focus()
    user.press(key)


def click(user, place):
    if user.document.is_spoken:
        (user.click_word if place % 2 else user.click_break)(place % len(user.words))


def type_first(user, text):
    user.press("Ctrl+L", "Ctrl+Home")
    user.keys(text)
    user.press("Return")


def reshape(user, keys):
    user.settle()
    if user.document.is_spoken:
        word = user.document.rendition.words[0]
        user.click_time((word.start_s + word.end_s) / 2)
        wait_until(lambda: user.inspector.is_up_to_date)
        user.press(*keys.split())


STEPS = st.one_of(
    st.tuples(st.just(press), st.sampled_from(KEYS.split())),
    st.tuples(st.just(click), PLACES),
    st.tuples(st.just(reshape), st.sampled_from(RESHAPINGS)),
    st.tuples(st.just(type_first), st.sampled_from(["Now ", "Stop. ", "a[L-X%] "])),
)


def test_any_run_of_edits_is_undone_redone_and_reopened_to_the_same_samples(user, tmp_path):
    start = replace(
        user.document.project,
        sentences=(ProjectSentence("Bring the maps."), ProjectSentence("Go.")),
    )
    path, stack = tmp_path / "study.prosody", user.undo_stack

    def state():
        user.settle()
        return user.document.project, user.document.is_spoken and user.samples.tobytes()

    @settings(max_examples=6, deadline=None, database=None, suppress_health_check=list(HealthCheck))
    @given(st.lists(st.tuples(STEPS, st.booleans()), min_size=3, max_size=8))
    def check(steps):
        save_project(start, path)
        stack.setClean()
        user.open_project(path)
        first = state()
        for (step, detail), waits in steps:
            step(user, detail)
            if waits:
                user.settle()
        last, sentence, done = state(), user.document.sentence, stack.index()
        assert all(stack.text(index) for index in range(done))
        user.press(*["Ctrl+Z"] * done)
        user.sentences.click(0)
        assert state() == first and not user.window.isWindowModified()
        user.press(*["Ctrl+Y"] * done, "Ctrl+S")
        user.open_project(path)
        user.sentences.click(sentence)
        project, samples = state()
        assert replace(project, fingerprint="") == last[0] and samples == last[1]

    check()


def test_retyping_one_word_keeps_the_marks_and_edits_of_the_others(user):
    user.say("Bring the maps.")
    user.click_word(1)
    user.set_edits(Edits(lengths=(Length(2, None, 0.9),)), "Lengthen")
    user.press("Ctrl+L", "Ctrl+Home", *["Del"] * len("Bring"))
    user.keys("Go and get")
    user.settle()
    assert user.text == "Go and get the[+] maps."
    maps = user.document.rendition.words[4]
    assert np.isclose(maps.end_s - maps.start_s, 0.9, atol=0.03)
