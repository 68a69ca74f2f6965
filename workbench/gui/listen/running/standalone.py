"""The listener's window by itself, for the command line."""

import signal
import sys

from workbench.evaluation.listening.running.session import ListenerSession
from workbench.gui.shell.display_check import checked_display


def ask_in_window(session: ListenerSession) -> None:
    """Run a session until its window is closed, with the main window's last device and theme."""
    with checked_display():
        from PySide6.QtCore import Qt
        from PySide6.QtWidgets import QApplication

        if not QApplication.instance():
            QApplication(sys.argv[:1])

    from workbench.gui.audio.player import Player
    from workbench.gui.listen.running.listener_window import ListenerWindow
    from workbench.gui.shell.saved_layout import load_layout
    from workbench.gui.widgets.theme import APPEARANCE

    layout, player = load_layout(), Player()
    player.device = layout.output
    APPEARANCE.start_with(layout.theme)
    view = ListenerWindow(session, player)
    view.resize(view.screen().availableSize())
    view.setWindowState(Qt.WindowState.WindowMaximized)
    earlier = signal.signal(signal.SIGINT, signal.SIG_DFL)  # no answer is ever only in memory
    try:
        view.exec()
    finally:
        signal.signal(signal.SIGINT, earlier)
        player.wait()
        view.deleteLater()
