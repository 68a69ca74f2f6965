import csv
import io
import os
import shutil
from pathlib import Path

import numpy as np
import parselmouth
import pytest
import soundfile
from parselmouth.praat import call

from tests.corpus.grids import intervals, write_glide, write_grid, write_question
from workbench.base.errors import WorkbenchError
from workbench.corpus import cache
from workbench.corpus.jobs import Cancelled
from workbench.corpus.layout.discovery import open_corpus
from workbench.corpus.query.acoustics import tracking
from workbench.corpus.query.parsing.syntax import Measure
from workbench.corpus.query.search import hits_csv, measure, search
from workbench.formats.grid import Interval, IntervalTier

READING, MEASURING = "Reading the labels", "Measuring F0"


def run(folder, query):
    """The labels found, and how many files each stage had to go through."""
    totals = {}
    corpus = open_corpus(folder, need_audio=False)
    answer = search(corpus, query, lambda stage, _, total: totals.update({stage: total}))
    totals.pop("Finding the pitch range", None)
    return [hit.label for hit in answer.hits], totals


@pytest.fixture
def folder(tmp_path):
    write_question(tmp_path)
    write_glide(tmp_path / "anna/q.wav", 200, 350)
    write_glide(tmp_path / "bo/s.wav", 90, 70, 0.6)
    return tmp_path


def test_a_file_that_is_read_wrongly_is_named_in_every_search(tmp_path):
    write_grid(tmp_path / "a.TextGrid", intervals("words", "one:0.5 two:1.5"))
    grid = tmp_path / "a.TextGrid"
    grid.write_text(grid.read_text().replace("1.5", "1,5"))
    os.utime(grid, (1e9, 1e9))
    for _ in range(2):
        [note] = search(open_corpus(tmp_path, need_audio=False), "words").skipped
        assert (note.name, "1,5" in note.reason) == ("a", True)


def test_only_the_files_that_changed_are_read_again(folder):
    assert run(folder, "last words") == (["Anna", "dog"], {READING: 2})
    assert run(folder, "last words") == (["Anna", "dog"], {})
    grid = folder / "bo/s.TextGrid"
    grid.write_text(grid.read_text().replace("dog", "hog"))
    assert run(folder, "last words") == (["Anna", "hog"], {READING: 1})
    grid.unlink()
    assert run(folder, "last words") == (["Anna"], {})


def test_f0_is_measured_only_where_it_is_needed_and_only_once(folder):
    assert run(folder, "words[f0 > 60Hz] before tones[L-L%]") == (
        ["dog"],
        {READING: 2, MEASURING: 1},
    )
    assert run(folder, "words[f0 > 290]") == (["Anna"], {MEASURING: 1})
    assert run(folder, "words[f0_change < -2st]") == (["dog"], {})
    write_glide(folder / "bo/s.wav", 70, 90, 0.6)
    assert run(folder, "words[f0_change < -2st]") == ([], {MEASURING: 1})


def test_semitones_are_counted_from_each_speakers_own_median(folder):
    assert run(folder, "words[f0 > 1st]")[0] == ["Anna", "the"]


def test_a_cancelled_search_keeps_what_it_measured(folder):
    def cancel(stage, done, _):
        if (stage, done) == (MEASURING, 1):
            raise Cancelled

    with pytest.raises(Cancelled):
        search(open_corpus(folder), "words[f0 > 0]", cancel)
    assert run(folder, "words[f0 > 290]") == (["Anna"], {MEASURING: 1})


@pytest.mark.parametrize(
    "spoil",
    [
        lambda data: data[:60],
        lambda data: data.replace(b"dog", b"dig"),
        lambda data: data.replace(b"index ", b"index 9"),
    ],
)
def test_a_damaged_or_foreign_index_is_made_afresh(folder, spoil):
    run(folder, "words")
    path = cache.index_path(open_corpus(folder), "labels")
    path.write_bytes(spoil(path.read_bytes()))
    assert run(folder, "last words") == (["Anna", "dog"], {READING: 2})


def test_a_search_works_without_a_cache(folder, monkeypatch):
    monkeypatch.setenv("WORKBENCH_CACHE", str(folder / "bo/s.wav"))
    assert run(folder, "words[f0 > 290]")[0] == ["Anna"]


def test_an_unreadable_file_is_named_and_the_rest_are_searched(folder):
    (folder / "bo/broken.TextGrid").write_text('File type = "ooTextFile"\nnonsense')
    (folder / "bo/s.wav").write_text("not audio")
    for _ in range(2):
        answer = measure(search(open_corpus(folder, need_audio=False), "last words"))
        assert [item.name for item in answer.skipped] == ["bo/broken", "bo/s"]
        assert np.isnan(answer.measurements.of(Measure.F0)).tolist() == [False, True]


def test_a_corpus_with_no_tiers_says_what_to_do(tmp_path):
    write_glide(tmp_path / "a.wav", 100, 100)
    with pytest.raises(WorkbenchError, match="corpus annotate"):
        run(tmp_path, "words")


def test_a_recordings_label_files_are_searched_together(tmp_path):
    (tmp_path / "a.words").write_text("#\n0.5 121 so\n1.0 121 what\n")
    (tmp_path / "a.tones").write_text("#\n0.7 115 H*\n")
    assert run(tmp_path, "words[accented]")[0] == ["what"]


