"""Which columns of a `metadata.csv` hold the transcripts, by their titles and their cells."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from statistics import fmean

_TEXT = r"(text|transcript(ion)?|sentence|utterance|prompt)s?"
_SPOKEN = r"(normali[sz]ed|(as )?spoken)"
_AS_SPOKEN = re.compile(rf"{_SPOKEN}( {_TEXT}| form| words)?|{_TEXT} {_SPOKEN}")
_AS_WRITTEN = [  # the surest first
    re.compile(title)
    for title in (
        r"(text|transcript(ion)?)s?|orthography",
        r"(sentence|utterance)s?",
        r"prompts?",
        rf".+ {_TEXT}",
        r"(target )?words?|phrase",
    )
]
_OF_NAMES = re.compile(r"((audio|wav) ?)?(file)? ?(name|path|id)?|recording|clip")
_NOT_TEXT = re.compile(
    r"""(?x) \b(
    speaker | spk | talker | reader | participant | by | name | gender | sex | age | accent
    | dialect | lang(uage)? | locale | note | comment | remark | description | context | translation
    | gloss | phonetic | phonemic | phoneme | ipa | duration | length | date | time | id | number
    | no$ | nr | count | type | emotion | style | condition | session | split | quality | path
    )s?\b"""
)
_WORD = re.compile(r"(?<!\w)[^\W\d_]+(?!\w)")  # so not p225 or spk_1
_SENTENCE_END = re.compile(r"[.?!…。？！]\W*$")
_FILE_NAME = re.compile(r"\w\.(txt|lab|textgrid|eaf|wav|flac|mp3)$", re.IGNORECASE)
_SHORTER = 3  # a speaker or a label has under a third of the words of a sentence


@dataclass(frozen=True)
class TextColumns:
    columns: tuple[int, ...]  # a row's text is the first of these cells that is filled
    is_guess: bool = False  # so a recording's transcript file is better evidence
    is_unclear: bool = False  # the user must be told which column was taken


@dataclass(frozen=True)
class _Column:
    place: int
    title: str
    cells: dict[int, str]  # the filled ones, by row

    @property
    def length(self) -> float:
        return fmean(len(cell.split()) for cell in self.cells.values())

    @property
    def words(self) -> float:
        """The mean count of words in a cell, leaving out numbers and codes."""
        return fmean(len(_WORD.findall(cell)) for cell in self.cells.values())

    @property
    def variety(self) -> float:
        return len(set(self.cells.values())) / len(self.cells)

    @property
    def is_punctuated(self) -> bool:
        return 2 * sum(bool(_SENTENCE_END.search(c)) for c in self.cells.values()) > len(self.cells)

    def spells_out(self, written: "_Column") -> bool:
        """Whether most of this column's cells repeat the words of the cell in `written`."""
        repeats = []
        for row in self.cells.keys() & written.cells.keys():
            text, spoken = written.cells[row].casefold(), self.cells[row].casefold()
            if words := _WORD.findall(text):
                repeats.append(fmean(word in _WORD.findall(spoken) for word in words) >= 0.5)
        return 2 * sum(repeats) > len(repeats) or not repeats


def is_header(cells: Sequence[str], names: int) -> bool:
    """Whether a row holds titles, where column `names` is the one that names the recordings."""
    titles = [_title(cell) for cell in cells]
    if len(titles) <= max(names, 1):
        return False
    if titles[names] and _OF_NAMES.fullmatch(titles[names]) and len(set(titles)) > 1:
        return True
    # A row of data may end in "text", or be "Take notes", so titles of two words do not count.
    bare = [title for title in titles if " " not in title]
    return sum(bool(_NOT_TEXT.fullmatch(title)) for title in bare) > 1 or any(
        _AS_SPOKEN.fullmatch(title) or _rank(title) is not None
        for title, cell in zip(titles, cells, strict=True)
        if title.count(" ") < 2 and not _SENTENCE_END.search(cell)
    )


