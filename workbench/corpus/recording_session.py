"""A script and its takes, kept in a corpus in a layout that `voice build` takes.

    takes/script.json                     the lines, and the name of each one's recording
    takes/take_0001.wav, take_0001.txt    the take in use, and its transcript
    takes/.aside/take_0001/1/…            each other take with its files; no build sees it

Whether a line has been recorded is read from the files, so a crash leaves nothing to mend.
"""

import re
import shutil
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

import msgspec

from workbench.audio.file_formats import AUDIO_SUFFIXES
from workbench.audio.sound import Sound, encode
from workbench.base.errors import WorkbenchError
from workbench.base.resource_paths import SAMPLE_CORPUS
from workbench.files.atomic_write import (
    draft_beside,
    draft_folder,
    sync_folder,
    write_with_folders,
    writing,
)
from workbench.files.text_files import read_bytes, read_text

VERSION = 1
_TAKES, _ASIDE, _SCRIPT = "takes", ".aside", "script.json"
_NAME = re.compile(r"take_(\d+)", re.IGNORECASE)


@dataclass(frozen=True)
class Prompt:
    name: str
    text: str


@dataclass(frozen=True)
class _Header:
    version: int


@dataclass(frozen=True)
class _Stored(_Header):
    prompts: tuple[Prompt, ...]


