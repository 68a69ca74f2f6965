"""Keeps the document's readings up to date, and renders ahead what may be wanted next."""

from collections import OrderedDict
from collections.abc import Callable, Iterator
from functools import partial

from PySide6.QtCore import QObject, QTimer, Signal

from workbench.base.errors import WorkbenchError
from workbench.gui.qt.worker import Worker
from workbench.gui.speak.model.document import SpeakDocument
from workbench.gui.speak.model.requests import SpeakRequest
from workbench.gui.speak.model.synthesis_request import Spoken, SynthesisRequest

# Readings are remembered up to this much speech, which is some 30 MB. The fewest are those of the
# current sentence, its neighbours and the expected click.
_KEPT_S, _FEWEST_KEPT = 180.0, 4
_KEPT_BEST = 20  # recipes whose best rendition alone is remembered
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
        self._kept: OrderedDict[SynthesisRequest, Spoken] = OrderedDict()
        self._best: OrderedDict[SynthesisRequest, Spoken] = OrderedDict()
        self._clicks = clicks
        self._guesses: Iterator[SynthesisRequest] = iter(())  # what is left of `clicks`
        self._wanted: SynthesisRequest | None = None  # the current sentence's, until it is in view
        self._running: SynthesisRequest | None = None
        self._is_best_only = False  # of `_running`, as is `_latest`
        self._latest: Spoken | None = None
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
        recipe = self._document.recipe
        self._playing_when_ready = play or (self._playing_when_ready and recipe == self._wanted)
        self._want(recipe)
        if not recipe.text.strip():
            self.pause()
            self._document.set_passage(None)
            self._document.clear()
        elif kept := self._kept.get(recipe):
            self._kept.move_to_end(recipe)
            if self._running:  # a guess would slow the repaint that follows; it is made again later
                self._running = self._latest = None
                self._worker.cancel()
            self._take(kept)
        else:
            if recipe != self._running:
                self._start(recipe)
            if so_far := self._best.get(recipe) or self._latest:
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

    def expect(self, recipe: SynthesisRequest) -> None:
        """What the next click may ask for. It is rendered before the neighbouring sentences."""
        self._expected = recipe
        if not self._look_ahead.isActive():
            self._render_ahead()

    def fetch(
        self,
        recipe: SynthesisRequest,
        done: Callable[[Spoken], None],
        failed: Callable[[WorkbenchError], None],
    ) -> None:
        """Speak something that is not in view, such as a star."""

        def take(spoken: Spoken) -> None:
            if spoken.is_complete:
                self._keep(spoken)
                done(spoken)

        self.aside.cancel()
        if kept := self._kept.get(recipe):
            done(kept)
        else:
            self.aside.submit_stages(SpeakRequest(self._document.engine, recipe), take, failed)

    def wait(self) -> None:
        self._worker.wait()
        self.aside.wait()

    def _want(self, recipe: SynthesisRequest | None) -> None:
        self._look_ahead.stop()
        if recipe != self._wanted:
            self._wanted = recipe
            self._show_best.stop()
            self.busy_changed.emit(self.busy)

    def _start(self, recipe: SynthesisRequest, *, best_only: bool = False) -> None:
        self._running, self._latest, self._is_best_only = recipe, None, best_only
        request = SpeakRequest(self._document.engine, recipe, best_only)
        self._worker.submit_stages(request, self._receive, partial(self._fail, recipe))

    def _start_afresh(self) -> None:
        play = self._playing_when_ready
        self._kept.clear()
        self._best.clear()
        self._unspeakable.clear()
        self.aside.cancel()
        self.pause()
        self.update(play=play)

    def _receive(self, spoken: Spoken) -> None:
        self._latest = spoken
        if spoken.is_complete:
            self._running = None
            self._keep(spoken)
        elif spoken.readings:
            self._best[spoken.recipe] = spoken
            if len(self._best) > _KEPT_BEST:
                self._best.popitem(last=False)
            if self._is_best_only:
                self._running = None
        if spoken.recipe == self._wanted:
            if self._running is None and not spoken.is_complete:  # a guess has come true
                self._start(spoken.recipe)
            self._take(spoken)
        elif self._running is None:
            self._render_ahead()

    def _take(self, spoken: Spoken) -> None:
        document, pick = self._document, self._document.current.pick
        document.set_passage(spoken.passage)
        self.was_read.emit()
        if spoken.recipe != self._wanted:  # the text has just been split
            return
        if document.engine is None:
            self._want(None)
        if spoken.readings is None or (pick and not spoken.is_complete):
            return
        if self._playing_when_ready:  # before anything is drawn
            self._playing_when_ready = False
            rank = pick.find(spoken.readings) if pick else 0
            self.play_wanted.emit(spoken.readings.renditions[rank])
        if spoken.is_complete:
            if document.shown is not spoken:
                document.show(spoken)
            self._want(None)
            self._guesses = self._clicks()
            self._look_ahead.start()
        elif document.shown is not spoken and not self._show_best.isActive():
            self._show_best.start()

    def _show_the_best(self) -> None:
        if self._wanted and (best := self._best.get(self._wanted)):
            self._document.show(best)

    def _fail(self, recipe: SynthesisRequest, error: WorkbenchError) -> None:
        """A sentence that cannot be spoken is reported when it is current, and not before."""
        self._running = None
        if recipe == self._wanted:
            self.pause()
            self._document.set_passage(None, error)
            self.was_read.emit()
        else:
            self._unspeakable.add(recipe)
            self._render_ahead()

    def _keep(self, spoken: Spoken) -> None:
        self._kept[spoken.recipe] = spoken
        while len(self._kept) > _FEWEST_KEPT and sum(map(_length_s, self._kept.values())) > _KEPT_S:
            self._kept.popitem(last=False)

    def _render_ahead(self) -> None:
        project, at = self._document.project, self._document.sentence
        if self.busy or not self._document.is_spoken:
            return
        near = [index for index in (at + 1, at - 1) if 0 <= index < len(project.sentences)]
        for recipe in (self._expected, *(SynthesisRequest.of(project, index) for index in near)):
            if recipe and self._is_new(recipe):
                if recipe != self._running:
                    self._start(recipe)
                return
        if self._running is None:
            fresh = (own for own in self._guesses if self._is_new(own) and own not in self._best)
            if guess := next(fresh, None):
                self._start(guess, best_only=True)

    def _is_new(self, recipe: SynthesisRequest) -> bool:
        return bool(recipe.text.strip()) and not (
            recipe in self._kept or recipe in self._unspeakable
        )


def _length_s(spoken: Spoken) -> float:
    return sum(own.duration_s for own in spoken.readings.renditions) if spoken.readings else 0.0
