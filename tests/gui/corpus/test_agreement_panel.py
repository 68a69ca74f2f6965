from PySide6.QtCore import Qt

from tests.corpus.grids import intervals, points, write_grid, write_readings
from tests.gui.corpus.panels import hosting
from workbench.corpus.layout.discovery import open_corpus
from workbench.gui.corpus.panels.agreement.panel import AgreementPanel
from workbench.gui.corpus.panels.agreement.table import HEARD, WORD
from workbench.gui.widgets.notices import Topic

MARKS = {"anna": "NANNA", "bo": "NA-AA", "cy": "NANAA"}


def test_the_table_shows_each_speakers_accents_and_plays_their_word(qtbot, tmp_path):
    corpus = write_readings(tmp_path, "the cat just sat down", MARKS)
    with hosting(qtbot, AgreementPanel(), corpus) as user:
        assert user.column(5) == ["○", "●", "", "●", "●"]
        assert user.panel.curve.accessibleDescription() == "2: 84.6%, 3: 75.0%"
        user.click_header(HEARD)
        user.click_header(HEARD)
        assert (user.column(WORD)[0], user.column(HEARD)[0]) == ("sat", "0.92")
        user.click_cell(0, 5)
        qtbot.keyClick(user.panel.table, Qt.Key.Key_Return)
        (heard,) = user.played
        assert (heard.recording.name, heard.start_s, heard.heard_s) == ("bo/t", 0.5, (0.25, 1.0))
        assert user.shown == [heard]
        user.export(user.panel.export_curve_button, tmp_path / "curve.csv")
        assert (tmp_path / "curve.csv").read_text().split("\n")[2].startswith("3,75.00,")
        assert not user.panel.grab().isNull()


def test_oddly_named_tiers_are_asked_for_and_then_used(qtbot, tmp_path):
    for speaker, marks in {"a": "x:0.5", "b": "x:1.5"}.items():
        write_grid(
            tmp_path / speaker / "s.TextGrid", intervals("1", "go:1 on:2"), points("2", marks)
        )
    with hosting(qtbot, AgreementPanel(), open_corpus(tmp_path, need_audio=False)) as user:
        assert "Name the tier of words" in user.panel.notices.text(Topic.TEXT)
        user.choose(user.panel.word_tier, "1")
        user.choose(user.panel.accent_tier, "2")
        assert user.column(HEARD) == ["1.00", "1.00"]
        assert not user.panel.notices.text(Topic.TEXT)
