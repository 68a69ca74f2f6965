"""Works the Corpus workspace as a person does, with clicks and keys."""

from PySide6.QtCore import QPointF, Qt, QTimer
from PySide6.QtTest import QTest

from tests.gui.user import LEFT, wait_until
from workbench.formats.grid import items_of, start_of
from workbench.gui.shell.listings import LISTINGS
from workbench.gui.shell.messages import OpenCorpus

CORPUS = next(listing for listing in LISTINGS if listing.name == "Corpus")
NO_KEYS = Qt.KeyboardModifier.NoModifier


class Linguist:
    def __init__(self, user, path=None):
        self.user, self.window = user, user.window
        self.press, self.keys, self.answering = user.press, user.keys, user.answering
        if path:
            self.window.send(OpenCorpus(path))
        else:
            self.press("Ctrl+2")
        self.space = self.window.workspaces["Corpus"]
        self.desk, self.editor = self.space.desk, self.space.editor
        self.track, self.table = self.editor.tiers.track, self.space.panels.recordings
        wait_until(lambda: self.desk.document)
        self.settle()

    @property
    def name(self):
        return self.desk.document.recording.name

    @property
    def tiers(self):
        return [tier.name for tier in self.desk.grid.tiers]

    @property
    def step(self):
        return self.space.shell.undo.text().removeprefix("Undo").strip()

    @property
    def status(self):
        return self.window.statusBar().currentMessage()

    def labels(self, tier):
        return [item.text for item in items_of(self.desk.grid.tiers[tier])]

    def starts(self, tier):
        return [start_of(item) for item in items_of(self.desk.grid.tiers[tier])]

    def column(self, number):
        model = self.table.model
        return [model.index(row, number).data().strip() for row in range(model.rowCount())]

    def settle(self):
        space = self.space
        wait_until(lambda: not (space.busy or space.shell.player.playing) and self.editor.is_drawn)

    def at(self, tier, time_s):
        y = self.track.rows.row(tier).center().y() + 3
        return self.track.to_widget(QPointF(self.track.x_of(time_s), y))

    def click(self, tier, time_s, keys=NO_KEYS):
        QTest.mouseClick(self.track.viewport(), LEFT, keys, self.at(tier, time_s))

    def click_on(self, widget, point=None):
        """Through the window, so that Qt finds the widget and moves the focus as it really does."""
        place = widget.mapTo(self.window, point or widget.rect().center())
        QTest.mouseClick(self.window.windowHandle(), LEFT, NO_KEYS, place)

    def click_sound(self, time_s, keys=NO_KEYS):
        wave = self.editor.wave
        QTest.mouseClick(wave.viewport(), LEFT, keys, wave.to_widget(QPointF(wave.x_of(time_s), 9)))

    def drag(self, tier, from_s, to_s, keys=NO_KEYS, before_release=lambda: None):
        viewport = self.track.viewport()
        QTest.mousePress(viewport, LEFT, keys, self.at(tier, from_s))
        QTest.mouseMove(viewport, self.at(tier, to_s))
        viewport.repaint()
        before_release()
        QTest.mouseRelease(viewport, LEFT, keys, self.at(tier, to_s))

    def click_row(self, row):
        self.user.click_row(self.table.table, row)

    def choose(self, keys, *answers):
        with self.answering(*answers) as asked:
            self.press(*keys.split())
        self.settle()
        return asked

    def fill_in(self, keys, text):
        """In the dialog that those keys bring."""

        def answer():
            self.user.dialog()
            self.keys(text)
            self.press("Return")

        QTimer.singleShot(0, answer)
        self.press(keys)
        self.user.activate()
