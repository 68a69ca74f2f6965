"""The edits that the mouse makes on the tracks, as menu entries that act at the cursor."""

from collections.abc import Callable
from functools import partial
from itertools import chain

from PySide6.QtGui import QAction
from PySide6.QtWidgets import QWidget

from workbench.gui.shell.menu_entries import MenuEntries, entry, submenu
from workbench.gui.speak.commands import unit_edits
from workbench.gui.speak.commands.edit_commands import EditCommands
from workbench.gui.speak.commands.pitch_and_length_edits import (
    Edit,
    Line,
    length_of,
    pitch_lines,
    point_at,
    quoted,
    time_of,
    transposed,
)
from workbench.gui.speak.commands.word_cursor import word_at
from workbench.gui.speak.model.mark_cycles import (
    INTERMEDIATE_BREAK,
    NO_BREAK,
    PREDICTED_BREAK,
    AccentPin,
    BoundaryPin,
)
from workbench.gui.speak.model.sentence_view import SentenceView, TimedSyllable
from workbench.gui.speak.tracks.value_dialogs import ValueDialogs

_STEP_SEMITONES, _STEP_RATIO = 1.0, 1.1  # each is a little more than can just be heard
_NEAR_S = 0.05
_FINAL_BREAK = "A sentence always ends in a phrase break. Only its tone can be chosen."
# An edge tone's key is the first letter of its name.
_PIN_KEYS: dict[AccentPin | BoundaryPin, str] = {
    AccentPin.ACCENT: "Shift+A",
    AccentPin.EMPHASIS: "E",
    AccentPin.PLAIN: "N",
    AccentPin.PREDICTED: "Shift+E",
    INTERMEDIATE_BREAK: "I",
    NO_BREAK: "Shift+N",
    PREDICTED_BREAK: "Shift+B",
}


