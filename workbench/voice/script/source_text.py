"""Running text to sentences, forgiving what was never meant as notation and counting it."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from pathlib import Path

from workbench.base.errors import NotationError, WorkbenchError
from workbench.base.progress import Progress
from workbench.files.text_files import read_text
from workbench.text.language import Language
from workbench.text.notation.draft import draft
from workbench.text.reader import read
from workbench.text.ssml.tree import is_ssml
from workbench.text.utterance import Passage, Utterance

_PARAGRAPH = re.compile(r"\S(?:[^\n]++|\n(?![^\S\n]*\n))*+")
# A block is read again after each stray mark, so a file with no blank lines is cut into blocks,
# at a word that is too long for an abbreviation.
_BLOCK_CHARACTERS = 4000
_SURE_END = re.compile(r"[a-z]{5}[.?!]\s+(?=[A-Z])")
_MOST_STRAYS = 200  # in one block; with more it is a table or program code
_BROKEN_MARK = re.compile(r"\*+|_+|\[")
_MOST_NAMED = 5
_CHARACTERS_PER_STEP = 20_000  # of progress


@dataclass
class _Oddities:
    """The line numbers of what could not be read as it stands."""

    language: Language
    strays: list[int] = field(default_factory=list)
    foreign: list[int] = field(default_factory=list)
    unreadable: list[int] = field(default_factory=list)

    def warnings(self, path: Path) -> Iterator[str]:
        name = self.language.name
        for lines, what in (
            (self.strays, "stray or broken marks, read as plain text"),
            (self.foreign, f"sentences left out, as part of each cannot be spoken in {name}"),
            (self.unreadable, f"paragraphs left out, as they cannot be read as {name} text"),
        ):
            if places := list(dict.fromkeys(lines)):
                shown = ", ".join(map(str, places[:_MOST_NAMED]))
                more = " and others" * (len(places) > _MOST_NAMED)
                yield f"{path}: {what}: {len(lines):,} (line {shown}{more})."


def read_files(
    paths: Sequence[Path], language: Language, progress: Progress = lambda *_: None
) -> Passage:
    """Read files of running text or SSML. The warnings count all that is left out.

    Raises WorkbenchError if a file cannot be opened, or if there is no sentence in any.
    """
    texts = {path: read_text(path) for path in paths}
    steps = sum(map(len, texts.values())) // _CHARACTERS_PER_STEP
    utterances: list[Utterance] = []
    warnings: list[str] = []
    characters = done = 0
    for path, text in texts.items():
        before, oddities = len(utterances), _Oddities(language)
        if is_ssml(text):
            passage = _read_ssml(path, text, language)
            utterances += passage.utterances
            warnings += (f"{path}: {warning}" for warning in passage.warnings)
        else:
            for line, end, block in _blocks(text):
                utterances += _read_block(block, line, oddities)
                while done < (characters + end) // _CHARACTERS_PER_STEP:
                    done += 1
                    progress("Reading", done, steps)
        characters += len(text)
        warnings += oddities.warnings(path)
        if len(utterances) == before:
            warnings.append(f"{path} has no sentence that can be read aloud.")
    if not utterances:
        raise WorkbenchError(" ".join(warnings) or "There is no text to choose from.")
    return Passage(tuple(utterances), tuple(warnings))


def _read_ssml(path: Path, text: str, language: Language) -> Passage:
    try:
        return read(text, language)
    except NotationError as error:
        raise WorkbenchError(f"{path}: {error}") from error


def _blocks(text: str) -> Iterator[tuple[int, int, str]]:
    """Yield stretches that no sentence crosses: each one's first line, end and text."""
    line, counted = 1, 0
    for paragraph in _PARAGRAPH.finditer(text):
        start, last = paragraph.span()
        while start < last:
            cut = _SURE_END.search(text, start + _BLOCK_CHARACTERS, last)
            end = cut.end() if cut else last
            line, counted = line + text.count("\n", counted, start), start
            yield line, end, text[start:end]
            start = end


def _read_block(block: str, line: int, oddities: _Oddities) -> list[Utterance]:
    strays: list[int] = []
    while len(strays) <= _MOST_STRAYS and not is_ssml(block):
        try:
            passage = read(block, oddities.language)
        except NotationError as error:
            if not draft(block, oddities.language, lenient=True).words:
                break
            if not (mark := _BROKEN_MARK.match(block, error.offset)):
                break
            strays.append(line + block.count("\n", 0, mark.start()))
            escaped = "".join(f"\\{sign}" for sign in mark[0])
            block = block[: mark.start()] + escaped + block[mark.end() :]
        else:
            oddities.strays += strays
            return list(_speakable(passage, block, line, oddities))
    if any(map(str.isalnum, block)):  # a row of asterisks is no loss
        oddities.unreadable.append(line)
    return []


def _speakable(passage: Passage, block: str, line: int, oddities: _Oddities) -> Iterator[Utterance]:
    """Leave out sentences with an unspeakable word, which a transcript would wrongly lack."""
    for utterance in passage.utterances:
        if passage.warnings and draft(utterance.text, oddities.language, lenient=True).unspeakable:
            oddities.foreign.append(line + block.count("\n", 0, utterance.span[0]))
        else:
            yield utterance
