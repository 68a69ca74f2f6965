"""The K likeliest sequences of accents and breaks for an utterance, under its pinned marks."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from workbench.base.array_types import Bools, Floats, Ints
from workbench.prosody.choices import Choices, find_choices, pinned_accent, tone_at
from workbench.prosody.symbolic_model import (
    LONGEST_SYLLABLES,
    OPENING_STATE,
    STATE_ACCENTS,
    STATE_BREAKS,
    STATES,
    Fusion,
    state_probabilities,
    symbolic_model,
)
from workbench.search.gva import Trellis, search
from workbench.text.tones import EdgeTone, PitchAccent
from workbench.text.utterance import Break, Marks, Utterance, Word

# Costs look back over a phrase, so the search is not exact. With this many survivors for each
# state even a small k is searched as well as the default one.
_FEWEST_SURVIVORS = 10
# The corpus marks no emphasis, so these two are set by hand: after an emphasised word, and for
# about the length of a short clause, an accent or an unmarked break is a quarter as likely.
_POST_FOCAL_SHARE = 0.25
_POST_FOCAL_SYLLABLES = 10
# Away from punctuation a pause is seldom the likeliest choice on any one word, so the likeliest
# sequence would never draw breath. Each syllable beyond a usual phrase costs this much, which
# buys a pause of probability 0.1 within about six syllables.
_BREATHLESS_COST = 0.4
# Keeps the cost of a pinned choice finite, however unlikely the predictor finds it.
_LEAST_PROBABILITY = 1e-6

# Whether an intermediate phrase and a full one go on after each state.
_GOES_ON = np.column_stack([STATE_BREAKS == Break.NONE, STATE_BREAKS != Break.PHRASE])


@dataclass(frozen=True)
class Alternative:
    """One way to say an utterance. Each tuple has an item for every word."""

    utterance: Utterance
    accents: tuple[PitchAccent | None, ...]
    breaks: tuple[Break, ...]
    tones: tuple[EdgeTone | None, ...]
    # Entropy in bits of the accent's probability. It is 0 where the accent is pinned, and where
    # this alternative departs from the likeliest, so that the departure is heard.
    optionality: tuple[float, ...]
    log_likelihood: float  # fused, and averaged over the words
    score: float  # the same in standard deviations from that of the training labels
    survivor: int  # its index among the trellis's last survivors
    open_breaks: frozenset[int] = frozenset()  # the words where the search had a choice of break

    def marks(self) -> dict[int, Marks]:
        """Return by word index the user's marks, with pins that make this the only sequence."""
        pinned, inventory = {}, self.utterance.language.tones
        for index, word in enumerate(self.utterance.words):
            is_accented = self.accents[index] is not None
            marks = word.marks if word.emphasis else replace(word.marks, accent=is_accented)
            if index in self.open_breaks:
                after = self.breaks[index]
                if after is Break.INTERMEDIATE:  # which, pinned alone, takes a comma's tone away
                    marks = replace(marks, tone=tone_at(word, after, inventory))
                marks = replace(marks, boundary=after)
            pinned[index] = marks
        return pinned


@dataclass(frozen=True)
class SymbolicSearch:
    alternatives: tuple[Alternative, ...]  # likeliest first, all distinct
    trellis: Trellis  # one step a word; its states index `STATES`
    # For each word, whatever is pinned on it: of an accent, allowing for an emphasis before it in
    # the likeliest sequence; and of a break of either strength.
    accent_probabilities: tuple[float, ...]
    break_probabilities: tuple[float, ...]


def find_alternatives(utterance: Utterance, k: int) -> SymbolicSearch:
    """Find `k` alternatives, or fewer where pins or a short sentence leave fewer worth saying."""
    if k < 1:
        raise ValueError("A search needs at least one alternative.")
    model, words = symbolic_model(utterance.language), utterance.words
    prediction = model.predictor.predict(words)
    choices = find_choices(utterance, prediction.accent, prediction.breaks)
    sequences = _Sequences(words, prediction.accent, choices, model.fusion)
    trellis = search(sequences, per_list=max(k, _FEWEST_SURVIVORS))

    paths = trellis.paths()[:k]
    accent_chances = sequences.accent_chances_along(paths[0])
    free = np.array([pinned_accent(word) is None for word in words])
    accents = STATE_ACCENTS[paths]
    optionality = np.where(free & (accents == accents[0]), _entropy_bits(accent_chances), 0.0)
    log_likelihoods = -trellis.costs[:k] / len(words)
    scores = (log_likelihoods - model.log_likelihood_mean) / model.log_likelihood_deviation
    inventory = utterance.language.tones
    tones = [[tone_at(word, after, inventory) for _, after in STATES] for word in words]
    open_breaks = frozenset(np.flatnonzero(choices.breaks.sum(axis=1) > 1).tolist())
    alternatives = tuple(
        Alternative(
            utterance,
            accents=tuple(map(inventory.accent_if, accents[rank].tolist())),
            breaks=tuple(STATES[state][1] for state in path),
            tones=tuple(tones[index][state] for index, state in enumerate(path)),
            optionality=tuple(optionality[rank].tolist()),
            log_likelihood=float(log_likelihoods[rank]),
            score=float(scores[rank]),
            survivor=rank,
            open_breaks=open_breaks,
        )
        for rank, path in enumerate(paths.tolist())
    )
    break_chances = 1 - choices.break_chances[:, Break.NONE]
    return SymbolicSearch(
        alternatives, trellis, tuple(accent_chances.tolist()), tuple(break_chances.tolist())
    )


