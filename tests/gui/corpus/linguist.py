"""Works the Corpus workspace as a person does, with clicks and keys.

Tests speak of times, tiers, labels and names. Only this driver knows widgets and pixels. A tier is
given by its name or its index, and a control by the name that a screen reader gives it.
"""

from PySide6.QtCore import QEvent, QPoint, QPointF, Qt, QTimer
from PySide6.QtGui import QInputMethodEvent, QKeyEvent, QKeySequence
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from tests.gui.corpus.panels.driver import (
    QueryUser,
    button_named,
    click_header,
    column_texts,
    widget_named,
)
from tests.gui.user import LEFT, wait_until
from workbench.formats.grid import items_of, start_of
from workbench.gui.qt.worker import Worker
from workbench.gui.shell.menu_entries import walk
from workbench.gui.shell.messages import OpenCorpus
from workbench.gui.shell.tabs import WORKSPACE_TABS

CORPUS = next(tab for tab in WORKSPACE_TABS if tab.name == "Corpus")
NO_KEYS = Qt.KeyboardModifier.NoModifier
CTRL, SHIFT = Qt.KeyboardModifier.ControlModifier, Qt.KeyboardModifier.ShiftModifier
CLICK_ERROR_S = 0.004  # a pixel, in a view of two seconds


def is_busy(workspace):
    return any(worker.busy for worker in workspace.findChildren(Worker))


def is_drawn(editor):
    sounds = editor.wave, editor.spectrogram, editor.pitch
    drawn = all(track.is_drawn for track in sounds if track.isVisible())
    return drawn and editor.tiers.track.is_drawn and not editor.analysis.busy


