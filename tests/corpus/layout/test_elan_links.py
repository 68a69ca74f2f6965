import numpy as np
import pytest
import soundfile
from typer.testing import CliRunner

from workbench.base.errors import WorkbenchError
from workbench.cli.main import app
from workbench.corpus.annotation.provenance import labels_of
from workbench.corpus.autolabel.annotate import annotate
from workbench.corpus.layout.discovery import open_corpus
from workbench.formats.annotations import read_annotation


def medium(name, origin=0, relative=True):
    link = f'RELATIVE_MEDIA_URL="{name}"' * relative
    url = f"file:///C:/gone/{name.rpartition('/')[2]}"
    return f'<MEDIA_DESCRIPTOR MEDIA_URL="{url}" {link} TIME_ORIGIN="{origin}"/>'


def eaf(path, *media, text="hello", span_ms=(200, 900)):
    path.parent.mkdir(parents=True, exist_ok=True)
    slots = (f'<TIME_SLOT TIME_SLOT_ID="t{n}" TIME_VALUE="{ms}"/>' for n, ms in enumerate(span_ms))
    path.write_text(
        f"<ANNOTATION_DOCUMENT><HEADER>{''.join(media)}</HEADER><TIME_ORDER>{''.join(slots)}"
        '</TIME_ORDER><TIER TIER_ID="utterance"><ANNOTATION><ALIGNABLE_ANNOTATION '
        f'TIME_SLOT_REF1="t0" TIME_SLOT_REF2="t1"><ANNOTATION_VALUE>{text}</ANNOTATION_VALUE>'
        "</ALIGNABLE_ANNOTATION></ANNOTATION></TIER></ANNOTATION_DOCUMENT>"
    )
    return path


def touch(folder, *names):
    for name in names:
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).touch()


def start_s(path, tier=0):
    return labels_of(read_annotation(path).tiers[tier])[0].start_s


def pairs(path, **options):
    recordings = open_corpus(path, need_audio=False, **options).recordings
    return [(r.has_audio and r.audio.name, r.annotation and r.annotation.name) for r in recordings]


@pytest.mark.parametrize(
    "media",
    [
        [medium("a.wav", 1500)],
        [medium("a.mp4", 1500)],
        [medium("a.mp4", 40), medium("b.wav", 1500)],
        [medium("room.wav", 40), medium("a.wav", 1500)],
    ],
)
def test_times_count_from_the_start_of_the_linked_sound(tmp_path, media):
    assert start_s(eaf(tmp_path / "a.eaf", *media)) == 1.7


def test_an_origin_that_is_no_number_is_refused(tmp_path):
    with pytest.raises(WorkbenchError, match='origin "soon" is not a number'):
        read_annotation(eaf(tmp_path / "a.eaf", medium("a.wav", "soon")))


@pytest.mark.parametrize(
    ("audio", "link"),
    [
        ("take 2.wav", medium("./take 2.wav")),
        ("take 2.wav", medium("take%202.wav", relative=False)),
        ("take 2.flac", medium("./take 2.mp4")),
        ("wav/take 2.wav", medium("..\\moved\\take 2.wav")),
        ("field/take 2.wav", medium("./field/take 2.wav")),
        ("../disk/take 2.wav", medium("../disk/take 2.wav")),
    ],
)
def test_a_file_belongs_to_the_recording_that_it_links_to(tmp_path, audio, link):
    notes = eaf(tmp_path / "study/notes.eaf", link)
    touch(notes.parent, audio)
    assert pairs(notes.parent) == pairs(notes) == [(audio.rpartition("/")[2], "notes.eaf")]


def test_a_link_outweighs_a_name(tmp_path):
    touch(tmp_path, "a.wav", "b.wav")
    eaf(tmp_path / "a.eaf", medium("./b.wav"))
    expected = [("a.wav", None), ("b.wav", "a.eaf")]
    assert pairs(tmp_path) == pairs(tmp_path / "a.wav") + pairs(tmp_path / "b.wav") == expected


def test_a_link_left_by_a_template_is_reported_and_the_name_is_used(tmp_path):
    touch(tmp_path, "a.wav", "b.wav")
    for name in "ab":
        eaf(tmp_path / f"{name}.eaf", medium("./b.wav"))
    assert pairs(tmp_path) == [("a.wav", "a.eaf"), ("b.wav", "b.eaf")]
    assert "a.eaf links to b.wav" in open_corpus(tmp_path).warnings[0]


def test_a_second_file_for_one_recording_is_reported_and_opens_alone(tmp_path):
    touch(tmp_path, "b.wav")
    for name in "ab":
        eaf(tmp_path / f"{name}.eaf", medium("./b.wav"))
    assert pairs(tmp_path) == [("b.wav", "b.eaf")]
    assert "Left out a.eaf" in open_corpus(tmp_path).warnings[0]
    assert pairs(tmp_path / "a.eaf") == [("b.wav", "a.eaf")]


def test_edits_saved_beside_a_linked_file_go_with_its_recording(tmp_path):
    touch(tmp_path, "take.wav", "notes.TextGrid")
    eaf(tmp_path / "notes.eaf", medium("./take.wav"))
    assert pairs(tmp_path) == [("take.wav", "notes.TextGrid")]


def test_audio_from_another_folder_is_matched_by_the_link(tmp_path):
    touch(tmp_path, "sound/take.wav")
    eaf(tmp_path / "labels/notes.eaf", medium("take.wav"))
    found = pairs(tmp_path / "labels", audio_folder=tmp_path / "sound")
    assert found == [("take.wav", "notes.eaf")]


def test_a_file_that_is_written_back_keeps_its_recording_and_its_place_in_it(tmp_path):
    touch(tmp_path, "take.wav")
    source, target = eaf(tmp_path / "notes.eaf", medium("./take.wav", 1500)), tmp_path / "new.eaf"
    CliRunner().invoke(app, ["corpus", "convert", str(source), str(target), "--tier", "1"])
    source.unlink()
    assert (pairs(tmp_path), start_s(target)) == ([("take.wav", "new.eaf")], 1.7)


def test_words_are_aligned_after_the_origin_and_written_inside_the_corpus(tmp_path, sample_takes):
    audio, text, grid = sample_takes[0]
    samples, rate = soundfile.read(audio)
    (tmp_path / "disk").mkdir()
    soundfile.write(tmp_path / "disk/take.wav", np.pad(samples, (2 * rate, 0)), rate)
    span_ms = 0, 1000 * len(samples) // rate
    eaf(tmp_path / "study/notes.eaf", medium("../disk/take.wav", 2000), text=text, span_ms=span_ms)
    annotate(open_corpus(tmp_path / "study"))
    found_s = start_s(tmp_path / "study/notes.TextGrid", tier=1)
    assert found_s == pytest.approx(2 + start_s(grid), abs=0.05)
