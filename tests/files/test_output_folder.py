import hashlib
import json

import pytest

from workbench.base.errors import WorkbenchError
from workbench.files.output_folder import RECORD, OutputFolder, fill_folder


def fill(folder, count, content="new", job="lines"):
    """Write numbered pairs of files one after another, and give the warnings."""
    warnings = []
    with OutputFolder(folder, job, warnings.append) as output:
        for number in range(1, count + 1):
            output.write(
                {folder / f"{number:02}.{end}": content.encode() for end in ("wav", "json")}
            )
    return warnings


def put(folder, content, *names):
    for name in names:
        (folder / name).write_text(content)


def held(folder):
    return {path.name: path.read_text() for path in folder.iterdir() if path.name != RECORD}


NEW = {"01.wav": "new", "01.json": "new"}


def test_a_rerun_replaces_its_files_and_removes_the_rest_in_silence(tmp_path):
    put(tmp_path, "mine", "notes.json")
    assert fill(tmp_path, 3, "old") == fill(tmp_path, 1) == []
    assert held(tmp_path) == NEW | {"notes.json": "mine"}


def test_each_file_of_the_users_that_was_in_the_way_is_kept_and_named(tmp_path):
    for content, aside in (("first", "01.wav.set-aside"), ("second", "01.wav.2.set-aside")):
        put(tmp_path, content, "01.wav")
        [warning] = fill(tmp_path, 1)
        assert f"01.wav as {aside}." in warning
    assert held(tmp_path) == NEW | {"01.wav.set-aside": "first", "01.wav.2.set-aside": "second"}
    assert {path.name for end in ("wav", "json") for path in tmp_path.rglob(f"*.{end}")} == set(NEW)


def test_an_edited_file_that_a_shorter_run_has_no_use_for_is_set_aside(tmp_path):
    fill(tmp_path, 3, "old")
    put(tmp_path, "odd", "03.json")
    assert "03.json as 03.json.set-aside" in fill(tmp_path, 1)[0]
    assert held(tmp_path) == NEW | {"03.json.set-aside": "odd"}


def test_the_rest_of_a_run_that_left_no_record_is_set_aside(tmp_path):
    fill(tmp_path, 2)
    (tmp_path / RECORD).unlink()
    put(tmp_path, "mine", "2024.wav")
    strays, moved = fill(tmp_path, 1)
    rest = {"02.wav.set-aside": "new", "02.json.set-aside": "new", "2024.wav": "mine"}
    assert held(tmp_path) == NEW | rest
    assert "2024.wav" in strays and "02.wav" in moved and "01.wav" not in moved


def test_the_users_numbered_files_stay_where_they_are_not_in_the_way(tmp_path):
    put(tmp_path, "mine", "01.wav", "02.wav")
    for _ in range(2):
        assert "left as they were: 02.wav." in fill(tmp_path, 1)[0]
    assert held(tmp_path) == NEW | {"01.wav.set-aside": "mine", "02.wav": "mine"}


def test_two_jobs_share_a_folder(tmp_path):
    warnings = []
    fill_folder(tmp_path, "steps", {tmp_path / "007.wav": b"old"}, warnings.append)
    warnings += fill(tmp_path, 1)
    assert held(tmp_path) == NEW | {"007.wav": "old"}
    fill_folder(tmp_path, "steps", {tmp_path / "008.wav": b"new"}, warnings.append)
    assert (held(tmp_path), warnings) == (NEW | {"008.wav": "new"}, [])


def test_a_link_is_set_aside_and_not_written_through(tmp_path):
    put(tmp_path, "mine", "take.wav")
    (out := tmp_path / "out").mkdir()
    for name in ("01.wav", RECORD):
        (out / name).symlink_to(tmp_path / "take.wav")
    fill(out, 1)
    assert held(out) == NEW | {"01.wav.set-aside": "mine"}


def test_a_run_that_fails_still_says_what_it_set_aside(tmp_path):
    put(tmp_path, "mine", "01.wav")
    (tmp_path / "02.wav").mkdir()
    warnings = []
    with (
        pytest.raises(WorkbenchError, match="it is a folder"),
        OutputFolder(tmp_path, "lines", warnings.append) as output,
    ):
        output.write({tmp_path / "01.wav": b"new"})
        output.write({tmp_path / "02.wav": b"new"})
    assert "01.wav.set-aside" in warnings[0]


def test_a_record_of_version_1_is_read_past_damage_and_only_for_its_folder(tmp_path):
    (out := tmp_path / "out").mkdir()
    names = "01.wav", "05.wav", "../thesis.txt"
    put(out, "old", *names)
    entry = {"version": 1, "job": "lines", "sha256": hashlib.sha256(b"old").hexdigest()}
    lines = [json.dumps(entry | {"name": name}).encode() for name in names]
    (out / RECORD).write_bytes(b"\n".join([b"\xff", b"[]", b"{}", *lines, lines[0][:30]]))
    assert (fill(out, 1), held(out)) == ([], NEW)
    assert (tmp_path / "thesis.txt").exists()


def test_a_folder_with_a_newer_record_is_refused(tmp_path):
    put(tmp_path, '{"version": 2}', RECORD)
    with pytest.raises(WorkbenchError, match="Update Prosody Workbench"):
        fill(tmp_path, 1)
    assert (held(tmp_path), (tmp_path / RECORD).read_text()) == ({}, '{"version": 2}')
