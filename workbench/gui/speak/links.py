"""Menu entries that lead to other workspaces: a unit's recording, and a listening test."""

from functools import partial

from workbench.gui.qt.worker import Worker
from workbench.gui.shell.menu_entries import MenuEntries, entry
from workbench.gui.shell.messages import AddStimuli, ShowRecording
from workbench.gui.shell.workspace import Shell
from workbench.gui.speak.model.document import SpeakDocument
from workbench.project.export import render_stars
from workbench.synthesis.provenance import trace_unit


def recording_entries(shell: Shell, document: SpeakDocument) -> MenuEntries:
    def show() -> None:
        view, time_s = document.view, document.axis.attention_s
        if view is None or not time_s:
            document.notify("First point at a unit, or put the cursor on one.")
            return
        rendition, step = view.rendition, view.step_at(time_s)
        unit = trace_unit(view.voice, int(rendition.units[step]))
        if (corpus := view.voice.description.corpus_folder) is None:
            document.notify("This voice does not record where its corpus is. Build it again.")
        elif not corpus.exists():
            document.notify(f"The corpus that this voice was built from is no longer at {corpus}.")
        else:
            end_s = unit.start_s + unit.duration_s
            shell.send(ShowRecording(corpus, unit.recording, unit.start_s, end_s))

    if not shell.accepts(ShowRecording):
        return {}
    return {"Marks": [entry(shell.window, "&Open the Unit's Recording", show, "Shift+H")]}


def listening_entries(shell: Shell, document: SpeakDocument, worker: Worker) -> MenuEntries:
    def send() -> None:
        if not (document.engine and any(sentence.stars for sentence in document.project.sentences)):
            document.notify("First star the variants that listeners should hear.")
            return
        worker.submit(
            partial(render_stars, document.engine, document.project),
            lambda sounds: shell.send(AddStimuli(tuple(sounds))),
            lambda error: document.notify(str(error)),
        )

    def show_progress(stage: str, done: int, total: int) -> None:
        shell.window.statusBar().showMessage(f"{stage}: {done + 1} of {total}", 2000)

    if not shell.accepts(AddStimuli):
        return {}
    worker.progressed.connect(show_progress)
    name = "Send the Stars to a &Listening Test"
    return {"File": [entry(shell.window, name, send, "Ctrl+Shift+L")]}
