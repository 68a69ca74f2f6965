"""Errors that a user can put right. Their message is shown as it is, with no traceback."""

import errno
from collections.abc import Sequence

OUT_OF_MEMORY = (
    "The computer ran out of memory. Close other programs, or try a shorter text or recording."
)
# How the system's loader, the interpreter and compiled libraries put it.
_SIGNS_OF_NO_MEMORY = ("failed to map segment", "can't start new thread", "out of memory")


class WorkbenchError(Exception):
    """A mistake in the input, or a file or device that cannot be used."""


class NotationError(WorkbenchError):
    """Text that cannot be read. `offset` is the index of the character at fault."""

    def __init__(self, message: str, offset: int = 0) -> None:
        super().__init__(message)
        self.offset = offset


def cause(error: OSError) -> str:
    """Return the system's reason for a failure, in lower case to end a sentence."""
    return (error.strerror or str(error)).lower()


def listed(names: Sequence[str], most: int = 12) -> str:
    """Return the first names for a message, and a count of the rest: "a, b and 3 more"."""
    return ", ".join(names[:most]) + f" and {len(names) - most} more" * (len(names) > most)


def is_out_of_memory(error: BaseException | None) -> bool:
    """Tell whether a lack of memory caused an error, whatever the error's type."""
    if error is None:
        return False
    return (
        isinstance(error, MemoryError)
        or (isinstance(error, OSError) and error.errno == errno.ENOMEM)
        or any(sign in str(error).lower() for sign in _SIGNS_OF_NO_MEMORY)
        or is_out_of_memory(error.__cause__ or error.__context__)
    )


def unforeseen(error: BaseException | None) -> str:
    """Return the message for an error that is not a `WorkbenchError`."""
    if is_out_of_memory(error):
        return OUT_OF_MEMORY
    return f"Internal error ({type(error).__name__}: {error})."
