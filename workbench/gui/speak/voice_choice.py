"""The choice of voice: its menu entries, and its name in the status bar."""

from functools import partial
from pathlib import Path

from PySide6.QtWidgets import QWidget

from workbench.gui.shell.menu_entries import MenuEntries, entry
from workbench.gui.speak.commands.voice_loader import VoiceLoader
from workbench.gui.speak.model.document import SpeakDocument
from workbench.gui.widgets.dialogs import ask_for_folder
from workbench.gui.widgets.headings import aside

_MOST_CHARACTERS = 40  # of a name, since a long label would widen the window


class VoiceChoice:
    def __init__(self, window: QWidget, document: SpeakDocument, voices: VoiceLoader) -> None:
        self._window, self._document, self._voices = window, document, voices
        self.label = aside("No voice")
        self.label.setContentsMargins(12, 0, 4, 0)
        use_sample = partial(voices.change_voice, None)
        self.menu_actions: MenuEntries = {
            "File": [
                entry(window, "Open &Voice…", self._ask, "Ctrl+Alt+O"),
                entry(window, "Use the Sample Voice (S&ynthetic)", use_sample, "Ctrl+Alt+Shift+O"),
            ]
        }
        document.engine_changed.connect(self._show)

    def _show(self) -> None:
        assert self._document.engine is not None
        description = self._document.engine.voice.description
        name = description.name[:_MOST_CHARACTERS] + "…" * bool(description.name[_MOST_CHARACTERS:])
        self.label.setText(
            f"Voice: {name}, {len(description.sources):,} recordings, "
            f"{description.sample_rate / 1000:g} kHz"
        )

    def _ask(self) -> None:
        voice = self._document.project.voice
        start = voice.parent if voice else Path()
        ask_for_folder(self._window, "Open Voice", start, self._voices.change_voice)
