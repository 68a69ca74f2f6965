"""Undo steps that change which sentences the project has, and their order."""

from collections.abc import Sequence
from dataclasses import replace

from workbench.gui.speak.commands.edit_commands import EditCommands
from workbench.project.project import ProjectSentence


def add_sentence(editor: EditCommands) -> None:
    _insert(editor, ProjectSentence(), "Add a sentence")


def duplicate_sentence(editor: EditCommands) -> None:
    _insert(editor, editor.document.current, f"Duplicate sentence {editor.document.sentence + 1}")


def remove_sentence(editor: EditCommands) -> None:
    """Removing the only one leaves an empty one."""
    own, at = editor.document.project.sentences, editor.document.sentence
    rest = [*own[:at], *own[at + 1 :]] or [ProjectSentence()]
    _set(editor, rest, min(at, len(rest) - 1), f"Remove sentence {at + 1}")


def move_sentence(editor: EditCommands, to: int) -> None:
    own, at = list(editor.document.project.sentences), editor.document.sentence
    if 0 <= to < len(own):
        own.insert(to, own.pop(at))
        _set(editor, own, to, f"Move sentence {at + 1}")


def _insert(editor: EditCommands, sentence: ProjectSentence, name: str) -> None:
    own, at = editor.document.project.sentences, editor.document.sentence + 1
    _set(editor, [*own[:at], sentence, *own[at:]], at, name)


def _set(
    editor: EditCommands, sentences: Sequence[ProjectSentence], current: int, name: str
) -> None:
    project = replace(editor.document.project, sentences=tuple(sentences))
    editor.change(project, name, sentence=current)
