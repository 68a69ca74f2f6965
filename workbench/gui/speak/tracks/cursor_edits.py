"""The edits that the mouse makes on the tracks, as menu entries that act at the cursor."""

from collections.abc import Callable
from functools import partial

from PySide6.QtGui import QAction
from PySide6.QtWidgets import QWidget

from workbench.gui.plots.time_axis import TimeAxis
from workbench.gui.shell.menu_entries import MenuEntries, entry, submenu
from workbench.gui.speak.commands import pitch_and_length_edits, unit_edits
from workbench.gui.speak.commands.mark_cycles import AccentPin, BoundaryPin
from workbench.gui.speak.commands.pitch_and_length_edits import Edit, Line, quoted, time_of
from workbench.gui.speak.model.sentence_view import SentenceView, TimedSyllable
from workbench.gui.speak.model.view_state import ViewState
from workbench.gui.speak.model.word_cursor import word_at
from workbench.gui.speak.tracks import value_dialogs

_STEP_SEMITONES, _STEP_STRETCH = 1.0, 1.1  # each is a little more than can just be heard
_NEAR_S = 0.05
_PIN_KEYS = {
    AccentPin.ACCENT: "Shift+A",
    AccentPin.EMPHASIS: "E",
    AccentPin.PLAIN: "N",
    AccentPin.PREDICTED: "Shift+E",
    BoundaryPin.INTERMEDIATE: "I",
    BoundaryPin.CONTINUATION: "C",
    BoundaryPin.RISE: "R",
    BoundaryPin.FALL: "F",
    BoundaryPin.NONE: "Shift+N",
    BoundaryPin.PREDICTED: "Shift+B",
}