def find_text_columns(
    header: Sequence[str], rows: Sequence[Sequence[str]], names: int
) -> TextColumns:
    """Find the transcripts' columns in rows of unquoted cells. `header` may be empty."""
    columns = []
    for place in range(max(map(len, rows), default=0)):
        cells = {at: row[place] for at, row in enumerate(rows) if place < len(row) and row[place]}
        title = _title(header[place]) if place < len(header) else ""
        is_files = all(map(_FILE_NAME.search, cells.values()))
        if cells and place != names and not is_files and not _NOT_TEXT.search(title):
            columns.append(_Column(place, title, cells))
    spoken = [column for column in columns if _AS_SPOKEN.fullmatch(column.title)]
    written = [column for column in columns if _rank(column.title) is not None]
    if not spoken and not written:
        return _by_cells(columns)
    written = _likeliest(written)
    # Beside "sentence", "text" may name the passage that the sentence is from.
    written = [
        column
        for column in written
        if not any(c.length > column.length and c.variety >= 2 * column.variety for c in written)
    ]
    written = sorted(written, key=lambda column: _rank(column.title) or 0)[:1]
    if not written:  # "spoken" alone may also head a column of yes and no
        return _by_cells(spoken)
    spoken = [c for c in spoken if c.words and (c.title != "spoken" or c.spells_out(written[0]))]
    if spoken or written[0].words:
        return TextColumns(tuple(column.place for column in spoken[:1] + written))
    # Under "sentence" a number counts the sentences, but under "text" it may be a spoken digit.
    others = [column for column in columns if column.words]
    if _rank(written[0].title) == 0 or written[0].title == "word":
        return TextColumns((written[0].place,), is_guess=True, is_unclear=bool(others))
    return _by_cells(others)


def _title(cell: str) -> str:
    """Return a title as lower-case words, so that `spokenBy` and `Spoken_by` are the same."""
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z][a-z])|\(.*\)", " ", cell)
    return " ".join(re.findall(r"[^\W_]+", spaced.casefold()))


def _rank(title: str) -> int | None:
    if _AS_SPOKEN.fullmatch(title) or _NOT_TEXT.search(title):
        return None
    return next((rank for rank, kind in enumerate(_AS_WRITTEN) if kind.fullmatch(title)), None)


def _likeliest(columns: list[_Column]) -> list[_Column]:
    """Leave out the columns of numbers and of short labels, where others hold more."""
    columns = [column for column in columns if column.words] or columns
    longest = max((column.length for column in columns), default=0)
    return [column for column in columns if _SHORTER * column.length > longest]


def _by_cells(columns: list[_Column]) -> TextColumns:
    """Choose the text columns with no help from titles. LJ Speech has two: written and spoken."""
    if not (rivals := _likeliest(columns)):
        return TextColumns(())
    likely = [column for column in rivals if column.is_punctuated] or rivals
    # Speakers, languages and emotions come again and again.
    if (variety := max(column.variety for column in likely)) >= 0.5:
        likely = [column for column in likely if 2 * column.variety > variety]
    # A speaker usually stands before a word, and notes or a translation after a sentence.
    best = likely[0] if likely[0].is_punctuated or likely[0].words > 2 else likely[-1]
    chosen = [best]
    for column in rivals:
        if column.place > best.place and column.spells_out(best):
            chosen = [column, best]
        elif column.place < best.place and best.spells_out(column):
            chosen = [best, column]
    is_sentences = best.is_punctuated or (best.words >= 2 and best.variety > 0.5)
    is_unclear = (
        any(column not in chosen for column in likely)
        or (bool(best.title) and not best.is_punctuated and not _AS_SPOKEN.fullmatch(best.title))
        or not (is_sentences or (best.words and best.variety > 0.5))
        or (not best.is_punctuated and rivals[-1] not in chosen and rivals[-1].variety > 0.5)
    )
    is_guess = is_unclear or not is_sentences
    return TextColumns(tuple(column.place for column in chosen), is_guess, is_unclear)
