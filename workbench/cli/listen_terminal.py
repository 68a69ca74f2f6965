"""A listening test in the terminal, for a computer with no display."""

import sys
import time
from collections.abc import Iterable
from contextlib import suppress

from workbench.audio.devices.playback import Playback
from workbench.evaluation.listening.running.response_form import GAP_MS, LETTERS, response_form
from workbench.evaluation.listening.running.session import ListenerSession, Presentation


def ask_in_terminal(session: ListenerSession) -> None:
    """Ask for answers until the end of the test or of the input, or until Ctrl+C."""
    design = session.test.design
    _say(f"{design.title}\n\n{design.instructions}\n")
    _say("Type a number to answer, a letter to hear that version again, or nothing to hear all.")
    with suppress(EOFError, KeyboardInterrupt):
        _ask("Ctrl+C stops, and keeps your answers. Press Enter to begin.")
        while presentation := session.current:
            _Trial(session, presentation).ask()
        _say("\nThat was the last one. Thank you.")


class _Trial:
    def __init__(self, session: ListenerSession, presentation: Presentation) -> None:
        self._session, self._trial = session, presentation.trial
        self._stimuli, self._plays = presentation.stimuli, 0

    def ask(self) -> None:
        form, began = response_form(self._session.test, self._trial), time.monotonic()
        headings = filter(None, [self._session.position_text, form.text, form.heading])
        _say("\n".join(["", *headings]))
        self._play(range(len(self._stimuli)))
        choices: list[int] = []
        ranks: list[int] = []
        for row in form.rows:
            free = {
                str(at + 1): at
                for at in range(len(row.options))
                if not row.is_rank or at not in ranks
            }
            shown = (key if row.is_rank else f"{key} {row.options[at]}" for key, at in free.items())
            choices.append(self._choose(f"{row.prompt}\n  {'   '.join(shown)}\n>", free))
            ranks += choices[-1:] * row.is_rank
        self._session.answer(choices, self._plays, time.monotonic() - began)

    def _choose(self, prompt: str, options: dict[str, int]) -> int:
        letters = list(LETTERS[: len(self._stimuli)])
        while (typed := _ask(prompt).strip().upper()) not in options:
            if not typed or typed in letters:
                self._play([letters.index(typed)] if typed else range(len(letters)))
        return options[typed]

    def _play(self, versions: Iterable[int]) -> None:
        for played, version in enumerate(versions):
            time.sleep(bool(played) * GAP_MS / 1000)
            _say(f"Playing {LETTERS[version]}" if len(self._stimuli) > 1 else "Playing")
            playback = Playback(self._session.test.sound_of(self._stimuli[version]))
            try:
                playback.wait()
            finally:
                playback.stop()
            if playback.error:
                raise playback.error
            self._plays += 1


def _say(text: str) -> None:
    print(text, file=sys.stderr)


def _ask(prompt: str) -> str:
    print(prompt, end=" ", file=sys.stderr, flush=True)
    return input()
