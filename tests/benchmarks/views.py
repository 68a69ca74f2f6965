"""Whether the tracks hold up the window, with 30 words at 1920 by 1080.

python -m tests.benchmarks.views VOICE
"""

import os
import sys
import tempfile

from tests.benchmarks.window import Session, now, pause, run_window, since

TEXT = (
    "When the old ferry finally reached the island, nobody on board could remember why they had "
    "*wanted* to go there in the first place, or who had paid for it."
)


class Views(Session):
    def _script(self):
        user = self.user
        yield from self._rest()
        user.window.resize(1920, 1080)
        user.replace_text(TEXT)
        yield from self._rest()
        yield pause(0.3)
        self.stage = "zooming and switching views"
        for key in ["Ctrl+A", "G", "Ctrl+I", "S", "Ctrl+I", "U", "Shift+S", "Ctrl+I", "G"] * 3:
            began = now()
            user.press(key)
            yield lambda: user.is_drawn
            self.times["A zoom or a switch, to the finished plots"].append(since(began))
        self.stage = "pointing, with the inspector open"
        user.press("Ctrl+A", "Alt+1")
        for track in (user.pitch, user.sound, user.unit_search):
            for percent in range(1, 100):
                track.point_at_time(user.axis.duration_s * percent / 100)
                yield pause(0.016)
        user.point_away()
        self.stage = "moving the play cursor"
        for frame in range(200):
            user.axis.set_playing(0.02 * frame)
            yield pause(0.02)
        user.axis.set_playing(None)
        self.stage = "dragging F0, and speaking the result"
        for handle in range(0, 15, 3):
            time_s, f0_hz = user.pitch.handles[handle]
            user.pitch.drag(time_s, f0_hz, f0_hz + 25)
            yield from self._rest()
            yield lambda: user.is_drawn


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as data:
        os.environ["WORKBENCH_DATA"] = data
        run_window(sys.argv[1], Views())
