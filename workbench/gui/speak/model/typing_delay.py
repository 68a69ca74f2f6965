"""Has typed text spoken once the typist pauses."""

from workbench.gui.speak.model.background import MakeTimer
from workbench.gui.speak.model.document import Cause, SpeakDocument

_PAUSE_MS = 400  # longer than the gap between a typist's keys


class TypingDelay:
    def __init__(self, document: SpeakDocument, make_timer: MakeTimer) -> None:
        self.timer = make_timer(_PAUSE_MS, lambda: document.want_speech(Cause.TYPING_PAUSE))
        document.speech_wanted.connect(self._follow)

    def _follow(self, cause: Cause) -> None:
        if cause is Cause.KEYSTROKE:
            self.timer.start()
        elif cause is not Cause.PICK:  # any other cause has the text spoken at once
            self.timer.stop()
