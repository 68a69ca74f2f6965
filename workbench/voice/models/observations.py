"""What the syllable and phrase models observe (Obin, Veaux and Lanchantin, section 2.2)."""

import numpy as np

from workbench.base.array_types import Floats
from workbench.voice.contexts import Column, Contexts

N_COEFFICIENTS = 3
# What is taken to come before an utterance: the usual length, at the speaker's median pitch.
NEUTRAL_SYLLABLE = np.array([1.0, 0.0])


def usual_lengths_s(contexts: Contexts, phone_lengths_s: Floats) -> Floats:
    """Return, for each syllable, the sum of its phones' mean lengths."""
    spoken = contexts.syllables >= 0
    usual = phone_lengths_s[contexts.table[spoken, Column.PHONE]]
    return np.bincount(contexts.syllables[spoken], usual).astype(float)


def syllable_values(
    contexts: Contexts, phone_lengths_s: Floats, durations_s: Floats, pitch: Floats
) -> Floats:
    """Return each syllable's stretch and its nucleus's pitch, given the half-phones' values.

    Stretch is duration over usual length, so that "strengths" is not long for its phones alone.
    """
    spoken = contexts.syllables >= 0
    lengths = np.bincount(
        contexts.syllables[spoken], durations_s.reshape(-1, 2).sum(axis=1)[spoken]
    )
    stretch = lengths / usual_lengths_s(contexts, phone_lengths_s)
    return np.column_stack([stretch, pitch.reshape(-1, 2).mean(axis=1)[contexts.nuclei]])


def syllable_observations(values: Floats) -> Floats:
    """Return the first and second differences of stretch and pitch: shape (syllables, 4)."""
    padded = np.vstack([NEUTRAL_SYLLABLE, NEUTRAL_SYLLABLE, values])
    return np.hstack([np.diff(padded, axis=0)[1:], np.diff(padded, 2, axis=0)])


def cosine_basis(contexts: Contexts) -> Floats:
    """Return each syllable's share in its phrase's DCT: shape (syllables, N_COEFFICIENTS)."""
    sizes = np.bincount(contexts.phrases)
    size = sizes[contexts.phrases, None]
    place = np.arange(len(contexts.phrases)) - (np.cumsum(sizes) - sizes)[contexts.phrases]
    orders = np.arange(N_COEFFICIENTS)
    return np.cos(np.pi * orders * (place[:, None] + 0.5) / size) * (orders < size) / size


def phrase_observations(contexts: Contexts, values: Floats) -> Floats:
    """Return the DCT coefficients of stretch and pitch, in turn: shape (phrases, 6)."""
    shares = cosine_basis(contexts)[:, :, None] * values[:, None, :]
    starts = np.flatnonzero(np.diff(contexts.phrases, prepend=-1))
    return np.add.reduceat(shares.reshape(len(values), -1), starts)
