"""Spoken words with their marks: all that can be known of a text without tagging it."""

import re
from bisect import bisect_left, bisect_right
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import NamedTuple

from workbench.base.errors import NotationError
from workbench.text.language import Language, Lexicon
from workbench.text.limits import MAX_SENTENCE_WORDS
from workbench.text.notation import markup
from workbench.text.notation.markup import Markup, Pin, Run, Span
from workbench.text.punctuation import BLANK_LINE, PARAGRAPH_END
from workbench.text.tokens import Token, TokenKind
from workbench.text.utterance import Break, Marks

_UNMARKED = Marks()
_EMPHASISED = Marks(emphasis=True)
_NO_PUNCTUATION = re.compile(r"""[^][.,;:!?¡¿…(){}"'“”‘’„«»/–—―-]""")
_MARKS = re.compile(r"[*_]|\[[^]]*\]")


class DraftWord(NamedTuple):
    token: Token  # its start and end are in the plain text
    span: Span  # in the source
    marks: Marks
    pins: tuple[Pin, ...]
    runs: tuple[Run, ...]  # the stretches of emphasis that it lies in


class DraftSentence(NamedTuple):
    words: tuple[DraftWord, ...]
    gaps: tuple[str, ...]  # the plain text before each word, and after the last
    span: Span  # in the source
    cut_short: bool = False  # it ends only because it reached the limit of length
    ends_paragraph: bool = False  # and another follows

    def punctuation(self) -> list[str]:
        """Return the gaps without spaces, joining hyphens, and whatever else is no punctuation."""
        return ["" if gap in " -" else _NO_PUNCTUATION.sub("", gap) for gap in self.gaps]

    def gap_when_spelt_out(self, index: int) -> str:
        """Return what must follow the word at this index once each word is written apart."""
        gap = self.gaps[index + 1]
        if index == len(self.words) - 1 or " " in gap or "--" in gap:
            return gap
        if self.words[index].token.kind is TokenKind.FRAGMENT:
            return gap  # without its hyphen, a stutter's false start would be a letter
        return " " if gap == "-" else " " + gap


@dataclass(frozen=True)
class TextDraft:
    markup: Markup
    words: tuple[DraftWord, ...]
    unspeakable: tuple[Token, ...]

    def whole(self) -> DraftSentence:
        """Return all the words, as if they were one sentence."""
        return self._sentence(self.words, 0, len(self.markup.plain))

    def sentences(self) -> Iterator[DraftSentence]:
        plain, tokens = self.markup.plain, [word.token for word in self.words]
        first = start = 0
        for index in range(1, len(tokens)):
            if tokens[index].start < tokens[index - 1].end:
                continue
            gap = tokens[index - 1].end, tokens[index].start
            runs_on = self.words[index - 1].marks.boundary is Break.NONE
            end = None if runs_on else self.markup.language.sentence_end(plain, *gap)
            cut_short = end is None and index - first >= MAX_SENTENCE_WORDS
            if cut_short:
                end = tokens[index].start
            if end is not None:
                sentence = self._sentence(self.words[first:index], start, end)
                ends_paragraph = bool(PARAGRAPH_END.search(plain, *gap))
                yield sentence._replace(cut_short=cut_short, ends_paragraph=ends_paragraph)
                first, start = index, end
        if tokens:
            yield self._sentence(self.words[first:], start, len(plain))

    def _sentence(self, words: tuple[DraftWord, ...], start: int, end: int) -> DraftSentence:
        plain = self.markup.plain
        starts = [start, *(word.token.end for word in words)]
        ends = [*(word.token.start for word in words), end]
        gaps = [plain[left:right] for left, right in zip(starts, ends, strict=True)]
        gaps[0], gaps[-1] = gaps[0].lstrip(), gaps[-1].rstrip()
        span = self.markup.in_source(ends[0] - len(gaps[0]), starts[-1] + len(gaps[-1]))
        span = (span[0], max([span[1], *(pin.span[1] for pin in words[-1].pins)]))
        return DraftSentence(words, tuple(gaps), span)


