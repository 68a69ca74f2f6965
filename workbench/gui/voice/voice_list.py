"""The remembered voices, under the sample voice."""

from pathlib import Path

from PySide6.QtCore import QSignalBlocker, Qt
from PySide6.QtWidgets import QListWidget, QListWidgetItem

from workbench.project.user_data.known_voices import KnownVoice, known_voices
from workbench.voice.loading import SAMPLE_NAME


class VoiceList(QListWidget):
    def __init__(self) -> None:
        super().__init__()
        self.voices: tuple[KnownVoice, ...] = ()
        self.setAccessibleName("Voices")
        self.setObjectName("sentences")
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setTextElideMode(Qt.TextElideMode.ElideMiddle)

    @property
    def chosen(self) -> KnownVoice | None:
        """The selected voice, or None for the sample voice."""
        return self.voices[self.currentRow() - 1] if self.currentRow() > 0 else None

    @property
    def folder(self) -> Path | None:
        return self.chosen.folder if self.chosen else None

    def refresh(self, folder: Path | None, unlisted: KnownVoice | None = None) -> None:
        """Fill the list and select `folder`, with no signal.

        `unlisted` is shown even if it could not be stored among the known voices.
        """
        self.voices = known_voices().voices
        if unlisted and all(voice.folder != unlisted.folder for voice in self.voices):
            self.voices += (unlisted,)
        folders = [None, *(voice.folder for voice in self.voices)]
        with QSignalBlocker(self):
            self.clear()
            self.addItem(SAMPLE_NAME)
            for voice in self.voices:
                place = voice.folder.name + ", compact" * voice.compact
                text = voice.name if place == voice.name else f"{voice.name} ({place})"
                QListWidgetItem(text, self).setToolTip(str(voice.folder))
            self.setCurrentRow(folders.index(folder) if folder in folders else 0)
