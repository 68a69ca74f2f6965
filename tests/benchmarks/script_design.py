"""Time script design on many sentences, or check a written script against its texts.

Usage: python tests/benchmarks/script_design.py time TEXT... [--sentences 100000]
       python tests/benchmarks/script_design.py check SCRIPT.txt TEXT...
"""

import argparse
import random
import re
import tempfile
import time
from collections.abc import Iterable, Iterator, Sequence
from itertools import pairwise
from pathlib import Path

from workbench.files.text_files import read_text
from workbench.languages import default_language, find_language
from workbench.languages.english.lexicon.dictionary import log_frequency
from workbench.languages.english.vocabulary import EnglishLexicon, is_fit_to_prompt
from workbench.text.reader import read, read_transcript
from workbench.text.utterance import Word
from workbench.voice.script.design import design_script
from workbench.voice.script.source_text import read_files

_REPLACED = re.compile(r"\b[a-z]{5,}\b")


def varied(sentences: Sequence[str], count: int) -> Iterator[str]:
    """The sentences over and over, with other long words each time.

    Mere repeats would add no diphone, and the script would stay as short as that of the seed.
    """
    chance = random.Random(0)
    common = EnglishLexicon().common_words()
    words = [word for word in common if len(word) >= 5 and is_fit_to_prompt(word)]
    weights = [10 ** log_frequency(word) for word in words]
    chosen = chance.choices(sentences, k=count)
    needed = sum(len(_REPLACED.findall(sentence)) for sentence in chosen)
    drawn = iter(chance.choices(words, weights, k=needed))
    return (_REPLACED.sub(lambda _: next(drawn), sentence) for sentence in chosen)


def time_design(texts: list[Path], count: int) -> None:
    seeds = [utterance.text for utterance in read_files(texts, find_language("en")).utterances]
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "text.txt"
        path.write_text("\n\n".join(varied(seeds, count)), "utf-8")
        start_s = time.perf_counter()
        utterances = read_files([path], find_language("en")).utterances
        front_end_s = time.perf_counter() - start_s
    start_s, start_cpu_s = time.perf_counter(), time.process_time()
    script = design_script(utterances)
    design_s, cpu_s = time.perf_counter() - start_s, time.process_time() - start_cpu_s
    print(f"{len(utterances):,} sentences, {script.source.words:,} words")
    print(f"{script.covered:,} of {script.wanted:,} diphones in {len(script.lines):,} lines")
    print(f"Front end: {front_end_s:.1f} s")
    print(f"Design: {design_s:.1f} s ({cpu_s:.1f} s of CPU), {design_s / front_end_s:.2f} of that")


def diphones(lines: Iterable[Sequence[Word]]) -> set[tuple[object, ...]]:
    """The definition written out plainly, sharing no code with the design."""
    pause = ("pause", False, "word")
    found = set()
    for words in lines:
        phones = [pause]
        for word in words:
            for syllable in word.syllables:
                phones += [(phone, syllable.stress > 0, "none") for phone in syllable.phones]
                phones[-1] = (*phones[-1][:2], "syllable")
            phones[-1] = (*phones[-1][:2], "word")
            if word.tone:
                phones.append(pause)
        found |= {(*left, *right[:2]) for left, right in pairwise(phones)}
    return found


def check(script: Path, texts: list[Path]) -> None:
    wanted = diphones(read_transcript(read_text(path), default_language()) for path in texts)
    lines = read_text(script).splitlines()
    readings = {
        "as input": diphones(
            u.words for line in lines for u in read(line, default_language()).utterances
        ),
        "as transcripts": diphones(map(read_transcript, lines)),
    }
    for name, found in readings.items():
        print(f"The lines {name} have {len(wanted & found):,} of {len(wanted):,} diphones")
    if any(wanted - found for found in readings.values()):
        raise SystemExit(1)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("job", choices=["time", "check"])
    parser.add_argument("files", type=Path, nargs="+")
    parser.add_argument("--sentences", type=int, default=100_000)
    arguments = parser.parse_args()
    if arguments.job == "time":
        time_design(arguments.files, arguments.sentences)
    else:
        check(arguments.files[0], arguments.files[1:])
