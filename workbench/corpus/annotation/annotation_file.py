"""An annotation file that is open for editing."""

from contextlib import suppress
from dataclasses import dataclass, replace
from itertools import count
from pathlib import Path

from workbench.base.errors import WorkbenchError
from workbench.corpus.annotation.provenance import Record, write_with_record
from workbench.files.atomic_write import write_files
from workbench.files.text_files import TextStyle, decode_text, read_bytes, sha256_of
from workbench.formats.annotations import (
    Format,
    encode_annotation,
    format_named_by,
    parse_annotation,
    spelled_for_praat,
)
from workbench.formats.grid import TextGrid
from workbench.formats.praat.pitchtier import with_short_labels
from workbench.formats.praat.textgrid import TextGridSource, format_like, format_textgrid


class ChangedOnDiskError(WorkbenchError):
    """Saving would write over someone else's work. Reload, save elsewhere, or overwrite."""

    def __init__(self, path: Path) -> None:
        super().__init__(f"{path} has changed on disk since it was opened.")
        self.path = path


@dataclass(frozen=True)
class AnnotationFile:
    """The file as it was last read or saved. Saving gives a new value, to be used from then on."""

    path: Path
    grid: TextGrid
    format: Format = Format.TEXTGRID
    notes: tuple[str, ...] = ()  # for the user, about the opening or saving that gave this value
    _digest: str | None = None  # of its bytes; None if it is not on the disk yet
    _source: TextGridSource | None = None

    @classmethod
    def open(cls, path: Path) -> "AnnotationFile":
        return cls._parsed(read_bytes(path), path)

    @classmethod
    def _parsed(cls, data: bytes, path: Path) -> "AnnotationFile":
        read = parse_annotation(data, path)
        digest = sha256_of(data)
        grid = with_short_labels(read.grid) if read.format is Format.PITCHTIER else read.grid
        return cls(path, grid, read.format, read.warnings, digest, read.source)

    def changed_on_disk(self) -> bool:
        """Compare by content, as file times are coarse. A file that is gone is not changed."""
        if not self.path.is_file():
            return False
        return sha256_of(read_bytes(self.path)) != self._digest

    def save(
        self, grid: TextGrid, record: Record | None = None, *, overwrite: bool = False
    ) -> "AnnotationFile":
        """Write `grid` and `record`, or neither. Raises `ChangedOnDiskError` unless `overwrite`.

        Only a TextGrid is written over. Other formats hold things that tiers do not, so such a
        file is left alone, and a TextGrid is saved beside it: see the result's `path` and `notes`.
        """
        is_textgrid = self.format is Format.TEXTGRID and (not self._source or self._source.is_grid)
        data, notes = self.encoded(grid)
        if not overwrite and self.changed_on_disk():
            raise ChangedOnDiskError(self.path)
        if is_textgrid:
            return self._written(grid, data, self.path, notes, record)
        path = _unused_textgrid(self.path)
        note = (
            f"Saved as {path.name}. {self.path.name} is left as it was, so that it loses nothing."
        )
        return self._written(grid, data, path, (*notes, note), record)

    def save_as(self, grid: TextGrid, path: Path, record: Record | None = None) -> "AnnotationFile":
        """Write over whatever is at `path`, in the format of its extension.

        A TextGrid becomes the open file. Any other format is an export: the open file stays the
        same, and `notes` say what the export lost.
        """
        if format_named_by(path) is Format.TEXTGRID:
            data, notes = self.encoded(grid)
            return self._written(grid, data, path, notes, record)
        if path.exists() and self.path.exists() and path.samefile(self.path):
            raise WorkbenchError(
                f"Cannot write {path} over itself, as some of it could be lost. Name another file."
            )
        written = encode_annotation(grid, path)
        write_files({path: written.data})
        return replace(self, notes=written.losses)

    def spelled_for_praat(self, grid: TextGrid) -> TextGrid:
        """Return the grid with Praat's trigraphs wherever this file has them."""
        return spelled_for_praat(grid, self.format, self._source)

    def encoded(self, grid: TextGrid) -> tuple[bytes, tuple[str, ...]]:
        """Encode the grid in this file's style, with notes on where it had to depart from that."""
        grid = self.spelled_for_praat(grid)
        if self._source is None:
            return format_textgrid(grid).encode(), ()
        content, style = format_like(grid, self._source), self._source.style
        if isinstance(content, bytes):
            return content, ()
        with suppress(UnicodeEncodeError):
            data = style.encode(content)
            # Some runs of Latin-1 letters are valid UTF-8 too, and would be read as that.
            if style.encoding.startswith("utf") or decode_text(data, self.path)[0] == content:
                return data, ()
        note = f"Saved in UTF-8, as {style.encoding} cannot hold all of its labels."
        return TextStyle(newline=style.newline).encode(content), (note,)

    def _written(
        self, grid: TextGrid, data: bytes, path: Path, notes: tuple[str, ...], record: Record | None
    ) -> "AnnotationFile":
        saved = self._parsed(data, path)  # before writing: what cannot be read replaces nothing
        if record and record.tiers:
            write_with_record(path, data, record)
        else:
            write_files({path: data})
        return replace(saved, grid=grid, notes=notes)


def _unused_textgrid(beside: Path) -> Path:
    taken = {path.name.casefold() for path in beside.parent.glob("*")}
    names = (f"{beside.stem}{f'-{n}' if n > 1 else ''}.TextGrid" for n in count(1))
    return beside.with_name(next(name for name in names if name.casefold() not in taken))
