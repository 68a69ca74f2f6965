from dataclasses import replace

import numpy as np
import pytest
from PySide6.QtCore import QPointF

from tests.gui.pointing import drawn, point_at, right_click
from workbench.audio.sound import to_pcm
from workbench.gui.speak.model.unit_trace import trace_node
from workbench.prosody.symbolic_model import STATES
from workbench.synthesis.selection.provenance import survivor_sound
from workbench.synthesis.selection.search import viterbi_states


def heard(device):
    return np.ravel(device.streams[-1].frames)


def test_the_paths_drawn_are_the_alternatives_even_when_two_share_their_marks(user):
    readings = user.document.ranked
    last = readings.renditions[-1]
    twins = replace(readings, renditions=(last, replace(last)))
    user.document.show(replace(user.document.shown, readings=twins))
    units = drawn(user).units.plot
    assert [path.tolist() for path in units.paths.values()] == [last.selection.states.tolist()] * 2
    assert np.array_equal(units.study.viterbi, viterbi_states(last.selection.search, last.voice))
    marks = list(zip(last.alternative.accents, last.alternative.breaks, strict=True))
    assert [[STATES[state] for state in own] for own in user.tracks.symbols.plot.paths] == [
        marks
    ] * 2


def test_a_nodes_costs_are_those_that_the_search_charged(user):
    plot = drawn(user).units.plot
    selection, steps = plot.rendition.selection, range(len(plot.xs))
    nodes = [trace_node(plot.view, step, plot.winner_at(step)) for step in steps]
    assert [node.unit for node in nodes] == selection.units.tolist()
    assert [node.target_cost for node in nodes] == pytest.approx(selection.target_costs)
    assert [node.join_cost for node in nodes] == pytest.approx(selection.join_costs, abs=1e-4)
    assert nodes[-1].path_cost == pytest.approx(selection.search.trellis.costs[0])


def test_a_pruned_survivor_is_explained_on_hover_and_played_on_a_click(user, device):
    units = drawn(user).units
    plot, step = units.plot, 30
    deepest = int(plot.search.trellis.steps[step].states.argmax())
    place = plot.place_of(step, deepest)
    _, survivor = plot.node_at(QPointF(units.to_area(units.to_widget(place))))
    assert plot.search.trellis.pruned(step)[survivor]
    assert plot.describe(step, survivor)[-1].startswith("Pruned here")
    before = units.grab().toImage()
    point_at(units, place)
    assert units.grab().toImage() != before
    user.click(units, place)
    user.settle()
    sound = survivor_sound(plot.search, plot.rendition.voice, step, survivor)
    assert np.array_equal(heard(device), to_pcm(sound.samples))
    assert sound.duration_s < plot.rendition.duration_s

    right_click(user, units, place, "Force This Unit")
    assert trace_node(plot.view, step, survivor).unit in user.document.rendition.selection.units


def test_survivors_are_walked_and_heard_by_keys(user, device):
    units = drawn(user).units
    user.click_time(0.8)
    user.press("J")
    step, winner = units.held
    assert winner == units.plot.winner_at(step)
    user.settle()
    user.press(*["Alt+Down"] * 3)  # a candidate has up to three survivors
    user.settle()
    states = units.plot.search.trellis.steps[step].states
    assert states[units.held[1]] > states[winner]
    assert abs(len(heard(device)) / user.document.rendition.sound.rate - 0.8) < 0.25
    user.press("Alt+Right")
    assert units.held is None


def test_plain_viterbi_can_be_hidden(user):
    before = drawn(user).units.grab().toImage()
    assert "plain Viterbi" in dict(user.tracks.paths.legend.keys())
    user.press("V")
    assert drawn(user).units.grab().toImage() != before
    assert "plain Viterbi" not in dict(user.tracks.paths.legend.keys())


def test_a_state_is_heard_up_to_its_word_even_if_no_alternative_has_it(user, device):
    user.press("S")
    symbols = drawn(user).symbols
    plot, rendition = symbols.plot, user.document.rendition
    plot.badges.clear()  # they may lie over a state
    user.click(symbols, QPointF(plot.xs[1], plot.ys[plot.paths[0][1]]))
    user.settle()
    assert np.array_equal(
        heard(device), to_pcm(rendition.sound.between(0, rendition.words[1].end_s).samples)
    )
    word, state = next(
        (word, state)
        for word, step in enumerate(plot.trellis.steps)
        for state in step.states.tolist()
        if not plot.ranks_through(word, state)
    )
    text = user.text
    user.click(symbols, QPointF(plot.xs[word], plot.ys[state]))
    user.settle()
    assert len(device.streams) == 2 and user.text == text
    assert len(heard(device)) < len(rendition.sound.samples)


def test_a_number_on_a_path_picks_its_alternative(user):
    user.press("S")
    symbols = drawn(user).symbols
    user.click(symbols, symbols.plot.badges[1])
    assert user.document.chosen == 1


def test_the_guide_opens_from_the_keyboard(user):
    user.press("Ctrl+F1")
    assert "Plain Viterbi" in user.dialog().text()
    user.press("Esc")
