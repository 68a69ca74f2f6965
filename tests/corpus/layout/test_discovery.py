import pytest

from workbench.base.errors import WorkbenchError
from workbench.corpus.layout.discovery import open_corpus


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


@pytest.mark.parametrize(
    ("names", "speakers"),
    [
        (["wav/a", "wav/b"], ["study", "study"]),
        (["anna/wavs/a", "bo/WAV/a", "c"], ["anna", "bo", "study"]),
        (["wav48_silence_trimmed/p225/p225_1", "wav48_silence_trimmed/p226/1"], ["p225", "p226"]),
        (["train-clean-100/19/198/19-198-1", "train-clean-100/19/2/19-2-1"], ["19", "19"]),
        (["TEST/DR1/FAKS0/SA1", "TRAIN/DR2/MARC0/SA1"], ["FAKS0", "MARC0"]),
        (["2024/speaker 1/take1/a", "2024/speaker2/take_2/a"], ["speaker 1", "speaker2"]),
        (["old/anna/a", "young/anna/a"], ["old/anna", "young/anna"]),
    ],
)
def test_speakers_come_from_the_folders_that_can_name_one(tmp_path, names, speakers):
    found = corpus(tmp_path / "study", {f"{name}.wav": "" for name in names})
    assert [r.speaker for r in found.recordings] == speakers


def test_a_speaker_does_not_take_another_speakers_textgrid(tmp_path):
    found = corpus(tmp_path, dict.fromkeys(["x/1.wav", "y/1.TextGrid", "y/2.wav"], ""))
    assert [r.textgrid for r in found.recordings] == [None, None]


@pytest.mark.parametrize("file", ["wavs/a.wav", "TextGrid/a.TextGrid"])
def test_one_file_opens_with_its_own_text_and_tiers(tmp_path, file):
    names = ["wavs/a.wav", "wavs/b.wav", "TextGrid/a.TextGrid"]
    corpus(tmp_path / "lj", {"metadata.csv": "a|Yes\nb|No", **dict.fromkeys(names, "")})
    found = open_corpus(tmp_path / "lj" / file)
    (recording,) = found.recordings
    assert (recording.text, recording.speaker, found.skipped) == ("Yes", "lj", ())
    assert (recording.audio.name, recording.annotation.name) == ("a.wav", "a.TextGrid")


def test_a_lab_file_is_an_annotation_only_if_it_has_times(tmp_path):
    files = {"a.lab": "0 500000 sil\n", "b.lab": "signal b\n#\n 0.2 125 h\n", "c.lab": "Say 1 2 3"}
    found = corpus(tmp_path, files | {"d.eaf": ""} | {f"{name}.wav": "" for name in "abcd"})
    names = [r.annotation and r.annotation.name for r in found.recordings]
    assert names == ["a.lab", "b.lab", None, "d.eaf"]


def test_annotations_open_without_audio_and_can_borrow_it(tmp_path):
    corpus(tmp_path / "in", {"x/wav/1.wav": "", "y/wav/1.wav": "", "y/wav/1.txt": "Hi"})
    for name in ("x/1", "y/wav/1", "y/2"):
        (tmp_path / "out" / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / "out" / f"{name}.TextGrid").touch()
    alone = open_corpus(tmp_path / "out", need_audio=False).recordings
    assert [(r.speaker, r.has_audio) for r in alone] == [("x", False), ("y", False), ("y", False)]
    x, lone, y = open_corpus(tmp_path / "out", audio_folder=tmp_path / "in").recordings
    assert (x.audio, y.audio) == (tmp_path / "in/x/wav/1.wav", tmp_path / "in/y/wav/1.wav")
    assert y.textgrid == tmp_path / "out/y/wav/1.TextGrid"
    assert y.text_files and not lone.has_audio


def test_linked_folders_are_followed_but_not_round_in_circles(tmp_path):
    corpus(tmp_path / "disk", {"anna/a.wav": ""})
    (tmp_path / "study").mkdir()
    try:
        (tmp_path / "study/wav").symlink_to(tmp_path / "disk")
        (tmp_path / "study/up").symlink_to(tmp_path)
    except OSError:
        pytest.skip("this system makes no links")
    assert [r.name for r in open_corpus(tmp_path / "study").recordings] == ["wav/anna/a"]


def test_a_corpus_knows_its_own_file_under_a_name_in_another_case(tmp_path):
    (tmp_path / "a.wav").touch()
    corpus = open_corpus(tmp_path)
    if not (tmp_path / "A.WAV").exists():  # as it does where case is ignored
        (tmp_path / "A.WAV").hardlink_to(tmp_path / "a.wav")
    assert corpus.holds(tmp_path / "A.WAV")


def with_labels(folder, names):
    corpus(folder, dict.fromkeys(names.split(), "0 500000 sil\n"))
    return open_corpus(folder, need_audio=False)


@pytest.mark.parametrize(
    ("names", "speakers"),
    [
        ("wav/a.wav en_US/lab/a.lab en_GB/lab/a.lab", ["study"]),
        ("wav/a.wav a.TextGrid checked/a.TextGrid", ["study"]),
        ("en_US/wav/a.wav en_US/lab/a.lab en_GB/lab/a.lab", ["en_US"]),
        ("en_US/wav/a.wav en_US/lab/a.lab en_US/prompt-lab/a.lab", ["en_US"]),
        ("wav/x/a.wav wav/y/a.wav old/x/a.lab old/y/a.lab new/x/a.lab new/y/a.lab", ["x", "y"]),
    ],
)
def test_a_second_tree_of_labels_adds_no_recordings_and_is_reported(tmp_path, names, speakers):
    found = with_labels(tmp_path / "study", names)
    assert [(r.speaker, r.has_audio) for r in found.recordings] == [(s, True) for s in speakers]
    assert all(recording.annotation for recording in found.recordings)
    assert found.warnings[0].startswith("Left out ")


def test_labels_whose_audio_is_missing_count_once_and_make_no_speaker(tmp_path):
    names = "wav/a.wav en_US/lab/a.lab en_GB/lab/a.lab en_US/lab/b.lab en_GB/lab/b.lab"
    found = with_labels(tmp_path / "study", names)
    assert (len(found.recordings), found.speakers) == (2, ("study",))


def test_a_speaker_whose_audio_is_missing_keeps_their_labels(tmp_path):
    found = with_labels(tmp_path, "x/wav/a.wav x/lab/a.lab x/lab/b.lab y/wav/b.wav z/lab/a.lab")
    assert [(r.name, r.speaker, bool(r.annotation)) for r in found.recordings] == [
        ("x/lab/b", "x", True),
        ("x/wav/a", "x", True),
        ("y/wav/b", "y", False),
        ("z/lab/a", "z", True),
    ]


def test_recordings_that_differ_only_in_case_do_not_share_a_textgrid(tmp_path):
    found = corpus(tmp_path, dict.fromkeys(["A.wav", "a.wav", "a.TextGrid"], ""))
    if len(found.recordings) == 1:
        pytest.skip("this file system ignores case")
    assert [r.textgrid for r in found.recordings] == [None, tmp_path / "a.TextGrid"]
