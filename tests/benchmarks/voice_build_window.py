"""How long the window waits while the Voice workspace builds a corpus and then rebuilds it.

QT_QPA_PLATFORM=offscreen python tests/benchmarks/voice_build_window.py CORPUS
"""

import os
import sys
import tempfile
import time
from collections import defaultdict
from pathlib import Path

import numpy as np
from PySide6.QtCore import QEventLoop, Qt, QTimer
from PySide6.QtWidgets import QApplication

_TICK_MS = 10


def measure(bar, request):
    """By stage, the times between the ticks of a timer on the window's thread."""
    gaps_s, stage, last, loop = defaultdict(list), ["Starting"], [time.perf_counter()], QEventLoop()

    def tick():
        gaps_s[stage[-1]].append(time.perf_counter() - last[0])
        last[0] = time.perf_counter()
        if not bar.worker.busy:
            loop.quit()

    timer = QTimer(interval=_TICK_MS, timerType=Qt.TimerType.PreciseTimer, timeout=tick)
    bar.worker.progressed.connect(lambda name, *_: stage.append(name))
    bar.run("Building", request, lambda _: None, print)
    timer.start()
    loop.exec()
    timer.stop()
    return gaps_s


def main(corpus, scratch):
    os.environ.update(WORKBENCH_CACHE=str(scratch / "cache"), OPENBLAS_NUM_THREADS="1")
    from workbench.gui.shell.app import _SWITCH_INTERVAL_S, _uncollected

    with _uncollected():
        from workbench.gui.voice.job_bar import JobBar
        from workbench.gui.voice.jobs import BuildRequest

    application = QApplication([])
    sys.setswitchinterval(_SWITCH_INTERVAL_S)
    bar = JobBar()
    for title in ("Build", "Rebuild"):
        for stage, gaps_s in measure(bar, BuildRequest(corpus, scratch / "voice")).items():
            usual, worst = 1000 * np.percentile(gaps_s, [99, 100])
            print(
                f"{title}, {stage}: {sum(gaps_s):.1f} s; 99% {usual:.0f} ms, worst {worst:.0f} ms"
            )
    bar.worker.wait()
    application.quit()


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        main(Path(sys.argv[1]), Path(folder))
