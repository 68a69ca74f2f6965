"""A project's stars as sound, for a listening test."""

from pathlib import Path

from workbench.audio.sound import Sound
from workbench.base.errors import WorkbenchError
from workbench.base.progress import Progress, tracked
from workbench.project.export import speak_star
from workbench.project.fingerprint import fingerprint
from workbench.project.project import Project
from workbench.project.project_file import load_project
from workbench.synthesis.engine import Engine
from workbench.voice.sample import sample_voice
from workbench.voice.voice import load_voice


def render_stars(engine: Engine, project: Project, progress: Progress) -> list[tuple[str, Sound]]:
    """Return each star's text and sound. Raises WorkbenchError if one is no longer found."""
    stars = [star for sentence in project.sentences for star in sentence.stars]
    rendered = []
    for star in tracked(stars, "Speaking the stars", progress):
        spoken = speak_star(engine, star).variants[0]
        if spoken.renditions[0].text != star.choice.text:
            raise WorkbenchError(f'The voice no longer offers the starred "{star.choice.text}".')
        rendered.append((star.text, spoken.render()))
    return rendered


def read_stars(path: Path, progress: Progress) -> tuple[list[tuple[str, Sound]], list[str]]:
    """Speak the stars of a project's file in the project's voice. Return any warnings too."""
    project, _ = load_project(path)
    if not any(sentence.stars for sentence in project.sentences):
        raise WorkbenchError(f"The project {path} has no stars.")
    voice = load_voice(project.voice) if project.voice else sample_voice(progress)
    is_rebuilt = project.fingerprint not in ("", fingerprint(voice))
    warning = f"The voice of {path.name} has been rebuilt, so its stars may sound different now."
    return render_stars(Engine(voice), project, progress), [warning] * is_rebuilt