def draft(text: str, language: Language, *, lenient: bool = False) -> TextDraft:
    """Read a text's words and give each its marks.

    A mark that is broken, or contradicts another, raises NotationError. If `lenient`, the one is
    read as text and the other ignored.
    """
    marked = markup.parse(text, language, lenient=lenient)
    tokens = _joined_under_pronunciations(_tokenised(marked.plain, language), marked)
    spans = [marked.in_source(token.start, token.end) for token in tokens]
    starts, ends = [span[0] for span in spans], [span[1] for span in spans]
    pins: dict[int, tuple[Pin, ...]] = {}
    for pin in marked.pins:
        owner = bisect_left(starts, pin.span[0]) - 1
        owned = pins.get(owner, ())
        after = max(ends[owner], owned[-1].span[1] if owned else 0) if owner >= 0 else 0
        problem = _misplaced(pin, text, tokens[owner] if owner >= 0 else None, after)
        if problem is None:
            rest_of_word = text[pin.span[1] : ends[owner]]
            pins[owner] = (*owned, _with_ending(pin, rest_of_word, language.lexicon))
        elif not lenient:
            raise NotationError(f"The mark {text[slice(*pin.span)]} {problem}.", pin.span[0])
    runs: dict[int, tuple[Run, ...]] = {}
    for run in marked.runs:
        for index in range(bisect_right(ends, run.opening[1]), bisect_left(starts, run.closing[0])):
            runs[index] = (*runs.get(index, ()), run)
    words = []
    for index, token in enumerate(tokens):
        if token.kind is not TokenKind.UNSPEAKABLE:
            word_pins, word_runs = pins.get(index, ()), runs.get(index, ())
            marks = _marks(token, word_pins, bool(word_runs), lenient)
            words.append(DraftWord(token, spans[index], marks, word_pins, word_runs))
    unspeakable = tuple(token for token in tokens if token.kind is TokenKind.UNSPEAKABLE)
    return TextDraft(marked, tuple(words), unspeakable)


@lru_cache(maxsize=1)  # a sentence's alternatives differ only in marks
def _tokenised(plain: str, language: Language) -> list[Token]:
    return language.tokenise(plain)


def _joined_under_pronunciations(tokens: list[Token], marked: Markup) -> list[Token]:
    """Make one word of each written token that has a pronunciation pinned on it."""
    pins = [pin for pin in marked.pins if pin.field == "phones"]
    if not pins:
        return tokens
    starts = [marked.in_source(token.start, token.end)[0] for token in tokens]
    owners = {
        owner
        for pin in pins
        if (owner := bisect_left(starts, pin.span[0]) - 1) >= 0
        and _follows_on(pin, marked.source, starts[owner])
    }
    joined: list[Token] = []
    first = 0  # where in `joined` the written token at hand begins
    for index, token in enumerate(tokens):
        if joined and marked.plain[joined[-1].end : token.start] not in ("", "-"):
            first = len(joined)
        joined.append(token)
        if index in owners:
            if len(joined) - first > 1 or token.kind is TokenKind.UNSPEAKABLE:
                start = joined[first].start
                joined[first:] = [Token(marked.plain[start : token.end], start, token.end)]
            first = len(joined)
    return joined


def _follows_on(pin: Pin, text: str, word_offset: int) -> bool:
    """Return whether a pin goes with the word before it, not with the next word or paragraph."""
    start, end = pin.span
    leads_a_word = text[start - 1 : start].isspace() and text[end : end + 1].isalnum()
    return not leads_a_word and not BLANK_LINE.search(text, word_offset, start)


def _with_ending(pin: Pin, rest_of_word: str, lexicon: Lexicon) -> Pin:
    """Add to a pinned pronunciation the clitic that is written after it: "Lee[/L IY1/]'s"."""
    if isinstance(pin.value, tuple):
        ending = lexicon.headword(_MARKS.sub("", rest_of_word))
        return pin._replace(value=lexicon.with_clitic(pin.value, ending))
    return pin


def _misplaced(pin: Pin, text: str, owner: Token | None, owner_end: int) -> str | None:
    start, end = pin.span
    if owner is None or not _follows_on(pin, text, owner_end):
        following = re.search(r"\w+", text[end : end + 60])
        example = f", as in {following[0]}{text[start:end]}" if following else ""
        return f"has no word before it: a mark follows its word{example}"
    if owner.kind is TokenKind.UNSPEAKABLE:
        return f'follows "{owner.spelling}", which cannot be spoken'
    return None


def _marks(token: Token, pins: tuple[Pin, ...], delimited: bool, lenient: bool) -> Marks:
    marks = _EMPHASISED if delimited else _UNMARKED
    for pin in pins:
        earlier = getattr(marks, pin.field)
        pinned = replace(marks, **{pin.field: pin.value})  # type: ignore[arg-type]
        if earlier is not None and earlier != pin.value:
            both = (markup.write_pin(pin.field, value) for value in (earlier, pin.value))
            clash: str | None = " and ".join(both)
        else:
            clash = markup.contradiction(pinned)
        if clash is None:
            marks = pinned
        elif not lenient:
            raise contradiction_error(token.spelling, clash, pin.span[0])
    # Capitals may be meant as something else, so a pinned [-] overrules them without complaint.
    if token.kind is TokenKind.CAPITALS and marks.accent is not False:
        return replace(marks, emphasis=True)
    return marks


def contradiction_error(word: str, clash: str, offset: int) -> NotationError:
    return NotationError(f'The marks on "{word}" contradict each other: {clash}.', offset)
