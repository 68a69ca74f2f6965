import os
import shutil
from pathlib import Path

import pytest
from filelock import FileLock

os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")

ROOT = Path(__file__).parents[1]
SAMPLE = ROOT / "sample_voice"


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    for item in items:
        for fixture, marker in (("qapp", "window"), ("qtbot", "window"), ("browser", "browser")):
            if fixture in item.fixturenames:
                item.add_marker(marker)


@pytest.fixture(scope="session", autouse=True)
def _private_cache(tmp_path_factory):
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("WORKBENCH_CACHE", str(tmp_path_factory.mktemp("cache")))
        patch.setenv("WORKBENCH_DATA", str(tmp_path_factory.mktemp("data")))
        yield


@pytest.fixture(scope="session")
def shared_data():
    folder = ROOT.parent / "shared" / "data"
    if not folder.is_dir():
        pytest.skip("the public test data is not beside the checkout")
    return folder


@pytest.fixture(scope="session")
def sample_takes():
    """Each sample recording's audio file, text and TextGrid."""
    rows = (line.split("|") for line in (SAMPLE / "metadata.csv").read_text("utf-8").splitlines())
    return [
        (SAMPLE / "wavs" / f"{name}.flac", text, SAMPLE / "TextGrid" / f"{name}.TextGrid")
        for name, text in rows
    ]


@pytest.fixture(scope="session")
def make_corpus(sample_takes):
    """Copies the first sample recordings into a folder, each with a .txt and a TextGrid."""

    def make(folder, size):
        folder.mkdir(parents=True, exist_ok=True)
        for audio, text, grid in sample_takes[:size]:
            shutil.copy(audio, folder)
            shutil.copy(grid, folder)
            (folder / f"{audio.stem}.txt").write_text(text, "utf-8")
        return folder

    return make


@pytest.fixture(scope="session")
def voice_folder(tmp_path_factory, make_corpus):
    """WORKBENCH_TEST_VOICE names a copy from an earlier run, to save building it each time."""
    from workbench.voice.build.builder import build_voice

    if kept := os.environ.get("WORKBENCH_TEST_VOICE"):
        return Path(kept)
    root = tmp_path_factory.getbasetemp()
    folder = (root.parent if "PYTEST_XDIST_WORKER" in os.environ else root) / "voices"
    with FileLock(folder.with_suffix(".lock")):  # one build serves all the processes of a run
        if not (folder / "voice" / "voice.json").exists():
            build_voice(make_corpus(folder / "small", 150), folder / "voice")
    return folder / "voice"


@pytest.fixture(scope="session")
def voice(voice_folder):
    from workbench.voice.loading import load_voice

    return load_voice(voice_folder)


@pytest.fixture(scope="session")
def say(voice):
    """Gives the `Readings` of a text's first sentence, under the settings named."""
    from tests.in_english import read
    from workbench.synthesis.engine import Engine
    from workbench.synthesis.settings import Settings

    engine = Engine(voice)
    return lambda text, **settings: engine.speak(read(text).utterances[0], Settings(**settings))


@pytest.fixture(scope="session")
def selection_of(voice):
    """Gives the search behind a rendition in the test voice, and the survivor that was taken."""
    from workbench.synthesis.engine import Engine

    engine = Engine(voice)
    return lambda rendition: engine.trace(rendition).selection
