"""How a long job reports to its caller, who may raise from either call to abandon it."""

from collections.abc import Callable, Collection, Iterator
from typing import TypeVar

Progress = Callable[[str, int, int], None]  # a stage, and how many of its parts are done
Checkpoint = Callable[[], None]  # for work that has no parts to count
Part = TypeVar("Part")


def tracked(parts: Collection[Part], stage: str, progress: Progress) -> Iterator[Part]:
    """Yield each part, and report progress before each and after the last."""
    for done, part in enumerate(parts):
        progress(stage, done, len(parts))
        yield part
    if parts:
        progress(stage, len(parts), len(parts))
