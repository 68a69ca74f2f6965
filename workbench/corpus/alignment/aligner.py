"""Forced alignment with pocketsphinx, in a language that has a model for it."""

from collections.abc import Sequence
from dataclasses import replace
from functools import cache
from pathlib import Path

import numpy as np
from pocketsphinx import Decoder

from workbench.audio.sound import Sound, to_pcm
from workbench.base.errors import WorkbenchError
from workbench.base.native_path import native_path
from workbench.corpus.annotation.tiers import AlignedWord
from workbench.languages import default_language
from workbench.text.language import Language, Lexicon
from workbench.text.phones import without_stress
from workbench.text.utterance import Word

_RATE = 16000
_FRAME_S = 0.01
_PAD_FRAMES = 20  # the model expects silence at both ends, and clips are often cut tight
# A frame's window is 25.6 ms long, so the boundary before it lies this far after its start.
_BOUNDARY_LAG_S = 0.008
_LONGEST_PASS_S = 30.0  # the phone pass needs memory in the square of its length
_DITHER = 1e-4  # digital silence has no spectrum
# Mean score a frame. On CMU ARCTIC and LJ Speech, true transcripts scored -6 to -17 and those of
# other recordings -47 or worse.
_WORST_FIT = -35


def aligner_model(language: Language) -> Path:
    """Return the language's acoustic model. Raises WorkbenchError if it has none."""
    if model := language.aligner_model():
        return model
    raise WorkbenchError(
        f"There is no aligner for {language.name}. Give the recording a TextGrid with tiers of "
        f"words and phones, the phones in {language.phonology.alphabet}."
    )


def align(
    sound: Sound, words: Sequence[Word], language: Language | None = None, offset_s: float = 0.0
) -> list[AlignedWord]:
    """Find each word's phones, choosing among its dictionary pronunciations by ear.

    `offset_s` is added to every time. Raises WorkbenchError if the words are not in the sound.
    """
    language, sound = language or default_language(), sound.resampled(_RATE)
    pcm = _prepare(sound)
    choices = [_pronunciations(word, language.lexicon) for word in words]
    for wide in (False, True):
        decoder = _decoder(language, wide)
        names = [_enter(decoder, options) for options in choices]
        try:
            decoder.set_align_text(" ".join(names))
            _decode(decoder, pcm)
            spans = [
                (segment.start_frame, segment.end_frame + 1)
                for segment in decoder.seg() or ()
                if _is_word(segment.word)
            ]
            if len(spans) != len(words):
                continue
            if sound.duration_s > _LONGEST_PASS_S and len(words) > 1:
                return _align_in_halves(sound, words, spans, language, offset_s)
            decoder.set_alignment()
            _decode(decoder, pcm)
        except RuntimeError:
            continue
        aligned, score, frames = [], 0, 0
        entries = (entry for entry in decoder.get_alignment() if _is_word(entry.name))
        for entry, word, options in zip(entries, words, choices, strict=True):
            phones = [(phone.name, phone.start, phone.score / phone.duration) for phone in entry]
            edges = [start for _, start, _ in phones] + [entry.start + entry.duration]
            times = np.clip(_seconds(np.array(edges)), 0, sound.duration_s) + offset_s
            heard = options[" ".join(name for name, _, _ in phones)]
            aligned.append(
                AlignedWord(
                    replace(word, syllables=language.phonology.syllabify(heard)),
                    tuple(times.round(4).tolist()),
                    tuple(fit for _, _, fit in phones),
                )
            )
            score, frames = score + entry.score, frames + entry.duration
        if score / frames >= _WORST_FIT:
            return aligned
    raise WorkbenchError("It cannot be aligned: the transcript does not match the speech.")


def _align_in_halves(
    sound: Sound,
    words: Sequence[Word],
    spans: list[tuple[int, int]],
    language: Language,
    offset_s: float,
) -> list[AlignedWord]:
    """Cut at the widest gap between words near the middle."""
    middle = range(max(len(words) // 4, 1), 3 * len(words) // 4 + 1)
    cut = max(middle, key=lambda index: spans[index][0] - spans[index - 1][1])
    cut_s = float(_seconds(np.array((spans[cut - 1][1] + spans[cut][0]) // 2)))
    return [
        *align(sound.between(0, cut_s), words[:cut], language, offset_s),
        *align(sound.between(cut_s, sound.duration_s), words[cut:], language, offset_s + cut_s),
    ]


def _seconds(frames: np.ndarray) -> np.ndarray:
    return (frames - _PAD_FRAMES) * _FRAME_S + _BOUNDARY_LAG_S


def _prepare(sound: Sound) -> bytes:
    peak = max(float(np.abs(sound.samples).max(initial=0)), 1e-6)
    padded = np.pad(sound.samples * (0.7 / peak), round(_PAD_FRAMES * _FRAME_S * _RATE))
    return to_pcm(padded + np.random.default_rng(0).normal(0, _DITHER, len(padded))).tobytes()


@cache
def _decoder(language: Language, wide: bool) -> Decoder:
    beams = {"beam": 1e-100, "pbeam": 1e-100, "wbeam": 1e-80} if wide else {}
    model = native_path(str(aligner_model(language)))
    return Decoder(
        hmm=model, samprate=_RATE, lm=None, dict=None, bestpath=False, loglevel="FATAL", **beams
    )


def _decode(decoder: Decoder, pcm: bytes) -> None:
    decoder.reinit_feat()  # forget the last recording's noise, so that order does not matter
    decoder.start_utt()
    decoder.process_raw(pcm, full_utt=True)
    decoder.end_utt()


def _pronunciations(word: Word, lexicon: Lexicon) -> dict[str, tuple[str, ...]]:
    """Return the word's pronunciations with stress, keyed by their phones without it."""
    options: dict[str, tuple[str, ...]] = {}
    variants = () if word.marks.phones else lexicon.variants(word.text.lower())
    for phones in (word.phones, *variants):
        options.setdefault(" ".join(map(without_stress, phones)), phones)
    return options


def _enter(decoder: Decoder, options: dict[str, tuple[str, ...]]) -> str:
    """Put a word in the decoder's dictionary, under a name made from its pronunciations."""
    name = "/".join(options).replace(" ", "_")
    if decoder.lookup_word(name) is None:
        for number, phones in enumerate(options, 1):
            decoder.add_word(name if number == 1 else f"{name}({number})", phones, False)
    return name


def _is_word(name: str) -> bool:
    return name[0] not in "<[("
