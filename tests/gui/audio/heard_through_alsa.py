"""Run by test_player.py, in a process of its own because ALSA reads its configuration once."""

import sys
from pathlib import Path

from PySide6.QtWidgets import QApplication

from tests.gui.user import User
from workbench.gui.shell.window import MainWindow

if __name__ == "__main__":
    application = QApplication([])
    user = User(MainWindow())
    user.open_voice(Path(sys.argv[1]))
    user.say(sys.argv[2])
    user.click_word(3)
    user.settle()
    user.alternatives.click(1)
    user.settle()
    print(user.text)
    user.window.hide()
    user.window.finish()
