"""What stands in place of the plots while there is nothing to draw."""

from PySide6.QtCore import Qt, QTimer
from PySide6.QtWidgets import QLabel, QProgressBar, QWidget

from workbench.gui.widgets.controls import named
from workbench.gui.widgets.layouts import vbox

_SLOW_MS = 3000  # after which a wait is explained


class Placeholder(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.label = QLabel(alignment=Qt.AlignmentFlag.AlignCenter)
        self.bar = named(QProgressBar(textVisible=False), "Progress")
        self.bar.setFixedWidth(360)
        self.setLayout(column := vbox(None, self.label, self.bar, None))
        column.setAlignment(self.bar, Qt.AlignmentFlag.AlignHCenter)
        self._message = self._if_slow = ""
        self._timer = QTimer(self, singleShot=True, interval=_SLOW_MS)
        self._timer.timeout.connect(self._explain)

    def show_progress(
        self, message: str, done: int = 0, total: int = 0, *, if_slow: str = ""
    ) -> None:
        """With a total of 0, the bar only shows that something is going on."""
        self._say(message, if_slow)
        self.bar.setRange(0, total)
        self.bar.setValue(done)
        self.bar.show()

    def show_hint(self, message: str) -> None:
        self._say(message, "")
        self.bar.hide()

    def _say(self, message: str, if_slow: str) -> None:
        if message != self._message:
            self._message, self._if_slow = message, if_slow
            self.label.setText(message)
            self._timer.stop()
            if if_slow:
                self._timer.start()

    def _explain(self) -> None:
        self.label.setText(f"{self._message}\n{self._if_slow}")
