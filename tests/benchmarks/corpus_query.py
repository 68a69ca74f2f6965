"""How long a corpus takes to open, to index and to query.

    python tests/benchmarks/corpus_query.py ANNOTATIONS [AUDIO]

ANNOTATIONS is as `workbench corpus annotate` writes it. The index starts empty, in a folder of
its own. Each time is the median of seven, but for those that can only happen once.
"""

import os
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from workbench.corpus.layout.discovery import open_corpus
from workbench.corpus.query.search import hits_csv, measure, search

QUERIES = (
    "phones[vowel, accented, duration > 120ms] in last words before tones[L-L%]",
    "words[/ing$/] then words",
    "syllables[stressed, f0_max > 220Hz] not last in words",
    "phones",
)


def timed(name, work, repeats=7):
    walls, cpus = [], []
    for _ in range(repeats):
        wall, cpu = time.perf_counter(), sum(os.times()[:4])
        result = work()
        walls.append(time.perf_counter() - wall)
        cpus.append(sum(os.times()[:4]) - cpu)
    print(f"  {name}: {statistics.median(walls):.2f} s, {statistics.median(cpus):.2f} s of CPU")
    return result


def one_query(corpus, query, command):
    answer = search(corpus, query)
    print(f"{query}: {answer.hits.summary}")
    timed("search", lambda: search(corpus, query))
    timed("search, measure and make CSV", lambda: hits_csv(measure(search(corpus, query))))
    timed("the command", lambda: subprocess.run([*command, query], capture_output=True, check=True))


def main(labels, audio=None):
    options = ["--audio", str(audio)] if audio else []
    if audio:
        timed("open the audio's corpus", lambda: open_corpus(audio))
    corpus = timed("open", lambda: open_corpus(labels, need_audio=False, audio_folder=audio))
    answer = timed("index the labels", lambda: search(corpus, "words"), 1)
    timed("measure all F0", lambda: measure(answer), 1)
    command = [sys.executable, "-m", "workbench", "corpus", "query", *options, str(labels)]
    for query in QUERIES:
        one_query(corpus, query, command)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as cache:
        os.environ["WORKBENCH_CACHE"] = cache
        main(*map(Path, sys.argv[1:]))
