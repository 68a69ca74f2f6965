"""How quickly the window starts and answers, run as `workbench --voice VOICE` runs it.

    python -m tests.benchmarks.window VOICE

A timer that ticks every millisecond works the window, and a stall is a gap between its ticks. The
sound device is a stand-in, so a sound has begun when its first block is written.
"""

import os
import resource
import statistics
import subprocess
import sys
import tempfile
import time
from collections import defaultdict
from pathlib import Path

from tests.benchmarks.piper_comparison import peak_mb

STARTS = 5
# Before a click: how long the sentence has been in view, and the pointer on the word.
WAITS_S = {
    "after hearing the sentence": (2.5, 0.0),
    "after pointing for 0.3 s": (0.0, 0.3),
    "at once, with nothing rendered ahead": (0.0, 0.0),
}
SENTENCES = (
    "The old miller sold us a bag of brown flour.",
    "Can you bring the yellow maps to our next meeting?",
    "My sister never wanted to paint the garden fence green.",
)


def run_window(voice, script):
    """`script(window)` yields each condition that it waits for."""
    from PySide6.QtCore import Qt, QTimer

    from workbench.cli.main import main
    from workbench.gui.shell.window import MainWindow

    def show(window):
        steps, waiting = script(window), [lambda: True]

        def tick():
            try:
                if waiting[0]():
                    waiting[0] = next(steps)
            except StopIteration:
                window.current.undo_stack.setClean()
                timer.stop()
                window.close()
            except Exception:
                sys.__excepthook__(*sys.exc_info())
                os._exit(1)

        timer = QTimer(window, interval=1, timerType=Qt.TimerType.PreciseTimer, timeout=tick)
        timer.start()
        window.resize(1280, 720)
        window.setVisible(True)

    MainWindow.show = show
    sys.argv = ["workbench", "--voice", voice]
    main()


def start(window):
    yield lambda: window.windowHandle().isExposed()
    window.repaint()
    print(time.process_time(), flush=True)
    yield lambda: window.current.document.is_spoken
    print(time.process_time(), flush=True)


class Session:
    def __init__(self):
        from tests.audio.fake_sounddevice import FakeSounddevice

        self.device = sys.modules["sounddevice"] = FakeSounddevice()
        self.times, self.stalls, self.stage = defaultdict(list), defaultdict(list), None
        self._ticked = now()

    def __call__(self, window):
        from tests.gui.user import User

        self.user = User(window, waits=False)
        for condition in self._script():
            yield lambda condition=condition: self._tick() or condition()
        print(f"Peak memory: {peak_mb(resource.getrusage(resource.RUSAGE_SELF)):.0f} MB")
        for name, spans in self.times.items():
            report(name, spans)
        for name, gaps in self.stalls.items():
            wall, cpu = zip(*gaps, strict=True)
            print(
                f"Longest stall, {name}: {max(wall) * 1000:.0f} ms "
                f"({max(cpu) * 1000:.0f} ms of the window thread's CPU time); "
                f"{sum(gap > 0.05 for gap in wall)} over 50 ms"
            )

    def _tick(self):
        before, self._ticked = self._ticked, now(time.thread_time)
        if self.stage:
            self.stalls[self.stage].append(since(before, time.thread_time))

    def _rest(self):
        yield lambda: self.user.document.is_spoken and self.user.is_at_rest
        yield lambda: not self.user.is_playing

    def _script(self):
        yield lambda: self.user.window.windowHandle().isExposed()
        self.stage = "while the first sentence is spoken"
        yield from self._rest()
        for index, text in enumerate(SENTENCES):
            for word in range(10):
                self.stage = None
                self.user.replace_text(text)
                self.user.forget_renditions()
                yield lambda: not self.user.is_synthesising
                self.stage = "marking"
                yield from self._click(word, list(WAITS_S)[(word + index) % len(WAITS_S)])
        self.stage = "picking and playing"
        self.user.alternatives.focus()
        for key in "23456789X1":
            self.user.press(key)
            yield pause(0.15)
        self.stage = "typing"
        self.user.press("Ctrl+L", "Ctrl+A")
        for word in SENTENCES[0].split():
            for letter in f"{word} ":
                self.user.keys(letter)
                yield pause(0.05)
            yield pause(0.3)
        yield from self._rest()
        yield from self._long_project()

    def _click(self, word, kind):
        user, streams = self.user, self.device.streams
        in_view_s, pointing_s = WAITS_S[kind]
        yield pause(in_view_s + 0.03)
        user.word_row.point_at_word(word)
        yield pause(pointing_s)
        played, began = len(streams), now()
        user.click_word(word)
        yield lambda: len(streams) > played and streams[-1].has_begun.is_set()
        self.times[f"Click on a mark to sound, {kind}"].append(between(began, streams[-1].began))
        yield lambda: user.document.is_spoken
        self.times[f"Click on a mark to all alternatives, {kind}"].append(since(began))
        user.point_away()
        yield pause(0.1)

    def _long_project(self):
        from workbench.project.project import Project, ProjectSentence
        from workbench.project.project_file import save_project

        self.stage, user = None, self.user
        sentences = tuple(ProjectSentence(f"Line {n}: {SENTENCES[n % 3]}") for n in range(500))
        path = Path(os.environ["WORKBENCH_DATA"], "long.prosody")
        save_project(Project(sentences, voice=user.document.project.voice), path)
        user.undo_stack.setClean()
        yield pause(0.1)
        self.stage, began = "with 500 sentences", now()
        user.open_project(path)
        user.sentences.repaint()
        self.times["Opening 500 sentences, to the list"].append(since(began))
        yield lambda: user.document.is_spoken and not user.is_opening_voice
        self.times["Opening 500 sentences, to the first one's alternatives"].append(since(began))
        began = now()
        while user.sentences.scroll_a_page():
            user.sentences.repaint()
            self.times["Scrolling them by a page"].append(since(began))
            yield pause(0.02)
            began = now()
        for _ in range(20):
            self.user.press("PgDown")
            yield pause(0.1)
        yield from self._rest()


def now(cpu=time.process_time):
    return time.perf_counter(), cpu()


def since(began, cpu=time.process_time):
    return between(began, now(cpu))


def between(began, ended):
    return tuple(end - start for start, end in zip(began, ended, strict=True))


def pause(seconds):
    end = time.perf_counter() + seconds
    return lambda: time.perf_counter() > end


def report(name, spans):
    wall, cpu = ([seconds * 1000 for seconds in column] for column in zip(*spans, strict=True))
    print(
        f"{name}: median {statistics.median(wall):.0f} ms, longest {max(wall):.0f} ms "
        f"(CPU time {statistics.median(cpu):.0f} and {max(cpu):.0f} ms; n = {len(wall)})"
    )


def measure(voice):
    command = [sys.executable, "-m", "tests.benchmarks.window", voice]
    with tempfile.TemporaryDirectory() as data:
        os.environ["WORKBENCH_DATA"] = data
        starts = []
        for _ in range(STARTS):
            began = time.perf_counter()
            with subprocess.Popen([*command, "start"], stdout=subprocess.PIPE) as child:
                starts.append([(time.perf_counter() - began, float(cpu)) for cpu in child.stdout])
        shown, spoken = zip(*starts, strict=True)
        report("Start to window", shown)
        report("Start to the example's alternatives", spoken)
        sys.stdout.flush()
        subprocess.run([*command, "session"], check=True)


if __name__ == "__main__":
    if len(sys.argv) == 2:
        measure(sys.argv[1])
    else:
        run_window(sys.argv[1], start if sys.argv[2] == "start" else Session())
