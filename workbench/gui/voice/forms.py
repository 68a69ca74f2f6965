"""The questions asked before a build, a download or a script design."""

import os
from itertools import count
from pathlib import Path

from PySide6.QtWidgets import (
    QCheckBox,
    QComboBox,
    QDialog,
    QDialogButtonBox,
    QFormLayout,
    QLineEdit,
    QSpinBox,
    QWidget,
)

from workbench.gui.voice.jobs import BUNDLED_SCRIPT, BuildRequest, FetchRequest, ScriptRequest
from workbench.gui.widgets.controls import command_button, named, plain_label
from workbench.gui.widgets.dialogs import ask_for_file, ask_for_folder
from workbench.gui.widgets.layouts import NO_MARGINS, hbox
from workbench.project.user_data.known_voices import corpora_folder, voices_folder
from workbench.voice.download.arctic import SPEAKERS
from workbench.voice.statistics.coverage import Detail
from workbench.voice.voice import VoiceData

_COMPACT = "Compact: one unit for each diphone, in a few megabytes"


class _PathBox(QWidget):
    def __init__(self, name: str, path: Path | None = None, *, folder: bool = True) -> None:
        super().__init__()
        ask = ask_for_folder if folder else ask_for_file
        self.box = named(QLineEdit(str(path or "")), name)
        browse = command_button(
            "Choose…", lambda: ask(self, name, self.path or Path(), self.set_path)
        )
        browse.setAccessibleName(f"Choose the {name.lower()}")
        self.setLayout(hbox(self.box, browse, margins=NO_MARGINS))
        self.setFocusProxy(self.box)

    @property
    def path(self) -> Path | None:
        text = self.box.text().strip().strip('"')  # Windows copies a path in quotes
        return Path(os.path.realpath(os.path.expanduser(text))) if text else None  # noqa: PTH111

    def set_path(self, path: Path) -> None:
        self.box.setText(str(path))


class _Form(QDialog):
    def __init__(self, parent: QWidget, title: str, verb: str, *rows: tuple[str, QWidget]) -> None:
        super().__init__(parent)
        self.setWindowTitle(title)
        self.setMinimumWidth(600)
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Cancel)
        self.accept_button = buttons.addButton(verb, QDialogButtonBox.ButtonRole.AcceptRole)
        self.accept_button.setDefault(True)
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
        self.finished.connect(self.deleteLater)
        form = QFormLayout(self)
        for label, widget in rows:
            form.addRow(label, widget)
        form.addRow(buttons)
        rows[0][1].setFocus()


class _VoiceForm(_Form):
    """Asks for a voice's source, for its folder, and whether it is to be compact."""

    def __init__(self, parent: QWidget, title: str, verb: str, *rows: tuple[str, QWidget]) -> None:
        self.folder, self.compact = _PathBox("Voice folder"), QCheckBox(_COMPACT)
        rows += ("Voice folder", self.folder), ("", self.compact)
        super().__init__(parent, title, verb, *rows)
        self.compact.toggled.connect(self._show_default_folder)
        self._show_default_folder()

    def _source_name(self) -> str:
        raise NotImplementedError

    def _default_folder(self) -> Path:
        name = self._source_name() + "-compact" * self.compact.isChecked()
        folders = (voices_folder() / (f"{name}-{n}" if n > 1 else name) for n in count(1))
        return next(folder for folder in folders if not folder.exists())

    def _show_default_folder(self) -> None:
        self.folder.box.setPlaceholderText(str(self._default_folder()))


class BuildForm(_VoiceForm):
    def __init__(self, parent: QWidget, corpus: Path | None) -> None:
        self.corpus = _PathBox("Corpus", corpus)
        note = "A folder of one speaker's English, with transcripts or TextGrids."
        rows = ("Corpus", self.corpus), ("", plain_label(note, wraps=False))
        super().__init__(parent, "Build a Voice", "Build", *rows)
        self.corpus.box.textChanged.connect(self._show_default_folder)

    @property
    def request(self) -> BuildRequest:
        assert self.corpus.path is not None
        folder = self.folder.path or self._default_folder()
        return BuildRequest(self.corpus.path, folder, self.compact.isChecked())

    def _source_name(self) -> str:
        return (self.corpus.path or Path()).name[:100] or "voice"

    def _show_default_folder(self) -> None:
        super()._show_default_folder()
        self.accept_button.setEnabled(self.corpus.path is not None)


class FetchForm(_VoiceForm):
    def __init__(self, parent: QWidget) -> None:
        self.speaker = QComboBox()
        for speaker in SPEAKERS.values():
            self.speaker.addItem(f"{speaker.code}: {speaker.sex}, {speaker.accent}", speaker.code)
        self.speaker.setCurrentIndex(self.speaker.findData("slt"))
        note = plain_label(
            "Carnegie Mellon University's recordings, roughly 100 MB, are downloaded once and "
            f"kept with their licence in {corpora_folder()}",
        )
        note.setMinimumWidth(480)  # the dialog's height is worked out from this
        rows = ("Speaker", self.speaker), ("", note)
        super().__init__(parent, "Fetch a CMU ARCTIC Voice", "Fetch", *rows)
        self.speaker.currentIndexChanged.connect(self._show_default_folder)

    @property
    def request(self) -> FetchRequest:
        speaker = SPEAKERS[self.speaker.currentData()]
        folder = self.folder.path or self._default_folder()
        return FetchRequest(speaker, folder, self.compact.isChecked())

    def _source_name(self) -> str:
        return SPEAKERS[self.speaker.currentData()].corpus_name


class ScriptForm(_Form):
    def __init__(self, parent: QWidget, voice: VoiceData | None, *, adds_to_voice: bool) -> None:
        self._voice = voice
        self.text = _PathBox("Text", folder=False)
        self.text.box.setPlaceholderText("The bundled sentences, or a file of your own")
        self.gaps = QCheckBox("Only what this voice lacks")
        self.gaps.setEnabled(voice is not None)
        self.gaps.setChecked(voice is not None and adds_to_voice)
        self.emphasis = QCheckBox("Tell emphasised vowels from plain ones")
        self.tones = QCheckBox("Tell diphones apart by boundary tone")
        self.word_list = QCheckBox("A word list instead: “Ace, ace, ace. Ace? Ace!”")
        for box in (self.emphasis, self.tones):
            self.word_list.toggled.connect(box.setDisabled)
        self.limit = QSpinBox(maximum=1_000_000, singleStep=100)
        self.limit.setSpecialValueText("No limit")
        boxes = ("Cover", self.gaps), ("", self.emphasis), ("", self.tones), ("", self.word_list)
        rows = ("Text", self.text), *boxes, ("Most words", self.limit)
        super().__init__(parent, "Design a Script", "Design", *rows)

    @property
    def request(self) -> ScriptRequest:
        return ScriptRequest(
            self.text.path or BUNDLED_SCRIPT,
            self._voice if self.gaps.isChecked() else None,
            Detail(self.emphasis.isChecked(), self.tones.isChecked()),
            self.limit.value() or None,
            self.word_list.isChecked(),
        )
