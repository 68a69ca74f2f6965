"""HTK's label files and master label files (MLF), and TIMIT's, which count in samples."""

import re
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from pathlib import Path, PurePosixPath

from workbench.base.errors import WorkbenchError
from workbench.formats.grid import (
    EncodedFile,
    Interval,
    PointTier,
    TextGrid,
    Tier,
    grid_from_spans,
    timed_spans,
    unreadable,
)

MLF_MARK = "#!MLF!#"
HTK_TICKS_PER_S = 10_000_000
NUMBER = re.compile(r"[-+]?(?:[0-9]+[.,]?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]{1,2})?")
# Audacity writes this under a label that has a range of frequencies.
FREQUENCY_LINE = re.compile(rf"\\\s+{NUMBER.pattern}\s+{NUMBER.pattern}")
_MOST_SECONDS = 100_000  # over a day: times beyond it are ticks, even with a decimal point
_LEAST_PLAUSIBLE_S = 0.05  # a file shorter than one phone probably counts in another unit
_WORD = re.compile(r"""("(?:\\.|[^"\\])*"(?!\S)|'(?:\\.|[^'\\])*'(?!\S))|((?:\\ |\S)+)""")
_ESCAPE = re.compile(r"""((?:\\[0-3][0-7]{2})+)|\\(["'\\ ])""")
_Lines = list[tuple[int, str]]


@dataclass(frozen=True)
class _Row:
    line: int
    start: str
    end: str | None
    names: tuple[tuple[str, str], ...]  # a label and its score for each level, the finest first


def number_in(word: str) -> float:
    return float(word.replace(",", "."))


def parse_htk(
    text: str,
    path: Path,
    tier_name: str,
    *,
    ticks_per_s: float | None = None,
    utterance: str | None = None,
) -> tuple[TextGrid, list[str]]:
    """Make a tier for each level, alternative and column of scores, and each MLF utterance."""
    lines = [(n, line.strip()) for n, line in enumerate(text.split("\n"), 1) if line.strip()]
    warnings: list[str] = []
    if ranges := {number for number, line in lines if FREQUENCY_LINE.fullmatch(line)}:
        lines = [(number, line) for number, line in lines if number not in ranges]
        warnings.append(f"Audacity's ranges of frequency are left out: {len(ranges)}.")
    if lines and lines[0][1] == MLF_MARK:
        entries = list(_entries(lines[1:], path, warnings))
        if not entries:
            raise unreadable(path, lines[-1][0], "the file holds no transcriptions")
        if utterance is not None:
            entries = _chosen(entries, utterance, path)
        elif len(entries) > 1:
            warnings.append(f"Each of its {len(entries)} utterances becomes a tier.")
    elif lines:
        entries = [(tier_name, lines)]
    else:
        raise unreadable(path, 1, "the file is empty")

    named: list[tuple[str, list[_Row]]] = []
    for name, entry_lines in entries:
        named.append((name, []))
        alternative = 1
        for number, line in entry_lines:
            if line == "///":
                alternative += 1
                named.append((f"{name} alternative {alternative}", []))
            elif not line.startswith("#"):
                named[-1][1].append(_row(line, number, path))
    unit = ticks_per_s or _ticks_per_s([row for _, rows in named for row in rows], warnings)
    tiers = [tier for name, rows in named for tier in _levels(name, rows, unit, path)]
    return grid_from_spans(tiers), warnings


def _entries(lines: _Lines, path: Path, warnings: list[str]) -> Iterator[tuple[str, _Lines]]:
    name: str | None = None
    entry_lines: _Lines = []
    for number, line in lines:
        if name is not None and line == ".":
            yield name, entry_lines
            name = None
        elif name is not None:
            entry_lines.append((number, line))
        elif re.search(r"\s[-=]>\s", line):
            warnings.append(f"Line {number} points to a folder of label files, which is not read.")
        elif line.startswith('"') or len(line.split()) == 1:
            name, entry_lines = PurePosixPath(line.strip('"').replace("\\", "/")).stem, []
        else:
            raise unreadable(path, number, 'expected a file\'s name, such as "*/name.lab"')
    if name is not None:
        raise unreadable(path, lines[-1][0], f'the labels of {name} do not end with a line "."')


def _chosen(entries: list[tuple[str, _Lines]], name: str, path: Path) -> list[tuple[str, _Lines]]:
    if chosen := [entry for entry in entries if entry[0] == name]:
        return chosen
    some = ", ".join(entry[0] for entry in entries[:5])
    raise WorkbenchError(f"{path} has no utterance {name}. It starts with: {some}.")


