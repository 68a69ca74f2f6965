"""What stands in place of the plots while there is nothing to draw."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QLabel, QProgressBar, QVBoxLayout, QWidget


class Waiting(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.label, self.bar = QLabel(), QProgressBar()
        self.label.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self.bar.setAccessibleName("Progress")
        self.bar.setTextVisible(False)
        self.bar.setFixedWidth(360)
        column = QVBoxLayout(self)
        column.addStretch()
        column.addWidget(self.label)
        column.addWidget(self.bar, alignment=Qt.AlignmentFlag.AlignHCenter)
        column.addStretch()

    def show_progress(self, message: str, done: int = 0, total: int = 0) -> None:
        """With a total of 0, the bar only shows that something is going on."""
        self.label.setText(message)
        self.bar.setRange(0, total)
        self.bar.setValue(done)
        self.bar.show()

    def show_hint(self, message: str) -> None:
        self.label.setText(message)
        self.bar.hide()
