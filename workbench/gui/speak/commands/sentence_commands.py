"""Undo steps that change which sentences the project has, and their order."""

from dataclasses import replace

from workbench.gui.speak.commands.edit_commands import EditCommands
from workbench.project.project import ProjectSentence


def add_sentence(commands: EditCommands) -> None:
    _insert(commands, ProjectSentence(), "Add a sentence")


def duplicate_sentence(commands: EditCommands) -> None:
    document = commands.document
    _insert(commands, document.current, f"Duplicate sentence {document.sentence + 1}")


def remove_sentence(commands: EditCommands) -> None:
    """Removing the only sentence leaves an empty one."""
    sentences, at = commands.document.project.sentences, commands.document.sentence
    rest = [*sentences[:at], *sentences[at + 1 :]] or [ProjectSentence()]
    _set(commands, rest, min(at, len(rest) - 1), f"Remove sentence {at + 1}")


def move_sentence(commands: EditCommands, by: int) -> None:
    sentences, at = list(commands.document.project.sentences), commands.document.sentence
    if 0 <= at + by < len(sentences):
        sentences.insert(at + by, sentences.pop(at))
        _set(commands, sentences, at + by, f"Move sentence {at + 1}")


def _insert(commands: EditCommands, sentence: ProjectSentence, name: str) -> None:
    sentences, at = commands.document.project.sentences, commands.document.sentence + 1
    _set(commands, [*sentences[:at], sentence, *sentences[at:]], at, name)


def _set(commands: EditCommands, sentences: list[ProjectSentence], current: int, name: str) -> None:
    project = replace(commands.document.project, sentences=tuple(sentences))
    commands.change(project, name, sentence=current)
