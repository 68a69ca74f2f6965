"""The CMU ARCTIC speakers, and a voice from one of them."""

import os
import re
from dataclasses import dataclass
from pathlib import Path

from workbench.base.errors import WorkbenchError
from workbench.base.progress import Progress
from workbench.files.atomic_write import draft_folder, write_files, writing
from workbench.files.text_files import read_bytes
from workbench.voice import store
from workbench.voice.download.archive import download, unpack

ADDRESS = "http://festvox.org/cmu_arctic/packed/"
ADDRESS_VARIABLE = "WORKBENCH_ARCTIC_URL"
LICENCE, _INDEX = "COPYING", "etc/txt.done.data"
# Any other audio in an archive would be taken for more recordings.
_KEPT = re.compile(r"wav/\w[\w.-]*\.(wav|flac)|etc/txt\.done\.data|COPYING|README", re.ASCII)


@dataclass(frozen=True)
class ArcticSpeaker:
    code: str
    sex: str
    accent: str
    sha256: str  # of the archive

    @property
    def corpus_name(self) -> str:
        return f"cmu_us_{self.code}_arctic"


# The checksums are those that torchaudio expects. Sex and accent are as pyroomacoustics lists them.
_TABLE = """
aew male   US       645cb33c0f0b2ce41384fdd8d3db2c3f5fc15c1e688baeb74d2e08cab18ab406
ahw male   German   024664adeb892809d646a3efd043625b46b5bfa3e6189b3500b2d0d59dfab06c
aup male   Indian   2c55bc3050caa996758869126ad10cf42e1441212111db034b3a45189c18b6fc
awb male   Scottish d74a950c9739a65f7bfc4dfa6187f2730fa03de5b8eb3f2da97a51b74df64d3c
axb female Indian   dd65c3d2907d1ee52f86e44f578319159e60f4bf722a9142be01161d84e330ff
bdl male   US       26b91aaf48b2799b2956792b4632c2f926cd0542f402b5452d5adecb60942904
clb female US       3f16dc3f3b97955ea22623efb33b444341013fc660677b2e170efdcc959fa7c6
eey female US       8a0ee4e5acbd4b2f61a4fb947c1730ab3adcc9dc50b195981d99391d29928e8a
fem male   Irish    3fcff629412b57233589cdb058f730594a62c4f3a75c20de14afe06621ef45e2
gka male   Indian   dc82e7967cbd5eddbed33074b0699128dbd4482b41711916d58103707e38c67f
jmk male   Canadian 3a37c0e1dfc91e734fdbc88b562d9e2ebca621772402cdc693bbc9b09b211d73
ksp male   Indian   8029cafce8296f9bed3022c44ef1e7953332b6bf6943c14b929f468122532717
ljm female US       b23993765cbf2b9e7bbc3c85b6c56eaf292ac81ee4bb887b638a24d104f921a0
lnh female US       4faf34d71aa7112813252fb20c5433e2fdd9a9de55a00701ffcbf05f24a5991a
rms male   US       c6dc11235629c58441c071a7ba8a2d067903dfefbaabc4056d87da35b72ecda4
rxr male   Dutch    1fa4271c393e5998d200e56c102ff46fcfea169aaa2148ad9e9469616fbfdd9b
slp female Indian   54345ed55e45c23d419e9a823eef427f1cc93c83a710735ec667d068c916abf1
slt female US       7c173297916acf3cc7fcab2713be4c60b27312316765a90934651d367226b4ea
"""
SPEAKERS = {row[:3]: ArcticSpeaker(*row.split()) for row in _TABLE.strip().splitlines()}


def find_speaker(name: str) -> ArcticSpeaker:
    """Return the speaker with this code, or with this name of a corpus."""
    code = name.lower().removeprefix("cmu_us_").removesuffix("_arctic")
    if code not in SPEAKERS:
        raise WorkbenchError(
            f"CMU ARCTIC has no speaker “{name}”. Its speakers are {', '.join(SPEAKERS)}."
        )
    return SPEAKERS[code]


def fetch_corpus(
    speaker: ArcticSpeaker, folder: Path, progress: Progress = lambda *_: None, address: str = ""
) -> None:
    """Put a speaker's recordings at `folder`, whole or not at all, unless they are there."""
    with writing(folder):
        if (folder / _INDEX).is_file():
            return
        if folder.exists() and (not folder.is_dir() or any(folder.iterdir())):
            raise WorkbenchError(f"Cannot put the recordings at {folder}: other files are there.")
    address = address or os.environ.get(ADDRESS_VARIABLE) or ADDRESS
    url = f"{address.rstrip('/')}/{speaker.corpus_name}.tar.bz2"
    place = folder.resolve()
    with writing(folder):
        place.parent.mkdir(parents=True, exist_ok=True)
        with draft_folder(place) as draft:
            archive, corpus = draft / f"{speaker.corpus_name}.tar.bz2", draft / "corpus"
            download(url, archive, speaker.sha256, progress)
            unpack(archive, speaker.corpus_name, _KEPT, corpus, progress)
            if not (corpus / _INDEX).is_file() or not (corpus / "wav").is_dir():
                raise WorkbenchError(
                    f"{archive.name} lacks {speaker.corpus_name}/{_INDEX} or the recordings."
                )
            if place.exists():
                place.rmdir()
            corpus.rename(place)


def fetch_voice(
    speaker: ArcticSpeaker,
    corpora: Path,
    folder: Path,
    progress: Progress = lambda *_: None,
    *,
    address: str = "",
    compact: bool = False,
) -> None:
    """Keep the recordings under `corpora`, and build their voice at `folder`, with the licence."""
    from workbench.voice.build.builder import build_voice  # slow to import

    corpus = corpora / speaker.corpus_name
    if corpus.resolve().is_relative_to(folder.resolve()):
        raise WorkbenchError(f"The recordings cannot be kept inside the voice's folder, {folder}.")
    with store.drafting(folder):  # a folder that will not do is refused before the download
        pass
    fetch_corpus(speaker, corpus, progress, address)
    build_voice(corpus, folder, progress, compact=compact)
    if (corpus / LICENCE).is_file():
        write_files({folder / LICENCE: read_bytes(corpus / LICENCE)})
