"""A word's variants in conversation, with their probabilities, to hear and to pin."""

from dataclasses import dataclass, replace
from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QDialog, QDialogButtonBox, QTreeWidget, QTreeWidgetItem, QWidget

from workbench.base.errors import WorkbenchError
from workbench.gui.qt.worker import Worker
from workbench.gui.speak.commands.edit_commands import EditCommands
from workbench.gui.speak.model.sentence_view import SentenceView
from workbench.gui.speak.model.synthesis_request import SynthesisRequest, SynthesisResult
from workbench.gui.widgets.controls import plain_label
from workbench.gui.widgets.layouts import vbox
from workbench.pronunciation.reduced_word import read_syllables
from workbench.synthesis.engine import Engine
from workbench.text.phones import Phones, without_stress
from workbench.text.reader import read

_HINT = "Choose a variant to hear it. A pinned one stays, however casual the rest."
_Role = QDialogButtonBox.ButtonRole


@dataclass(frozen=True)
class VariantRow:
    heard: Phones
    phones: Phones
    probability: float | None  # None if the model does not offer it
    notes: tuple[str, ...] = ()


def _find_variants(
    unpinned: SynthesisRequest, view: SentenceView, word: int, pinned: Phones | None, engine: Engine
) -> list[VariantRow]:
    """Return a word's variants, with the read and the present ones. The first call is slow."""
    from workbench.pronunciation.reduction import word_variants

    utterance = read(unpinned.text, engine.voice.language, unpinned.dictionary).utterances[0]
    said, breaks = view.rendition.words[word], view.ranked.symbolic.alternatives[0].breaks
    found = word_variants(utterance, word, breaks, engine.phones)
    rows = [VariantRow(variant.heard, variant.phones, variant.probability) for variant in found]
    syllables = read_syllables(utterance.words[word], bool(said.accent))
    careful = tuple(label for syllable in syllables for label in syllable.labels)
    for phones, note in ((careful, "read"), (pinned, "pinned") if pinned else (said.phones, "now")):
        # A row that differs only in stress is the same variant.
        names = [*map(without_stress, phones)]
        same = [[*map(without_stress, row.phones)] == names for row in rows]
        if True not in same:
            rows.append(VariantRow(phones, phones, None))
        at = [*same, True].index(True)
        rows[at] = replace(rows[at], phones=phones, notes=(*rows[at].notes, note))
    return rows


def offer_variants(parent: QWidget, commands: EditCommands, word: int) -> None:
    if commands.document.editable_view is None:
        return
    try:
        VariantsDialog(parent.window(), commands, word).open()
    except WorkbenchError as error:  # the word has no pronunciation but the pinned one
        commands.notify(str(error))


class VariantsDialog(QDialog):
    def __init__(self, parent: QWidget, commands: EditCommands, word: int) -> None:
        view, document = commands.document.editable_view, commands.document
        assert view is not None and document.engine is not None
        self._commands, self._document, self._word = commands, document, word
        said, pinned = view.rendition.words[word], document.marks(word).phones
        unpinned = SynthesisRequest.of(document.with_pronunciation(word, None), document.sentence)
        find = partial(_find_variants, unpinned, view, word, pinned, document.engine)
        super().__init__(parent)
        self.rows: list[VariantRow] = []
        self._text, self._worker = said.text, Worker(self)
        self.setWindowTitle(f"Variants of “{said.text}” in conversation")
        self.list = QTreeWidget()
        self.list.setRootIsDecorated(False)
        self.list.setHeaderLabels(["Heard as", "Spoken with", "Probability", ""])
        self.list.setAccessibleName("Variants")
        self.list.setMinimumSize(500, 220)
        self.message = plain_label("Loading the model…")
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Close)
        self._hear_button = buttons.addButton("&Hear", _Role.ActionRole)
        self._pin_button = buttons.addButton("&Pin", _Role.ActionRole)
        unpin = buttons.addButton("&Unpin", _Role.ResetRole)
        unpin.setEnabled(pinned is not None)
        self._pin_button.setDefault(True)
        self.setLayout(vbox(self.list, self.message, buttons))
        for button, call in ((self._hear_button, self._hear), (self._pin_button, self._pin_chosen)):
            button.setEnabled(False)
            button.clicked.connect(call)
        unpin.clicked.connect(lambda: self._pin(None))
        buttons.rejected.connect(self.reject)
        self.finished.connect(self._finish)
        self.list.setFocus()
        self._worker.submit(lambda _: find(), self._fill, self._show_error)

    def _fill(self, rows: list[VariantRow]) -> None:
        self.rows = rows
        language = self._document.language
        heard, ipa = language.heard_phones, language.phone_set.ipa
        for row in rows:
            signs = "".join(
                heard[label].ipa if label in heard else ipa(label) for label in row.heard
            )
            share = "rare" if row.probability is None else f"{row.probability:.0%}"
            cells = [f"[{signs}]", " ".join(row.phones), share, ", ".join(row.notes)]
            item = QTreeWidgetItem(self.list, cells)
            item.setTextAlignment(2, Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter)
            if {"now", "pinned"} & {*row.notes}:
                self.list.setCurrentItem(item)
        for column in range(3):
            self.list.resizeColumnToContents(column)
            self.list.setColumnWidth(column, self.list.columnWidth(column) + 16)
        self.list.currentItemChanged.connect(self._hear)
        self.list.itemClicked.connect(self._hear)
        self.list.itemDoubleClicked.connect(self._pin_chosen)
        self._hear_button.setEnabled(True)
        self._pin_button.setEnabled(True)
        self.message.setText(_HINT)

    @property
    def _chosen(self) -> Phones:
        return self.rows[self.list.currentIndex().row()].phones

    def _hear(self, *_: object) -> None:
        try:
            project = self._document.with_pronunciation(self._word, self._chosen)
            request = SynthesisRequest.of(project, self._document.sentence)
        except WorkbenchError as error:
            self._show_error(error)
        else:
            self._commands.scheduler.fetch(request, self._play, self._show_error)

    def _play(self, result: SynthesisResult) -> None:
        """Play the word with its neighbours, since a reduced word alone is hard to judge."""
        if result.ranked:
            rendition = result.ranked.renditions[0]
            words = rendition.words[max(self._word - 1, 0) : self._word + 2]
            self._commands.play_sound(rendition.sound.between(words[0].start_s, words[-1].end_s))

    def _pin_chosen(self, *_: object) -> None:
        self._pin(self._chosen)

    def _pin(self, phones: Phones | None) -> None:
        try:
            project = self._commands.prepare_pronunciation(self._word, phones)
        except WorkbenchError as error:
            self._show_error(error)
            return
        self.accept()
        name = "Pronounce" if phones else "Unpin the pronunciation of"
        self._commands.change(project, f"{name} “{self._text}”", play=True)

    def _show_error(self, error: WorkbenchError) -> None:
        self.message.setText(f"Error: {error}")

    def _finish(self) -> None:
        self._commands.scheduler.fetcher.cancel()
        self._worker.cancel()
        self._worker.wait()
        self.deleteLater()
