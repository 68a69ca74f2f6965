import sys
from collections import defaultdict

from numba import njit

from workbench.cli.console import announce_compiling


def test_compiling_is_announced_once_at_a_terminal(capsys, monkeypatch):
    monkeypatch.setattr("numba.core.event._registered", defaultdict(list))
    monkeypatch.setattr(sys.stderr, "isatty", lambda: True)
    announce_compiling.__wrapped__()
    assert njit(lambda: 1)() + njit(lambda: 2)() == 3
    assert capsys.readouterr().err.count("Compiling") == 1
