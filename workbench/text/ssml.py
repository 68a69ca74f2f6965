"""SSML translated into the notation."""

import re
from bisect import bisect_right
from dataclasses import dataclass, replace
from itertools import accumulate
from typing import NamedTuple, NoReturn

from workbench._errors import NotationError
from workbench.text import markup, ssml_tree, ssml_values
from workbench.text.english import transcription
from workbench.text.english.say_as import say_as
from workbench.text.limits import MAX_PAUSE_MS
from workbench.text.markup import Span
from workbench.text.ssml_tree import Element, Text
from workbench.text.utterance import Break, Delivery

# What these hold is about the document, and SSML says that it is not spoken.
_UNSPOKEN = frozenset({"meta", "metadata", "desc"})
# The attributes of each supported element. Those with a prefix, such as xml:lang, may be on any.
_ATTRIBUTES = {
    "speak": ("version", "xmlns", "onlangfailure"),
    **dict.fromkeys(("p", "s", "paragraph", "sentence"), ("onlangfailure",)),
    **dict.fromkeys(("token", "w"), ("onlangfailure",)),
    "emphasis": ("level",),
    "prosody": ("rate", "pitch", "volume"),
    "break": ("time", "strength"),
    "sub": ("alias",),
    "say-as": ("interpret-as", "format", "detail"),
    "phoneme": ("ph", "alphabet", "type"),
}
_PROSODY = {
    "rate": ("rate", ssml_values.rate),
    "pitch": ("pitch_semitones", ssml_values.pitch_semitones),
    "volume": ("volume_db", ssml_values.volume_db),
}
_ALPHABETS = {
    "": transcription.parse,
    "ipa": transcription.from_ipa,
    **dict.fromkeys(
        ("arpabet", "x-arpabet", "cmu", "x-cmu", "cmu-arpabet"), transcription.from_arpabet
    ),
}
_PUNCTUATION = re.compile(r"""[][ .,;:!?…(){}"'“”‘’«»*_–—-]*""")
_EDGE_OF_EMPHASIS = re.compile(r"\*[\w*]|\w\*")
_WITHIN_A_WORD = re.compile(r"[^\W_]{2}")
_SENTENCE_BREAK = "\n\n"


class Piece(NamedTuple):
    notation: str
    source: Span  # of the SSML that it came from
    delivery: Delivery


@dataclass(frozen=True)
class Document:
    notation: str
    warnings: tuple[str, ...]
    _pieces: tuple[Piece, ...]
    _ends: tuple[int, ...]

    def piece_at(self, offset: int) -> Piece:
        """The piece that holds this character of the notation."""
        return self._pieces[min(bisect_right(self._ends, offset), len(self._pieces) - 1)]


class _Style(NamedTuple):
    emphasis: bool | None = None  # False where it is to be reduced
    delivery: Delivery = Delivery()


def translate(text: str) -> Document:
    """Raises NotationError, with an offset in `text`, for what is not well-formed SSML."""
    root = ssml_tree.parse(text)
    if root.name != "speak":
        raise NotationError(
            f"SSML's outermost element is <speak>, not <{root.name}>.", root.span[0]
        )
    writer = _Writer()
    writer.element(root, _Style())
    writer.finish_break()
    pieces = tuple(writer.pieces)
    ends = tuple(accumulate(len(piece.notation) for piece in pieces))
    return Document(
        "".join(piece.notation for piece in pieces), tuple(writer.warnings), pieces, ends
    )


