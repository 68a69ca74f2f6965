"""Keeps the document's readings up to date, and renders ahead what may be wanted next."""

from collections import OrderedDict
from collections.abc import Callable, Iterator
from functools import partial

from PySide6.QtCore import QObject, QTimer, Signal

from workbench.base.errors import WorkbenchError
from workbench.gui.qt.worker import Worker
from workbench.gui.speak.model.document import SpeakDocument
from workbench.gui.speak.model.requests import SpeakRequest
from workbench.gui.speak.model.synthesis_request import SynthesisRequest, SynthesisResult

# Readings are remembered up to this much speech, which is some 30 MB. The fewest are those of the
# current sentence, its neighbours and the expected click.
_KEPT_S, _FEWEST_KEPT = 180.0, 4
_KEPT_BEST = 20  # requests whose best rendition alone is remembered
# The best rendition is drawn alone only if the others are this late. Otherwise the plots would
# flicker at every click.
_ALONE_AFTER_MS = 250
_AHEAD_AFTER_MS = 100  # leaves the interpreter to the repaint that follows new readings


class SynthesisScheduler(QObject):
    """One worker serves the current sentence and, when that is done, what may come next.

    So the two never compete, and a guess that is still being rendered is simply waited for. First
    comes the click that is expected, then the neighbouring sentences, and then, for each of
    `clicks`, just the rendition that it would play.
    """

    play_wanted = Signal(object)  # a Rendition of the current sentence, perhaps not yet in view
    was_read = Signal()  # `document.passage` or `document.problem` is that of the current text
    busy_changed = Signal(bool)

    def __init__(
        self,
        document: SpeakDocument,
        clicks: Callable[[], Iterator[SynthesisRequest]],
        parent: QObject,
    ) -> None:
        super().__init__(parent)
        self.aside = Worker(self)  # for what is not in view
        self._worker = Worker(self)
        self._document = document
        self._kept: OrderedDict[SynthesisRequest, SynthesisResult] = OrderedDict()
        self._best: OrderedDict[SynthesisRequest, SynthesisResult] = OrderedDict()
        self._clicks = clicks
        self._guesses: Iterator[SynthesisRequest] = iter(())  # what is left of `clicks`
        self._wanted: SynthesisRequest | None = None  # the current sentence's, until it is in view
        self._running: SynthesisRequest | None = None
        self._is_best_only = False  # of `_running`, as is `_latest`
        self._latest: SynthesisResult | None = None
        self._expected: SynthesisRequest | None = None
        self._unspeakable: set[SynthesisRequest] = set()
        self._playing_when_ready = False
        self._show_best = QTimer(self, singleShot=True, interval=_ALONE_AFTER_MS)
        self._show_best.timeout.connect(self._show_the_best)
        self._look_ahead = QTimer(self, singleShot=True, interval=_AHEAD_AFTER_MS)
        self._look_ahead.timeout.connect(self._render_ahead)
        document.engine_changed.connect(self._start_afresh)

    @property
    def busy(self) -> bool:
        """With the current sentence."""
        return self._wanted is not None

    @property
    def is_at_rest(self) -> bool:
        return not (self._worker.busy or self.aside.busy or self._look_ahead.isActive())

    def update(self, *, play: bool = False) -> None:
        """Speak the current sentence, unless that is done or in hand."""
        request = self._document.request
        self._playing_when_ready = play or (self._playing_when_ready and request == self._wanted)
        self._want(request)
        if not request.text.strip():
            self.pause()
            self._document.set_passage(None)
            self._document.clear()
        elif kept := self._kept.get(request):
            self._kept.move_to_end(request)
            if self._running:  # a guess would slow the repaint that follows; it is made again later
                self._running = self._latest = None
                self._worker.cancel()
            self._take(kept)
        else:
            if request != self._running:
                self._start(request)
            if so_far := self._best.get(request) or self._latest:
                self._take(so_far)

    def pause(self) -> None:
        """Drop the work in hand, as the text is changing."""
        self._running = self._latest = None
        self._playing_when_ready = False
        self._worker.cancel()
        self._want(None)

    def stay_silent(self) -> None:
        self._playing_when_ready = False
        self.aside.cancel()

    def expect(self, request: SynthesisRequest) -> None:
        """What the next click may ask for. It is rendered before the neighbouring sentences."""
        self._expected = request
        if not self._look_ahead.isActive():
            self._render_ahead()

    def fetch(
        self,
        request: SynthesisRequest,
        done: Callable[[SynthesisResult], None],
        failed: Callable[[WorkbenchError], None],
    ) -> None:
        """Speak something that is not in view, such as a star."""

        def take(result: SynthesisResult) -> None:
            if result.is_complete:
                self._keep(result)
                done(result)

        self.aside.cancel()
        if kept := self._kept.get(request):
            done(kept)
        else:
            self.aside.submit_stages(SpeakRequest(self._document.engine, request), take, failed)

    def _want(self, request: SynthesisRequest | None) -> None:
        self._look_ahead.stop()
        if request != self._wanted:
            self._wanted = request
            self._show_best.stop()
            self.busy_changed.emit(self.busy)

    def _start(self, request: SynthesisRequest, *, best_only: bool = False) -> None:
        self._running, self._latest, self._is_best_only = request, None, best_only
        job = SpeakRequest(self._document.engine, request, best_only)
        self._worker.submit_stages(job, self._receive, partial(self._fail, request))

    def _start_afresh(self) -> None:
        play = self._playing_when_ready
        self._kept.clear()
        self._best.clear()
        self._unspeakable.clear()
        self.aside.cancel()
        self.pause()
        self.update(play=play)

    def _receive(self, result: SynthesisResult) -> None:
        self._latest = result
        if result.is_complete:
            self._running = None
            self._keep(result)
        elif result.ranked:
            self._best[result.request] = result
            if len(self._best) > _KEPT_BEST:
                self._best.popitem(last=False)
            if self._is_best_only:
                self._running = None
        if result.request == self._wanted:
            if self._running is None and not result.is_complete:  # a guess has come true
                self._start(result.request)
            self._take(result)
        elif self._running is None:
            self._render_ahead()

    def _take(self, result: SynthesisResult) -> None:
        document, pick = self._document, self._document.current.pick
        document.set_passage(result.passage)
        self.was_read.emit()
        if result.request != self._wanted:  # the text has just been split
            return
        if document.engine is None:
            self._want(None)
        if result.ranked is None or (pick and not result.is_complete):
            return
        if self._playing_when_ready:  # before anything is drawn
            self._playing_when_ready = False
            rank = pick.find(result.ranked) if pick else 0
            self.play_wanted.emit(result.ranked.renditions[rank])
        if result.is_complete:
            if document.shown is not result:
                document.show(result)
            self._want(None)
            self._guesses = self._clicks()
            self._look_ahead.start()
        elif document.shown is not result and not self._show_best.isActive():
            self._show_best.start()

    def _show_the_best(self) -> None:
        if self._wanted and (best := self._best.get(self._wanted)):
            self._document.show(best)

    def _fail(self, request: SynthesisRequest, error: WorkbenchError) -> None:
        """A sentence that cannot be spoken is reported when it is current, and not before."""
        self._running = None
        if request == self._wanted:
            self.pause()
            self._document.set_passage(None, error)
            self.was_read.emit()
        else:
            self._unspeakable.add(request)
            self._render_ahead()

    def _keep(self, result: SynthesisResult) -> None:
        self._kept[result.request] = result
        while len(self._kept) > _FEWEST_KEPT and sum(map(_length_s, self._kept.values())) > _KEPT_S:
            self._kept.popitem(last=False)

    def _render_ahead(self) -> None:
        project, at = self._document.project, self._document.sentence
        if self.busy or not self._document.is_spoken:
            return
        near = [index for index in (at + 1, at - 1) if 0 <= index < len(project.sentences)]
        for request in (self._expected, *(SynthesisRequest.of(project, index) for index in near)):
            if request and self._is_new(request):
                if request != self._running:
                    self._start(request)
                return
        if self._running is None:
            fresh = (own for own in self._guesses if self._is_new(own) and own not in self._best)
            if guess := next(fresh, None):
                self._start(guess, best_only=True)

    def _is_new(self, request: SynthesisRequest) -> bool:
        return bool(request.text.strip()) and not (
            request in self._kept or request in self._unspeakable
        )


def _length_s(result: SynthesisResult) -> float:
    return sum(own.duration_s for own in result.ranked.renditions) if result.ranked else 0.0
