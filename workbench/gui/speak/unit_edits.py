"""Hearing, banning and forcing units."""

from dataclasses import replace

from workbench.gui.speak.provenance import ipa
from workbench.gui.speak.reshaping import quoted
from workbench.gui.speak.scene import Scene
from workbench.gui.speak.stage import Stage
from workbench.synthesis import inspection
from workbench.synthesis.edits import Edits, ForcedUnit, UnitName
from workbench.synthesis.unit_names import name_unit


def unit_label(name: UnitName) -> str:
    return f"/{ipa(name.label)}/ of {name.recording}"


def forced_steps(scene: Scene, edits: Edits) -> dict[int, ForcedUnit]:
    step_of = scene.rendition.selection.search.targets.step_of
    steps = ((step_of(own.word, own.phone, own.unit.half), own) for own in edits.forced)
    return {step: own for step, own in steps if step is not None}


def hear(stage: Stage, scene: Scene, unit: int) -> None:
    stage.editor.play_sound(inspection.in_its_recording(scene.rendition.voice, unit)[0])


def ban(stage: Stage, scene: Scene, unit: int) -> None:
    """It is no longer forced anywhere, since that would outweigh the ban."""
    if not _is_current(stage, scene):
        return
    name, edits = name_unit(scene.rendition.voice, unit), stage.edits
    forced = tuple(own for own in edits.forced if own.unit != name)
    banned = tuple(dict.fromkeys((*edits.banned, name)))
    stage.editor.set_edits(replace(edits, forced=forced, banned=banned), f"Ban {unit_label(name)}")


def lift_ban(stage: Stage, name: UnitName) -> None:
    stage.reset([name], f"Lift the ban on {unit_label(name)}")


def force(stage: Stage, scene: Scene, step: int, unit: int) -> None:
    """In place of any that was forced there. A ban on it is lifted."""
    if not _is_current(stage, scene):
        return
    rendition, edits = scene.rendition, stage.edits
    if (new := inspection.force(rendition.selection, step, unit, rendition.voice)) is None:
        stage.editor.notify("A pause belongs to no word, so its units can only be banned.")
        return
    old = forced_steps(scene, edits).get(step)
    if old != new:
        forced = (*(own for own in edits.forced if own != old), new)
        banned = tuple(own for own in edits.banned if own != new.unit)
        name = f"Force {unit_label(new.unit)} in {quoted(scene, new.word)}"
        stage.editor.set_edits(replace(edits, forced=forced, banned=banned), name)


def _is_current(stage: Stage, scene: Scene) -> bool:
    return stage.editable is not None and stage.editable.spelling == scene.spelling
