"""A project on disk: the JSON of a `.prosody` file."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from pathlib import Path

import msgspec

from workbench.base.errors import WorkbenchError
from workbench.files.atomic_write import write_files
from workbench.files.stored_paths import relative_path
from workbench.files.text_files import read_bytes, sha256_of
from workbench.formats.versioned import JsonFormat
from workbench.project.project import (
    ContinuumDesign,
    Project,
    ProjectSentence,
    RenditionChoice,
    Star,
)
from workbench.project.user_data.dictionary import entries_used, format_entries, parse_entries
from workbench.synthesis.edits import NO_EDITS, Edits
from workbench.synthesis.settings import Dimension, Settings
from workbench.voice.store import MANIFEST

SUFFIX = ".prosody"


@dataclass(frozen=True)
class Origin:
    """A project's file, as it was when it was last read or written."""

    path: Path
    digest: str

    def has_changed(self) -> bool:
        """Return whether another program has changed the file, so that saving would lose that."""
        try:
            return sha256_of(self.path.read_bytes()) != self.digest
        except OSError as error:
            return not isinstance(error, FileNotFoundError | NotADirectoryError)


class _Star(msgspec.Struct, omit_defaults=True):
    text: str
    choice: RenditionChoice
    settings: Settings
    edits: Edits = NO_EDITS
    dictionary: dict[str, str] = {}


class _Continuum(msgspec.Struct, omit_defaults=True):
    start: _Star
    end: _Star
    steps: int
    vary: Dimension
    words: tuple[int, int] | None = None


class _Sentence(msgspec.Struct, omit_defaults=True):
    text: str
    edits: Edits = NO_EDITS
    edited_words: tuple[str, ...] = ()
    pick: RenditionChoice | None = None
    stars: tuple[_Star, ...] = ()
    continuum: _Continuum | None = None
    ends_paragraph: bool = False


class _Voice(msgspec.Struct, omit_defaults=True):
    folder: str | None = None  # from the project's folder; None for the sample voice
    last_seen_at: str | None = None  # for when the project has moved and the voice has not
    fingerprint: str = ""


@dataclass(frozen=True)
class _Origin:
    file: str
    digest: str


class _Stored(msgspec.Struct, omit_defaults=True):
    unsaved_copy_of: _Origin | None = None
    voice: _Voice | None = None
    settings: Settings | None = None
    nip_voices: dict[str, str] = {}  # for each `nip_from`, its path from the project's folder
    dictionary: dict[str, str] = {}
    sentences: tuple[_Sentence, ...] = ()


_FORMAT = JsonFormat("project", 1, _Stored)


def load_project(path: Path) -> tuple[Project, Origin]:
    """Read a project without parsing its text or opening its voice. Raises WorkbenchError."""
    # The digest is taken first: a change between the two reads then shows before the next save.
    origin = Origin(path.resolve(), sha256_of(read_bytes(path)))
    return _project(_FORMAT.read(path), path), origin


def save_project(project: Project, path: Path) -> Origin:
    """Write the whole file or nothing. Of the dictionary, only the entries in use are kept."""
    data = _FORMAT.write(_stored(project, path), path)
    return Origin(path.resolve(), sha256_of(data))


def save_copy(project: Project, origin: Origin | None, path: Path) -> None:
    """Write unsaved work as a project file that also names the file to which it belongs."""
    stored = _stored(project, path)
    stored.unsaved_copy_of = _Origin(str(origin.path), origin.digest) if origin else None
    write_files({path: _FORMAT.encode(stored)})


def load_copy(path: Path) -> tuple[Project, Origin | None]:
    stored = _FORMAT.read(path)
    origin = stored.unsaved_copy_of
    return _project(stored, path), Origin(Path(origin.file), origin.digest) if origin else None


