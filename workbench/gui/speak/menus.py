"""Everything that the Speak workspace does by keyboard, in menus that show the keys."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtWidgets import QMenu, QMenuBar, QWidget

from workbench.gui.speak.pins import Boundary
from workbench.gui.speak.workspace import SpeakWorkspace
from workbench.synthesis.rendition import SpokenWord

_ZOOM = 2  # as in Praat


def add_action(
    menu: QMenu,
    name: str,
    call: Callable[[], object],
    *keys: str,
    within: tuple[QWidget, ...] = (),
) -> QAction:
    """If `within` is given, the keys work only while one of those widgets has the focus."""
    action = menu.addAction(name)
    action.setShortcuts([QKeySequence(key) for key in keys])
    action.triggered.connect(lambda: call())
    for widget in within:
        action.setShortcutContext(Qt.ShortcutContext.WidgetWithChildrenShortcut)
        widget.addAction(action)
    return action


def add_speak_menus(bar: QMenuBar, speak: SpeakWorkspace) -> None:
    _add_edit_menu(bar.addMenu("&Edit"), speak)
    _add_play_menu(bar.addMenu("&Play"), speak)
    _add_view_menu(bar.addMenu("&View"), speak)


def _add_edit_menu(menu: QMenu, speak: SpeakWorkspace) -> None:
    editor, cursor = speak.editor, _WordCursor(speak)
    undo, redo = editor.undo_stack.createUndoAction(menu), editor.undo_stack.createRedoAction(menu)
    # Not the platform's own keys: on Windows those include Praat's Alt+Backspace.
    undo.setShortcut(QKeySequence("Ctrl+Z"))
    redo.setShortcuts([QKeySequence("Ctrl+Shift+Z"), QKeySequence("Ctrl+Y")])
    menu.addActions([undo, redo])
    menu.addSeparator()
    add_action(menu, "Go to the &Text", speak.text_box.setFocus, "Ctrl+L")
    add_action(menu, "Go to the A&lternatives", speak.alternatives.setFocus, "F6")
    menu.addSeparator()
    add = partial(add_action, menu, within=(speak.tracks, speak.alternatives))
    add("&Previous Word", partial(cursor.step, -1), "Left")
    add("&Next Word", partial(cursor.step, 1), "Right")
    add("Change the Word's &Accent", partial(cursor.change, editor.cycle_prominence), "A")
    add("Change the &Break After It", partial(cursor.change, editor.cycle_boundary), "B")
    add("A&dd a Boundary", partial(cursor.pin, Boundary.INTERMEDIATE), "Return", "Enter")
    add("Re&move a Boundary", partial(cursor.pin, Boundary.NONE), "Alt+Backspace")


def _add_play_menu(menu: QMenu, speak: SpeakWorkspace) -> None:
    editor, document = speak.editor, speak.document
    add_action(menu, "&Play or Stop", speak.play_or_stop, "Tab", "Space")
    add_action(menu, "&Stop", speak.player.stop, "Esc")
    menu.addSeparator()
    add = partial(add_action, menu, within=(speak.tracks, speak.alternatives))
    add("P&revious Alternative", lambda: editor.pick(document.chosen - 1), "Up")
    add("&Next Alternative", lambda: editor.pick(document.chosen + 1), "Down")
    numbered = menu.addMenu("&Alternative")
    picks = [
        add_action(numbered, f"Alternative &{rank + 1}", partial(editor.pick, rank), str(rank + 1))
        for rank in range(9)
    ]

    def offer_picks() -> None:
        for rank, action in enumerate(picks):
            action.setEnabled(rank < len(document.renditions))

    offer_picks()
    document.readings_changed.connect(offer_picks)
    menu.addSeparator()
    select = editor.select_sentence
    add_action(menu, "Pre&vious Sentence", lambda: select(document.sentence - 1), "PgUp")
    add_action(menu, "Ne&xt Sentence", lambda: select(document.sentence + 1), "PgDown")


def _add_view_menu(menu: QMenu, speak: SpeakWorkspace) -> None:
    axis, searches = speak.axis, speak.tracks.searches
    add_action(menu, "Zoom &In", partial(axis.zoom, _ZOOM), "Ctrl+I")
    add_action(menu, "Zoom &Out", partial(axis.zoom, 1 / _ZOOM), "Ctrl+O")
    add_action(menu, "Zoom to Selectio&n", axis.show_selection, "Ctrl+N")
    add_action(menu, "Show &All", axis.show_all, "Ctrl+A")
    menu.addSeparator()
    add_action(menu, "&Unit Paths", partial(searches.setCurrentIndex, 0), "U")
    add_action(menu, "&Symbol Paths", partial(searches.setCurrentIndex, 1), "S")


class _WordCursor:
    """The time cursor, as a way to name a word from the keyboard."""

    def __init__(self, speak: SpeakWorkspace) -> None:
        self._editor, self._axis = speak.editor, speak.axis

    @property
    def _words(self) -> tuple[SpokenWord, ...]:
        rendition = self._editor.document.rendition
        return rendition.words if rendition else ()

    @property
    def _word(self) -> int:
        """The last to have started; -1 before the first. The margin absorbs rounding."""
        return sum(word.start_s <= self._axis.cursor_s + 1e-6 for word in self._words) - 1

    def step(self, by: int) -> None:
        if self._words:
            word = self._words[min(max(self._word + by, 0), len(self._words) - 1)]
            self._axis.select(word.start_s, word.end_s)
            self._axis.reveal(word.end_s)
            self._axis.reveal(word.start_s)

    def change(self, cycle: Callable[[int], None]) -> None:
        cycle(max(self._word, 0))

    def pin(self, boundary: Boundary) -> None:
        """In the gap between words that is nearest to the cursor, or to the selection's end."""
        axis = self._axis
        time_s = axis.selection_s[1] if axis.selection_s else axis.cursor_s
        if distances := [abs(word.end_s - time_s) for word in self._words[:-1]]:
            self._editor.pin(distances.index(min(distances)), boundary)
