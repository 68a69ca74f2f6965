"""Measure `corpus annotate`: word boundaries, rises and falls, and what confidence is worth.

    python -m tests.benchmarks.annotation DATA WORK [--tuning] [--speaker CORPUS]...

DATA holds arctic_slt, ljspeech and tobi. Made recordings are kept in WORK. Without --tuning the
speakers are those that the labeller was not tuned on; each --speaker adds one.
"""

import argparse
import shutil
import time
import zlib
from collections import Counter, defaultdict
from difflib import SequenceMatcher
from pathlib import Path

import numpy as np

from tests.corpus.made_tunes import RATE, SHAPES, as_a_man, in_a_room, retuned, voicing
from workbench.audio.sound import encode, read_sound
from workbench.base.errors import WorkbenchError
from workbench.base.resource_paths import SAMPLE_CORPUS
from workbench.corpus.alignment.transcripts import timed_words
from workbench.corpus.annotation.provenance import labels_of, read_record
from workbench.corpus.autolabel.annotate import annotate
from workbench.corpus.autolabel.review import DOUBTFUL
from workbench.corpus.layout.discovery import open_corpus
from workbench.formats.praat.textgrid import read_textgrid
from workbench.languages.english.phone_set import PHONE_SET
from workbench.text.phones import Manner

TAKES = 56  # of each speaker
A_FOLDER = 4  # the labeller sees only so many of them together


def stretches(folder, rng):
    """Three to six words, the start of their last accent, and the end of their last sonorant.

    Only those are used whose ending is voiced, since resynthesis cannot add voice.
    """
    found = []
    for recording in open_corpus(folder).recordings[:60]:
        sound = read_sound(recording.audio).resampled(RATE)
        try:
            words = timed_words(recording, sound)
        except WorkbenchError:
            continue
        times, _ = voicing(sound)
        for last, word in enumerate(words):
            following = words[last + 1].start_s if last + 1 < len(words) else np.inf
            ends_phrase = last >= 1 and (following - word.end_s >= 0.04 or word.word.tone)
            if not ends_phrase and (last < 2 or word.end_s - word.start_s < 0.4):
                continue
            manners = [PHONE_SET[phone].manner for phone in word.word.phones]
            end_s = word.edges_s[1 + max(i for i, m in enumerate(manners) if m >= Manner.NASAL)]
            stretch = words[max(last - rng.integers(2, 6), 0) : last + 1]
            accented = stretch[-2] if rng.random() < 0.25 else word
            start_s = accented.stressed_vowel_s[0]
            voiced = np.sum((times > end_s - 0.12) & (times < end_s))
            if voiced >= 9 and end_s - start_s >= 0.16:
                first_s = stretch[0].start_s
                part = sound.between(first_s, min(word.end_s + 0.05, following))
                text = " ".join(item.word.text for item in stretch)
                found.append((part, text, start_s - first_s, end_s - first_s))
    return [found[index] for index in rng.permutation(len(found))]


