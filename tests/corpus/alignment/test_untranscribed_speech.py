import numpy as np
import parselmouth
import pytest
import soundfile
from parselmouth.praat import call

from tests.in_english import read_transcript
from workbench.audio.sound import Sound, read_sound
from workbench.base.errors import WorkbenchError
from workbench.corpus.alignment.aligned_reading import analyse_reading
from workbench.corpus.alignment.transcripts import timed_words
from workbench.corpus.annotation.provenance import labels_of
from workbench.corpus.autolabel.annotate import annotate
from workbench.corpus.layout.discovery import open_corpus
from workbench.corpus.layout.recordings import Recording
from workbench.formats.annotations import annotation_bytes, read_annotation
from workbench.formats.grid import Interval, IntervalTier, TextGrid
from workbench.voice.build.builder import build_voice


def aligned(sound, text):
    return timed_words(Recording("a", None, text), sound)


@pytest.mark.parametrize("take", range(4))
def test_the_first_two_words_do_not_pass_for_the_sentence(sample_takes, take):
    audio, text, _ = sample_takes[take]
    sound, short = read_sound(audio), " ".join(text.split()[:2])
    with pytest.raises(WorkbenchError, match=r"far too short|does not match"):
        aligned(sound, short)
    with pytest.raises(WorkbenchError, match=r"far too short|does not match"):
        analyse_reading(sound, read_transcript(short))


@pytest.mark.parametrize("name", ["a.txt", "a.TextGrid"])
def test_a_name_is_no_transcript_for_annotation_or_for_a_voice(tmp_path, sample_takes, name):
    sound, corpus = read_sound(sample_takes[0][0]), tmp_path / "corpus"
    corpus.mkdir()
    soundfile.write(corpus / "a.wav", sound.samples, sound.rate)
    tier = IntervalTier("speaker", (Interval(0, sound.duration_s, "Nan"),))
    grid = annotation_bytes(TextGrid(0, sound.duration_s, (tier,)), corpus / "a.TextGrid")
    (corpus / name).write_bytes(b"Nan" if name == "a.txt" else grid)
    [item] = annotate(open_corpus(corpus), tmp_path / "out").annotated
    assert 'far too short: it has only "Nan"' in item.problem
    with pytest.raises(WorkbenchError, match="far too short"):
        build_voice(corpus, tmp_path / "voice")


@pytest.mark.parametrize("around", ["silence", "noise", "hum", "beep", "drawn out"])
def test_one_word_aligns_whatever_is_around_it(sample_takes, around):
    audio, _, grid = sample_takes[1]
    word = max(labels_of(read_annotation(grid).tiers[0]), key=lambda w: w.end_s - w.start_s)
    samples, rate = (
        (sound := read_sound(audio).between(word.start_s, word.end_s)).samples,
        sound.rate,
    )
    if around == "drawn out":
        praat = parselmouth.Sound(samples.astype(float), rate)
        samples = call(praat, "Lengthen (overlap-add)", 75, 600, 2.5).values[0]
    level, length_s, samples = samples.std(), len(samples) / rate, np.pad(samples, 3 * rate)
    times_s = np.arange(len(samples)) / rate
    samples = samples + level / 4 * {
        "noise": np.random.default_rng(0).normal(size=len(samples)),
        "hum": np.sin(2 * np.pi * 120 * times_s),
        "beep": 4 * np.sin(2 * np.pi * 440 * times_s) * (abs(times_s - 1) < 0.3),
    }.get(around, 0)
    [found] = aligned(Sound(samples.astype("f4"), rate), word.text)
    assert (found.start_s, found.end_s) == pytest.approx((3, 3 + length_s), abs=0.25)
