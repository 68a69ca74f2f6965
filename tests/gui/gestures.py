"""Waiting, and real mouse gestures on any widget. The drivers are built from these."""

import os
import time

import numpy as np
from PySide6.QtCore import QEvent, Qt
from PySide6.QtGui import QColor
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

LEFT = Qt.MouseButton.LeftButton
# Long, since a first run compiles the search kernels.
_PATIENCE_S = float(os.environ.get("WORKBENCH_TEST_PATIENCE_S", "120"))


def wait_until(condition):
    deadline = time.monotonic() + _PATIENCE_S
    while True:
        QApplication.processEvents()
        QApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)
        if condition():
            return
        if time.monotonic() > deadline:
            raise TimeoutError("The window never reached the expected state.")
        time.sleep(0.003)


def point_at(widget, position):
    window = widget.window()
    QTest.mouseMove(window.windowHandle(), widget.mapTo(window, position))


def click_row(view, row):
    centre = view.visualRect(view.model().index(row, 0)).center()
    QTest.mouseClick(view.viewport(), LEFT, pos=centre)


def pick_item(box, text):
    """Open a combo box with the mouse, and click the item that starts with this text."""
    QTest.mouseClick(box, LEFT)
    view = box.view()
    wait_until(view.isVisible)
    (row,) = (row for row in range(box.count()) if box.itemText(row).startswith(text))
    QTest.mouseMove(view.viewport(), view.visualRect(view.model().index(row, 0)).center())

    def is_taken():  # Qt ignores a click that comes too soon after the one that opened the list
        click_row(view, row)
        return not view.isVisible()

    wait_until(is_taken)


def has_colour(widget, colour):
    image = widget.grab().toImage()
    return bool((np.frombuffer(image.constBits(), np.uint32) == QColor(colour).rgb()).any())
