"""Works the Listen workspace as a researcher and a listener do. Only these know its widgets.

A control is given by the name that a screen reader gives it.
"""

from PySide6.QtCore import QEvent, Qt
from PySide6.QtGui import QKeyEvent, QKeySequence
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QAbstractButton, QApplication, QLabel

from tests.gui.gestures import LEFT, click_row, wait_until
from tests.gui.shell.driver import control
from workbench.gui.widgets.notices import Topic


class Researcher:
    def __init__(self, user):
        self.user, self.press, self.keys = user, user.press, user.keys
        self._workspace = workspace = user.window.show_workspace("Listen")
        self._design, self._run, self._results = workspace.design, workspace.run, workspace.results

    def settle(self):
        pages = self._design, self._run, self._results
        wait_until(lambda: not any(page.worker.busy for page in pages))

    def notice(self, topic=Topic.FILE):
        return self._workspace.notices.text(topic)

    def choose(self, keys, *paths):
        """Press the keys of a command, and give its file dialog one path or several."""
        quoted = " ".join(f'"{path}"' for path in paths)
        with self.user.answering(paths[0] if len(paths) == 1 else quoted):
            self.press(keys)
        self.settle()

    # The design.

    @property
    def design(self):
        return self._design.document.design

    @property
    def is_modified(self):
        return self.user.window.isWindowModified()

    @property
    def readiness(self):
        return self._design.readiness.text()

    def text_of(self, box):
        return control(self._design, box).toPlainText()

    def focus(self, name):
        control(self._design, name).setFocus()

    def write(self, box, text):
        QTest.mouseClick(control(self._design, box).viewport(), LEFT)
        for line in text.split("\n"):
            self.keys(line)
            self.press("Return")

    def add_condition(self, system):
        self.user.click_button("Add")
        menu = self._design.synthesis.add_menu
        (action,) = (action for action in menu.actions() if action.text() == system)
        QTest.mouseClick(menu, LEFT, pos=menu.actionGeometry(action).center())
        self.user.activate()

    def edit_cell(self, table_name, row, heading, text):
        table = control(self._design, table_name)
        headings = [table.horizontalHeaderItem(at).text() for at in range(table.columnCount())]
        (column,) = (at for at, shown in enumerate(headings) if shown.startswith(heading))
        place = table.visualRect(table.model().index(row, column)).center()
        QTest.mouseClick(table.viewport(), LEFT, pos=place)
        self.press("F2", "Ctrl+A")
        self.keys(text)
        self.press("Return")
        wait_until(table.hasFocus)

    def task_form_on_screen(self):
        """Take the form's picture from the screen, which causes no repaint."""
        QTest.qWait(50)
        window, form = self.user.window, self._design.form
        corner = form.mapTo(window, form.rect().topLeft())
        place = corner.x(), corner.y(), form.width(), form.height()
        return window.screen().grabWindow(window.winId(), *place).toImage()

    # Running a test.

    @property
    def test(self):
        return self._workspace.test

    def restore_last_test(self, folder):
        self._workspace.restore_state({"test": str(folder)})

    @property
    def answer_file_notice(self):
        return self._run.notices.text(Topic.FILE)

    @property
    def sees_stimuli(self):
        return control(self._run, "Stimuli").isVisible()

    @property
    def has_listener(self):
        return self._workspace.listener_window is not None

    def start_listener(self, name):
        """Start or resume the test for a listener, who then passes the instructions."""
        QTest.mouseClick(control(self._run, "Listener"), LEFT)
        self.keys(name)
        self.press("Return")
        listener = Listener(self.user)
        self.press("Return")
        return listener

    # The results.

    def analyse(self):
        self.press("Alt+3")
        self.settle()

    @property
    def results_summary(self):
        return self._results.description.text()

    @property
    def results_table(self):
        return control(self._results, "Results").records

    def click_counted_listener(self, row):
        click_row(control(self._results, "Listeners who count"), row)


class Listener:
    def __init__(self, user):
        self._user, self._window, self.press = user, user.dialog(), user.press

    @property
    def stimulus_ids(self):
        """List the versions of the present trial, which the window itself never names."""
        return self._window.session.current.stimuli

    @property
    def answer_count(self):
        return len(self._window.session.answer_file.answers)

    @property
    def position(self):
        return self._window.position.text()

    @property
    def hint(self):
        return self._window.trial.hint.text()

    @property
    def choices(self):
        return self._window.trial.choices

    @property
    def visible_texts(self):
        """List the labels and buttons in view, in every window."""
        widgets = [widget for widget in QApplication.allWidgets() if widget.isVisible()]
        return [widget.text() for widget in widgets if isinstance(widget, QLabel | QAbstractButton)]

    def notice(self, topic):
        return self._window.notices.text(topic)

    def hear_to_the_end(self):
        wait_until(lambda: not self.hint.startswith("Listen"))

    def hold_key(self, text):
        """Send the repeated press of a key that is held down."""
        key, no_keys = QKeySequence(text)[0].key(), Qt.KeyboardModifier.NoModifier
        event = QKeyEvent(QEvent.Type.KeyPress, key, no_keys, text, True)
        QApplication.sendEvent(self._window.trial, event)

    def click_option(self, row, choice):
        QTest.mouseClick(self._window.trial.options[row][choice], LEFT)

    def click_button(self, name):
        self._user.click_button(name, self._window)

    def leave(self):
        self.press("Ctrl+W")
        self._user.activate()
