"""Keeping a variant of the current sentence, by a star or by pins, and going back to none."""

from dataclasses import replace

from workbench.base.errors import WorkbenchError
from workbench.gui.speak.commands.edit_commands import EditCommands
from workbench.gui.speak.model.document import SpeakDocument
from workbench.gui.speak.model.synthesis_request import Spoken, SynthesisRequest
from workbench.project.project import Dictionary, ProjectSentence, RenditionChoice, Star
from workbench.project.user_data.dictionary import entries_used
from workbench.text.utterance import Marks


def star_for(document: SpeakDocument, rank: int) -> Star | None:
    """What would keep an alternative in view. None while they are out of date."""
    if not (document.is_spoken and document.readings):
        return None
    recipe = document.recipe
    entries = entries_used(recipe.dictionary, [recipe.text])
    choice = RenditionChoice.of(document.readings, rank)
    return Star(recipe.text, recipe.edits, recipe.settings, entries, choice)


def is_starred(document: SpeakDocument, rank: int) -> bool:
    return bool(document.current.stars) and star_for(document, rank) in document.current.stars


def toggle_star(editor: EditCommands, rank: int) -> None:
    stars = editor.document.current.stars
    if (star := star_for(editor.document, rank)) is None:
        return
    if star in stars:
        remove_star(editor, star)
    else:
        _set_stars(editor, (*stars, star), f"Star alternative {rank + 1}")


def remove_star(editor: EditCommands, star: Star) -> None:
    stars = editor.document.current.stars
    _set_stars(editor, tuple(own for own in stars if own != star), "Remove a star")


def play_star(editor: EditCommands, star: Star) -> None:
    def play(spoken: Spoken) -> None:
        assert spoken.readings is not None
        rendition = spoken.readings.renditions[star.choice.find(spoken.readings)]
        if rendition.text != star.choice.text:
            editor.notify("This voice does not offer the starred variant. You hear its best one.")
        editor.play_sound(rendition.sound)

    def refuse(error: WorkbenchError) -> None:
        editor.notify(f"The star cannot be played. {error}")

    editor.speaker.fetch(SynthesisRequest.starred(star), play, refuse)


def restore_star(editor: EditCommands, star: Star) -> None:
    """The text and its edits, with the settings and the pronunciations that it was heard under."""
    document = editor.document
    before = document.project
    pick = star.choice if star.choice.rank else None
    stale = entries_used(before.dictionary, [star.text])
    entries = {word: phones for word, phones in before.dictionary.items() if word not in stale}
    stars, design = document.current.stars, document.current.continuum
    project = replace(
        document.with_current(
            ProjectSentence(star.text, star.edits, pick, stars, continuum=design)
        ),
        settings=star.settings,
        dictionary=Dictionary({**entries, **entries_used(star.dictionary, [star.text])}),
    )
    editor.change(project, "Restore a star", play=True)
    if (project.settings, project.dictionary) != (before.settings, before.dictionary):
        editor.notify("The star's settings and pronunciations now hold for the whole project.")


def adopt_marks(editor: EditCommands, rank: int) -> None:
    if rank < len(renditions := editor.document.renditions):
        marks = renditions[rank].alternative.marks()
        editor.set_all_marks(marks, f"Pin the marks of alternative {rank + 1}")


def reset_edits(editor: EditCommands) -> None:
    """Every mark, drawing, length and choice of unit. Pronunciations and stars are kept."""
    document = editor.document
    text = document.current.text
    if document.can_mark and document.readings:
        words = range(len(document.readings.utterance.words))
        marks = {word: document.marks(word) for word in words}
        bare = {word: Marks(phones=own.phones) for word, own in marks.items()}
        text = text if bare == marks else document.marked(bare)
    sentence = ProjectSentence(
        text, stars=document.current.stars, continuum=document.current.continuum
    )
    editor.change(document.with_current(sentence), "Reset all edits", play=True)


def _set_stars(editor: EditCommands, stars: tuple[Star, ...], name: str) -> None:
    document = editor.document
    editor.change(document.with_current(replace(document.current, stars=stars)), name)
