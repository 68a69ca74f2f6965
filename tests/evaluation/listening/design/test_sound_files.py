from pathlib import Path

import pytest

from workbench.base.errors import WorkbenchError
from workbench.evaluation.listening.design.design import Continuum
from workbench.evaluation.listening.design.sound_files import steps_of


def stems_in(folder):
    return [Path(step.file).stem for step in steps_of(Continuum(str(folder)))]


@pytest.mark.parametrize(
    "stems",
    [
        ["step-1", "step-2", "step-10"],
        ["vot-20", "vot-10", "vot0", "vot+10"],
        ["f0_-5st", "f0_-2.5st", "f0_0st", "f0_10st"],
        ["0.25", "0.5", "0.75"],
        ["s1.1", "s1.2", "s1.10"],
        ["a", "b", "c"],
    ],
)
def test_files_are_in_the_order_of_their_numbers(tmp_path, stems):
    for stem in stems:
        (tmp_path / f"{stem}.wav").touch()
    assert stems_in(tmp_path) == stems


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("steps.csv", "step,file,f0\n2,a.wav,180.5\n1,b.wav,200\n"),
        ("steps.CSV", "Rises;;\n;;\nStep;File;F0\n1;b.wav;200\n2;a.wav;180,5\n;;\n"),
        ("steps.csv", "file\nb.wav\na.wav\n"),
    ],
)
def test_a_table_gives_the_order_as_a_spreadsheet_left_it(tmp_path, name, text):
    (tmp_path / name).write_text(text)
    assert stems_in(tmp_path) == ["b", "a"]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("", 'no column headed "file"'),
        ("step,sound\n1,a.wav\n", 'no column headed "file"'),
        ("step,file\n1,a.wav\n1,b.wav\n", "line 3: each file needs a step"),
        ("step,file\n,a.wav\n1,b.wav\n", "line 2: each file needs a step"),
    ],
)
def test_a_table_that_gives_no_order_is_refused(tmp_path, text, cause):
    (tmp_path / "steps.csv").write_text(text)
    with pytest.raises(WorkbenchError, match=cause):
        stems_in(tmp_path)