class CursorEdits:
    def __init__(self, owner: QWidget, stage: ViewState, axis: TimeAxis, pencil: QAction) -> None:
        self._owner, self._stage, self._axis = owner, stage, axis
        self._actions: list[QAction] = []
        add = self._add
        accents, breaks = (
            [add(own.value, partial(self._pin, own), _PIN_KEYS[own]) for own in kind]
            for kind in (AccentPin, BoundaryPin)
        )
        pitch = [
            add("&Raise by a Semitone", partial(self._transpose, _STEP_SEMITONES), "Shift+Up"),
            add("&Lower by a Semitone", partial(self._transpose, -_STEP_SEMITONES), "Shift+Down"),
            add("&Set F0…", self._ask_for_f0, "Shift+F"),
        ]
        lengths = [
            add("Lengthen the &Word", partial(self._stretch, _STEP_STRETCH, True), "W"),
            add("Shorten the W&ord", partial(self._stretch, 1 / _STEP_STRETCH, True), "Shift+W"),
            add("Set the Word's &Length…", partial(self._ask_for_length, True), "T"),
            None,
            add("Lengthen the S&yllable", partial(self._stretch, _STEP_STRETCH, False), "Y"),
            add(
                "Shorten the Syll&able", partial(self._stretch, 1 / _STEP_STRETCH, False), "Shift+Y"
            ),
            add("Set the Syllable's L&ength…", partial(self._ask_for_length, False), "Shift+T"),
        ]
        moves = [
            add("Previous &Syllable", partial(self._go_to_syllable, -1), "Shift+Left"),
            add("Next S&yllable", partial(self._go_to_syllable, 1), "Shift+Right"),
            add("Previous &Unit", partial(self._go_to_unit, -1), "Alt+Left"),
            add("Next U&nit", partial(self._go_to_unit, 1), "Alt+Right"),
        ]
        self.menu_actions: MenuEntries = {
            "Marks": [
                submenu(owner, "Pin an A&ccent", *accents),
                submenu(owner, "Pin a Break or &Tone", *breaks),
                add("Pa&use…", self._ask_for_pause, "P"),
                add("Pr&onunciation…", self._pronounce, "Shift+P"),
                None,
                submenu(owner, "Mo&ve the Cursor", *moves),
                submenu(owner, "P&itch", *pitch, pencil),
                submenu(owner, "&Length", *lengths),
                None,
                add("Reset the &Edit at the Cursor", self._reset_one, "Backspace"),
                add("Reset the &Word", self._reset_word, "Shift+Backspace"),
            ]
        }
        stage.changed.connect(self._follow)
        stage.document.draft_changed.connect(self._follow)
        self._follow()

    def _add(self, name: str, call: Callable[[SentenceView], None], key: str) -> QAction:
        def act() -> None:
            if scene := self._stage.editable:
                call(scene)

        self._actions.append(entry(self._owner, name, act, key))
        return self._actions[-1]

    def _follow(self) -> None:
        for action in self._actions:
            action.setEnabled(self._stage.editable is not None)

    def _word(self, scene: SentenceView) -> int:
        return max(word_at(scene.rendition.words, self._axis.cursor_s), 0)

    def _syllable(self, scene: SentenceView) -> TimedSyllable:
        """The one at the cursor; but of a selected word, the stressed one."""
        word, span_s = self._word(scene), self._axis.selection_s
        own = [syllable for syllable in scene.syllables if syllable.word == word]
        if span_s and all(span_s[0] <= syllable.nucleus_s <= span_s[1] for syllable in own):
            return next((syllable for syllable in own if syllable.stressed), own[0])
        return scene.syllable_at(min(self._axis.cursor_s, own[-1].nucleus_s))

    def _time_s(self, scene: SentenceView) -> float:
        syllable, axis = self._syllable(scene), self._axis
        inside = not axis.selection_s and syllable.start_s < axis.cursor_s < syllable.end_s
        return axis.cursor_s if inside else syllable.nucleus_s

    def _drawn(self, scene: SentenceView) -> Line:
        """The points in the selection, or else the point or line at the cursor."""
        lines, time_s = (
            pitch_and_length_edits.pitch_lines(scene, self._stage.edits),
            self._time_s(scene),
        )
        if span_s := self._axis.selection_s:
            points = (point for line in lines for point in line)
            return tuple(own for own in points if span_s[0] <= time_of(scene, own) <= span_s[1])
        for line in lines:
            if time_of(scene, line[0]) - _NEAR_S <= time_s <= time_of(scene, line[-1]) + _NEAR_S:
                return line
        return ()

    def _pin(self, choice: AccentPin | BoundaryPin, scene: SentenceView) -> None:
        word, editor = self._word(scene), self._stage.editor
        final = word == len(scene.rendition.words) - 1
        if isinstance(choice, BoundaryPin) and choice not in BoundaryPin.choices(final=final):
            editor.notify("A sentence always ends in a phrase break. Only its tone can be chosen.")
        else:
            editor.pin(word, choice)

    def _transpose(self, semitones: float, scene: SentenceView) -> None:
        drawn, time_s = self._drawn(scene), self._time_s(scene)
        points = drawn or (pitch_and_length_edits.point_at(scene, time_s, scene.f0_at(time_s)),)
        verb = "Raise" if semitones > 0 else "Lower"
        self._stage.set_pitch(pitch_and_length_edits.transposed(points, semitones), drawn, verb)

    def _ask_for_f0(self, scene: SentenceView) -> None:
        alone = drawn if len(drawn := self._drawn(scene)) == 1 else ()
        time_s = time_of(scene, alone[0]) if alone else self._time_s(scene)
        value_dialogs.ask_for_f0(self._owner, self._stage, time_s, alone)

    def _part(self, whole_word: bool, scene: SentenceView) -> tuple[int, int | None]:
        own = self._syllable(scene)
        is_alone = scene.span_s(own.word, own.index) == scene.span_s(own.word, None)
        return own.word, None if whole_word or is_alone else own.index

    def _stretch(self, ratio: float, whole_word: bool, scene: SentenceView) -> None:
        part = self._part(whole_word, scene)
        self._stage.set_length(
            *part, ratio * pitch_and_length_edits.length_of(scene, self._stage.edits, *part)
        )

    def _ask_for_length(self, whole_word: bool, scene: SentenceView) -> None:
        value_dialogs.ask_for_length(self._owner, self._stage, *self._part(whole_word, scene))

    def _ask_for_pause(self, scene: SentenceView) -> None:
        value_dialogs.ask_for_pause(self._owner, self._stage, self._word(scene))

    def _pronounce(self, scene: SentenceView) -> None:
        self._stage.editor.pronunciation_wanted.emit(self._word(scene))

    def _go_to_syllable(self, by: int, scene: SentenceView) -> None:
        axis, syllables = self._axis, scene.syllables
        now = sum(own.start_s <= axis.cursor_s + 1e-6 for own in syllables) - 1
        if now >= 0 and axis.selection_s and axis.selection_s[1] > syllables[now].end_s + 1e-3:
            by = min(by, 0)  # from a selected word, first to its own first syllable
        own = syllables[min(max(now + by, 0), len(syllables) - 1)]
        axis.select(own.start_s, own.end_s)
        axis.reveal(own.end_s)
        axis.reveal(own.start_s)

    def _go_to_unit(self, by: int, scene: SentenceView) -> None:
        middles_s = scene.step_middles_s
        step = min(max(scene.step_at(self._axis.cursor_s) + by, 0), len(middles_s) - 1)
        self._axis.place_cursor(float(middles_s[step]))
        self._axis.reveal(self._axis.cursor_s)

    def _reset_one(self, scene: SentenceView) -> None:
        """The most local edit first."""
        edits, syllable = self._stage.edits, self._syllable(scene)
        forced = unit_edits.forced_steps(scene, edits).get(scene.step_at(self._axis.cursor_s))
        lengths = [own for own in edits.lengths if own.word == syllable.word]
        kinds: tuple[tuple[str, list[Edit]], ...] = (
            ("forced unit", [forced] if forced else []),
            ("pitch", list(self._drawn(scene))),
            ("length", [own for own in lengths if own.syllable == syllable.index]),
            ("length", [own for own in lengths if own.syllable is None]),
        )
        for name, gone in kinds:
            if gone:
                self._stage.reset(gone, f"Reset the {name} of {quoted(scene, syllable.word)}")
                return
        self._stage.editor.notify("No pitch, length or unit has been set at the cursor.")

    def _reset_word(self, scene: SentenceView) -> None:
        self._stage.reset_word(self._word(scene))
