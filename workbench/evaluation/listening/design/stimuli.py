"""A design's stimuli as sound: read from files, or chosen and synthesised."""

import math
import unicodedata
from collections import Counter
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field, replace
from functools import cache
from itertools import chain, combinations, count
from pathlib import Path
from statistics import fmean

import numpy as np
from rapidfuzz.distance import Levenshtein

from workbench.audio.sound import Sound, read_sound
from workbench.base.errors import NotationError, WorkbenchError
from workbench.base.progress import Progress, tracked
from workbench.evaluation.listening.design.conditions import settings_of
from workbench.evaluation.listening.design.design import Criterion, Design, Kind
from workbench.evaluation.listening.design.sound_files import CONTINUUM, steps_of
from workbench.evaluation.listening.design.wording import sentence_of
from workbench.files.text_files import read_text
from workbench.languages import default_language
from workbench.pronunciation.reduction import reduce_utterance
from workbench.prosody.alternatives import find_alternatives
from workbench.synthesis.engine import Engine
from workbench.synthesis.passages.speaking import PassageRendition
from workbench.synthesis.settings import Settings, Style
from workbench.text.phones import without_stress
from workbench.text.reader import read
from workbench.text.utterance import Passage
from workbench.voice.loading import load_voice, sample_voice

# Gives each star's text and sound, and any warnings, for a project. This layer cannot open one.
StarReader = Callable[[Path, Progress], tuple[list[tuple[str, Sound]], list[str]]]


@dataclass(frozen=True)
class DraftStimulus:
    """A stimulus before it has an identifier, a file and a matched loudness."""

    sentence: str  # what its versions share
    condition: str
    step: int | None
    text: str  # with its marks
    sound: Sound
    origin: str


@dataclass
class StimulusSet:
    drafts: list[DraftStimulus] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    chosen: dict[str, float] = field(default_factory=dict)  # each chosen sentence's value


def make_stimuli(design: Design, stars: StarReader, progress: Progress) -> StimulusSet:
    """Read and synthesise the stimuli. Reading comes first, so a mistake shows before the wait."""
    files = [*design.sounds, *chain.from_iterable(map(steps_of, design.continua))]
    wanted = [*(file.file for file in files), *design.projects]
    if missing := [path for path in dict.fromkeys(wanted) if not Path(path).is_file()]:
        raise WorkbenchError("\n".join(f"The stimulus file {path} is missing." for path in missing))
    passages = {sentence: _read(sentence) for sentence in sentences_of(design)}
    settings = [settings_of(condition) for condition in design.named_conditions]
    given = []
    for file in tracked(files, "Reading sounds", progress):
        sentence, sound = _tidied(file.sentence), read_sound(Path(file.file))
        origin = f"file {Path(file.file).name}"
        condition, text = file.condition.strip(), file.text or sentence
        given.append(DraftStimulus(sentence, condition, file.step, text, sound, origin))
    counts: Counter[str] = Counter()
    warnings: list[str] = []
    for project in map(Path, design.projects):
        starred, doubts = stars(project, progress)
        warnings += doubts
        for text, sound in starred:
            sentence = sentence_of(text, [*(draft.sentence for draft in given), *passages])
            counts[sentence] += 1
            origin = f"synthetic, starred in {project.name}: {text}"
            condition = f"star {counts[sentence]}"
            given.append(DraftStimulus(sentence, condition, None, text, sound, origin))
    result = _synthesise(design, passages, settings, progress)
    result.warnings += warnings
    unchosen = passages.keys() - {draft.sentence for draft in result.drafts}
    result.drafts += [draft for draft in given if draft.sentence not in unchosen]
    if design.kind is Kind.IDENTIFICATION:
        result.drafts = _with_steps(result.drafts, result.warnings.append)
    else:
        result.drafts = list(map(_without_step, result.drafts))
    return result


def sentences_of(design: Design) -> list[str]:
    lines = read_text(Path(design.sentence_file)).splitlines() if design.sentence_file else []
    return list(dict.fromkeys(filter(None, map(_tidied, [*design.sentences, *lines]))))


def identical_pairs(drafts: Iterable[DraftStimulus]) -> list[tuple[DraftStimulus, DraftStimulus]]:
    """Return the pairs of stimuli that have the same samples."""
    pairs = combinations(drafts, 2)
    return [(a, b) for a, b in pairs if np.array_equal(a.sound.samples, b.sound.samples)]


