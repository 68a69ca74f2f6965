"""Prosody Workbench: the several ways a speaker might say a sentence.

    speech = workbench.Synthesizer(workbench.Voice.load(path)).say("Can he make it *pay*?")
    speech.save("pay.wav")

The names in `__all__`, and their attributes without a leading underscore, are the whole public
API. Every subpackage is private and may change in any release.
"""

from typing import TYPE_CHECKING, Any

from workbench.base.errors import WorkbenchError

if TYPE_CHECKING:
    from workbench.api import Synthesizer, Voice

__all__ = ["Synthesizer", "Voice", "WorkbenchError"]


def __getattr__(name: str) -> Any:
    # The engine takes a while to import, and `--help` and worker processes do not need it.
    if name in __all__:
        from workbench import api

        return getattr(api, name)
    raise AttributeError(f"module 'workbench' has no attribute {name!r}")


def __dir__() -> list[str]:
    return __all__
