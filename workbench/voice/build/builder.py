"""Build a voice from a corpus, whole or compact."""

import hashlib
import statistics
from collections.abc import Collection, Sequence
from contextlib import suppress
from dataclasses import fields, replace
from functools import partial
from itertools import pairwise
from pathlib import Path

import numpy as np

from workbench.audio.contour import semitones
from workbench.audio.pitch import PitchLimits, find_limits
from workbench.audio.sound import sample_rate_of
from workbench.base.array_types import Ints
from workbench.base.errors import WorkbenchError
from workbench.base.progress import Progress
from workbench.corpus.annotation.manual_labels import corrected
from workbench.corpus.annotation.tiers import Labels
from workbench.corpus.autolabel.accents_and_breaks import label_speaker
from workbench.corpus.autolabel.measurements import phrase_ends_as_annotated
from workbench.corpus.autolabel.phrase_ends import PhraseEnds
from workbench.corpus.cache import Cache
from workbench.corpus.jobs import Workers
from workbench.corpus.layout.discovery import open_corpus
from workbench.corpus.layout.recordings import Recording, Skipped
from workbench.files.atomic_write import writing
from workbench.languages import find_language
from workbench.prosody.contours.phrasing import Phrasing
from workbench.text.language import Language
from workbench.text.tones import ToneInventory
from workbench.voice import store
from workbench.voice.build.segmentation import Analysis, analyse, survey_pitch
from workbench.voice.contexts import Column, ContextCodes, describe
from workbench.voice.diphones import choose_diphones
from workbench.voice.units import MARGIN_S, Measures, Units
from workbench.voice.voice import (
    Description,
    SourceRecording,
    VoiceData,
    stored_corpus,
)

_RATES = (16000, 48000)  # the spectral analysis needs the first; the second is ample for speech
_SURVEYED = 30  # recordings, to find the speaker's pitch range
_LIMIT_STEPS_SEMITONES = np.array([2, 3])  # floor and ceiling have 6 and 12 to spare
_PAUSE_LIMITS_S = (0.15, 0.4)
_MOST_REASONS = 10
_TRAINING = "Training the models"
_MARGIN_MARKS = 2  # beyond each end: a join slides by half a period and fades over another


def build_voice(
    corpus_folder: Path,
    folder: Path,
    progress: Progress = lambda *_: None,
    *,
    language: Language | None = None,
    name: str = "",
    compact: bool = False,
    without: Collection[str] = (),
) -> None:
    """Put a voice at `folder`. If this fails, or `progress` raises, what was there stays whole.

    The `language` is the default one unless given. `without` names recordings to leave out.
    """
    corpus = open_corpus(corpus_folder, language=language)
    recordings = [recording for recording in corpus.recordings if recording.name not in without]
    skipped = list(corpus.skipped)
    cache, language = Cache(), corpus.language
    with store.drafting(folder) as draft:
        rate = _common_rate(recordings)
        analyses, sizes, scratch = [], [], draft / "audio.raw"
        with Workers(recordings, progress) as workers:
            limits = _pitch_limits(recordings, workers, cache)
            job = partial(analyse, rate=rate, limits=limits, cache=cache)
            with writing(folder), scratch.open("wb") as audio:  # hours need not fit in memory
                for result in workers.each("Analysing", job, recordings):
                    if isinstance(result, Skipped):
                        skipped.append(result)
                    else:
                        audio.write(result.pcm.tobytes())
                        sizes.append(len(result.pcm))
                        analyses.append(replace(result, pcm=np.empty(0, np.int16)))
            endings = {analysis.name: analysis.endings for analysis in analyses}
            phrase_ends = phrase_ends_as_annotated(corpus, endings, workers, cache)
        cache.trim()
        if not analyses:
            reasons = [f"\n  {skip.name}: {skip.reason}" for skip in skipped[:_MOST_REASONS]]
            reasons += [f"\n  {warning}" for warning in corpus.warnings]
            raise WorkbenchError(f"No recording in {corpus_folder} can be used.{''.join(reasons)}")

        progress(_TRAINING, 0, 1)
        starts = _starts(sizes)
        description = _describe_voice(
            name or corpus_folder.resolve().name, language, rate, analyses, starts, skipped
        )
        warnings = (*corpus.warnings, *_on_clipping(analyses))
        description = replace(description, corpus=stored_corpus(corpus.folder), warnings=warnings)
        labels = _labels(analyses, phrase_ends, language.tones)
        voice = _assemble(description, np.memmap(scratch, "<i2", "r"), analyses, labels, progress)
        progress("Saving", 1, 1)  # the last moment to cancel
        store.publish(compacted(voice) if compact else voice, draft, deflated=compact)
        del voice  # Windows cannot remove a file that is mapped
        with suppress(OSError):  # the voice is whole, and its next build takes this away
            scratch.unlink()


