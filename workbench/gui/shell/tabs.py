"""The window's workspaces. Each is imported when it is first shown, to keep the start quick."""

from workbench.gui.shell.messages import AddStimuli, BuildVoice, OpenCorpus, ShowRecording, UseVoice
from workbench.gui.shell.workspace import Shell, Workspace, WorkspaceTab


def _speak(shell: Shell) -> Workspace:
    from workbench.gui.speak.workspace import SpeakWorkspace

    return SpeakWorkspace(shell)


def _corpus(shell: Shell) -> Workspace:
    from workbench.gui.corpus.workspace import CorpusWorkspace

    return CorpusWorkspace(shell)


def _voice(shell: Shell) -> Workspace:
    from workbench.gui.voice.workspace import VoiceWorkspace

    return VoiceWorkspace(shell)


def _listen(shell: Shell) -> Workspace:
    from workbench.gui.listen.workspace import ListenWorkspace

    return ListenWorkspace(shell)


WORKSPACE_TABS = (
    WorkspaceTab("Speak", 1, _speak, (UseVoice,)),
    WorkspaceTab("Corpus", 2, _corpus, (OpenCorpus, ShowRecording)),
    WorkspaceTab("Voice", 3, _voice, (BuildVoice,)),
    WorkspaceTab("Listen", 4, _listen, (AddStimuli,)),
)
