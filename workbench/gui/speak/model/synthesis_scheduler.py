"""Keeps the document's renditions up to date, and renders ahead what may be wanted next."""

from collections import OrderedDict
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from functools import partial
from typing import Protocol

from psygnal import Signal

from workbench.base.errors import WorkbenchError
from workbench.gui.speak.model.document import Cause, SpeakDocument
from workbench.gui.speak.model.synthesis_request import (
    SynthesisJob,
    SynthesisRequest,
    SynthesisResult,
)

# Complete results are cached up to this much speech, which is some 30 MB. The fewest are those of
# the current sentence, its neighbours and the expected click.
_CACHED_S, _FEWEST_CACHED = 180.0, 4
_CACHED_BEST = 20  # results that hold the best rendition alone
# The best rendition is drawn alone only if the others are this late. Otherwise the plots would
# flicker at every click.
ALONE_AFTER_MS = 250
AHEAD_AFTER_MS = 100  # leaves the interpreter to the repaint that follows new renditions
_TYPING_PAUSE_MS = 400  # longer than the gap between a typist's keys
_ONLY_THE_FIRST = "Only the first of these sentences is spoken. Press Enter to part them."

OnResult = Callable[[SynthesisResult], None]
OnError = Callable[[WorkbenchError], None]


class Timer(Protocol):
    """The window gives the model Qt's timers and threads, and tests give it fakes."""

    def start(self) -> None: ...
    def stop(self) -> None: ...
    def isActive(self) -> bool: ...


MakeTimer = Callable[[int, Callable[[], None]], Timer]  # single-shot: its delay in ms, and its call


class SynthesisWorker(Protocol):
    """Runs one job at a time. A job that is cancelled or superseded gives no more answers."""

    @property
    def busy(self) -> bool: ...
    def submit_stages(self, job: SynthesisJob, each: OnResult, failed: OnError, /) -> None: ...
    def cancel(self) -> None: ...


class ResultCache:
    """What one voice has made of each request. The least recently used results are dropped."""

    def __init__(self) -> None:
        self.complete: OrderedDict[SynthesisRequest, SynthesisResult] = OrderedDict()
        self.best: OrderedDict[SynthesisRequest, SynthesisResult] = OrderedDict()
        self.failed: set[SynthesisRequest] = set()

    def add(self, result: SynthesisResult) -> None:
        if result.is_complete:
            self.complete[result.request] = result
            self.complete.move_to_end(result.request)
            while len(self.complete) > _FEWEST_CACHED and self._duration_s() > _CACHED_S:
                self.complete.popitem(last=False)
        elif result.ranked:
            self.best[result.request] = result
            if len(self.best) > _CACHED_BEST:
                self.best.popitem(last=False)

    def lacks(self, request: SynthesisRequest, *, best_only: bool = False) -> bool:
        """Return whether there is anything to gain by rendering the request ahead."""
        is_known = request in self.complete or request in self.failed
        return bool(request.text.strip()) and not (is_known or (best_only and request in self.best))

    def _duration_s(self) -> float:
        lists = (result.ranked.renditions for result in self.complete.values() if result.ranked)
        return sum(rendition.duration_s for renditions in lists for rendition in renditions)


@dataclass(frozen=True)
class _Idle:
    """The text is empty, is being typed or split, or cannot be spoken."""


@dataclass(frozen=True)
class _AwaitingVoice:
    play: bool


@dataclass(frozen=True)
class _Speaking:
    """The current sentence's renditions are not all in view yet."""

    request: SynthesisRequest
    play: bool  # until playing has begun


@dataclass(frozen=True)
class _RenderingAhead:
    clicks: Iterator[SynthesisRequest]  # the likely ones that have not been tried


_State = _Idle | _AwaitingVoice | _Speaking | _RenderingAhead


@dataclass
class _Running:
    job: SynthesisJob
    latest: SynthesisResult | None = None


