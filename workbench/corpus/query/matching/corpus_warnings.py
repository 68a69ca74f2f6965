"""What only the corpus can show to be wrong with a query: errors, and likely slips."""

import re
from collections.abc import Iterator

from workbench.base.errors import listed
from workbench.corpus.query.matching import label_classes
from workbench.corpus.query.matching.accents import accent_marks
from workbench.corpus.query.matching.evaluator import Evaluator, Matcher, atoms, leaves
from workbench.corpus.query.matching.index import Index
from workbench.corpus.query.matching.tables import TierTable
from workbench.corpus.query.parsing.parser import NOT_LABELS, NOT_TIERS
from workbench.corpus.query.parsing.syntax import (
    FromSource,
    InClass,
    LabelClass,
    Limit,
    Pattern,
    Query,
    QueryError,
    Test,
    Verbatim,
)
from workbench.corpus.query.parsing.tokens import nearest, written

NAME_THE_AUDIO = "Name the folder that has the audio."
_LIKE_A_PATTERN = re.compile(r"^\^|\$$|\.[*+]|\[.+\]")


def review(query: Query, index: Index, evaluator: Evaluator) -> list[QueryError]:
    """Return a query's likely slips. Raises QueryError if this corpus cannot answer it."""
    notes: dict[str, QueryError] = {}
    for items in leaves(query):
        tiers = evaluator.tiers(items)
        if items.tier and not tiers:
            raise _no_tier(items.tier, index)
        for atom, _ in atoms(items.test):
            _require(atom, index, evaluator.matcher)
            notes |= {str(note): note for note in _doubts(atom, tiers, evaluator.matcher)}
    return list(notes.values())


def _no_tier(name: Verbatim | Pattern, index: Index) -> QueryError:
    known = f"The corpus has {listed([written(n, NOT_TIERS) for n in index.tier_names])}."
    if isinstance(name, Pattern):
        return QueryError(f"No tier's name matches this. {known}", name.place)
    near = nearest(name.text, index.tier_names, 0.6)
    fix = None if near is None else written(near, NOT_TIERS)
    as_class = name.text.lower().removesuffix("s")
    phones = [n for n in index.tier_names if label_classes.PHONE_TIER.search(n)]
    if as_class in set(LabelClass) and phones:
        fix = f"{written(phones[-1], NOT_TIERS)}[{as_class}]"
    message = f"There is no tier called {written(name.text)}."
    return QueryError(message if fix else f"{message} {known}", name.place, fix)


def _require(atom: Test, index: Index, matcher: Matcher) -> None:
    recordings = index.corpus.recordings
    if isinstance(atom, Limit) and atom.measure.is_acoustic:
        if not any(recording.has_audio for recording in recordings):
            message = f"These annotations have no audio beside them, and {atom.measure} needs it."
            raise QueryError(f"{message} {NAME_THE_AUDIO}", atom.place)
    elif isinstance(atom, InClass) and atom.kind in (LabelClass.ACCENTED, LabelClass.UNACCENTED):
        if not accent_marks(index).marks:
            message = "No tier marks accents: none is called accents, and no tone has a star."
            raise QueryError(f"{message} Annotate the corpus first.", atom.place)
    elif (
        isinstance(atom, FromSource)
        and isinstance(atom.name, Verbatim)
        and not matcher.recordings(atom).any()
    ):
        what = "speaker" if atom.of_speaker else "recording"
        names = index.corpus.speakers if atom.of_speaker else [r.name for r in recordings]
        near = nearest(atom.name.text, names, 0.6)
        message = f"There is no {what} called {written(atom.name.text)}."
        raise QueryError(message, atom.name.place, near and written(near))


def _doubts(atom: Test, tiers: list[TierTable], matcher: Matcher) -> Iterator[QueryError]:
    where = listed(list(dict.fromkeys(written(tier.name) for tier in tiers)))
    if isinstance(atom, Verbatim) and not any(matcher.labels(tier, atom).any() for tier in tiers):
        labels = [label for tier in tiers for label in tier.labels]
        kind, near = nearest(atom.text, LabelClass, 0.8), nearest(atom.text, labels, 0.8)
        fix = kind if kind and kind != atom.text else near and written(near, NOT_LABELS)
        if not fix and _LIKE_A_PATTERN.search(atom.text):
            fix = "/" + atom.text.replace("/", r"\/") + "/"
        yield QueryError(f"No label on {where} is {written(atom.text)}.", atom.place, fix)
    elif isinstance(atom, InClass):
        if any(matcher.labels(tier, Verbatim(atom.kind)).any() for tier in tiers):
            message = f"Without quotes, {atom.kind} is a class and not the label."
            yield QueryError(message, atom.place, f'"{atom.kind}"')
        elif atom.kind in (LabelClass.STRESSED, LabelClass.UNSTRESSED):
            if not any(matcher.labels(tier, InClass(LabelClass.STRESSED)).any() for tier in tiers):
                yield QueryError(f"No label on {where} shows stress (AA1, or ˈ).", atom.place)
        elif atom.kind not in (LabelClass.ACCENTED, LabelClass.UNACCENTED) and not any(
            matcher.labels(tier, atom).any() for tier in tiers
        ):
            yield QueryError(f"No label on {where} is of the class {atom.kind}.", atom.place)
