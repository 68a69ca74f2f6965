"""One voice lends another its NIP database, and may since have gone."""

from collections.abc import Iterator
from dataclasses import replace

from workbench.base.errors import WorkbenchError
from workbench.base.progress import Checkpoint
from workbench.synthesis.edits import NO_EDITS, Edits
from workbench.synthesis.engine import Engine, RankedRenditions
from workbench.synthesis.settings import ContourModel, Settings
from workbench.text.utterance import Utterance


def without_lost_lender(engine: Engine, settings: Settings) -> tuple[Settings, tuple[str, ...]]:
    """Settings under which NIP can be used, and a warning if they are not those given."""
    try:
        engine.contours.nip_voice(settings)
    except WorkbenchError as error:
        warning = f"NIP is using this voice's own database, as the other cannot be opened. {error}"
        return replace(settings, nip_from=None), (warning,)
    return settings, ()


class LenientEngine(Engine):
    """Where a command would refuse a lost lender, a project goes on speaking, with a warning."""

    def speak_in_stages(
        self,
        utterance: Utterance,
        settings: Settings,
        edits: Edits = NO_EDITS,
        checkpoint: Checkpoint = lambda: None,
    ) -> Iterator[RankedRenditions]:
        warnings: tuple[str, ...] = ()
        if self.resolved(settings).contour is ContourModel.NIP:
            settings, warnings = without_lost_lender(self, settings)
        for ranked in super().speak_in_stages(utterance, settings, edits, checkpoint):
            yield replace(ranked, warnings=ranked.warnings + warnings)
