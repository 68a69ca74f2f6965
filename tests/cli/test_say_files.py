import numpy as np
import parselmouth
import pytest
import soundfile


def test_the_output_is_in_the_format_of_its_name(run, voice_folder):
    assert run("say", "Hello.", "-o", "a.mp3", "--voice", voice_folder)[0] == 0
    assert soundfile.info("a.mp3").format == "MP3"


def test_a_format_that_cannot_be_written_is_refused_before_the_voice_is_opened(run, tmp_path):
    error, *_ = run("say", "Hello.", "-o", "a.m4a", "--voice", "missing")
    assert "cannot be saved as .m4a" in error
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize(
    ("values", "warning"),
    [([-3, 0, 3], "taken as semitones from 100 Hz"), ([84, 0, 119], "They are left out")],
)
def test_a_pitch_tier_that_is_not_all_hertz_is_followed_with_a_warning(
    run, voice_folder, tmp_path, values, warning
):
    (tmp_path / "a.PitchTier").write_text("".join(f"{t} {v}\n" for t, v in enumerate(values)))
    options = "-o", "a.wav", "--like", "a.PitchTier", "--voice", voice_folder
    status, _, messages = run("say", "Molly will win a medal.", *options)
    assert status == 0 and warning in " ".join(messages.split())
    f0_hz = parselmouth.Sound("a.wav").to_pitch().selected_array["frequency"]
    first, *_, last = map(np.median, np.array_split(f0_hz[f0_hz > 0], 4))
    assert 3 < 12 * np.log2(last / first) < 6
