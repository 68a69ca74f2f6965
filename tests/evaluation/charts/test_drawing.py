import math
from xml.etree import ElementTree

import pytest

from workbench.evaluation.charts.drawing import draw
from workbench.evaluation.charts.kinds import Bar, Curve, Curves, Estimate, Matrix, Means, Shares

TEXT = "<b>&é\x01"


def shapes(chart, tag):
    return ElementTree.fromstring(draw(chart)).findall(f"{{*}}{tag}")


def test_a_mean_stands_where_the_axis_has_its_value():
    chart = Means("t", "x", (Estimate("a", -1, -2, 0), Estimate("b", 2)), limits=(-3, 3))
    ticks = {label.text: label.get("x") for label in shapes(chart, "text")}
    assert [dot.get("cx") for dot in shapes(chart, "circle")] == [ticks["−1"], ticks["2"]]


def test_a_bar_is_divided_in_proportion():
    *_, first, second = shapes(Shares("t", ("a", "b"), (Bar("all", (30, 10)),)), "rect")
    assert float(first.get("width")) == pytest.approx(3 * float(second.get("width")), abs=0.05)


@pytest.mark.parametrize(
    "chart",
    [
        Means("t", "x", (Estimate(TEXT, math.nan),)),
        Shares("t", ("a", "b"), (Bar(TEXT, (0, 0)),)),
        Curves("t", "x", "y", (Curve(TEXT, ((1, 50, math.nan, math.nan),)),)),
        Matrix("t", "r", "c", (TEXT,), ("a",), ((0,),)),
    ],
)
def test_labels_stay_text_and_missing_values_are_left_out(chart):
    assert "<b>&é " in [label.text for label in shapes(chart, "text")]
    assert "nan" not in draw(chart)
