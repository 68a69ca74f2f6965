"""What the Help menu shows: the window's keys, as its menus have them, and the notation."""

from html import escape
from itertools import groupby

from PySide6.QtCore import Qt
from PySide6.QtGui import QKeySequence
from PySide6.QtWidgets import QDialog, QMainWindow, QTextBrowser, QVBoxLayout

from workbench.gui.shell.menu_entries import walk
from workbench.languages import default_language


def show_keys(window: QMainWindow) -> None:
    native = QKeySequence.SequenceFormat.NativeText
    tables = []
    for title, entries in groupby(walk(window.menuBar()), key=lambda entry: entry[0][0]):
        rows = {
            ", ".join(key.toString(native) for key in action.shortcuts()): " > ".join(path[1:])
            for path, action in entries
            if action.shortcuts()
        }
        tables.append(f"<h3>{title}</h3>{_table(rows)}")
    _show(window, "Keys", "".join(tables), 560)


def show_notation(window: QMainWindow) -> None:
    _show(window, "Notation", _table(_notation()), 220)


def _table(rows: dict[str, str]) -> str:
    cells = (
        f"<tr><td width=250 style='white-space: pre'><b>{escape(key)}</b></td>"
        f"<td>{escape(meaning)}</td></tr>"
        for key, meaning in rows.items()
    )
    return f"<table cellpadding=3>{''.join(cells)}</table>"


def _show(window: QMainWindow, title: str, html: str, height_px: int) -> None:
    dialog, page = QDialog(window), QTextBrowser()
    page.setHtml(html)
    page.setAccessibleName(title)
    QVBoxLayout(dialog).addWidget(page)
    dialog.setWindowTitle(title)
    dialog.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
    dialog.resize(620, height_px)
    dialog.show()


def _notation() -> dict[str, str]:
    language = default_language()
    return {
        "*pay*  _pay_  PAY": "Emphasis",
        "pay[+]  pay[-]": "Accent, no accent",
        **{f"pay[{tone}]": f"{tone.name} after the word" for tone in language.tones.edge_tones},
        "pay[|]  pay[||]  pay[~]": "Intermediate break, phrase break, no break",
        "pay[300ms]": "A pause of that length",
        "read[/R EH1 D/]": f"Pronunciation, in {language.phonology.alphabet} or IPA",
        "<speak>…</speak>": "SSML",
    }
