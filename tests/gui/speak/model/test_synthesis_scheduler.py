"""The scheduler, with fake workers and timers: no window, thread or voice."""

from types import SimpleNamespace

import pytest

from workbench.base.errors import WorkbenchError
from workbench.gui.speak.model.document import Cause, SpeakDocument
from workbench.gui.speak.model.synthesis_request import SynthesisRequest, SynthesisResult
from workbench.gui.speak.model.synthesis_scheduler import (
    AHEAD_AFTER_MS,
    ALONE_AFTER_MS,
    ResultCache,
    SynthesisScheduler,
)
from workbench.project.project import Project, ProjectSentence, RenditionChoice

READ, BEST, ALL = range(3)  # the stages of a job


def request_for(text):
    return SynthesisRequest.of(Project((ProjectSentence(text),)), 0)


def result_of(request, stage, duration_s=1.0):
    """A "/" in the text parts sentences. A rendition's text ends in its rank."""
    renditions = [
        SimpleNamespace(text=f"{request.text} {rank}", duration_s=duration_s, words=())
        for rank in range(3 if stage == ALL else 1)
    ]
    passage = SimpleNamespace(utterances=request.text.split("/"))
    ranked = None if stage == READ else SimpleNamespace(renditions=renditions)
    return SynthesisResult(request, passage, ranked, stage == ALL, engine=object())


class FakeTimer:
    def __init__(self, call):
        self._call, self._is_active = call, False

    def start(self):
        self._is_active = True

    def stop(self):
        self._is_active = False

    def isActive(self):
        return self._is_active

    def elapse(self):
        if self._is_active:
            self._is_active = False
            self._call()


class FakeWorker:
    """Like the real worker, it answers only the newest job, and none that was cancelled."""

    def __init__(self):
        self.job, self.started = None, []

    @property
    def busy(self):
        return self.job is not None

    @property
    def text(self):
        return self.job and self.job.request.text

    def submit_stages(self, job, each, failed):
        self.job, self._each, self._failed, self._stage = job, each, failed, READ
        self.started.append(job.request.text)

    def cancel(self):
        self.job = None

    def advance(self, to=ALL):
        job = self.job
        last = READ if job.engine is None else BEST if job.best_only else ALL
        while self.job is job and self._stage <= to:
            stage, self._stage = self._stage, self._stage + 1
            self._each(result_of(job.request, stage))
            if stage == last and self.job is job:
                self.job = None

    def fail(self):
        self.job = None
        self._failed(WorkbenchError("Broken."))


class Rig:
    def __init__(self, *texts, has_voice=True):
        self.document = document = SpeakDocument(Project(tuple(map(ProjectSentence, texts))))
        self.worker, self.fetcher = FakeWorker(), FakeWorker()
        self.timers, self.clicks, self.events, self.remarks = {}, [], [], []
        self.scheduler = SynthesisScheduler(
            document, lambda: map(request_for, self.clicks), self.worker, self.fetcher, self._timer
        )
        document.play_wanted.connect(lambda rendition: self.events.append(f"play {rendition.text}"))
        document.renditions_changed.connect(self._note_renditions)
        document.remarked.connect(lambda remark: self.remarks.append(remark))
        self.scheduler.split_wanted.connect(lambda: self.events.append("split"))
        if has_voice:
            document.set_engine(object())
            self.worker.advance()
        self.events.clear()
        self.worker.started.clear()

    def _timer(self, delay_ms, call):
        self.timers[delay_ms] = FakeTimer(call)
        return self.timers[delay_ms]

    def _note_renditions(self):
        shown = self.document.shown
        self.events.append(
            f"show {shown.request.text} x{len(shown.ranked.renditions)}" if shown else "clear"
        )

    def write(self, text, cause=Cause.EDIT, pick=None):
        project = self.document.with_current(ProjectSentence(text, pick=pick))
        self.document.set_project(project, self.document.sentence, cause)

    def go_to(self, sentence):
        self.document.set_project(self.document.project, sentence, Cause.NAVIGATION)

    def render_ahead(self):
        self.timers[AHEAD_AFTER_MS].elapse()
        while self.worker.busy:
            self.worker.advance()


@pytest.fixture(autouse=True)
def _no_time_warp(monkeypatch):
    monkeypatch.setattr("workbench.gui.speak.model.document.warp", lambda time_s, *_: time_s)


@pytest.fixture
def rig():
    return Rig("start")


