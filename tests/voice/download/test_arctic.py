import tarfile
from dataclasses import replace

import pytest

from tests.voice.mirror import TOP, packed, serving
from workbench.base.errors import WorkbenchError
from workbench.corpus.jobs import Cancelled
from workbench.voice.download import archive
from workbench.voice.download.arctic import SPEAKERS, fetch_corpus, fetch_voice

FILES = [
    (f"{TOP}/COPYING", b"The licence."),
    (f"{TOP}/etc/txt.done.data", b'( arctic_a0001 "Hello." )\n'),
    (f"./{TOP}/wav/arctic_a0001.wav", b"sound" * 100),
]


@pytest.fixture(autouse=True)
def mirror(monkeypatch):
    with serving(monkeypatch) as mirror:
        yield mirror


def everything_in(folder):
    return sorted(p.relative_to(folder).as_posix() for p in folder.rglob("*") if not p.is_dir())


def test_only_the_recordings_their_texts_and_the_licence_are_kept(mirror, tmp_path):
    extras = [(f"{TOP}/orig/arctic_a0001.wav", b"x"), (f"{TOP}/bin/run", (tarfile.SYMTYPE, "x"))]
    speaker = mirror.offer(packed([*FILES, *extras]))
    for _ in range(2):
        fetch_corpus(speaker, tmp_path / "slt")
    kept = ["slt/COPYING", "slt/etc/txt.done.data", "slt/wav/arctic_a0001.wav"]
    assert everything_in(tmp_path) == kept
    assert (tmp_path / kept[2]).read_bytes() == FILES[2][1]
    assert mirror.requests == [f"/packed/{TOP}.tar.bz2"]


@pytest.mark.parametrize(
    ("name", "content", "cause"),
    [
        ("{here}/escaped", b"x", "leads outside"),
        ("../../escaped", b"x", "leads outside"),
        (f"{TOP}/wav/../../../../escaped.wav", b"x", "leads outside"),
        (f"{TOP}/wav/..\\..\\escaped.wav", b"x", "leads outside"),
        ("C:escaped", b"x", "leads outside"),
        (f"{TOP}/wav/a.wav", (tarfile.SYMTYPE, "{here}/escaped"), "not a plain file"),
        (f"{TOP}/wav/a.wav", (tarfile.LNKTYPE, f"{TOP}/COPYING"), "not a plain file"),
        (f"{TOP}/wav/a.wav", (tarfile.CHRTYPE, ""), "not a plain file"),
        (f"{TOP}/wav/a.wav", (tarfile.FIFOTYPE, ""), "not a plain file"),
        (f"{TOP}/wav/nul.wav", b"x", "not a plain file"),
    ],
)
def test_an_unsafe_archive_writes_nothing(mirror, tmp_path, name, content, cause):
    if isinstance(content, tuple):
        content = content[0], content[1].format(here=tmp_path)
    speaker = mirror.offer(packed([*FILES, (name.format(here=tmp_path), content)]))
    with pytest.raises(WorkbenchError, match=cause):
        fetch_corpus(speaker, tmp_path / "a" / "b" / "slt")
    assert everything_in(tmp_path) == []


def test_a_linked_folder_is_not_written_through(mirror, tmp_path):
    (tmp_path / "outside").mkdir()
    link = f"{TOP}/wav", (tarfile.SYMTYPE, str(tmp_path / "outside"))
    fetch_corpus(mirror.offer(packed([link, *FILES])), tmp_path / "slt")
    assert everything_in(tmp_path / "outside") == []
    assert not (tmp_path / "slt" / "wav").is_symlink()


@pytest.mark.parametrize(
    "cause", ["cut short", "SHA-256", "404", "not a tar", "damaged", "lacks", "far larger"]
)
def test_a_bad_download_names_its_cause_and_leaves_nothing(mirror, tmp_path, monkeypatch, cause):
    data = {
        "not a tar": b"<html>Moved</html>",
        "damaged": packed(FILES)[:-40],
        "lacks": packed(FILES[:1]),
        "far larger": packed([*FILES, (f"{TOP}/wav/zeros.wav", bytes(200_000))]),
    }
    monkeypatch.setattr(archive, "LARGEST_BYTES", 100_000)
    speaker = mirror.offer(data.get(cause, packed(FILES)))
    mirror.sent_bytes = 100 if cause == "cut short" else None
    others = {"SHA-256": replace(speaker, sha256="0" * 64), "404": SPEAKERS["bdl"]}
    with pytest.raises(WorkbenchError, match=cause):
        fetch_voice(others.get(cause, speaker), tmp_path, tmp_path / "voice")
    assert list(tmp_path.iterdir()) == []


def test_a_server_that_never_answers_is_given_up(mirror, tmp_path, monkeypatch):
    monkeypatch.setattr(archive, "TIMEOUT_S", 0.05)
    mirror.shutdown()  # it still holds its port
    with pytest.raises(WorkbenchError, match=r"Cannot download .*timed out"):
        fetch_corpus(SPEAKERS["slt"], tmp_path / "slt")
    assert list(tmp_path.iterdir()) == []


@pytest.mark.parametrize("stage", ["Downloading", "Unpacking"])
def test_cancelling_leaves_nothing(mirror, tmp_path, stage):
    def progress(name, done, total):
        if name.startswith(stage):
            raise Cancelled

    with pytest.raises(Cancelled):
        fetch_corpus(mirror.offer(packed(FILES)), tmp_path / "slt", progress)
    assert list(tmp_path.iterdir()) == []


@pytest.mark.parametrize("taken", ["voice", TOP])
def test_a_folder_with_other_files_is_refused_before_the_download(mirror, tmp_path, taken):
    (tmp_path / taken).mkdir()
    (tmp_path / taken / "thesis.txt").write_text("Mine")
    with pytest.raises(WorkbenchError, match="other files"):
        fetch_voice(mirror.offer(packed(FILES)), tmp_path, tmp_path / "voice")
    assert (mirror.requests, everything_in(tmp_path)) == ([], [f"{taken}/thesis.txt"])
