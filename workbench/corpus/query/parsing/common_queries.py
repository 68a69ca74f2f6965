"""The common queries, from the choices in a form."""

from dataclasses import dataclass

from workbench.corpus.query.parsing.parser import NOT_LABELS, NOT_TIERS
from workbench.corpus.query.parsing.tokens import written

_Bounds = tuple[float | None, float | None]


@dataclass(frozen=True)
class TierChoice:
    tier: str
    labels: str = ""  # as typed: alternatives with | between them, or a /regular expression/


@dataclass(frozen=True)
class QueryChoices:
    find: TierChoice
    kinds: tuple[str, ...] = ()
    duration_ms: _Bounds = (None, None)
    f0_hz: _Bounds = (None, None)
    speaker: str = ""
    position: str = ""  # an ordinal, among the items in `within`
    within: TierChoice | None = None
    relation: str = ""  # of `within`, or with none, of what is found, to `neighbour`
    neighbour: TierChoice | None = None

    @property
    def query(self) -> str:
        tests = list(self.kinds)
        limits = (("duration", self.duration_ms, "ms"), ("f0", self.f0_hz, "Hz"))
        for measure, (low, high), unit in limits:
            tests += [f"{measure} {s} {v:g}{unit}" for s, v in ((">", low), ("<", high)) if v]
        if self.speaker:
            tests.append(f"speaker = {written(self.speaker)}")
        words = [_items(self.find, *tests)]
        if self.within:
            words += [self.position, "in", _items(self.within)]
        if self.relation and self.neighbour:
            words += [self.relation, _items(self.neighbour)]
        return " ".join(filter(None, words))


def _items(part: TierChoice, *tests: str) -> str:
    labels = part.labels.strip()
    if not (labels.startswith("/") and labels.removesuffix("i").endswith("/")):
        names = filter(None, map(str.strip, labels.split("|")))
        labels = " | ".join(written(name, NOT_LABELS) for name in names)
    inside = ", ".join(filter(None, (labels, *tests)))
    return written(part.tier, NOT_TIERS) + (f"[{inside}]" if inside else "")