class KeyboardEdits:
    def __init__(self, owner: QWidget, commands: EditCommands, pencil: QAction) -> None:
        self._owner, self._commands, self._axis = owner, commands, commands.document.axis
        self._document, self._dialogs = commands.document, ValueDialogs(owner, commands)
        self._actions: list[QAction] = []
        add = self._add

        def on_word(call: Callable[[int], None]) -> Callable[[SentenceView], None]:
            return lambda view: call(self._word(view))

        def add_pin(pin: AccentPin | BoundaryPin) -> QAction:
            return add(pin.value, partial(self._pin, pin), _PIN_KEYS.get(pin, pin.value[0]))

        tones = self._document.language.tones
        accents = map(add_pin, AccentPin)
        breaks = map(add_pin, BoundaryPin.choices(tones, final=False))
        pitch = [
            add("&Raise by a Semitone", partial(self._transpose, _STEP_SEMITONES), "Shift+Up"),
            add("&Lower by a Semitone", partial(self._transpose, -_STEP_SEMITONES), "Shift+Down"),
            add("&Set F0…", self._ask_for_f0, "Shift+F"),
        ]
        lengths = [
            add("Lengthen the &Word", partial(self._stretch, _STEP_RATIO, True), "W"),
            add("Shorten the W&ord", partial(self._stretch, 1 / _STEP_RATIO, True), "Shift+W"),
            add("Set the Word's &Length…", partial(self._ask_for_length, True), "T"),
            None,
            add("Lengthen the S&yllable", partial(self._stretch, _STEP_RATIO, False), "Y"),
            add("Shorten the Syll&able", partial(self._stretch, 1 / _STEP_RATIO, False), "Shift+Y"),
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
                add("Pa&use…", on_word(self._dialogs.ask_for_pause), "P"),
                add("Pr&onunciation…", on_word(commands.pronunciation_wanted.emit), "Shift+P"),
                None,
                submenu(owner, "Mo&ve the Cursor", *moves),
                submenu(owner, "P&itch", *pitch, pencil),
                submenu(owner, "&Length", *lengths),
                None,
                add("Reset the &Edit at the Cursor", self._reset_one, "Backspace"),
                add("Reset the &Word", on_word(commands.reset_word), "Shift+Backspace"),
            ]
        }
        commands.document.choice_changed.connect(self._follow)
        commands.document.sentence_changed.connect(self._follow)
        self._follow()

    def _add(self, name: str, call: Callable[[SentenceView], None], key: str) -> QAction:
        def act() -> None:
            if view := self._document.editable_view:
                call(view)

        self._actions.append(entry(self._owner, name, act, key))
        return self._actions[-1]

    def _follow(self) -> None:
        for action in self._actions:
            action.setEnabled(self._document.editable_view is not None)

    def _word(self, view: SentenceView) -> int:
        return max(word_at(view.rendition.words, self._axis.cursor_s), 0)

    def _syllable(self, view: SentenceView) -> TimedSyllable:
        """Return the syllable at the cursor, or the stressed syllable of a selected word."""
        word, span_s = self._word(view), self._axis.selection_s
        in_word = [syllable for syllable in view.syllables if syllable.word == word]
        if span_s and all(span_s[0] <= syllable.nucleus_s <= span_s[1] for syllable in in_word):
            return next((syllable for syllable in in_word if syllable.stressed), in_word[0])
        return view.syllable_at(min(self._axis.cursor_s, in_word[-1].nucleus_s))

    def _time_s(self, view: SentenceView) -> float:
        syllable, axis = self._syllable(view), self._axis
        inside = not axis.selection_s and syllable.start_s < axis.cursor_s < syllable.end_s
        return axis.cursor_s if inside else syllable.nucleus_s

    def _drawn(self, view: SentenceView) -> Line:
        """Return the drawn points in the selection, or else the point or line at the cursor."""
        lines, time_s = pitch_lines(view, self._document.edits_in_view), self._time_s(view)
        if span_s := self._axis.selection_s:
            points = chain.from_iterable(lines)
            return tuple(p for p in points if span_s[0] <= time_of(view, p) <= span_s[1])
        for line in lines:
            if time_of(view, line[0]) - _NEAR_S <= time_s <= time_of(view, line[-1]) + _NEAR_S:
                return line
        return ()

    def _pin(self, choice: AccentPin | BoundaryPin, view: SentenceView) -> None:
        word, commands = self._word(view), self._commands
        final, tones = word == len(view.rendition.words) - 1, self._document.language.tones
        allowed = BoundaryPin.choices(tones, final=final)
        if isinstance(choice, BoundaryPin) and choice not in allowed:
            commands.notify(_FINAL_BREAK)
        else:
            commands.pin(word, choice)

    def _transpose(self, semitones: float, view: SentenceView) -> None:
        drawn, time_s = self._drawn(view), self._time_s(view)
        points = drawn or (point_at(view, time_s, view.f0_at(time_s)),)
        verb = "Raise" if semitones > 0 else "Lower"
        self._commands.set_pitch(transposed(points, semitones), drawn, verb)

    def _ask_for_f0(self, view: SentenceView) -> None:
        self._dialogs.ask_for_f0(self._time_s(view), self._drawn(view))

    def _part(self, whole_word: bool, view: SentenceView) -> tuple[int, int | None]:
        syllable = self._syllable(view)
        is_alone = view.span_s(syllable.word, syllable.index) == view.span_s(syllable.word, None)
        return syllable.word, None if whole_word or is_alone else syllable.index

    def _stretch(self, ratio: float, whole_word: bool, view: SentenceView) -> None:
        part = self._part(whole_word, view)
        before_s = length_of(view, self._document.edits_in_view, *part)
        self._commands.set_length(*part, ratio * before_s)

    def _ask_for_length(self, whole_word: bool, view: SentenceView) -> None:
        self._dialogs.ask_for_length(*self._part(whole_word, view))

    def _go_to_syllable(self, by: int, view: SentenceView) -> None:
        axis, syllables = self._axis, view.syllables
        now = sum(syllable.start_s <= axis.cursor_s + 1e-6 for syllable in syllables) - 1
        if now >= 0 and axis.selection_s and axis.selection_s[1] > syllables[now].end_s + 1e-3:
            by = min(by, 0)  # from a selected word, first to its own first syllable
        target = syllables[min(max(now + by, 0), len(syllables) - 1)]
        axis.select(target.start_s, target.end_s)
        axis.reveal(target.end_s)
        axis.reveal(target.start_s)

    def _go_to_unit(self, by: int, view: SentenceView) -> None:
        middles_s = view.step_middles_s
        step = min(max(view.step_at(self._axis.cursor_s) + by, 0), len(middles_s) - 1)
        self._axis.place_cursor(float(middles_s[step]))
        self._axis.reveal(self._axis.cursor_s)

    def _reset_one(self, view: SentenceView) -> None:
        """Reset the most local edit at the cursor."""
        edits, syllable = self._document.edits_in_view, self._syllable(view)
        forced = unit_edits.forced_steps(view, edits).get(view.step_at(self._axis.cursor_s))
        lengths = [length for length in edits.lengths if length.word == syllable.word]
        kinds: tuple[tuple[str, list[Edit]], ...] = (
            ("forced unit", [forced] if forced else []),
            ("pitch", list(self._drawn(view))),
            ("length", [length for length in lengths if length.syllable == syllable.index]),
            ("length", [length for length in lengths if length.syllable is None]),
        )
        for name, gone in kinds:
            if gone:
                self._commands.reset(gone, f"Reset the {name} of {quoted(view, syllable.word)}")
                return
        self._commands.notify("No pitch, length or unit has been set at the cursor.")
