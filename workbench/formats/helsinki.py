"""The Helsinki Prosody Corpus: one token a row, with prominence and boundary labels."""

from dataclasses import dataclass
from itertools import chain
from pathlib import Path

from workbench.base.errors import WorkbenchError
from workbench.formats.table import number_in, read_table

_HEADER = "<file>"
_CLASSES = {"0": 0, "1": 1, "2": 2, "NA": None}


@dataclass(frozen=True, slots=True)
class HelsinkiToken:
    """A word or a punctuation mark. A label or value that the file does not give is None."""

    text: str
    prominence: int | None = None
    boundary: int | None = None
    prominence_value: float | None = None  # the measure that the class was cut from
    boundary_value: float | None = None


@dataclass(frozen=True)
class HelsinkiSentence:
    name: str
    tokens: tuple[HelsinkiToken, ...]  # never empty

    @property
    def spellings(self) -> list[str]:
        """The sentence's words, without punctuation."""
        return [token.text for token in self.tokens if any(map(str.isalnum, token.text))]

    @property
    def speaker(self) -> str:
        """The first part of the recording's name, as in LibriTTS."""
        return self.name.partition("_")[0]


def read_helsinki(path: Path) -> list[HelsinkiSentence]:
    """Read rows of three or five columns. `<file>` rows open sentences, or else blank lines do."""
    sentences = []
    name = ""
    tokens: list[HelsinkiToken] = []
    for number, columns in chain(read_table(path, _is_data), [(0, [_HEADER])]):
        if name and not columns:
            continue
        if columns and columns[0] != _HEADER:
            try:
                tokens.append(_token(columns))
            except ValueError as error:
                raise WorkbenchError(f"{path}, line {number}: {error}.") from error
            continue
        if tokens:
            sentences.append(HelsinkiSentence(name, tuple(tokens)))
            tokens = []
        if columns:
            name = " ".join(columns[1:])
    if not sentences:
        raise WorkbenchError(f"{path} has no words.")
    return sentences


def _is_data(columns: list[str]) -> bool:
    return columns[0] == _HEADER or any(cell in _CLASSES for cell in columns[1:])


def _token(columns: list[str]) -> HelsinkiToken:
    if len(columns) not in (3, 5):
        raise ValueError(
            "expected 3 columns (word, prominence, boundary) or 5 (with their real values), "
            f"but found {len(columns)}"
        )
    text, prominence, boundary, *values = columns
    for label in (prominence, boundary):
        if label not in _CLASSES:
            raise ValueError(f"a label is 0, 1, 2 or NA, not {label!r}")
    return HelsinkiToken(text, _CLASSES[prominence], _CLASSES[boundary], *map(_value, values))


def _value(column: str) -> float | None:
    if column == "NA":
        return None
    if (value := number_in(column)) is None:
        raise ValueError(f"a real value is a number or NA, not {column!r}")
    return value
