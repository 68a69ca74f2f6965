"""The five operations, each as stages that a user would expect to happen whole or not at all.

`read` gives the user's data through the product's readers. The last stage is never interrupted:
it is the next run after the one before it.
"""

import shutil
import zlib
from collections.abc import Callable
from contextlib import contextmanager
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path
from unittest.mock import patch

import numpy as np

from tests.evaluation.listening import made
from workbench.audio.sound import Sound, read_sound
from workbench.base.errors import WorkbenchError
from workbench.base.resource_paths import SAMPLE_CORPUS
from workbench.corpus.annotation.provenance import RecordingTiers, labels_of, read_record
from workbench.corpus.annotation.tier_edits import new_grid, set_label
from workbench.corpus.autolabel.annotate import annotate
from workbench.corpus.layout.discovery import open_corpus
from workbench.corpus.recording_session import RecordingSession
from workbench.evaluation.listening.design.design import load_design, save_design
from workbench.evaluation.listening.running.answers import collect_answers, import_answer_files
from workbench.evaluation.listening.running.frozen_test import load_test
from workbench.evaluation.listening.running.session import ListenerSession
from workbench.formats.annotations import annotation_bytes, read_annotation
from workbench.gui.corpus.model.annotation_document import AnnotationDocument
from workbench.project.project import Project, ProjectSentence
from workbench.project.project_file import load_project, save_project
from workbench.project.user_data.recent import remember
from workbench.project.user_data.recovery import UnsavedCopy, claim_abandoned
from workbench.voice.build import training
from workbench.voice.build.builder import build_voice
from workbench.voice.loading import load_voice


@dataclass(frozen=True)
class Operation:
    prepare: Callable[[Path], object]
    stages: dict[str, Callable[[Path], object]]
    read: Callable[[Path], object]


@contextmanager
def training_once():
    """Training writes nothing, so the first build's models stand in for those of the rest."""
    train, kept = training.train_models, []

    def once(*arguments):
        kept[:] = kept or [train(*arguments)]
        return kept[0]

    with patch.object(training, "train_models", once):
        yield


def _work(size):
    return Project(tuple(ProjectSentence(f"We saw {n} ships.") for n in range(size)))


def _autosave(size, root):
    remember(root / "study.prosody")  # as opening it does
    copy = UnsavedCopy()
    try:
        copy.write(_work(size), None)
    finally:
        copy.release()


def _save(size, root):
    found = claim_abandoned()
    save_project(_work(size), root / "study.prosody")
    remember(root / "study.prosody")
    if found:
        found.copy.discard()


def _read_project(root):
    path = root / "study.prosody"
    saved = load_project(path)[0] if path.exists() else None
    if found := claim_abandoned():
        found.copy.release()
    return saved, found.project if found else saved


def _make_corpus(root):
    audio = min((SAMPLE_CORPUS / "wavs").glob("*.flac"), key=lambda path: path.stat().st_size)
    (root / "corpus").mkdir()
    shutil.copyfile(audio, root / "corpus/a.flac")
    grid = read_annotation(SAMPLE_CORPUS / f"TextGrid/{audio.stem}.TextGrid")
    aligned = tuple(tier for tier in grid.tiers if tier.name in ("words", "phones"))
    path = root / "corpus/a.TextGrid"
    path.write_bytes(annotation_bytes(replace(grid, tiers=aligned), path))


def _annotate(root):
    for skipped in annotate(open_corpus(root / "corpus")).skipped:
        raise WorkbenchError(skipped.reason)


def _edit(label, confirmed, root):
    """As the Corpus workspace does: a new label, and that many automatic ones confirmed."""
    document = AnnotationDocument(open_corpus(root / "corpus").recordings[0])
    grid, record = document.content.grid, document.content.record
    tier = next(tier for tier in grid.tiers if tier.name == "syllables")
    record = record.confirming(tier.name, labels_of(tier)[:confirmed])
    document.edit("Edit", RecordingTiers(set_label(grid, 0, 0, label), record))
    document.save()


def _read_labels(root):
    (recording,) = open_corpus(root / "corpus").recordings
    return read_annotation(recording.textgrid), read_record(recording.textgrid)


def _build(name, root, compact=False):
    build_voice(root / "corpus", root / "voice", name=name, compact=compact)


