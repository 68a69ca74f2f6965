"""Ask for a name, and write a figure there without holding up the window."""

from collections.abc import Callable
from pathlib import Path

from PySide6.QtCore import QObject

from workbench.files.atomic_write import write_files
from workbench.gui.plots.figure import FIGURE_KINDS, Figure
from workbench.gui.qt.worker import Worker
from workbench.gui.widgets.dialogs import Dialogs


class FigureExport:
    def __init__(self, dialogs: Dialogs, parent: QObject) -> None:
        self._dialogs, self.worker = dialogs, Worker(parent, must_finish=True)

    def ask(self, stem: str, make: Callable[[], Figure]) -> None:
        dialogs = self._dialogs

        def write(path: Path) -> None:
            with dialogs.reporting_errors():
                figure = make()
                self.worker.submit(
                    lambda _: write_files({path: figure.encode(path)}),
                    lambda _: dialogs.succeed(f"Exported {path.name}"),
                    dialogs.fail,
                )

        dialogs.to_save("Export a Figure", stem, FIGURE_KINDS, write).open()