@dataclass(frozen=True)
class _History:
    """What the search remembers of each survivor's path, a row a survivor."""

    states: Ints
    lengths: Ints  # (survivors, 2): syllables of the open intermediate phrase and the full one
    accented: Bools  # the open intermediate phrase has an accent
    focused: Bools  # it has an emphasised word


class _Sequences:
    """The GVA's model: a step for each word, and a list for each of the six states."""

    def __init__(
        self, words: Sequence[Word], accent_chances: Floats, choices: Choices, fusion: Fusion
    ) -> None:
        self.steps = len(words)
        self._words, self._fusion = words, fusion
        share = np.where(_follows_emphasis(words), _POST_FOCAL_SHARE, 1)
        break_share = np.where(choices.breaks[:, Break.NONE], share, 1)
        fewer_breaks = break_share[:, None] * choices.break_chances
        fewer_breaks[:, Break.NONE] += 1 - break_share
        # Chances and costs are indexed first by `_History.focused`.
        self._accent_chances = np.array([accent_chances, share * accent_chances])
        chances = [
            state_probabilities(self._accent_chances[0], choices.break_chances),
            state_probabilities(self._accent_chances[1], fewer_breaks),
        ]
        allowed = choices.accents[:, STATE_ACCENTS.astype(int)] & choices.breaks[:, STATE_BREAKS]
        self._costs = np.where(allowed, -np.log(np.maximum(chances, _LEAST_PROBABILITY)), np.inf)
        # For each word, the states that a phrase with no accent so far may not take.
        closes = (STATE_BREAKS != Break.NONE) & ~choices.unaccentable[:, None]
        self._needs_accent = ~STATE_ACCENTS & (closes | choices.last_chance[:, None])

    def start(self) -> _History:
        no = np.zeros(1, bool)
        return _History(np.array([OPENING_STATE]), np.zeros((1, 2), int), no, no)

    def lists(self, step: int) -> None:
        return None

    def costs(self, step: int, history: _History) -> Floats:
        syllables = len(self._words[step].syllables)
        lengths = history.lengths + syllables
        costs = self._costs[history.focused.astype(int), step]
        costs -= self._fusion.log_factors(history.states, np.minimum(lengths, LONGEST_SYLLABLES))
        beyond = np.maximum(lengths[:, 1:] - self._fusion.metre.usual_syllables, 0)
        costs += _BREATHLESS_COST * np.minimum(beyond, syllables)
        costs[~history.accented[:, None] & self._needs_accent[step]] = np.inf
        return costs

    def advance(self, step: int, history: _History, parents: Ints, states: Ints) -> _History:
        word, goes_on = self._words[step], _GOES_ON[states]
        return _History(
            states,
            (history.lengths[parents] + len(word.syllables)) * goes_on,
            (history.accented[parents] | STATE_ACCENTS[states]) & goes_on[:, 0],
            (history.focused[parents] | word.emphasis) & goes_on[:, 0],
        )

    def accent_chances_along(self, path: Ints) -> Floats:
        chances = np.empty(len(path))
        focused = False
        for index, (word, state) in enumerate(zip(self._words, path, strict=True)):
            chances[index] = self._accent_chances[int(focused), index]
            focused = (focused or word.emphasis) and STATES[state][1] == Break.NONE
        return chances


def _follows_emphasis(words: Sequence[Word]) -> list[bool]:
    follows = []
    reach = 0
    for word in words:
        follows.append(reach > 0 and not word.emphasis)
        reach = _POST_FOCAL_SYLLABLES if word.emphasis else reach - len(word.syllables)
    return follows


def _entropy_bits(chances: Floats) -> Floats:
    both = np.maximum([chances, 1 - chances], _LEAST_PROBABILITY)
    return -(both * np.log2(both)).sum(axis=0)
