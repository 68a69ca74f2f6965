import json
from pathlib import Path

import pytest

from workbench.formats.grid import Interval, IntervalTier, TextGrid
from workbench.formats.praat.textgrid import format_textgrid

HEADER = "utterance\tword\tstart\tend\tcanonical\trealised\n"
# A made-up dialect: 3 errors in 9 realised phones.
WORDS = [
    ("and", "AH0 N D", "AH N"),
    ("city", "S IH1 T IY0", "S IH DX IY"),
    ("go", "G OW1", "G OW W"),
]
LEARNT = {"canonical": 33.33, "adapted": 0, "reranked": 0}
VERSION_1 = Path(__file__).parents[1] / "pronunciation" / "version_1.npz"


def table(path, conversations=20):
    rows = (
        f"sw{number}A-1\t{word}\t{at}\t{at + 1}\t{canonical}\t{realised}\n"
        for number in range(conversations)
        for at, (word, canonical, realised) in enumerate(WORDS[number % 3 :] + WORDS[: number % 3])
    )
    path.write_text(HEADER + "".join(rows), "utf-8")
    return path


def corpus(folder, spell=str, size=20):
    folder.mkdir()
    words, phones = [], []
    for at, (word, _, realised) in enumerate(WORDS):
        words.append(Interval(at, at + 1, word))
        for place, phone in enumerate(realised.split()):
            phones.append(Interval(at + place / 4, at + (place + 1) / 4, spell(phone)))
    tiers = IntervalTier.filled("words", words, 3), IntervalTier.filled("phones", phones, 3)
    for number in range(size):
        (folder / f"{number}.TextGrid").write_text(format_textgrid(TextGrid(0, 3, tiers)), "utf-8")
    return folder


def test_a_model_learns_deletion_substitution_and_insertion_from_a_corpus(run, tmp_path):
    assert run("train", "pronunciation", corpus(tmp_path / "talk", str.lower), "-o", "m")[0] == 0
    _, out, _ = run("evaluate", "pronunciation", "talk", "--weights", "m")
    assert json.loads(out) == LEARNT


@pytest.mark.slow
def test_the_comparison_has_each_combination_and_never_writes_the_oracle(run, tmp_path):
    data = table(tmp_path / "a.tsv")
    found = json.loads(run("train", "pronunciation", data, "-o", "m", "--compare", data)[1])
    assert "prosodic" not in found["groups"] and len(found["table"]) == 2**3 + 1
    plain = found["table"][0]
    assert plain["reranked"] == 0 and plain["p_against_canonical"] < 0.001
    assert plain["p_against_no_features"] == 1


def test_a_model_of_the_first_version_opens(run, tmp_path):
    _, out, _ = run("evaluate", "pronunciation", table(tmp_path / "a.tsv"), "--weights", VERSION_1)
    assert json.loads(out) == LEARNT


def test_a_corpus_may_be_in_ipa(run, tmp_path):
    signs = dict(zip("AH N S IH DX IY G OW W".split(), "ə n s ɪ ɾ i ɡ oʊ w".split(), strict=True))  # noqa: SIM905
    _, out, _ = run("evaluate", "pronunciation", corpus(tmp_path / "talk", signs.get, 1))
    assert json.loads(out)["canonical"] == 33.33


@pytest.mark.parametrize(
    ("row", "cause"),
    [
        ("u\tgo\t0\t1\tG OW1", "6 columns"),
        ("u\tgo\t0\t1\tG OW1\tG QQ", "'QQ'"),
        ("u\tgo\t0\t1\tG OW7\tG OW", "'OW7'"),
        ("u\tgo\t0\t1\t\tG OW", "'canonical' is empty"),
        ("u\tgo\tnan\t1\tG OW1\tG OW", "'nan'"),
        ("u\tgo\t2\t1\tG OW1\tG OW", "before it starts"),
    ],
)
def test_a_bad_row_is_reported_with_its_line(run, tmp_path, row, cause):
    (tmp_path / "a.tsv").write_text(f"{HEADER}u\tof\t0\t1\tAH1 V\t\n{row}\n", "utf-8")
    message, _, _ = run("train", "pronunciation", "a.tsv", "-o", "m")
    assert "line 3" in message and cause in message and not (tmp_path / "m").exists()


def test_an_unknown_phone_in_a_corpus_is_reported_with_its_line(run, tmp_path):
    folder = corpus(tmp_path / "talk", lambda phone: phone.replace("DX", "QQ"), 1)
    lines = (folder / "0.TextGrid").read_text("utf-8").split("\n")
    line = next(number for number, row in enumerate(lines, 1) if "QQ" in row)
    message, _, _ = run("train", "pronunciation", folder, "-o", "m")
    assert f"0.TextGrid, line {line}: 'QQ'" in message


def test_too_little_data_a_damaged_model_and_overwriting_the_data_are_refused(run, tmp_path):
    data = table(tmp_path / "a.tsv", 1)
    assert "two utterances" in run("train", "pronunciation", data, "-o", "m")[0]
    assert "holds the data" in run("train", "pronunciation", data, "-o", data)[0]
    assert "no pronunciation model" in run("evaluate", "pronunciation", data, "--weights", data)[0]


@pytest.mark.slow
def test_the_shipped_model_holds_its_figure_and_ignores_the_times(run, tmp_path, shared_data):
    dev = shared_data / "switchboard" / "dev.tsv"
    rates = json.loads(run("evaluate", "pronunciation", dev)[1])
    assert round(rates["canonical"], 1) == 26.5 and round(rates["reranked"], 1) <= 20.8
    rows = [line.split("\t") for line in dev.read_text("utf-8").splitlines()[1:]]
    untimed = "\n".join("\t".join([*row[:2], "0", "0", *row[4:]]) for row in rows)
    (tmp_path / "untimed.tsv").write_text(untimed, "utf-8")
    assert json.loads(run("evaluate", "pronunciation", "untimed.tsv")[1]) == rates


def test_the_style_changes_the_reported_phones(run, tmp_path, voice_folder):
    def phones(*options):
        say = "say", "Much better.", "--voice", voice_folder, "-k", 1, "-o", "a.wav"
        message, _, _ = run(*say, "--report", "a.json", *options)
        report = None if message else json.loads((tmp_path / "a.json").read_text("utf-8"))
        return " ".join(report["alternatives"][0]["words"][1]["phones"]) if report else message

    assert phones() == phones("--style", "spontaneous", "--casualness", 0) == "B EH1 T ER0"
    assert phones("--style", "spontaneous") == "B EH1 D ER0"
    assert "0 to 1" in phones("--casualness", 2)
    assert "not read" in phones("--style", "read", "--casualness", 1)
