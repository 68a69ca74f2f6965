"""Keeps the document's readings up to date, and renders ahead what may be wanted next."""

from collections import OrderedDict
from collections.abc import Callable, Sequence
from functools import partial

from PySide6.QtCore import QObject, QTimer, Signal

from workbench._errors import WorkbenchError
from workbench.gui.requests import SpeakRequest
from workbench.gui.speak.document import Document
from workbench.gui.speak.recipe import Recipe, Spoken
from workbench.gui.worker import Worker

_KEPT = 16  # recipes whose readings are remembered, at several megabytes each
# The best rendition is drawn alone only if the others are this late. Otherwise the plots would
# flicker at every click.
_ALONE_AFTER_MS = 150
_AHEAD_AFTER_MS = 60  # leaves the interpreter to the repaint that follows new readings


class Speaker(QObject):
    play_wanted = Signal(object)  # a Rendition of the current sentence, perhaps not yet in view
    was_read = Signal()  # `document.passage` is that of the current text

    def __init__(self, document: Document, parent: QObject) -> None:
        super().__init__(parent)
        self.worker, self.ahead, self.aside = Worker(self), Worker(self), Worker(self)
        self._document = document
        self._kept: OrderedDict[Recipe, Spoken] = OrderedDict()
        self._asked: Recipe | None = None
        self._best: Spoken | None = None  # of `_asked`, while the others are awaited
        self._expected: list[Recipe] = []
        self._playing_when_ready = False
        self._show_best = QTimer(self, singleShot=True, interval=_ALONE_AFTER_MS)
        self._show_best.timeout.connect(self._show_the_best)
        self._look_ahead = QTimer(self, singleShot=True, interval=_AHEAD_AFTER_MS)
        self._look_ahead.timeout.connect(self._render_ahead)
        self.worker.busy_changed.connect(self._rest)
        document.engine_changed.connect(self._start_afresh)

    @property
    def is_looking_ahead(self) -> bool:
        return self.ahead.busy or self._look_ahead.isActive()

    def update(self, *, play: bool = False) -> None:
        """Speak the current sentence, unless that is done or in hand."""
        document, recipe = self._document, self._document.recipe
        if recipe != self._asked or not self.worker.busy:
            self.pause()
        self._playing_when_ready |= play
        if self.worker.busy:
            if self._best:
                self._play(self._best)
        elif kept := self._kept.get(recipe):
            self._asked = recipe
            self._take(kept)
            if self._asked == recipe and not self._read(kept):
                self._look_ahead.start()
        elif not recipe.text.strip():
            self._playing_when_ready = False
            document.set_passage(None)
        else:
            self._asked = recipe
            self.worker.submit_stages(SpeakRequest(document.engine, recipe), self._take, self._fail)

    def pause(self) -> None:
        """Drop the work in hand, as the text is changing."""
        self._asked = self._best = None
        self._playing_when_ready = False
        self.worker.cancel()
        self.ahead.cancel()
        self._show_best.stop()
        self._look_ahead.stop()

    def stay_silent(self) -> None:
        self._playing_when_ready = False
        self.aside.cancel()

    def expect(self, recipes: Sequence[Recipe]) -> None:
        """What the next click may ask for. It is rendered before the neighbouring sentences."""
        if list(recipes) != self._expected:
            self._expected = list(recipes)
            if self._document.is_spoken:
                self._look_ahead.start()

    def fetch(
        self,
        recipe: Recipe,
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
        for worker in (self.worker, self.ahead, self.aside):
            worker.wait()

    def _start_afresh(self) -> None:
        play = self._playing_when_ready
        self._kept.clear()
        self.aside.cancel()
        self.pause()
        self.update(play=play)

    def _take(self, spoken: Spoken) -> None:
        if spoken.readings is None:
            self._read(spoken)
        elif spoken.is_complete:
            self._keep(spoken)
            self._best = None
            self._show_best.stop()
            self._play(spoken)
            if self._document.shown is not spoken:
                self._document.show(spoken)
        elif self._document.current.pick is None:
            self._best = spoken
            self._play(spoken)
            self._show_best.start()

    def _read(self, spoken: Spoken) -> bool:
        """Whether a listener has gone on to something else."""
        self._document.set_passage(spoken.passage)
        self.was_read.emit()
        return self._asked != spoken.recipe

    def _play(self, spoken: Spoken) -> None:
        if self._playing_when_ready and spoken.readings:
            self._playing_when_ready = False
            pick = self._document.current.pick
            rank = pick.find(spoken.readings) if pick else 0
            self.play_wanted.emit(spoken.readings.renditions[rank])

    def _show_the_best(self) -> None:
        if self._best:
            self._document.show(self._best)

    def _fail(self, error: WorkbenchError) -> None:
        self.pause()
        self._document.set_passage(None, error)

    def _keep(self, spoken: Spoken) -> None:
        if spoken.is_complete:
            self._kept[spoken.recipe] = spoken
            self._kept.move_to_end(spoken.recipe)
            if len(self._kept) > _KEPT:
                self._kept.popitem(last=False)

    def _rest(self, busy: bool) -> None:
        if not busy and self._document.is_spoken:
            self._look_ahead.start()

    def _render_ahead(self, tried: frozenset[Recipe] = frozenset()) -> None:
        document = self._document
        if not document.is_spoken:
            return
        project, at = document.project, document.sentence
        near = [index for index in (at + 1, at - 1) if 0 <= index < len(project.sentences)]
        for recipe in (*self._expected, *(Recipe.of(project, index) for index in near)):
            if recipe not in self._kept and recipe not in tried:
                go_on = partial(self._after_ahead, tried | {recipe})
                self.ahead.submit_stages(SpeakRequest(document.engine, recipe), go_on, go_on)
                return

    def _after_ahead(self, tried: frozenset[Recipe], answer: Spoken | WorkbenchError) -> None:
        """A sentence that cannot be spoken is reported when it is shown, and not before."""
        if isinstance(answer, Spoken):
            if not answer.is_complete:
                return
            self._keep(answer)
        self._render_ahead(tried)