class RecordingSession:
    """A script being recorded into a corpus, whose folder is made when it gets a script."""

    def __init__(self, corpus: Path) -> None:
        if corpus.resolve().is_relative_to(SAMPLE_CORPUS.resolve()):
            raise WorkbenchError("The synthetic sample corpus cannot be added to.")
        self.corpus, self._takes = corpus, corpus / _TAKES
        self.prompts = _read_prompts(self._takes / _SCRIPT)

    def audio(self, prompt: Prompt, aside: int | None = None) -> Path:
        """Return the path of the take in use, or of the take with that `set_aside` number."""
        root = self.corpus if aside is None else self._aside(prompt) / str(aside)
        return root / _TAKES / f"{prompt.name}.wav"

    def is_recorded(self, prompt: Prompt) -> bool:
        return self.audio(prompt).is_file()

    def set_aside(self, prompt: Prompt) -> list[int]:
        """Return the numbers of the line's other takes, in the order they were set aside."""
        return [n for n in self._numbers(prompt) if self.audio(prompt, n).is_file()]

    def use_script(self, lines: Sequence[str]) -> None:
        """Replace the lines that have no take yet. A line that has a take is not added again."""
        earlier = _read_prompts(self._takes / _SCRIPT)
        kept = [prompt for prompt in earlier if self.is_recorded(prompt) or self.set_aside(prompt)]
        known = {prompt.text for prompt in kept}
        # A corpus pairs files by their stems, so a name must be new in all of its folders.
        names = [
            *(prompt.name for prompt in kept),
            *(p.name for p in self.corpus.rglob("[Tt]ake_*")),
        ]
        last = max((int(found[1]) for name in names if (found := _NAME.match(name))), default=0)
        new = [line for line in dict.fromkeys(lines) if line not in known]
        prompts = (*kept, *(Prompt(f"take_{n:04}", text) for n, text in enumerate(new, last + 1)))
        script = msgspec.json.format(msgspec.json.encode(_Stored(VERSION, prompts)))
        write_with_folders({self._takes / _SCRIPT: script})
        self.prompts = prompts

    def save(self, prompt: Prompt, sound: Sound, *, is_usable: bool = True) -> None:
        """Make the sound the line's take in use, or set it aside at once if it is not usable."""
        audio = Path(_TAKES, f"{prompt.name}.wav")
        files = {
            audio.with_suffix(".txt"): f"{prompt.text}\n".encode(),
            audio: encode(sound, audio),
        }
        if is_usable:
            self._put_in_use(prompt, files)
        else:
            self._put_aside(prompt, files)

    def restore(self, prompt: Prompt, aside: int) -> None:
        """Swap a take that was set aside with the take in use."""
        root = self._aside(prompt) / str(aside)
        if not self.audio(prompt, aside).is_file():
            raise WorkbenchError(f"{self.audio(prompt, aside)} is no longer there.")
        self._put_in_use(prompt, _files_in(root))
        with suppress(OSError):  # in one step, so that half of it is never taken for a take
            shutil.rmtree(root.rename(draft_beside(root)))

    def _put_in_use(self, prompt: Prompt, files: dict[Path, bytes]) -> None:
        """Make these files the take in use, and set the old take aside with its annotations.

        Whenever this is cut short, each take is whole somewhere, and none has another's labels.
        """
        old = {path: read_bytes(self.corpus / path) for path in self._files_in_use(prompt)}
        audio = self.audio(prompt).relative_to(self.corpus)
        text = audio.with_suffix(".txt")
        if old:
            self._put_aside(prompt, old)
        stale = dict.fromkeys(self.corpus / path for path in sorted(old.keys() - {audio, text}))
        # There is never a recording without its transcript, nor labels before their recording.
        order = sorted({*files, text}, key=lambda path: (path != text, path != audio))
        new = {self.corpus / path: files.get(path) for path in order}
        if both := stale.keys() & new.keys():  # labels that are to be replaced go first too
            write_with_folders(dict.fromkeys(both))
        write_with_folders({path: None for path in stale if path not in new} | new)

    def _files_in_use(self, prompt: Prompt) -> list[Path]:
        """Return the files of the take in use, relative to the corpus.

        A folder with its own recording of that name keeps its files: it may be another speaker's
        or session's, whose takes are numbered from 1 too.
        """
        named = filter(Path.is_file, self.corpus.rglob(f"{prompt.name}.*"))
        paths = [path.relative_to(self.corpus) for path in named]
        paths = [path for path in paths if not any(part[0] == "." for part in path.parts)]
        others = {path.parts[0] for path in paths if path.suffix.lower() in AUDIO_SUFFIXES}
        return [path for path in paths if path.parts[0] not in others - {_TAKES}]

    def _put_aside(self, prompt: Prompt, files: dict[Path, bytes]) -> None:
        last = max(self._numbers(prompt), default=0)
        if last and files.items() <= _files_in(self._aside(prompt) / str(last)).items():
            return  # by an attempt that failed later
        root = self._aside(prompt) / str(last + 1)
        with writing(root):
            root.parent.mkdir(parents=True, exist_ok=True)
            with draft_folder(root) as draft:
                write_with_folders({draft / path: data for path, data in files.items()})
                for folder in (draft, *filter(Path.is_dir, draft.rglob("*"))):
                    sync_folder(folder)
                draft.rename(root)
        for folder in root.parents[:3]:  # before the take in use is replaced
            sync_folder(folder)

    def _aside(self, prompt: Prompt) -> Path:
        return self._takes / _ASIDE / prompt.name

    def _numbers(self, prompt: Prompt) -> list[int]:
        with suppress(OSError):
            return sorted(int(p.name) for p in self._aside(prompt).iterdir() if p.name.isdecimal())
        return []


def _read_prompts(path: Path) -> tuple[Prompt, ...]:
    with writing(path):
        if not path.exists():
            return ()
    data = read_text(path)
    try:
        if msgspec.json.decode(data, type=_Header).version > VERSION:
            raise WorkbenchError(f"{path} is from a newer version. Update Prosody Workbench.")
        prompts = msgspec.json.decode(data, type=_Stored).prompts
        if len({prompt.name for prompt in prompts if _NAME.fullmatch(prompt.name)}) < len(prompts):
            raise ValueError("a name is repeated, or is not like take_0001")
    except ValueError as error:
        raise WorkbenchError(
            f"{path} is damaged ({error}). Remove it to start a new script; the takes will stay."
        ) from error
    return prompts


def _files_in(root: Path) -> dict[Path, bytes]:
    paths = sorted(path for path in root.rglob("*") if path.is_file())
    return {path.relative_to(root): read_bytes(path) for path in paths}
