"""The unit under the cursor: its recording, its word and its costs."""

from html import escape

from PySide6.QtCore import Qt
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QLabel, QMenu, QScrollArea

from workbench.gui.speak.editor import Editor
from workbench.gui.speak.provenance import Provenance, step_at, trace_unit
from workbench.gui.speak.sound_track import ipa
from workbench.gui.theme import APPEARANCE
from workbench.gui.time_axis import TimeAxis
from workbench.synthesis.rendition import Rendition
from workbench.text.phones import SILENCE

_WORDS_AROUND = 2
_HINT = "Point at a sound, or click on it, to see the recording that it came from and its costs."


class Inspector(QScrollArea):
    def __init__(self, editor: Editor, axis: TimeAxis) -> None:
        super().__init__()
        document, theme = editor.document, APPEARANCE.theme
        self.menu_actions: dict[str, list[QAction | QMenu | None]] = {}
        self._document, self._axis, self._theme = document, axis, theme
        self._shown: tuple[Rendition, int] | None = None
        self.label = QLabel()
        self.label.setTextFormat(Qt.TextFormat.RichText)
        self.label.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        self.label.setAlignment(Qt.AlignmentFlag.AlignTop)
        self.label.setWordWrap(True)
        self.label.setMargin(8)
        self.label.setStyleSheet(f"QLabel {{ background: {theme.paper}; }}")
        self.setAccessibleName("Inspector")
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.setWidget(self.label)
        self.setWidgetResizable(True)
        self.setMinimumHeight(160)
        document.choice_changed.connect(self._follow)
        axis.cursor_moved.connect(self._follow)

    def _follow(self) -> None:
        if self._axis.attention_s == 0:
            self._shown = None
            self.label.setText(f"<span style='color: {self._theme.muted}'>{_HINT}</span>")
        elif rendition := self._document.rendition:
            wanted = rendition, step_at(rendition, self._axis.attention_s)
            if wanted != self._shown:
                self._shown = wanted
                self.label.setText(self._describe(trace_unit(*wanted)))

    def _describe(self, unit: Provenance) -> str:
        name = "silence" if unit.phone == SILENCE else f"/{ipa(unit.phone)}/ {unit.phone}"
        place = f", in “{escape(unit.word)}”" if unit.word else ""
        rows = {
            "Recording": escape(unit.recording),
            "Cut from": self._context(unit),
            "At": f"{unit.start_s:.3f} s, for {unit.duration_s * 1000:.0f} ms",
            "Candidate": f"{unit.candidate + 1} of {unit.candidates}",
            "Target cost": f"{unit.target_cost:.2f}",
            "Join cost": "0 (no join)" if unit.join_cost is None else f"{unit.join_cost:.2f}",
        }
        table = "".join(
            f"<tr><td width=82 style='color: {self._theme.muted}'>{key}</td><td>{value}</td></tr>"
            for key, value in rows.items()
        )
        return (
            f"<b style='font-size: 14px'>{name}</b>&nbsp; "
            f"{'first' if unit.first_half else 'second'} half{place}"
            f"<table cellspacing=0 cellpadding=1 style='margin-top: 5px'>{table}</table>"
        )

    def _context(self, unit: Provenance) -> str:
        if (at := unit.recorded_word) is None:
            return "a pause"
        words = [escape(word) for word in unit.recorded_words]
        words[at] = f"<b>{words[at]}</b>"
        first, last = max(at - _WORDS_AROUND, 0), at + _WORDS_AROUND + 1
        return "… " * (first > 0) + " ".join(words[first:last]) + " …" * (last < len(words))
