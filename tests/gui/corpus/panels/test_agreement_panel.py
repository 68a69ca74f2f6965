from tests.corpus.grids import intervals, points, write_grid, write_readings
from tests.gui.corpus.panels.driver import AgreementUser
from workbench.corpus.layout.discovery import open_corpus
from workbench.gui.widgets.notices import Topic

MARKS = {"anna": "NANNA", "bo": "NA-AA", "cy": "NANAA"}


def test_the_table_shows_each_speakers_accents_and_plays_their_word(qtbot, tmp_path):
    corpus = write_readings(tmp_path, "the cat just sat down", MARKS)
    with AgreementUser.alone(corpus) as user:
        assert user.column("bo") == ["○", "●", "", "●", "●"]
        assert user.description("Agreement by number of speakers") == "2: 84.6%, 3: 75.0%"
        user.sort_by("Entropy")
        user.sort_by("Entropy")
        assert (user.column("Word")[0], user.column("Entropy")[0]) == ("sat", "0.92")
        user.click_cell(0, "bo")
        user.press_in_table("Return")
        (heard,) = user.played
        assert (heard.recording.name, heard.start_s, heard.context_s) == ("bo/t", 0.5, (0.25, 1.0))
        assert user.shown == [heard]
        user.export("Export Curve…", tmp_path / "curve.csv")
        assert (tmp_path / "curve.csv").read_text().split("\n")[2].startswith("3,75.00,")
        assert not user.picture().isNull()


def test_oddly_named_tiers_are_asked_for_and_then_used(qtbot, tmp_path):
    for speaker, marks in {"a": "x:0.5", "b": "x:1.5"}.items():
        write_grid(
            tmp_path / speaker / "s.TextGrid", intervals("1", "go:1 on:2"), points("2", marks)
        )
    with AgreementUser.alone(open_corpus(tmp_path, need_audio=False)) as user:
        assert "Name the tier of words" in user.notice(Topic.TEXT)
        user.choose("Words", "1")
        user.choose("Accents", "2")
        assert user.column("Entropy") == ["1.00", "1.00"]
        assert not user.notice(Topic.TEXT)
