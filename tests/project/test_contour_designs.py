"""A project's continua, and the voices that lend it their NIP databases."""

import json

import pytest

from workbench.base.errors import WorkbenchError
from workbench.project.project import (
    NO_ENTRIES,
    ContinuumDesign,
    Project,
    ProjectSentence,
    RenditionChoice,
    Star,
)
from workbench.project.project_file import load_project, save_project
from workbench.synthesis.edits import NO_EDITS
from workbench.synthesis.settings import Dimension, Settings
from workbench.voice.store import MANIFEST


def borrowing(lender):
    settings = Settings(nip_from=lender.resolve().as_posix())
    fall, rise = (
        Star(t, NO_EDITS, settings, NO_ENTRIES, RenditionChoice(t, 0)) for t in ("Go.", "Go?")
    )
    design = ContinuumDesign(fall, rise, 5, Dimension.BOTH, (0, 0))
    return Project((ProjectSentence("Go.", stars=(fall,), continuum=design),), settings)


@pytest.fixture
def study(tmp_path):
    (tmp_path / "study" / "lender").mkdir(parents=True)
    (tmp_path / "study" / "lender" / MANIFEST).touch()
    save_project(borrowing(tmp_path / "study" / "lender"), tmp_path / "study" / "a.prosody")
    return tmp_path / "study"


def test_a_lender_that_moves_with_the_project_is_found(study):
    moved = study.rename(study.with_name("moved"))
    assert load_project(moved / "a.prosody")[0] == borrowing(moved / "lender")


def test_a_lender_that_the_project_leaves_behind_is_found(study):
    moved = (study / "a.prosody").rename(study.parent / "a.prosody")
    assert load_project(moved)[0] == borrowing(study / "lender")


def test_a_continuum_of_one_step_is_refused(study):
    fields = json.loads((study / "a.prosody").read_text("utf-8"))
    fields["sentences"][0]["continuum"]["steps"] = 1
    (study / "a.prosody").write_text(json.dumps(fields), "utf-8")
    with pytest.raises(WorkbenchError, match=r"damaged .*2 to 100 steps"):
        load_project(study / "a.prosody")