class Linguist:
    def __init__(self, user, path=None):
        self.user, self.window = user, user.window
        self.press, self.keys, self.answering = user.press, user.keys, user.answering
        self.click_button = user.click_button
        if path:
            self.window.send(OpenCorpus(path))
        elif self.window.current is not self.window.workspaces.get("Corpus"):
            self.press("Ctrl+2")
        self._workspace = self.window.workspaces["Corpus"]
        self._state, self._editor = self._workspace.state, self._workspace.editor
        self._panels, self._tier_track = self._workspace.panels, self._editor.tiers.track
        wait_until(lambda: self._state.document)
        self.settle()

    def settle(self):
        workspace, player = self._workspace, self._workspace.shell.player
        wait_until(lambda: not (is_busy(workspace) or player.playing) and is_drawn(self._editor))

    # The recording in view

    @property
    def name(self):
        return self._state.document.recording.name

    @property
    def grid(self):
        return self._state.grid

    @property
    def tiers(self):
        return [tier.name for tier in self.grid.tiers]

    def tier(self, tier):
        return self.grid.tiers[self._tier_index(tier)]

    def labels(self, tier):
        return [item.text for item in items_of(self.tier(tier))]

    def starts(self, tier):
        return [start_of(item) for item in items_of(self.tier(tier))]

    @property
    def labels_path(self):
        return self._state.document.file.path

    @property
    def is_modified(self):
        return self._state.document.is_modified

    @property
    def can_undo_or_redo(self):
        return bool(self._state.document.history.count())

    @property
    def sound(self):
        """The recording's sound, with as much of its analysis as has been made."""
        return self._state.source

    # What the editor shows

    @property
    def selection_s(self):
        return self._state.span_s

    @property
    def cursor_s(self):
        return self._state.axis.cursor_s

    @property
    def view_s(self):
        return self._state.axis.view_s

    @property
    def selected_item(self):
        return self._state.label

    @property
    def selected_index(self):
        return self._state.index

    @property
    def label(self):
        """The text in the label box."""
        return self._editor.box.label

    @property
    def label_origin(self):
        return self._editor.origin.text()

    @property
    def readout(self):
        return self._editor.readout.text()

    @property
    def f0_legend(self):
        return [key.label for key in self._editor.pitch.keys()]  # noqa: SIM118

    def placeholder(self, track):
        """Return the text that the track of this name shows in place of a plot."""
        return self._widget(track).plot.text

    def sees_tier(self, tier):
        track = self._tier_track
        return track.frame.area.contains(track.rows.row(self._tier_index(tier)))

    # What the window says

    @property
    def step(self):
        """The name of the edit that Undo would take back."""
        return self._workspace.shell.undo.text().removeprefix("Undo").strip()

    @property
    def status(self):
        return self.window.statusBar().currentMessage()

    @property
    def corpus_title(self):
        return self._workspace.title

    @property
    def recent_corpora(self):
        return self._workspace.opener.recent

    @property
    def is_told_of_change_on_disk(self):
        return self._workspace.changed_on_disk_banner.isVisible()

    @property
    def shortcuts(self):
        actions = (action for _, action in walk(self.window.menuBar()))
        return [key.toString() for action in actions for key in action.shortcuts()]

    def notice(self, topic):
        return self._workspace.notices.text(topic)

    def watch_annotation_progress(self):
        """Return a set that gathers each text of the progress bar from now on."""
        bar, texts = self._workspace.annotate_bar, set()
        bar.worker.progressed.connect(lambda: texts.add(bar.label.text()))
        return texts

    def notice_changes_on_disk(self):
        """Check the files now, as the workspace does every second."""
        self._workspace.session.sync_with_disk(self._state.document)

    # The mouse on the tracks

    def click(self, tier, time_s, keys=NO_KEYS):
        QTest.mouseClick(self._tier_track.viewport(), LEFT, keys, self._point(tier, time_s))

    def click_through_window(self, tier, time_s):
        self._click_through_window(self._tier_track.viewport(), self._point(tier, time_s))

    def click_sound(self, time_s, keys=NO_KEYS):
        wave = self._editor.wave
        QTest.mouseClick(wave.viewport(), LEFT, keys, wave.to_widget(QPointF(wave.x_of(time_s), 9)))

    def click_ring(self, tier):
        """Click the ring that offers a boundary at the cursor."""
        track = self._tier_track
        ring = track.to_widget(track.ring_of(self._tier_index(tier)))
        QTest.mouseClick(track.viewport(), LEFT, pos=ring)

    def click_play_bar(self, time_s):
        bar = self._editor.play_bar
        (box,) = (box for (start_s, end_s), box in bar.parts() if start_s <= time_s < end_s)
        QTest.mouseClick(bar, LEFT, pos=box.center().toPoint())

    def drag(self, tier, from_s, to_s, keys=NO_KEYS, before_release=lambda: None):
        viewport = self._tier_track.viewport()
        QTest.mousePress(viewport, LEFT, keys, self._point(tier, from_s))
        QTest.mouseMove(viewport, self._point(tier, to_s))
        viewport.repaint()
        before_release()
        QTest.mouseRelease(viewport, LEFT, keys, self._point(tier, to_s))

    def drag_tier_name(self, tier, onto):
        names = self._editor.tiers.names
        start, end = (QPoint(50, self._point(row, 0).y()) for row in (tier, onto))
        QTest.mousePress(names, LEFT, pos=start)
        QTest.mouseMove(names, end)
        QTest.mouseRelease(names, LEFT, pos=end)

    # The side panels

    @property
    def panel(self):
        """The name of the panel in view."""
        return self._panels.name

    @property
    def panel_widget(self):
        return self._panels

    def click_tab(self, name):
        tabs = self._panels.tabs
        (index,) = (index for index in range(tabs.count()) if tabs.tabText(index) == name)
        self._click_through_window(tabs, tabs.tabRect(index).center())
        self.settle()

    def turn_wheel_over_tabs(self):
        tabs = self._panels.tabs
        point = tabs.mapTo(self.window, tabs.tabRect(0).center())
        QTest.wheelEvent(self.window.windowHandle(), point, QPoint(0, -120))
        self.settle()

    def click_panel_margin(self):
        self._click_through_window(self._panels, QPoint(3, 36))

    def click_panel_button(self, name):
        self._click_through_window(button_named(self._panels, name))

    def column(self, title):
        """Return a column of the table of recordings."""
        return [text.strip() for text in column_texts(self._recordings.table, title)]

    def sort_by(self, title):
        click_header(self._recordings.table, title)

    def click_row(self, row):
        self.user.click_row(self._recordings.table, row)

    @property
    def current_row(self):
        return self._recordings.table.currentIndex().row()

    @property
    def recordings_summary(self):
        return self._recordings.summary.text()

    @property
    def review_queue(self):
        return list(self._panels.review.model.items)

    @property
    def doubtful_labels(self):
        return column_texts(self._panels.review.table, "Label")

    @property
    def query(self):
        """A driver of the Query panel, which must have been shown."""
        return QueryUser(self._panels.lazy_panels["Query"], self.settle)

    # The keyboard, menus and dialogs

    @property
    def focus(self):
        """The name of the control that has the keyboard."""
        return QApplication.focusWidget().accessibleName()

    @property
    def is_focus_in_panel(self):
        return self._panels.isAncestorOf(QApplication.focusWidget())

    def give_focus(self, control):
        self._widget(control).setFocus()

    def claims_key(self, control, key):
        """Return whether the control, once it has the focus, keeps this key from the menu bar."""
        self.give_focus(control)
        offer = QKeyEvent(QEvent.Type.ShortcutOverride, QKeySequence(key)[0].key(), NO_KEYS)
        offer.ignore()
        QApplication.sendEvent(self._widget(control), offer)
        return offer.isAccepted()

    def compose(self, text):
        """Enter text in the label box through an input method."""
        event = QInputMethodEvent()
        event.setCommitString(text)
        QApplication.sendEvent(self._editor.box, event)

    def click_menu(self, title, entry):
        menu = self.window.menuBar()
        for name in (title, entry):
            (action,) = (a for a in menu.actions() if a.text().replace("&", "") == name)
            QTest.mouseClick(menu, LEFT, pos=menu.actionGeometry(action).center())
            menu = QApplication.activePopupWidget()
        self.user.activate()

    def choose(self, keys, *answers):
        with self.answering(*answers) as asked:
            self.press(*keys.split())
        self.settle()
        return asked

    def fill_in(self, keys, text):
        """Press keys that bring a dialog, type the text there and accept it."""

        def answer():
            self.user.dialog()
            self.keys(text)
            self.press("Return")

        QTimer.singleShot(0, answer)
        self.press(keys)
        self.user.activate()

    @property
    def _recordings(self):
        return self._panels.recordings

    def _widget(self, name):
        return widget_named(self._workspace, name)

    def _tier_index(self, tier):
        return self.tiers.index(tier) if isinstance(tier, str) else tier

    def _point(self, tier, time_s):
        track = self._tier_track
        y = track.rows.row(self._tier_index(tier)).center().y() + 3
        return track.to_widget(QPointF(track.x_of(time_s), y))

    def _click_through_window(self, widget, point=None):
        """Click so that Qt finds the widget and moves the focus as it really does."""
        point = widget.mapTo(self.window, point or widget.rect().center())
        QTest.mouseClick(self.window.windowHandle(), LEFT, NO_KEYS, point)
