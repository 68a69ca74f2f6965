from dataclasses import replace
from functools import reduce

import numpy as np
import pytest

from workbench.base.errors import WorkbenchError
from workbench.voice import store
from workbench.voice.build.builder import compacted
from workbench.voice.loading import load_voice
from workbench.voice.validation import check_voice


@pytest.fixture(scope="module")
def small(voice):
    return compacted(voice)


def changed(value, name, new):
    first, _, rest = name.partition(".")
    return replace(value, **{first: changed(getattr(value, first), rest, new) if rest else new})


def damaged(voice, name, number):
    array = reduce(getattr, name.split("."), voice).copy()
    array.flat[0] = number
    return changed(voice, name, array)


def is_refused(voice):
    try:
        check_voice(voice)
    except ValueError as error:
        return str(error).startswith("its ")
    return False


def test_an_index_out_of_range_is_refused_though_its_checksum_is_right(small, tmp_path):
    with store.drafting(tmp_path / "voice") as draft:
        store.publish(damaged(small, "units.spans", 10**9), draft)
    with pytest.raises(WorkbenchError, match=r"damaged \(its units are out of range\)"):
        load_voice(tmp_path / "voice")


def test_no_array_may_have_another_shape_or_type_or_a_wild_value(small):
    assert not is_refused(small)
    for name, array in store._flatten(small, ""):
        wrong = [
            changed(small, name, value) for value in (array[None], array[:0], array.view("V1"))
        ]
        if name not in ("audio", "diphones", "contours.nip.quantiles"):
            wrong.append(changed(small, name, array[:-1]))
        if array.dtype.kind == "f":
            wrong.append(damaged(small, name, np.nan))
        if array.dtype.kind == "i" and name != "audio":
            wrong += [damaged(small, name, value) for value in (-2, np.iinfo(array.dtype).max)]
        assert all(map(is_refused, wrong)), name


@pytest.mark.parametrize(
    ("name", "value"), [("sample_rate", 0), ("pause_s", 1e12), ("sources", ())]
)
def test_a_description_that_does_not_fit_is_refused(small, name, value):
    assert is_refused(changed(small, f"description.{name}", value))