def _on_clipping(analyses: Sequence[Analysis]) -> list[str]:
    if not (names := [analysis.name for analysis in analyses if analysis.is_clipped]):
        return []
    more = f" and {len(names) - _MOST_REASONS:,} more" * (len(names) > _MOST_REASONS)
    return [
        f"{len(names):,} of {len(analyses):,} recordings {'are' if names[1:] else 'is'} clipped, "
        f"and the voice may sound distorted: {', '.join(names[:_MOST_REASONS])}{more}."
    ]


def _pitch_limits(recordings: Sequence[Recording], workers: Workers, cache: Cache) -> PitchLimits:
    """Return limits so rounded that a few more recordings leave the cached analyses valid."""
    some = sorted(
        recordings, key=lambda recording: hashlib.sha256(ascii(recording.name).encode()).digest()
    )
    job = partial(survey_pitch, cache=cache)
    tracks = workers.each("Finding the pitch range", job, some[:_SURVEYED])
    exact = find_limits(track for track in tracks if not isinstance(track, Skipped))
    steps = semitones(np.array([exact.floor_hz, exact.ceiling_hz])) / _LIMIT_STEPS_SEMITONES
    return PitchLimits(*(100 * 2 ** (np.rint(steps) * _LIMIT_STEPS_SEMITONES / 12)).tolist())


def _common_rate(recordings: Sequence[Recording]) -> int:
    rates = [rate for recording in recordings if (rate := sample_rate_of(recording.audio))]
    return int(np.clip(min(statistics.multimode(rates), default=0), *_RATES))


def _starts(sizes: Sequence[int]) -> list[int]:
    return np.cumsum([0, *sizes[:-1]]).tolist()


def _describe_voice(
    name: str,
    language: Language,
    rate: int,
    analyses: Sequence[Analysis],
    starts: Sequence[int],
    skipped: Sequence[Skipped],
) -> Description:
    f0_hz = np.concatenate([analysis.cues.f0_hz for analysis in analyses])
    low, median, high = np.percentile(f0_hz, [5, 50, 95]).tolist()
    pairs = (pair for analysis in analyses for pair in pairwise(analysis.cues.words))
    gaps = [second.start_s - first.end_s for first, second in pairs]
    pause_s = statistics.median([gap for gap in gaps if gap > 0] or _PAUSE_LIMITS_S)
    return Description(
        name=name,
        sample_rate=rate,
        median_f0_hz=median,
        low_f0_hz=low,
        high_f0_hz=high,
        pause_s=float(np.clip(pause_s, *_PAUSE_LIMITS_S)),
        codes=ContextCodes.of(language),
        sources=tuple(
            SourceRecording(
                analysis.name, start, tuple(word.word.text for word in analysis.cues.words)
            )
            for analysis, start in zip(analyses, starts, strict=True)
        ),
        skipped=tuple((skip.name, skip.reason) for skip in skipped),
    )


def _labels(
    analyses: Sequence[Analysis], phrase_ends: dict[str, PhraseEnds], tones: ToneInventory
) -> list[Labels]:
    """Return each recording's automatic labels, with a person's corrections."""
    ends = [phrase_ends[analysis.name] for analysis in analyses]
    automatic = label_speaker([analysis.cues for analysis in analyses], ends, tones)
    return [
        corrected(labels, analysis.corrections, analysis.cues.words, tones)
        for analysis, labels in zip(analyses, automatic, strict=True)
    ]


