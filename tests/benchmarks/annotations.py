"""How quickly annotation files are read, edited and saved."""

import tempfile
import time
from pathlib import Path

from workbench.corpus.annotation import tier_edits
from workbench.corpus.annotation.annotation_file import AnnotationFile
from workbench.corpus.annotation.boundary_moves import begin_move
from workbench.formats.annotations import read_annotation
from workbench.formats.grid import Interval, IntervalTier, TextGrid
from workbench.formats.praat.textgrid import format_textgrid


def grid_of(duration_s, *sizes):
    tiers = []
    for size in sizes:
        edges = [round(duration_s * index / size, 6) for index in range(size + 1)]
        tiers.append(IntervalTier("tier", tuple(map(Interval, edges, edges[1:], ["AH0"] * size))))
    return TextGrid(0, duration_s, tuple(tiers))


def report(name, job, repeats=1):
    wall, cpu = time.perf_counter(), time.process_time()
    for _ in range(repeats):
        job()
    wall, cpu = time.perf_counter() - wall, time.process_time() - cpu
    print(f"{name}: {cpu / repeats * 1000:.2f} ms of CPU, {wall / repeats * 1000:.2f} ms in all")


def main(folder):
    paths = [folder / f"{number}.TextGrid" for number in range(1000)]
    text = format_textgrid(grid_of(7, 20, 80))
    for path in paths:
        path.write_text(text)
    report("Read 1,000 long files of 100 intervals", lambda: [read_annotation(p) for p in paths])

    hour = folder / "hour.TextGrid"
    hour.write_text(format_textgrid(grid_of(3600, 10_000, 40_000)))
    report("Open an hour of 50,000 intervals", lambda: AnnotationFile.open(hour), 3)
    file = AnnotationFile.open(hour)
    report("Add a boundary", lambda: tier_edits.add_boundary(file.grid, 1, 1800.01), 100)
    report("Move a shared boundary", lambda: begin_move(file.grid, 1, 1800).moved(1800.01), 100)
    report("Save", lambda: file.save(begin_move(file.grid, 1, 1800).moved(1800.01)))


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as name:
        main(Path(name))
