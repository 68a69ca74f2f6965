"""Tells which paths must not be written to, and makes a writable copy of a corpus."""

import os
import shutil
from collections.abc import Callable
from pathlib import Path

from workbench.base.errors import WorkbenchError
from workbench.base.resource_paths import SAMPLE_CORPUS
from workbench.corpus.annotation.provenance import record_path
from workbench.corpus.layout.file_listing import CorpusFiles
from workbench.corpus.layout.recordings import Corpus
from workbench.files.atomic_write import draft_folder, writing


def is_bundled(path: Path) -> bool:
    return path.resolve().is_relative_to(SAMPLE_CORPUS.resolve())


def is_read_only(path: Path) -> bool:
    """Return whether a folder, or a file that may not exist yet, must not be written to."""
    paths = [path] if path.is_dir() else [path, path.resolve().parent]
    return is_bundled(path) or any(p.exists() and not os.access(p, os.W_OK) for p in paths)


def refuse_bundled(path: Path) -> None:
    if is_bundled(path):
        raise WorkbenchError(f"Cannot write {path}: the sample corpus is part of the program.")


def files_of(corpus: Corpus, opened: Path) -> list[Path]:
    """List a corpus's sounds, transcripts, labels and indices; and a folder's licence and notes."""
    files = (CorpusFiles.below(opened) if opened.is_dir() else CorpusFiles.around(opened)).indices()
    if opened.is_dir() and not is_bundled(opened):
        files += (path for path in opened.glob("*") if not path.name.startswith("."))
    for take in corpus.recordings:
        files += [take.audio, *take.text_files, *take.other_annotations]
        files += [take.textgrid, record_path(take.textgrid)] if take.textgrid else []
    return [p for p in dict.fromkeys(files) if p.is_relative_to(corpus.folder) and p.is_file()]


def copy_files(files: list[Path], folder: Path, to: Path, progress: Callable[[int], None]) -> None:
    """Make writable copies of all the files, or of none, in the new or empty folder `to`."""
    refuse_bundled(to)
    with writing(to):
        if to.exists() and (not to.is_dir() or any(to.iterdir())):
            raise WorkbenchError(f"Cannot copy the corpus to {to}: name a new or an empty folder.")
        if to.resolve().is_relative_to(folder.resolve()):
            raise WorkbenchError(f"Cannot copy the corpus to {to}, which is inside it.")
        with draft_folder(to) as draft:
            for done, path in enumerate(files):
                progress(done)
                target = draft / path.relative_to(folder)
                target.parent.mkdir(parents=True, exist_ok=True)
                shutil.copyfile(path, target)
            if to.exists():
                to.rmdir()
            draft.rename(to)
