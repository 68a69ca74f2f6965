"""The recording in view, with its selected tier and times. The editor's views listen to this."""

import math
from collections.abc import Callable

from psygnal import Signal

from workbench.audio.pitch import PitchLimits
from workbench.base.errors import WorkbenchError
from workbench.corpus.annotation.provenance import AutomaticLabel, Label, Record, RecordingTiers
from workbench.corpus.annotation.tier_edits import SAME_TIME_S
from workbench.formats.grid import TextGrid
from workbench.gui.corpus.model.annotation_document import (
    AnnotationDocument,
    TierSelection,
)
from workbench.gui.corpus.model.indexed_tier import IndexedTier
from workbench.gui.corpus.model.sound_source import SoundSource
from workbench.gui.plots.time_axis import Span, TimeAxis

_NOTHING = RecordingTiers(TextGrid(0, 1, ()), Record())
_FIRST_VIEW_S = 30  # of a long recording, as in Praat
_CONTEXT_S = 0.8  # shown on each side of a span that is zoomed to: two or three words
_SHORT_LABEL = 24  # letters, in the name of an undo step


class EditorState:
    opened = Signal()  # another document, or none
    sound_changed = Signal()
    edited = Signal()
    moved = Signal()  # the cursor, the selection or the selected tier
    guide_moved = Signal()
    refused = Signal(str)  # an edit that cannot be made here
    failed = Signal(object)  # a WorkbenchError about the sound

    def __init__(self) -> None:
        self.axis = TimeAxis()
        self.axis.set_legible(_FIRST_VIEW_S)
        self.document: AnnotationDocument | None = None
        self.source: SoundSource | None = None
        self.no_sound_reason = ""
        self.limits: PitchLimits | None = None  # the F0 range, if the user has set one
        self.tiers: list[IndexedTier] = []
        self.tier_index = 0
        self.moves_shared = True  # whether boundaries that tiers share move together
        self.guide_s: float | None = None  # where a dragged boundary would land
        self._announced = self.selection
        self.axis.cursor_moved.connect(self._follow_cursor)

    @property
    def recording_name(self) -> str:
        return self.document.recording.name if self.document else ""

    @property
    def content(self) -> RecordingTiers:
        return self.document.content if self.document else _NOTHING

    @property
    def grid(self) -> TextGrid:
        return self.content.grid

    @property
    def selected_tier(self) -> IndexedTier | None:
        return self.tiers[self.tier_index] if self.tiers else None

    @property
    def span_s(self) -> Span:
        """The selected times, or the cursor's time twice if there is no selection."""
        return self.axis.selection_s or (self.axis.cursor_s, self.axis.cursor_s)

    @property
    def selection(self) -> TierSelection:
        return TierSelection(self.tier_index, self.span_s)

    @property
    def index(self) -> int | None:
        """The index of the selected tier's item at the cursor, or of its one selected point."""
        if not (tier := self.selected_tier):
            return None
        if tier.is_points and len(inside := tier.inside(self.span_s)) == 1:
            return int(inside[0])
        return tier.index_at(self.axis.cursor_s)

    @property
    def mark_at_cursor_s(self) -> float | None:
        """The time of the selected point, or of the boundary at the cursor."""
        if (tier := self.selected_tier) and tier.is_points:
            return None if (index := self.index) is None else tier.span_of(index)[0]
        return tier.mark_near(self.axis.cursor_s) if tier else None

    @property
    def label(self) -> Label | None:
        return None if (index := self.index) is None else self.tiers[self.tier_index].items[index]

    @property
    def automatic(self) -> AutomaticLabel | None:
        if (label := self.label) is None:
            return None
        return self.content.record.automatic(self.grid.tiers[self.tier_index].name, label)

    def show(self, document: AnnotationDocument | None) -> None:
        """Put a document in view. If it has a tier named as the selected one, that is selected."""
        name = self.selected_tier.name if self.selected_tier else ""
        self.document = document
        self._index_tiers()
        self.tier_index = self._index_of_tier(name, otherwise=0)
        self._open_sound()
        self.axis.reset(self._duration_s)
        for signal in (self.opened, self.sound_changed, self.edited, self.moved):
            signal.emit()

    def read_sound_again(self) -> None:
        self._open_sound()
        self.axis.set_duration(self._duration_s)
        self.sound_changed.emit()

    def select(self, span_s: Span, tier_index: int | None = None) -> None:
        """Select a span on that tier, or on the tier that is selected already."""
        if tier_index is not None:
            self.tier_index = max(min(tier_index, len(self.tiers) - 1), 0)
        self.axis.select(*span_s)

    def go_to(self, span_s: Span, tier_index: int | None = None) -> None:
        """Select a span as `select` does, and scroll to it if it is out of view."""
        self.select(span_s, tier_index)
        (start_s, end_s), view_s = self.span_s, self.axis.view_s
        fits = end_s - start_s < 0.9 * self.axis.width_s
        is_cut = start_s < view_s[0] or end_s > view_s[1]
        if is_cut and fits:
            self.axis.scroll_to((start_s + end_s - self.axis.width_s) / 2)
        elif end_s < view_s[0] or start_s > view_s[1]:
            self.axis.reveal(start_s)

    def zoom_to(self, tier_name: str, span_s: Span) -> None:
        """Select a span on the tier of that name, if there is one, and zoom in on the span."""
        self.axis.show(span_s[0] - _CONTEXT_S, span_s[1] + _CONTEXT_S)
        self.go_to(span_s, self._index_of_tier(tier_name, otherwise=self.tier_index))

    def select_neighbour(self, by: int) -> None:
        """Select the next interval or point (1), or the previous one (-1)."""
        if tier := self.selected_tier:
            from_s = self.span_s[0] if (index := self.index) is None else tier.span_of(index)[0]
            if (found := tier.following(from_s) if by > 0 else tier.preceding(from_s)) is not None:
                self.go_to(tier.span_of(found))

    def extend_to_neighbour(self, by: int) -> None:
        """Extend the selection to the next boundary or point (1), or the previous one (-1)."""
        if tier := self.selected_tier:
            start_s, end_s = self.span_s
            before = tier.marks_in((0, start_s - SAME_TIME_S))[-1:].tolist()
            after = tier.marks_in((end_s + SAME_TIME_S, self.axis.duration_s))[:1].tolist()
            times_s = [start_s, end_s, *(after if by > 0 else before)]
            self.go_to((min(times_s), max(times_s)))

    def change_tier(self, by: int) -> None:
        """Select another tier but the same times, so that Enter copies them to that tier."""
        if self.tiers:
            self.go_to(self.span_s, (self.tier_index + by) % len(self.tiers))

    def shift_selection(self, start_by_s: float, end_by_s: float) -> None:
        start_s, end_s = self.span_s
        self.go_to((start_s + start_by_s, max(end_s + end_by_s, start_s + start_by_s)))

    def edit(
        self,
        name: str,
        change: Callable[[TextGrid], TextGrid],
        tier_index: int | None = None,
        span_s: Span | None = None,
        *,
        merge_key: object = None,
        confirms: tuple[int, Label] | None = None,
    ) -> None:
        """Change the grid as one undo step, and then select `tier_index` and `span_s` if given.

        `merge_key` is as in `AnnotationDocument.edit`. `confirms` is a tier's index and a label
        that the user has put on it. That label becomes the user's, even if it equals the automatic.
        """
        if not self.document:
            return
        try:
            grid, record = change(self.grid), self.content.record
        except WorkbenchError as error:
            self.refused.emit(str(error))
            return
        if confirms:
            confirmed = record.confirming(grid.tiers[confirms[0]].name, [confirms[1]])
            record = record if confirmed.tiers == record.tiers else confirmed
        tier_index = self.tier_index if tier_index is None else tier_index
        selections = self.selection, TierSelection(tier_index, span_s or self.span_s)
        self.document.edit(name, RecordingTiers(grid, record), selections, merge_key)

    def follow_edit(self, selection: TierSelection | None) -> None:
        """Catch up with a change to the document in view, and then tell the views."""
        self._index_tiers()
        if self._duration_s != self.axis.duration_s:
            self.axis.set_duration(self._duration_s)
        if selection:
            self.go_to(selection.span_s, selection.tier_index)
        self.edited.emit()

    def set_guide(self, time_s: float | None) -> None:
        if time_s != self.guide_s:
            self.guide_s = time_s
            self.guide_moved.emit()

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
        known = {id(indexed.tier): indexed for indexed in self.tiers}
        self.tiers = [known.get(id(tier)) or IndexedTier(tier) for tier in self.grid.tiers]
        self.tier_index = max(min(self.tier_index, len(self.tiers) - 1), 0)

    def _index_of_tier(self, name: str, otherwise: int) -> int:
        names = [tier.name for tier in self.tiers]
        return names.index(name) if name in names else otherwise

    def _follow_cursor(self) -> None:
        """Emit `moved` only for a new selection: the axis also reports the pointer and playback."""
        if self.selection != self._announced:
            self._announced = self.selection
            self.moved.emit()


def quoted(text: str) -> str:
    text = " ".join(text.split())
    return f"“{text if len(text) <= _SHORT_LABEL else text[: _SHORT_LABEL - 1] + '…'}”"
