import sys
from pathlib import Path

import pytest

from workbench.voice.loading import load_voice
from workbench.voice.memory import release_recordings


def resident_kb(array):
    lines = iter(Path("/proc/self/smaps").read_text().splitlines())
    for line in lines:
        start, dash, end = line.split()[0].partition("-")
        if dash and int(start, 16) <= array.ctypes.data < int(end, 16):
            return int(next(line for line in lines if line.startswith("Rss:")).split()[1])


@pytest.mark.skipif(sys.platform != "linux", reason="reads the process's pages from /proc")
def test_released_audio_leaves_memory_and_reads_the_same_again(voice_folder):
    voice = load_voice(voice_folder)
    total = voice.audio.sum()
    assert resident_kb(voice.audio) > 1000
    release_recordings(voice)
    assert resident_kb(voice.audio) == 0
    assert voice.audio.sum() == total
