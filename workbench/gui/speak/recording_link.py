"""The way from the unit under the cursor to its recording, in whichever workspace shows those."""

from workbench.gui.plots.time_axis import TimeAxis
from workbench.gui.shell.menu_entries import MenuEntries, entry
from workbench.gui.shell.messages import ShowRecording
from workbench.gui.shell.workspace import Shell
from workbench.gui.speak.model.unit_trace import trace_unit
from workbench.gui.speak.model.view_state import ViewState


def recording_entries(shell: Shell, stage: ViewState, axis: TimeAxis) -> MenuEntries:
    if not shell.accepts(ShowRecording):
        return {}
    editor = stage.editor

    def show() -> None:
        if stage.scene is None or not axis.attention_s:
            editor.notify("First point at a unit, or put the cursor on one.")
            return
        rendition, step = stage.scene.rendition, stage.scene.step_at(axis.attention_s)
        unit = trace_unit(rendition.voice, int(rendition.selection.units[step]))
        if (corpus := rendition.voice.description.corpus_folder) is None:
            editor.notify("This voice does not record where its corpus is. Build it again.")
        elif not corpus.exists():
            editor.notify(f"The corpus that this voice was built from is no longer at {corpus}.")
        else:
            end_s = unit.start_s + unit.duration_s
            shell.send(ShowRecording(corpus, unit.recording, unit.start_s, end_s))

    return {"Marks": [entry(shell.window, "&Open the Unit's Recording", show, "Shift+H")]}
