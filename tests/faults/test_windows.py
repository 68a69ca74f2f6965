"""Two windows at once, on the files that they share. Those that race are processes."""

import os
from dataclasses import dataclass

import numpy as np
import pytest

from tests.faults.operations import OPERATIONS
from workbench.corpus.annotation.annotation_file import ChangedOnDiskError
from workbench.corpus.annotation.provenance import RecordingTiers, labels_of, read_record
from workbench.corpus.annotation.tier_edits import new_grid, set_label
from workbench.corpus.layout.discovery import open_corpus
from workbench.corpus.layout.recordings import Recording
from workbench.formats.annotations import read_annotation
from workbench.gui.corpus.model.annotation_document import AnnotationDocument
from workbench.gui.corpus.model.autosave import DraftFiles, draft_name
from workbench.project.user_data import user_folder
from workbench.project.user_data.dictionary import dictionary_path, load_dictionary, store_entry
from workbench.project.user_data.known_voices import known_voices, remember_recording_folder
from workbench.project.user_data.recent import recent_files, remember
from workbench.voice import store


def test_windows_that_race_lose_none_of_each_others_entries(tmp_path, monkeypatch):
    monkeypatch.setattr(user_folder, "_LOCK_PATIENCE_S", 120)
    words, children = {first + last for first in "bcd" for last in "aeo"}, []
    for first in "bcd":
        if not (child := os.fork()):
            try:
                for word in (first + last for last in "aeo"):
                    remember(tmp_path / word)
                    remember_recording_folder(tmp_path / word, tmp_path)
                    store_entry(dictionary_path(), word, ("AA1",))
            finally:
                os._exit(0)
        children.append(child)
    for child in children:
        os.waitpid(child, 0)
    assert {path.name for path in recent_files()} == words
    assert {voice.name for voice, _ in known_voices().recording_folders} == words
    assert set(load_dictionary(dictionary_path())) == words


def test_one_windows_confirmations_are_not_saved_over_unasked(tmp_path):
    operation = OPERATIONS["TextGrid save"]
    operation.prepare(tmp_path)
    operation.stages["annotate"](tmp_path)
    (recording,) = open_corpus(tmp_path / "corpus").recordings
    first, second = AnnotationDocument(recording), AnnotationDocument(recording)
    grid, record = first.content.grid, first.content.record
    tier = next(tier for tier in grid.tiers if tier.name == "syllables")
    first.edit("Confirm", RecordingTiers(grid, record.confirming(tier.name, labels_of(tier))))
    second.edit("Label", RecordingTiers(set_label(grid, 0, 0, "breath"), record))
    first.save()
    with pytest.raises(ChangedOnDiskError):
        second.save()
    assert read_record(recording.textgrid) == first.content.record != record


def test_a_voice_that_is_rebuilt_while_it_is_being_opened_opens(tmp_path, monkeypatch):
    @dataclass
    class Tiny:
        description: str
        audio: np.ndarray

    def build(name):
        with store.drafting(tmp_path / "voice") as draft:
            store.publish(Tiny(name, np.zeros(2)), draft)

    def overtaken(*arguments, map_array=store._map_array):
        monkeypatch.setattr(store, "_map_array", map_array)
        build("new")
        return map_array(*arguments)

    build("old")
    monkeypatch.setattr(store, "_map_array", overtaken)
    assert store.load(tmp_path / "voice", Tiny, lambda stored, _: stored).description == "new"


def test_each_window_has_its_own_copy_of_unsaved_labels(tmp_path, data):
    recording, grid = Recording("a", tmp_path / "a.wav"), new_grid(1, ["words"], [])
    first, second, later, name = DraftFiles(), DraftFiles(), DraftFiles(), draft_name(recording)
    first.store({name: set_label(grid, 0, 0, "first")})
    assert not list(second.claim([recording]))
    second.store({name: set_label(grid, 0, 0, "second")})
    second.store({name: None})
    first.release()
    ((_, path),) = later.claim([recording])
    assert read_annotation(path).tiers[0].intervals[0].text == "first"
    later.store({name: None})
    assert not list(data.glob("unsaved labels/*"))
