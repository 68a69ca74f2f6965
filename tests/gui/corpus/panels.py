"""A corpus panel in a window of its own, and what a user does to it."""

from contextlib import contextmanager

from PySide6.QtCore import QCoreApplication, QEvent, Qt
from PySide6.QtWidgets import QFileDialog, QLineEdit

LEFT = Qt.MouseButton.LeftButton


class Hosted:
    def __init__(self, qtbot, panel):
        self.qtbot, self.panel, self.played, self.shown = qtbot, panel, [], []
        panel.play_requested.connect(self.played.append)
        panel.show_requested.connect(self.shown.append)

    def settle(self):
        self.qtbot.waitUntil(lambda: not self.panel.busy, timeout=60_000)

    def column(self, number):
        model = self.panel.model
        return [model.index(row, number).data() for row in range(model.rowCount())]

    def click(self, widget, **where):
        self.qtbot.mouseClick(widget, LEFT, **where)

    def click_cell(self, row, column):
        table = self.panel.table
        self.click(
            table.viewport(), pos=table.visualRect(table.model().index(row, column)).center()
        )

    def click_header(self, column):
        header = self.panel.table.horizontalHeader()
        at = header.rect().center()
        at.setX(header.sectionViewportPosition(column) + header.sectionSize(column) // 2)
        self.click(header.viewport(), pos=at)
        self.settle()

    def choose(self, box, text):
        self.qtbot.keyClick(box, Qt.Key.Key_Home)
        for _ in range(box.findText(text)):
            self.qtbot.keyClick(box, Qt.Key.Key_Down)
        assert box.currentText() == text
        self.settle()

    def export(self, button, path):
        self.click(button)
        name = self.panel.findChild(QFileDialog).findChild(QLineEdit, "fileNameEdit")
        name.setText(str(path))
        self.qtbot.keyClick(name, Qt.Key.Key_Return)
        self.settle()
        QCoreApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)


@contextmanager
def hosting(qtbot, panel, corpus):
    panel.resize(1200, 600)
    panel.set_corpus(corpus)
    panel.show()
    hosted = Hosted(qtbot, panel)
    try:
        hosted.settle()
        yield hosted
    finally:
        panel.finish()
        panel.deleteLater()
        QCoreApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)
