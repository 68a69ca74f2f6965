"""The recording in view, and the place in it where the user is working. Views listen to this."""

import math
from collections.abc import Callable
from dataclasses import replace

from PySide6.QtCore import QObject, Signal

from workbench.audio.pitch import PitchLimits
from workbench.base.errors import WorkbenchError
from workbench.corpus.annotation.provenance import AutomaticLabel, Label, Record
from workbench.formats.grid import TextGrid
from workbench.gui.corpus.model.annotation_document import AnnotationDocument, Place, Sheet
from workbench.gui.corpus.model.sound_source import SoundSource
from workbench.gui.corpus.model.tier_index import TierIndex
from workbench.gui.plots.time_axis import Span, TimeAxis

_NOTHING = Sheet(TextGrid(0, 1, ()), Record())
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
        self.why_silent = ""
        self.limits: PitchLimits | None = None  # the user's own
        self.lanes: list[TierIndex] = []
        self.tier = 0
        self.links = True  # whether boundaries that tiers share move together
        self.guide_s: float | None = None  # where a dragged boundary would land
        self._told = self.place
        self.axis.cursor_moved.connect(self._follow_cursor)

    @property
    def sheet(self) -> Sheet:
        return self.document.sheet if self.document else _NOTHING

    @property
    def grid(self) -> TextGrid:
        return self.sheet.grid

    @property
    def lane(self) -> TierIndex | None:
        return self.lanes[self.tier] if self.lanes else None

    @property
    def span_s(self) -> Span:
        """The selection, or else the cursor twice."""
        return self.axis.selection_s or (self.axis.cursor_s, self.axis.cursor_s)

    @property
    def place(self) -> Place:
        return Place(self.tier, self.span_s)

    @property
    def index(self) -> int | None:
        """Of the selected tier's item at the cursor; or of the one point in the selection."""
        if not (lane := self.lane):
            return None
        if lane.is_points and len(inside := lane.inside(self.span_s)) == 1:
            return int(inside[0])
        return lane.index_at(self.axis.cursor_s)

    @property
    def label(self) -> Label | None:
        return None if (index := self.index) is None else self.lanes[self.tier].items[index]

    @property
    def automatic(self) -> AutomaticLabel | None:
        if (label := self.label) is None:
            return None
        return self.sheet.record.automatic(self.grid.tiers[self.tier].name, label)

    def show(self, document: AnnotationDocument | None) -> None:
        """A tier of the same name stays selected."""
        name = self.lane.tier.name if self.lane else ""
        if self.document:
            self.document.changed.disconnect(self._follow_edit)
        self.document = document
        if document:
            document.changed.connect(self._follow_edit)
        self._lay_lanes()
        self.tier = self.tier_named(name) or 0
        self._open_sound()
        self.axis.set_legible(_FIRST_VIEW_S)
        self.axis.reset(self._duration_s)
        for signal in (self.opened, self.sound_changed, self.edited, self.moved):
            signal.emit()

    def read_sound_again(self) -> None:
        self._open_sound()
        self.axis.set_duration(self._duration_s)
        self.sound_changed.emit()

    def tier_named(self, name: str) -> int | None:
        names = [tier.name for tier in self.grid.tiers]
        return names.index(name) if name in names else None

    def go(self, tier: int, span_s: Span) -> None:
        """Select that, and scroll to it if it is out of view."""
        self.tier = max(min(tier, len(self.lanes) - 1), 0)
        self.axis.select(*span_s)
        (start_s, end_s), view_s = self.span_s, self.axis.view_s
        fits = end_s - start_s < 0.9 * self.axis.width_s
        is_cut = start_s < view_s[0] or end_s > view_s[1]
        if is_cut and fits:
            self.axis.scroll_to((start_s + end_s - self.axis.width_s) / 2)
        elif end_s < view_s[0] or start_s > view_s[1]:
            self.axis.reveal(start_s)

    def look_up(self, tier_name: str, span_s: Span) -> None:
        """Select a stretch, and zoom in on it."""
        self.axis.show(span_s[0] - _CONTEXT_S, span_s[1] + _CONTEXT_S)
        tier = self.tier_named(tier_name)
        self.go(self.tier if tier is None else tier, span_s)

    def edit(
        self,
        name: str,
        change: Callable[[TextGrid], TextGrid],
        then: Place | None = None,
        run: object = None,
        chosen: tuple[int, Label] | None = None,
    ) -> None:
        """`then` is what to select afterwards. `run` is as in `AnnotationDocument.edit`.

        `chosen` is a tier and a label that the user has put on it. That label becomes the user's,
        even if it is just what the automatic one was.
        """
        if self.document:
            try:
                sheet = replace(self.sheet, grid=change(self.grid))
            except WorkbenchError as error:
                self.refused.emit(str(error))
            else:
                if chosen:
                    tier, label = chosen
                    record = sheet.record.confirming(sheet.grid.tiers[tier].name, [label])
                    if record.tiers != sheet.record.tiers:
                        sheet = replace(sheet, record=record)
                self.document.edit(name, sheet, (self.place, then or self.place), run)

    def guide(self, time_s: float | None) -> None:
        if time_s != self.guide_s:
            self.guide_s = time_s
            self.guided.emit()

    @property
    def _duration_s(self) -> float:
        end_s = self.grid.end_s if math.isfinite(self.grid.end_s) else 0.0
        return max(self.source.duration_s if self.source else 0.0, end_s, 0.0) or 1.0

    def _open_sound(self) -> None:
        self.source, self.why_silent = None, ""
        if self.document and not self.document.recording.has_audio:
            self.why_silent = "These labels have no recording."
        elif self.document:
            try:
                self.source = SoundSource(self.document.recording.audio, self.limits)
            except WorkbenchError as error:
                self.why_silent = str(error)

    def _lay_lanes(self) -> None:
        known = {id(lane.tier): lane for lane in self.lanes}
        self.lanes = [known.get(id(tier)) or TierIndex(tier) for tier in self.grid.tiers]
        self.tier = max(min(self.tier, len(self.lanes) - 1), 0)

    def _follow_edit(self, place: Place | None) -> None:
        self._lay_lanes()
        if self._duration_s != self.axis.duration_s:
            self.axis.set_duration(self._duration_s)
        if place:
            self.go(place.tier, place.span_s)
        self.edited.emit()

    def _follow_cursor(self) -> None:
        """The axis also reports the pointer and the play cursor, many times a second."""
        if self.place != self._told:
            self._told = self.place
            self.moved.emit()


def quoted(text: str) -> str:
    text = " ".join(text.split())
    return f"“{text if len(text) <= _SHORT_LABEL else text[: _SHORT_LABEL - 1] + '…'}”"
