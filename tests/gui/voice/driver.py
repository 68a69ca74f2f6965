"""Works the Voice workspace as a person does. Only these drivers know its widgets and pixels."""

import numpy as np
from PySide6.QtTest import QTest

from tests.gui.gestures import LEFT, click_row, pick_item, point_at, wait_until
from tests.gui.shell.driver import control
from workbench.audio.sound import read_sound, to_pcm
from workbench.gui.voice.jobs import RecordingScript

TONE = np.cos(np.arange(9600) / 7).astype(np.float32)


def holds(path, samples):
    """Whether a sound file has these samples, apart from silence at its ends."""
    pair = read_sound(path).samples, samples
    return np.array_equal(*(np.trim_zeros(to_pcm(signal)) for signal in pair))


class _VoiceUser:
    def __init__(self, user):
        self.user, self.press, self.keys = user, user.press, user.keys
        self.click_button, self.answering = user.click_button, user.answering
        self._workspace = user.window.workspaces["Voice"]

    def settle(self):
        wait_until(lambda: not self._workspace.busy)

    def wait_for_silence(self):
        wait_until(lambda: not self.user.window.player.playing)


class VoiceBuilder(_VoiceUser):
    """Lists, builds and inspects voices."""

    def notice(self, topic):
        return self._workspace.notices.text(topic)

    @property
    def opened(self):
        return self._workspace.opened

    @property
    def voice_names(self):
        voices = control(self._workspace, "Voices")
        return [voices.item(row).text() for row in range(voices.count())]

    @property
    def chosen_name(self):
        return control(self._workspace, "Voices").currentItem().text()

    @property
    def chosen_folder(self):
        return control(self._workspace, "Voices").folder

    def send(self, message):
        """Send a message, as another workspace does."""
        self.user.window.send(message)

    @property
    def workspace_in_view(self):
        window = self.user.window
        return next(name for name, built in window.workspaces.items() if built is window.current)

    @property
    def voice_in_speak(self):
        return self.user.document.project.voice

    def wait_for_speak_to_load(self):
        wait_until(lambda: self.user.document.engine)

    # Forms and builds.

    @property
    def form_request(self):
        """What the open form would ask for, with its defaults filled in."""
        return self.user.dialog().request

    def type_in_form(self, text):
        self.user.dialog()
        self.keys(str(text))

    def tick(self, name):
        self.click_button(name, self.user.dialog())

    def submit(self, button):
        self.click_button(button, self.user.dialog())
        self.user.activate()

    @property
    def sees_build_progress(self):
        return self._workspace.builder.isVisible()

    def wait_for_the_build_thread(self):
        self._workspace.builder.worker.wait()

    # Coverage.

    @property
    def caption(self):
        return self._workspace.coverage.caption.text()

    @property
    def figures(self):
        return control(self._workspace, "Figures").toPlainText()

    @property
    def skipped_recordings(self):
        """The text of the panel, or None while it is hidden."""
        box = control(self._workspace, "Skipped recordings")
        return box.toPlainText() if box.isVisible() else None

    @property
    def subsets(self):
        return control(self._workspace, "Emphasis and tones").rows

    def click_subset(self, row):
        click_row(control(self._workspace, "Emphasis and tones"), row)

    def point_at_diphone(self, diphone):
        matrix = control(self._workspace, "Diphone coverage")
        point_at(matrix, matrix.box(*diphone).center().toPoint())
        wait_until(lambda: matrix.cell == diphone)

    def click_diphone(self, diphone):
        matrix = control(self._workspace, "Diphone coverage")
        QTest.mouseClick(matrix, LEFT, pos=matrix.box(*diphone).center().toPoint())


class ScriptReader(_VoiceUser):
    """Reads a script into the microphone of the fake sound `device`."""

    def __init__(self, user, device):
        super().__init__(user)
        self._device, self._page = device, self._workspace.recording
        self._panel = self._page.panel
        self._recorder = self._panel.recorder

    def open_page(self):
        self.press("Ctrl+R")
        wait_until(lambda: self.microphones)

    def notice(self, topic):
        return self._panel.notices.text(topic)

    # The script.

    @property
    def is_in_view(self):
        return self._panel.isVisible()

    @property
    def session(self):
        return self._workspace.script.session

    @property
    def recorded(self):
        return self._workspace.script.recorded

    @property
    def prompt_text(self):
        return self._panel.prompt.text()

    @property
    def tally(self):
        return self._panel.tally.text()

    @property
    def takes_join_the_voice(self):
        return self._page.destination.text().startswith("Takes join this voice")

    def give_folder(self, folder):
        """Answer the question of where the takes go."""
        self.user.give_path(folder)
        wait_until(lambda: self.session)

    def finish_designing(self, *lines):
        """Deliver a script, as the end of its design in the background does."""
        self._page._use_script(self.session, RecordingScript(lines, ""))

    # Takes.

    def take_path(self, set_aside=None, *, line=None):
        """Return the file of the take in use, or of one set aside, by default for this line."""
        prompt = self._panel.current if line is None else self.session.prompts[line]
        return self.session.audio(prompt, set_aside)

    @property
    def shown_take(self):
        return control(self._panel, "Takes of this line").currentText()

    def pick_take(self, text):
        self._pick(control(self._panel, "Takes of this line"), text)

    @property
    def is_recording(self):
        return self._recorder.recording

    def begin(self, samples, button=None):
        """Press R or click a button, and make this sound into the microphone that it opens."""
        inputs = self._device.inputs
        opened = len(inputs)
        if button:
            self.click_button(button)
        else:
            self.press("R")
        wait_until(lambda: len(inputs) > opened)
        inputs[-1].hear(samples)
        wait_until(lambda: not inputs[-1].waiting)

    def record(self, samples):
        self.begin(samples)
        self.press("R")

    # The microphone.

    @property
    def microphones(self):
        box = control(self._panel, "Microphone")
        return [box.itemText(row) for row in range(box.count())]

    @property
    def microphone(self):
        return control(self._panel, "Microphone").currentText()

    def pick_microphone(self, text):
        self._pick(control(self._panel, "Microphone"), text)

    @property
    def shown_input(self):
        return self._recorder.channel.text() if self._recorder.channel.isVisible() else None

    @property
    def highest_level_db(self):
        return control(self._panel, "Level").highest_db

    @property
    def sees_clipping(self):
        return control(self._panel, "Level").has_clipped

    def _pick(self, box, text):
        pick_item(box, text)
        self.user.activate()
