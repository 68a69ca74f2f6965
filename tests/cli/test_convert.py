import pytest
from typer.testing import CliRunner

from tests.formats.praat.views import our_view, praats_view
from workbench.base.errors import WorkbenchError
from workbench.cli.convert import convert as command
from workbench.cli.main import app
from workbench.formats.annotations import ANNOTATION_SUFFIXES, read_annotation
from workbench.formats.grid import Interval, IntervalTier, TextGrid, items_of
from workbench.formats.praat.textgrid import format_textgrid


def convert(*arguments):
    """Gives the warnings."""
    words = ["corpus", "convert", *map(str, arguments)]
    result = CliRunner().invoke(app, words, catch_exceptions=False)
    assert result.exit_code == 0, result.output
    return result.stderr


@pytest.fixture
def source(tmp_path):
    words = IntervalTier.filled("words", [Interval(0.5, 1, "she")], 1)
    phones = IntervalTier.filled("phones", [Interval(0.5, 0.75, "ʃ"), Interval(0.75, 1, "i")], 1)
    (tmp_path / "a.TextGrid").write_text(format_textgrid(TextGrid(0, 1, (words, phones))), "utf-8")
    return tmp_path / "a.TextGrid"


def test_every_public_textgrid_is_read_and_converted_as_praat_reads_it(shared_data, tmp_path):
    paths = sorted(shared_data.rglob("*.TextGrid"))
    assert len(paths) > 90
    for path in paths:
        expected = praats_view(path)
        assert our_view(read_annotation(path)) == expected, path
        for form in ("long", "short", "chronological", "binary"):
            command(path, tmp_path / "out.TextGrid", form=form)  # parsing options is the slow part
            assert praats_view(tmp_path / "out.TextGrid") == expected, (path, form)


def test_the_other_public_files_become_textgrids_that_praat_reads_whole(shared_data, tmp_path):
    others = set(ANNOTATION_SUFFIXES) - {".textgrid"}
    paths = [p for p in (shared_data / "formats").rglob("*") if p.suffix.lower() in others]
    assert len(paths) > 10
    grids = {}
    for path in paths:
        convert(path, tmp_path / "out.TextGrid")
        grids[path.name] = grid = read_annotation(path)
        assert praats_view(tmp_path / "out.TextGrid") == our_view(grid), path
    first = {name: items_of(grid.tiers[0])[0] for name, grid in grids.items()}
    assert first["BASIC5000_0619_head.lab"] == first["BASIC5000_0619_head_sec.lab"]
    assert first["p225_001.lab"] == Interval(0, 0.085, "pau")
    assert first["pop001.lab"] == Interval(0, 0.655, "_")
    assert first["key.lab"] == Interval(0, 0.173428, "x")
    assert grids["test.eaf"].tiers[0].intervals[1] == Interval(0.012, 0.248, "t")
    assert grids["mary.PitchTier"] == grids["mary_longfile.PitchTier"]


def test_a_label_file_takes_one_tier_and_names_the_rest(source, tmp_path):
    assert "Left out: phones" in convert(source, tmp_path / "a.LAB")
    assert (tmp_path / "a.LAB").read_text() == "5000000 10000000 she\n"
    assert not convert(source, tmp_path / "b.lab", "--tier", "2", "--to", "xwaves")
    assert (tmp_path / "b.lab").read_text("utf-8").endswith("0.7500000 121 ʃ\n1.0000000 121 i\n")


def test_windows_punctuation_is_shown_rightly_and_stays_the_same_to_praat(source, tmp_path):
    source.write_text(source.read_text("utf-8").replace("ʃ", "l’été"), "cp1252")
    convert(source, tmp_path / "b.TextGrid")
    assert read_annotation(tmp_path / "b.TextGrid").tiers[1].intervals[1].text == "l’été"
    assert praats_view(tmp_path / "b.TextGrid") == praats_view(source)


def test_a_label_file_keeps_its_kind(tmp_path):
    (tmp_path / "a.lab").write_text("#\n0.5 125 a\n")
    convert(tmp_path / "a.lab", tmp_path / "b.lab")
    assert "#\n0.5000000 121 a" in (tmp_path / "b.lab").read_text()


