import shutil
from pathlib import Path

import pytest

from workbench.project.user_data.known_voices import (
    KnownVoice,
    KnownVoices,
    known_voices,
    remember_recording_folder,
)


@pytest.fixture
def stored(tmp_path, monkeypatch):
    monkeypatch.setenv("WORKBENCH_DATA", str(tmp_path))
    return tmp_path / "voices.json"


def test_version_1_opens_and_survives_a_change(stored):
    shutil.copy(Path(__file__).parents[1] / "voices_version_1.json", stored)
    folder = Path("voices/Zoë")
    remember_recording_folder(folder, Path("100%41"))
    assert known_voices() == KnownVoices(
        voices=(KnownVoice(folder, "Zoë", Path("corpora/zoe"), compact=True),),
        latest=folder,
        recording_folders=[(None, Path("corpora/new")), (folder, Path("100%41"))],
    )


@pytest.mark.parametrize("content", ["{", '{"latest": 3}'])
def test_a_damaged_list_is_an_empty_one(stored, content):
    stored.write_text(content)
    assert known_voices() == KnownVoices()