def test_the_best_rendition_is_played_before_the_full_list_is_shown(rig):
    rig.write("new", Cause.PLAYED_EDIT)
    rig.worker.advance(BEST)
    assert rig.events == ["play new 0"] and rig.scheduler.busy
    rig.worker.advance()
    rig.timers[ALONE_AFTER_MS].elapse()
    assert rig.events == ["play new 0", "show new x3"]
    assert rig.document.is_spoken and not rig.scheduler.busy


def test_the_best_rendition_is_shown_alone_if_the_others_are_late(rig):
    rig.write("new")
    rig.worker.advance(BEST)
    rig.timers[ALONE_AFTER_MS].elapse()
    assert not rig.document.is_spoken
    rig.worker.advance()
    assert rig.events == ["show new x1", "show new x3"]


def test_a_picked_alternative_is_waited_for(rig):
    rig.write("new", Cause.PLAYED_EDIT, RenditionChoice("new 2", 2))
    rig.worker.advance(BEST)
    rig.timers[ALONE_AFTER_MS].elapse()
    rig.worker.advance()
    assert rig.events == ["play new 2", "show new x3"] and rig.document.chosen == 2


def test_a_superseded_text_is_neither_shown_nor_played(rig):
    rig.write("first")
    rig.worker.advance(BEST)
    rig.write("second", Cause.PLAYED_EDIT)
    rig.write("third")
    rig.timers[ALONE_AFTER_MS].elapse()
    rig.worker.advance()
    assert rig.events == ["show third x3"]


def test_a_change_that_leaves_the_request_alone_keeps_the_job_and_the_wish_to_play(rig):
    rig.write("new", Cause.PLAYED_EDIT)
    rig.write("new")
    rig.worker.advance()
    assert rig.worker.started == ["new"] and rig.events[0] == "play new 0"


def test_stopping_takes_back_the_wish_to_play(rig):
    rig.write("new", Cause.PLAYED_EDIT)
    rig.scheduler.stay_silent()
    rig.worker.advance()
    assert rig.events == ["show new x3"]


def test_a_cached_text_is_played_and_shown_at_once(rig):
    rig.write("new")
    rig.worker.advance()
    rig.write("start", Cause.PLAYED_EDIT)
    assert rig.events[1:] == ["play start 0", "show start x3"] and rig.worker.started == ["new"]


def test_views_hear_of_a_change_before_its_sound_however_late_they_connect(rig):
    rig.write("new")
    rig.worker.advance()
    rig.document.sentence_changed.connect(lambda: rig.events.append("changed"))
    rig.write("start", Cause.PLAYED_EDIT)
    assert rig.events[1:3] == ["changed", "play start 0"]


def test_the_time_axis_is_fitted_before_views_are_told(rig):
    durations_s = []
    rig.document.renditions_changed.connect(
        lambda: durations_s.append(rig.document.axis.duration_s)
    )
    rig.document.show(result_of(rig.document.request, ALL, duration_s=7.0))
    assert durations_s == [7.0]


def test_another_voice_empties_the_cache(rig):
    rig.document.set_engine(object())
    assert rig.worker.text == "start" and not rig.document.is_spoken


def test_a_sentence_asked_for_with_no_voice_is_played_when_one_comes():
    rig = Rig("start", has_voice=False)
    rig.document.want_speech(Cause.ENTER)
    rig.worker.advance()
    assert rig.document.passage and not rig.scheduler.busy
    rig.document.set_engine(object())
    rig.worker.advance()
    assert rig.events == ["play start 0", "show start x3"]


def test_a_keystroke_cancels_the_job_until_the_typist_pauses(rig):
    rig.write("new", Cause.PLAYED_EDIT)
    rig.write("newer", Cause.KEYSTROKE)
    assert not (rig.worker.busy or rig.scheduler.busy)
    rig.scheduler.typing_timer.elapse()
    rig.worker.advance()
    assert rig.events == ["show newer x3"]


def test_enter_does_not_wait_for_the_typist_to_pause(rig):
    rig.write("new", Cause.KEYSTROKE)
    rig.document.want_speech(Cause.ENTER)
    assert rig.worker.text == "new" and not rig.scheduler.typing_timer.isActive()


def test_an_empty_text_clears_the_view(rig):
    rig.write(" ")
    assert rig.events == ["clear"] and rig.document.view is None and not rig.scheduler.busy


