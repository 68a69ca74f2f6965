"""`workbench corpus convert`: one annotation format to another."""

from pathlib import Path

from workbench._files import write_files


def convert(source: Path, target: Path) -> None:
    """Convert an annotation file, by extension."""
    from workbench.formats.annotations import annotation_bytes, read_annotation

    write_files({target: annotation_bytes(read_annotation(source), target)})
