"""The window's workspaces. Each is imported when it is first shown, to keep the start quick."""

from workbench.gui.errands import OpenProject, UseVoice
from workbench.gui.workspace import Listing, Shell, Workspace


def _speak(shell: Shell) -> Workspace:
    from workbench.gui.speak.workspace import SpeakWorkspace

    return SpeakWorkspace(shell)


LISTINGS = (Listing("Speak", 1, _speak, (OpenProject, UseVoice)),)
