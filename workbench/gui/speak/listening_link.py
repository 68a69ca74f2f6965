"""The way from a project's stars to a listening test, in whichever workspace designs those."""

from functools import partial

from PySide6.QtCore import QObject

from workbench.gui.qt.worker import Worker
from workbench.gui.shell.menu_entries import MenuEntries, entry
from workbench.gui.shell.messages import AddStimuli
from workbench.gui.shell.workspace import Shell
from workbench.gui.speak.commands.edit_commands import EditCommands
from workbench.project.export import render_stars


class ListeningLink(QObject):
    def __init__(self, shell: Shell, commands: EditCommands) -> None:
        super().__init__(commands)
        self._shell, self._commands, self.worker = shell, commands, Worker(self)
        send = entry(
            shell.window, "Send the Stars to a &Listening Test", self._send, "Ctrl+Shift+L"
        )
        self.menu_actions: MenuEntries = {"File": [send]} if shell.accepts(AddStimuli) else {}
        self.worker.progressed.connect(self._show_progress)

    def _send(self) -> None:
        commands, document = self._commands, self._commands.document
        if not (document.engine and any(own.stars for own in document.project.sentences)):
            commands.notify("First star the variants that listeners should hear.")
            return
        self.worker.submit(
            partial(render_stars, document.engine, document.project),
            lambda sounds: self._shell.send(AddStimuli(tuple(sounds))),
            lambda error: commands.notify(str(error)),
        )

    def _show_progress(self, stage: str, done: int, total: int) -> None:
        self._shell.window.statusBar().showMessage(f"{stage}: {done + 1} of {total}", 2000)
