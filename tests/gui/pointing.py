"""What a person does with the mouse on a track."""

from PySide6.QtCore import Qt
from PySide6.QtGui import QContextMenuEvent
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from tests.gui.user import LEFT, wait_until


def drawn(user):
    """The tracks, once they and the inspector have caught up."""
    user.settle()
    wait_until(lambda: user.tracks.is_drawn and user.speak.inspector.is_up_to_date)
    return user.tracks


def drag(track, *points, keys=Qt.KeyboardModifier.NoModifier, before_release=lambda: None):
    places = [track.to_widget(point) for point in points]
    QTest.mousePress(track.viewport(), LEFT, keys, places[0])
    for place in places[1:]:
        QTest.mouseMove(track.viewport(), place)
        track.viewport().repaint()
    before_release()
    QTest.mouseRelease(track.viewport(), LEFT, keys, places[-1])


def point_at(track, point):
    window = track.window()
    QTest.mouseMove(window.windowHandle(), track.mapTo(window, track.to_widget(point)))


def right_click(user, track, point, choice):
    place = track.to_widget(point)
    event = QContextMenuEvent(QContextMenuEvent.Reason.Mouse, place, track.mapToGlobal(place))
    QApplication.sendEvent(track.viewport(), event)
    menu = QApplication.activePopupWidget()
    (action,) = (own for own in menu.actions() if own.text() == choice)
    QTest.mouseClick(menu, LEFT, pos=menu.actionGeometry(action).center())
    user.settle()


def enter_number(user, number):
    user.dialog()
    user.keys(str(number))
    user.press("Return")
    user.activate()
    user.settle()
