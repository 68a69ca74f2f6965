"""How a model that knows nothing of Qt tells its views that it has changed."""

from collections.abc import Callable


class Event:
    """Listeners are called at once, in the order in which they connected, and read the model."""

    def __init__(self) -> None:
        self._listeners: list[Callable[[], object]] = []

    def connect(self, listener: Callable[[], object]) -> None:
        self._listeners.append(listener)

    def emit(self) -> None:
        for listener in self._listeners:
            listener()
