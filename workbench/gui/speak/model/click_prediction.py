"""What a click on a word or a break would do, so that the scheduler can render it ahead."""

from collections.abc import Hashable, Iterator
from contextlib import suppress

from psygnal import Signal

from workbench.base.errors import WorkbenchError
from workbench.gui.speak.model.document import SpeakDocument
from workbench.gui.speak.model.mark_cycles import AccentPin, BoundaryPin
from workbench.gui.speak.model.synthesis_request import SynthesisRequest

_MOST_WORDS = 12  # whose next click is rendered ahead: one or two seconds of work


class ClickPredictor:
    expected = Signal(SynthesisRequest)  # what a click at the pointer or cursor would ask for

    def __init__(self, document: SpeakDocument) -> None:
        self._document = document
        self._last_expected: Hashable = None
        self._attended = 0  # the word that was last pointed at, stepped to or clicked

    def next_pin(self, word: int, *, is_break: bool) -> AccentPin | BoundaryPin | None:
        """Return the pin that a click would set on a word, or on the break after it."""
        view = self._document.editable_view
        if view is None or word >= len(words := view.rendition.words):
            return None
        marks, tones = self._document.marks(word), self._document.language.tones
        if is_break:
            return BoundaryPin.after_click(marks, words[word], tones, final=word == len(words) - 1)
        return AccentPin.after_click(marks, words[word])

    def expect(self, word: int, *, is_break: bool = False) -> None:
        pin = self.next_pin(word, is_break=is_break)
        click = self._document.request, word, pin
        if pin and click != self._last_expected:  # every move of the pointer comes here
            self._last_expected, self._attended = click, word
            if request := self._request_after(word, is_break):
                self.expected.emit(request)

    def likely_requests(self) -> Iterator[SynthesisRequest]:
        """Yield what clicks would ask for on the words nearest the user, and on the last tone."""
        count = len(self._document.rendition.words) if self._document.rendition else 0
        words = sorted(range(count), key=lambda word: abs(word - self._attended))[:_MOST_WORDS]
        for word, is_break in (*((word, False) for word in words), (count - 1, True)):
            if request := self._request_after(word, is_break):
                yield request

    def _request_after(self, word: int, is_break: bool) -> SynthesisRequest | None:
        document = self._document
        if pin := self.next_pin(word, is_break=is_break):
            with suppress(WorkbenchError):
                text = document.marked_text({word: pin.pin(document.marks(word))})
                return SynthesisRequest.of(document.with_text(text), document.sentence)
        return None
