import sys

from PySide6.QtCore import QTimer

from tests.gui.user import wait_until
from workbench.gui.shell.crash_handler import log_path, reporting_faults
from workbench.gui.widgets.notices import Topic
from workbench.project.project_file import load_project
from workbench.project.user_data.user_folder import data_folder


def test_an_unforeseen_error_is_logged_and_shown_and_the_work_is_put_aside(user):
    hook = sys.excepthook
    user.say("Bring the maps.")
    with reporting_faults(user.window):
        QTimer.singleShot(0, lambda: 1 / 0)
        wait_until(lambda: user.window.notices.text(Topic.FAULT))
    assert str(log_path()) in user.window.notices.text(Topic.FAULT)
    assert "1 / 0" in log_path().read_text() and sys.excepthook is hook
    (copy,) = data_folder().glob("unsaved/*.prosody")
    assert load_project(copy)[0].sentences == user.document.project.sentences