def _stored(project: Project, path: Path) -> _Stored:
    voice, home = _Voice(fingerprint=project.fingerprint), path.resolve().parent
    if project.voice:
        folder = project.voice.resolve()
        voice.folder, voice.last_seen_at = relative_path(folder, home), folder.as_posix()
    used = entries_used(project.dictionary, (sentence.text for sentence in project.sentences))
    sentences = tuple(map(_stored_sentence, project.sentences))
    all_settings = (project.settings, *(star.settings for star in _all_stars(sentences)))
    nip_folders = filter(None, (settings.nip_from for settings in all_settings))
    nip_voices = {folder: relative_path(Path(folder), home) for folder in nip_folders}
    return _Stored(None, voice, project.settings, nip_voices, format_entries(used), sentences)


def _all_stars(sentences: Sequence[_Sentence]) -> Iterator[_Star]:
    for sentence in sentences:
        yield from sentence.stars
        yield from (sentence.continuum.start, sentence.continuum.end) if sentence.continuum else ()


def _stored_sentence(sentence: ProjectSentence) -> _Sentence:
    stars, edits = tuple(map(_stored_star, sentence.stars)), _or_default(sentence.edits)
    stored = _Sentence(sentence.text, edits, sentence.edited_words, sentence.pick, stars)
    stored.ends_paragraph = sentence.ends_paragraph
    if design := sentence.continuum:
        start, end = _stored_star(design.start), _stored_star(design.end)
        stored.continuum = _Continuum(start, end, design.steps, design.vary, design.words)
    return stored


def _stored_star(star: Star) -> _Star:
    entries = format_entries(entries_used(star.dictionary, [star.text]))
    return _Star(star.text, star.choice, star.settings, _or_default(star.edits), entries)


def _or_default(edits: Edits) -> Edits:
    """Return `NO_EDITS` itself for no edits, as msgspec omits a default only by identity."""
    return NO_EDITS if edits == NO_EDITS else edits


def _project(stored: _Stored, path: Path) -> Project:
    voice = stored.voice or _Voice()

    def with_nip_voice(settings: Settings) -> Settings:
        """Find the voice that `nip_from` names, in the same way as the project's voice."""
        if not (seen_at := settings.nip_from):
            return settings
        folder = _voice_folder(_Voice(stored.nip_voices.get(seen_at, seen_at), seen_at), path)
        return replace(settings, nip_from=folder.as_posix() if folder else None)

    try:
        for star in _all_stars(stored.sentences):
            star.settings = with_nip_voice(star.settings)
        return Project(
            tuple(map(_sentence, stored.sentences)),
            with_nip_voice(stored.settings or Settings()),
            _voice_folder(voice, path),
            voice.fingerprint,
            parse_entries(stored.dictionary),
        )
    except (WorkbenchError, ValueError) as error:  # the latter for a path that cannot be one
        raise _FORMAT.damaged(path, str(error)) from None


def _sentence(stored: _Sentence) -> ProjectSentence:
    stars, design = tuple(map(_star, stored.stars)), None
    if kept := stored.continuum:
        start, end = _star(kept.start), _star(kept.end)
        design = ContinuumDesign(start, end, kept.steps, kept.vary, kept.words)
    ends = (design.start, design.end) if design else ()
    for edits in (stored.edits, *(star.edits for star in (*stars, *ends))):
        for unit in (*edits.banned, *(edit.unit for edit in edits.forced)):
            if unit.half not in (0, 1) or unit.phone < 0:
                raise WorkbenchError(f"there is no half {unit.half} of phone {unit.phone}")
    return ProjectSentence(
        stored.text,
        stored.edits,
        stored.pick,
        stars,
        stored.edited_words,
        continuum=design,
        ends_paragraph=stored.ends_paragraph,
    )


def _star(stored: _Star) -> Star:
    entries = parse_entries(stored.dictionary)
    return Star(stored.text, stored.edits, stored.settings, entries, stored.choice)


def _voice_folder(voice: _Voice, path: Path) -> Path | None:
    """Return the folder that holds the voice, or else the one where it was last seen."""
    if voice.folder is None:
        return None
    places = [(path.resolve().parent / voice.folder).resolve()]
    if voice.last_seen_at and Path(voice.last_seen_at).is_absolute():
        places.append(Path(voice.last_seen_at))
    for place in places:
        with suppress(OSError):
            if (place / MANIFEST).is_file():
                return place
    return places[-1]
