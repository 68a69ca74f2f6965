"""A track by itself, with no workspace around it."""

import time

from tests.gui.user import wait_until
from workbench.gui.plots.plot import Plot
from workbench.gui.plots.time_axis import TimeAxis
from workbench.gui.plots.track import Track


class Counting(Track):
    def __init__(self, axis, strokes=1):
        super().__init__("Counting", axis)
        self.strokes, self.done, self.painted = strokes, 0, []

    def make_plot(self, frame):
        track = self

        class Slow(Plot):
            def draw(self, painter):
                for _ in range(track.strokes):
                    time.sleep(0.002)
                    track.done += 1
                    yield

        return Slow(frame)

    def paintEvent(self, event):
        self.painted.append(event.rect().width())
        super().paintEvent(event)


def shown(qtbot, track):
    qtbot.addWidget(track)
    track.resize(600, 100)
    with qtbot.waitExposed(track):
        track.show()
    wait_until(lambda: track.is_drawn)
    qtbot.wait(20)
    return track


def test_the_play_cursor_repaints_only_its_own_strip_and_no_plot(qtbot):
    axis = TimeAxis()
    track = shown(qtbot, Counting(axis))
    track.done, track.painted = 0, []
    for count, time_s in enumerate((0.5, 0.51, 0.52)):
        axis.set_playing(time_s)
        wait_until(lambda count=count: len(track.painted) > count)
    assert track.done == 0 and max(track.painted) < 20


def test_a_slow_plot_is_drawn_over_several_turns_of_the_event_loop(qtbot):
    track = shown(qtbot, Counting(TimeAxis(), strokes=20))
    track.done = 0
    track.redraw()
    track.viewport().repaint()
    assert 0 < track.done < 20 and not track.is_drawn
    wait_until(lambda: track.is_drawn)
    assert track.done == 20
