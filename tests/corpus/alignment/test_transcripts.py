from dataclasses import replace

import numpy as np
import pytest

from tests.in_english import read_transcript
from workbench.audio.sound import Sound, read_sound
from workbench.base.errors import WorkbenchError
from workbench.corpus.alignment.aligner import align
from workbench.corpus.alignment.transcripts import timed_words
from workbench.corpus.layout.discovery import open_corpus
from workbench.corpus.layout.recordings import Recording
from workbench.formats.grid import Interval, IntervalTier, TextGrid
from workbench.formats.praat.textgrid import format_textgrid, read_textgrid


def starts(aligned):
    return np.array([word.start_s for word in aligned])


def end_to_end(takes, gap_s):
    """One sound, the takes as intervals, and the start of each word in it."""
    samples, intervals, expected, at = [], [], [], 0.0
    for audio, text, grid in takes:
        sound = read_sound(audio)
        expected += list(at + starts(timed_words(Recording("", audio, textgrid=grid), sound)))
        intervals.append(Interval(at, at + sound.duration_s, text))
        samples.append(np.pad(sound.samples, (0, round(gap_s * sound.rate))))
        at += len(samples[-1]) / sound.rate
    return Sound(np.concatenate(samples), sound.rate), intervals, np.array(expected)


def test_alignment_agrees_with_the_public_textgrids(shared_data):
    errors = []
    for recording in open_corpus(shared_data / "ljspeech").recordings[:6]:
        sound = read_sound(recording.audio)
        ours, theirs = align(sound, read_transcript(recording.text)), timed_words(recording, sound)
        if len(ours) == len(theirs):
            errors += list(starts(ours) - starts(theirs))
    assert len(errors) > 50
    assert np.mean(np.abs(errors) <= 0.05) >= 0.9


def test_another_recordings_transcript_is_refused(sample_takes):
    with pytest.raises(WorkbenchError, match="does not match"):
        align(read_sound(sample_takes[0][0]), read_transcript(sample_takes[1][1]))


def test_alignment_does_not_depend_on_what_came_before(sample_takes):
    first, _, again = (
        align(read_sound(sample_takes[n][0]), read_transcript(sample_takes[n][1]))
        for n in (0, 1, 0)
    )
    assert first == again


@pytest.mark.slow
def test_a_long_recording_is_aligned_in_parts(sample_takes):
    sound, intervals, expected = end_to_end(sample_takes[:14], 0.3)
    assert sound.duration_s > 30
    aligned = align(sound, read_transcript(" ".join(interval.text for interval in intervals)))
    assert np.mean(np.abs(starts(aligned) - expected) < 0.05) > 0.9


def test_a_tier_of_sentences_is_a_transcript(sample_takes, tmp_path):
    sound, intervals, expected = end_to_end(sample_takes[:3], 1.0)
    tier = IntervalTier.filled("Mary", intervals, sound.duration_s)
    (tmp_path / "a.TextGrid").write_text(format_textgrid(TextGrid(0, sound.duration_s, (tier,))))
    aligned = timed_words(Recording("a", tmp_path, textgrid=tmp_path / "a.TextGrid"), sound)
    assert np.mean(np.abs(starts(aligned) - expected) < 0.05) > 0.9


def test_a_textgrids_own_phones_are_believed(sample_takes, tmp_path):
    audio, text, path = sample_takes[0]
    grid = read_textgrid(path)
    phones = list(grid.tiers[2].intervals)
    first = next(index for index, phone in enumerate(phones) if phone.text)
    phones[first] = replace(phones[first], text="zh")
    edited = replace(grid, tiers=(grid.tiers[0], IntervalTier("phones", tuple(phones))))
    (tmp_path / "a.TextGrid").write_text(format_textgrid(edited))
    words = timed_words(Recording("a", audio, text, (), tmp_path / "a.TextGrid"), read_sound(audio))
    assert words[0].word.phones[0] == "ZH"
    assert words[-1].word.tone is not None


@pytest.mark.parametrize(
    ("name", "form"), [("a.txt", "0 46797 {} {}\n"), ("a.lab", "0.0\t0.5\t{}\n0,5\t2,0\t{}\n")]
)
def test_the_times_in_timits_and_audacitys_transcripts_are_not_words(
    sample_takes, tmp_path, name, form
):
    audio, text, _ = sample_takes[0]
    (tmp_path / name).write_text(form.format(*text.split(" ", 1)))
    aligned = timed_words(Recording("a", audio, None, (tmp_path / name,)), read_sound(audio))
    assert [item.word.text for item in aligned] == [word.text for word in read_transcript(text)]


def test_a_lab_file_may_be_text_or_timed_words(sample_takes, tmp_path):
    audio, text, _ = sample_takes[0]
    words = [word.text for word in read_transcript(text)]
    timed = "".join(f"{n} {n + 1} {word}\n" for n, word in enumerate(["sil", *words]))
    for content in (text, timed):
        (tmp_path / "a.lab").write_text(content)
        aligned = timed_words(Recording("a", audio, None, (tmp_path / "a.lab",)), read_sound(audio))
        assert [item.word.text for item in aligned] == words
