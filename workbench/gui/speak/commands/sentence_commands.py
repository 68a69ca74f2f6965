"""Undo steps that change which sentences the project has, and their order."""

from collections.abc import Sequence
from dataclasses import replace

from workbench.gui.speak.commands.edit_commands import EditCommands
from workbench.project.project import ProjectSentence


def add_sentence(commands: EditCommands) -> None:
    _insert(commands, ProjectSentence(), "Add a sentence")


def duplicate_sentence(commands: EditCommands) -> None:
    _insert(
        commands, commands.document.current, f"Duplicate sentence {commands.document.sentence + 1}"
    )


def remove_sentence(commands: EditCommands) -> None:
    """Removing the only one leaves an empty one."""
    own, at = commands.document.project.sentences, commands.document.sentence
    rest = [*own[:at], *own[at + 1 :]] or [ProjectSentence()]
    _set(commands, rest, min(at, len(rest) - 1), f"Remove sentence {at + 1}")


def move_sentence(commands: EditCommands, to: int) -> None:
    own, at = list(commands.document.project.sentences), commands.document.sentence
    if 0 <= to < len(own):
        own.insert(to, own.pop(at))
        _set(commands, own, to, f"Move sentence {at + 1}")


def _insert(commands: EditCommands, sentence: ProjectSentence, name: str) -> None:
    own, at = commands.document.project.sentences, commands.document.sentence + 1
    _set(commands, [*own[:at], sentence, *own[at:]], at, name)


def _set(
    commands: EditCommands, sentences: Sequence[ProjectSentence], current: int, name: str
) -> None:
    project = replace(commands.document.project, sentences=tuple(sentences))
    commands.change(project, name, sentence=current)
