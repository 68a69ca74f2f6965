"""Commands that fill a folder with names of their own choosing."""

from pathlib import Path

import pytest

from tests.evaluation.listening.made import answer, make


@pytest.fixture(params=["say", "continuum", "analyse"])
def command(request, run, voice_folder, tmp_path):
    """Give a function that writes that many items to `out`, and the names of items 1, 2 and 3."""

    def say(count):
        Path("in.txt").write_text(f"Take {count}.\n" * count)
        return run("say", "--lines", "in.txt", "--out-dir", "out", "--voice", voice_folder)

    def continuum(count):
        ends = "They sang.", "They sang[H-H%]"
        return run("continuum", *ends, "-n", count, "-o", "out", "--voice", voice_folder)

    def analyse(count):
        return run("listen", "analyse", "test", "-o", "out", *["--without", "c"] * (count < 3))

    if request.param == "analyse":
        test = make(tmp_path, "identification", labels=("x", "y"))
        for listener in "abc":
            answer(test, listener, lambda _: [0])
    write, name = {
        "say": (say, "000{}.wav"),
        "continuum": (continuum, "0{}.wav"),
        "analyse": (analyse, "by_listener-{}.svg"),
    }[request.param]
    return write, [Path("out", name.format(number)) for number in (1, 2, 3)]


def test_the_users_file_is_set_aside_and_a_rerun_clears_its_files_in_silence(command):
    write, paths = command
    Path("out").mkdir()
    paths[0].write_text("mine")
    status, _, err = write(3)
    assert (status, f"{paths[0].name} as {paths[0].name}.set-aside" in err) == (0, True)
    status, _, err = write(2)
    assert (status, "Warning" in err) == (0, False)
    assert [path.exists() for path in paths] == [True, True, False]
    assert Path(f"{paths[0]}.set-aside").read_text() == "mine"


def test_a_folder_with_no_record_keeps_no_stale_file_among_the_results(command):
    write, paths = command
    write(3)
    for hidden in Path("out").glob(".*"):
        hidden.unlink()
    last = paths[2].read_bytes()
    assert write(2)[0] == 0
    assert [path.exists() for path in paths] == [True, True, False]
    assert Path(f"{paths[2]}.set-aside").read_bytes() == last
