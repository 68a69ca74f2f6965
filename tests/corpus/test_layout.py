import pytest

from workbench._errors import WorkbenchError
from workbench.corpus.layout import open_corpus


def corpus(folder, files):
    for name, text in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_text(text, "utf-8")
    return open_corpus(folder)


def test_festvox(tmp_path):
    index = '( a1 "Say \\"no\\"." )\n( a2 "Lost." )\nrubbish\n'
    found = corpus(tmp_path, {"etc/txt.done.data": index, "wav/a1.WAV": "", "wav/._a1.wav": ""})
    assert [(r.name, r.text) for r in found.recordings] == [("wav/a1", 'Say "no".')]
    assert [item.name for item in found.skipped] == ["a2", "txt.done.data, line 3"]


@pytest.mark.parametrize(
    "line",
    ["a|5, yes|Five, yes", "a|Five, yes", "a.wav\tFive, yes", 'a,"Five, yes"', "a;Five, yes"],
)
def test_lj_speech_gives_the_text_as_spoken(tmp_path, line):
    found = corpus(tmp_path, {"metadata.csv": line, "wavs/a.wav": "", "TextGrid/a.TextGrid": ""})
    assert found.recordings[0].text == "Five, yes"
    assert found.recordings[0].textgrid == tmp_path / "TextGrid/a.TextGrid"


def test_a_transcript_goes_to_its_own_recording_among_namesakes(tmp_path):
    names = ["wav/x/1.wav", "wav/y/1.wav", "wav/z/1.wav", "txt/x/1.txt", "wav/y/1.LAB"]
    found = corpus(tmp_path, dict.fromkeys(names, ""))
    assert [r.text_files for r in found.recordings] == [
        (tmp_path / "txt/x/1.txt",),
        (tmp_path / "wav/y/1.LAB",),
        (),
    ]


def test_a_folder_with_no_audio_is_an_error(tmp_path):
    with pytest.raises(WorkbenchError, match="no recordings"):
        corpus(tmp_path, {"a.txt": "Hello."})
