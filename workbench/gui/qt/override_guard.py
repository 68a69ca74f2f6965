"""Keep an error in one of our overrides of Qt's methods from ending the process.

Before 3.12, Python makes no exception object for an error such as 1 / 0 until it is caught. PySide
(6.11 and 6.12, at least) crashes on that, where the override was reached from a call in Python.
"""

import re
import sys
from collections.abc import Callable
from functools import wraps
from types import FunctionType
from typing import Any

from PySide6.QtCore import QObject

_CALLED_BY_QT = re.compile(r"\w+(Event|Hint|Count|Data)|event(Filter)?|data|paint|currentChanged")


def guard_overrides() -> None:
    """Guard the overrides in every subclass of QObject that is defined from now on."""
    if sys.version_info < (3, 12):
        QObject.__init_subclass__ = classmethod(_guard)  # type: ignore[assignment]


def _guard(kind: type[QObject], /, **options: Any) -> None:
    super(QObject, kind).__init_subclass__(**options)  # `Generic` has one too
    for name, method in list(vars(kind).items()):
        # Not all: PySide counts the arguments of a method that is connected to a signal.
        if isinstance(method, FunctionType) and _CALLED_BY_QT.fullmatch(name):
            setattr(kind, name, _catching(method))


def _catching(method: Callable[..., Any]) -> Callable[..., Any]:
    @wraps(method)
    def guarded(*arguments: Any, **options: Any) -> Any:
        try:
            return method(*arguments, **options)
        except Exception:  # to catch it is to make its object
            raise

    return guarded
