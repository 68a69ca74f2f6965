"""Works the window as a person does, with clicks and keys."""

import os
import time
from contextlib import contextmanager

from PySide6.QtCore import QEvent, QPoint, QPointF, Qt, QTimer
from PySide6.QtGui import QKeySequence
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QAbstractButton, QApplication, QFileDialog, QLineEdit

from workbench.audio.sound import to_pcm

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


class User:
    def __init__(self, window, *, waits=True):
        self.window, self.speak = window, window.workspaces["Speak"]
        self.document, self.tracks = self.speak.document, self.speak.tracks
        window.resize(1280, 720)
        window.setVisible(True)
        window.activateWindow()
        if waits:
            self.activate()

    @property
    def text(self):
        return self.speak.text_box.toPlainText()

    @property
    def texts(self):
        return [sentence.text for sentence in self.document.project.sentences]

    @property
    def words(self):
        return [word.text for word in self.document.rendition.words]

    @property
    def samples(self):
        """Of the chosen alternative, as a device or a file gets them."""
        return to_pcm(self.document.rendition.sound.samples)

    def activate(self):
        self.window.activateWindow()
        wait_until(self.window.isActiveWindow)

    def open_voice(self, folder):
        """As `workbench --voice` does, so that it is no undo step."""
        self.speak.start(folder)
        self.settle()

    def settle(self):
        editor, files, player = self.speak.commands, self.speak.files, self.speak.player
        wait_until(
            lambda: not any((editor.busy, editor.voices.worker.busy, files.busy, player.playing))
        )

    def press(self, *keys):
        for key in keys:
            combination = QKeySequence(key)[0]
            target = QApplication.focusWidget()
            QTest.keyClick(target, combination.key(), combination.keyboardModifiers())

    def keys(self, text):
        QTest.keyClicks(QApplication.focusWidget(), text)

    def type(self, text):
        """In place of what is there."""
        QTest.mouseClick(self.speak.text_box.viewport(), LEFT)
        self.press("Ctrl+A", "Backspace")
        if text.isascii():
            QTest.keyClicks(self.speak.text_box, text)
        else:
            self.speak.text_box.insertPlainText(text)

    def say(self, text):
        self.type(text)
        self.press("Return")
        self.settle()

    def click(self, track, point):
        QTest.mouseClick(track.viewport(), LEFT, pos=track.to_widget(point))

    def click_word(self, index):
        self.click(self.tracks.words, self.tracks.words.places[index].word.center())

    def point_at_word(self, index):
        words = self.tracks.words
        self._point(words, words.to_widget(words.places[index].word.center()))

    def point_away(self):
        self._point(self.speak.play_button, self.speak.play_button.rect().center())

    def _point(self, widget, point):
        QTest.mouseMove(self.window.windowHandle(), widget.mapTo(self.window, point))

    def click_break(self, index):
        self.click(self.tracks.words, self.tracks.words.places[index].boundary.center())

    def click_time(self, time_s):
        self.click(self.tracks.sound, QPointF(self.tracks.sound.x_of(time_s), 30))

    def drag(self, from_s, to_s):
        track = self.tracks.sound
        start, end = (track.to_widget(QPointF(track.x_of(t), 30)) for t in (from_s, to_s))
        QTest.mousePress(track.viewport(), LEFT, pos=start)
        QTest.mouseRelease(track.viewport(), LEFT, pos=end)

    def click_row(self, view, row):
        centre = view.visualRect(view.model().index(row, 0)).center()
        QTest.mouseClick(view.viewport(), LEFT, pos=centre)

    def click_button(self, name, within=None):
        """By its text or its accessible name."""
        buttons = (within or self.window).findChildren(QAbstractButton)
        (button,) = (
            own
            for own in buttons
            if own.isVisible() and name in (own.text().replace("&", ""), own.accessibleName())
        )
        QTest.mouseClick(button, LEFT, pos=QPoint(8, button.height() // 2))

    def dialog(self):
        wait_until(QApplication.activeModalWidget)
        dialog = QApplication.activeModalWidget()
        dialog.activateWindow()
        wait_until(dialog.isActiveWindow)
        return dialog

    @contextmanager
    def answering(self, *answers):
        """Each dialog in turn gets a button's name or a path. Gives the questions asked."""
        left, asked, seen = list(answers), [], []

        def answer():
            dialog = QApplication.activeModalWidget()
            if dialog is None or dialog in seen:
                return
            if not dialog.isActiveWindow():
                dialog.activateWindow()
                return
            seen.append(dialog)
            if not left:
                asked.append(None)
                dialog.reject()
            elif isinstance(dialog, QFileDialog):
                name = dialog.findChild(QLineEdit, "fileNameEdit")
                name.setFocus()
                name.setText(str(left.pop(0)))
                QTest.keyClick(name, Qt.Key.Key_Return)
            else:
                asked.append(dialog.text())
                self.click_button(left.pop(0), dialog)

        # Two, since an answer may lead to the next question before its own timer is free again.
        timers = [QTimer(interval=5, timeout=answer) for _ in range(2)]
        for timer in timers:
            timer.start()
        try:
            yield asked
            wait_until(lambda: not left and QApplication.activeModalWidget() is None)
        finally:
            for timer in timers:
                timer.stop()
        assert None not in asked, "A dialog came that was not expected."
        if self.window.isVisible():
            self.activate()

    def choose_file(self, keys, path):
        with self.answering(path):
            self.press(*keys.split())
        self.settle()
