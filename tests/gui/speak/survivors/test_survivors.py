from dataclasses import replace

import numpy as np
import pytest

from workbench.audio.sound import to_pcm
from workbench.prosody.symbolic_model import STATES


def heard(device):
    return np.ravel(device.streams[-1].frames)


def test_the_paths_drawn_are_the_alternatives_even_when_two_share_their_marks(user):
    ranked = user.document.ranked
    last = ranked.renditions[-1]
    twins = replace(ranked, renditions=(last, replace(last)))
    user.document.show(replace(user.document.shown, ranked=twins))
    user.look()
    assert user.unit_search.paths == [user.document.view.engine.trace(last).states.tolist()] * 2
    assert np.array_equal(
        user.unit_search.viterbi_path, user.document.view.engine.trace(last).viterbi_states
    )
    marks = list(zip(map(bool, last.alternative.accents), last.alternative.breaks, strict=True))
    assert [[STATES[state] for state in path] for path in user.symbol_search.paths] == [marks] * 2


def test_a_nodes_costs_are_those_that_the_search_charged(user):
    user.look()
    units, selection = user.unit_search, user.document.view.trace.selection
    nodes = [units.node(step, units.winner(step)) for step in range(units.step_count)]
    assert [node.unit for node in nodes] == selection.units.tolist()
    assert [node.target_cost for node in nodes] == pytest.approx(selection.target_costs)
    assert [node.join_cost for node in nodes] == pytest.approx(selection.join_costs, abs=1e-4)
    assert nodes[-1].path_cost == pytest.approx(selection.search.trellis.costs[0])


def test_a_pruned_survivor_is_explained_on_hover_and_played_on_a_click(user, device):
    user.look()
    units, rendition, step = user.unit_search, user.document.rendition, 30
    search, survivor = user.document.view.trace, units.lowest_survivor(step)
    assert survivor not in search.trellis.steps[step + 1].parents
    assert units.note(step, survivor)[-1].startswith("Pruned here")
    before = units.picture()
    units.point_at_node(step, survivor)
    assert units.picture() != before
    units.click_node(step, survivor)
    user.settle()
    sound = search.survivor_sound(step, survivor)
    assert np.array_equal(heard(device), to_pcm(sound.samples))
    assert sound.duration_s < rendition.duration_s

    unit = units.node(step, survivor).unit
    units.choose_on_node(step, survivor, "Force This Unit")
    user.settle()
    assert unit in user.document.rendition.units


def test_survivors_are_walked_and_heard_by_keys(user, device):
    user.look()
    units = user.unit_search
    user.click_time(0.8)
    user.press("J")
    step, winner = units.held
    assert winner == units.winner(step)
    user.settle()
    user.press(*["Alt+Down"] * 3)  # a candidate has up to three survivors
    user.settle()
    states = user.document.view.trace.selection.search.trellis.steps[step].states
    assert states[units.held[1]] > states[winner]
    assert abs(len(heard(device)) / user.document.rendition.sound.rate - 0.8) < 0.25
    user.press("Alt+Right")
    assert units.held is None


def test_plain_viterbi_can_be_hidden(user):
    user.look()
    before = user.unit_search.picture()
    assert "plain Viterbi" in user.unit_search.legend
    user.press("V")
    user.look()
    assert user.unit_search.picture() != before
    assert "plain Viterbi" not in user.unit_search.legend


def test_a_state_is_heard_up_to_its_word_even_if_no_alternative_has_it(user, device):
    user.press("S")
    user.look()
    symbols, rendition = user.symbol_search, user.document.rendition
    symbols.click_node(1, symbols.paths[0][1])
    user.settle()
    assert np.array_equal(
        heard(device), to_pcm(rendition.sound.between(0, rendition.words[1].end_s).samples)
    )
    text = user.text
    symbols.click_node(*symbols.unlisted_nodes()[0])
    user.settle()
    assert len(device.streams) == 2 and user.text == text
    assert len(heard(device)) < len(rendition.sound.samples)


def test_a_number_on_a_path_picks_its_alternative(user):
    user.press("S")
    user.look()
    user.symbol_search.click_number(1)
    assert user.document.chosen == 1


def test_the_guide_opens_from_the_keyboard(user):
    user.press("Ctrl+F1")
    assert "Plain Viterbi" in user.dialog().text()
    user.press("Esc")
