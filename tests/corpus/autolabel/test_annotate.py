import shutil
from dataclasses import replace

import numpy as np
import parselmouth
import pytest
import soundfile
from parselmouth.praat import call
from typer.testing import CliRunner

from tests.corpus.made_tunes import retuned
from workbench.audio.sound import encode, read_sound
from workbench.cli.main import app
from workbench.corpus.alignment import aligner
from workbench.corpus.annotation.provenance import Doubt, labels_of, read_record, write_with_record
from workbench.corpus.autolabel import annotate as annotation
from workbench.corpus.autolabel import measurements, phrase_ends
from workbench.corpus.autolabel.annotate import annotate
from workbench.corpus.autolabel.review import review_queue
from workbench.corpus.jobs import Cancelled
from workbench.corpus.layout.discovery import open_corpus
from workbench.formats.praat.textgrid import format_textgrid, read_textgrid

TIERS = ["words", "syllables", "phones", "accents", "tones"]


@pytest.fixture
def corpus(tmp_path, sample_takes):
    """Three recordings with transcripts, of which a.flac is the first."""
    (tmp_path / "corpus").mkdir()
    for name, (audio, text, _) in zip("abc", sample_takes, strict=False):
        shutil.copy(audio, tmp_path / "corpus" / f"{name}.flac")
        (tmp_path / "corpus" / f"{name}.txt").write_text(text)
    return tmp_path / "corpus"


def run(corpus, out=None, *arguments, **options):
    return annotate(open_corpus(corpus), out, *arguments, **options)


def tiers(path):
    return {tier.name: tier for tier in read_textgrid(path).tiers}


def confirm(path, tier_name, labels):
    write_with_record(path, path.read_bytes(), read_record(path).confirming(tier_name, labels))


def in_praat(path, *commands):
    grid = parselmouth.read(str(path))
    for command in commands:
        call(grid, *command)
    grid.save(str(path))


def grids(folder):
    return {path.name: path.read_bytes() for path in folder.glob("*.TextGrid")}


def test_the_command_keeps_speakers_folders_and_goes_past_bad_files(corpus, tmp_path):
    (corpus / "ann" / "wav").mkdir(parents=True)
    for path in corpus.glob("b.*"):
        path.rename(corpus / "ann" / "wav" / path.name)
    (corpus / "c.txt").unlink()
    (corpus / "broken.wav").write_text("no audio")
    soundfile.write(corpus / "silent.wav", np.zeros(8000), 8000)
    out = tmp_path / "new" / "out"
    result = CliRunner().invoke(app, ["corpus", "annotate", str(corpus), "-o", str(out)])
    assert result.stdout == f"3 TextGrids in {out} (1 from the audio alone, 2 skipped)\n"
    for reason in ("broken.wav as audio", "no voiced speech", "alone. It has no transcript"):
        assert reason in result.stderr
    for name, filled in (("a", TIERS), ("ann/b", TIERS), ("c", ["syllables", "accents", "tones"])):
        path = out / f"{name}.TextGrid"
        assert call(parselmouth.read(str(path)), "Get number of tiers") == 5
        assert [name for name, tier in tiers(path).items() if labels_of(tier)] == filled
        assert not any(map(read_record(path).persons, tiers(path).values()))


def test_a_statement_read_with_a_rise_is_a_rise_and_a_question_with_a_fall_a_fall(corpus):
    run(corpus)
    sound, text = read_sound(corpus / "a.flac"), (corpus / "a.txt").read_text()[:-1]
    end_s = labels_of(tiers(corpus / "a.TextGrid")["words"])[-1].end_s
    for shape, mark in (("early rise", "."), ("fall", "?")):
        made = retuned(sound, shape, end_s - 0.8, end_s, np.random.default_rng(0))
        (corpus / f"{shape}.wav").write_bytes(encode(made, corpus / "x.wav"))
        (corpus / f"{shape}.txt").write_text(text + mark)
    run(corpus)
    assert tiers(corpus / "early rise.TextGrid")["tones"].points[-1].text == "H-H%"
    assert tiers(corpus / "fall.TextGrid")["tones"].points[-1].text == "L-L%"


