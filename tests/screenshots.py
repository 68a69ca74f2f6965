"""Make the manual's pictures from the real window, with the sample voice and its corpus.

    xvfb-run -a -s "-screen 0 1920x1080x24" python -m tests.screenshots [SCENE]...

The scenes are speak, continuum, corpus, voice and listen. The sound device is simulated. Look at
each picture afterwards: none may show a path of your machine.
"""

import os
import shutil
import subprocess
import sys
import tempfile
from contextlib import chdir
from functools import reduce
from pathlib import Path

import numpy as np
from PySide6.QtCore import QCoreApplication, QPoint, QRect, Qt
from PySide6.QtGui import QCursor, QImage
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QLabel

from tests.audio.fake_sounddevice import FakeSounddevice
from tests.gui.corpus.linguist import Linguist
from tests.gui.gestures import wait_until
from tests.gui.listen.driver import Researcher
from tests.gui.shell.driver import control
from tests.gui.user import User
from tests.gui.voice.driver import ScriptReader, VoiceBuilder
from workbench.audio.sound import read_sound
from workbench.corpus.recording_session import RecordingSession
from workbench.gui.shell.window import MainWindow
from workbench.project.user_data.known_voices import remember_recording_folder
from workbench.voice.loading import sample_voice

ROOT = Path(__file__).resolve().parents[1]
IMAGES, SAMPLE = ROOT / "docs" / "images", ROOT / "sample_voice"
TAKES = [line.split("|") for line in (SAMPLE / "metadata.csv").read_text("utf-8").splitlines()]
CANOE = "Molly borrowed the yellow canoe."
DEVICE = FakeSounddevice()


def quantised(image):
    """Return the image in 256 colours. The commonest, which fill its flat areas, stay exact."""
    image = image.convertToFormat(QImage.Format.Format_RGB32)
    pixels = np.frombuffer(image.constBits(), np.uint32)
    colours, places, counts = np.unique(pixels, return_inverse=True, return_counts=True)
    channels = colours.view(np.uint8).reshape(-1, 4).astype(float)
    errors, nearest, palette = np.full(len(colours), 1e9), np.zeros(len(colours), np.uint8), []
    while len(palette) < 256 and errors.any():
        worst = np.argmax(errors * counts)
        distances = np.square(channels - channels[worst]).sum(axis=1)
        nearest[distances < errors] = len(palette)
        errors = np.minimum(errors, distances)
        palette.append(int(colours[worst]))
    indices, width = nearest[places].tobytes(), image.width()
    small = QImage(indices, width, image.height(), width, QImage.Format.Format_Indexed8)
    small.setColorTable(palette)
    return small.copy()


def shoot(name, *widgets, above=0, height=None):
    """Save the smallest part of a window that holds all these widgets.

    `above` adds that many pixels over them, as for a heading, and `height` cuts off the bottom.
    """
    window = widgets[0].window()
    for label in window.findChildren(QLabel):  # folders are named without this machine's path
        label.setText(label.text().replace(f"{Path.cwd()}{os.sep}", ""))
    QTest.qWait(700)
    boxes = (QRect(widget.mapTo(window, QPoint()), widget.size()) for widget in widgets)
    box = reduce(QRect.united, boxes).adjusted(0, -above, 0, 0)
    box.setHeight(height or box.height())
    quantised(window.grab(box).toImage()).save(str(IMAGES / f"{name}.png"), quality=0)


def workbench(*arguments):
    subprocess.run([sys.executable, "-m", "workbench", *arguments], check=True)


def say(user, text):
    user.say(text)
    user.pitch.focus()
    user.point_away()
    user.look()


