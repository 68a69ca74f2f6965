import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from tests.in_english import read
from workbench.base.errors import WorkbenchError
from workbench.project.project import Dictionary, Project, ProjectSentence
from workbench.project.project_file import load_project, save_project
from workbench.project.user_data.dictionary import (
    dictionary_path,
    load_dictionary,
    parse_pronunciation,
    store_entry,
    with_user_entries,
)
from workbench.project.user_data.recent import forget_all, recent_files, remember
from workbench.project.user_data.recovery import UnsavedCopy, claim_abandoned

KEPT = Path(__file__).parents[1] / "version_1" / "dictionary.json"
CAT = ("K", "AE1", "T")
WORK = Project((ProjectSentence("Not saved yet."),))


def phones(text, entries):
    return [word.phones for word in read(text, entries).utterances[0].words]


def test_a_version_1_dictionary_opens():
    assert load_dictionary(KEPT) == {
        "gronnum": ("G", "R", "ER1", "N", "UH0", "M"),
        "tomato": ("T", "AH0", "M", "AA1", "T", "OW2"),
    }


def test_an_entry_wins_over_the_lexicon_and_a_pin_over_both():
    said = phones("Dog, dog's dog[/D AA1 G/].", {"dog": CAT})
    assert said == [CAT, (*CAT, "S"), ("D", "AA1", "G")]


def test_an_entry_has_no_weak_form_and_reaches_ssml():
    assert phones("<speak>Go to bed.</speak>", {"to": ("T", "UW1")})[1] == ("T", "UW1")


@pytest.mark.parametrize("written", ["K AE1 T", " k ae t ", "/kæt/", "[ˈkʰæt]"])
def test_a_pronunciation_is_read_as_people_write_it(written):
    assert parse_pronunciation(written) == CAT


def test_entries_are_added_and_removed_and_the_rest_stay_as_written(tmp_path):
    path = shutil.copy(KEPT, tmp_path / "dictionary.json")
    store_entry(path, "dog", CAT)
    store_entry(path, "tomato", None)
    assert list(load_dictionary(path)) == ["dog", "gronnum"]
    assert '"Grønnum": "ˈɡɹɜnʊm"' in path.read_text("utf-8")


def test_the_first_entry_makes_the_file(data_folder):
    assert load_dictionary(dictionary_path()) == {}
    store_entry(dictionary_path(), "dog", CAT)
    assert load_dictionary(data_folder / "dictionary.json") == {"dog": CAT}


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        (": 1,", ": 2,", "format version 2"),
        ("AA1", "A1", '"tomato": "A1" is no English phone'),
        ("Grønnum", "Tomato", "twice"),
        ("Grønnum", "New York", "for one word"),
    ],
)
def test_a_dictionary_that_cannot_be_read_is_not_written_over(tmp_path, old, new, message):
    path, text = tmp_path / "dictionary.json", KEPT.read_text("utf-8").replace(old, new)
    path.write_text(text, "utf-8")
    with pytest.raises(WorkbenchError, match=message):
        store_entry(path, "dog", CAT)
    assert path.read_text("utf-8") == text


def test_the_users_entries_never_change_how_an_opened_project_sounds():
    project = Project((ProjectSentence("5 dogs ran."),), dictionary=Dictionary({"ran": CAT}))
    user = Dictionary({"five": CAT, "ran": ("R", "AH1", "N"), "later": CAT})
    assert with_user_entries(project, user).dictionary == {"ran": CAT, "later": CAT}


def test_recent_files_are_newest_first_without_repeats(tmp_path):
    paths = [tmp_path.resolve() / f"{number}.prosody" for number in range(12)]
    for path in (*paths, paths[10]):
        remember(path)
    assert recent_files() == [paths[10], paths[11], *paths[9:2:-1]]
    forget_all()
    assert recent_files() == []


def test_a_damaged_list_of_recent_files_starts_again(data_folder, tmp_path):
    remember(tmp_path / "a")
    (data_folder / "recent.json").write_text("{")
    remember(tmp_path / "b")
    assert [path.name for path in recent_files()] == ["b"]


def test_work_is_recovered_once_its_process_has_been_killed():
    script = (
        "from workbench.project.project import Project, ProjectSentence\n"
        "from workbench.project.user_data.recovery import UnsavedCopy\n"
        "copy = UnsavedCopy()\n"
        "copy.write(Project((ProjectSentence('Not saved yet.'),)), None)\n"
        "input('written\\n')"
    )
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE}
    with subprocess.Popen([sys.executable, "-c", script], text=True, **pipes) as window:
        assert window.stdout.readline() == "written\n"
        assert claim_abandoned() is None
        window.kill()
    found = claim_abandoned()
    assert (found.project, found.origin) == (WORK, None)
    assert claim_abandoned() is None  # a second window is not offered it too
    found.copy.discard()
    assert list(found.copy.path.parent.iterdir()) == []


def test_recovered_work_knows_its_file_and_its_copy_is_a_project(tmp_path):
    origin, copy = save_project(Project(), tmp_path / "a.prosody"), UnsavedCopy()
    copy.write(WORK, origin)
    copy.release()
    found = claim_abandoned()
    assert (found.origin, load_project(copy.path)[0]) == (origin, WORK)
    found.copy.release()


def test_a_copy_that_cannot_be_read_is_left_alone():
    copy = UnsavedCopy()
    copy.write(WORK, None)
    copy.release()
    copy.path.write_text(copy.path.read_text().replace('"version": 1', '"version": 2'))
    assert claim_abandoned() is None
    assert copy.path.exists()
