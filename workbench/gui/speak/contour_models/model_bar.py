"""The row under the text: engine, contour, and buttons for the tools that work on contours."""

from PySide6.QtCore import Qt
from PySide6.QtGui import QAction, QStandardItemModel, QWheelEvent
from PySide6.QtWidgets import QComboBox, QHBoxLayout, QSizePolicy, QWidget

from workbench.gui.speak.contour_models.model_choice import CONTOUR_NAMES, ENGINE_NAMES, ModelChoice
from workbench.gui.widgets.headings import action_row, aside
from workbench.gui.widgets.theme import font
from workbench.synthesis.settings import EngineKind

_ENGINE_TIP = (
    "Unit selection searches all the voice's recordings.\n"
    "Diphones has one unit for each pair of phones, and imposes duration and F0."
)
_CONTOUR_TIP = (
    "The F0 before marks and edits are shaped.\n"
    "NIP superimposes the contours of like stretches of the corpus.\n"
    "Stress groups follows Grønnum's rules, with six parameters."
)


class _Chooser(QComboBox):
    """A combo box that takes neither the focus nor the wheel, since Space must still play."""

    def __init__(self, name: str, tip: str, items: list[str]) -> None:
        super().__init__()
        self.setAccessibleName(name)
        self.setToolTip(tip)
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.setFont(font(11))
        self.setFixedHeight(20)
        self.addItems(items)

    def wheelEvent(self, event: QWheelEvent) -> None:
        event.ignore()


class ModelBar(QWidget):
    def __init__(self, choice: ModelChoice, *tools: QAction) -> None:
        super().__init__()
        self._choice = choice
        self.engine = _Chooser("Engine", _ENGINE_TIP, list(ENGINE_NAMES.values()))
        self.contour = _Chooser("Contour", _CONTOUR_TIP, list(CONTOUR_NAMES.values()))
        self.engine.activated.connect(lambda at: choice.use_engine(list(ENGINE_NAMES)[at]))
        self.contour.activated.connect(lambda at: choice.use_contour(list(CONTOUR_NAMES)[at]))
        self.setSizePolicy(QSizePolicy.Policy.Preferred, QSizePolicy.Policy.Fixed)
        row = QHBoxLayout(self)
        row.setContentsMargins(8, 0, 2, 0)
        row.setSpacing(4)
        for chooser in (self.engine, self.contour):
            row.addWidget(aside(chooser.accessibleName()))
            row.addWidget(chooser)
            row.addSpacing(4)
        row.addStretch(1)
        row.addWidget(action_row(*tools))
        for event in (choice.document.project_changed, choice.document.engine_changed):
            event.connect(self._follow)
        self._follow()

    def _follow(self) -> None:
        in_use, items = self._choice.in_use, self.contour.model()
        assert isinstance(items, QStandardItemModel)
        items.item(0).setEnabled(in_use.engine is not EngineKind.DIPHONE)
        self.engine.setCurrentIndex(list(ENGINE_NAMES).index(in_use.engine or EngineKind.UNITS))
        self.contour.setCurrentIndex(list(CONTOUR_NAMES).index(in_use.contour))
        for chooser in (self.engine, self.contour):
            chooser.setEnabled(self._choice.document.engine is not None)
