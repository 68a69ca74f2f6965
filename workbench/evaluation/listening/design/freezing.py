"""From a design to a test's folder. Stimuli are rendered and matched in loudness here, once."""

import math
import secrets
import shutil
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

import msgspec
import numpy as np
import pyloudnorm
from filelock import FileLock, Timeout

from workbench.audio.sound import Sound, encode
from workbench.base.errors import WorkbenchError
from workbench.base.progress import Progress, tracked
from workbench.evaluation.listening.design.conditions import settings_of
from workbench.evaluation.listening.design.design import (
    MOST_SEED,
    Design,
    Kind,
    check_design,
    relative_to,
)
from workbench.evaluation.listening.design.stimuli import (
    DraftStimulus,
    StarReader,
    identical_pairs,
    make_stimuli,
)
from workbench.evaluation.listening.design.trials import make_trials
from workbench.evaluation.listening.design.wording import wording_of
from workbench.evaluation.listening.running import frozen_test
from workbench.evaluation.listening.running.frozen_test import FrozenTest, Manifest, Stimulus
from workbench.evaluation.listening.running.response_form import worded
from workbench.files.atomic_write import write_files, writing
from workbench.files.text_files import sha256_of

_UNFINISHED = ".freezing"  # a lock, which is there until the manifest is
TARGET_LUFS = -23.0  # EBU R 128
_CEILING_DB = -1.0  # for peaks, from the same recommendation
_LEAST_S = 0.5  # the meter needs a block of 0.4 s, so a shorter sound is measured in a loop


@dataclass(frozen=True)
class FreezeResult:
    test: FrozenTest
    warnings: tuple[str, ...]


def freeze(design: Design, folder: Path, stars: StarReader, progress: Progress) -> FreezeResult:
    """Make a test in `folder`, which must be new or empty. An error leaves the folder as it was."""
    check_design(design)
    _check_free(folder)
    made = make_stimuli(design, stars, progress)
    drafts = made.drafts
    if not drafts:
        raise WorkbenchError("The test has no stimuli.")
    for draft in tracked(drafts, "Matching loudness", progress):
        if not math.isfinite(loudness_lufs(draft.sound)):
            raise WorkbenchError(
                f'"{draft.sentence}" is silent in "{draft.condition}" ({draft.origin}).'
            )
    sounds, level_lufs = match_loudness([draft.sound for draft in drafts])
    files = [encode(sound, Path("a.wav")) for sound in sounds]
    sums = [sha256_of(data) for data in files]
    seed = secrets.randbelow(MOST_SEED) if design.seed is None else design.seed
    stored = relative_to(worded(design), folder)
    # The same design and seed give the same test. The page holds none of the design's names, so
    # its identifiers cannot be worked back to conditions. Class and field names are hashed too.
    salt = sha256_of(ascii((stored, seed, sums)).encode())

    def name(*parts: object) -> str:
        return sha256_of(ascii((salt, parts)).encode())[: frozen_test.ID_LETTERS]

    # All versions of a sentence are shown with one text, or a question mark might give one away.
    texts = {draft.sentence: wording_of(draft.text).text for draft in reversed(drafts)}
    stimuli = [
        _stimulus(name(at), draft, texts[draft.sentence], sums[at])
        for at, draft in enumerate(drafts)
    ]
    manifest = Manifest(
        id=name("test"),
        seed=seed,
        loudness_lufs=round(level_lufs, 2),
        design=stored,
        stimuli=tuple(stimuli),
        trials=make_trials(design, stimuli, name),
        settings={
            condition.name: msgspec.to_builtins(settings_of(condition))
            for condition in design.named_conditions
        },
        chosen=made.chosen,
    )
    test = FrozenTest(folder, manifest)
    contents = dict(zip(map(test.path_of, test.stimuli), files, strict=True))
    progress("Writing", 0, 1)
    _write(folder, contents | {folder / frozen_test.MANIFEST: frozen_test.FORMAT.encode(manifest)})
    progress("Writing", 1, 1)
    return FreezeResult(test, (*made.warnings, *_warnings(design, drafts, stimuli)))


def _stimulus(name: str, draft: DraftStimulus, text: str, sha256: str) -> Stimulus:
    wording = wording_of(draft.text)
    return Stimulus(
        id=name,
        sentence=draft.sentence,
        condition=draft.condition,
        step=draft.step,
        text=text,
        words=wording.words,
        emphasised=wording.emphasised,
        duration_s=round(draft.sound.duration_s, 3),
        origin=draft.origin,
        sha256=sha256,
    )