class SynthesisScheduler:
    """One worker serves the current sentence and, when that is done, what may come next.

    So the two never compete, and a guess that is still being rendered is simply waited for. First
    comes the click that is expected, then the neighbouring sentences, and then, for each of
    `likely_clicks`, just the rendition that it would play. `fetcher` speaks what is not in view.
    """

    busy_changed = Signal()
    split_wanted = Signal()  # the text may hold several sentences, so the scheduler has gone idle

    def __init__(
        self,
        document: SpeakDocument,
        likely_clicks: Callable[[], Iterator[SynthesisRequest]],
        worker: SynthesisWorker,
        fetcher: SynthesisWorker,
        make_timer: MakeTimer,
    ) -> None:
        self._document, self._likely_clicks = document, likely_clicks
        self._worker, self.fetcher = worker, fetcher
        self._state: _State = _Idle()
        self._running: _Running | None = None
        self._expected: SynthesisRequest | None = None
        self._cache = ResultCache()
        self._alone_timer = make_timer(ALONE_AFTER_MS, self._show_the_best)
        self._ahead_timer = make_timer(AHEAD_AFTER_MS, self._render_ahead)
        self.typing_timer = make_timer(_TYPING_PAUSE_MS, self._speak_typed_text)
        document.speech_wanted.connect(self._follow)
        document.engine_changed.connect(self._start_afresh)

    @property
    def busy(self) -> bool:
        """Whether the current sentence is being synthesised."""
        return self._wanted is not None

    @property
    def is_at_rest(self) -> bool:
        return not (self._worker.busy or self.fetcher.busy or self._ahead_timer.isActive())

    def stay_silent(self) -> None:
        """Play nothing that has been asked for so far."""
        if isinstance(self._state, _Speaking | _AwaitingVoice):
            self._state = replace(self._state, play=False)
        self.fetcher.cancel()

    def expect(self, request: SynthesisRequest) -> None:
        """Render what the next click may ask for, before the neighbouring sentences."""
        self._expected = request
        if not self._ahead_timer.isActive():
            self._render_ahead()

    def fetch(self, request: SynthesisRequest, done: OnResult, failed: OnError) -> None:
        """Speak something that is not in view, such as a star."""

        def receive(result: SynthesisResult) -> None:
            if result.is_complete:
                self._cache.add(result)
                done(result)

        self.fetcher.cancel()
        if cached := self._cache.complete.get(request):
            done(cached)
        else:
            job = SynthesisJob(self._document.engine, request)
            self.fetcher.submit_stages(job, receive, failed)

    @property
    def _wanted(self) -> SynthesisRequest | None:
        return self._state.request if isinstance(self._state, _Speaking) else None

    def _enter(self, state: _State) -> None:
        wanted_before, self._state = self._wanted, state
        self._ahead_timer.stop()
        if self._wanted != wanted_before:
            self._alone_timer.stop()
            self.busy_changed.emit()

    def _follow(self, cause: Cause) -> None:
        if cause is Cause.KEYSTROKE:
            self._go_idle()
            self.typing_timer.start()
        elif cause is not Cause.PICK:
            self.typing_timer.stop()
            was_to_play = self._state == _Speaking(self._document.request, play=True)
            self._speak(play=cause.plays or was_to_play)

    def _speak_typed_text(self) -> None:
        self._document.want_speech(Cause.TYPING_PAUSE)

    def _start_afresh(self) -> None:
        play = isinstance(self._state, _Speaking | _AwaitingVoice) and self._state.play
        self._cache = ResultCache()
        self.fetcher.cancel()
        self._go_idle()
        self._speak(play=play)

    def _speak(self, *, play: bool) -> None:
        document, request = self._document, self._document.request
        if not request.text.strip():
            self._go_idle()
            document.set_passage(None)
            document.show(None)
            return
        self._enter(speaking := _Speaking(request, play))
        if cached := self._cache.complete.get(request):
            self._cache.add(cached)
            self._cancel()  # a guess would slow the repaint that follows; it is made again later
            self._deliver(speaking, cached)
        else:
            running = self._run(request)
            if so_far := self._cache.best.get(request) or running.latest:
                self._deliver(speaking, so_far)

    def _run(self, request: SynthesisRequest, *, best_only: bool = False) -> _Running:
        """Start on the request, unless the worker has it in hand."""
        if not (self._running and self._running.job.request == request):
            job = SynthesisJob(self._document.engine, request, best_only)
            self._running = running = _Running(job)
            receive, fail = partial(self._receive, running), partial(self._fail, request)
            self._worker.submit_stages(job, receive, fail)
        return self._running

    def _cancel(self) -> None:
        self._running = None
        self._worker.cancel()

    def _go_idle(self) -> None:
        self._cancel()
        self._enter(_Idle())

    def _receive(self, running: _Running, result: SynthesisResult) -> None:
        running.latest = result
        self._cache.add(result)
        if result.is_complete or (result.ranked and running.job.best_only):
            self._running = None
        if isinstance(self._state, _Speaking) and self._state.request == result.request:
            if not result.is_complete:  # a guess that has come true must be rendered in full
                self._run(result.request)
            self._deliver(self._state, result)
        elif self._running is None:
            self._render_ahead()

    def _deliver(self, speaking: _Speaking, result: SynthesisResult) -> None:
        """Give the document what there is so far of its current sentence."""
        document, pick = self._document, self._document.current.pick
        document.set_passage(result.passage)
        if len(result.passage.utterances) > 1:
            is_revisited = document.cause is Cause.NAVIGATION and result.is_complete
            if document.cause.splits and not is_revisited:
                self._go_idle()
                self.split_wanted.emit()
                return
            document.notify(_ONLY_THE_FIRST)
        if document.engine is None:
            self._enter(_AwaitingVoice(speaking.play))
        if result.ranked is None or (pick and not result.is_complete):
            return
        if speaking.play:  # before anything is drawn
            self._enter(replace(speaking, play=False))
            rank = pick.find(result.ranked) if pick else 0
            document.play_wanted.emit(result.ranked.renditions[rank])
        if result.is_complete:
            document.show(result)
            self._enter(_RenderingAhead(self._likely_clicks()))
            self._ahead_timer.start()
        elif not self._alone_timer.isActive():
            self._alone_timer.start()

    def _show_the_best(self) -> None:
        if self._wanted and (best := self._cache.best.get(self._wanted)):
            self._document.show(best)

    def _fail(self, request: SynthesisRequest, error: WorkbenchError) -> None:
        """Report a sentence that cannot be spoken when it is current, and not before."""
        self._running = None
        if request == self._wanted:
            self._go_idle()
            self._document.set_passage(None, error)
            # One broken mark is no reason to keep a pasted chapter in one piece.
            if self._document.cause is Cause.PASTE:
                self.split_wanted.emit()
        else:
            self._cache.failed.add(request)
            self._render_ahead()

    def _render_ahead(self) -> None:
        if not isinstance(self._state, _RenderingAhead):
            return
        project, at = self._document.project, self._document.sentence
        near = [index for index in (at + 1, at - 1) if 0 <= index < len(project.sentences)]
        for request in (self._expected, *(SynthesisRequest.of(project, index) for index in near)):
            if request and self._cache.lacks(request):
                self._run(request)
                return
        if self._running is None:
            untried = filter(partial(self._cache.lacks, best_only=True), self._state.clicks)
            if click := next(untried, None):
                self._run(click, best_only=True)
