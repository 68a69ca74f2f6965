"""Open a stored voice of any format version, or the synthetic sample voice."""

import os
import zlib
from contextlib import suppress
from pathlib import Path
from typing import Any

import msgspec
from filelock import FileLock

from workbench.base.errors import WorkbenchError, cause
from workbench.base.progress import Progress
from workbench.base.resource_paths import SAMPLE_CORPUS
from workbench.corpus.cache import cache_folder
from workbench.files.text_files import sha256_of
from workbench.languages import DEFAULT_LANGUAGE, find_language
from workbench.text.language import Language
from workbench.text.phones import PhoneSet
from workbench.voice import store
from workbench.voice.contexts import COLUMN_NAMES, ContextCodes, NamedTone
from workbench.voice.validation import check_voice
from workbench.voice.voice import VoiceData

# Version 1 named only its phones. This is what the rest of its numbers stood for.
_V1_LANGUAGE, _V1_ACCENTS = "en", ("*",)
_V1_TONES = (NamedTone("L-L%"), NamedTone("L-H%", True, True), NamedTone("H-H%", True))
_V1_COLUMNS = (
    "phone left right far_left far_right syllable_part word_edge syllable_edge spelling stress "
    "accent emphasis word_accent word_class break_before break_after tone syllable_size "
    "from_word_start to_word_end last_stress last_accent last_but_one_accent last_break_before "
    "next_stress next_accent from_phrase_start to_phrase_end accents_before accents_after "
    "phrase_tone first_phrase last_phrase"
)
SAMPLE_NAME = "sample voice (synthetic)"


def load_voice(folder: str | os.PathLike[str]) -> VoiceData:
    """Map a voice into memory. Raises WorkbenchError if it is missing, damaged or too new."""
    voice = store.load(Path(folder), VoiceData, _migrated)
    try:
        find_language(voice.codes.language)
    except WorkbenchError as error:
        raise WorkbenchError(f"The voice at {folder} cannot be used. {error}") from None
    # Its models were trained on its columns in their order, so they cannot be rearranged.
    if voice.codes.columns != COLUMN_NAMES:
        unshared = ", ".join(sorted({*voice.codes.columns} ^ {*COLUMN_NAMES})) or "their order"
        raise WorkbenchError(
            f"The voice at {folder} has other context columns than this program ({unshared}). "
            "Build it again from its corpus."
        )
    try:
        check_voice(voice)
    except ValueError as error:
        raise store.damaged(folder, str(error)) from error
    return voice


def voice_language(folder: Path | None) -> Language:
    """Return the language of a voice, or of the sample for None, without opening its arrays."""
    # Version 1 names none, and any fault is for `load_voice` to report.
    with suppress(OSError, ValueError, RecursionError, LookupError, TypeError, WorkbenchError):
        if folder:
            manifest = msgspec.json.decode((folder / store.MANIFEST).read_bytes())
            return find_language(manifest["description"]["codes"]["language"])
    return find_language(DEFAULT_LANGUAGE)


class _DescriptionV1(msgspec.Struct):
    phones: tuple[str, ...]


def _migrated(description: Any, version: int) -> Any:
    """Return a stored description in the present format. The arrays have never changed."""
    if version >= 2:
        return description
    names = msgspec.convert(description, _DescriptionV1).phones
    english = find_language(_V1_LANGUAGE).phone_set
    if not all(name in english for name in names):
        raise ValueError("it was built for another set of phones")
    phone_set = PhoneSet(tuple(english[name] for name in names))
    codes = ContextCodes(_V1_LANGUAGE, phone_set, _V1_TONES, _V1_ACCENTS, (*_V1_COLUMNS.split(),))
    return description | {"codes": msgspec.to_builtins(codes)}


def sample_folder() -> Path:
    return cache_folder() / f"sample-voice-{_sample_digest()}"


def sample_voice(progress: Progress = lambda *_: None) -> VoiceData:
    """Open the sample voice, which is built into the user's cache on first use."""
    folder = sample_folder()
    with suppress(WorkbenchError):
        return load_voice(folder)
    from workbench.voice.build.builder import build_voice  # slow to import, and needed once

    try:
        folder.parent.mkdir(parents=True, exist_ok=True)
        with FileLock(folder.with_suffix(".lock")):
            with suppress(WorkbenchError):  # another program may have built it while we waited
                return load_voice(folder)
            build_voice(SAMPLE_CORPUS, folder, progress, name=SAMPLE_NAME)
    except OSError as error:
        raise WorkbenchError(
            f"Cannot write the sample voice in {folder.parent}: {cause(error)}. "
            "Set WORKBENCH_CACHE to a folder that you can write."
        ) from error
    return load_voice(folder)


def _sample_digest() -> str:
    """Return a digest that changes with the corpus and with the way that voices are built."""
    files = sorted(p for p in SAMPLE_CORPUS.glob("*/*") if p.suffix in (".flac", ".TextGrid"))
    # A corrected label often leaves a file's size as it was.
    marks = [p.stat().st_size if p.suffix == ".flac" else zlib.crc32(p.read_bytes()) for p in files]
    state = (store.VERSION, store.BUILD_REVISION, [path.name for path in files], marks)
    return sha256_of(repr(state).encode())[:12]
