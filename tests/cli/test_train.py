import json
import re
from pathlib import Path

import pytest
from typer.testing import CliRunner, Result

from tests.in_english import ENGLISH
from workbench.base.errors import WorkbenchError
from workbench.cli import evaluate, train
from workbench.evaluation.pronunciation_data import read_heard
from workbench.formats.helsinki import read_helsinki
from workbench.formats.weights import WeightsFormat, training_overlap

# Labels that no reader would give, so only a model trained on them can get them right.
ROWS = "The\t2\t1\t2.0\t0.9\ndog\t0\t0\t0.1\t0.1\nbarked\t1\t2\t0.8\t2.0\n.\tNA\tNA\tNA\tNA\n"


def corpus(path: Path, speakers: str, rows: str = ROWS) -> Path:
    path.write_text("".join(f"<file>\t{speaker}_1.txt\n{rows}" * 100 for speaker in speakers))
    return path


def run(command: object, *arguments: object) -> Result:
    return CliRunner().invoke(command, list(map(str, arguments)), catch_exceptions=False)


def test_a_trained_accent_model_is_the_one_that_evaluate_scores(tmp_path: Path) -> None:
    final, early = corpus(tmp_path / "final.txt", "12"), corpus(tmp_path / "early.txt", "34")
    weights = tmp_path / "accents.npz"
    trained = run(train.app, "accents", final, early, "-o", weights, "--folds", 2, "--networks", 1)
    perfect = {"two_way": 100, "three_way": 100, "boundary": 100}
    assert json.loads(trained.stdout) == perfect
    assert json.loads(run(evaluate.app, "accents", final, "--weights", weights).stdout) == perfect
    assert json.loads(run(evaluate.app, "accents", final).stdout)["two_way"] < 50


@pytest.mark.parametrize(
    ("speakers", "rows", "output", "cause"),
    [
        ("12", "Go\t1\t2\n", "accents.npz", "no real values"),
        ("13", ROWS, "accents.npz", "share speakers"),
        ("1", ROWS, "accents.npz", "need 2 speakers"),
        ("12", ROWS, "missing/accents.npz", "folder does not exist"),
    ],
)
def test_a_mistake_is_named_and_writes_no_weights(
    tmp_path: Path, speakers: str, rows: str, output: str, cause: str
) -> None:
    final, early = corpus(tmp_path / "a.txt", speakers, rows), corpus(tmp_path / "b.txt", "3")
    with pytest.raises(WorkbenchError, match=cause):
        run(train.app, "accents", final, early, "-o", tmp_path / output, "--folds", 2)
    assert not (tmp_path / output).exists()


def test_training_a_tagger_prints_its_accuracy(tmp_path: Path) -> None:
    treebank, weights = tmp_path / "train.tsv", tmp_path / "tagger.gz"
    treebank.write_text("Dogs\tNOUN\tNNS\nbark\tVERB\tVBP\n\n" * 5)
    result = run(train.app, "tagger", treebank, "-o", weights, "--test", treebank)
    assert json.loads(result.stdout) == {"accuracy": 100}
    assert weights.stat().st_size > 0


@pytest.mark.parametrize(
    "command",
    ["tagger a --test b", "accents a b", "pronunciation a --compare b"],
)
def test_neither_the_data_nor_a_newer_model_is_written_over(
    tmp_path: Path, monkeypatch: pytest.MonkeyPatch, command: str
) -> None:
    monkeypatch.chdir(tmp_path)
    files = {"a": b"a", "b": b"b", "newer": WeightsFormat("model", "", 2).encode({}, {})}
    for name, data in files.items():
        Path(name).write_bytes(data)
    for name, data in files.items():
        with pytest.raises(
            WorkbenchError, match="newer version" if name == "newer" else "the data"
        ):
            run(train.app, *command.split(), "-o", tmp_path / name)
        assert Path(name).read_bytes() == data


def test_in_a_corpus_only_an_earlier_model_may_be_written_over(tmp_path: Path) -> None:
    (tmp_path / "a.TextGrid").write_text("")
    with pytest.raises(WorkbenchError, match="holds the data"):
        run(train.app, "pronunciation", tmp_path, "-o", tmp_path / "a.TextGrid")
    (tmp_path / "model").write_bytes(WeightsFormat("model", "", 1).encode({}, {}))
    with pytest.raises(WorkbenchError, match=r"a\.TextGrid"):  # it has gone on to read the corpus
        run(train.app, "pronunciation", tmp_path, "-o", tmp_path / "model")


def test_a_score_on_training_data_comes_with_a_warning(tmp_path: Path) -> None:
    seen, unseen = ROWS.replace(".\tNA\tNA\tNA\tNA\n", "") * 2, ROWS.replace("dog", "seal") * 2
    final, early = corpus(tmp_path / "f.txt", "12", seen), corpus(tmp_path / "e.txt", "34")
    weights = tmp_path / "accents.npz"
    run(train.app, "accents", final, early, "-o", weights, "--networks", 1)
    renamed, other = corpus(tmp_path / "a.txt", "5", seen), corpus(tmp_path / "b.txt", "1", unseen)
    warned = run(evaluate.app, "accents", renamed, "--weights", weights)
    assert "trained on 100 of these 100 sentences" in warned.stderr
    assert not run(evaluate.app, "accents", other, "--weights", weights).stderr


@pytest.mark.slow
def test_the_shipped_models_know_their_training_data(shared_data: Path) -> None:
    for weights, sentences in (
        (ENGLISH.accent_weights, read_helsinki(shared_data / "helsinki/dev.txt")),
        (
            ENGLISH.conversation.weights,
            read_heard(shared_data / "switchboard/train.tsv", ENGLISH, print),
        ),
    ):
        warning = training_overlap(weights, [sentence.spellings for sentence in sentences])
        assert re.search(r"trained on (\S+) of these \1 ", warning)
