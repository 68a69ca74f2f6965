"""Works the window as a person does, with clicks and keys.

A test says what a person does and sees. Only this driver, and those of Speak's panels that it
holds, know the tree of widgets, the scheduler's state and the pixels.
"""

from contextlib import contextmanager

from PySide6.QtCore import QPoint, Qt, QTimer
from PySide6.QtGui import QKeySequence
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QAbstractButton, QApplication, QFileDialog, QLineEdit, QMenu

from tests.gui.gestures import LEFT, click_row, point_at, wait_until
from tests.gui.speak.drivers import panels, survivors, tracks
from workbench.audio.sound import to_pcm
from workbench.gui.plots.track import Track


class User:
    def __init__(self, window, *, waits=True):
        self.window, self.speak = window, window.workspaces["Speak"]
        speak = self.speak
        self.document, self.axis, self.undo_stack = speak.document, speak.axis, speak.undo_stack
        self.word_row, self.reductions = tracks.WordRowDriver(speak), tracks.ReductionDriver(speak)
        self.pitch, self.sound = tracks.PitchDriver(speak), tracks.SoundDriver(speak)
        self.unit_search = survivors.UnitSearchDriver(speak)
        self.symbol_search = survivors.SymbolSearchDriver(speak)
        self.sentences, self.stars = map(panels.ListDriver, (speak.sentences, speak.stars))
        self.alternatives = panels.AlternativesDriver(speak.alternatives)
        self.inspector, self.model_bar = panels.InspectorDriver(speak), panels.ModelBarDriver(speak)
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
        """The chosen rendition's samples, as a device or a file gets them."""
        return to_pcm(self.document.rendition.sound.samples)

    @property
    def undo_steps(self):
        return [self.undo_stack.text(step) for step in range(self.undo_stack.index())]

    @property
    def undo_entry(self):
        return self.speak.shell.undo.text()

    @property
    def underlined(self):
        """The stretches of the text that are marked as wrong."""
        return [mark.cursor.selectedText() for mark in self.speak.text_box.extraSelections()]

    def notice(self, topic):
        return self.speak.notices.text(topic)

    # Panels with no driver of their own, which tests only look at.

    @property
    def text_box(self):
        return self.speak.text_box

    @property
    def settings_panel(self):
        return self.speak.settings

    def shown_setting(self, name):
        return self.speak.settings.counts[name].value()

    @property
    def side_splitter(self):
        return self.speak.splitters["side"]

    @property
    def waiting_progress(self):
        """The message and the count shown in place of the plots, or None with no progress bar."""
        waiting = self.speak.placeholder
        return (waiting.label.text(), waiting.bar.value()) if waiting.bar.isVisible() else None

    @property
    def shows_placeholder(self):
        return self.speak.placeholder.isVisible()

    @property
    def shows_export_progress(self):
        return self.speak.files.exports.bar.isVisible()

    @property
    def may_export_the_sentence(self):
        return any(action.isEnabled() for action in self.speak.files.exports.menu.actions()[:5])

    @property
    def offers_recovery(self):
        return self.speak.files.recovery.isVisible()

    @property
    def project_path(self):
        return self.speak.files.path

    @property
    def transfer_dialog(self):
        return panels.TransferDriver(self.speak.contours.transfer)

    def open_continuum(self):
        self.press("Ctrl+Shift+C")
        dialog = panels.ContinuumDriver(self.speak.contours.continuum)
        dialog.activate()
        self.look()
        return dialog

    # What is under way, and waiting for it.

    @property
    def is_playing(self):
        return self.speak.player.playing

    @property
    def is_synthesising(self):
        return self.speak.is_speaking

    @property
    def has_pending_edit(self):
        """Whether typing waits for its pause, or a change is being synthesised."""
        speak = self.speak
        return (
            speak.is_speaking
            or speak.scheduler.fetcher.busy
            or speak.scheduler.typing_timer.isActive()
        )

    @property
    def is_at_rest(self):
        """Whether even the renditions that are made ahead of need are ready."""
        return self.speak.scheduler.is_at_rest

    @property
    def is_opening_voice(self):
        return self.speak.voices.worker.busy

    @property
    def is_drawn(self):
        """Whether every track in view has caught up with the document."""
        stack = self.speak.tracks
        drawn = all(track.is_drawn for track in stack.findChildren(Track) if track.isVisible())
        return drawn and not stack.paths.units.worker.busy

    def settle(self):
        """Wait until the sentence is synthesised, files are written and the sound has ended."""
        wait_until(
            lambda: (
                not (
                    self.has_pending_edit
                    or self.is_opening_voice
                    or self.speak.files.busy
                    or self.is_playing
                )
            )
        )

    def look(self):
        """Settle, and wait until the plots, the inspector and the dialogs have caught up."""
        self.settle()
        menu = self.speak.contours
        parts = menu.choice, menu.comparison, menu.transfer, menu.continuum
        wait_until(lambda: not any(part.worker.busy for part in parts if part))
        self.settle()
        wait_until(lambda: self.is_drawn and self.inspector.is_up_to_date)

    def wait_for_rest(self):
        wait_until(lambda: self.is_at_rest)

    def wait_for_figure(self):
        wait_until(lambda: not self.speak.tracks.export.worker.busy)

    def wait_for_export_to_end(self):
        self.speak.files.exports.worker.wait()

    # Short cuts past the keys and the mouse, to set a scene.

    def start(self, voice_folder):
        """Start as `workbench --voice` does, so that the voice is no undo step."""
        self.speak.start(voice_folder)

    def open_project(self, path):
        self.speak.files.open(path)

    def replace_text(self, text):
        """The pointer and the focus stay where they are."""
        self.speak.commands.paste(text)

    def change_project(self, project, name):
        self.speak.commands.change(project, name)

    def set_edits(self, edits, name):
        self.speak.commands.set_edits(edits, name)

    def show_remark(self, remark):
        self.speak.commands.notify(remark)

    def look_for_unsaved_work(self):
        self.speak.files.recovery.offer()

    def forget_renditions(self):
        self.document.engine_changed.emit()

    def collect_previews(self):
        """Return a list that gains each sound played other than a listed rendition."""
        sounds = []
        self.speak.commands.sound_wanted.connect(sounds.append)
        return sounds

    # Keys and the mouse.

    def activate(self):
        self.window.activateWindow()
        wait_until(self.window.isActiveWindow)

    def open_voice(self, folder):
        self.start(folder)
        self.settle()

    def press(self, *keys):
        for key in keys:
            combination = QKeySequence(key)[0]
            target = QApplication.focusWidget()
            QTest.keyClick(target, combination.key(), combination.keyboardModifiers())

    def keys(self, text):
        QTest.keyClicks(QApplication.focusWidget(), text)

    def type(self, text):
        """Type in place of the text that is there."""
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

    def enter_number(self, number):
        self.dialog()
        self.keys(str(number))
        self.press("Return")
        self.activate()
        self.settle()

    def click_word(self, index):
        self.word_row.click_word(index)

    def click_break(self, index):
        self.word_row.click_break(index)

    def point_away(self):
        point_at(self.speak.play_button, self.speak.play_button.rect().center())

    def click_time(self, time_s):
        self.sound.click_time(time_s)

    def drag(self, from_s, to_s):
        self.sound.select(from_s, to_s)

    def click_row(self, view, row):
        click_row(view, row)

    def choose(self, *names):
        """Click through the menus."""
        menu = self.window.menuBar()
        for name in names:
            (action,) = (a for a in menu.actions() if a.text().replace("&", "") == name)
            QTest.mouseClick(menu, LEFT, pos=menu.actionGeometry(action).center())
            if menu := QMenu.menuInAction(action):
                wait_until(menu.isVisible)
        self.activate()

    def click_button(self, name, within=None):
        """Click a button, found by text or accessible name in a widget or a dialog's driver."""
        within = within.widget if isinstance(within, panels.DialogDriver) else within
        buttons = (within or self.window).findChildren(QAbstractButton)
        (button,) = (
            button
            for button in buttons
            if button.isVisible()
            and name in (button.text().replace("&", ""), button.accessibleName())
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

    def give_path(self, path):
        """Answer a file dialog that is over another dialog, which stays open."""
        wait_until(lambda: isinstance(QApplication.activeModalWidget(), QFileDialog))
        name = self.dialog().findChild(QLineEdit, "fileNameEdit")
        name.setFocus()
        name.setText(str(path))
        self.press("Return")

    def choose_file(self, keys, path):
        with self.answering(path):
            self.press(*keys.split())
        self.settle()
