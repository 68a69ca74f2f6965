import sys
from collections import Counter

import numpy as np
import pytest
from PySide6.QtCore import QTimer
from PySide6.QtGui import QKeySequence
from PySide6.QtTest import QTest
from PySide6.QtWidgets import (
    QAbstractButton,
    QAbstractItemView,
    QAbstractSpinBox,
    QApplication,
    QHeaderView,
    QMenu,
    QPlainTextEdit,
    QToolButton,
)

from tests.gui.user import LEFT, wait_until
from workbench.audio.sound import to_pcm
from workbench.gui.shell.crash_handler import log_path, reporting_faults
from workbench.gui.shell.menu_bar import walk
from workbench.gui.shell.saved_layout import layout_path, load_layout
from workbench.gui.widgets.notices import Topic
from workbench.gui.widgets.theme import APPEARANCE, DARK, LIGHT
from workbench.project.project_file import load_project
from workbench.project.user_data.user_folder import data_folder


def choose(user, *names):
    """Click through the menus."""
    menu = user.window.menuBar()
    for name in names:
        (action,) = (own for own in menu.actions() if own.text().replace("&", "") == name)
        QTest.mouseClick(menu, LEFT, pos=menu.actionGeometry(action).center())
        if menu := QMenu.menuInAction(action):
            wait_until(menu.isVisible)
    user.activate()


def test_every_command_has_a_key_of_its_own(user):
    entries = [own for own in walk(user.window.menuBar()) if "Output" not in own[0]]
    assert not [path for path, action in entries if not action.shortcuts()]
    keys = [key.toString() for _, action in entries for key in action.shortcuts()]
    assert not [key for key, count in Counter(keys).items() if count > 1]
    leaders = {QKeySequence(QKeySequence(key)[0]).toString() for key in keys if ", " in key}
    assert not leaders & set(keys)


def test_every_control_has_a_name_and_every_icon_a_tooltip(user):
    user.press("Ctrl+,")
    for kind in (QAbstractItemView, QAbstractSpinBox, QPlainTextEdit, QAbstractButton):
        for widget in filter(kind.isVisible, user.window.findChildren(kind)):
            has_text = isinstance(widget, QHeaderView) or (
                kind is QAbstractButton and widget.text()
            )
            assert widget.accessibleName() or has_text, widget
            assert not isinstance(widget, QToolButton) or widget.toolTip(), widget


def test_help_lists_the_keys(user):
    user.press("F1")
    (page,) = (own for own in QApplication.allWidgets() if own.accessibleName() == "Keys")
    assert "Ctrl+S\nSave\n" in page.toPlainText()


def test_the_window_fits_a_small_screen_with_every_panel_open(user):
    user.press("K", "Ctrl+,")
    user.speak.commands.notify("A remark. " * 20)
    user.settle()
    assert (user.window.width(), user.window.height()) == (1280, 720)
    assert user.window.minimumSizeHint().height() <= 660  # less a title bar and a task bar


def test_the_text_box_grows_to_show_a_long_sentence(user):
    box = user.speak.text_box
    height = box.height()
    user.type("Unquestionably " * 16)
    wait_until(lambda: box.height() > height and not box.verticalScrollBar().maximum())
    user.type("Go.")
    wait_until(lambda: box.height() == height)


def test_the_layout_theme_and_device_are_remembered(user, launch, device):
    wait_until(user.window.output.label.text)
    choose(user, "Play", "Output", "Headphones")
    user.press("Ctrl+Shift+D", "Ctrl+,")
    user.speak.splitters["side"].moveSplitter(250, 1)
    sizes = user.speak.splitters["side"].sizes()
    user.press("Ctrl+Q")
    APPEARANCE.use(LIGHT)
    later = launch()
    later.open_voice(user.document.project.voice)
    assert APPEARANCE.theme is DARK and later.speak.settings.isVisible()
    assert later.speak.splitters["side"].sizes() == sizes
    later.press("Space")
    later.settle()
    assert device.streams[-1].name == "Headphones"


@pytest.mark.parametrize(
    "text", ["{", '{"version": 2}', '{"workspaces": {"Speak": {"side": 7, "tracks": []}}}']
)
def test_a_layout_that_makes_no_sense_is_ignored(launch, text):
    layout_path().write_text(text)
    assert launch().speak.alternatives.isVisible()


def test_a_layout_of_the_first_version_is_read(launch):
    layout_path().write_text('{"version": 1, "geometry": "", "theme": "dark", "output": "Line"}')
    assert (load_layout().theme, load_layout().output) == ("dark", "Line")


def test_a_device_that_refuses_the_rate_gets_the_same_sound_at_its_own(user, device):
    device.rates = (48000,)
    user.press("Space")
    user.settle()
    expected = to_pcm(user.document.rendition.sound.resampled(48000).samples)
    assert np.array_equal(device.streams[-1].frames[:, 0], expected)


def test_an_unplugged_device_gives_way_to_the_default_and_says_so(user, device):
    wait_until(user.window.output.label.text)
    choose(user, "Play", "Output", "Headphones")
    device.connected.remove("Headphones")
    choose(user, "Play", "Output", "Look for Devices Again")
    wait_until(lambda: "not connected" in user.window.notices.text(Topic.SOUND))
    user.press("Space")
    user.settle()
    assert device.streams[-1].name == "Test speakers"


def test_an_unforeseen_error_is_logged_and_shown_and_the_work_is_put_aside(user):
    hook = sys.excepthook
    user.say("Bring the maps.")
    with reporting_faults(user.window):
        QTimer.singleShot(0, lambda: 1 / 0)
        wait_until(lambda: user.window.notices.text(Topic.FAULT))
    assert str(log_path()) in user.window.notices.text(Topic.FAULT)
    assert "1 / 0" in log_path().read_text() and sys.excepthook is hook
    (copy,) = data_folder().glob("unsaved/*.prosody")
    assert load_project(copy)[0].sentences == user.document.project.sentences
