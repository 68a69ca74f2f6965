import json
import tracemalloc
from concurrent.futures import Future
from concurrent.futures.process import BrokenProcessPool
from pathlib import Path
from unittest.mock import Mock

import pytest

import workbench
from tests.in_english import read
from workbench.cli import line_workers
from workbench.synthesis.engine import Engine
from workbench.synthesis.passages.output import SpeechJob, speak_to_files
from workbench.synthesis.settings import Settings


@pytest.fixture
def orders(monkeypatch):
    monkeypatch.setattr(line_workers, "_LINES_A_WORKER", 2)
    monkeypatch.setattr("joblib.cpu_count", lambda: 2)
    return [
        SpeechJob(read(f"We saw {n} ships."), Settings(k=2), 2, Path(f"{n}.wav"), Path(f"{n}.json"))
        for n in range(6)
    ]


def share(voice, folder, orders):
    with line_workers.LineWorkers(folder, len(orders)) as workers:
        return list(workers.speak(Engine(voice), orders))


@pytest.mark.slow
def test_shared_lines_give_the_files_that_one_process_would(voice, voice_folder, orders):
    shared = share(voice, voice_folder, orders)
    assert shared == [speak_to_files(Engine(voice), order) for order in orders]


def test_a_dead_workers_lines_are_spoken_all_the_same(voice, orders, monkeypatch):
    lost = Future()
    lost.set_exception(BrokenProcessPool())
    pool = Mock(submit=Mock(side_effect=[lost, lost, lost, *[BrokenProcessPool()] * 9]))
    monkeypatch.setattr("workbench.cli.line_workers.process_pool", lambda size: pool)
    shared = share(voice, None, orders)
    assert shared == [speak_to_files(Engine(voice), order) for order in orders]
    assert pool.submit.call_count > 3


def test_a_streamed_text_is_what_the_library_gives(voice, voice_folder, tmp_path):
    text, wav, report = "Oh.[200ms] We ran to the *big* barn. Why?", tmp_path / "a.wav", Path("a")
    files = speak_to_files(Engine(voice), SpeechJob(read(text), Settings(), 6, wav, report)).files
    speech = workbench.Synthesizer(workbench.Voice.load(voice_folder)).say(text)
    speech.alternatives[5].save(wav)
    assert files[wav] == wav.read_bytes()
    assert json.loads(files[report]) == speech.report() | {"rank": 6}


def test_a_long_text_holds_nothing_of_a_sentence_but_its_samples(voice):
    engine, held = Engine(voice), []
    order = SpeechJob(read("We ran to the big barn. " * 8), Settings(k=2), 1, Path("a.wav"))
    size = len(speak_to_files(engine, order).files[order.audio])
    tracemalloc.start()
    try:
        speak_to_files(engine, order, lambda _: held.append(tracemalloc.get_traced_memory()[0]))
    finally:
        tracemalloc.stop()
    assert held[-1] - held[1] < size