def _unescaped(match: re.Match[str]) -> str:
    if match[2]:
        return match[2]
    data = bytes(int(digits, 8) for digits in match[1].split("\\")[1:])
    with suppress(UnicodeDecodeError):
        return data.decode()
    return data.decode("latin-1")


def _row(line: str, number: int, path: Path) -> _Row:
    cells = line.split("\t")
    if len(cells) in (2, 3) and all(NUMBER.fullmatch(c) and not c.isdigit() for c in cells[:2]):
        # Audacity's labels: seconds, then free text.
        return _Row(number, cells[0], cells[1], (("".join(cells[2:]), ""),))
    words = _WORD.findall(line)
    times: list[str] = []
    while words and len(times) < 2 and NUMBER.fullmatch(words[0][1]):
        times.append(words.pop(0)[1])
    if not times:
        raise unreadable(path, number, f'"{line[:40]}" does not start with a time')
    names: list[tuple[str, str]] = []
    for in_quotes, bare in words:
        if names and not names[-1][1] and NUMBER.fullmatch(bare):
            names[-1] = names[-1][0], bare
        else:
            names.append((_ESCAPE.sub(_unescaped, bare or in_quotes[1:-1]), ""))
    return _Row(number, times[0], times[1] if times[1:] else None, tuple(names) or (("", ""),))


def _ticks_per_s(rows: list[_Row], warnings: list[str]) -> float:
    times = [time for row in rows for time in (row.start, row.end) if time]
    last = max(map(number_in, times), default=0)
    if last < _MOST_SECONDS and any(re.search("[.,]", time) for time in times):
        return 1
    if 0 < last < _LEAST_PLAUSIBLE_S * HTK_TICKS_PER_S:
        warnings.append(
            f"In HTK's units of 100 ns, it lasts only {last / HTK_TICKS_PER_S:g} s. "
            "If it counts in samples or milliseconds, convert it with --ticks-per-second."
        )
    return HTK_TICKS_PER_S


def _levels(
    name: str, rows: list[_Row], ticks_per_s: float, path: Path
) -> Iterator[tuple[str, list[Interval]]]:
    levels: list[list[tuple[Interval, str]]] = [[]]
    for row, following in zip(rows, [*rows[1:], *rows[-1:]], strict=True):
        start_s = number_in(row.start) / ticks_per_s
        end_s = number_in(row.end or following.start) / ticks_per_s
        if end_s < start_s:
            cause = f"the label ends at {row.end or following.start}, before it starts"
            raise unreadable(path, row.line, cause)
        levels += [[] for _ in row.names[len(levels) :]]
        for depth, level in enumerate(levels):
            if depth < len(row.names):
                level.append((Interval(start_s, end_s, row.names[depth][0]), row.names[depth][1]))
            elif level[-1][0].end_s < end_s:  # a word lasts until the next word
                level[-1] = replace(level[-1][0], end_s=end_s), level[-1][1]
    for depth, level in enumerate(levels, 1):
        tier_name = name if depth == 1 else f"{name} level {depth}"
        yield tier_name, [span for span, _ in level]
        if any(score for _, score in level):
            yield f"{tier_name} score", [replace(span, text=score) for span, score in level]


def write_htk(tier: Tier, *, ticks_per_s: float, utterance: str | None = None) -> EncodedFile:
    """Write a tier's labelled items as a label file, or as an MLF if `utterance` is given."""
    spans = [span for span in timed_spans(tier) if span.text or isinstance(tier, PointTier)]
    lines, losses = [], []
    if spans and spans[0].start_s < 0:
        losses.append("Times before 0 are written as 0.")
    for span in spans or timed_spans(tier):  # an empty file would be no label file
        start, end = (max(0, round(s * ticks_per_s)) for s in (span.start_s, span.end_s))
        lines.append(f"{start} {end} {_escaped(span.text)}")
    if utterance is not None:
        lines = [MLF_MARK, f'"*/{utterance}.lab"', *lines, "."]
    elif not lines:
        raise WorkbenchError(f"The tier {tier.name} is empty, so there are no labels to write.")
    return EncodedFile("".join(f"{line}\n" for line in lines).encode(), tuple(losses))


def _escaped(label: str) -> str:
    label = label.replace("\\", "\\\\")
    if re.fullmatch(r"""[^\s"']\S*""", label) and not label.endswith("\\"):
        return label
    return '"' + label.replace('"', '\\"').replace("\n", "\\012").replace("\t", "\\011") + '"'
