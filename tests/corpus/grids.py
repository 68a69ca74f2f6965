"""Small annotated corpora, written from a line of text for each tier."""

import os

import numpy as np
import soundfile

from workbench.corpus.layout.discovery import open_corpus
from workbench.formats.grid import Interval, IntervalTier, Point, PointTier, TextGrid
from workbench.formats.praat.textgrid import format_textgrid


def intervals(name, line):
    """From "_:0.1 the:0.3": each label with its end. _ is blank, and + a space."""
    found, start_s = [], 0.0
    for label, end in (part.rsplit(":", 1) for part in line.split()):
        text = "" if label == "_" else label.replace("+", " ")
        found.append(Interval(start_s, start_s := float(end), text))
    return IntervalTier(name, tuple(found))


def points(name, line):
    marks = (part.rsplit(":", 1) for part in line.split())
    return PointTier(name, tuple(Point(float(time), label) for label, time in marks))


def write_grid(path, *tiers):
    """Dated long ago, as the index does not trust a file that has only just been written."""
    path.parent.mkdir(parents=True, exist_ok=True)
    end_s = max(t.intervals[-1].end_s for t in tiers if isinstance(t, IntervalTier))
    path.write_text(format_textgrid(TextGrid(0, end_s, tiers)), "utf-8")
    os.utime(path, (1e9, 1e9))


def write_question(folder):
    """A question by anna (The cat, seeing Anna?) and a statement by bo (The dog.)."""
    write_grid(
        folder / "anna/q.TextGrid",
        intervals("words", "_:0.1 The:0.2 cat:0.5 _:0.6 seeing:1.0 Anna:1.4 _:1.5"),
        intervals(
            "syllables",
            "_:0.1 DH+AH0:0.2 K+AE1+T:0.5 _:0.6 S+IY1:0.8 IH0+NG:1.0 AE1:1.15 N+AH0:1.4 _:1.5",
        ),
        intervals(
            "phones",
            "_:0.1 DH:0.15 AH0:0.2 K:0.3 AE1:0.42 T:0.5 _:0.6 S:0.7 IY1:0.8 IH0:0.9 NG:1.0 "
            "AE1:1.15 N:1.2 AH0:1.4 _:1.5",
        ),
        points("accents", "*:0.36 emphasis:1.07"),
        points("tones", "L-H%:0.5 H-H%:1.4"),
    )
    write_grid(
        folder / "bo/s.TextGrid",
        intervals("words", "the:0.1 dog:0.6"),
        intervals("syllables", "DH+AH0:0.1 D+AO1+G:0.6"),
        intervals("phones", "DH:0.05 AH0:0.1 D:0.2 AO1:0.5 G:0.6"),
        points("accents", "*:0.15"),
        points("tones", "L-L%:0.6"),
    )
    return open_corpus(folder, need_audio=False)


def write_readings(folder, words, marks, name="t"):
    """A reading of the words for each speaker, with accents as in "NAAN"; - leaves a word out."""
    for speaker, pattern in marks.items():
        said = [pair for pair in zip(words.split(), pattern, strict=True) if pair[1] != "-"]
        write_grid(
            folder / speaker / f"{name}.TextGrid",
            intervals("words", " ".join(f"{w}:{(n + 1) / 4}" for n, (w, _) in enumerate(said))),
            points(
                "accents",
                " ".join(f"*:{(n + 0.5) / 4}" for n, (_, m) in enumerate(said) if m == "A"),
            ),
        )
    return open_corpus(folder, need_audio=False)


def write_glide(path, start_hz, end_hz, duration_s=1.5, rate=16000):
    """A buzz whose F0 moves evenly."""
    phase = 2 * np.pi * np.cumsum(np.linspace(start_hz, end_hz, round(duration_s * rate))) / rate
    soundfile.write(path, 0.1 * sum(np.sin(n * phase) / n for n in range(1, 6)), rate)
