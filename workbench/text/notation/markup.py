"""The notation's marks, lifted out of the text that carries them.

Everything else reads the plain text that is left, so no mark can change how a number is read, or
where a sentence ends.
"""

import re
from bisect import bisect_left, bisect_right
from dataclasses import dataclass
from itertools import accumulate
from typing import Literal, NamedTuple

from workbench.base.errors import NotationError
from workbench.text.language import Language
from workbench.text.limits import MAX_PAUSE_MS, MAX_PINNED_PHONES
from workbench.text.phonology import UnknownPhoneError
from workbench.text.tokens import WORD
from workbench.text.tones import EdgeTone
from workbench.text.utterance import Break, Marks

Span = tuple[int, int]
Field = Literal["accent", "boundary", "tone", "pause_ms", "phones"]
Value = bool | Break | EdgeTone | int | tuple[str, ...]

FIELDS: tuple[Field, ...] = ("phones", "accent", "boundary", "tone", "pause_ms")

_FIXED: dict[str, tuple[Field, Value]] = {
    "[+]": ("accent", True),
    "[-]": ("accent", False),
    "[~]": ("boundary", Break.NONE),
    "[|]": ("boundary", Break.INTERMEDIATE),
    "[||]": ("boundary", Break.PHRASE),
}
_WRITTEN = {meaning: written for written, meaning in _FIXED.items()}

# A backslash makes text of the notation's signs, and of those that open Markdown and HTML.
ESCAPABLE = "[]*_\\<>&#`~•+-"

_MARK = re.compile(
    rf"(?P<escape>\\[{re.escape(ESCAPABLE)}])"
    r"""
    | (?P<delimiter>\*+|_+)
    | (?P<paragraph>\n[^\S\n]*\n)
    | (?P<address>(?:https?://|www\.)[^][\s*\\]{0,300}[^][\s*\\_.,;:!?"')])
    | (?P<pin>\[(?:
        [-+~]\] | \|+\]? | [-+~](?=[\s.,;:!?[]|\Z)(?![ ,.]?[0-9])
        | [LHlh](?:-[A-Za-z]?%|-[LHlh](?![A-Za-z])|[LH]?%)\]?
        | [-+]?[0-9][0-9.,]{0,400}[ ]?(?i:ms)(?![A-Za-z])\]?
        | /[^][\n]{0,2000}\]?
      ))""",
    re.VERBOSE,
)
_PAUSE = re.compile(r"\[([0-9]+) ?ms\]", re.IGNORECASE)
_LATER_UNDERSCORE = re.compile(r"[^\W_]{1,40}_")
_FINAL_UNDERSCORE = re.compile(r"[^\W_]{1,40}_(?!\w)")
_SPECIAL = re.compile(r"[][*_\\]")


class Pin(NamedTuple):
    """One mark in brackets."""

    field: Field
    value: Value
    span: Span


class Run(NamedTuple):
    """The spans of the two delimiters of a stretch of emphasis."""

    opening: Span
    closing: Span


@dataclass(frozen=True)
class Markup:
    """A text with its marks taken out. Spans are in the source."""

    source: str
    language: Language
    plain: str
    pins: tuple[Pin, ...]
    runs: tuple[Run, ...]
    _cuts: tuple[Span, ...]
    _cuts_in_plain: tuple[int, ...]
    _removed: tuple[int, ...]  # how many characters the cuts before each one took, then all

    def in_source(self, start: int, end: int) -> Span:
        """Return where a stretch of the plain text was written, without the marks around it."""
        before = bisect_right(self._cuts_in_plain, start)
        escaped = before > 0 and self.source[self._cuts[before - 1][0]] == "\\"
        escaped = escaped and self._cuts_in_plain[before - 1] == start
        return (
            start + self._removed[before] - escaped,
            end + self._removed[bisect_left(self._cuts_in_plain, end)],
        )


def parse(source: str, language: Language, *, lenient: bool = False) -> Markup:
    """Find the marks. A broken one raises NotationError, or is left as text if `lenient`."""
    pins: list[Pin] = []
    cuts: list[Span] = []
    emphasis = _Emphasis(source)
    problems = emphasis.problems
    for match in _MARK.finditer(source):
        if match.lastgroup == "escape":
            cuts.append((match.start(), match.start() + 1))
        elif match.lastgroup == "delimiter":
            emphasis.meet(match.span())
        elif match.lastgroup == "paragraph":
            emphasis.finish()
        elif match.lastgroup == "pin":
            try:
                pins.append(Pin(*_meaning(match[0], language), match.span()))
            except ValueError as reason:
                problems.append(_broken_pin(source, match, str(reason)))
        if problems and not lenient:
            break
    else:
        emphasis.finish()
    if problems and not lenient:
        raise problems[0]
    cuts += [pin.span for pin in pins] + [span for run in emphasis.runs for span in run]
    cuts.sort()
    removed = (0, *accumulate(end - start for start, end in cuts))
    kept = zip([0, *(end for _, end in cuts)], [*(start for start, _ in cuts), None], strict=True)
    return Markup(
        source,
        language,
        "".join(source[start:end] for start, end in kept),
        tuple(pins),
        tuple(emphasis.runs),
        tuple(cuts),
        tuple(start - gone for (start, _), gone in zip(cuts, removed, strict=False)),
        removed,
    )


