"""Pasted or imported text, cut into sentences that each stand alone."""

from collections.abc import Iterator
from itertools import pairwise

from workbench._errors import NotationError
from workbench.text.draft import draft
from workbench.text.english.sentence_ends import BLANK_LINE
from workbench.text.limits import MAX_TEXT_CHARACTERS
from workbench.text.reader import read
from workbench.text.ssml_tree import is_ssml
from workbench.text.ssml_writer import ssml_content
from workbench.text.utterance import Delivery


def split_sentences(text: str) -> list[str]:
    """Raises NotationError if there are no words, or for SSML that cannot be read.

    A sentence with a broken mark is kept as it is written: one stray asterisk is no reason to
    refuse a chapter.
    """
    try:
        return _readable(text)
    except NotationError:
        if is_ssml(text) or len(text) > MAX_TEXT_CHARACTERS:
            raise
        if sentences := [own for part in BLANK_LINE.split(text) for own in _paragraph(part)]:
            return sentences
        raise


def _readable(text: str) -> list[str]:
    """In the notation, unless a sentence has SSML's `prosody`, for which that has no mark."""
    return [
        utterance.text
        if all(word.delivery == Delivery() for word in utterance.words)
        else f"<speak>{ssml_content(utterance, {})}</speak>"
        for utterance in read(text).utterances
    ]


def _paragraph(text: str) -> Iterator[str]:
    try:
        yield from _readable(text)
    except NotationError:
        starts = [sentence.span[0] for sentence in draft(text, lenient=True).sentences()]
        # A span starts after the asterisk that opens it.
        cuts = [len(text[:start].rstrip("*_")) for start in starts[1:]]
        for start, end in pairwise([0, *cuts, len(text)] if starts else []):
            yield " ".join(text[start:end].split())
