"""Finds text that does not fit in its widget."""

from PySide6.QtWidgets import QLabel, QProgressBar, QScrollArea, QWidget


def clipped_texts(root):
    """Of the labels and progress bars in view, but not those that can be scrolled to."""
    scrolled = {w for area in root.findChildren(QScrollArea) for w in area.findChildren(QWidget)}
    found = []
    for label in root.findChildren(QLabel):
        if label.isVisible() and label.text():
            room = label.size() if label in scrolled else label.visibleRegion().boundingRect()
            if label.wordWrap():
                fits = label.heightForWidth(room.width()) <= room.height()
            else:
                wanted = label.sizeHint()
                fits = wanted.width() <= room.width() and wanted.height() <= room.height()
            found += [] if fits else [label.text()]
    for bar in root.findChildren(QProgressBar):
        if bar.isVisible() and bar.isTextVisible() and bar.fontMetrics().height() > bar.height():
            found.append(bar.text())
    return found
