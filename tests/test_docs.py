"""The manual's examples work, and its links lead somewhere."""

import re
import shlex
import shutil
from pathlib import Path

import pytest
from typer.main import get_command
from typer.testing import CliRunner

from tests.test_compatibility import commands
from workbench.cli.main import app

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def examples(page, language="sh"):
    return re.findall(rf"^```{language}\n(.*?)^```", page.read_text("utf-8"), re.M | re.S)


def command_lines(page):
    lines = "".join(examples(page)).replace("\\\n", "").splitlines()
    words = [shlex.split(line, comments=True) for line in lines if line.startswith("workbench ")]
    return [own[1:] for own in words]


@pytest.fixture
def desk(monkeypatch, tmp_path, voice, make_corpus):
    """An empty folder but for what the pages say the user brings. The default voice is small."""
    monkeypatch.chdir(tmp_path)
    for module in ("workbench.voice.sample", "workbench._library"):
        monkeypatch.setattr(f"{module}.sample_voice", lambda *_: voice)
    make_corpus(tmp_path / "my_recordings", 3)
    shutil.copy(ROOT / "tests/benchmarks/tuning_sentences.txt", "book.txt")
    return tmp_path


def test_the_tutorial_works_as_written(desk):
    for arguments in command_lines(ROOT / "docs/tutorial.md"):
        result = CliRunner().invoke(app, arguments, catch_exceptions=False)
        assert result.exit_code == 0, result.output
        assert (desk / arguments[arguments.index("-o") + 1]).exists()
    assert len((desk / "long_vowels.csv").read_text().splitlines()) > 1


def test_the_librarys_example_works(desk, capsys):
    (example,) = examples(ROOT / "docs/commands.md", "python")
    exec(example, {})
    assert (desk / "best.wav").exists()
    assert "*pay*" in capsys.readouterr().out


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_a_pages_links_commands_and_flags_exist(page):
    for target, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", page.read_text("utf-8")):
        path = page.parent / target if target else page
        assert path.exists()
        if anchor:
            headings = re.findall(r"^#+ (.*)", path.read_text("utf-8"), re.M)
            assert anchor in [
                re.sub(r"[^\w -]", "", own).lower().replace(" ", "-") for own in headings
            ]
    known = commands(get_command(app))
    for arguments in command_lines(page):
        names = (" ".join(["workbench", *arguments[:size]]) for size in (2, 1, 0))
        flags = {word for word in arguments if re.match(r"--?[a-z]", word)}
        assert flags <= set(known[next(name for name in names if name in known)]), arguments
