"""The manual's examples work, and its links lead somewhere."""

import re
import shlex
import shutil
from itertools import pairwise
from pathlib import Path

import pytest
from typer.main import get_command
from typer.testing import CliRunner

from tests.cli.test_pronunciation import table
from tests.evaluation.listening.made import answer, tone
from tests.test_compatibility import commands
from workbench import Synthesizer, Voice
from workbench.cli.main import app
from workbench.evaluation.listening.design.design import load_design
from workbench.evaluation.listening.design.freezing import freeze
from workbench.evaluation.listening.running.frozen_test import load_test
from workbench.formats.praat.pitchtier import format_pitchtier
from workbench.project.project_file import load_project
from workbench.project.user_data.dictionary import load_dictionary

ROOT = Path(__file__).resolve().parents[1]
DOCS = ROOT / "docs"
PAGES = [ROOT / "README.md", *sorted(DOCS.rglob("*.md"))]
# Of the examples that start so, only the flags are checked. Every other one is run.
NOT_RUN = {
    "voice fetch": "needs the network",
    "listen run": "needs a listener",
    "train": "takes minutes, on data that does not ship",
    "my_corpus": "opens the window",
    "take.wav": "opens the window",
    "take.eaf": "opens the window",
}
SENTENCES = "The old man sold his boat.\nWill she come home soon?\n"


def page_name(page):
    return page.relative_to(ROOT).as_posix()


def links(page):
    """Return the file and the anchor of each link or picture that stays within the project."""
    found = re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", page.read_text("utf-8"))
    return [((page.parent / path).resolve() if path else page, anchor) for path, anchor in found]


def examples(page, *languages):
    blocks = re.findall(r"^```(\w*)\n(.*?)^```", page.read_text("utf-8"), re.M | re.S)
    return [text for language, text in blocks if language in languages]


def command_lines(page):
    lines = "".join(examples(page, "sh", "")).replace("\\\n", "").splitlines()
    words = [shlex.split(line, comments=True) for line in lines if line.startswith("workbench ")]
    return [line[1:] for line in words]


def runnable(page):
    return [
        words
        for words in command_lines(page)
        if not NOT_RUN.keys() & {words[0], " ".join(words[:2])}
    ]


def run(*arguments):
    result = CliRunner().invoke(app, arguments, catch_exceptions=False)
    assert result.exit_code == 0, result.output
    return result.stdout