def _read_voice(root):
    if not (root / "voice/voice.json").exists():
        return None
    voice = load_voice(root / "voice")  # which checks every array but the audio
    return voice.description.name, zlib.crc32(voice.audio.tobytes())


def _record(level, root, is_usable=True):
    studio = RecordingSession(root / "me")
    studio.save(studio.prompts[0], Sound(np.full(16000, level / 10), 16000), is_usable=is_usable)


def _record_and_label(root):
    RecordingSession(root / "me").use_script(["One."])
    _record(1, root)
    path = root / "me/takes/take_0001.TextGrid"
    path.write_bytes(annotation_bytes(set_label(new_grid(1, ["level"], []), 0, 0, "1"), path))


def _restore(root):
    studio = RecordingSession(root / "me")
    studio.restore(studio.prompts[0], 1)


def _read_takes(root):
    """The script, the take in use, every take, and those that have their labels beside them."""
    studio = RecordingSession(root / "me")
    line, levels, labelled = studio.prompts[0], [], set()
    (recording,) = open_corpus(root / "me").recordings
    assert recording.audio == studio.audio(line)
    for audio in (studio.audio(line, aside) for aside in (None, *studio.set_aside(line))):
        sound = read_sound(audio)
        levels.append(round(10 * sound.samples[-1]))
        assert (sound.duration_s, audio.with_suffix(".txt").read_text()) == (1, "One.\n")
        if (grid := audio.with_suffix(".TextGrid")).exists():
            label = read_annotation(grid).tiers[0].intervals[0].text
            assert label == str(levels[-1]), "A take has another's labels."
            labelled.add(levels[-1])
    return studio.prompts, levels[0], set(levels), labelled


def _design(root):
    design = made.design_of(root / "sounds", "preference", ("s1", "s2", "s3"))
    save_design(design, root / "design.json")


def _change_design(root):
    save_design(replace(load_design(root / "design.json"), seed=2), root / "design.json")


def _freeze(root):
    made.frozen(load_design(root / "design.json"), root / "test")


def _answer(root):
    ListenerSession(load_test(root / "test"), "first").answer([0], 1, 1.0)


def _import(root):
    # A second listener, as the web page would send them.
    test = load_test(root / "test")
    elsewhere = replace(test, folder=root.parent / "sent")
    elsewhere.folder.mkdir(exist_ok=True)
    import_answer_files(test, [made.answer(elsewhere, "second", lambda _: [1])])


def _read_test(root):
    seed = load_design(root / "design.json").seed
    if not (root / "test/test.json").exists():
        return seed, None, []
    test = load_test(root / "test")
    test.check_stimuli()
    found = collect_answers(test)
    assert not found.left_out
    return seed, test.manifest, sorted((n, file.answers) for n, file in found.by_listener.items())


OPERATIONS = {
    "project save": Operation(
        lambda _: None,
        {
            "first autosave": partial(_autosave, 2),
            "first save": partial(_save, 2),
            "autosave": partial(_autosave, 300),
            "save": partial(_save, 300),
            "next": partial(_autosave, 4),
        },
        _read_project,
    ),
    "TextGrid save": Operation(
        _make_corpus,
        {
            "annotate": _annotate,
            "label": partial(_edit, "breath", 0),
            "confirm": partial(_edit, "breath", 1),
            "label and confirm": partial(_edit, "click", 2),
            "next": partial(_edit, "cough", 3),
        },
        _read_labels,
    ),
    "voice build": Operation(
        _make_corpus,
        {
            "build": partial(_build, "first"),
            "rebuild": partial(_build, "second", compact=True),
            "next": partial(_build, "third"),
        },
        _read_voice,
    ),
    "recording": Operation(
        _record_and_label,
        {
            "script": lambda root: RecordingSession(root / "me").use_script(["One.", "Two."]),
            "retake": partial(_record, 2),
            "broken take": partial(_record, 3, is_usable=False),
            "restore": _restore,
            "next": partial(_record, 4),
        },
        _read_takes,
    ),
    "listening test": Operation(
        _design,
        {
            "design": _change_design,
            "freeze": _freeze,
            "begin": lambda root: ListenerSession(load_test(root / "test"), "first"),
            "answer": _answer,
            "import": _import,
            "next": _answer,
        },
        _read_test,
    ),
}
