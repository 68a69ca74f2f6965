import shutil

from tests.evaluation.listening.made import answer, make
from workbench.gui.listen import results_page


def test_sent_files_are_imported_and_a_listener_can_be_left_out(researcher, tmp_path):
    test = make(tmp_path, "cmos")
    sent = [
        shutil.move(answer(test, name, lambda _: [0]), tmp_path / f"{name}.json") for name in "ab"
    ]
    (tmp_path / "bad.json").write_text("{")
    researcher.choose("Ctrl+Shift+T", test.folder)
    researcher.choose("Ctrl+Shift+W", tmp_path / "page.html")
    assert test.manifest.id in (tmp_path / "page.html").read_text()
    researcher.choose("Ctrl+Shift+M", *sent, tmp_path / "bad.json")
    assert "bad.json is damaged" in researcher.notice()
    researcher.analyse()
    assert researcher.results_summary == "Simulated answers: 2 listeners, 4 trials"
    researcher.click_counted_listener(0)
    researcher.press("Space")
    researcher.settle()
    assert researcher.results_summary.endswith("1 listener, 2 trials, without a")
    researcher.press("Down", "Space")
    researcher.settle()
    assert researcher.results_summary == "Every listener is left out."


def test_faults_in_answers_are_shown_while_they_last(researcher, tmp_path, monkeypatch):
    test = make(tmp_path, "cmos")
    (bad := answer(test, "a", lambda _: [0]).with_name("bad.json")).write_text("{")
    researcher.choose("Ctrl+Shift+T", test.folder)
    assert "bad.json" in researcher.answer_file_notice
    bad.unlink()
    monkeypatch.setattr(results_page, "analyse", lambda *_: 1 / 0)
    researcher.analyse()
    assert "ZeroDivisionError" in researcher.results_summary
    researcher.press("Alt+2")
    assert not researcher.answer_file_notice
