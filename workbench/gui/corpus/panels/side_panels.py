"""The panels beside the editor, under their tabs. Two are built only when first shown."""

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QSizePolicy, QStackedWidget, QWidget

from workbench.gui.corpus.editor.playback import EditorPlayback
from workbench.gui.corpus.model.corpus_session import CorpusSession
from workbench.gui.corpus.model.editor_state import EditorState
from workbench.gui.corpus.panels.base import CorpusPanel, Excerpt
from workbench.gui.corpus.panels.recordings.panel import RecordingsPanel
from workbench.gui.corpus.panels.review import ReviewPanel
from workbench.gui.widgets.headings import stacked, tab_bar

TABS = {
    "Recordings": "Every recording of the corpus (Ctrl+L)",
    "Review": "The automatic labels that are least sure (F8)",
    "Query": "Search the labels (Ctrl+F)",
    "Agreement": "Who accents which word, where speakers share a text",
}
_LEAST_PX = 280


class SidePanels(QWidget):
    """Turning to a panel, or a click anywhere on it, takes the keyboard from the editor's label."""

    panel_changed = Signal()
    wanted = Signal()  # the panels should be shown, if they are hidden
    entered = Signal()  # the user has chosen something to work on

    def __init__(
        self, session: CorpusSession, state: EditorState, playback: EditorPlayback
    ) -> None:
        super().__init__()
        self._session, self._state, self._playback = session, state, playback
        self.recordings = RecordingsPanel(session, state)
        self.review = ReviewPanel(session, state, playback)
        self.lazy_panels: dict[str, CorpusPanel] = {}
        self.tabs, self._pages = tab_bar("Corpus panels", TABS), QStackedWidget()
        self._pages.addWidget(self.recordings)
        self._pages.addWidget(self.review)
        self._pages.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Ignored)
        self.setMinimumWidth(_LEAST_PX)
        self.setFocusPolicy(Qt.FocusPolicy.ClickFocus)
        self.setFocusProxy(self.recordings)
        self.setContentsMargins(0, 2, 0, 0)
        stacked(self.tabs, self._pages, stretching=self._pages, into=self)
        self.tabs.currentChanged.connect(self._show_page)
        self.recordings.entered.connect(self.entered)
        self.review.entered.connect(self.entered)
        session.opened.connect(self._follow_corpus)
        session.stored.connect(self._follow_corpus)

    @property
    def name(self) -> str:
        return list(TABS)[self.tabs.currentIndex()]

    def show_panel(self, name: str) -> None:
        self.wanted.emit()
        self.tabs.setCurrentIndex(list(TABS).index(name))
        self.setFocus()

    def _show_page(self) -> None:
        built = {"Recordings": self.recordings, "Review": self.review, **self.lazy_panels}
        page = built.get(self.name) or self._build_panel(self.name)
        self._pages.setCurrentWidget(page)
        self.setFocusProxy(page)
        self.setFocus()
        self.panel_changed.emit()

    def _build_panel(self, name: str) -> CorpusPanel:
        from workbench.gui.corpus.panels.agreement.panel import AgreementPanel
        from workbench.gui.corpus.panels.query.panel import QueryPanel

        self.lazy_panels[name] = panel = QueryPanel() if name == "Query" else AgreementPanel()
        self._pages.addWidget(panel)
        panel.set_corpus(self._session.corpus)
        panel.play_requested.connect(self._play)
        panel.show_requested.connect(self._show)
        return panel

    def _follow_corpus(self) -> None:
        for panel in self.lazy_panels.values():
            panel.set_corpus(self._session.corpus)

    def _play(self, hit: Excerpt) -> None:
        """Play a hit, and show it in the editor, since that is in view anyway."""
        if self._reveal(hit):
            self._playback.play(hit.context_s)

    def _show(self, hit: Excerpt) -> None:
        if self._reveal(hit):
            self.entered.emit()

    def _reveal(self, hit: Excerpt) -> bool:
        if hit.recording.name not in self._session.recordings:
            return False
        self._session.show(hit.recording.name)
        self._state.zoom_to(hit.tier or "words", (hit.start_s, hit.end_s))
        return True