def _warnings(design: Design, drafts: list[DraftStimulus], stimuli: list[Stimulus]) -> list[str]:
    warnings = [
        f'"{sentence}" has the same samples in {_version(first)} and {_version(second)}.'
        for sentence in dict.fromkeys(draft.sentence for draft in drafts)
        for first, second in identical_pairs(d for d in drafts if d.sentence == sentence)
    ]
    if len(rates := sorted({draft.sound.rate for draft in drafts})) > 1:
        warnings.append(
            f"The stimuli had sample rates from {rates[0]} to {rates[-1]} Hz. All now have the "
            "highest, but listeners may hear that some have less treble."
        )
    if design.kind is Kind.PROMINENCE:
        unmarked = (stimulus.sentence for stimulus in stimuli if not stimulus.emphasised)
        warnings += [
            f'"{sentence}" has no emphasised word, so no answer to it counts as recognition.'
            for sentence in dict.fromkeys(unmarked)
        ]
    return warnings


def _version(draft: DraftStimulus) -> str:
    return f"step {draft.step}" if draft.step else f'"{draft.condition}"'


def _check_free(folder: Path) -> None:
    with writing(folder):
        nearest = next((parent for parent in folder.absolute().parents if parent.exists()), folder)
        if not nearest.is_dir():  # known now, it spares the wait for the synthesis
            raise WorkbenchError(f"Cannot write {folder}: {nearest} is not a folder.")
        if folder.exists() and not (folder.is_dir() and _is_unused(folder)):
            raise WorkbenchError(
                f"{folder} is in use. A test is frozen into a new or empty folder, so that no "
                "answers are parted from their stimuli."
            )


def _is_unused(folder: Path) -> bool:
    """Tell whether the folder is empty, but for hidden files and what a killed freeze left."""
    names = {path.name for path in folder.iterdir() if not path.name.startswith(".")}
    if (folder / _UNFINISHED).exists() and not any((folder / frozen_test.ANSWERS).glob("*")):
        names -= {frozen_test.STIMULI, frozen_test.ANSWERS}
    return not names


def _write(folder: Path, contents: dict[Path, bytes]) -> None:
    _check_free(folder)
    is_new, stimuli = not folder.exists(), folder / frozen_test.STIMULI
    lock = FileLock(folder / _UNFINISHED, timeout=0)
    try:
        with writing(folder):
            folder.mkdir(parents=True, exist_ok=True)
            try:
                lock.acquire()
            except Timeout:
                raise WorkbenchError(f"Another program is freezing a test in {folder}.") from None
            _check_free(folder)
            try:
                shutil.rmtree(stimuli, ignore_errors=True)
                for subfolder in (stimuli, folder / frozen_test.ANSWERS):
                    subfolder.mkdir(exist_ok=True)
                write_files(contents)
            except BaseException:
                if not (folder / frozen_test.MANIFEST).exists():
                    for subfolder in (stimuli, folder / frozen_test.ANSWERS):
                        shutil.rmtree(subfolder, ignore_errors=True)
                raise
    finally:
        with suppress(OSError):
            if lock.is_locked:
                lock.release()
                (folder / _UNFINISHED).unlink(missing_ok=True)
            if is_new:
                folder.rmdir()  # if it is empty


def loudness_lufs(sound: Sound) -> float:
    """Return the integrated loudness by ITU-R BS.1770, which is minus infinity for silence."""
    peak = float(np.abs(sound.samples).max(initial=0))
    if not peak:
        return -math.inf
    size = max(len(sound.samples), round(_LEAST_S * sound.rate))
    # At full scale, or the meter's gate would take a quiet recording for silence.
    samples = np.resize(sound.samples.astype(float) / peak, size)
    return pyloudnorm.Meter(sound.rate).integrated_loudness(samples) + 20 * math.log10(peak)


def match_loudness(sounds: Sequence[Sound]) -> tuple[list[Sound], float]:
    """Return the sounds at one rate and loudness, and that loudness, lowered if one would clip."""
    rate = max(sound.rate for sound in sounds)
    sounds = [sound.resampled(rate) for sound in sounds]
    levels = [loudness_lufs(sound) for sound in sounds]
    loudest = (
        level + _CEILING_DB - 20 * math.log10(np.abs(sound.samples).max())
        for sound, level in zip(sounds, levels, strict=True)
    )
    target = float(min(TARGET_LUFS, *loudest))
    return [
        Sound(sound.samples * np.float32(10 ** ((target - level) / 20)), rate)
        for sound, level in zip(sounds, levels, strict=True)
    ], target