@pytest.fixture
def folder(monkeypatch, tmp_path, voice):
    """An empty folder to work in. The sample voice and the word list's dictionary are small."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr("workbench.voice.loading.load_voice", lambda _: voice)
    monkeypatch.setattr(
        "workbench.languages.english.vocabulary.EnglishLexicon.common_words", lambda _: ["ace"]
    )
    return tmp_path


@pytest.fixture
def bring(folder, make_corpus, sample_takes, voice_folder):
    """Makes a file or folder that the pages say the user has, unless an example has made it."""

    def text(path):
        path.write_text(SENTENCES, "utf-8")

    def corpus(path):
        make_corpus(path, 3)

    def annotated(path):
        run("corpus", "annotate", str(make_corpus(path, 3)), "-o", str(path))

    def converted(path):
        grid = shutil.copy(sample_takes[0][2], "take.TextGrid")
        run("corpus", "convert", grid, made := f"take{path.suffix}")
        Path(made).rename(path)
        Path(grid).unlink()

    def reading(path):
        Synthesizer(Voice.load(), k=1).say("Can he make it pay?").save(path)

    def answers(path):
        answer(load_test(folder / "study"), "Remote", lambda _: [0]).rename(path)

    makers = {
        **dict.fromkeys(["my_corpus", "my_recordings"], corpus),
        **dict.fromkeys(["lines.txt", "harvard.txt", "novel.txt", "news.txt"], text),
        **dict.fromkeys(["take.eaf", "all.mlf"], converted),
        **dict.fromkeys(["my_voice", "slt"], lambda path: shutil.copytree(voice_folder, path)),
        "CORPUS": annotated,
        "book.txt": lambda path: shutil.copy(ROOT / "tests/benchmarks/tuning_sentences.txt", path),
        "carroll/*.txt": text,
        "switchboard/dev.tsv": table,
        "my_reading.wav": reading,
        "drawn.PitchTier": lambda path: path.write_text(format_pitchtier([(0, 220), (1, 170)], 1)),
        "answers-*.json": answers,
    }

    def bring(name):
        """Return the name as a shell would pass it on."""
        if name not in makers:
            return name
        if not (path := Path(name.replace("*", "1"))).exists():
            path.parent.mkdir(exist_ok=True)
            makers[name](path)
        return str(path)

    return bring


@pytest.mark.parametrize("page", list(filter(runnable, PAGES)), ids=page_name)
@pytest.mark.slow
def test_a_pages_commands_work_as_written(page, folder, bring):
    for words in runnable(page):
        outputs = [b for a, b in pairwise(words) if a in ("-o", "--out-dir", "--word-list")]
        outputs += words[3:4] * (words[:2] == ["corpus", "convert"])
        inputs = [word for word in words if words.count(word) > outputs.count(word)]
        printed = run(*(bring(word) if word in inputs else word for word in words))
        assert printed or outputs, words
        assert all((folder / name).exists() for name in outputs), words
    assert all(len(path.read_text("utf-8").splitlines()) > 1 for path in folder.glob("*.csv"))


def test_the_example_project_and_dictionary_open(folder):
    project, dictionary = folder / "study.prosody", folder / "dictionary.json"
    texts = examples(DOCS / "reference/projects.md", "json")
    for path, text in zip((project, dictionary), texts, strict=True):
        path.write_text(text, "utf-8")
    opened, _ = load_project(project)
    assert (opened.settings.k, opened.voice) == (5, folder / "voices" / "slt")
    assert opened.sentences[1].edits.pitch[0].f0_hz == 240
    assert len(load_dictionary(dictionary)) == 2


def test_the_example_design_freezes(folder):
    (example,) = examples(DOCS / "reference/listening.md", "json")
    (folder / "design.json").write_text(example, "utf-8")
    tone(folder / "natural" / "1.wav", 200)
    frozen = freeze(load_design(folder / "design.json"), folder / "study", None, lambda *_: None)
    assert frozen.test.conditions == ("baseline", "loose", "natural")


def test_the_librarys_example_works(folder, capsys):
    (example,) = examples(DOCS / "reference/library.md", "python")
    exec(example, {})
    assert (folder / "best.wav").exists()
    assert "*pay*" in capsys.readouterr().out


@pytest.mark.parametrize("page", PAGES, ids=page_name)
def test_a_pages_links_commands_and_flags_exist(page):
    for path, anchor in links(page):
        assert path.exists(), path
        if anchor:
            headings = re.findall(r"^#+ (.*)", path.read_text("utf-8"), re.M)
            assert anchor in [
                re.sub(r"[^\w -]", "", heading).lower().replace(" ", "-") for heading in headings
            ]
    known = commands(get_command(app))
    for arguments in command_lines(page):
        names = (" ".join(["workbench", *arguments[:size]]) for size in (2, 1, 0))
        flags = {word for word in arguments if re.match(r"--?[a-z]", word)}
        assert flags <= set(known[next(name for name in names if name in known)]), arguments


def test_the_index_lists_every_page():
    index = DOCS / "README.md"
    assert set(PAGES) - {path for path, _ in links(index)} == {index, ROOT / "README.md"}


def test_every_picture_is_shown_and_they_stay_small():
    pictures = set((DOCS / "images").iterdir())
    assert pictures <= {path for page in PAGES for path, _ in links(page)}
    assert sum(path.stat().st_size for path in pictures) < 2_500_000


def test_the_queries_that_the_guide_suggests_run(folder, bring):
    page = (DOCS / "guide/search.md").read_text("utf-8")
    queries = re.findall(r"^\|.*\| `(.*)` \|$", page, re.M)
    assert queries
    for query in queries:
        assert run("corpus", "query", bring("CORPUS"), query).startswith("recording,")