def test_times_in_samples_are_queried_and_can_be_declared(tmp_path):
    (tmp_path / "a.lab").write_text("0 8000 a\n")
    assert "--ticks-per-second" in convert(tmp_path / "a.lab", tmp_path / "a.TextGrid")
    assert not convert(tmp_path / "a.lab", tmp_path / "a.TextGrid", "--ticks-per-second", 16000)
    assert read_annotation(tmp_path / "a.TextGrid").end_s == 0.5


def test_an_elan_file_links_to_the_recording_beside_it(source, tmp_path):
    (tmp_path / "a.wav").touch()
    convert(source, tmp_path / "a.eaf")
    assert 'RELATIVE_MEDIA_URL="./a.wav"' in (tmp_path / "a.eaf").read_text("utf-8")


@pytest.mark.parametrize(
    ("target", "options", "message"),
    [
        ("b.doc", [], "names no annotation format"),
        ("b.lab", ["--tier", "tones"], r"no tier tones. Its tiers are: 1 \(words\), 2"),
        ("b.lab", ["--to", "praat"], "--to must be"),
        ("b.eaf", ["--form", "short"], "has only one"),
        ("b.TextGrid", ["--encoding", "latin-1"], "latin-1 has no 'ʃ'"),
        ("b.PitchTier", [], "labelled in Hz"),
        ("a.TextGrid", ["--tier", "words"], "over itself"),
    ],
)
def test_a_mistake_is_named_and_writes_nothing(source, tmp_path, target, options, message):
    before = source.read_bytes()
    with pytest.raises(WorkbenchError, match=message):
        convert(source, tmp_path / target, *options)
    assert list(tmp_path.iterdir()) == [source]
    assert source.read_bytes() == before


def test_the_frequency_lines_of_audacity_are_left_out_with_a_warning(tmp_path):
    lines = ["0,25\t0,75\tgrey owl", "\\\t-1,000000\t900,5", "1,0\t1,5\thoot", "\\\t80\t4000", ""]
    (tmp_path / "a.txt").write_bytes("\r\n".join(lines).encode())
    assert "frequency are left out: 2" in convert(tmp_path / "a.txt", tmp_path / "a.TextGrid")
    [tier] = read_annotation(tmp_path / "a.TextGrid").tiers
    spoken = [interval for interval in tier.intervals if interval.text]
    assert spoken == [Interval(0.25, 0.75, "grey owl"), Interval(1, 1.5, "hoot")]


def test_a_tier_is_chosen_by_the_name_that_shows(tmp_path):
    tiers = tuple(IntervalTier.filled(name, [], 1) for name in ("x", "\ufeffe\u0301"))
    (tmp_path / "a.TextGrid").write_text(format_textgrid(TextGrid(0, 1, tiers)), "utf-8")
    convert(tmp_path / "a.TextGrid", tmp_path / "b.TextGrid", "--tier", "é")
    assert read_annotation(tmp_path / "b.TextGrid").tiers == tiers[1:]


@pytest.mark.parametrize(
    ("values", "warning"),
    [
        ([-2.5, 0, 4], "from -2.5 to 4, so they seem to be semitones"),
        ([12, 19, 14], "semitones"),
        ([0, 0, 0, 180], "3 of 4, first 0 Hz at 0 s"),
        ([180, -1, 190], "1 of 3, first -1 Hz at 1 s"),
        ([45, 35, 900], ""),
    ],
)
def test_values_that_are_not_hertz_are_converted_with_a_warning(tmp_path, values, warning):
    pitch, grid = tmp_path / "a.PitchTier", tmp_path / "a.TextGrid"
    pitch.write_text("".join(f"{time_s}\t{value}\n" for time_s, value in enumerate(values)))
    for files in ((pitch, grid), (grid, pitch), (pitch, pitch)):
        said = " ".join(convert(*files).split())
        assert said.count(warning) == 1 if warning else not said
        assert [float(p.text) for p in items_of(read_annotation(files[1]).tiers[0])] == values
