"""A script's coverage against its length, in words."""

from workbench.voice.script.selection import Script, ScriptLength

_COLUMNS = "{:>16}{:>18}{:>22}{:>22}"


def report(script: Script, title: str, *, has_voice: bool) -> str:
    """`title` says what the diphones are, as in "Diphones in context in the text"."""
    rows = [f"{title}: {script.in_source:,}"]
    if has_voice:
        rows.append(f"Of those, the voice lacks: {script.wanted:,}")
    if not script.milestones:
        return "\n".join([*rows, "There is nothing to record."])
    length = script.milestones[-1].designed
    rows += [
        f"Covered: {_share(script.covered, script.wanted)}",
        f"Lines: {length.lines:,} of {script.source.lines:,}",
        f"Words: {length.words:,} of {script.source.words:,}",
        "",
        _COLUMNS.format("Diphones", "Designed", "Random", "Random, useful only"),
        _COLUMNS.format("covered", *["lines / words"] * 3),
    ]
    for step in script.milestones:
        lengths = map(_length, (step.designed, step.random, step.random_useful))
        rows.append(_COLUMNS.format(_share(step.diphones, script.wanted), *lengths))
    return "\n".join(rows)


def _share(part: int, whole: int) -> str:
    # Rounded down, so that 100.0% means all.
    return f"{part:,} ({1000 * part // whole / 10:.1f}%)"


def _length(length: ScriptLength) -> str:
    return f"{length.lines:,} / {length.words:,}"
