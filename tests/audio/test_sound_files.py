import numpy as np
import pytest
import soundfile

from workbench._errors import WorkbenchError
from workbench.audio.sound import duration_of, read_sound, read_stretch, sample_rate_of
from workbench.corpus.layout import open_corpus

KINDS = [
    ("WAV", "PCM_U8", 8000),
    ("WAV", "ULAW", 8000),
    ("WAV", "PCM_16", 11025),
    ("WAVEX", "PCM_24", 96000),
    ("WAV", "PCM_32", 88200),
    ("RF64", "FLOAT", 48000),
    ("WAV", "DOUBLE", 32000),
    ("NIST", "PCM_16", 16000),  # as TIMIT's .WAV files are
    ("FLAC", "PCM_24", 96000),
    ("AIFF", "PCM_16", 22050),
    ("OGG", "VORBIS", 44100),
    ("OGG", "OPUS", 48000),
    ("MP3", "MPEG_LAYER_III", 44100),
]


def write_tone(path, container, depth, rate, channels=1):
    tone = 0.5 * np.sin(2 * np.pi * 440 * np.arange(rate // 2) / rate)
    with path.open("wb") as file:
        soundfile.write(file, np.tile(tone[:, None], channels), rate, depth, format=container)


def test_a_corpus_may_mix_every_usual_container_depth_and_rate(tmp_path):
    folder = tmp_path / "Zoë's takes (2)"
    folder.mkdir()
    for number, (container, depth, rate) in enumerate(KINDS):
        suffix = container if container in ("FLAC", "AIFF", "OGG", "MP3") else "WAV"
        write_tone(folder / f"é {number:02}.{suffix}", container, depth, rate, 1 + number % 2)
        (folder / f"._é {number:02}.{suffix}").write_bytes(b"\0\5\x16\7")
    for recording, (*_, rate) in zip(open_corpus(folder).recordings, KINDS, strict=True):
        assert sample_rate_of(recording.audio) == rate
        assert duration_of(recording.audio) == pytest.approx(0.5, abs=0.001)
        for sound in (read_sound(recording.audio), read_stretch(recording.audio, 0.25, 9)):
            samples = sound.resampled(16000).samples[-4000:]
            assert np.abs(np.fft.rfft(samples)).argmax() * 4 == 440
            assert samples.std() == pytest.approx(0.5 / np.sqrt(2), rel=0.1)


@pytest.mark.parametrize(
    ("container", "place", "patch", "reason"),
    [("WAV", 24, b"\1\0\0\0", "a rate of 1 Hz"), ("FLAC", 22, b"\xff" * 4, "more than")],
)
def test_a_header_that_would_exhaust_memory_is_refused(tmp_path, container, place, patch, reason):
    write_tone(tmp_path / "a", container, "PCM_16", 8000)
    with (tmp_path / "a").open("r+b") as file:
        file.seek(place)
        file.write(patch)
    with pytest.raises(WorkbenchError, match=reason):
        read_sound(tmp_path / "a")
