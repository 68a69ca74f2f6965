"""Remake the synthetic sample corpus by having Piper read script.txt.

    pip install ".[sample-voice]"
    python sample_voice/remake.py [OUT_DIR]

Writes the LJ Speech layout (metadata.csv and wavs/) and force-aligned TextGrid/ into OUT_DIR, by
default this folder. With --align-only the audio is kept and only the TextGrids are made again.
Piper's public-domain voice en_US-ljspeech-medium is downloaded from huggingface.co on first use.
"""

import argparse
import json
import sys
from pathlib import Path

import numpy as np
import onnxruntime
import soundfile
from huggingface_hub import hf_hub_download
from numpy.typing import NDArray
from piper import PiperConfig, PiperVoice, SynthesisConfig

from workbench.audio.sound import read_sound
from workbench.corpus.alignment.aligner import align
from workbench.corpus.annotation.tiers import alignment_grid
from workbench.corpus.layout.discovery import open_corpus
from workbench.formats.praat.textgrid import format_textgrid
from workbench.text.reader import read_transcript

HERE = Path(__file__).parent
REPOSITORY = "rhasspy/piper-voices"
MODEL = "en/en_US/ljspeech/medium/en_US-ljspeech-medium.onnx"
SEED = 0

# Steadier and slower than the voice's own 0.667, 0.333 and 1. Of four settings tried on thirty
# sentences, a speech recogniser misheard these least: 3.4% of words, against 6.8%.
NOISE_SCALE = 0.333
NOISE_W_SCALE = 0.2
LENGTH_SCALE = 1.1

# One gain for all clips, so that their units join at one level. It brings the median peak of
# those thirty sentences from -7.7 to -9 dBFS.
GAIN_DB = -1.3
# Piper's clips die away to about -65 dBFS; the weakest final consonants are near -50.
SPEECH_FLOOR_DBFS = -55
# Short enough to catch the burst of a final stop.
FRAME_S = 0.01
# Room for an aligner to find a pause at each end.
MARGIN_S = 0.1
# Well under Piper's own noise, but not digital zero, which has no log spectrum.
PADDING_DBFS = -80
# Rounding to 13 bits adds noise at -83 dBFS, again under Piper's own, and FLAC then holds half as
# much speech again in the same space.
STEP = 2.0**-12

Samples = NDArray[np.floating]


def amplitude(level_db: float) -> float:
    return float(10 ** (level_db / 20))


def load_voice() -> PiperVoice:
    """Piper's voice, seeded: the same script gives the same samples on the same machine."""
    config = Path(hf_hub_download(REPOSITORY, f"{MODEL}.json")).read_text("utf-8")
    # The model's noise generators take their seed when the session is made.
    onnxruntime.set_seed(SEED)
    options = onnxruntime.SessionOptions()
    options.intra_op_num_threads = 1
    session = onnxruntime.InferenceSession(hf_hub_download(REPOSITORY, MODEL), options)
    return PiperVoice(session, PiperConfig.from_dict(json.loads(config)))


def speak(voice: PiperVoice, text: str) -> Samples:
    settings = SynthesisConfig(
        noise_scale=NOISE_SCALE,
        noise_w_scale=NOISE_W_SCALE,
        length_scale=LENGTH_SCALE,
        normalize_audio=False,
    )
    chunks = [chunk.audio_float_array for chunk in voice.synthesize(text, settings)]
    return np.concatenate(chunks) * amplitude(GAIN_DB)


def with_margins(samples: Samples, rate_hz: int, rng: np.random.Generator) -> Samples:
    """Trim or pad each end to MARGIN_S of silence, keeping Piper's own where it has any."""
    frame, margin = round(FRAME_S * rate_hz), round(MARGIN_S * rate_hz)
    power = np.convolve(samples**2, np.ones(frame) / frame, mode="same")
    speech = np.flatnonzero(power > amplitude(SPEECH_FLOOR_DBFS) ** 2)
    before, after = rng.normal(0, amplitude(PADDING_DBFS), (2, margin))
    return np.concatenate([before, samples, after])[speech[0] : speech[-1] + 2 * margin]


def remake(out_dir: Path) -> None:
    sentences = (HERE / "script.txt").read_text("utf-8").splitlines()
    voice = load_voice()
    rate_hz = voice.config.sample_rate
    rng = np.random.default_rng(SEED)
    (out_dir / "wavs").mkdir(parents=True, exist_ok=True)
    rows = []
    for number, text in enumerate(sentences, 1):
        name = f"sample_{number:04}"
        samples = with_margins(speak(voice, text), rate_hz, rng)
        samples = (np.rint(samples / STEP) * STEP * 32768).astype(np.int16)
        path = out_dir / "wavs" / f"{name}.flac"
        soundfile.write(path, samples, rate_hz, subtype="PCM_16", compression_level=1.0)
        rows.append(f"{name}|{text}\n")
        print(f"{number}/{len(sentences)} {text}", file=sys.stderr)
    (out_dir / "metadata.csv").write_text("".join(rows), "utf-8", newline="\n")


def write_textgrids(out_dir: Path) -> None:
    (out_dir / "TextGrid").mkdir(exist_ok=True)
    for recording in open_corpus(out_dir).recordings:
        sound = read_sound(recording.audio)
        grid = alignment_grid(align(sound, read_transcript(recording.text or "")), sound.duration_s)
        path = out_dir / "TextGrid" / f"{recording.audio.stem}.TextGrid"
        path.write_text(format_textgrid(grid, short=True), "utf-8", newline="\n")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description="Remake the synthetic sample corpus with Piper.")
    parser.add_argument("out_dir", metavar="OUT_DIR", nargs="?", type=Path, default=HERE)
    parser.add_argument("--align-only", action="store_true")
    arguments = parser.parse_args()
    if not arguments.align_only:
        remake(arguments.out_dir)
    write_textgrids(arguments.out_dir)
