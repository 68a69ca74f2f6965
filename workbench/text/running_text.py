"""Pasted or imported text, cut into sentences that each stand alone."""

from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

from workbench.base.errors import NotationError
from workbench.text.language import Language
from workbench.text.limits import MAX_TEXT_CHARACTERS
from workbench.text.notation import pasted
from workbench.text.notation.draft import draft
from workbench.text.punctuation import BLANK_LINE, PARAGRAPH_END
from workbench.text.reader import read
from workbench.text.ssml.tree import is_ssml
from workbench.text.ssml.writer import ssml_content
from workbench.text.utterance import Utterance


class SentenceText(NamedTuple):
    text: str  # notation or SSML
    ends_paragraph: bool = False


def split_sentences(text: str, language: Language) -> list[SentenceText]:
    """Raises NotationError if there are no words, or for SSML that cannot be read.

    A sentence with a broken mark is kept as it is written: one stray asterisk is no reason to
    refuse a chapter.
    """
    try:
        return _readable(text, language)
    except NotationError:
        if is_ssml(text) or len(text) > MAX_TEXT_CHARACTERS:
            raise
        sentences: list[SentenceText] = []
        for paragraph in PARAGRAPH_END.split(pasted.translate(text).notation):
            parts = BLANK_LINE.split(paragraph)
            if found := [sentence for part in parts for sentence in _paragraph(part, language)]:
                sentences[-1:] = [last._replace(ends_paragraph=True) for last in sentences[-1:]]
                sentences += found
        if sentences:
            return sentences
        raise


def standalone_text(utterance: Utterance) -> str:
    """Return the utterance's notation, or SSML if it has what the notation has no mark for."""
    if utterance.leading_pause_ms or any(utterance.deliveries()):
        return f"<speak>{ssml_content(utterance, {})}</speak>"
    return utterance.text


def _readable(text: str, language: Language) -> list[SentenceText]:
    return [
        SentenceText(standalone_text(utterance), utterance.ends_paragraph)
        for utterance in read(text, language).utterances
    ]


def _paragraph(text: str, language: Language) -> Iterator[SentenceText]:
    try:
        yield from _readable(text, language)
    except NotationError:
        starts = [sentence.span[0] for sentence in draft(text, language, lenient=True).sentences()]
        # A span starts after the asterisk that opens it.
        cuts = [len(text[:start].rstrip("*_")) for start in starts[1:]]
        for start, end in pairwise([0, *cuts, len(text)] if starts else []):
            yield SentenceText(" ".join(text[start:end].split()))
