"""Every kill and full disk while a folder of results is written again."""

import shutil
from functools import partial

import pytest

from tests.faults.injection import Kind, faults_in, steps_of, with_fault
from tests.files.test_output_folder import NEW, fill, held, put
from workbench.files.output_folder import RECORD, fill_folder


@pytest.mark.slow
def test_no_interruption_loses_the_users_file_or_disowns_the_programs(tmp_path):
    fill(before := tmp_path / "before", 3, "old")
    put(before, "mine", "02.wav", "03.json")
    for folder, _ in interrupted(before, partial(fill, count=2, content="halfway")):
        fill(folder, 1)
        assert held(folder) == NEW | {"02.wav.set-aside": "mine", "03.json.set-aside": "mine"}


@pytest.mark.slow
def test_no_interruption_leaves_the_rest_of_an_unrecorded_run_among_the_results(tmp_path):
    fill(before := tmp_path / "before", 2, "old")
    (before / RECORD).unlink()
    aside = {f"{name}.set-aside": "old" for name in held(before)}
    for folder, _ in interrupted(before, partial(fill, count=1)):
        fill(folder, 1)
        assert held(folder) == NEW | aside


@pytest.mark.slow
def test_nothing_is_set_aside_until_there_is_room_for_every_new_file(tmp_path):
    (before := tmp_path / "before").mkdir()
    put(before, "mine", "01.wav")

    def write(folder):
        fill_folder(folder, "steps", {folder / "01.wav": b"a", folder / "02.wav": bytes(999)}, str)

    refused = [held(folder) for folder, fault in interrupted(before, write) if fault.at_byte == 998]
    assert refused == [{"01.wav": "mine"}]


def interrupted(before, action):
    """Give a copy of the folder after each fault that `action` can meet, with that fault."""
    traced = shutil.copytree(before, before.with_name("traced"))
    for number, fault in enumerate(faults_in(steps_of(partial(action, traced), traced))):
        folder = shutil.copytree(before, before.with_name(str(number)))
        ending = with_fault(partial(action, folder), folder, fault)
        is_fatal = fault.kind in (Kind.KILL, Kind.KILL_IN_WRITE)
        if ending.how == "crashed" or (ending.how == "killed") != is_fatal:
            pytest.fail(f"{fault}: {ending}")
        yield folder, fault
