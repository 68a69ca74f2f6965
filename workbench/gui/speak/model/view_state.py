"""What the tracks, the inspector and their menu entries share: the scene, and ways to edit it."""

from collections.abc import Collection
from dataclasses import replace

from workbench.gui.speak.commands import pitch_and_length_edits
from workbench.gui.speak.commands.edit_commands import EditCommands
from workbench.gui.speak.commands.mark_cycles import AccentPin, BoundaryPin, with_pause
from workbench.gui.speak.commands.pitch_and_length_edits import Edit, Line, quoted
from workbench.gui.speak.model.sentence_view import SentenceView
from workbench.synthesis.edits import Edits


class ViewState:
    """Each edit is one named undo step, and none is made while the words in view are stale."""

    def __init__(self, editor: EditCommands) -> None:
        self.editor, self.document = editor, editor.document
        self.changed = self.document.choice_changed
        self._scene: SentenceView | None = None

    @property
    def scene(self) -> SentenceView | None:
        """Always the document's own, even before `changed` has reached everyone."""
        shown, chosen, known = self.document.shown, self.document.chosen, self._scene
        if not (shown and shown.readings):
            self._scene = None
        elif known is None or known.readings is not shown.readings or known.chosen != chosen:
            self._scene = SentenceView(chosen, shown.readings, shown.recipe)
        return self._scene

    @property
    def editable(self) -> SentenceView | None:
        return self.scene if self.document.can_mark else None

    @property
    def edits(self) -> Edits:
        """Of the words in view, counting those that have not been spoken yet."""
        stale = self.scene if not self.document.can_mark else None
        return stale.recipe.edits if stale else self.document.edits

    def set_pitch(self, new: Line, instead_of: Line, verb: str) -> None:
        if (scene := self.editable) and new:
            place = quoted(scene, new[0].word)
            if new[-1].word != new[0].word:
                place += f" to {quoted(scene, new[-1].word)}"
            edits = pitch_and_length_edits.with_pitch(scene, self.edits, new, instead_of)
            self._set(edits, f"{verb} the pitch of {place}")

    def set_length(self, word: int, syllable: int | None, length_s: float) -> None:
        if (scene := self.editable) and scene.span_s(word, syllable):
            before_s = pitch_and_length_edits.length_of(scene, self.edits, word, syllable)
            verb = "Lengthen" if length_s > before_s else "Shorten"
            edits = pitch_and_length_edits.with_length(scene, self.edits, word, syllable, length_s)
            self._set(edits, f"{verb} {quoted(scene, word, syllable)}")

    def set_pause(self, word: int, pause_ms: int) -> None:
        """0 takes it away."""
        if scene := self.editable:
            name = f"Pause {pause_ms} ms" if pause_ms else "No pause"
            marks = with_pause(self.document.marks(word), pause_ms or None)
            self.editor.set_marks(word, marks, f"{name} after {quoted(scene, word)}")

    def unpin_break(self, word: int) -> None:
        """A pause there is kept."""
        if scene := self.editable:
            marks = replace(self.document.marks(word), boundary=None, tone=None)
            self.editor.set_marks(word, marks, f"Predicted break after {quoted(scene, word)}")

    def reset(self, gone: Collection[Edit], name: str) -> None:
        if self.editable:
            self.editor.set_edits(pitch_and_length_edits.without(self.edits, gone), name)

    def reset_word(self, word: int) -> None:
        """Its marks and its edits. A pronunciation is a correction, and stays."""
        if (scene := self.editable) is None:
            return
        name, marks = f"Reset {quoted(scene, word)}", self.document.marks(word)
        bare = BoundaryPin.PREDICTED.pin(AccentPin.PREDICTED.pin(marks))
        if gone := pitch_and_length_edits.edits_on(self.edits, word):
            self.editor.undo_stack.beginMacro(name)
            try:
                self.reset(gone, name)
                self.editor.set_marks(word, bare, name)
            finally:
                self.editor.undo_stack.endMacro()
        else:
            self.editor.set_marks(word, bare, name)

    def _set(self, edits: Edits, name: str) -> None:
        self.editor.set_edits(edits, name)
        if not self.document.settings.shaping:
            is_idle = self.scene and self.scene.is_diphone
            effect = "changes no diphone" if is_idle else "only steers the choice of units"
            self.editor.notify(f"Shaping is off, so this edit {effect}.")
