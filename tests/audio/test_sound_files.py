import io
from pathlib import Path

import numpy as np
import pytest
import soundfile

from workbench.audio.sound import (
    Sound,
    duration_of,
    encode,
    encode_pieces,
    read_sound,
    read_stretch,
    sample_rate_of,
)
from workbench.base.errors import WorkbenchError
from workbench.corpus.layout.discovery import open_corpus
from workbench.evaluation.listening.design.sound_files import sound_files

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


def sweep(rate, duration_s=3):
    """No two stretches of it are alike, so a shift in time shows."""
    times_s = np.arange(round(rate * duration_s)) / rate
    return (0.3 * np.sin(2 * np.pi * (100 + 150 * times_s) * times_s)).astype("f4")


def file_bytes(samples, container, depth="PCM_16", *, finished=True):
    buffer = io.BytesIO()
    with soundfile.SoundFile(buffer, "w", 16000, 1, depth, format=container) as file:
        file.write(samples)
        unfinished = buffer.getvalue()
    return buffer.getvalue() if finished else unfinished


@pytest.mark.parametrize(
    ("name", "container", "depth"),
    [
        ("a.opus", "OGG", "OPUS"),
        ("a.oga", "OGG", "VORBIS"),
        ("a.SPH", "NIST", "ULAW"),
        ("a.wave", "WAV", "PCM_16"),
        ("a.aifc", "AIFF", "FLOAT"),
        ("a.caf", "CAF", "ALAC_16"),
        ("a.w64", "W64", "PCM_24"),
        ("a.au", "AU", "ALAW"),
        ("a.htk", "HTK", "PCM_16"),
    ],
)
def test_less_usual_formats_are_found_in_a_folder(tmp_path, name, container, depth):
    write_tone(tmp_path / name, container, depth, 16000)
    [recording] = open_corpus(tmp_path).recordings
    assert [recording.audio] == sound_files(tmp_path) == [tmp_path / name]
    assert read_sound(recording.audio).duration_s == pytest.approx(0.5, abs=0.001)


@pytest.mark.parametrize("container", ["WAV", "WAVEX", "RF64", "W64", "AIFF", "CAF", "AU"])
def test_a_file_that_was_never_closed_is_read_to_its_end(tmp_path, container):
    samples, path = sweep(16000), tmp_path / "a"
    data = file_bytes(samples, container, finished=False)
    if container.startswith("WAV"):  # libsndfile knows its own mark of an open file, but not 0
        data = data[:4] + bytes(4) + data[8:]
    path.write_bytes(data)
    assert duration_of(path) == 3
    assert read_sound(path).samples == pytest.approx(samples, abs=1e-4)
    assert read_stretch(path, 2, 9).samples == pytest.approx(samples[32000:], abs=1e-4)


def test_a_header_last_written_midway_does_not_cut_the_recording_short(tmp_path):
    samples = sweep(16000)
    header = file_bytes(samples[:16000], "WAV")[:44]
    (tmp_path / "a.wav").write_bytes(header + file_bytes(samples, "WAV")[44:])
    assert read_sound(tmp_path / "a.wav").samples == pytest.approx(samples, abs=1e-4)


@pytest.mark.parametrize("length", [0, 16000])
def test_what_follows_the_samples_of_a_finished_file_is_not_sound(tmp_path, length):
    for start in (b"LIST" + (9000).to_bytes(4, "little"), b"ID3\4\0\0\0\0"):
        data = file_bytes(sweep(16000)[:length], "WAV") + start + b"x" * 9000
        (tmp_path / "a.wav").write_bytes(data)
        assert duration_of(tmp_path / "a.wav") == length / 16000


@pytest.mark.parametrize(("cut", "length"), [(0, 48000), (20, 11 * 4096)])
def test_a_flac_stream_is_read_to_its_last_whole_frame(tmp_path, cut, length):
    samples, path = sweep(16000), tmp_path / "a.flac"
    data = file_bytes(samples, "FLAC")
    path.write_bytes(data[:22] + bytes(20) + data[42 : len(data) - cut])  # no length, no checksum
    assert duration_of(path) == length / 16000
    assert read_sound(path).samples == pytest.approx(samples[:length], abs=1e-4)
    assert read_stretch(path, 2, 9).samples == pytest.approx(samples[32000:length], abs=1e-4)


@pytest.mark.parametrize(
    ("container", "depth"), [("OGG", "VORBIS"), ("MP3", "MPEG_LAYER_III"), ("WAV", "GSM610")]
)
def test_a_stretch_of_a_compressed_file_is_that_stretch_of_the_whole(tmp_path, container, depth):
    (path := tmp_path / "a").write_bytes(file_bytes(sweep(16000, 20), container, depth))
    whole = read_sound(path)
    for start_s in (0, 0.5, 7, 19.5):
        expected = whole.between(start_s, start_s + 1).samples
        assert np.abs(read_stretch(path, start_s, start_s + 1).samples - expected).max() < 0.001


def test_shortened_sphere_is_refused_with_the_remedy(tmp_path):
    data = file_bytes(sweep(16000), "NIST")
    header = data[:1024].replace(b"-s3 pcm", b"-s26 pcm,embedded-shorten-v2.00")[:1024]
    (tmp_path / "a.sph").write_bytes(header + data[1024:])
    with pytest.raises(WorkbenchError, match=r"a\.sph.*sph2pipe"):
        read_sound(tmp_path / "a.sph")


def test_a_listening_test_does_not_lose_a_sound_that_cannot_be_read(tmp_path):
    write_tone(tmp_path / "a.wav", "WAV", "PCM_16", 8000)
    for name in ("a.m4a", "scores.mat"):
        (tmp_path / name).write_bytes(b"not sound")
    assert sound_files(tmp_path) == [tmp_path / "a.wav"]
    (tmp_path / "b.m4a").write_bytes(b"not sound")
    with pytest.raises(WorkbenchError, match=r"b\.m4a.*Convert it"):
        sound_files(tmp_path)


@pytest.mark.parametrize(
    ("name", "rate", "written"),
    [
        ("a.mp3", 22050, ("MP3", "MPEG_LAYER_III", 22050)),
        ("a.MP3", 96000, ("MP3", "MPEG_LAYER_III", 48000)),
        ("a.opus", 22050, ("OGG", "OPUS", 24000)),
        ("a.ogg", 44100, ("OGG", "VORBIS", 44100)),
        ("a.aif", 22050, ("AIFF", "PCM_16", 22050)),
        ("a.sph", 16000, ("NIST", "PCM_16", 16000)),
        ("a.htk", 22050, ("HTK", "PCM_16", 25000)),
        ("a.take2", 22050, ("WAV", "PCM_16", 22050)),
        ("stdout", 22050, ("WAV", "PCM_16", 22050)),
    ],
)
def test_sound_is_written_in_the_format_that_its_name_gives(name, rate, written):
    data = encode_pieces(np.array_split(sweep(rate), 3), rate, Path(name))
    with soundfile.SoundFile(io.BytesIO(data)) as file:
        assert (file.format, file.subtype, file.samplerate) == written
        samples, expected = file.read(), sweep(file.samplerate)
    assert len(samples) == len(expected)
    assert np.corrcoef(samples, expected)[0, 1] > 0.99


def test_a_raw_file_is_only_samples():
    assert encode(Sound(np.array([0, 0.5], "f4"), 16000), Path("a.raw")) == b"\0\0\0\x40"
