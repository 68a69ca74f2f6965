import pickle

import numpy as np
import pytest

from tests.corpus.autolabel.test_boundary_tones import sung
from tests.languages.toy import TOY
from workbench.audio.sound import encode, read_sound
from workbench.base.errors import WorkbenchError
from workbench.corpus import jobs
from workbench.corpus.agreement.table import compare_accents
from workbench.corpus.alignment.transcripts import timed_words
from workbench.corpus.autolabel.annotate import annotate
from workbench.corpus.cache import words_and_labels_of
from workbench.corpus.layout.discovery import open_corpus
from workbench.corpus.query.search import search
from workbench.formats.grid import Interval, IntervalTier, TextGrid
from workbench.formats.praat.textgrid import format_textgrid


@pytest.fixture
def folder(tmp_path):
    """Two takes of "ti mama", which fall and rise, with phones that have no stress digits."""
    edges_s = np.linspace(0.2, 1.1, 7).round(2).tolist()
    tiers = {
        "words": [Interval(0.2, 0.5, "ti"), Interval(0.5, 1.1, "mama")],
        "phones": list(map(Interval, edges_s, edges_s[1:], "timama")),
    }
    grid = TextGrid(0, 1.3, tuple(IntervalTier.filled(*tier, 1.3) for tier in tiers.items()))
    for name, end in (("fall", -6), ("rise", 10)):
        path = tmp_path / f"{name}.wav"
        path.write_bytes(encode(sung((0.6, 0, 0), (0.3, 0, end)), path))
        path.with_suffix(".TextGrid").write_text(format_textgrid(grid))
    return tmp_path


def test_a_textgrid_in_the_languages_phones_needs_no_aligner(folder):
    recording = open_corpus(folder, language=TOY).recordings[0]
    words = timed_words(recording, read_sound(recording.audio))
    assert [aligned.word.phones for aligned in words] == [("t", "i1"), ("m", "a0", "m", "a1")]
    assert not any(aligned.fits for aligned in words)


def test_only_a_recording_that_must_be_aligned_misses_the_aligner(folder):
    (folder / "fall.TextGrid").unlink()
    (folder / "fall.txt").write_text("Ti mama.")
    recording = open_corpus(folder, language=TOY).recordings[0]
    with pytest.raises(WorkbenchError, match="no aligner for Toy"):
        timed_words(recording, read_sound(recording.audio))


def test_the_language_is_pickled_with_a_recording_and_is_in_its_cache_key(folder):
    toy, english = (
        open_corpus(folder, language=TOY).recordings[0],
        open_corpus(folder).recordings[0],
    )
    assert pickle.loads(pickle.dumps(toy)).language is TOY
    assert ascii(words_and_labels_of(toy)) != ascii(words_and_labels_of(english))


def test_workers_annotate_the_corpus_and_queries_know_its_phones(folder, monkeypatch):
    monkeypatch.setattr(jobs, "_FEWEST_BYTES_FOR_WORKERS", 0)
    report = annotate(open_corpus(folder, language=TOY))
    assert [annotated.problem for annotated in report.annotated] == ["", ""]
    corpus = open_corpus(folder, language=TOY)

    def labels(query):
        return [hit.label for hit in search(corpus, query).hits]

    assert labels("tones") == [TOY.tones.statement.label, TOY.tones.question.label]
    assert labels("phones[nasal]") == ["m"] * 4
    assert labels("syllables[stressed]") == ["t i1", "m a1"] * 2
    assert np.isfinite(compare_accents(corpus).predicted).all()
