import shutil
from dataclasses import replace

import numpy as np
import parselmouth
import pytest
from parselmouth.praat import call

from tests.in_english import read
from tests.voice.english import PHONE_IDS
from workbench.base.resource_paths import SAMPLE_CORPUS
from workbench.corpus.annotation.provenance import labels_of
from workbench.corpus.autolabel.annotate import annotate
from workbench.corpus.layout.discovery import open_corpus
from workbench.formats.praat.textgrid import read_textgrid
from workbench.synthesis.engine import Engine
from workbench.synthesis.settings import Settings
from workbench.voice.build import segmentation
from workbench.voice.build.builder import build_voice
from workbench.voice.contexts import Column
from workbench.voice.loading import load_voice
from workbench.voice.store import fingerprint
from workbench.voice.voice import stored_corpus


def built(corpus):
    build_voice(corpus, corpus.parent / "voice")
    return load_voice(corpus.parent / "voice")


def in_praat(path, *command):
    grid = parselmouth.read(str(path))
    call(grid, *command)
    grid.save(str(path))


@pytest.fixture
def twins(tmp_path, sample_takes):
    """An annotated corpus with one sentence twice, so that only a label can part the takes."""
    corpus = tmp_path / "corpus"
    corpus.mkdir()
    for number, (audio, text, _) in enumerate([sample_takes[0], *sample_takes[:4]]):
        shutil.copy(audio, corpus / f"{number}.flac")
        (corpus / f"{number}.txt").write_text(text)
    annotate(open_corpus(corpus))
    return corpus


def last_vowel_from(voice, text):
    best = Engine(voice).speak(read(text).utterances[0], Settings(k=1)).renditions[0]
    phones = best.units // 2
    vowel = phones[voice.units.contexts[phones, Column.SYLLABLE_PART] == 1][-1]
    return int(voice.units.recordings[vowel])


def test_a_corrected_tone_changes_the_selection(twins):
    question = (twins / "0.txt").read_text()[:-1] + "[H-H%]"
    other = {0: 1, 1: 0}[last_vowel_from(built(twins), question)]
    path = twins / f"{other}.TextGrid"
    in_praat(path, "Set point text", 5, len(read_textgrid(path).tiers[4].points), "H-H%")
    assert last_vowel_from(built(twins), question) == other


def test_a_corrected_phone_and_accent_reach_the_voice(twins):
    path = twins / "1.TextGrid"
    accents = labels_of(read_textgrid(path).tiers[3])
    in_praat(path, "Set interval text", 3, 2, "ZH")
    in_praat(path, "Set point text", 4, len(accents), "emphasis")
    units = built(twins).units
    twin, edited = (units.contexts[units.recordings == number] for number in (0, 1))
    assert edited[1, Column.PHONE] == PHONE_IDS["ZH"] != twin[1, Column.PHONE]
    assert (twin[:, Column.EMPHASIS].any(), edited[:, Column.EMPHASIS].any()) == (False, True)


def test_a_rebuild_analyses_only_what_changed_and_equals_a_clean_one(
    twins, tmp_path, monkeypatch, sample_takes
):
    built(twins)
    done, analyse = [], segmentation._analyse
    monkeypatch.setattr(
        segmentation, "_analyse", lambda r, *a: done.append(r.name) or analyse(r, *a)
    )
    in_praat(twins / "2.TextGrid", "Set point text", 4, 1, "L*+H")
    shutil.copy(sample_takes[5][0], twins / "new.flac")
    (twins / "new.txt").write_text(sample_takes[5][1] + " ")
    again = built(twins)
    assert done == ["2", "new"]
    monkeypatch.setenv("WORKBENCH_CACHE", str(tmp_path / "empty"))
    clean = built(twins)
    assert (again.description, fingerprint(again)) == (clean.description, fingerprint(clean))
    assert np.array_equal(again.audio, clean.audio)
    assert np.array_equal(again.units.measures.spectra, clean.units.measures.spectra)


def test_automatic_labels_alone_leave_the_voice_as_it_was(twins):
    annotated = built(twins)
    for path in twins.glob("*.TextGrid"):
        path.unlink()
    assert np.array_equal(built(twins).units.contexts, annotated.units.contexts)


def test_a_voice_knows_its_corpus_and_the_sample_moves_with_the_program(tmp_path, make_corpus):
    corpus = make_corpus(tmp_path / "é 100%41", 1)
    about = built(corpus).description
    assert about.corpus_folder == corpus.resolve()
    stored = stored_corpus(SAMPLE_CORPUS)
    assert "sample_voice" not in stored
    assert replace(about, corpus=stored).corpus_folder == SAMPLE_CORPUS
