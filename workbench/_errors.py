"""Errors that a user can put right. Their message is shown as it is, with no traceback."""


class WorkbenchError(Exception):
    """A mistake in the input, or a file or device that cannot be used."""


class NotationError(WorkbenchError):
    """Text that cannot be read. `offset` is the index of the character at fault."""

    def __init__(self, message: str, offset: int = 0) -> None:
        super().__init__(message)
        self.offset = offset