def make(name, folder, is_lowered, work):
    rng = np.random.default_rng(zlib.crc32(name.encode()))
    sources = stretches(folder, rng)
    shapes = rng.permutation(list(SHAPES) * (TAKES // len(SHAPES)))
    for number, shape in enumerate(shapes):
        if not number % A_FOLDER:
            span, snr_db, low_hz = rng.uniform(0.7, 1.2), rng.uniform(15, 45), rng.uniform(90, 125)
        sound, text, start_s, end_s = sources[number % len(sources)]
        sound = as_a_man(sound, low_hz) if is_lowered else sound
        sound = in_a_room(retuned(sound, shape, start_s, end_s, rng, span), rng, snr_db)
        path = work / name / f"group{number // A_FOLDER}" / f"{number} {shape}.wav"
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(encode(sound, path))
        path.with_suffix(".txt").write_text(text + rng.choice([".", "?"]))


def last_tones(corpus, out):
    shutil.rmtree(out, ignore_errors=True)
    outcome = annotate(open_corpus(corpus), out)
    for item in outcome.annotated:
        yield item, read_record(item.textgrid).tiers["tones"][-1]
    for item in outcome.skipped:
        print(f"  Not counted: {item.name}: {item.reason}")


def by_confidence(rows):
    confidences, right = np.transpose(rows)
    for low, high in ((0, DOUBTFUL), (DOUBTFUL, 0.9), (0.9, 1.01)):
        in_band = right[(confidences >= low) & (confidences < high)]
        wrong = len(in_band) - in_band.sum()
        print(f"  confidence {low} to {min(high, 1)}: {wrong:.0f}/{len(in_band)} wrong")


def tones(speakers, work):
    rows, shapes, exact = [], defaultdict(list), []
    for name, (folder, is_lowered) in speakers.items():
        if not (work / name).exists():
            make(name, folder, is_lowered, work)
        tally, unaligned = defaultdict(list), 0
        for item, mark in last_tones(work / name, work / "out"):
            shape = item.name.split(" ", 1)[1]
            wanted = SHAPES[shape][0]
            right = mark.text[-2:] == wanted[-2:]
            tally["rises" if wanted.endswith("H%") else "falls"].append(right)
            shapes[shape].append(right)
            exact.append((wanted, mark.text))
            rows.append((mark.confidence, right))
            unaligned += bool(item.problem)
        scores = ", ".join(
            f"{kind} {sum(hits)}/{len(hits)}" for kind, hits in sorted(tally.items())
        )
        print(f"{name}: {scores}; {unaligned} not aligned")
    print("; ".join(f"{shape} {sum(hits)}/{len(hits)}" for shape, hits in shapes.items()))
    print("Made, labelled:", dict(sorted(Counter(exact).items())))
    by_confidence(rows)


def tones_mixed(speakers, work):
    """All the speakers in one folder, with their transcripts and then without."""
    folder = work / "mixed"
    shutil.rmtree(folder, ignore_errors=True)
    folder.mkdir()
    for name in speakers:
        for path in (work / name).glob("*/*"):
            shutil.copy(path, folder / f"{path.stem}+{name}{path.suffix}")
    for condition in ("Speakers mixed in one folder", "The same without transcripts"):
        tally = defaultdict(list)
        for item, mark in last_tones(folder, work / "out"):
            wanted = SHAPES[item.name.split(" ", 1)[1].split("+")[0]][0][-2:]
            tally[wanted].append(mark.text[-2:] == wanted)
        print(f"{condition}: rises {np.mean(tally['H%']):.0%}, falls {np.mean(tally['L%']):.0%}")
        for path in folder.glob("*.txt"):
            path.unlink()


def bare_copy(recordings, folder, spoil=lambda text: text):
    """Audio and transcripts, and no TextGrids."""
    shutil.rmtree(folder, ignore_errors=True)
    folder.mkdir(parents=True)
    for item in recordings:
        shutil.copy(item.audio, folder)
        text = item.text or item.text_files[0].read_text()
        (folder / item.audio.name).with_suffix(".txt").write_text(spoil(text))
    return folder


def statements(name, folder, work):
    recordings = [r for r in open_corpus(folder).recordings if (r.text or ".").endswith(".")][:100]
    marks = [mark for _, mark in last_tones(bare_copy(recordings, work / "bare"), work / "out")]
    print(f"{name}, statements as recorded: {dict(Counter(mark.text for mark in marks))}")


def boundaries(folder, work):
    recordings = open_corpus(folder).recordings
    corpus, started = bare_copy(recordings, work / "bare"), time.perf_counter()
    outcome = annotate(open_corpus(corpus))
    print(f"{len(recordings)} clips in {time.perf_counter() - started:.1f} s")
    errors, rows = [], []
    for recording, item in zip(recordings, outcome.annotated, strict=True):
        ours = read_record(item.textgrid).tiers["words"]
        theirs = labels_of(read_textgrid(recording.textgrid).tiers[0])
        texts = ([label.text.lower() for label in labels] for labels in (ours, theirs))
        for a, b, size in SequenceMatcher(None, *texts, False).get_matching_blocks():
            for one, other in zip(ours[a : a + size], theirs[b : b + size], strict=True):
                errors += [abs(one.start_s - other.start_s), abs(one.end_s - other.end_s)]
                rows.append((one.confidence, max(errors[-2:]) <= 0.05))
    print(f"{sum(not item.problem for item in outcome.annotated)} aligned")
    print(f"{np.mean(np.array(errors) <= 0.05):.1%} of {len(errors)} word edges within 50 ms")
    by_confidence(rows)


def wrong_words(folder, work):
    """One word of each transcript is swapped for one that was not said."""
    rng, swaps = np.random.default_rng(0), ("garden", "seven", "yellow", "push", "kitchen")

    def spoil(text):
        words = text.split()
        words[rng.integers(len(words))] = rng.choice(swaps)
        return " ".join(words)

    corpus = bare_copy(open_corpus(folder).recordings[:40], work / "bare", spoil)
    outcome = annotate(open_corpus(corpus))
    marks = [m for item in outcome.annotated for m in read_record(item.textgrid).tiers["words"]]
    print(f"Wrong words ({sum(bool(i.problem) for i in outcome.annotated)} transcripts refused):")
    by_confidence([(mark.confidence, mark.text not in swaps) for mark in marks])


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("data", type=Path)
    parser.add_argument("work", type=Path)
    parser.add_argument("--tuning", action="store_true")
    parser.add_argument("--speaker", type=Path, action="append", default=[])
    options = parser.parse_args()
    data, work = options.data, options.work
    real = data / ("arctic_slt" if options.tuning else "ljspeech")
    speakers = {real.name: (real, False), f"{real.name} as a man": (real, True)}
    if options.tuning:
        speakers["sample as a man"] = SAMPLE_CORPUS, True
    else:
        speakers["tobi"] = data / "tobi", False
        boundaries(real, work)
    speakers |= {folder.name: (folder, False) for folder in options.speaker}
    tones(speakers, work)
    tones_mixed(speakers, work)
    for folder in (real, *options.speaker):
        statements(folder.name, folder, work)
    wrong_words(real, work)
