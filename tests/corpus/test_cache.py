import os

import numpy as np
import pytest

from workbench.corpus.cache import Cache


def fetch(cache, key, value):
    return cache.get(np.ndarray, key, lambda: np.full((20, 3), value, np.float32))[0, 0]


def test_a_value_is_kept_for_the_same_inputs_and_program(tmp_path):
    assert [fetch(Cache(tmp_path), key, n) for n, key in enumerate("aba")] == [0, 1, 0]
    assert fetch(Cache(tmp_path, "a later release"), "a", 5) == 5


@pytest.mark.parametrize("damage", [lambda d: b"", lambda d: d[:50], lambda d: d[:-1] + b"\1"])
def test_a_damaged_entry_is_made_again(tmp_path, damage):
    fetch(Cache(tmp_path), "a", 1)
    [path] = tmp_path.iterdir()
    path.write_bytes(damage(path.read_bytes()))
    assert [fetch(Cache(tmp_path), "a", value) for value in (2, 3)] == [2, 2]


def test_a_cache_that_cannot_be_written_is_done_without(tmp_path):
    (tmp_path / "file").touch()
    cache = Cache(tmp_path / "file" / "cache")
    assert [fetch(cache, "a", value) for value in (1, 2)] == [1, 2]
    cache.trim()


def test_trimming_keeps_what_was_used_last(tmp_path):
    cache = Cache(tmp_path)
    for key in "abc":
        fetch(cache, key, 1)
    for path in tmp_path.iterdir():
        os.utime(path, (1, 1))
    fetch(cache, "a", 1)
    cache.trim(path.stat().st_size)
    assert [fetch(cache, key, 2) for key in "abc"] == [1, 2, 2]
