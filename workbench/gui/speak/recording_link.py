"""The way from the unit under the cursor to its recording, in whichever workspace shows those."""

from workbench.gui.plots.time_axis import TimeAxis
from workbench.gui.shell.menu_entries import MenuEntries, entry
from workbench.gui.shell.messages import ShowRecording
from workbench.gui.shell.workspace import Shell
from workbench.gui.speak.commands.edit_commands import EditCommands
from workbench.gui.speak.model.unit_trace import trace_unit


def recording_entries(shell: Shell, commands: EditCommands, axis: TimeAxis) -> MenuEntries:
    if not shell.accepts(ShowRecording):
        return {}

    def show() -> None:
        if commands.document.view is None or not axis.attention_s:
            commands.notify("First point at a unit, or put the cursor on one.")
            return
        rendition, step = (
            commands.document.view.rendition,
            commands.document.view.step_at(axis.attention_s),
        )
        unit = trace_unit(rendition.voice, int(rendition.selection.units[step]))
        if (corpus := rendition.voice.description.corpus_folder) is None:
            commands.notify("This voice does not record where its corpus is. Build it again.")
        elif not corpus.exists():
            commands.notify(f"The corpus that this voice was built from is no longer at {corpus}.")
        else:
            end_s = unit.start_s + unit.duration_s
            shell.send(ShowRecording(corpus, unit.recording, unit.start_s, end_s))

    return {"Marks": [entry(shell.window, "&Open the Unit's Recording", show, "Shift+H")]}
