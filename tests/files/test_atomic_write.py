from pathlib import Path

import pytest

from workbench.base.errors import WorkbenchError
from workbench.files.atomic_write import write_files


def test_a_file_that_another_program_holds_for_a_moment_is_still_replaced(tmp_path, monkeypatch):
    def held_once(draft, path):
        monkeypatch.undo()
        raise PermissionError(13, "Access is denied")

    monkeypatch.setattr(Path, "replace", held_once)
    write_files({tmp_path / "a": b"new"})
    assert (tmp_path / "a").read_bytes() == b"new"


def test_a_file_is_replaced_on_a_drive_that_has_no_modes(tmp_path, monkeypatch):
    def refuse(*_):
        raise PermissionError(1, "Operation not permitted")

    (tmp_path / "a").write_bytes(b"old")
    monkeypatch.setattr(Path, "chmod", refuse)
    write_files({tmp_path / "a": b"new"})
    assert (tmp_path / "a").read_bytes() == b"new"


def test_one_unwritable_file_leaves_all_as_they_were(tmp_path):
    (tmp_path / "old").write_bytes(b"old")
    with pytest.raises(WorkbenchError, match="folder does not exist"):
        write_files({tmp_path / "old": b"new", tmp_path / "none" / "file": b"new"})
    assert [(path.name, path.read_bytes()) for path in tmp_path.iterdir()] == [("old", b"old")]
