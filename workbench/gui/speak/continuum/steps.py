"""A continuum's design, made into measured steps."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace

from workbench.base.progress import Checkpoint
from workbench.evaluation.continuum_table import measure_steps
from workbench.gui.speak.alternatives.star_list import star_label
from workbench.gui.speak.commands.stars import star_for
from workbench.gui.speak.model.document import SpeakDocument
from workbench.project.export import speak_star
from workbench.project.project import ContinuumDesign, Star
from workbench.synthesis.engine import Engine
from workbench.synthesis.rendition import Rendition
from workbench.synthesis.transfer.continuum import continuum


@dataclass(frozen=True, eq=False)
class ContinuumSteps:
    design: ContinuumDesign
    ends: Mapping[Star, Rendition]
    warnings: tuple[str, ...]
    renditions: tuple[Rendition, ...] = ()
    measures: tuple[dict[str, float | None], ...] = ()

    @property
    def varied(self) -> range:
        """The indices of the words that vary."""
        first, last = self.design.words or (0, len(self.renditions[0].words) - 1)
        return range(first, last + 1)


def make_steps(
    engine: Engine, design: ContinuumDesign, known: Mapping[Star, Rendition], checkpoint: Checkpoint
) -> Iterator[ContinuumSteps]:
    """Yield the two ends alone, then with the steps, then with the steps' measures.

    The ends' words can be shown even if they make no continuum. `known` ends are not spoken again.
    """
    ends: dict[Star, Rendition] = {}
    warnings: list[str] = []
    for star in (design.start, design.end):
        checkpoint()
        if star in known:
            ends[star] = known[star]
        else:
            speech = speak_star(engine, star)
            ends[star] = speech.renditions[0].sentences[0]
            warnings += speech.warnings
    yield (steps := ContinuumSteps(design, ends, tuple(dict.fromkeys(warnings))))
    words = range(design.words[0], design.words[1] + 1) if design.words else None
    renditions = continuum(ends[design.start], ends[design.end], design.steps, design.vary, words)
    for rendition in renditions:
        for name in ("sound", "words", "contour"):  # lazy, and the window's thread wants them ready
            checkpoint()
            getattr(rendition, name)
    yield (steps := replace(steps, renditions=tuple(renditions)))
    yield replace(steps, measures=tuple(measure_steps(renditions)))


def alternatives(document: SpeakDocument) -> dict[Star, Rendition]:
    """Return the renditions in view, each under the star that would keep it."""
    ranked = enumerate(document.renditions)
    return {star: rendition for rank, rendition in ranked if (star := star_for(document, rank))}


def end_names(document: SpeakDocument, design: ContinuumDesign | None) -> dict[Star, str]:
    """Label each possible end: the stars, the alternatives, and any lost end of the design."""
    names = {
        star: f"Star {number}: {star_label(star)}"
        for number, star in enumerate(document.current.stars, 1)
    }
    for star in alternatives(document):
        names.setdefault(star, f"Alternative {star.choice.rank + 1}: {star.choice.text}")
    for star in (design.start, design.end) if design else ():
        names.setdefault(star, f"As it was: {star_label(star)}")
    return names


def first_design(document: SpeakDocument) -> ContinuumDesign | None:
    """Propose a design: first star to last, or else a lone star or the best to the chosen one."""
    stars, shown = document.current.stars, list(alternatives(document))
    if len(stars) > 1:
        return ContinuumDesign(stars[0], stars[-1])
    if not shown:
        return None
    start = (*stars, *shown)[0]
    others = [star for star in (shown[document.chosen], *shown) if star != start]
    return ContinuumDesign(start, (*others, start)[0])
