"""Works the window as a person does, with clicks and keys."""

import os
import time

from PySide6.QtCore import QEvent, QPointF, Qt
from PySide6.QtGui import QKeySequence
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QFileDialog, QLineEdit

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
    def __init__(self, window):
        self.window, self.speak = window, window.workspaces["Speak"]
        self.document, self.tracks = self.speak.document, self.speak.tracks
        window.resize(1280, 720)
        window.show()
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

    def activate(self):
        self.window.activateWindow()
        wait_until(self.window.isActiveWindow)

    def open_voice(self, folder):
        """As `workbench --voice` does, so that it is no undo step."""
        self.speak.start(folder)
        wait_until(lambda: not self.speak.editor.voices.worker.busy)
        self.settle()

    def settle(self):
        editor, files = self.speak.editor, self.speak.files
        wait_until(lambda: not (editor.busy or files.busy or self.speak.player.playing))

    def press(self, *keys):
        for key in keys:
            combination = QKeySequence(key)[0]
            target = QApplication.focusWidget()
            QTest.keyClick(target, combination.key(), combination.keyboardModifiers())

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

    def choose_file(self, key, path):
        self.press(key)
        dialog = self.window.findChild(QFileDialog)
        name = dialog.findChild(QLineEdit, "fileNameEdit")
        dialog.activateWindow()
        name.setFocus()
        wait_until(name.hasFocus)
        name.setText(str(path))
        QTest.keyClick(name, Qt.Key.Key_Return)
        wait_until(lambda: self.window.findChild(QFileDialog) is None)
        self.activate()
