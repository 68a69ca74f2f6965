"""Hearing, banning and forcing units."""

from dataclasses import replace

from workbench.gui.speak.commands.edit_commands import EditCommands
from workbench.gui.speak.commands.pitch_and_length_edits import quoted
from workbench.gui.speak.model.sentence_view import SentenceView
from workbench.synthesis.edits import Edits, ForcedUnit, UnitName
from workbench.synthesis.provenance import in_its_diphone, in_its_recording, name_unit


def unit_label(commands: EditCommands, name: UnitName) -> str:
    return f"/{commands.document.language.phone_set.ipa(name.label)}/ of {name.recording}"


def forced_steps(view: SentenceView, edits: Edits) -> dict[int, ForcedUnit]:
    steps = ((view.rendition.step_of(edit), edit) for edit in edits.forced)
    return {step: edit for step, edit in steps if step is not None}


def hear(commands: EditCommands, view: SentenceView, unit: int) -> None:
    voice = view.voice
    if voice.description.compact:
        commands.play_sound(in_its_diphone(voice, unit))
        commands.notify("Of that recording, this compact voice holds only the diphone.")
    else:
        commands.play_sound(in_its_recording(voice, unit)[0])


def ban(commands: EditCommands, view: SentenceView, unit: int) -> None:
    """Ban a unit, and release it wherever it was forced, since that would outweigh the ban."""
    if not _is_current(commands, view):
        return
    name, edits = name_unit(view.voice, unit), commands.document.edits_in_view
    forced = tuple(edit for edit in edits.forced if edit.unit != name)
    banned = tuple(dict.fromkeys((*edits.banned, name)))
    commands.set_edits(
        replace(edits, forced=forced, banned=banned), f"Ban {unit_label(commands, name)}"
    )


def release(commands: EditCommands, forced: ForcedUnit) -> None:
    commands.reset([forced], f"Release {unit_label(commands, forced.unit)}")


def lift_ban(commands: EditCommands, name: UnitName) -> None:
    commands.reset([name], f"Lift the ban on {unit_label(commands, name)}")


def force(commands: EditCommands, view: SentenceView, step: int, unit: int) -> None:
    """Force a unit at a step, in place of any that was forced there, and lift any ban on it."""
    if not _is_current(commands, view):
        return
    edits = commands.document.edits_in_view
    if (new := view.rendition.forcing(step, name_unit(view.voice, unit))) is None:
        commands.notify("A pause belongs to no word, so its units can only be banned.")
        return
    old = forced_steps(view, edits).get(step)
    if old != new:
        forced = (*(edit for edit in edits.forced if edit != old), new)
        banned = tuple(name for name in edits.banned if name != new.unit)
        name = f"Force {unit_label(commands, new.unit)} in {quoted(view, new.word)}"
        commands.set_edits(replace(edits, forced=forced, banned=banned), name)


def _is_current(commands: EditCommands, view: SentenceView) -> bool:
    editable = commands.document.editable_view
    return editable is not None and editable.spelling == view.spelling