@pytest.mark.parametrize("folder", ["corpus", "out"])
def test_running_again_keeps_what_was_changed_moved_or_removed_in_praat(corpus, tmp_path, folder):
    out = tmp_path / folder
    run(corpus, out)
    assert not any(item.changed for item in run(corpus, out).annotated)
    path = out / "a.TextGrid"
    old = tiers(path)
    in_praat(
        path,
        ("Set interval text", 3, 2, "ZH"),
        ("Remove point", 4, 1),
        ("Remove point", 4, 1),
        ("Insert point", 4, old["accents"].points[1].time_s + 0.01, "L+H*"),
        ("Set point text", 5, len(old["tones"].points), "H-L%"),
        ("Insert interval tier", 6, "notes"),
        ("Remove tier", 2),
    )
    edited = tiers(path)
    for _ in range(2):
        run(corpus, out)
        now = tiers(path)
        assert list(now) == list(edited)
        for name in ("words", "phones", "tones", "notes"):
            assert now[name] == edited[name]
        assert now["accents"].points[0] == edited["accents"].points[0]
    persons = [label.text for tier in now.values() for label in read_record(path).persons(tier)]
    assert persons == ["ZH", "L+H*", "H-L%"]


def test_automatic_labels_follow_a_retake_and_confirmed_ones_stay(corpus):
    run(corpus)
    path = corpus / "a.TextGrid"
    accent = tiers(path)["accents"].points[0]
    confirm(path, "accents", [accent])
    sound = read_sound(corpus / "a.flac")
    soundfile.write(corpus / "a.flac", np.roll(sound.samples, sound.rate // 25), sound.rate)
    before = labels_of(tiers(path)["words"])[2].start_s
    run(corpus)
    assert labels_of(tiers(path)["words"])[2].start_s == pytest.approx(before + 0.04, abs=0.015)
    assert read_record(path).persons(tiers(path)["accents"]) == [accent]


def test_a_longer_retake_gets_a_longer_textgrid(corpus):
    run(corpus)
    for suffix in (".flac", ".txt"):
        shutil.copy(corpus / f"b{suffix}", corpus / f"a{suffix}")
    sound = read_sound(corpus / "a.flac")
    soundfile.write(corpus / "a.flac", np.pad(sound.samples, (3 * sound.rate, 0)), sound.rate)
    run(corpus)
    words = [labels_of(tiers(corpus / f"{name}.TextGrid")["words"]) for name in "ab"]
    assert [word.text for word in words[0]] == [word.text for word in words[1]]


def test_a_last_word_timed_just_past_the_end_keeps_its_tone(corpus):
    run(corpus)
    path = corpus / "a.TextGrid"
    end_s = round(labels_of(tiers(path)["words"])[-1].end_s - 0.001, 4)
    (corpus / "a.auto.json").unlink()
    call("Create TextGrid", 0, end_s, "notes", "").save(str(path))
    run(corpus)
    assert tiers(path)["tones"].points[-1].time_s == end_s


def test_phones_are_placed_inside_a_persons_words(corpus, sample_takes, tmp_path):
    grid = read_textgrid(sample_takes[0][2])
    words = list(grid.tiers[0].intervals)
    words[2], words[3] = (
        replace(words[2], end_s=words[2].end_s + 0.023),
        replace(words[3], start_s=words[2].end_s + 0.023),
    )
    persons = replace(grid.tiers[0], intervals=tuple(words))
    (corpus / "a.TextGrid").write_text(format_textgrid(replace(grid, tiers=(persons,))))
    before = grids(corpus)
    run(corpus, tmp_path / "out")
    got = tiers(tmp_path / "out" / "a.TextGrid")
    assert got["words"] == tiers(corpus / "a.TextGrid")["words"]
    assert {w.end_s for w in got["words"].intervals} <= {p.end_s for p in got["phones"].intervals}
    assert grids(corpus) == before

    in_praat(corpus / "a.TextGrid", ("Insert point tier", 2, "later"))
    run(corpus, tmp_path / "out")
    assert "later" in tiers(tmp_path / "out" / "a.TextGrid")


def test_a_textgrid_keeps_its_encoding_comments_and_unread_end(corpus):
    path, end_s = corpus / "a.TextGrid", read_sound(corpus / "a.flac").duration_s
    tier = f'"TextTier" "notes" 0 {end_s} 1\n0.5 "może" ! ask again\n'
    unread = '"TextTier" "uncounted" 0 1 0\n'
    header = f'"ooTextFile"\n"TextGrid" 0 {end_s} <exists> 1\n'
    path.write_bytes((header + tier + unread).encode("cp1250"))
    [item] = run(corpus / "a.flac").annotated
    assert list(tiers(path)) == ["notes", *TIERS]
    assert all(kept.encode("cp1250") in path.read_bytes() for kept in ("może", "! ask", unread))
    assert ["UTF-8" in note for note in item.notes] == [True, False]


def test_the_textgrid_takes_in_every_label_file_and_outlasts_them(corpus):
    (corpus / "a.breaks").write_text("#\n0.4 121 1\n")
    (corpus / "a.tones").write_text("#\n0.3 121 L+H*\n")
    run(corpus / "a.flac")
    got = tiers(corpus / "a.TextGrid")
    assert [point.text for name in ("tones", "breaks") for point in got[name].points] == [
        "L+H*",
        "1",
    ]
    assert len(labels_of(got["words"])) == len((corpus / "a.txt").read_text().split())


@pytest.mark.parametrize("name", ["a.TextGrid", "a.auto.json"])
def test_a_file_that_cannot_be_read_is_not_written_over(corpus, name):
    run(corpus)
    (corpus / name).write_text("half a file")
    [skipped] = run(corpus).skipped
    assert name in skipped.reason
    assert (corpus / name).read_text() == "half a file"


def test_a_cancelled_job_resumes_to_the_same_result(corpus, tmp_path, monkeypatch):
    monkeypatch.setattr(phrase_ends, "_BATCH", 2)
    run(corpus, tmp_path / "whole")
    monkeypatch.setenv("WORKBENCH_CACHE", str(tmp_path / "cache"))

    def cancel(_, done, total):
        if done == 2:
            raise Cancelled

    with pytest.raises(Cancelled):
        run(corpus, tmp_path / "out", cancel)
    assert list(grids(tmp_path / "out")) == ["a.TextGrid"]
    calls, align = [], aligner.align
    monkeypatch.setattr(aligner, "align", lambda *a, **k: calls.append(a) or align(*a, **k))
    run(corpus, tmp_path / "out")
    assert len(calls) == 1
    assert grids(tmp_path / "out") == grids(tmp_path / "whole")


def test_what_is_saved_during_the_job_is_kept(corpus, monkeypatch):
    run(corpus)

    def measure(recording, cache):
        heard = measurements.measure_recording(recording, cache)
        if recording.name == "a":
            in_praat(corpus / "a.TextGrid", ("Set point text", 4, 1, "L*"))
        return heard

    monkeypatch.setattr(annotation, "measure_recording", measure)
    assert [item.name for item in run(corpus, only=["a"]).annotated] == ["a"]
    assert tiers(corpus / "a.TextGrid")["accents"].points[0].text == "L*"


def test_review_leads_to_a_word_that_was_not_said_until_it_is_confirmed(corpus):
    words = (corpus / "b.txt").read_text().split()
    (corpus / "b.txt").write_text(" ".join([*words[:3], "kitchen", *words[3:]]))
    (corpus / "c.txt").write_text("Привет, как дела?", "utf-8")
    run(corpus)
    review = review_queue(open_corpus(corpus).recordings)
    item = next(item for item in review.items[:3] if item.label.text == "kitchen")
    assert item.doubt in (Doubt.ALIGNMENT, Doubt.DURATION)
    assert [(p.name, "English" in p.reason) for p in review.problems] == [("c", True)]
    confirm(item.textgrid, item.tier, [item.label])
    assert set(review_queue(open_corpus(corpus).recordings).items) == set(review.items) - {item}


def test_correcting_one_phone_leaves_the_other_doubts_in_the_queue(corpus):
    (corpus / "b.txt").write_text((corpus / "b.txt").read_text() + " Push.")
    run(corpus)
    words = read_record(corpus / "b.TextGrid").tiers["words"]
    in_praat(corpus / "b.TextGrid", ("Set interval text", 3, 2, "EH1"))
    run(corpus)
    assert words[-1].doubt
    assert read_record(corpus / "b.TextGrid").tiers["words"] == words


@pytest.mark.parametrize(("name", "is_english"), [("french", False), ("tobi", True)])
@pytest.mark.slow
def test_public_annotations_keep_all_their_tiers(shared_data, tmp_path, name, is_english):
    [item] = run(shared_data / name, tmp_path).annotated
    theirs = read_textgrid(next((shared_data / name).glob("*.TextGrid"))).tiers
    assert read_textgrid(item.textgrid).tiers[: len(theirs)] == theirs
    assert ("English" in item.problem) != is_english
    assert tiers(item.textgrid)["accents"].points
