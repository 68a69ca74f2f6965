"""Which stimuli are heard together."""

from collections.abc import Callable, Sequence
from itertools import combinations

from workbench.base.errors import WorkbenchError
from workbench.base.grouping import grouped
from workbench.evaluation.listening.design.design import Design, Kind
from workbench.evaluation.listening.running.frozen_test import Stimulus, Trial

MOST_RANKED = 9  # so that each version has a letter, and each rank a digit

Group = tuple[Stimulus, ...]


def make_trials(
    design: Design, stimuli: Sequence[Stimulus], name: Callable[..., str]
) -> tuple[Trial, ...]:
    """Group stimuli into trials, or refuse a missing version. `name` hashes to an identifier."""
    sentences = grouped(stimuli, lambda stimulus: stimulus.sentence)
    conditions = list(dict.fromkeys(stimulus.condition for stimulus in stimuli))
    _check(design, sentences, conditions)
    by_sentence = [_groups(design, versions) for versions in sentences.values()]
    set_apart = design.practice if design.practice_apart else 0  # sentences
    groups = [group for of_sentence in by_sentence[set_apart:] for group in of_sentence]
    if design.practice_apart:
        if set_apart >= len(by_sentence):
            raise WorkbenchError("The practice takes every sentence, and leaves none for the test.")
        practice = [min(of_sentence, key=name) for of_sentence in by_sentence[:set_apart]]
    elif design.kind is Kind.IDENTIFICATION:  # the ends first, to show what the labels mean
        steps = [group[0].step or 0 for group in groups]
        middle = (min(steps) + max(steps)) / 2
        practice = sorted(groups, key=lambda group: -abs((group[0].step or 0) - middle))
    else:  # each of another sentence, as far as they go
        dealt = [pair for some in by_sentence for pair in enumerate(sorted(some, key=name))]
        practice = [group for _, group in sorted(dealt, key=lambda pair: (pair[0], name(pair[1])))]

    def trial(group: Group, repeat: int, is_ordered: bool = False) -> Trial:
        ids = [stimulus.id for stimulus in group]
        # The page holds them in this order, so they are sorted by what reveals nothing.
        stored = tuple(ids if is_ordered else sorted(ids))
        return Trial(name(ids, repeat), stored, repeat, is_ordered)

    trials = [trial(group, 0) for group in practice[: design.practice]]
    for repeat in range(1, design.repeats + 1):
        for group in groups:
            if design.both_orders and design.kind.has_pairs:
                trials += [trial(group, repeat, True), trial(group[::-1], repeat, True)]
            else:
                trials.append(trial(group, repeat))
    return tuple(sorted(trials, key=lambda trial: trial.id))


def _groups(design: Design, versions: list[Stimulus]) -> list[Group]:
    """Return the groups of a sentence's versions that make a trial each."""
    if design.kind.has_pairs:
        pairs = combinations(versions, 2)
        return [(a, b) for a, b in pairs if design.reference in ("", a.condition, b.condition)]
    if design.kind is Kind.RANKING:
        return [tuple(versions)]
    return [(stimulus,) for stimulus in versions]


def _check(design: Design, sentences: dict[str, list[Stimulus]], conditions: list[str]) -> None:
    kind = design.kind
    compares = kind.has_pairs or kind is Kind.RANKING
    if compares and design.reference and design.reference not in conditions:
        known = ", ".join(conditions)
        raise WorkbenchError(f'The reference "{design.reference}" is not a condition ({known}).')
    if kind is Kind.RANKING and len(conditions) > MOST_RANKED:
        raise WorkbenchError(
            f"At most {MOST_RANKED} versions can be ranked, not {len(conditions)}."
        )
    needed = conditions if kind is Kind.RANKING else [design.reference] * kind.has_pairs
    faults = []
    for sentence, versions in sentences.items():
        keys = [(stimulus.condition, stimulus.step) for stimulus in versions]
        faults += [
            f'"{sentence}" has two stimuli for "{condition}"{f", step {step}" if step else ""}.'
            for condition, step in dict.fromkeys(keys)
            if keys.count((condition, step)) > 1
        ]
        lacking = [name for name in needed if name and (name, None) not in keys]
        faults += [f'"{sentence}" has no stimulus for "{name}".' for name in lacking]
        if len(versions) < 2 and kind is not Kind.PROMINENCE and not lacking:
            faults.append(f'"{sentence}" has only one version, and this test needs two or more.')
        if kind is Kind.PROMINENCE and any(len(stimulus.words) < 2 for stimulus in versions):
            faults.append(f'"{sentence}" has fewer than two words to choose from. Give its text.')
    if faults:
        raise WorkbenchError("\n".join(faults))
