"""The window's workspaces. Each is imported when it is first shown, to keep the start quick."""

from workbench.gui.errands import OpenCorpus, OpenProject, ShowRecording, UseVoice
from workbench.gui.workspace import Listing, Shell, Workspace


def _speak(shell: Shell) -> Workspace:
    from workbench.gui.speak.workspace import SpeakWorkspace

    return SpeakWorkspace(shell)


def _corpus(shell: Shell) -> Workspace:
    from workbench.gui.corpus.workspace import CorpusWorkspace

    return CorpusWorkspace(shell)


LISTINGS = (
    Listing("Speak", 1, _speak, (OpenProject, UseVoice)),
    Listing("Corpus", 2, _corpus, (OpenCorpus, ShowRecording)),
)
