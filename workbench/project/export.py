"""Renditions, stars or a whole project, as files for other tools or as sound for a test."""

import json
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from enum import Enum
from pathlib import Path

from workbench.audio.file_formats import format_to_write, names_sound
from workbench.audio.sound import Sound, encode
from workbench.base.errors import NotationError, WorkbenchError
from workbench.base.progress import Progress, tracked
from workbench.files.atomic_write import write_files
from workbench.files.output_folder import fill_folder
from workbench.formats.praat.pitchtier import format_pitchtier
from workbench.formats.praat.textgrid import format_textgrid
from workbench.project.project import Project, RenditionChoice, Star
from workbench.project.project_file import load_project
from workbench.synthesis.edits import NO_EDITS, Edits
from workbench.synthesis.engine import Engine
from workbench.synthesis.passages.output import report, textgrid
from workbench.synthesis.passages.speaking import PassageRendition, RankedPassages
from workbench.synthesis.rendition import Rendition
from workbench.synthesis.settings import Settings
from workbench.text.language import Language
from workbench.text.reader import read
from workbench.text.ssml.writer import write_ssml
from workbench.text.utterance import Passage
from workbench.voice.loading import load_voice, sample_voice, voice_language
from workbench.voice.store import fingerprint


class ExportKind(Enum):
    """A kind of file, and its suffix."""

    SOUND = ".wav"  # or the suffix of any other format of sound
    TEXTGRID = ".TextGrid"
    PITCHTIER = ".PitchTier"
    REPORT = ".json"
    SSML = ".ssml"

    @classmethod
    def of(cls, path: Path, among: Sequence["ExportKind"] = ()) -> "ExportKind":
        kinds = among or list(cls)
        if cls.SOUND in kinds and names_sound(path):
            format_to_write(path)  # to refuse it before the work is done
            return cls.SOUND
        for kind in kinds:
            if path.suffix.lower() == kind.value.lower():
                return kind
        suffixes = " or ".join(kind.value for kind in kinds)
        raise WorkbenchError(f"Cannot export to {path.name}: the name must end in {suffixes}.")


@dataclass(frozen=True)
class Exported:
    """Files that are not yet on the disk: `write` puts them all there, or none."""

    files: dict[Path, bytes]
    warnings: tuple[str, ...] = ()
    job: str = ""  # names a set of numbered files, which takes the place of the last such set

    def write(self, warn: Callable[[str], object]) -> None:
        """Write the files, and `warn` of others that had to be set aside for numbered ones."""
        if self.job:
            fill_folder(next(iter(self.files)).parent, self.job, self.files, warn)
        else:
            write_files(self.files)


def export_rendition(speech: RankedPassages, rank: int, path: Path) -> Exported:
    """Export the rendition at `rank`, from 0, or a report of all. See also `export_ssml`."""
    rendition = speech.renditions[rank]
    kind = ExportKind.of(path, [other for other in ExportKind if other is not ExportKind.SSML])
    if kind is ExportKind.REPORT:
        text = json.dumps(report(speech, rank=rank + 1), indent=1) + "\n"
    elif kind is ExportKind.TEXTGRID:
        text = format_textgrid(textgrid(rendition))
    elif kind is ExportKind.PITCHTIER:
        text = format_pitchtier(_pitch_points(rendition), rendition.duration_s)
    else:
        return Exported({path: encode(rendition.render(), path)})
    return Exported({path: text.encode()})


def export_renditions(
    engine: Engine, speech: RankedPassages, stars: Sequence[Star], path: Path, progress: Progress
) -> Exported:
    """Export a file for each rendition and each star: name-01.wav, and name-star-01.wav."""
    files: dict[Path, bytes] = {}
    total = len(speech.renditions) + len(stars)
    for rank in range(len(speech.renditions)):
        progress("Exporting", rank, total)
        files |= export_rendition(speech, rank, _named(path, f"{rank + 1:02}")).files
    warnings: list[str] = []
    for number, star in enumerate(stars, 1):
        progress("Exporting", len(files), total)
        starred = speak_star(engine, star)
        files |= export_rendition(starred, 0, _named(path, f"star-{number:02}")).files
        warnings += (f"Star {number}: {warning}" for warning in starred.warnings)
    return Exported(files, tuple(warnings), f"variants {path.name}")


