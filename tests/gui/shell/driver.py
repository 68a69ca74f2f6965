"""What a person sees of the main window in any workspace. Only this driver knows its widgets."""

from PySide6.QtTest import QTest
from PySide6.QtWidgets import QAbstractButton, QLabel, QProgressBar, QScrollArea, QWidget

from tests.gui.gestures import LEFT
from workbench.gui.shell.tabs import WORKSPACE_TABS

TABS = {tab.name: tab for tab in WORKSPACE_TABS}


def control(root, name):
    """Find the one widget that a screen reader calls by this name."""
    (widget,) = (widget for widget in root.findChildren(QWidget) if widget.accessibleName() == name)
    return widget


def label_texts(root):
    return [label.text() for label in root.findChildren(QLabel) if label.isVisible()]


class WindowDriver:
    def __init__(self, window):
        self._window = window

    def notice(self, topic):
        """Read the notice that stands above every workspace."""
        return self._window.notices.text(topic)

    @property
    def output_status(self):
        return self._window.output.label.text()

    @property
    def is_playing(self):
        return self._window.player.playing

    @property
    def menu_titles(self):
        return [action.text().replace("&", "") for action in self._window.menuBar().actions()]

    @property
    def status_texts(self):
        return label_texts(self._window.statusBar())

    @property
    def texts(self):
        return label_texts(self._window)

    @property
    def button_texts(self):
        buttons = self._window.findChildren(QAbstractButton)
        return [button.text() for button in buttons if button.isVisible()]

    @property
    def marked_tab(self):
        return self._window.tabs.tabText(self._window.tabs.currentIndex())

    def click_tab(self, name):
        tabs = self._window.tabs
        (index,) = (index for index in range(tabs.count()) if tabs.tabText(index) == name)
        QTest.mouseClick(tabs, LEFT, pos=tabs.tabRect(index).center())

    def shows_progress(self, value):
        bars = self._window.findChildren(QProgressBar)
        return any(bar.isVisible() and bar.value() == value for bar in bars)

    @property
    def clipped_texts(self):
        """List the texts in view that do not fit, except those that can be scrolled to."""
        areas = self._window.findChildren(QScrollArea)
        scrolled = {widget for area in areas for widget in area.findChildren(QWidget)}
        found = []
        for label in self._window.findChildren(QLabel):
            if label.isVisible() and label.text():
                room = label.size() if label in scrolled else label.visibleRegion().boundingRect()
                if label.wordWrap():
                    fits = label.heightForWidth(room.width()) <= room.height()
                else:
                    wanted = label.sizeHint()
                    fits = wanted.width() <= room.width() and wanted.height() <= room.height()
                found += [] if fits else [label.text()]
        for bar in self._window.findChildren(QProgressBar):
            is_too_low = bar.fontMetrics().height() > bar.height()
            if bar.isVisible() and bar.isTextVisible() and is_too_low:
                found.append(bar.text())
        return found
