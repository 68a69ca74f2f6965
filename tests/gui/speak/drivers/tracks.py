"""Drivers of Speak's plots. They take times, words and hertz, and alone know the pixels."""

from itertools import combinations
from operator import attrgetter

from PySide6.QtCore import QPoint, QPointF, Qt
from PySide6.QtGui import QContextMenuEvent
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QMenu

from tests.gui.gestures import LEFT, has_colour, point_at

_NO_KEYS = Qt.KeyboardModifier.NoModifier


class TrackDriver:
    """What can be done and seen on any track."""

    _PATH = ""  # to the widget, from the workspace
    _FREE_Y = 30  # a height at which there is nothing to grasp

    def __init__(self, speak):
        self._speak, self._track = speak, attrgetter(self._PATH)(speak)

    @property
    def is_visible(self):
        return self._track.isVisible()

    @property
    def legend(self):
        return [key.label for key in self._track.keys()]  # noqa: SIM118

    def picture(self):
        return self._track.grab().toImage()

    def has_colour(self, colour):
        return has_colour(self._track, colour)

    def screen_x(self, time_s):
        """Return where on the screen a time lies, to compare with another track."""
        return self._track.mapToGlobal(self._track.to_widget(self._at(time_s))).x()

    def tip_at(self, time_s):
        return self._track.tip_at(self._at(time_s))

    def focus(self):
        self._track.setFocus()

    def point_at_time(self, time_s):
        self._point_at(self._at(time_s, 60))

    def click_time(self, time_s):
        self._click(self._at(time_s))

    def select(self, from_s, to_s):
        self._drag(self._at(from_s), self._at(to_s))

    @property
    def _plot(self):
        return self._track.plot

    def _at(self, time_s, y=None):
        return QPointF(self._track.x_of(time_s), self._FREE_Y if y is None else y)

    def _point_at(self, point):
        point_at(self._track, self._track.to_widget(point))

    def _click(self, point):
        QTest.mouseClick(self._track.viewport(), LEFT, pos=self._track.to_widget(point))

    def _drag(self, start, end, keys=_NO_KEYS, before_release=lambda: None):
        viewport, pressed = self._track.viewport(), self._track.to_widget(start)
        QTest.mousePress(viewport, LEFT, keys, pressed)
        for share in (0.5, 1):
            QTest.mouseMove(viewport, pressed + ((end - start) * share).toPoint())
            viewport.repaint()
        before_release()
        QTest.mouseRelease(viewport, LEFT, keys, pressed + (end - start).toPoint())

    def _drag_sideways(self, start, by_s):
        """The hand also strays a little downwards."""
        self._drag(start, start + QPointF(by_s * self._track.frame.px_per_s, 3))

    def _choose_at(self, point, text):
        """Right-click, and click the one entry of the menu that has this text in it."""
        track, position = self._track, self._track.to_widget(point)
        reason = QContextMenuEvent.Reason.Mouse
        event = QContextMenuEvent(reason, position, track.mapToGlobal(position))
        QApplication.sendEvent(track.viewport(), event)
        menu = QApplication.activePopupWidget()
        assert isinstance(menu, QMenu)
        (action,) = (action for action in menu.actions() if text in action.text())
        QTest.mouseClick(menu, LEFT, pos=menu.actionGeometry(action).center())


class WordRowDriver(TrackDriver):
    _PATH = "tracks.words"
    _ACCENT_Y = 13

    @property
    def labels(self):
        return [place.label for place in self._boxes]

    def overlaps(self):
        """Return the pairs of words whose labels, or whose breaks, cover each other."""
        return [
            (first.label, second.label)
            for first, second in combinations(self._boxes, 2)
            if (first.label_box & second.label_box).width() >= 0.01
            or first.boundary.intersects(second.boundary)
        ]

    def accent_colour(self, word):
        centre = QPointF(self._word(word).x(), self._ACCENT_Y)
        return self.picture().pixelColor(self._track.to_widget(centre))

    def optionality(self, word):
        return self._plot.optionality(word)

    def tip_on_word(self, word):
        return self._track.tip_at(self._word(word))

    def point_at_word(self, word):
        self._point_at(self._word(word))

    def click_word(self, word):
        self._click(self._word(word))

    def click_break(self, word):
        self._click(self._break(word))

    def choose_on_word(self, word, text):
        self._choose_at(self._word(word), text)

    def drag_length(self, word, by_s):
        self._drag_sideways(self._word(word), by_s)

    def drag_pause(self, word, by_s):
        self._drag_sideways(self._break(word), by_s)

    @property
    def _boxes(self):
        return self._plot.boxes if self._plot else []

    def _word(self, word):
        return self._boxes[word].word.center()

    def _break(self, word):
        return self._boxes[word].boundary.center()


