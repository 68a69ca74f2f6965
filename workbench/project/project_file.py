"""A project on disk. docs/projects.md describes the format."""

import hashlib
import os
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from pathlib import Path

import msgspec

from workbench.base.errors import WorkbenchError
from workbench.files.atomic_write import write_files
from workbench.files.text_files import read_bytes
from workbench.formats.versioned import Format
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
        """Whether saving would write over something that has not been seen."""
        try:
            return _digest(self.path.read_bytes()) != self.digest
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
    nip_voices: dict[str, str] = {}  # for each `nip_from`, the way there from the project's folder
    dictionary: dict[str, str] = {}
    sentences: tuple[_Sentence, ...] = ()


_FORMAT = Format("project", 1, _Stored)


def load_project(path: Path) -> tuple[Project, Origin]:
    """Raises WorkbenchError. No text is read and no voice is opened."""
    # The digest is taken first: a change between the two reads then shows before the next save.
    origin = Origin(path.resolve(), _digest(read_bytes(path)))
    return _project(_FORMAT.read(path), path), origin


def save_project(project: Project, path: Path) -> Origin:
    """Write the whole file or nothing. Of the dictionary, only the entries in use are kept."""
    data = _FORMAT.write(_stored(project, path), path)
    return Origin(path.resolve(), _digest(data))


def save_copy(project: Project, origin: Origin | None, path: Path) -> None:
    """A project file that also names the one to which its changes belong."""
    stored = _stored(project, path)
    stored.unsaved_copy_of = _Origin(str(origin.path), origin.digest) if origin else None
    write_files({path: _FORMAT.encode(stored)})


def load_copy(path: Path) -> tuple[Project, Origin | None]:
    stored = _FORMAT.read(path)
    of = stored.unsaved_copy_of
    return _project(stored, path), Origin(Path(of.file), of.digest) if of else None


def _digest(data: bytes) -> str:
    return hashlib.sha256(data).hexdigest()


def _stored(project: Project, path: Path) -> _Stored:
    voice = _Voice(fingerprint=project.fingerprint)
    if project.voice:
        folder = project.voice.resolve()
        voice.folder, voice.last_seen_at = _way_to(folder, path), folder.as_posix()
    used = entries_used(project.dictionary, (sentence.text for sentence in project.sentences))
    sentences = tuple(map(_stored_sentence, project.sentences))
    every = (project.settings, *(star.settings for star in _all_stars(sentences)))
    lenders = {own.nip_from: _way_to(Path(own.nip_from), path) for own in every if own.nip_from}
    return _Stored(None, voice, project.settings, lenders, format_entries(used), sentences)


def _way_to(folder: Path, project_file: Path) -> str:
    with suppress(ValueError):  # on another drive
        folder = Path(os.path.relpath(folder, project_file.resolve().parent))
    return folder.as_posix()


def _all_stars(sentences: Sequence[_Sentence]) -> Iterator[_Star]:
    for own in sentences:
        yield from own.stars
        yield from (own.continuum.start, own.continuum.end) if own.continuum else ()


def _stored_sentence(sentence: ProjectSentence) -> _Sentence:
    stars, edits = tuple(map(_stored_star, sentence.stars)), _or_default(sentence.edits)
    stored = _Sentence(sentence.text, edits, sentence.edited_words, sentence.pick, stars)
    stored.ends_paragraph = sentence.ends_paragraph
    if own := sentence.continuum:
        start, end = _stored_star(own.start), _stored_star(own.end)
        stored.continuum = _Continuum(start, end, own.steps, own.vary, own.words)
    return stored


def _stored_star(star: Star) -> _Star:
    entries = format_entries(entries_used(star.dictionary, [star.text]))
    return _Star(star.text, star.choice, star.settings, _or_default(star.edits), entries)


def _or_default(edits: Edits) -> Edits:
    """msgspec leaves a default out only if it is the very same object."""
    return NO_EDITS if edits == NO_EDITS else edits


def _project(stored: _Stored, path: Path) -> Project:
    voice = stored.voice or _Voice()

    def with_lender(settings: Settings) -> Settings:
        """It is looked for as the project's own voice is."""
        if not (seen_at := settings.nip_from):
            return settings
        folder = _voice_folder(_Voice(stored.nip_voices.get(seen_at, seen_at), seen_at), path)
        return replace(settings, nip_from=folder.as_posix() if folder else None)

    try:
        for star in _all_stars(stored.sentences):
            star.settings = with_lender(star.settings)
        return Project(
            tuple(map(_sentence, stored.sentences)),
            with_lender(stored.settings or Settings()),
            _voice_folder(voice, path),
            voice.fingerprint,
            parse_entries(stored.dictionary),
        )
    except (WorkbenchError, ValueError) as error:  # the latter for a path that cannot be one
        raise _FORMAT.damaged(path, str(error)) from None


def _sentence(stored: _Sentence) -> ProjectSentence:
    stars, design = tuple(map(_star, stored.stars)), None
    if own := stored.continuum:
        design = ContinuumDesign(_star(own.start), _star(own.end), own.steps, own.vary, own.words)
    ends = (design.start, design.end) if design else ()
    for edits in (stored.edits, *(star.edits for star in (*stars, *ends))):
        for unit in (*edits.banned, *(own.unit for own in edits.forced)):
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
    """Where the voice is, or else where it was last seen."""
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
