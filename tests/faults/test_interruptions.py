"""A seeded sample of `every_fault.py`, and the moments at which data was most at risk."""

import os
import random
import tempfile
import time
from functools import cache
from pathlib import Path

import pytest

from tests.faults.injection import Fault, Kind, in_child, steps_of, with_fault, without_privileges
from tests.faults.operations import OPERATIONS, training_once
from tests.faults.trials import stages_of
from workbench.files.atomic_write import draft_beside, write_files


@pytest.fixture(scope="module")
def stages(tmp_path_factory):
    @cache
    def of(name):
        return {
            stage.name: stage
            for stage in stages_of(OPERATIONS[name], tmp_path_factory.mktemp("of"))
        }

    with training_once():
        yield of


@pytest.mark.parametrize("name", OPERATIONS)
@pytest.mark.slow
def test_a_kill_or_a_full_disk_leaves_the_old_state_or_the_new(stages, name):
    chance = random.Random(name)
    stage = chance.choice(list(stages(name).values()))
    faults = stage.faults()
    for kinds in ((Kind.KILL, Kind.KILL_IN_WRITE), (Kind.NO_SPACE, Kind.SHORT_WRITE)):
        outcome = stage.strike(chance.choice([fault for fault in faults if fault.kind in kinds]))
        assert outcome in ("old", "new")


@pytest.mark.parametrize(
    ("name", "stage", "replaced", "outcome"),
    [
        ("TextGrid save", "label and confirm", "a.auto.json", "old"),
        ("TextGrid save", "label and confirm", "a.TextGrid", "new"),
        ("recording", "retake", "me/takes/take_0001.wav", "new"),
        ("listening test", "freeze", ".wav", "old"),
    ],
)
def test_a_kill_between_two_files_leaves_no_mixture(stages, name, stage, replaced, outcome):
    stage = stages(name)[stage]
    found = [step.event == "os.rename" and step.path.endswith(replaced) for step in stage.steps()]
    assert stage.strike(Fault(Kind.KILL, found.index(True) + 1)) == outcome


def test_killed_builds_do_not_pile_up_and_a_small_array_is_not_cut_short_unseen(stages):
    stage = stages("voice build")["build"]
    steps = stage.steps()
    at = next(n for n, step in enumerate(steps) if step.path.endswith("typical_cost.npy"))
    assert stage.strike(Fault(Kind.SHORT_WRITE, at, steps[at].size - 1)) == "old"
    with stage.copy() as root:
        for _ in range(2):
            assert with_fault(stage.action(root), root, Fault(Kind.KILL, at)).how == "killed"
        assert len(list(root.glob("voice/arrays-*"))) == 1


@pytest.mark.parametrize(
    ("name", "stage"),
    [
        ("project save", "save"),
        ("TextGrid save", "label and confirm"),
        ("voice build", "rebuild"),
        ("recording", "retake"),
        ("listening test", "freeze"),
        ("listening test", "answer"),
    ],
)
def test_a_read_only_folder_is_named_and_can_still_be_read(stages, name, stage):
    stage = stages(name)[stage]
    with stage.copy(Path(tempfile.gettempdir())) as root:  # which any user can reach
        paths = [root.parent, root, *root.rglob("*")]
        for path in paths:
            path.chmod(0o555)
        ending = without_privileges(stage.action(root))
        reading = without_privileges(lambda: stage.operation.read(root))
        for path in paths:
            path.chmod(0o755)
        assert (ending.how, reading.how) == ("refused", "done"), (ending, reading)
        assert f"Cannot write {root}" in ending.detail
        assert stage.operation.read(root) == stage.states[0]


def test_a_file_is_synced_before_it_is_put_in_place_and_its_folder_after(tmp_path):
    steps = steps_of(lambda: write_files({tmp_path / "a": b"new"}), tmp_path)
    assert [(step.event, step.path) for step in steps[1:4]] == [
        ("os.fsync", steps[0].path),
        ("os.rename", str(tmp_path / "a")),
        ("os.fsync", str(tmp_path)),
    ]


def test_only_drafts_that_nobody_is_writing_are_cleared_away(tmp_path):
    elsewhere = tmp_path / "elsewhere" / "a"
    dead = in_child(lambda: draft_beside(elsewhere).name).detail
    live = draft_beside(elsewhere).name
    old_remote, remote = (f".00000000-{n}-0123456789ab.part" for n in (99999998, 99999999))
    for name in (dead, live, old_remote, remote, ".thesis.part"):
        (tmp_path / name).touch()
    for name in (old_remote, ".thesis.part"):
        os.utime(tmp_path / name, (0, time.time() - 2 * 24 * 3600))
    write_files({tmp_path / "a": b""})
    assert {path.name for path in tmp_path.glob(".*")} == {live, remote, ".thesis.part"}
