"""How a long job reports to its caller, who may raise from either call to abandon it."""

from collections.abc import Callable

Progress = Callable[[str, int, int], None]  # a stage, and how many of its parts are done
Checkpoint = Callable[[], None]  # for work that has no parts to count
