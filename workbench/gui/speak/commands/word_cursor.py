"""The time cursor, as a way to name a word from the keyboard."""

from collections.abc import Callable, Sequence

from workbench.gui.speak.commands.edit_commands import EditCommands
from workbench.gui.speak.model.mark_cycles import BoundaryPin
from workbench.synthesis.rendition import SpokenWord


def word_at(words: Sequence[SpokenWord], time_s: float) -> int:
    """Return the index of the last word to have started, or -1. The margin absorbs rounding."""
    return sum(word.start_s <= time_s + 1e-6 for word in words) - 1


class WordCursor:
    def __init__(self, commands: EditCommands) -> None:
        self._commands, self._axis = commands, commands.document.axis

    @property
    def _words(self) -> tuple[SpokenWord, ...]:
        rendition = self._commands.document.rendition
        return rendition.words if rendition else ()

    def step(self, by: int) -> None:
        if words := self._words:
            index = min(max(word_at(words, self._axis.cursor_s) + by, 0), len(words) - 1)
            word = words[index]
            self._axis.select(word.start_s, word.end_s)
            self._axis.reveal(word.end_s)
            self._axis.reveal(word.start_s)
            self._commands.clicks.expect(index)

    def apply(self, call: Callable[[int], object]) -> None:
        if self._words:
            call(max(word_at(self._words, self._axis.cursor_s), 0))

    def pin(self, boundary: BoundaryPin) -> None:
        """Pin a break in the gap between words nearest to the cursor, or to the selection's end."""
        axis = self._axis
        time_s = axis.selection_s[1] if axis.selection_s else axis.cursor_s
        if distances := [abs(word.end_s - time_s) for word in self._words[:-1]]:
            self._commands.pin(distances.index(min(distances)), boundary)