def _synthesise(
    design: Design, passages: dict[str, Passage], settings: list[Settings], progress: Progress
) -> StimulusSet:
    @cache
    def engine_of(folder: str) -> Engine:
        return Engine(load_voice(Path(folder)) if folder else sample_voice(progress))

    result, conditions = StimulusSet(), design.named_conditions
    engines = [engine_of(condition.voice or design.voice) for condition in conditions]
    values = _ranked_sentences(passages, design.choose.by, progress) if design.choose else {}
    wanted = design.choose.count if design.choose else len(passages)
    for sentence in values or passages:
        if len(result.chosen) == wanted:
            break
        drafts: list[DraftStimulus] = []
        warnings = list(passages[sentence].warnings)
        for condition, engine, setting in zip(conditions, engines, settings, strict=True):
            progress("Speaking", len(result.drafts) + len(drafts), wanted * len(conditions))
            best = [next(engine.speak_in_stages(u, setting)) for u in passages[sentence].utterances]
            warnings += [warning for ranked in best for warning in ranked.warnings]
            spoken = PassageRendition(tuple(ranked.renditions[0] for ranked in best))
            origin = f"synthetic, {engine.voice.description.name}: {spoken.text}"
            sound = spoken.render()
            drafts.append(DraftStimulus(sentence, condition.name, None, sentence, sound, origin))
        if values:
            # As in the papers, a chosen sentence must tell the conditions apart.
            if 0 < len(identical_pairs(drafts)) == math.comb(len(drafts), 2):
                continue
            result.chosen[sentence] = round(values[sentence], 4)
        result.drafts += drafts
        result.warnings += [f'"{sentence}": {warning}' for warning in dict.fromkeys(warnings)]
    if result.drafts:
        progress("Speaking", len(result.drafts), len(result.drafts))
    if values and not result.chosen:
        raise WorkbenchError("No sentence can be chosen: each sounds the same in every condition.")
    if values and len(result.chosen) < wanted:
        same = len(values) - len(result.chosen)
        reason = f": {same} more sound the same in every condition." if same else "."
        shortfall = f"Only {len(result.chosen)} of {wanted} sentences are chosen"
        result.warnings.append(shortfall + reason)
    return result


def _with_steps(drafts: list[DraftStimulus], warn: Callable[[str], object]) -> list[DraftStimulus]:
    """Give a step to each stimulus that has none, as an identification test needs.

    A condition with one sound for a sentence is one step, the same in every sentence. One with
    several is a continuum of its own.
    """
    sizes = Counter((draft.sentence, draft.condition) for draft in drafts)
    several = {condition for (_, condition), size in sizes.items() if size > 1}
    single = [draft for draft in drafts if draft.condition not in several]
    steps = {draft.condition: draft.step for draft in single if draft.step}
    # A sentence that lacks a condition cannot say where that comes, so the fullest lead.
    fullness = Counter(draft.sentence for draft in single)
    single.sort(key=lambda draft: -fullness[draft.sentence])
    if unplaced := dict.fromkeys(c.condition for c in single if c.condition not in steps):
        steps.update(zip(unplaced, count(max(steps.values(), default=0) + 1)))
        order = ", ".join(f'{steps[name]} "{name}"' for name in unplaced)
        warn(f"Conditions that have no step are numbered as they are listed: {order}.")
    for name in dict.fromkeys(c.condition for c in drafts if c.condition in several and not c.step):
        warn(f'The sounds of "{name}" that have no step are numbered as they are listed.')
    rows: Counter[tuple[str, str]] = Counter()
    stepped = []
    for draft in drafts:
        rows[key := (draft.sentence, draft.condition)] += 1
        stepped.append(replace(draft, step=draft.step or steps.get(draft.condition, rows[key])))
    return stepped


def _without_step(draft: DraftStimulus) -> DraftStimulus:
    """Make a step into a condition, as the other kinds of test need."""
    if draft.step is None:
        return draft
    name = "step" if draft.condition == CONTINUUM else draft.condition
    return replace(draft, condition=f"{name} {draft.step}", step=None)


def _read(sentence: str) -> Passage:
    try:
        return read(sentence, default_language())
    except NotationError as error:
        raise WorkbenchError(f'The sentence "{sentence}" cannot be read. {error}') from None


def _tidied(text: str) -> str:
    """Normalise spaces and accents, so that a typed name matches a file's name on macOS."""
    return unicodedata.normalize("NFC", " ".join(text.split()))


def _ranked_sentences(
    passages: Mapping[str, Passage], by: Criterion, progress: Progress
) -> dict[str, float]:
    """Return each sentence's value by the criterion, the highest first."""
    measure = mean_entropy_bits if by is Criterion.ENTROPY else changed_share
    pending = tracked(passages.items(), "Choosing sentences", progress)
    values = {sentence: measure(passage) for sentence, passage in pending}
    return dict(sorted(values.items(), key=lambda pair: -pair[1]))


def mean_entropy_bits(passage: Passage) -> float:
    """Return the mean entropy of the words' accent probabilities (Badino et al., section 4)."""
    found = (find_alternatives(utterance, 1) for utterance in passage.utterances)
    return fmean(bits for ranked in found for bits in ranked.alternatives[0].optionality)


def changed_share(passage: Passage) -> float:
    """Return the phone error rate of spontaneous against read style (Qader et al., section 5)."""
    changes = phones = 0
    for utterance in passage.utterances:
        breaks = find_alternatives(utterance, 1).alternatives[0].breaks
        casual = reduce_utterance(utterance, Style.SPONTANEOUS.casualness, breaks)
        for careful, said in zip(utterance.words, casual.words, strict=True):
            before, after = ([*map(without_stress, word.phones)] for word in (careful, said))
            changes += Levenshtein.distance(before, after)
            phones += len(careful.phones)
    return changes / phones
