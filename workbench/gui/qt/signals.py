"""The signal of a model that outlives some of the widgets that listen to it."""

import weakref
from typing import Any

from psygnal import Signal, SignalInstance
from PySide6.QtCore import QObject


class _DisconnectingInstance(SignalInstance):
    def connect(self, slot: Any, **options: Any) -> Any:  # type: ignore[override]
        if isinstance(receiver := getattr(slot, "__self__", None), QObject):
            reference, name = weakref.ref(receiver), slot.__name__
            receiver.destroyed.connect(lambda: self._drop(reference(), name))
        return super().connect(slot, **options)

    def _drop(self, receiver: QObject | None, name: str) -> None:
        if receiver is not None:  # otherwise psygnal, which holds it weakly, has dropped it
            self.disconnect(getattr(receiver, name))


def long_lived_signal(*types: type) -> Signal:
    """Declare a psygnal signal that disconnects a widget's method when Qt destroys the widget.

    psygnal alone would go on calling the method for as long as the Python object lasts.
    """
    return Signal(*types, signal_instance_class=_DisconnectingInstance)