def test_a_glide_gives_its_known_contour_across_blocks(folder, monkeypatch):
    monkeypatch.setattr(tracking, "_BLOCK_S", 0.4)
    answer = measure(search(open_corpus(folder), "words[seeing] or accents[emphasis]"))
    expected = 200 + 100 * np.array([[0.65, 0.75, 0.85, 0.95], [0.995, 1.045, 1.095, 1.145]])
    assert answer.measurements.contours_hz(4) == pytest.approx(expected, abs=0.5)
    assert answer.measurements.of(Measure.F0) == pytest.approx([280, 307], abs=1)
    assert answer.measurements.of(Measure.F0_RANGE, "Hz") == pytest.approx([39, 0], abs=0.5)


def test_labels_past_the_audio_have_no_measurements(folder):
    write_glide(folder / "anna/q.wav", 200, 200, 0.55)
    measured = measure(search(open_corpus(folder), "words")).measurements
    unknown = [False, False, True, True, False, False]
    assert np.isnan(measured.of(Measure.INTENSITY)).tolist() == unknown
    assert np.isnan(measured.contours_hz(5)).all(axis=1).tolist() == unknown


def test_measurements_of_speech_are_praats(tmp_path, sample_takes):
    audio, _, grid = sample_takes[0]
    for file in (audio, grid):
        shutil.copy(file, tmp_path)
    answer = measure(search(open_corpus(tmp_path), "phones[vowel, duration > 80ms]"))
    sound, spans = parselmouth.Sound(str(audio)), [(h.start_s, h.end_s) for h in answer.hits]
    pitch, intensity = sound.to_pitch_ac(0.01, 120), sound.to_intensity()
    f0_hz = [call(pitch, "Get mean", *span, "Hertz") for span in spans]
    level_db = [call(intensity, "Get mean", *span, "energy") for span in spans]
    assert len(spans) > 3
    assert answer.measurements.of(Measure.F0) == pytest.approx(f0_hz, rel=0.02)
    assert answer.measurements.of(Measure.INTENSITY) == pytest.approx(level_db, abs=0.5)


def test_labels_stay_text_in_a_spreadsheet(tmp_path):
    write_grid(Path(tmp_path, "=x/@a.TextGrid"), intervals("-t", '=1:1 a;=b:2 "q",:3 @c:4'))
    text = hits_csv(search(open_corpus(tmp_path, need_audio=False), "any"))
    rows = list(csv.DictReader(io.StringIO(text)))
    assert [row["label"] for row in rows] == ["'=1", "a;=b", '"q",', "'@c"]
    assert not any(cell.startswith(tuple("=+-@")) for row in rows for cell in row.values())
    assert ',"a;=b",' in text


def test_a_leap_of_an_octave_can_be_sifted_out(folder):
    halves = []
    for f0_hz in (150, 300):
        write_glide(folder / "anna/q.wav", f0_hz, f0_hz, 0.8)
        halves.append(soundfile.read(folder / "anna/q.wav")[0])
    soundfile.write(folder / "anna/q.wav", np.concatenate(halves), 16000)
    assert run(folder, "words[f0_jump > 6st]")[0] == ["seeing"]


@pytest.mark.parametrize("mark", "\ufeff\u200b\u200c\u200d\u200e\u202a\u2060\u00ad")
def test_an_invisible_character_does_not_defeat_a_query(tmp_path, mark):
    labels = [f"{mark}owl", f"ow{mark}l", f"owl {mark}", mark]
    spans = tuple(Interval(n, n + 1, label) for n, label in enumerate(labels))
    write_grid(tmp_path / "a.TextGrid", IntervalTier(f"{mark}words", spans))
    for query in ("words[owl]", "words", f"{mark}words[{mark}/^o{mark}wl$/ {mark}]"):
        assert run(tmp_path, query)[0] == ["owl"] * 3


def test_spaces_and_accents_match_however_they_are_encoded(tmp_path):
    persian = "می\u200cروم"  # its non-joiner shows, as the letters beside it change shape
    spans = Interval(0, 1, "a\u200b\u0300\u00a0Paris"), Interval(1, 2, persian)
    write_grid(tmp_path / "a.TextGrid", IntervalTier("my\u202fnotes", spans))
    assert run(tmp_path, '"my notes"')[0] == ["à Paris", persian]
    assert run(tmp_path, '"my\u00a0notes"["a\u0300\u2009Paris"]')[0] == ["à Paris"]


def test_an_index_that_kept_invisible_characters_is_not_used(tmp_path, monkeypatch):
    write_grid(tmp_path / "a.TextGrid", intervals("words", "\ufeffowl:1"))
    os.utime(tmp_path / "a.TextGrid", (1e9, 1e9))
    with monkeypatch.context() as released:
        released.setattr(cache, "_INDEX_HEADER", b"prosody-workbench index 2\n")
        released.setattr("workbench.corpus.query.matching.index._plain", str.strip)
        assert run(tmp_path, "words[owl]")[0] == []
    assert run(tmp_path, "words[owl]")[0] == ["owl"]
