import sys

import pytest

# Faults are injected by forking, and seen through /proc.
collect_ignore = [] if sys.platform == "linux" else ["test_interruptions.py", "test_windows.py"]


@pytest.fixture(autouse=True)
def data(tmp_path, monkeypatch):
    monkeypatch.setenv("WORKBENCH_DATA", str(tmp_path / "data"))
    (tmp_path / "data").mkdir()
    return tmp_path / "data"
