"""The row of reduced phones under the words. A click on it offers the word's variants."""

from collections.abc import Sequence
from functools import partial
from html import escape

from PySide6.QtCore import QPointF, Qt

from workbench.gui.plots.plot import Frame
from workbench.gui.shell.menu_entries import MenuEntries, entry
from workbench.gui.speak.commands.edit_commands import EditCommands
from workbench.gui.speak.commands.word_cursor import WordCursor
from workbench.gui.speak.pronunciation.variants_dialog import offer_variants
from workbench.gui.speak.tracks.base_track import MenuItem, SentenceTrack
from workbench.gui.speak.tracks.words.reduction_plot import HEIGHT_PX, ReductionPlot


class ReductionTrack(SentenceTrack[ReductionPlot]):
    """This track is hidden while the speech is read speech."""

    def __init__(self, commands: EditCommands) -> None:
        super().__init__("Reduced phones", commands)
        self.setFixedHeight(HEIGHT_PX)
        self.hide()
        self._offer = partial(offer_variants, self, commands)
        at_cursor = partial(WordCursor(commands).apply, self._offer)
        self._variants = entry(self, "Variants in Conversation…", at_cursor, "Shift+V")
        self.menu_actions: MenuEntries = {"Marks": [self._variants]}
        commands.document.choice_changed.connect(self._follow)
        self._follow()

    def make_plot(self, frame: Frame) -> ReductionPlot | None:
        view = self.document.view
        return ReductionPlot(frame, view) if view and view.request.settings.casualness else None

    def shape_at(self, point: QPointF) -> Qt.CursorShape:
        is_word = self._word_at(point) is not None
        return Qt.CursorShape.PointingHandCursor if is_word else Qt.CursorShape.ArrowCursor

    def clicked(self, point: QPointF) -> None:
        if (word := self._word_at(point)) is None:
            super().clicked(point)
        else:
            self._offer(word)

    def menu_items_at(self, point: QPointF) -> Sequence[MenuItem | None]:
        word = self._word_at(point)
        return () if word is None else [MenuItem("Variants…", partial(self._offer, word))]

    def tip_at(self, point: QPointF) -> str:
        if self.plot is None or (index := self._word_at(point)) is None:
            return ""
        word, ipa = self.plot.rendition.words[index], self.plot.view.ipa
        read, said = "".join(map(ipa, self.plot.read_phones(index))), "".join(map(ipa, word.phones))
        change = f"/{read}/ → /{said}/" if read != said else f"/{said}/, as in read speech"
        return f"<nobr><b>{escape(word.text)}</b> {change}</nobr><br>Click for its variants."

    def _word_at(self, point: QPointF) -> int | None:
        return self.plot.word_at(point) if self.plot and self.document.editable_view else None

    def _follow(self) -> None:
        view = self.document.view
        self.setHidden(not (view and view.request.settings.casualness))
        self._variants.setEnabled(view is not None)
