"""How soon the Corpus workspace opens a corpus, and how it scrolls through an hour of sound.

    xvfb-run -a python tests/benchmarks/corpus_window.py CORPUS

The hour is made of the corpus's recordings, at 44.1 kHz, under 50,000 made-up intervals.
"""

import os
import resource
import sys
import tempfile
import time
from itertools import cycle, pairwise
from pathlib import Path

import numpy as np
import soundfile
from PySide6.QtCore import QPoint, QPointF, Qt
from PySide6.QtGui import QWheelEvent
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from tests.gui.corpus.linguist import is_busy, is_drawn
from workbench.audio.sound import read_sound
from workbench.corpus.layout.discovery import open_corpus
from workbench.formats.annotations import annotation_bytes
from workbench.formats.grid import Interval, IntervalTier, TextGrid
from workbench.gui.shell.messages import OpenCorpus
from workbench.gui.shell.window import MainWindow

HOUR_S, RATE = 3600, 44100
FRAME_S = 1 / 60


def make_hour(corpus, path):
    with soundfile.SoundFile(path, "w", RATE, 1, "PCM_16") as file:
        for recording in cycle(open_corpus(corpus).recordings):
            samples = read_sound(recording.audio).resampled(RATE).samples
            file.write(samples[: HOUR_S * RATE - file.frames])
            if file.frames >= HOUR_S * RATE:
                break
    tiers = []
    for name, count in (("words", 10_000), ("phones", 40_000)):
        edges = np.linspace(0, HOUR_S, count + 1).round(6).tolist()
        tiers.append(IntervalTier(name, tuple(Interval(*e, name[:2]) for e in pairwise(edges))))
    labels = path.with_suffix(".TextGrid")
    labels.write_bytes(annotation_bytes(TextGrid(0, HOUR_S, tuple(tiers)), labels))


def peak_mb():
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    return peak * (1 if sys.platform == "darwin" else 1024) / 1e6


def clocks():
    return np.array([time.perf_counter(), time.process_time()])


def until(condition):
    while not condition():
        QApplication.processEvents()
        time.sleep(0.001)
    return clocks()


def report(what, taken_s):
    print(f"{what:52}{taken_s[0]:7.3f} s wall {taken_s[1]:7.3f} s CPU")


def scroll(space, what, notches=300):
    """A notch of the wheel at each frame. A turn is all that the window does before the next."""
    viewport, turns_s, no_key = space.editor.wave.viewport(), [], Qt.KeyboardModifier.NoModifier
    for _ in range(notches):
        wheel = QWheelEvent(
            *(QPointF(300, 20), QPointF(), QPoint(), QPoint(0, -120), Qt.MouseButton.NoButton),
            *(no_key, Qt.ScrollPhase.NoScrollPhase, False),
        )
        began_s, began_cpu_s = time.perf_counter(), time.thread_time()
        QApplication.sendEvent(viewport, wheel)
        QApplication.processEvents()
        turns_s.append((time.perf_counter() - began_s, time.thread_time() - began_cpu_s))
        time.sleep(max(FRAME_S - turns_s[-1][0], 0))
    middle, slow = 1000 * np.percentile(turns_s, [50, 95], axis=0)
    print(
        f"{what}: a turn takes {middle[0]:.0f} ms wall, {middle[1]:.0f} ms CPU; "
        f"95% within {slow[0]:.0f} ms wall, {slow[1]:.0f} ms CPU"
    )
    began = clocks()
    report("  and all is sharp again after", until(lambda: is_drawn(space.editor)) - began)


def main(corpus, scratch):
    os.environ["WORKBENCH_DATA"] = str(scratch / "data")
    make_hour(corpus, scratch / "hour.wav")
    application = QApplication([])
    sys.setswitchinterval(0.0005)  # as the program does
    window = MainWindow()
    window.resize(1280, 720)
    window.show()
    QTest.qWait(300)
    began = clocks()
    space = window.show_workspace("Corpus")
    report("Build the workspace, once", clocks() - began)
    began = clocks()
    window.send(OpenCorpus(corpus))
    listed = until(lambda: space.state.document)
    report(f"List {len(space.session.recordings):,} recordings", listed - began)
    report("  and draw the first, with its F0", until(lambda: is_drawn(space.editor)) - began)
    report("  and fill in every length and state", until(lambda: not is_busy(space)) - began)
    began, before_mb = clocks(), peak_mb()
    window.send(OpenCorpus(scratch / "hour.wav"))
    until(lambda: space.state.document and space.state.document.recording.name == "hour")
    report("Open the hour, and draw 30 s", until(lambda: is_drawn(space.editor)) - began)
    axis = space.state.axis
    for width_s in (5, 30):
        axis.show(1000, 1000 + width_s)
        scroll(space, f"Scroll a view of {width_s} s")
    began = clocks()
    axis.show_all()
    report("Show the whole hour, the first time", until(lambda: is_drawn(space.editor)) - began)
    axis.show(0, 120)
    scroll(space, "Scroll a view of 120 s", 200)
    axis.show(1800, 1805)
    space.state.go_to((1801, 1801), tier_index=1)
    until(lambda: is_drawn(space.editor))
    began = clocks()
    for _ in range(20):
        QTest.keyClick(space.editor.box, "a")
        application.processEvents()
    report("Type a letter among 50,000 intervals", (clocks() - began) / 20)
    print(f"Most memory held: {peak_mb():.0f} MB, and {before_mb:.0f} MB before the hour")
    window.finish()


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        main(Path(sys.argv[1]).resolve(), Path(folder))
