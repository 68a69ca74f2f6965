"""The Speak workspace's panels, laid out around one document."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import (
    QHBoxLayout,
    QLabel,
    QProgressBar,
    QPushButton,
    QSplitter,
    QVBoxLayout,
    QWidget,
)

from workbench.gui.headings import aside, headed, stacked
from workbench.gui.notices import Notices, Topic
from workbench.gui.player import Player
from workbench.gui.speak.alternative_list import AlternativeList
from workbench.gui.speak.document import Document
from workbench.gui.speak.editor import Editor
from workbench.gui.speak.inspector import Inspector
from workbench.gui.speak.sentence_list import SentenceList
from workbench.gui.speak.text_box import TextBox
from workbench.gui.speak.tracks import Tracks
from workbench.gui.time_axis import TimeAxis
from workbench.project.project import Project, Sentence

EXAMPLE = Project(
    (
        Sentence("Did Maria *really* borrow the yellow canoe?"),
        Sentence("I thought she had one of her own."),
    )
)


class SpeakWorkspace(QSplitter):
    def __init__(self) -> None:
        super().__init__()
        self.document, self.axis = Document(EXAMPLE), TimeAxis()
        self.editor, self.player = Editor(self.document, self), Player(self.axis, self)
        self.sentences = SentenceList(self.editor)
        self.text_box = TextBox(self.editor)
        self.play_button = QPushButton("Play")
        self.notices = Notices()
        self.tracks = Tracks(self.editor, self.axis)
        self.alternatives = AlternativeList(self.editor)
        self.inspector = Inspector(self.editor, self.axis)
        self.waiting = _Waiting()

        self.setHandleWidth(1)
        self.setChildrenCollapsible(False)
        self.addWidget(headed("Sentences", self.sentences))
        self.addWidget(stacked(self._text_row(), self.notices, self.waiting, self.tracks))
        self.addWidget(self._side_panels())
        self.setStretchFactor(0, 1)
        self.setStretchFactor(1, 2)
        self.setStretchFactor(2, 1)
        self.setSizes([1250, 6350, 2600])
        self.tracks.hide()

        self.play_button.clicked.connect(self.play_or_stop)
        self.player.playing_changed.connect(self._show_playing)
        self.editor.play_wanted.connect(lambda rendition: self.player.play(rendition.sound))
        self.editor.sound_wanted.connect(self.player.play)
        self.editor.remarked.connect(self._show_remark)
        self.document.passage_changed.connect(self._show_text_notices)
        self.document.readings_changed.connect(self._show_readings)

    def play_or_stop(self) -> None:
        """As in Praat: the selection, or else from the cursor on."""
        rendition, axis = self.document.rendition, self.axis
        if self.player.playing:
            self.player.stop()
        elif self.editor.busy:
            self.editor.speak()
        elif rendition:
            start_s = axis.cursor_s if axis.cursor_s < rendition.words[-1].end_s else 0.0
            self.player.play(rendition.sound, axis.selection_s or (start_s, rendition.duration_s))

    def show_progress(self, message: str, done: int = 0, total: int = 0) -> None:
        """With a total of 0, the bar only shows that something is going on."""
        self.waiting.label.setText(message)
        self.waiting.bar.setRange(0, total)
        self.waiting.bar.setValue(done)
        self.waiting.bar.show()
        self.waiting.show()

    def end_progress(self) -> None:
        self.waiting.bar.hide()
        self.waiting.label.setText("Nothing has been spoken yet.")
        self.waiting.setVisible(self.document.readings is None)

    def _text_row(self) -> QWidget:
        self.play_button.setObjectName("play")
        self.play_button.setToolTip("Play or stop (Tab or Space)")
        self.play_button.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.play_button.setFixedSize(64, self.text_box.height())
        self.play_button.setEnabled(False)
        panel = QWidget()
        panel.setFixedHeight(self.text_box.height() + 12)
        row = QHBoxLayout(panel)
        row.setContentsMargins(8, 6, 10, 6)
        row.addWidget(self.text_box)
        row.addWidget(self.play_button)
        return panel

    def _side_panels(self) -> QWidget:
        side = QSplitter(Qt.Orientation.Vertical)
        side.setHandleWidth(1)
        side.setChildrenCollapsible(False)
        rows = stacked(self.alternatives.header, self.alternatives)
        side.addWidget(headed("Alternatives", rows, aside("differences from 1 are marked")))
        side.addWidget(headed("Inspector", self.inspector, aside("the unit under the cursor")))
        side.setSizes([7200, 2800])
        return side

    def _show_playing(self, playing: bool) -> None:
        self.play_button.setText("Stop" if playing else "Play")

    def _show_remark(self, remark: str) -> None:
        self.notices.warn(Topic.EDIT, remark.splitlines())

    def _show_readings(self) -> None:
        self.waiting.hide()
        self.tracks.show()
        self.play_button.setEnabled(True)
        self._show_text_notices()

    def _show_text_notices(self) -> None:
        document = self.document
        if document.problem:
            self.notices.error(Topic.TEXT, str(document.problem))
        elif document.passage:
            spoken = document.readings.warnings if document.readings else ()
            self.notices.warn(Topic.TEXT, [*document.passage.warnings, *spoken])


class _Waiting(QWidget):
    """Stands where the tracks will be, or above them if there is something to show already."""

    def __init__(self) -> None:
        super().__init__()
        self.label, self.bar = QLabel(), QProgressBar()
        self.label.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self.bar.setTextVisible(False)
        self.bar.setFixedWidth(360)
        column = QVBoxLayout(self)
        column.addStretch()
        column.addWidget(self.label)
        column.addWidget(self.bar, alignment=Qt.AlignmentFlag.AlignHCenter)
        column.addStretch()