def _assemble(
    description: Description,
    audio: Ints,
    analyses: Sequence[Analysis],
    labels: Sequence[Labels],
    progress: Progress,
) -> VoiceData:
    # Imported here so that worker processes and failed builds do not wait for scikit-learn.
    from workbench.voice.build.training import train_contours, train_models
    from workbench.voice.build.unit_penalties import measure_confusion, misfit_costs, whistle_costs

    language, phones = find_language(description.codes.language), description.codes.phone_set
    utterances, sentences = [], []
    for analysis, label in zip(analyses, labels, strict=True):
        words = [aligned.word for aligned in analysis.cues.words]
        utterances.append(describe(words, label, description.codes))
        sentences.append(Phrasing(words, label.accents, label.breaks, label.tones, language))
    columns = ([getattr(a.measures, field.name) for a in analyses] for field in fields(Measures))
    measures = Measures(*map(np.concatenate, columns))
    measures = replace(measures, pitch=measures.pitch - float(semitones(description.median_f0_hz)))
    table = np.concatenate([contexts.table for contexts in utterances])
    first_marks = _starts([len(analysis.marks) for analysis in analyses])
    sizes = [len(contexts.table) for contexts in utterances]
    sources = zip(analyses, description.sources, strict=True)
    marks = np.concatenate([analysis.marks + source.first_sample for analysis, source in sources])
    spans = np.concatenate([a.spans + n for a, n in zip(analyses, first_marks, strict=True)])
    edges = marks[spans.reshape(-1, 4)[:, [0, 3]]]
    starts = np.concatenate([analysis.marks[analysis.spans[:, 0]] for analysis in analyses])
    word_of = np.concatenate([contexts.words for contexts in utterances])
    units = Units(
        spans=spans,
        measures=measures,
        confusion=measure_confusion(table[:, Column.PHONE], measures, len(phones))
        + misfit_costs([word for analysis in analyses for word in analysis.cues.words], word_of)
        + whistle_costs(audio, description.sample_rate, table, edges, phones),
        contexts=table,
        recordings=np.repeat(np.arange(len(analyses), dtype=np.int32), sizes),
        words=word_of,
        places=np.concatenate([np.arange(size, dtype=np.int32) for size in sizes]),
        starts_s=np.maximum(starts / description.sample_rate - MARGIN_S, 0).astype(np.float32),
    )
    return VoiceData(
        description,
        audio,
        marks,
        np.concatenate([analysis.fractions for analysis in analyses]),
        np.concatenate([analysis.voiced for analysis in analyses]),
        units,
        train_models(utterances, measures, partial(progress, _TRAINING)),
        train_contours(sentences, units),
        choose_diphones(units, phones),
    )


def compacted(voice: VoiceData) -> VoiceData:
    """Return the compact voice. A diphone keeps two phones, with no audio in the outer halves."""
    units, firsts = voice.units, voice.diphones
    tokens = np.column_stack([firsts, firsts + 1]).ravel()
    halves = np.column_stack([2 * tokens, 2 * tokens + 1]).ravel()
    inner = np.hstack([units.spans[2 * firsts + 1], units.spans[2 * firsts + 2]])
    starts = np.maximum(inner[:, 0] - _MARGIN_MARKS, 0)
    ends = np.minimum(inner[:, 3] + _MARGIN_MARKS, len(voice.marks) - 1)

    kept = np.concatenate(list(map(np.arange, starts, ends + 1)))
    sizes, lengths = ends + 1 - starts, voice.marks[ends] - voice.marks[starts]
    shifts = np.cumsum(lengths) - lengths - voice.marks[starts]
    inner += (np.cumsum(sizes) - sizes - starts)[:, None]
    audio = [voice.audio[a:b] for a, b in zip(voice.marks[starts], voice.marks[ends], strict=True)]
    measures = Measures(*(getattr(units.measures, f.name)[halves] for f in fields(Measures)))
    measures.spectra[0::4] = measures.spectra[3::4] = 0  # never read, and zeros take no room
    return replace(
        voice,
        description=replace(voice.description, compact=True),
        audio=np.concatenate(audio),
        marks=(voice.marks[kept] + shifts.repeat(sizes)).astype(voice.marks.dtype),
        fractions=voice.fractions[kept],
        voiced=voice.voiced[kept],
        units=Units(
            spans=inner[:, [0, 0, 0, 1, 2, 3, 3, 3]].reshape(-1, 2),
            measures=measures,
            confusion=units.confusion[tokens],
            contexts=units.contexts[tokens],
            recordings=units.recordings[tokens],
            words=units.words[tokens],
            places=units.places[tokens],
            starts_s=units.starts_s[halves],
        ),
        diphones=np.arange(0, len(tokens), 2),
    )
