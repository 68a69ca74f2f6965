"""The strips over the editor: the recording's name and text, and a warning about its file."""

from collections.abc import Sequence

from PySide6.QtCore import Qt
from PySide6.QtGui import QAction, QPainter, QPaintEvent
from PySide6.QtWidgets import QFrame, QPushButton, QWidget

from workbench.gui.corpus.files.saving import LabelSaver
from workbench.gui.corpus.model.corpus_session import CorpusSession
from workbench.gui.corpus.model.editor_state import EditorState
from workbench.gui.shell.menu_entries import tip_with_key
from workbench.gui.widgets.controls import plain_label, switch_button
from workbench.gui.widgets.layouts import BAR_MARGINS, hbox
from workbench.gui.widgets.theme import APPEARANCE, font, set_text_style


class RecordingHeading(QWidget):
    """A name in bold and a text after it, cut to fit."""

    def __init__(self) -> None:
        super().__init__()
        self.name = self.text = ""

    def set_text(self, name: str, text: str) -> None:
        self.name, self.text = name, " ".join(text.split())
        self.setAccessibleName(name)
        self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        theme, box, cut = APPEARANCE.theme, self.rect(), Qt.TextElideMode
        with QPainter(self) as painter:
            for text, is_name in ((self.name, True), (self.text, False)):
                ink = theme.ink if is_name else theme.muted
                set_text_style(painter, font(12, bold=is_name), ink)
                mode = cut.ElideLeft if is_name else cut.ElideRight
                text = painter.fontMetrics().elidedText(text, mode, max(box.width(), 0))
                painter.drawText(box, Qt.AlignmentFlag.AlignVCenter, text)
                box.adjust(painter.fontMetrics().horizontalAdvance(text) + 10, 0, 0, 0)


def top_strip(heading: RecordingHeading, *groups: Sequence[tuple[QAction, str]]) -> QWidget:
    """Make a strip with a button for each action and text. The heading follows the first group."""
    strip = QWidget()
    strip.setLayout(row := hbox(margins=(8, 4, 10, 4), spacing=3))
    for group in groups:
        for action, text in group:
            tip_with_key(action, action.text().replace("&", "")).setIconText(text)
            button = switch_button(action)
            button.setMinimumSize(42 if group is groups[0] else 26, 21)
            row.addWidget(button)
        if group is not groups[-1]:
            row.addSpacing(8)
        if group is groups[0]:
            row.addWidget(heading, 1)
    return strip


class ChangedOnDiskBanner(QFrame):
    """A warning, shown while the file has changed on disk under unsaved edits."""

    def __init__(self, session: CorpusSession, state: EditorState, saver: LabelSaver) -> None:
        super().__init__()
        self._state, self.label = state, plain_label()
        self.setObjectName("warning")
        self.setLayout(row := hbox(self.label, margins=BAR_MARGINS, stretching=self.label))
        for text, tip, call in (
            ("Reload", "Show the file as it is now. Undo brings your edits back", saver.reload),
            ("Save Mine As…", "Keep both", saver.save_as),
            ("Overwrite", "Save your labels in place of the file's", saver.overwrite),
        ):
            button = QPushButton(text)
            button.setToolTip(tip)
            button.setFocusPolicy(Qt.FocusPolicy.NoFocus)
            button.clicked.connect(lambda _=False, call=call: call(state.document))
            row.addWidget(button)
        state.opened.connect(self._follow)
        session.document_changed.connect(self._follow)
        self.hide()

    def _follow(self) -> None:
        document = self._state.document
        self.setVisible(bool(document and document.is_stale))
        if document:
            name = document.file.path.name
            self.label.setText(f"{name} has changed on disk, and you have edits of your own.")
