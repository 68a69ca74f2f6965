"""The user's dictionary on disk, and which of its entries a project takes."""

import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from functools import lru_cache
from pathlib import Path

from workbench.base.errors import NotationError, WorkbenchError
from workbench.formats.versioned import JsonFormat
from workbench.languages import default_language
from workbench.project.project import Dictionary, Project
from workbench.project.user_data.user_folder import changing, data_folder
from workbench.text.limits import MAX_PINNED_PHONES
from workbench.text.phones import Phones
from workbench.text.phonology import UnknownPhoneError
from workbench.text.reader import spoken_words

_WORD = re.compile(r"[^\W_]+(?:['’][^\W_]+)*")


@dataclass(frozen=True)
class _Stored:
    words: dict[str, str]


_FORMAT = JsonFormat("dictionary", 1, _Stored)


def parse_pronunciation(written: str) -> Phones:
    """Read phone names or IPA, bare or in slashes or brackets. Raises WorkbenchError."""
    language = default_language()
    try:
        phones = language.phonology.parse(written.strip().strip("[/]"))
    except UnknownPhoneError as symbol:
        known = f"{language.name} phone in {language.phonology.alphabet} or IPA"
        raise WorkbenchError(f'"{symbol}" is no {known}.') from None
    if not 0 < len(phones) <= MAX_PINNED_PHONES:
        raise WorkbenchError(f"A pronunciation has from 1 to {MAX_PINNED_PHONES} phones.")
    return phones


def parse_entries(written: Mapping[str, str]) -> Dictionary:
    entries: dict[str, Phones] = {}
    for word, pronunciation in written.items():
        try:
            phones = parse_pronunciation(pronunciation)
            if len(word.split()) != 1:
                raise WorkbenchError("An entry is for one word.")
            if entries.setdefault(_headword(word), phones) != phones:
                raise WorkbenchError("It is there twice, with different phones.")
        except WorkbenchError as error:
            raise WorkbenchError(f'the entry "{word}": {error}') from None
    return Dictionary(entries)


def format_entries(dictionary: Dictionary) -> dict[str, str]:
    return {word: " ".join(phones) for word, phones in dictionary.items()}


def dictionary_path() -> Path:
    return data_folder() / "dictionary.json"


def load_dictionary(path: Path) -> Dictionary:
    """Read the user's dictionary, which is empty if there is no such file."""
    return _load(path)[1]


def store_entry(path: Path, word: str, phones: Phones | None) -> None:
    """Set a word's entry, or remove it if `phones` is None. Other entries stay as written."""
    with changing(path):
        words = {key: entry for key, entry in _load(path)[0].items() if _headword(key) != word}
        if phones:
            words[word] = " ".join(phones)
        _FORMAT.write(_Stored(dict(sorted(words.items()))), path)


def entries_used(dictionary: Dictionary, texts: Iterable[str]) -> Dictionary:
    used = set().union(*map(_headwords, texts)) if dictionary else set()
    return Dictionary((word, phones) for word, phones in dictionary.items() if word in used)


def with_user_entries(project: Project, user: Dictionary) -> Project:
    """Add the user's entries for words that the project lacks, so that nothing in it changes."""
    spare = Dictionary((word, user[word]) for word in user if word not in project.dictionary)
    clashing = entries_used(spare, (sentence.text for sentence in project.sentences))
    added = {word: phones for word, phones in spare.items() if word not in clashing}
    return replace(project, dictionary=Dictionary({**project.dictionary, **added}))


def _load(path: Path) -> tuple[dict[str, str], Dictionary]:
    written = _FORMAT.read(path).words if path.exists() else {}
    try:
        return written, parse_entries(written)
    except WorkbenchError as error:
        raise _FORMAT.damaged(path, str(error)) from None


def _headword(written: str) -> str:
    return default_language().lexicon.headword(written.strip())


@lru_cache(maxsize=1 << 13)
def _headwords(text: str) -> frozenset[str]:
    """Return the headwords whose entries could change how a text is said."""
    try:
        spellings = [spelling for spelling, _ in spoken_words(text, default_language())]
    except NotationError:
        spellings = _WORD.findall(text)
    return frozenset().union(*map(default_language().lexicon.headwords_for, spellings))
