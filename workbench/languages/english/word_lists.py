"""The word lists in resources/english, and the classes of words that many rules share."""

import tomllib
from typing import Any

from workbench.base.resource_paths import RESOURCES
from workbench.files.text_files import read_text


def load(name: str) -> dict[str, Any]:
    return tomllib.loads(read_text(RESOURCES / "english" / f"{name}.toml"))


def word_set(words: str) -> frozenset[str]:
    return frozenset(words.split())


_CLASSES = load("words")


def word_class(*names: str) -> frozenset[str]:
    """Return the words of these classes of words.toml."""
    return word_set(" ".join(_CLASSES[name] for name in names))


MONTHS: tuple[str, ...] = tuple(_CLASSES["months"].split())
CALENDAR = frozenset(name.lower() for name in word_class("weekdays", "months"))
REPEAT_REQUESTS: frozenset[str] = frozenset(_CLASSES["repeat_requests"])
DETERMINERS = word_class("determiners")
SUBJECTS = word_class("subjects")
PREPOSITIONS = word_class("prepositions")
AUXILIARIES = word_class("modals", "have", "be")
LABELS = word_class("labels")
FUNCTION_WORDS = (
    DETERMINERS
    | SUBJECTS
    | PREPOSITIONS
    | AUXILIARIES
    | word_class("conjunctions", "subordinators", "question_words", "other_function_words")
)
