import pytest

from tests.gui.listen.driver import Researcher
from tests.gui.shell.driver import TABS
from workbench.gui.listen.running import trial_view


@pytest.fixture
def researcher(launch, monkeypatch):
    monkeypatch.setattr(trial_view, "GAP_MS", 1)
    user = launch(TABS["Listen"])
    user.press("Ctrl+4")
    return Researcher(user)