class _Writer:
    def __init__(self) -> None:
        self.pieces: list[Piece] = []
        self.warnings: dict[str, None] = {}
        self._last_word: int | None = None  # the piece that a break would follow
        self._boundary: Break | None = None
        self._pause_ms: int | None = None
        self._in_token = False  # the one place where a word runs on across a tag

    def element(self, element: Element, style: _Style) -> None:
        name, attributes = element.name, element.attributes
        if name in _UNSPOKEN:
            return
        language = attributes.get("xml:lang", "en")
        if language and not re.match("en(?:[-_]|$)", language, re.IGNORECASE):
            self._warn(f'Text in the language "{language[:40]}" is read as English.')
        for own in attributes:
            if name in _ATTRIBUTES and own not in _ATTRIBUTES[name] and ":" not in own:
                self._warn(f"The {own} of SSML's <{name}> is not supported, and is ignored.")
        if name in ("p", "s", "paragraph", "sentence"):
            self._add(_SENTENCE_BREAK, element.span, style)
            self._children(element, style)
            self._add(_SENTENCE_BREAK, element.span, style)
        elif name == "emphasis":
            self._children(element, style._replace(emphasis=self._emphasis(element)))
        elif name == "prosody":
            self._children(
                element, style._replace(delivery=self._delivery(element, style.delivery))
            )
        elif name == "break":
            self._break(element)
            self._add(" ", element.span, style)
            self._children(element, style)
        elif name == "sub":
            self._text(_required(element, "alias"), element.span, style)
        elif name == "say-as":
            self._say_as(element, style)
        elif name == "phoneme":
            self._phoneme(element, style)
        elif name in ("token", "w"):
            self._token(element, style)
        else:
            if name != "speak":
                self._warn(f"The SSML element <{name}> is not supported; any text in it is spoken.")
            self._children(element, style)

    def finish_break(self) -> None:
        """Pin the breaks met since the last word on that word."""
        if self._last_word is not None:
            piece = self.pieces[self._last_word]
            boundary = None if self._boundary is Break.NONE and self._pause_ms else self._boundary
            pins = "" if boundary is None else markup.write_pin("boundary", boundary)
            pins += "" if self._pause_ms is None else markup.write_pin("pause_ms", self._pause_ms)
            self.pieces[self._last_word] = piece._replace(notation=piece.notation + pins)
        self._boundary = self._pause_ms = None

    def _children(self, element: Element, style: _Style) -> None:
        # Expat hands text over in pieces, cut at each line end and reference.
        run: list[Text] = []
        for child in (*element.children, None):
            if isinstance(child, Text):
                run.append(child)
                continue
            if run:
                self._text(
                    "".join(node.text for node in run), (run[0].span[0], run[-1].span[1]), style
                )
                run = []
            if child:
                self.element(child, style)

    def _token(self, element: Element, style: _Style) -> None:
        was_in_token, self._in_token = self._in_token, True
        self._add(" " * self._last_character().isalnum(), element.span, style)
        self._children(element, style)
        self._in_token = was_in_token

    def _last_character(self) -> str:
        return self.pieces[-1].notation[-1] if self.pieces else " "

    def _text(self, text: str, span: Span, style: _Style, pin: str = "") -> None:
        text = re.sub(r"\s+", " ", text)
        words = text.strip()
        if _PUNCTUATION.fullmatch(text):
            self._add(markup.escape(text), span, style)
            return
        self.finish_break()
        written = markup.escape(words)
        if style.emphasis is False:
            written = re.sub(r"(?<=[^\W_])(?=[^\w\s\\]*(?:\s|$))", "[-]", written)
        self._add(" " * text.startswith(" "), span, style)
        self._add((f"*{written}*" if style.emphasis else written) + pin, span, style)
        self._last_word = len(self.pieces) - 1
        self._add(" " * text.endswith(" "), span, style)

    def _add(self, notation: str, span: Span, style: _Style) -> None:
        edge = self._last_character() + notation[:1]
        if edge[0].isspace():
            notation = notation.lstrip(" ")
        elif _EDGE_OF_EMPHASIS.fullmatch(edge) or (
            _WITHIN_A_WORD.fullmatch(edge) and not self._in_token
        ):
            notation = " " + notation  # in SSML, a word does not run on across a tag
        if notation:
            self.pieces.append(Piece(notation, span, style.delivery))

    def _warn(self, warning: str) -> None:
        self.warnings[warning] = None

    def _emphasis(self, element: Element) -> bool:
        level = element.attributes.get("level", "moderate")
        if level not in ("strong", "moderate", "none", "reduced"):
            _refuse_value(element, "level")
        return level in ("strong", "moderate")

    def _delivery(self, element: Element, delivery: Delivery) -> Delivery:
        for attribute, value in element.attributes.items():
            if attribute not in _PROSODY:
                continue
            name, convert = _PROSODY[attribute]
            try:
                delivery = replace(delivery, **{name: convert(value, getattr(delivery, name))})
            except ValueError:
                _refuse_value(element, attribute)
        if (reachable := ssml_values.within_reach(delivery)) != delivery:
            self._warn("A <prosody> asks for more than a voice can do, and gets the most it can.")
        return reachable

    def _break(self, element: Element) -> None:
        time = element.attributes.get("time")
        strength = element.attributes.get("strength", "medium" if time is None else None)
        if strength is not None and strength not in ssml_values.BREAK_STRENGTHS:
            _refuse_value(element, "strength")
        try:
            pause_ms = (
                ssml_values.STRONG_PAUSES_MS.get(strength or "")
                if time is None
                else ssml_values.milliseconds(time)
            )
        except ValueError:
            _refuse_value(element, "time")
        if self._last_word is None:
            self._warn("A <break> before the first word is left out.")
        if strength is not None:
            self._boundary = max(
                self._boundary or Break.NONE, ssml_values.BREAK_STRENGTHS[strength]
            )
        if pause_ms is not None:
            self._pause_ms = (self._pause_ms or 0) + pause_ms
            if self._pause_ms > MAX_PAUSE_MS:
                problem = f"This <break> is longer than the longest pause, {MAX_PAUSE_MS}ms."
                raise NotationError(problem, element.span[0])

    def _say_as(self, element: Element, style: _Style) -> None:
        kind, text = _required(element, "interpret-as"), element.text()
        words = say_as(
            text, kind, element.attributes.get("format", ""), element.attributes.get("detail", "")
        )
        if words is None:
            self._warn(f'"{text.strip()[:40]}" cannot be said as "{kind}", and is read as usual.')
        before, after = " " * text[:1].isspace(), " " * text[-1:].isspace()
        self._text(text if words is None else before + words + after, element.span, style)

    def _phoneme(self, element: Element, style: _Style) -> None:
        written, alphabet = _required(element, "ph"), element.attributes.get("alphabet", "").lower()
        if alphabet not in _ALPHABETS:
            self._warn(f'The alphabet "{alphabet}" is not supported; its words are read as usual.')
            self._children(element, style)
            return
        try:
            phones = _ALPHABETS[alphabet](written)
        except transcription.UnknownPhoneError as symbol:
            word = element.text().strip()[:40]
            problem = f'The <phoneme> on "{word}" has "{symbol}", which is no English phone.'
            raise NotationError(problem, element.span[0]) from None
        if not phones:
            _refuse_value(element, "ph")
        # A pronunciation follows one written token, so several words are hyphenated into one. The
        # element may also be empty, and its word then goes by its phones.
        text = element.text()
        parts = re.findall(r"[^\W_]+(?:['’][^\W_]+)*", text)
        word = "-".join(parts) or "".join(phone.rstrip("012") for phone in phones).lower()
        closing = re.search(r"[.,;:!?]*\s*$", text[-40:])
        self._add(" ", element.span, style)
        self._text(word, element.span, style, markup.write_pin("phones", phones))
        self._text(closing[0] if closing else "", element.span, style)


def _required(element: Element, attribute: str) -> str:
    if attribute not in element.attributes:
        raise NotationError(
            f"SSML's <{element.name}> needs the attribute {attribute}.", element.span[0]
        )
    return element.attributes[attribute]


def _refuse_value(element: Element, attribute: str) -> NoReturn:
    value = element.attributes[attribute][:40]
    raise NotationError(
        f'SSML\'s <{element.name}> cannot have {attribute}="{value}".', element.span[0]
    ) from None
