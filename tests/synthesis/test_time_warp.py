import numpy as np
import pytest

from workbench.synthesis.transfer.time_warp import warp


def test_warping_lines_up_the_middle_of_every_phone(say):
    source, target = (say(text).renditions[0] for text in ("Go[400ms] *home*.", "Go[~] home."))

    def middles(rendition):
        return np.concatenate(
            [np.convolve(w.edges_s, [0.5, 0.5], "valid") for w in rendition.words]
        )

    assert warp(middles(source), source, target) == pytest.approx(middles(target))
