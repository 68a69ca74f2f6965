"""A file of each stored format, as a later release might write it."""

import json
import shutil
from pathlib import Path

import pytest

from workbench.base.errors import WorkbenchError
from workbench.corpus.annotation.provenance import Record, read_record, write_with_record
from workbench.corpus.recording_session import RecordingSession
from workbench.evaluation.listening.design.design import Design, Kind, load_design, save_design
from workbench.evaluation.listening.design.freezing import freeze
from workbench.evaluation.listening.running import answers
from workbench.evaluation.listening.running.frozen_test import load_test
from workbench.evaluation.listening.running.session import ListenerSession
from workbench.gui.shell.saved_layout import SavedLayout, load_layout, save_layout
from workbench.project.project import Project
from workbench.project.project_file import load_project, save_project
from workbench.project.user_data.dictionary import load_dictionary, store_entry
from workbench.project.user_data.known_voices import KnownVoices, known_voices, remember_choice
from workbench.project.user_data.recent import forget_all, recent_files, remember
from workbench.voice.build.builder import build_voice
from workbench.voice.loading import load_voice

DESIGN = Design(Kind.PREFERENCE, sentences=("Yes.",), conditions=("read", "spontaneous"))
FROZEN = Path(__file__).parents[1] / "evaluation/listening/version_1/test"


def newer(path, noun):
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(json.dumps({"format": f"prosody-workbench {noun}", "version": 99, "new": 1}))
    return path.read_bytes()


FORMATS = {
    "project": ("a.prosody", load_project, lambda path: save_project(Project(), path)),
    "dictionary": ("a.json", load_dictionary, lambda path: store_entry(path, "a", ("AA1",))),
    "test design": ("a.json", load_design, lambda path: save_design(DESIGN, path)),
    "listening test": (
        "test.json",
        load_test,
        lambda path: freeze(DESIGN, path.parent, None, None),
    ),
    "voice": (
        "voice.json",
        lambda path: load_voice(path.parent),
        lambda path: build_voice(FROZEN / "stimuli", path.parent),
    ),
    "automatic labels": (
        "a.auto.json",
        lambda path: read_record(path.with_name("a.TextGrid")),
        lambda path: write_with_record(path.with_name("a.TextGrid"), b"new", Record()),
    ),
    "script": (
        "takes/script.json",
        lambda path: RecordingSession(path.parents[1]),
        lambda path: RecordingSession(path.parents[1]).use_script(["Yes."]),
    ),
}


@pytest.mark.parametrize("noun", FORMATS)
def test_a_newer_file_is_refused_and_never_written_over(tmp_path, noun):
    name, read, write = FORMATS[noun]
    content = newer(path := tmp_path / "theirs" / name, noun)
    (path.parent / "arrays-0123456789ab").mkdir()  # as a voice has
    with pytest.raises(WorkbenchError, match="Update Prosody Workbench"):
        read(path)
    with pytest.raises(WorkbenchError, match=r"version|in use"):
        write(path)
    assert path.read_bytes() == content and (path.parent / "arrays-0123456789ab").exists()


def test_newer_lists_and_layouts_are_passed_over_and_left_as_they_are(data):
    names = "recent.json", "voices.json", "layout.json"
    contents = [newer(data / name, "list of recent files") for name in names]
    remember(data / "a.prosody")
    forget_all()
    remember_choice(data)
    save_layout(SavedLayout(theme="dark"))
    assert (recent_files(), known_voices(), load_layout()) == ([], KnownVoices(), SavedLayout())
    assert [(data / name).read_bytes() for name in names] == contents


def test_newer_answers_are_named_and_left_out_and_stay_as_they_are(tmp_path):
    test = load_test(shutil.copytree(FROZEN, tmp_path / "test"))
    ((path, sheet),) = answers.collect_answers(test).files.items()
    content = newer(path, "answer file")
    (warning,) = ListenerSession(test, sheet.listener).warnings
    assert "version 99" in warning and path.read_bytes() == content
