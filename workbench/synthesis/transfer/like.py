"""A whole text, spoken like a recording or a PitchTier."""

from dataclasses import replace
from pathlib import Path

from workbench.audio.sound import read_sound
from workbench.base.errors import WorkbenchError
from workbench.corpus.alignment.aligned_reading import analyse_reading
from workbench.formats.praat.pitchtier import PitchTier, read_contour
from workbench.synthesis.edits import Edits
from workbench.synthesis.engine import Engine
from workbench.synthesis.passages.speaking import speak
from workbench.synthesis.settings import Settings
from workbench.synthesis.transfer.imitation import imitate, pitch_from_tier
from workbench.text.reader import read
from workbench.text.utterance import Passage


def like(
    engine: Engine, passage: Passage, settings: Settings, model: Path
) -> tuple[Passage, list[Edits]]:
    """Return the passage and edits that copy `model`: a reading of it, or a .PitchTier file."""
    if model.suffix.lower() == ".pitchtier":
        tier, warnings = read_contour(model)
        passage = replace(passage, warnings=(*passage.warnings, *warnings))
        return passage, _tier_edits(engine, passage, settings, tier)
    words = [word for utterance in passage.utterances for word in utterance.words]
    sound = read_sound(model)
    try:
        reading = analyse_reading(sound, words)
    except WorkbenchError as error:
        raise WorkbenchError(f"{model}: {error}") from error
    copies = imitate(reading, passage.utterances, engine.voice)
    utterances = tuple(
        replace(
            utterance, text=copy.text, words=read(copy.text, utterance.language).utterances[0].words
        )
        for utterance, copy in zip(passage.utterances, copies, strict=True)
    )
    return replace(passage, utterances=utterances), [copy.over(Edits()) for copy in copies]


def _tier_edits(
    engine: Engine, passage: Passage, settings: Settings, tier: PitchTier
) -> list[Edits]:
    plain = speak(engine, passage, settings).renditions[0]
    *_, last = plain.placed()
    points = pitch_from_tier(tier, plain.words, last.end_s, engine.voice)
    edits, first = [], 0
    for utterance in passage.utterances:
        indices = range(first, first := first + len(utterance.words))
        edits.append(
            Edits(
                tuple(replace(p, word=p.word - indices.start) for p in points if p.word in indices)
            )
        )
    return edits