def test_the_expected_click_is_rendered_first_then_the_neighbours_then_other_clicks():
    rig = Rig("before", "here", "after")
    rig.clicks += ["click", "hovered", "other click"]
    rig.document.set_engine(object())  # so that "before" is not cached
    rig.go_to(1)
    rig.worker.advance()
    rig.scheduler.expect(request_for("hovered"))
    assert not rig.worker.busy  # the repaint comes first
    rig.render_ahead()
    assert rig.worker.started[2:] == ["hovered", "after", "before", "click", "other click"]
    assert rig.events == ["show here x3"] and rig.scheduler.is_at_rest


def test_a_guess_that_is_being_rendered_is_waited_for():
    rig = Rig("here", "after")
    rig.timers[AHEAD_AFTER_MS].elapse()
    rig.worker.advance(BEST)
    rig.go_to(1)
    rig.worker.advance()
    assert rig.worker.started == ["after"] and rig.events == ["show after x3"]


@pytest.mark.parametrize("stage", [READ, BEST])
def test_a_guessed_click_is_played_from_its_best_rendition_and_then_rendered_in_full(rig, stage):
    rig.clicks.append("click")
    rig.document.want_speech(Cause.EDIT)
    rig.timers[AHEAD_AFTER_MS].elapse()
    rig.worker.advance(stage)
    rig.write("click", Cause.PLAYED_EDIT)
    if stage == READ:
        rig.worker.advance()
    assert rig.events == ["play click 0"] and not rig.worker.job.best_only
    rig.worker.advance()
    assert rig.events == ["play click 0", "show click x3"]


@pytest.mark.parametrize(
    ("text", "cause", "running"),
    [
        ("new", Cause.EDIT, "new"),
        ("new", Cause.KEYSTROKE, None),
        ("here", Cause.EDIT, None),
        ("here", Cause.PICK, "after"),
    ],
)
def test_a_guess_gives_way_to_any_change_but_a_pick(text, cause, running):
    rig = Rig("here", "after")
    rig.timers[AHEAD_AFTER_MS].elapse()
    rig.write(text, cause)
    assert rig.worker.text == running


def test_an_error_is_reported_and_the_last_good_renditions_stay(rig):
    rig.write("broken", Cause.PLAYED_EDIT)
    rig.worker.fail()
    assert str(rig.document.problem) == "Broken." and not rig.scheduler.busy
    assert rig.document.rendition.text == "start 0" and not rig.events


def test_an_error_in_a_neighbour_is_reported_only_when_that_is_current():
    rig = Rig("here", "broken")
    rig.timers[AHEAD_AFTER_MS].elapse()
    rig.worker.fail()
    assert rig.document.problem is None and rig.scheduler.is_at_rest
    rig.go_to(1)
    rig.worker.fail()
    assert rig.document.problem and rig.events == ["clear"]


@pytest.mark.parametrize("cause", [Cause.TYPING_PAUSE, Cause.PASTE, Cause.ENTER, Cause.NAVIGATION])
def test_several_sentences_are_handed_over_to_be_split_and_not_spoken(rig, cause):
    rig.write("one/two", cause)
    rig.worker.advance()
    assert rig.events == ["split"] and not (rig.worker.busy or rig.scheduler.busy)


def test_an_undone_split_is_not_made_again_until_enter(rig):
    rig.write("one/two", Cause.RESTORE)
    rig.worker.advance()
    rig.go_to(0)
    assert rig.events == ["show one/two x3"] and "Only the first" in rig.remarks[-1]
    rig.document.want_speech(Cause.ENTER)
    assert rig.events[1:] == ["split"]


def test_a_paste_that_cannot_be_read_is_still_split(rig):
    rig.write("broken", Cause.PASTE)
    rig.worker.fail()
    assert rig.events == ["split"]


def test_what_is_fetched_stays_out_of_view_and_is_cached(rig):
    fetched = []
    rig.scheduler.fetch(request_for("star"), fetched.append, pytest.fail)
    rig.fetcher.advance()
    rig.scheduler.fetch(request_for("star"), fetched.append, pytest.fail)
    assert [result.is_complete for result in fetched] == [True, True]
    assert rig.fetcher.started == ["star"] and not rig.events


def test_the_cache_drops_the_least_recently_used_but_keeps_four_however_long():
    cache = ResultCache()
    for text in "abcdae":
        cache.add(result_of(request_for(text), ALL, duration_s=100.0))
    assert [request.text for request in cache.complete] == list("cdae")
