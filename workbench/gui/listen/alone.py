"""The listener's window by itself, for the command line."""

import signal
import sys

from workbench.evaluation.listening.sitting import Sitting
from workbench.gui.display import checked_display


def ask_in_window(sitting: Sitting) -> None:
    """Until it is closed. It uses the sound device and the theme that the main window last had."""
    with checked_display():
        from PySide6.QtCore import Qt
        from PySide6.QtWidgets import QApplication

        application = QApplication.instance() or QApplication(sys.argv[:1])

    from workbench.gui.layout import load_layout
    from workbench.gui.listen.participant import ParticipantView
    from workbench.gui.player import Player
    from workbench.gui.theme import APPEARANCE, THEMES

    layout, player = load_layout(), Player(application)
    player.device = layout.output
    APPEARANCE.theme.apply()
    APPEARANCE.use(THEMES.get(layout.theme, APPEARANCE.theme))
    view = ParticipantView(sitting, player)
    view.resize(view.screen().availableSize())
    view.setWindowState(Qt.WindowState.WindowMaximized)
    earlier = signal.signal(signal.SIGINT, signal.SIG_DFL)  # no answer is ever only in memory
    try:
        view.exec()
    finally:
        signal.signal(signal.SIGINT, earlier)
        player.wait()
        view.deleteLater()
