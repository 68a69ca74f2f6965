"""Every command has a key, and every control a name."""

from collections import Counter

from PySide6.QtGui import QKeySequence
from PySide6.QtWidgets import (
    QAbstractButton,
    QAbstractItemView,
    QAbstractSpinBox,
    QApplication,
    QHeaderView,
    QPlainTextEdit,
    QToolButton,
)

from workbench.gui.shell.menu_entries import walk


def test_every_command_has_a_key_of_its_own(user):
    entries = [entry for entry in walk(user.window.menuBar()) if "Output" not in entry[0]]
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
    (page,) = (w for w in QApplication.allWidgets() if w.accessibleName() == "Keys")
    assert "Ctrl+S\nSave\n" in page.toPlainText()