def speak(user):
    user.window.resize(1440, 860)
    user.open_voice(None)
    user.look()
    shoot("window", user.window)
    panels, tracks = user.speak, user.speak.tracks
    text_to_pitch = panels.text_box, tracks.words, tracks.pitch

    say(user, "The old man will row home alone.")
    shoot("alternatives", *text_to_pitch, panels.alternatives, above=6, height=408)
    shoot("survivors", tracks.paths)

    user.press("O")  # hides the other renditions
    say(user, "*Molly* borrowed the yellow canoe.")
    shoot("emphasis-first", *text_to_pitch, above=6)
    say(user, "Molly borrowed the *yellow* canoe.")
    shoot("emphasis-second", *text_to_pitch, above=6)
    shoot("shaping", panels.inspector, height=150)
    say(user, "Molly[L-H%][300ms] borrowed the yellow canoe[H-H%]")
    shoot("tones", *text_to_pitch, above=6)

    say(user, CANOE)
    user.press("Shift+M")
    user.look()
    shoot("contour-models", *text_to_pitch, above=6)
    user.press("Shift+M")
    user.look()
    words, shares = user.document.rendition.words, np.linspace(0, 1, 40)
    times_s = words[2].start_s + shares * (words[-1].end_s - 0.05 - words[2].start_s)
    user.pitch.draw_through(times_s, 175 + 85 * np.sin(np.pi * shares) ** 2)
    user.look()
    shoot("drawn-contour", *text_to_pitch, above=6)
    user.press("Ctrl+Z")
    user.look()

    user.click_time((words[3].start_s + words[3].end_s) / 2)
    user.look()
    shoot("unit", panels.inspector)

    say(user, "I just got a little water.")
    user.reductions.slide_to_the_middle()
    user.look()
    shoot("casual-speech", panels.text_box, tracks.words, tracks.reductions, above=6)


def continuum(user):
    user.open_voice(None)
    for text in ("It is raining.", "It is raining?"):
        user.say(text)
        user.alternatives.focus()
        user.press("K")
    dialog = user.open_continuum()
    dialog.pick("first", "3 raining")
    user.look()
    shoot("continuum", dialog.widget)


def corpus(user):
    folder = Path("my_corpus").absolute()
    folder.mkdir()
    for name, text in TAKES[:40]:
        shutil.copy(SAMPLE / "wavs" / f"{name}.flac", folder)
        (folder / f"{name}.txt").write_text(text, "utf-8")
    workbench("corpus", "annotate", folder.name, "-o", folder.name)
    user.window.resize(1280, 780)
    linguist = Linguist(user, folder)
    linguist.click_tab("Review")
    linguist.press("F8")
    linguist.settle()
    shoot("review", user.window.current)
    linguist.click_tab("Query")
    linguist.query.ask("words before tones[L-L% | L-H%]")
    linguist.query.choose("Group by", "tier tones")
    shoot("query", linguist.panel_widget)


def voice(user):
    folder = Path("my_recordings").absolute()
    RecordingSession(folder).use_script([text for _, text in TAKES[:40]])
    remember_recording_folder(None, folder)
    user.press("Ctrl+3")
    VoiceBuilder(user).settle()
    shoot("coverage", control(user.window, "Diphone coverage"), above=24)
    reader = ScriptReader(user, DEVICE)
    reader.open_page()
    user.window.resize(1280, 560)
    for number, (name, _) in enumerate(TAKES[:3]):
        if number:
            reader.press("N")
        reader.record(read_sound(SAMPLE / "wavs" / f"{name}.flac").resampled(48000).samples)
    reader.settle()
    shoot("record", user.window.current)


def listen(user):
    workbench("continuum", "It is raining[L-L%]", "It is raining[H-H%]", "-n", "7", "-o", "steps")
    options = "--continuum steps --label statement --label question --repeats 3 --seed 1"
    workbench("listen", "design", "identification", *options.split(), "-o", "design.json")
    user.window.resize(1200, 660)
    researcher = Researcher(user)
    researcher.choose("Ctrl+Shift+O", Path("design.json").absolute())
    shoot("listen-design", user.window.current)
    researcher.choose("Ctrl+Shift+F", Path("study").absolute())
    workbench("listen", "simulate", "study")
    researcher.analyse()
    shoot("listen-results", user.window.current)
    researcher.press("Alt+2")
    listener = researcher.start_listener("P01")
    listener.hear_to_the_end()
    user.dialog().resize(640, 420)
    shoot("listen-trial", user.dialog())
    listener.leave()


def main():
    scenes = {scene.__name__: scene for scene in (speak, continuum, corpus, voice, listen)}
    sample_voice()  # so that no picture shows it being built
    sys.modules["sounddevice"] = DEVICE
    QCoreApplication.setAttribute(Qt.ApplicationAttribute.AA_DontUseNativeDialogs)
    application = QApplication([])
    for name in sys.argv[1:] or scenes:
        with tempfile.TemporaryDirectory() as folder, chdir(folder):
            os.environ["WORKBENCH_DATA"] = str(Path("data").absolute())
            QCursor.setPos(application.primaryScreen().geometry().bottomRight())
            window = MainWindow()
            try:
                scenes[name](User(window))
            finally:
                window.hide()  # closing would ask about unsaved work
                window.finish()
                window.deleteLater()
                wait_until(lambda: True)


if __name__ == "__main__":
    main()