class ReductionDriver(TrackDriver):
    """The row of reduced phones, and the slider from careful to casual."""

    _PATH = "tracks.reductions"
    _FREE_Y = 10

    @property
    def signs(self):
        """For each reduced word, its phones, each with its fate."""
        signs = self._plot.signs
        return {word: [(sign.phone, sign.fate) for sign in signs[word]] for word in signs}

    @property
    def slider_steps(self):
        return self._speak.tracks.casualness.slider.value()

    def slide_to_the_middle(self):
        slider = self._speak.tracks.casualness.slider
        QTest.mouseClick(slider, LEFT, pos=QPoint(slider.width() - 4, slider.height() // 2))

    def click_word(self, index):
        word = self._speak.document.rendition.words[index]
        self.click_time((word.start_s + word.end_s) / 2)


class PitchDriver(TrackDriver):
    _PATH = "tracks.pitch"
    _FREE_Y = 8

    @property
    def handles(self):
        """The time and F0 of each ring that invites a drag."""
        plot = self._plot
        return [(self._track.time_at(ring.x()), plot.f0_at(ring.y())) for ring in plot.handles]

    @property
    def scale_hz(self):
        """The F0 at which each label of the vertical scale stands."""
        return {label: self._plot.f0_at(y) for y, label in self._plot.ticks()[1:]}

    @property
    def in_semitones(self):
        return self._track.in_semitones

    @property
    def shaped_spans_s(self):
        return self._plot.rendition.shaped_s

    @property
    def compared_models(self):
        return self._plot.contours

    def f0_at(self, time_s):
        return self._plot.view.f0_at(time_s)

    def drag(self, time_s, from_hz, to_hz, before_release=lambda: None):
        start, end = self._place(time_s, from_hz), self._place(time_s, to_hz)
        self._drag(start, end, before_release=before_release)

    def drag_point(self, point, to_hz):
        """Drag a `PitchPoint` that has been set."""
        self.drag(self._track.time_at(self._plot.place_of(point).x()), point.f0_hz, to_hz)

    def draw(self, from_s, to_s, f0_hz, *, with_shift=False):
        keys = Qt.KeyboardModifier.ShiftModifier if with_shift else _NO_KEYS
        self._drag(self._place(from_s, f0_hz), self._place(to_s, f0_hz), keys)

    def draw_through(self, times_s, f0s_hz):
        """Draw a curve in one stroke, with Shift held."""
        places = [self._track.to_widget(point) for point in map(self._place, times_s, f0s_hz)]
        viewport, shift = self._track.viewport(), Qt.KeyboardModifier.ShiftModifier
        QTest.mousePress(viewport, LEFT, shift, places[0])
        for place in places[1:]:
            QTest.mouseMove(viewport, place)
        QTest.mouseRelease(viewport, LEFT, shift, places[-1])

    def choose_on_point(self, point, text):
        self._choose_at(self._plot.place_of(point), text)

    def _place(self, time_s, f0_hz):
        return self._at(time_s, self._plot.y_of(f0_hz))


class SoundDriver(TrackDriver):
    _PATH = "tracks.sound"

    @property
    def is_spectrogram(self):
        return self._track.as_spectrogram

    @property
    def syllables(self):
        return self._plot.view.syllables

    def length_s(self, word, syllable=None):
        start_s, end_s = self._plot.view.span_s(word, syllable)
        return end_s - start_s

    def step_at(self, time_s):
        return self._plot.view.step_at(time_s)

    def click_step(self, step):
        """Click in the middle of a half-phone."""
        self.click_time(self._plot.view.step_middles_s[step])

    def drag_length(self, word, index, by_s):
        (syllable,) = (s for s in self.syllables if (s.word, s.index) == (word, index))
        self._drag_sideways(self._plot.box_of(syllable).center(), by_s)
