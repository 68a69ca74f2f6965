import numpy as np

from tests.voice.english import PHONE_IDS
from workbench.audio.sound import to_pcm
from workbench.voice.statistics.phone_pairs import example

THE = PHONE_IDS["DH"], PHONE_IDS["AH"]


def test_a_cell_gives_its_count_and_each_click_plays_its_next_token(enter, device, voice):
    user = enter()
    whole = user.opened.diphone_counts[0]
    user.point_at_diphone(THE)
    assert user.caption == f"DH AH  /ðʌ/: {whole.counts[THE]} tokens"
    for number in range(2):
        user.click_diphone(THE)
        user.wait_for_silence()
        wanted = to_pcm(example(voice, whole, *THE, number).sound.samples)
        assert np.array_equal(device.streams[-1].frames[:, 0], wanted)
        assert f"{number + 1} of {whole.counts[THE]}" in user.caption
    user.press("Left", "Left", "Left", "Right", "Right", "Right", "Space")
    assert "3 of" in user.caption


def test_choosing_a_tone_shows_its_diphones(enter):
    user = enter()
    fall = user.opened.diphone_counts[3]
    user.click_subset(3)
    assert user.subsets[3][:3] == ["L-L%", f"{fall.words:,}", f"{fall.pairs:,}"]
    cell = PHONE_IDS["Z"], PHONE_IDS["SIL"]
    user.click_diphone(cell)
    assert f"1 of {fall.counts[cell]}," in user.caption
