import pytest

from workbench._errors import WorkbenchError
from workbench._files import read_text, write_files


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "cp1252"])
@pytest.mark.parametrize("end", ["\n", "\r\n", "\r"])
def test_text_reads_the_same_however_it_was_saved(tmp_path, encoding, end):
    (tmp_path / "a").write_bytes(f"It’s a café.{end}£5{end}".encode(encoding))
    assert read_text(tmp_path / "a") == "It’s a café.\n£5\n"


def test_a_binary_file_is_not_text(tmp_path):
    (tmp_path / "a").write_bytes(bytes(range(256)))
    with pytest.raises(WorkbenchError, match="not text"):
        read_text(tmp_path / "a")


def test_one_unwritable_file_leaves_all_as_they_were(tmp_path):
    (tmp_path / "old").write_bytes(b"old")
    with pytest.raises(WorkbenchError, match="folder does not exist"):
        write_files({tmp_path / "old": b"new", tmp_path / "none" / "file": b"new"})
    assert [(path.name, path.read_bytes()) for path in tmp_path.iterdir()] == [("old", b"old")]
