"""The span of time that all tracks show, and the cursors that they share."""

import math
from collections.abc import Callable

from psygnal import Signal

Span = tuple[float, float]

_SHORTEST_VIEW_S = 0.02
_LEAD = 0.1  # of the view, kept to the left of a time that is scrolled to


class TimeAxis:
    view_changed = Signal()
    cursor_moved = Signal()  # or the selection, the play cursor or the pointer

    def __init__(self) -> None:
        self.duration_s = 1.0
        self.view_s: Span = (0.0, 1.0)
        self.cursor_s = 0.0
        self.selection_s: Span | None = None
        self.playing_s: float | None = None
        self.pointer_s: float | None = None
        self._legible_s = math.inf
        self._zoomed = False

    @property
    def width_s(self) -> float:
        return self.view_s[1] - self.view_s[0]

    @property
    def attention_s(self) -> float:
        """The time that is being played, or else the time pointed at, or else the cursor."""
        return next(t for t in (self.playing_s, self.pointer_s, self.cursor_s) if t is not None)

    def reset(self, duration_s: float) -> None:
        """Show the whole of another sound, with the cursor at its start."""
        self._zoomed, self.view_s = False, (0.0, duration_s)
        self.set_duration(duration_s)
        self.place_cursor(0.0)

    def set_duration(self, duration_s: float) -> None:
        self.duration_s = duration_s
        self._fit()

    def set_legible(self, width_s: float) -> None:
        """Limit the view to this width, until the user zooms."""
        self._legible_s = width_s
        self._fit()

    def show(self, start_s: float, end_s: float) -> None:
        self._zoomed = True
        self._set_view(start_s, end_s - start_s)

    def show_all(self) -> None:
        self.show(0.0, self.duration_s)

    def show_selection(self) -> None:
        if self.selection_s:
            self.show(*self.selection_s)

    def zoom(self, factor: float, about_s: float | None = None) -> None:
        """Zoom in if `factor` exceeds 1, by default about the cursor, or else the view's middle."""
        start_s, end_s = self.view_s
        if about_s is None:
            about_s = self.cursor_s if start_s < self.cursor_s < end_s else (start_s + end_s) / 2
        factor = min(factor, self.width_s / _SHORTEST_VIEW_S)
        self.show(about_s - (about_s - start_s) / factor, about_s + (end_s - about_s) / factor)

    def scroll_to(self, start_s: float) -> None:
        self._set_view(start_s, self.width_s)

    def reveal(self, time_s: float) -> None:
        if not self.view_s[0] <= time_s <= self.view_s[1]:
            self.scroll_to(time_s - _LEAD * self.width_s)

    def place_cursor(self, time_s: float) -> None:
        self.select(time_s, time_s)

    def select(self, from_s: float, to_s: float) -> None:
        """Select a span. The pointer's time is forgotten until the pointer moves again."""
        self.pointer_s = None
        self._select(from_s, to_s)

    def _select(self, from_s: float, to_s: float) -> None:
        start_s, end_s = sorted(min(max(t, 0.0), self.duration_s) for t in (from_s, to_s))
        self.cursor_s, self.selection_s = start_s, (start_s, end_s) if end_s > start_s else None
        self.cursor_moved.emit()

    def carry_cursor(self, convert: Callable[[float], float]) -> None:
        """Keep the cursor and the selection on the same sounds when the timing changes."""
        self._select(*map(convert, self.selection_s or (self.cursor_s, self.cursor_s)))

    def set_playing(self, time_s: float | None) -> None:
        self.playing_s = time_s
        if time_s is not None:
            self.reveal(time_s)
        self.cursor_moved.emit()

    def set_pointer(self, time_s: float | None) -> None:
        self.pointer_s = time_s
        self.cursor_moved.emit()

    def _fit(self) -> None:
        self._set_view(self.view_s[0], self.width_s if self._zoomed else self._legible_s)

    def _set_view(self, start_s: float, width_s: float) -> None:
        width_s = min(max(width_s, _SHORTEST_VIEW_S), self.duration_s)
        start_s = min(max(start_s, 0.0), self.duration_s - width_s)
        self.view_s = (start_s, start_s + width_s)
        self.view_changed.emit()
