"""The product against Piper on the same sentences, in turn: time, time by stage, and memory.

    pip install ".[sample-voice]"
    python tests/benchmarks/piper_comparison.py SENTENCES VOICE [ROUNDS]

Each run is a fresh process that may use every core. A run on the first line alone is its start-up,
which is taken off the whole run's time. Ours is the real `say --lines`, with K = 10 and reports.
Peak memory is that of the largest process, so this needs Linux or macOS.
"""

import os
import statistics
import subprocess
import sys
import tempfile
import time
import wave
from collections import Counter
from pathlib import Path

MODEL = "rhasspy/piper-voices", "en/en_US/ljspeech/medium/en_US-ljspeech-medium.onnx"


def lines_of(path):
    return list(filter(str.strip, Path(path).read_text("utf-8").splitlines()))


def speak_with_piper(sentences, model, folder):
    from piper import PiperVoice

    voice = PiperVoice.load(model)
    for number, line in enumerate(lines_of(sentences), 1):
        with wave.open(str(Path(folder, f"{number:04}.wav")), "wb") as file:
            voice.synthesize_wav(line, file)


def timed(command):
    """Seconds, and peak megabytes."""
    start = time.perf_counter()
    process = subprocess.Popen(command, stderr=subprocess.DEVNULL)
    _, status, usage = os.wait4(process.pid, 0)
    process.returncode = os.waitstatus_to_exitcode(status)
    if process.returncode:
        sys.exit(f"This failed: {command}")
    return time.perf_counter() - start, peak_mb(usage)


def peak_mb(usage):
    return usage.ru_maxrss * (1 if sys.platform == "darwin" else 1024) / 1e6


def stages(lines, voice):
    """Milliseconds a sentence, on one core."""
    from workbench.languages import default_language
    from workbench.synthesis import engine
    from workbench.synthesis.passages import output, speaking
    from workbench.synthesis.selection import selector
    from workbench.synthesis.settings import Settings
    from workbench.text.reader import read
    from workbench.voice.loading import load_voice

    spent = Counter()

    def clock(stage, function):
        def clocked(*arguments, **options):
            start = time.perf_counter()
            result = function(*arguments, **options)
            spent[stage] += 1000 * (time.perf_counter() - start) / len(lines)
            return result

        return clocked

    for stage, owner, names in (
        ("symbolic search", engine, ["find_alternatives"]),
        ("targets", selector, ["make_targets"]),
        ("candidates", selector.TargetCosts, ["__init__"]),
        ("candidates", selector.Pool, ["lattice"]),
        ("unit search", selector, ["search_units", "select"]),
        ("joining and shaping", engine.Engine, ["_render"]),
    ):
        for name in names:
            setattr(owner, name, clock(stage, getattr(owner, name)))
    speaker = engine.Engine(load_voice(voice))
    for batch in (lines[:3], lines):
        spent.clear()
        for line in batch:
            spoken = speaking.speak(
                speaker, clock("text", read)(line, default_language()), Settings()
            )
            clock("samples", spoken.renditions[0].render)()
            clock("report", output.report)(spoken, rank=1)
    return spent


def spread(values):
    return f"{statistics.median(values):.3g} ({min(values):.3g} to {max(values):.3g})"


def main(sentences, voice, rounds=5):
    from huggingface_hub import hf_hub_download

    hf_hub_download(MODEL[0], MODEL[1] + ".json")
    model, lines = hf_hub_download(*MODEL), lines_of(sentences)
    with tempfile.TemporaryDirectory() as out:
        first = Path(out, "first.txt")
        first.write_text(lines[0], "utf-8")
        say = [sys.executable, "-m", "workbench", "say", "--voice", voice, "--out-dir", out]
        commands = {
            "workbench": lambda path: [*say, "--lines", path],
            "Piper": lambda path: [sys.executable, __file__, "--piper", path, model, out],
        }
        runs = {name: [] for name in commands}
        timed(commands["workbench"](sentences))  # compiles the kernels, if they are not cached
        for _ in range(int(rounds)):
            for name, command in commands.items():
                (start_s, _), (whole_s, peak) = timed(command(first)), timed(command(sentences))
                runs[name].append((1000 * (whole_s - start_s) / (len(lines) - 1), start_s, peak))
    for at, measure in enumerate(("ms a sentence", "start-up in s", "peak MB")):
        ours, theirs = ([run[at] for run in program_runs] for program_runs in runs.values())
        ratios = [a / b for a, b in zip(ours, theirs, strict=True)]
        print(f"{measure}: {spread(ours)}; Piper {spread(theirs)}; ratio {spread(ratios)}")
    for stage, ms in stages(lines, voice).items():
        print(f"  {stage}: {ms:.1f} ms")


if __name__ == "__main__":
    speak_with_piper(*sys.argv[2:]) if sys.argv[1] == "--piper" else main(*sys.argv[1:])
