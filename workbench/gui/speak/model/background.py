"""What the model needs of timers and threads. The window gives it Qt's, and tests give fakes."""

from collections.abc import Callable
from typing import Protocol

from workbench.base.errors import WorkbenchError
from workbench.gui.speak.model.synthesis_request import SynthesisJob, SynthesisResult

OnResult = Callable[[SynthesisResult], None]
OnError = Callable[[WorkbenchError], None]


class Timer(Protocol):
    def start(self) -> None: ...
    def stop(self) -> None: ...
    def isActive(self) -> bool: ...


MakeTimer = Callable[[int, Callable[[], None]], Timer]  # single-shot: its delay in ms, and its call


class SynthesisWorker(Protocol):
    """Runs one job at a time. A job that is cancelled or superseded gives no more answers."""

    @property
    def busy(self) -> bool: ...
    def submit_stages(self, job: SynthesisJob, each: OnResult, failed: OnError, /) -> None: ...
    def cancel(self) -> None: ...
