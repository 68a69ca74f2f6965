"""Hearing, banning and forcing units."""

from dataclasses import replace

import numpy as np

from workbench.audio.sound import FULL_SCALE, Sound
from workbench.gui.speak.commands.edit_commands import EditCommands
from workbench.gui.speak.commands.pitch_and_length_edits import quoted
from workbench.gui.speak.model.sentence_view import SentenceView
from workbench.gui.speak.tracks.words.ipa import ipa
from workbench.synthesis.edits import Edits, ForcedUnit, UnitName
from workbench.synthesis.selection import provenance
from workbench.synthesis.selection.unit_names import name_unit
from workbench.voice.voice import VoiceData

_FADE_S = 0.004  # under a pitch period, and enough to leave no click


def unit_label(name: UnitName) -> str:
    return f"/{ipa(name.label)}/ of {name.recording}"


def forced_steps(view: SentenceView, edits: Edits) -> dict[int, ForcedUnit]:
    step_of = view.rendition.selection.search.targets.step_of
    steps = ((step_of(own.word, own.phone, own.unit.half), own) for own in edits.forced)
    return {step: own for step, own in steps if step is not None}


def hear(commands: EditCommands, view: SentenceView, unit: int) -> None:
    voice = view.rendition.voice
    if voice.description.compact:
        commands.play_sound(_diphone(voice, unit))
        commands.notify("Of that recording, this compact voice holds only the diphone.")
    else:
        commands.play_sound(provenance.in_its_recording(voice, unit)[0])


def _diphone(voice: VoiceData, unit: int) -> Sound:
    """The one that the unit is half of. It is cut in mid-phone, so its ends are faded."""
    first, rate = unit - 1 + unit % 2, voice.description.sample_rate
    start, end = voice.marks[[voice.units.spans[first, 0], voice.units.spans[first + 1, 1]]]
    inward = np.minimum(np.arange(end - start), np.arange(end - start)[::-1])
    samples = voice.audio[start:end] / FULL_SCALE * np.minimum(inward / (_FADE_S * rate), 1)
    return Sound(samples.astype(np.float32), rate)


def ban(commands: EditCommands, view: SentenceView, unit: int) -> None:
    """It is no longer forced anywhere, since that would outweigh the ban."""
    if not _is_current(commands, view):
        return
    name, edits = name_unit(view.rendition.voice, unit), commands.document.edits_in_view
    forced = tuple(own for own in edits.forced if own.unit != name)
    banned = tuple(dict.fromkeys((*edits.banned, name)))
    commands.set_edits(replace(edits, forced=forced, banned=banned), f"Ban {unit_label(name)}")


def lift_ban(commands: EditCommands, name: UnitName) -> None:
    commands.reset([name], f"Lift the ban on {unit_label(name)}")


def force(commands: EditCommands, view: SentenceView, step: int, unit: int) -> None:
    """In place of any that was forced there. A ban on it is lifted."""
    if not _is_current(commands, view):
        return
    rendition, edits = view.rendition, commands.document.edits_in_view
    if (new := provenance.force(rendition.selection, step, unit, rendition.voice)) is None:
        commands.notify("A pause belongs to no word, so its units can only be banned.")
        return
    old = forced_steps(view, edits).get(step)
    if old != new:
        forced = (*(own for own in edits.forced if own != old), new)
        banned = tuple(own for own in edits.banned if own != new.unit)
        name = f"Force {unit_label(new.unit)} in {quoted(view, new.word)}"
        commands.set_edits(replace(edits, forced=forced, banned=banned), name)


def _is_current(commands: EditCommands, view: SentenceView) -> bool:
    return (
        commands.document.editable_view is not None
        and commands.document.editable_view.spelling == view.spelling
    )