def escape(text: str) -> str:
    """Return notation that reads as this text and holds no mark."""
    return _SPECIAL.sub(r"\\\g<0>", text)


def is_pin(text: str) -> bool:
    """Return whether the text opens with a mark in brackets, be it sound or broken."""
    mark = _MARK.match(text)
    return mark is not None and mark.lastgroup == "pin"


def write_pin(field: Field, value: Value) -> str:
    if isinstance(value, tuple):
        return f"[/{' '.join(value)}/]"
    if isinstance(value, EdgeTone):
        return f"[{value}]"
    return f"[{value}ms]" if field == "pause_ms" else _WRITTEN[field, value]


def contradiction(marks: Marks) -> str | None:
    """Name two marks of one word that cannot both be obeyed, or return None."""
    if marks.emphasis and marks.accent is False:
        return "emphasis and [-]"
    if marks.boundary is Break.NONE and marks.tone:
        return f"[~] and [{marks.tone}]"
    if marks.boundary is Break.NONE and marks.pause_ms:
        return f"[~] and [{marks.pause_ms}ms]"
    return None


class _Emphasis:
    """Pairs asterisks and underscores, met in order."""

    def __init__(self, source: str) -> None:
        self.runs: list[Run] = []
        self.problems: list[NotationError] = []
        self._source = source
        self._open: dict[str, Span] = {}

    def meet(self, span: Span) -> None:
        start, end = span
        sign = self._source[start]
        before, after = self._source[start - 1 : start] or " ", self._source[end : end + 1] or " "
        if self._is_text(span, before, after):
            return
        if sign in self._open and not before.isspace():
            self.runs.append(Run(self._open.pop(sign), span))
        elif not after.isspace() and (after.isalnum() or not before.isalnum()):
            self._abandon(sign)
            self._open[sign] = span
        else:
            word = _word_before(self._source, start)
            place = f'after "{word}"' if word else "here"
            self._complain(f"The {sign} {place} closes no emphasis.", start)

    def finish(self) -> None:
        for sign in list(self._open):
            self._abandon(sign)

    def _is_text(self, span: Span, before: str, after: str) -> bool:
        sign = self._source[span[0]]
        if before.isspace() and after.isspace():
            return True
        if sign == "*":
            return before.isdigit() and after.isdigit()
        if span[1] - span[0] > 2:  # a blank to fill in
            return True
        if before.isalnum() and after.isalnum():  # snake_case, but _un_happy and any_thing_
            if sign in self._open:
                return bool(_LATER_UNDERSCORE.match(self._source, span[1]))
            return not _FINAL_UNDERSCORE.match(self._source, span[1])
        return False

    def _abandon(self, sign: str) -> None:
        if span := self._open.pop(sign, None):
            word = WORD.search(self._source, span[1], span[1] + 60)
            place = f'before "{word[0]}"' if word else "here"
            self._complain(f"The {sign} {place} is never closed.", span[0])

    def _complain(self, problem: str, offset: int) -> None:
        sign = self._source[offset]
        advice = f"Write {sign}word{sign} for emphasis, or \\{sign} for the sign itself."
        self.problems.append(NotationError(f"{problem} {advice}", offset))


def _meaning(written: str, language: Language) -> tuple[Field, Value]:
    """Raises ValueError with the end of a sentence that says what is wrong."""
    if written in _FIXED:
        return _FIXED[written]
    if written.startswith("[/"):
        return "phones", _pronunciation(written, language)
    if not written.endswith("]"):
        raise ValueError("is never closed with ]")
    if tone := language.tones.edge_tone(written[1:-1]):
        return "tone", tone
    if pause := _PAUSE.fullmatch(written):
        if int(pause[1]) > MAX_PAUSE_MS:
            raise ValueError(f"is longer than the longest pause, {MAX_PAUSE_MS}ms")
        return "pause_ms", int(pause[1])
    if written[1] == "|":
        raise ValueError("is not a break: write [|] or [||]")
    if written[1].isalpha():
        *others, last = (f"[{tone}]" for tone in language.tones.edge_tones)
        raise ValueError(f"is not a tone: write {', '.join(others)} or {last}")
    raise ValueError("is not a pause: write whole milliseconds, as in [300ms]")


def _pronunciation(written: str, language: Language) -> tuple[str, ...]:
    if len(written) < len("[//]") or not written.endswith("/]"):
        raise ValueError("is never closed with /]")
    try:
        phones = language.phonology.parse(written[2:-2])
    except UnknownPhoneError as symbol:
        expected = f"{language.name} phone in {language.phonology.alphabet} or IPA"
        raise ValueError(f'has "{symbol}", which is no {expected}') from None
    if not 0 < len(phones) <= MAX_PINNED_PHONES:
        raise ValueError(f"must have from 1 to {MAX_PINNED_PHONES} phones")
    return phones


def _broken_pin(source: str, match: re.Match[str], reason: str) -> NotationError:
    shown = match[0] if len(match[0]) <= 30 else match[0][:30] + "…"
    word = _word_before(source, match.start())
    place = f' after "{word}"' if word else ""
    return NotationError(f"The mark {shown}{place} {reason}.", match.start())


def _word_before(source: str, offset: int) -> str:
    stretch = _MARK.sub(lambda mark: mark["address"] or "", source[max(0, offset - 200) : offset])
    words = WORD.findall(stretch)
    return words[-1] if words else ""
