"""The recording in view, and the place in it where the user is working. Views listen to this."""

import math
from collections.abc import Callable
from dataclasses import replace

from PySide6.QtCore import QObject, Signal

from workbench.audio.pitch import PitchLimits
from workbench.base.errors import WorkbenchError
from workbench.corpus.annotation.provenance import AutomaticLabel, Label, Record
from workbench.formats.grid import TextGrid
from workbench.gui.corpus.model.annotation_document import (
    AnnotationContent,
    AnnotationDocument,
    TierSelection,
)
from workbench.gui.corpus.model.indexed_tier import IndexedTier
from workbench.gui.corpus.model.sound_source import SoundSource
from workbench.gui.plots.time_axis import Span, TimeAxis

_NOTHING = AnnotationContent(TextGrid(0, 1, ()), Record())
_FIRST_VIEW_S = 30  # of a long recording, as in Praat
_CONTEXT_S = 0.8  # shown on each side of a stretch that is looked up: two or three words
_SHORT_LABEL = 24  # letters, in the name of an undo step


class EditorState(QObject):
    opened = Signal()  # another document, or none
    sound_changed = Signal()
    edited = Signal()
    moved = Signal()  # the cursor, the selection or the selected tier
    guided = Signal()
    refused = Signal(str)  # an edit that cannot be made here
    failed = Signal(object)  # a WorkbenchError about the sound

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.axis = TimeAxis()
        self.document: AnnotationDocument | None = None
        self.source: SoundSource | None = None
        self.no_sound_reason = ""
        self.limits: PitchLimits | None = None  # the user's own
        self.tiers: list[IndexedTier] = []
        self.tier_index = 0
        self.moves_shared = True  # whether boundaries that tiers share move together
        self.guide_s: float | None = None  # where a dragged boundary would land
        self._told = self.selection
        self.axis.cursor_moved.connect(self._follow_cursor)

    @property
    def content(self) -> AnnotationContent:
        return self.document.content if self.document else _NOTHING

    @property
    def grid(self) -> TextGrid:
        return self.content.grid

    @property
    def selected_tier(self) -> IndexedTier | None:
        return self.tiers[self.tier_index] if self.tiers else None

    @property
    def span_s(self) -> Span:
        """The selection, or else the cursor twice."""
        return self.axis.selection_s or (self.axis.cursor_s, self.axis.cursor_s)

    @property
    def selection(self) -> TierSelection:
        return TierSelection(self.tier_index, self.span_s)

    @property
    def index(self) -> int | None:
        """Of the selected tier's item at the cursor; or of the one point in the selection."""
        if not (tier := self.selected_tier):
            return None
        if tier.is_points and len(inside := tier.inside(self.span_s)) == 1:
            return int(inside[0])
        return tier.index_at(self.axis.cursor_s)

    @property
    def label(self) -> Label | None:
        return None if (index := self.index) is None else self.tiers[self.tier_index].items[index]

    @property
    def automatic(self) -> AutomaticLabel | None:
        if (label := self.label) is None:
            return None
        return self.content.record.automatic(self.grid.tiers[self.tier_index].name, label)

    def show(self, document: AnnotationDocument | None) -> None:
        """A tier of the same name stays selected."""
        name = self.selected_tier.name if self.selected_tier else ""
        if self.document:
            self.document.changed.disconnect(self._follow_edit)
        self.document = document
        if document:
            document.changed.connect(self._follow_edit)
        self._index_tiers()
        self.tier_index = self.index_of_tier(name) or 0
        self._open_sound()
        self.axis.set_legible(_FIRST_VIEW_S)
        self.axis.reset(self._duration_s)
        for signal in (self.opened, self.sound_changed, self.edited, self.moved):
            signal.emit()

    def read_sound_again(self) -> None:
        self._open_sound()
        self.axis.set_duration(self._duration_s)
        self.sound_changed.emit()

    def index_of_tier(self, name: str) -> int | None:
        names = [tier.name for tier in self.grid.tiers]
        return names.index(name) if name in names else None

    def go_to(self, tier_index: int, span_s: Span) -> None:
        """Select that, and scroll to it if it is out of view."""
        self.tier_index = max(min(tier_index, len(self.tiers) - 1), 0)
        self.axis.select(*span_s)
        (start_s, end_s), view_s = self.span_s, self.axis.view_s
        fits = end_s - start_s < 0.9 * self.axis.width_s
        is_cut = start_s < view_s[0] or end_s > view_s[1]
        if is_cut and fits:
            self.axis.scroll_to((start_s + end_s - self.axis.width_s) / 2)
        elif end_s < view_s[0] or start_s > view_s[1]:
            self.axis.reveal(start_s)

    def zoom_to(self, tier_name: str, span_s: Span) -> None:
        """Select a stretch, and zoom in on it."""
        self.axis.show(span_s[0] - _CONTEXT_S, span_s[1] + _CONTEXT_S)
        tier_index = self.index_of_tier(tier_name)
        self.go_to(self.tier_index if tier_index is None else tier_index, span_s)

    def edit(
        self,
        name: str,
        change: Callable[[TextGrid], TextGrid],
        then: TierSelection | None = None,
        merge_key: object = None,
        chosen: tuple[int, Label] | None = None,
    ) -> None:
        """`then` is what to select afterwards. `run` is as in `AnnotationDocument.edit`.

        `chosen` is a tier and a label that the user has put on it. That label becomes the user's,
        even if it is just what the automatic one was.
        """
        if self.document:
            try:
                content = replace(self.content, grid=change(self.grid))
            except WorkbenchError as error:
                self.refused.emit(str(error))
            else:
                if chosen:
                    tier_index, label = chosen
                    record = content.record.confirming(content.grid.tiers[tier_index].name, [label])
                    if record.tiers != content.record.tiers:
                        content = replace(content, record=record)
                self.document.edit(
                    name, content, (self.selection, then or self.selection), merge_key
                )

    def guide(self, time_s: float | None) -> None:
        if time_s != self.guide_s:
            self.guide_s = time_s
            self.guided.emit()

    @property
    def _duration_s(self) -> float:
        end_s = self.grid.end_s if math.isfinite(self.grid.end_s) else 0.0
        return max(self.source.duration_s if self.source else 0.0, end_s, 0.0) or 1.0

    def _open_sound(self) -> None:
        self.source, self.no_sound_reason = None, ""
        if self.document and not self.document.recording.has_audio:
            self.no_sound_reason = "These labels have no recording."
        elif self.document:
            try:
                self.source = SoundSource(self.document.recording.audio, self.limits)
            except WorkbenchError as error:
                self.no_sound_reason = str(error)

    def _index_tiers(self) -> None:
        known = {id(tier.tier): tier for tier in self.tiers}
        self.tiers = [known.get(id(tier)) or IndexedTier(tier) for tier in self.grid.tiers]
        self.tier_index = max(min(self.tier_index, len(self.tiers) - 1), 0)

    def _follow_edit(self, selection: TierSelection | None) -> None:
        self._index_tiers()
        if self._duration_s != self.axis.duration_s:
            self.axis.set_duration(self._duration_s)
        if selection:
            self.go_to(selection.tier_index, selection.span_s)
        self.edited.emit()

    def _follow_cursor(self) -> None:
        """The axis also reports the pointer and the play cursor, many times a second."""
        if self.selection != self._told:
            self._told = self.selection
            self.moved.emit()


def quoted(text: str) -> str:
    text = " ".join(text.split())
    return f"“{text if len(text) <= _SHORT_LABEL else text[: _SHORT_LABEL - 1] + '…'}”"
