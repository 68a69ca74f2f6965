"""Keeping a rendition of the current sentence, by a star or by pins, and resetting all edits."""

from dataclasses import replace

from workbench.base.errors import WorkbenchError
from workbench.gui.speak.commands.edit_commands import EditCommands
from workbench.gui.speak.model.document import SpeakDocument
from workbench.gui.speak.model.synthesis_request import SynthesisRequest, SynthesisResult
from workbench.project.project import Dictionary, ProjectSentence, RenditionChoice, Star
from workbench.project.user_data.dictionary import entries_used
from workbench.synthesis.edits import NO_EDITS, Edits
from workbench.text.utterance import Marks


def star_for(document: SpeakDocument, rank: int) -> Star | None:
    """Return the star that would keep a rendition in view, or None while those are out of date."""
    if not (document.is_spoken and document.ranked):
        return None
    request = document.request
    entries = entries_used(request.dictionary, [request.text])
    choice = RenditionChoice.of(document.ranked, rank)
    return Star(request.text, request.edits, request.settings, entries, choice)


def is_starred(document: SpeakDocument, rank: int) -> bool:
    return bool(document.current.stars) and star_for(document, rank) in document.current.stars


def toggle_star(commands: EditCommands, rank: int) -> None:
    stars = commands.document.current.stars
    if (star := star_for(commands.document, rank)) is None:
        return
    if star in stars:
        remove_star(commands, star)
    else:
        _set_stars(commands, (*stars, star), f"Star alternative {rank + 1}")


def remove_star(commands: EditCommands, star: Star) -> None:
    stars = commands.document.current.stars
    _set_stars(commands, tuple(kept for kept in stars if kept != star), "Remove a star")


def play_star(commands: EditCommands, star: Star) -> None:
    def play(result: SynthesisResult) -> None:
        assert result.ranked is not None
        rendition = result.ranked.renditions[star.choice.find(result.ranked)]
        if rendition.text != star.choice.text:
            commands.notify("This voice does not offer the starred variant. You hear its best one.")
        commands.play_sound(rendition.sound)

    def refuse(error: WorkbenchError) -> None:
        commands.notify(f"The star cannot be played. {error}")

    commands.scheduler.fetch(SynthesisRequest.starred(star), play, refuse)


def restore_star(commands: EditCommands, star: Star) -> None:
    """Bring back a star's text and edits, and the settings and dictionary it was heard with."""
    document = commands.document
    before = document.project
    pick = star.choice if star.choice.rank else None
    stale = entries_used(before.dictionary, [star.text])
    entries = {word: phones for word, phones in before.dictionary.items() if word not in stale}
    project = replace(
        document.with_current(_rewritten(document.current, star.text, star.edits, pick)),
        settings=star.settings,
        dictionary=Dictionary({**entries, **entries_used(star.dictionary, [star.text])}),
    )
    commands.change(project, "Restore a star", play=True)
    if (project.settings, project.dictionary) != (before.settings, before.dictionary):
        commands.notify("The star's settings and pronunciations now hold for the whole project.")


def adopt_marks(commands: EditCommands, rank: int) -> None:
    if rank < len(renditions := commands.document.renditions):
        marks = renditions[rank].alternative.marks()
        commands.set_marks(marks, f"Pin the marks of alternative {rank + 1}")


def reset_edits(commands: EditCommands) -> None:
    """Remove every mark, drawing, length and choice of unit, but keep pronunciations and stars."""
    document = commands.document
    text = document.current.text
    if document.can_mark and document.ranked:
        words = range(len(document.ranked.utterance.words))
        marks = {word: document.marks(word) for word in words}
        bare = {word: Marks(phones=marks[word].phones) for word in words}
        text = text if bare == marks else document.register_marks(bare)
    project = document.with_current(_rewritten(document.current, text, NO_EDITS, None))
    commands.change(project, "Reset all edits", play=True)


def _rewritten(
    sentence: ProjectSentence, text: str, edits: Edits, pick: RenditionChoice | None
) -> ProjectSentence:
    """Return the sentence said anew. It keeps its stars, its continuum and its paragraph's end."""
    return replace(sentence, text=text, edits=edits, pick=pick, edited_words=(), before_typing=None)


def _set_stars(commands: EditCommands, stars: tuple[Star, ...], name: str) -> None:
    document = commands.document
    commands.change(document.with_current(replace(document.current, stars=stars)), name)
