import numpy as np
import pytest
import soundfile
from typer.testing import CliRunner

from workbench.audio.sound import read_sound
from workbench.cli.main import app


@pytest.mark.parametrize("command", ["corpus annotate", "voice build"])
def test_clipped_recordings_are_used_and_named_in_a_warning(tmp_path, sample_takes, command):
    (corpus := tmp_path / "corpus").mkdir()
    gains = {"normalised": (1, 1), "overdriven": (3, 1), "lowered": (3, 0.4)}
    for (name, (before, after)), (audio, text, _) in zip(gains.items(), sample_takes, strict=False):
        sound = read_sound(audio)
        samples = after * np.clip(before * sound.samples / np.abs(sound.samples).max(), -1, 1)
        soundfile.write(corpus / f"{name}.wav", samples, sound.rate)
        (corpus / f"{name}.txt").write_text(text)
    result = CliRunner().invoke(app, [*command.split(), str(corpus), "-o", str(tmp_path / "out")])
    warnings = "".join(line for line in result.stderr.splitlines() if "clipped" in line)
    assert [name for name in gains if name in warnings] == ["overdriven", "lowered"]
    assert "3 TextGrids" in result.stdout or "3 used" in result.stdout
