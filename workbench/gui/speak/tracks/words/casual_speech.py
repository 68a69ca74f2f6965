"""The control from careful to casual speech, and the row that marks each word's reduced phones."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from enum import Enum, auto
from functools import cached_property, partial
from html import escape

from PySide6.QtCore import QLineF, QPointF, QRectF, QSignalBlocker, Qt
from PySide6.QtGui import QColor, QFont, QFontMetricsF, QPainter
from PySide6.QtWidgets import QSlider, QWidget

from workbench.gui.plots.plot import DrawSteps, Frame, Ticks
from workbench.gui.shell.menu_entries import MenuEntries, entry
from workbench.gui.speak.commands.edit_commands import EditCommands
from workbench.gui.speak.commands.word_cursor import WordCursor
from workbench.gui.speak.pronunciation.variants_dialog import offer_variants
from workbench.gui.speak.tracks.base import MenuItem, SentencePlot, SentenceTrack
from workbench.gui.widgets.headings import aside
from workbench.gui.widgets.layouts import hbox
from workbench.gui.widgets.legend import LegendKey
from workbench.gui.widgets.theme import CENTRE, font, pen, set_text_style
from workbench.pronunciation.alignment import SAME, align
from workbench.pronunciation.reduced_word import read_syllables
from workbench.text.language import Language
from workbench.text.phones import without_stress

_STEPS = 10
_TIP = (
    "How far words reduce, as they do in conversation ([ and ]).\n"
    "At the left is read speech, and in the middle the spontaneous style.\n"
    "The more casual, the harder to understand."
)
HEIGHT_PX = 22
_SIZES_PX = (13, 11, 9)  # the largest that fits under the word is used
_GAP_PX = 1.5


class CasualControl(QWidget):
    """A slider for the project's casualness."""

    def __init__(self, commands: EditCommands) -> None:
        super().__init__()
        self._commands, self._document = commands, commands.document
        self.slider, self._value = QSlider(Qt.Orientation.Horizontal), aside()
        self.slider.setRange(0, _STEPS)
        self.slider.setPageStep(_STEPS // 2)
        self.slider.setTracking(False)  # a drag is one step, spoken when it ends
        self.slider.setFixedWidth(84)
        self.slider.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.slider.setAccessibleName("Careful to casual")
        self.setToolTip(_TIP)
        row = aside("Careful"), self.slider, self._value
        self.setLayout(hbox(*row, margins=(6, 0, 0, 0), spacing=4))
        self._less = entry(self, "More Care&ful", partial(self._step, -1), "[")
        self._more = entry(self, "More &Casual", partial(self._step, 1), "]")
        self.menu_actions: MenuEntries = {"Alternatives": [self._less, self._more]}
        self.slider.valueChanged.connect(self._set)
        self.slider.sliderMoved.connect(lambda steps: self._show(steps / _STEPS))
        self._document.project_changed.connect(self._follow)
        self._follow()

    def _step(self, by: int) -> None:
        self._set(min(max(self.slider.value() + by, 0), _STEPS))

    def _set(self, steps: int) -> None:
        project, casualness = self._document.project, steps / _STEPS
        settings = replace(project.settings, casualness=casualness)
        changed, name = replace(project, settings=settings), f"Set casualness to {casualness:g}"
        self._commands.change(changed, name, play=True, run="casualness")

    def _show(self, casualness: float) -> None:
        self._value.setText(f"Casual  {casualness:.1f}")

    def _follow(self) -> None:
        casualness = self._document.settings.casualness
        with QSignalBlocker(self.slider):
            self.slider.setValue(round(casualness * _STEPS))
        self._show(casualness)
        self._less.setEnabled(casualness > 0)
        self._more.setEnabled(casualness < 1)


class PhoneFate(Enum):
    KEPT = auto()
    NEW = auto()  # in place of another, or inserted
    DROPPED = auto()


@dataclass(frozen=True)
class MarkedPhone:
    phone: str
    fate: PhoneFate


def mark_changes(
    read: tuple[str, ...], said: tuple[str, ...], language: Language
) -> list[MarkedPhone]:
    """Return the phones that are said, with the dropped phones in their places among them."""
    signs, spoken = [], iter(said)
    labels = align(tuple(map(without_stress, read)), tuple(map(without_stress, said)), language)
    for phone, label in zip(read, labels, strict=True):
        marked = [
            MarkedPhone(next(spoken), PhoneFate.KEPT if edit == SAME else PhoneFate.NEW)
            for edit in label
        ]
        signs += marked or [MarkedPhone(phone, PhoneFate.DROPPED)]
    return signs


class ReductionPlot(SentencePlot):
    def ticks(self) -> Ticks:
        return [(HEIGHT_PX / 2, "reduced")]

    def keys(self) -> list[LegendKey]:
        def key(label: str, sign: MarkedPhone) -> LegendKey:
            return LegendKey(label, lambda painter, at: self._draw_signs(painter, [sign], at, 20))

        return [
            key("changed", MarkedPhone("AH0", PhoneFate.NEW)),
            key("dropped", MarkedPhone("T", PhoneFate.DROPPED)),
        ]

    def read_phones(self, index: int) -> tuple[str, ...]:
        word = self.rendition.alternative.utterance.words[index]
        syllables = read_syllables(word, bool(self.rendition.words[index].accent))
        return tuple(label for syllable in syllables for label in syllable.labels)

    @cached_property
    def signs(self) -> dict[int, list[MarkedPhone]]:
        """The marked phones of each word that differs from read speech."""
        return {
            index: mark_changes(read, word.phones, self.rendition.alternative.utterance.language)
            for index, word in enumerate(self.rendition.words)
            if (read := self.read_phones(index)) != word.phones
        }

    def word_at(self, point: QPointF) -> int | None:
        time_s, words = self.frame.time_at(point.x()), enumerate(self.rendition.words)
        return next((at for at, word in words if word.start_s <= time_s <= word.end_s), None)

    def draw(self, painter: QPainter) -> DrawSteps:
        for index, signs in self.signs.items():
            word = self.rendition.words[index]
            left, right = self.frame.x_of(word.start_s), self.frame.x_of(word.end_s)
            if right > 0 and left < self.frame.width:
                centre = QPointF((left + right) / 2, self.frame.height / 2)
                self._draw_signs(painter, signs, centre, right - left)
                yield

    def _draw_signs(
        self, painter: QPainter, signs: list[MarkedPhone], centre: QPointF, room_px: float
    ) -> None:
        """Draw a word's phones; with too little room only the changes, and with less a dot."""
        changes = [sign for sign in signs if sign.fate is not PhoneFate.KEPT]
        for shown, size_px in ((phones, size) for phones in (signs, changes) for size in _SIZES_PX):
            widths = [
                QFontMetricsF(_font(sign, size_px)).horizontalAdvance(self.view.ipa(sign.phone))
                + _GAP_PX
                for sign in shown
            ]
            if sum(widths) <= room_px:
                left = centre.x() - sum(widths) / 2
                for sign, width in zip(shown, widths, strict=True):
                    self._draw_sign(painter, sign, QRectF(left, centre.y() - 8, width, 16), size_px)
                    left += width
                return
        painter.setPen(pen(self.theme.ink, 3))
        painter.drawPoint(centre)

    def _draw_sign(self, painter: QPainter, sign: MarkedPhone, box: QRectF, size_px: int) -> None:
        theme = self.theme
        if sign.fate is PhoneFate.NEW:
            painter.fillRect(box, QColor(theme.difference))
        ink = theme.ink if sign.fate is PhoneFate.NEW else theme.muted
        set_text_style(painter, _font(sign, size_px), ink)
        painter.drawText(box, CENTRE, self.view.ipa(sign.phone))
        if sign.fate is PhoneFate.DROPPED:
            painter.setPen(pen(theme.error, 1.2))
            stroke = box.adjusted(0, 3, 0, -2)
            painter.drawLine(QLineF(stroke.bottomLeft(), stroke.topRight()))


def _font(sign: MarkedPhone, size_px: int) -> QFont:
    return font(size_px, bold=sign.fate is PhoneFate.NEW)


class ReductionTrack(SentenceTrack[ReductionPlot]):
    """A click on a word offers its variants. The track is hidden for read speech."""

    def __init__(self, commands: EditCommands) -> None:
        super().__init__("Reduced phones", commands)
        self.setFixedHeight(HEIGHT_PX)
        self.hide()
        self._offer = partial(offer_variants, self, commands)
        at_cursor = partial(WordCursor(commands).apply, self._offer)
        self._variants = entry(self, "Variants in Conversation…", at_cursor, "Shift+V")
        self.menu_actions: MenuEntries = {"Marks": [self._variants]}
        commands.document.choice_changed.connect(self._follow)
        self._follow()

    def make_plot(self, frame: Frame) -> ReductionPlot | None:
        view = self.document.view
        return ReductionPlot(frame, view) if view and view.request.settings.casualness else None

    def shape_at(self, point: QPointF) -> Qt.CursorShape:
        is_word = self._word_at(point) is not None
        return Qt.CursorShape.PointingHandCursor if is_word else Qt.CursorShape.ArrowCursor

    def clicked(self, point: QPointF) -> None:
        if (word := self._word_at(point)) is None:
            super().clicked(point)
        else:
            self._offer(word)

    def menu_items_at(self, point: QPointF) -> Sequence[MenuItem | None]:
        word = self._word_at(point)
        return () if word is None else [MenuItem("Variants…", partial(self._offer, word))]

    def tip_at(self, point: QPointF) -> str:
        if self.plot is None or (index := self._word_at(point)) is None:
            return ""
        word, ipa = self.plot.rendition.words[index], self.plot.view.ipa
        read, said = "".join(map(ipa, self.plot.read_phones(index))), "".join(map(ipa, word.phones))
        change = f"/{read}/ → /{said}/" if read != said else f"/{said}/, as in read speech"
        return f"<nobr><b>{escape(word.text)}</b> {change}</nobr><br>Click for its variants."

    def _word_at(self, point: QPointF) -> int | None:
        return self.plot.word_at(point) if self.plot and self.document.editable_view else None

    def _follow(self) -> None:
        view = self.document.view
        self.setHidden(not (view and view.request.settings.casualness))
        self._variants.setEnabled(view is not None)
