import hashlib
import json
import re

import pytest

from tests.voice.english import PHONE_IDS
from tests.voice.mirror import TOP, packed, serving, speaker_files
from workbench.project.user_data.known_voices import known_voices
from workbench.voice.statistics.phone_pairs import count_diphones


@pytest.fixture(autouse=True)
def mirror(monkeypatch, tmp_path):
    monkeypatch.setenv("WORKBENCH_DATA", str(tmp_path / "data"))
    with serving(monkeypatch) as mirror:
        yield mirror


def test_info_prints_every_count_in_a_matrix_that_fits_a_terminal(run, voice, voice_folder):
    status, out, _ = run("voice", "info", voice_folder)
    manifest = voice_folder / "voice.json"
    arrays = voice_folder / json.loads(manifest.read_bytes())["folder"]
    size = sum(path.stat().st_size for path in (manifest, *arrays.iterdir()))
    assert status == 0
    assert f"{size / 1e6:.1f} MB" in out
    assert re.search(r"^H-H% +\d+ +\d+ +\d+/15", out, re.MULTILINE)
    counts, seen = count_diphones(voice)[0].counts, 0
    for block in out.split("100 or more)\n\n")[1].split("\n\n")[:2]:
        head, *rows = block.splitlines()
        for row in rows:
            assert len(row) <= 80
            for at in range(4, len(row), 3):
                if cell := row[at : at + 3].strip():
                    count = counts[PHONE_IDS[row[:4].strip()], PHONE_IDS[head[at : at + 3].strip()]]
                    assert cell == ("++" if count > 99 else str(count or "."))
                    seen += 1
    assert seen == counts.size - 1


def test_fetch_builds_a_voice_and_keeps_its_licence(run, mirror, sample_takes, tmp_path):
    mirror.data = packed(speaker_files(sample_takes[:2]))
    assert "is not the expected file" in run("voice", "fetch", "slt", "-o", "voice")[0]
    checksum = hashlib.sha256(mirror.data).hexdigest()
    options = "--url", mirror.url, "--sha256", checksum, "--compact"
    status, out, _ = run("voice", "fetch", "SLT", "-o", "voice", *options)
    assert status == 0
    assert all(part in out for part in ("2 used, 0 skipped", "NIP database:   2 sentences"))
    assert "compact" in out
    assert "H-H%" not in out
    for folder in (tmp_path / "voice", tmp_path / "data" / "corpora" / TOP):
        assert (folder / "COPYING").read_text() == "The licence.\n"
    assert [known.folder for known in known_voices().voices] == [(tmp_path / "voice").resolve()]


def test_fetch_lists_the_speakers_and_names_an_unknown_one(run, mirror):
    status, out, _ = run("voice", "fetch")
    assert (status, len(out.splitlines())) == (0, 18)
    assert "no speaker “xyz”" in run("voice", "fetch", "xyz")[0]
    assert mirror.requests == []