def export_project(
    engine: Engine, project: Project, path: Path, progress: Progress, *, apart: bool = False
) -> Exported:
    """Export each sentence's pick, end to end or `apart` as name-0001.wav and so on."""
    ExportKind.of(path)
    passages = _passages(project, engine.voice.language, progress)
    if not apart:
        passages = _in_paragraphs(passages, project)
    files: dict[Path, bytes] = {}
    warnings: list[str] = []
    renditions: list[Rendition] = []
    for done, (number, passage) in enumerate(passages.items()):
        progress("Exporting", done, len(passages))
        sentence = project.sentences[number - 1]
        speech = _speak(engine, passage, project.settings, sentence.edits, sentence.pick)
        warnings += [f"Sentence {number}: {warning}" for warning in speech.warnings]
        if apart:
            files |= export_rendition(speech, 0, _named(path, f"{number:04}")).files
        else:
            renditions += speech.renditions[0].sentences
    if apart:
        return Exported(files, tuple(warnings), f"sentences {path.name}")
    name = engine.voice.description.name
    whole = RankedPassages((PassageRendition(tuple(renditions)),), name, tuple(warnings))
    return Exported(export_rendition(whole, 0, path).files, tuple(warnings))


def export_ssml(project: Project, path: Path, progress: Progress) -> Exported:
    """Export the sentences with the marks of their text, which needs no voice."""
    language = voice_language(project.voice)
    passages = _in_paragraphs(_passages(project, language, progress), project).values()
    utterances = [utterance for passage in passages for utterance in passage.utterances]
    pins = [word.marks for utterance in utterances for word in utterance.words]
    is_edited = any(sentence.edits != NO_EDITS for sentence in project.sentences)
    lost = {
        "pinned tones": any(marks.tone for marks in pins),
        "accents pinned on": any(marks.accent and not marks.emphasis for marks in pins),
        "edits of pitch, length and units": is_edited,
    }
    names = "; ".join(name for name, is_lost in lost.items() if is_lost)
    warnings = (f"Left out, as SSML cannot say them: {names}.",) if names else ()
    return Exported({path: write_ssml(utterances, language, project.dictionary).encode()}, warnings)


def speak_star(engine: Engine, star: Star) -> RankedPassages:
    """Return a star's one rendition, which has the starred samples if the voice is the same."""
    passage = read(star.text, engine.voice.language, star.dictionary)
    return _speak(engine, passage, star.settings, star.edits, star.choice)


def _passages(project: Project, language: Language, progress: Progress) -> dict[int, Passage]:
    """Read every sentence, keyed by its number, so that a mistake shows before the wait."""
    passages = {}
    for number, sentence in enumerate(project.sentences, 1):
        progress("Reading", number - 1, len(project.sentences))
        try:
            if sentence.text.strip():
                passages[number] = read(sentence.text, language, project.dictionary)
        except NotationError as error:
            raise WorkbenchError(f"Nothing was exported. Sentence {number}: {error}") from None
    if not passages:
        raise WorkbenchError("There is nothing to export: the project has no text.")
    return passages


def _in_paragraphs(passages: dict[int, Passage], project: Project) -> dict[int, Passage]:
    """Return the passages with the ends of paragraphs that lie between the project's sentences."""
    ended = dict(passages)
    for number in list(passages)[:-1]:
        *others, last = passages[number].utterances
        last = replace(last, ends_paragraph=project.sentences[number - 1].ends_paragraph)
        ended[number] = replace(passages[number], utterances=(*others, last))
    return ended


def _speak(
    engine: Engine, passage: Passage, settings: Settings, edits: Edits, pick: RenditionChoice | None
) -> RankedPassages:
    """Speak the first utterance with the edits and pick, as in the window, and others plainly."""
    renditions, warnings = [], list(passage.warnings)
    for utterance in passage.utterances:
        stages = engine.speak_in_stages(utterance, settings, edits)
        ranked = list(stages)[-1] if pick else next(stages)
        renditions.append(ranked.renditions[pick.find(ranked) if pick else 0])
        warnings += ranked.warnings
        if pick and renditions[-1].text != pick.text:
            warnings.append("The chosen alternative is no longer found, so the best is used.")
        edits, pick = NO_EDITS, None
    name = engine.voice.description.name
    return RankedPassages((PassageRendition(tuple(renditions)),), name, tuple(warnings))


def _named(path: Path, ending: str) -> Path:
    return path.with_stem(f"{path.stem}-{ending}")


def _pitch_points(passage: PassageRendition) -> Iterator[tuple[float, float]]:
    for rendition, offset_s, cut in passage.placed():
        contour = rendition.contour
        is_kept = contour.times_s >= cut / passage.rate
        yield from zip(contour.times_s[is_kept] + offset_s, contour.f0_hz[is_kept], strict=True)


def render_stars(engine: Engine, project: Project, progress: Progress) -> list[tuple[str, Sound]]:
    """Return each star's text and sound. Raises WorkbenchError if one is no longer found."""
    stars = [star for sentence in project.sentences for star in sentence.stars]
    rendered = []
    for star in tracked(stars, "Speaking the stars", progress):
        spoken = speak_star(engine, star).renditions[0]
        if spoken.sentences[0].text != star.choice.text:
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
