"""SSML translated into the notation."""

import re
from bisect import bisect_right
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import accumulate, pairwise
from typing import NamedTuple

from workbench.text.language import Language
from workbench.text.limits import MAX_PAUSE_MS
from workbench.text.notation import markup
from workbench.text.notation.draft import draft
from workbench.text.notation.markup import Span
from workbench.text.phones import without_stress
from workbench.text.phonology import UnknownPhoneError
from workbench.text.punctuation import PARAGRAPH_BREAK, SENTENCE_BREAK
from workbench.text.ssml import tree, values
from workbench.text.ssml.tree import Element, Text
from workbench.text.tokens import WORD, TokenKind
from workbench.text.utterance import Break, Delivery

# What these hold is about the document, and SSML says that it is not spoken.
_UNSPOKEN = frozenset({"meta", "metadata", "desc"})
_DIVISIONS = {
    **dict.fromkeys(("p", "paragraph"), PARAGRAPH_BREAK),
    **dict.fromkeys(("s", "sentence"), SENTENCE_BREAK),
}
_TEXT_ONLY = ("sub", "say-as", "phoneme")
# The attributes of each supported element.
_ATTRIBUTES = {
    "speak": ("version", "onlangfailure"),
    **dict.fromkeys((*_DIVISIONS, "token", "w", "lang"), ("onlangfailure",)),
    "emphasis": ("level",),
    "prosody": ("rate", "pitch", "volume"),
    "break": ("time", "strength"),
    "sub": ("alias",),
    "say-as": ("interpret-as", "format", "detail"),
    "phoneme": ("ph", "alphabet"),
}
# These may be on any element. Only xml:lang has a bearing on speech.
_XML_ATTRIBUTE = re.compile("xmlns$|(?:xml|xmlns|xsi):")
_ON_LANGUAGE_FAILURE = ("changevoice", "ignoretext", "ignorelang", "processorchoice")
_PUNCTUATION = r"""][\s.,;:!?…(){}"'“”‘’«»–—"""
_AROUND_WORDS = f"[{_PUNCTUATION}]{{0,40}}"
_IN_TOKEN = rf"[^{_PUNCTUATION}\\-]"
_EDGE_OF_MARK = re.compile(rf"[]*]{_IN_TOKEN}|{_IN_TOKEN}\*")
_LETTER = re.compile(r"\b[A-Z]\b")
_WITHIN_A_WORD = re.compile(r"[^\W_]{2}")
_ENDS_CLAUSE = re.compile(r"""(?:[,;:]|[.?!…]["'”’»)]*)\*?\Z""")
_OPENS_WORD = re.compile(rf"""(?!['’]s\b)\*?["'“‘«(]*{_IN_TOKEN}""")


class Piece(NamedTuple):
    notation: str
    source: Span  # of the SSML that it came from
    delivery: Delivery


@dataclass(frozen=True)
class SsmlTranslation:
    notation: str
    warnings: tuple[str, ...]
    leading_pause_ms: int
    _pieces: tuple[Piece, ...]
    _ends: tuple[int, ...]

    def piece_at(self, offset: int) -> Piece:
        """Return the piece that holds this character of the notation."""
        return self._pieces[min(bisect_right(self._ends, offset), len(self._pieces) - 1)]

    def in_source(self, offset: int) -> int:
        return self.piece_at(offset).source[0]


class _Style(NamedTuple):
    emphasis: bool | None = None  # False where it is to be reduced
    delivery: Delivery = Delivery()
    foreign_language: str = ""  # empty in the language that is read
    skips_foreign: bool = False


def translate(text: str, language: Language) -> SsmlTranslation:
    """Raises NotationError, with an offset in `text`, for what is not well-formed SSML."""
    root = tree.parse(text)
    if root.name != "speak":
        raise root.error(f"SSML's outermost element is <speak>, not <{root.name}>.")
    writer = _Writer(language, set())
    document = writer.document(root)
    misread = _misread_letters(document, writer.letters, language)
    return _Writer(language, misread).document(root) if misread else document


def _misread_letters(
    document: SsmlTranslation, letters: Counter[Span], language: Language
) -> set[Span]:
    """Find the elements with a letter that is misread as an article, a numeral or a unit."""
    if not letters:
        return set()
    found = Counter(
        document.piece_at(word.span[0]).source
        for word in draft(document.notation, language, lenient=True).words
        if word.token.kind is TokenKind.LETTER or word.token.spelling == "I"
    )
    return set(letters - found)


class _Writer:
    def __init__(self, language: Language, set_apart: set[Span]) -> None:
        """The letters of the say-as elements at `set_apart` are bracketed, each by itself."""
        self.letters: Counter[Span] = Counter()  # how many each say-as element spells
        self._language = language
        self._set_apart = set_apart
        self._pieces: list[Piece] = []
        self._warnings: dict[str, None] = {}
        self._last_word: int | None = None  # the piece that a break would follow
        self._boundary: Break | None = None
        self._pause_ms: int | None = None
        self._leading_pause_ms = 0
        # The texts so far of an open token element, the one place where a word runs on across tags.
        self._token_parts: list[tuple[str, Span, _Style]] | None = None

    def document(self, root: Element) -> SsmlTranslation:
        self._element(root, _Style())
        self._finish_break()
        notations = [piece.notation for piece in self._pieces]
        ends = tuple(accumulate(map(len, notations)))
        warnings, pieces = tuple(self._warnings), tuple(self._pieces)
        return SsmlTranslation("".join(notations), warnings, self._leading_pause_ms, pieces, ends)

    def _element(self, element: Element, style: _Style) -> None:
        name = element.name
        if name in _UNSPOKEN:
            return
        for warning in _passed_over(element):
            self._warn(warning)
        style = _with_language(element, style, self._language)
        if name in _DIVISIONS:
            self._divide(_DIVISIONS[name], element, style)
            self._children(element, style)
            self._divide(_DIVISIONS[name], element, style)
        elif name == "emphasis":
            self._children(element, style._replace(emphasis=self._emphasis(element)))
        elif name == "prosody":
            delivery = self._delivery(element, style.delivery)
            self._children(element, style._replace(delivery=delivery))
        elif name == "break":
            self._divide(" ", element, style)
            self._break(element)
            self._children(element, style)
        elif name == "sub":
            self._text(element.required("alias"), element.span, style)
        elif name == "say-as":
            self._say_as(element, style)
        elif name == "phoneme":
            self._phoneme(element, style)
        elif name in ("token", "w"):
            self._token(element, style)
        else:
            self._children(element, style)

    def _finish_break(self) -> None:
        """Pin the breaks met since the last word on that word."""
        if self._last_word is not None:
            piece = self._pieces[self._last_word]
            boundary = None if self._boundary is Break.NONE and self._pause_ms else self._boundary
            pins = "" if boundary is None else markup.write_pin("boundary", boundary)
            pins += "" if self._pause_ms is None else markup.write_pin("pause_ms", self._pause_ms)
            self._pieces[self._last_word] = piece._replace(notation=piece.notation + pins)
        elif self._pause_ms is not None:
            self._leading_pause_ms = self._pause_ms
        elif self._boundary:
            self._warn("A <break> before the first word is left out, as it has no time.")
        self._boundary = self._pause_ms = None

    def _children(self, element: Element, style: _Style) -> None:
        # Expat hands text over in pieces, cut at each line end and reference.
        run: list[Text] = []
        for child in (*element.children, None):
            if isinstance(child, Text):
                run.append(child)
                continue
            if run:
                span = (run[0].span[0], run[-1].span[1])
                self._text("".join(node.text for node in run), span, style)
                run = []
            if child:
                self._element(child, style)

    def _token(self, element: Element, style: _Style) -> None:
        self._finish_token()
        outer, self._token_parts = self._token_parts, []
        self._children(element, style)
        self._finish_token()
        self._token_parts = outer

    def _finish_token(self) -> None:
        """Write the open token's texts as one. Markup on a part of it holds for all of it."""
        if not (parts := self._token_parts):
            return
        texts, spans, styles = zip(*parts, strict=True)
        parts.clear()
        emphases = [style.emphasis for style in styles if style.emphasis is not None]
        deliveries = (style.delivery for style in styles if style.delivery != Delivery())
        style = styles[0]._replace(
            emphasis=max(emphases, default=None), delivery=next(deliveries, Delivery())
        )
        self._write("".join(texts), (spans[0][0], spans[-1][1]), style)

    def _divide(self, gap: str, element: Element, style: _Style) -> None:
        """Write the gap that an element needs, even inside a token."""
        if any(text.strip() for text, _, _ in self._token_parts or ()):
            self._warn(f"A <{element.name}> inside a word divides it.")
        self._finish_token()
        self._add(gap, element.span, style)

    def _text(self, text: str, span: Span, style: _Style) -> None:
        if self._token_parts is None:
            self._write(text, span, style)
        else:
            self._token_parts.append((text, span, style))

    def _write(self, text: str, span: Span, style: _Style, pin: str = "") -> None:
        text = re.sub(r"\s+", " ", text)
        words = text.strip()
        if words and (foreign := style.foreign_language):
            fate = "left out" if style.skips_foreign else f"read as {self._language.name}"
            self._warn(f'Text in the language "{foreign[:40]}" is {fate}.')
            if style.skips_foreign:
                self._add(" ", span, style)
                return
        tokens = self._language.tokenise(words)
        ends = sorted({token.end for token in tokens if token.kind is not TokenKind.UNSPEAKABLE})
        if not ends and not pin:
            self._add(markup.escape(text), span, style)
            return
        self._finish_break()
        # A mark cannot follow what is not spoken, so that is kept out of the words' piece.
        end = len(words) if pin or tokens[-1].kind is not TokenKind.UNSPEAKABLE else ends[-1]
        unaccented = [] if style.emphasis is not False else [end] if pin else ends
        parts = (words[first:last] for first, last in pairwise([0, *unaccented, end]))
        written = "[-]".join(map(markup.escape, parts))
        self._add(" " * text.startswith(" "), span, style)
        self._add((f"*{written}*" if style.emphasis else written) + pin, span, style)
        self._last_word = len(self._pieces) - 1
        self._add(markup.escape(words[end:]) + " " * text.endswith(" "), span, style)

    def _add(self, notation: str, span: Span, style: _Style) -> None:
        before = "".join(piece.notation[-8:] for piece in self._pieces[-3:]) or " "
        edge = before[-1] + notation[:1]
        if edge[0].isspace():
            notation = notation.lstrip(" ")
        elif (
            _EDGE_OF_MARK.fullmatch(edge)
            or _WITHIN_A_WORD.fullmatch(edge)
            or (_ENDS_CLAUSE.search(before) and _OPENS_WORD.match(notation))
        ):
            notation = " " + notation  # in SSML, a word does not run on across a tag
        if notation:
            self._pieces.append(Piece(notation, span, style.delivery))

    def _warn(self, warning: str) -> None:
        self._warnings[warning] = None

    def _emphasis(self, element: Element) -> bool:
        level = element.attributes.get("level", "moderate")
        if level not in ("strong", "moderate", "none", "reduced"):
            element.refuse_value("level")
        return level in ("strong", "moderate")

    def _delivery(self, element: Element, delivery: Delivery) -> Delivery:
        for attribute, value in element.attributes.items():
            if attribute not in _ATTRIBUTES["prosody"]:
                continue
            try:
                delivery = values.changed(delivery, attribute, value)
            except ValueError:
                element.refuse_value(attribute)
        if (reachable := values.within_reach(delivery)) != delivery:
            self._warn("A <prosody> asks for more than a voice can do, and gets the most it can.")
        return reachable

    def _break(self, element: Element) -> None:
        time = element.attributes.get("time")
        strength = element.attributes.get("strength", "medium" if time is None else None)
        if strength is not None and strength not in values.BREAK_STRENGTHS:
            element.refuse_value("strength")
        pause_ms = values.STRONG_PAUSES_MS.get(strength or "")
        try:
            pause_ms = pause_ms if time is None else values.milliseconds(time)
        except ValueError:
            element.refuse_value("time")
        if strength is not None:
            self._boundary = max(self._boundary or Break.NONE, values.BREAK_STRENGTHS[strength])
        if pause_ms is not None:
            self._pause_ms = (self._pause_ms or 0) + pause_ms
            if self._pause_ms > MAX_PAUSE_MS:
                problem = f"This <break> is longer than the longest pause, {MAX_PAUSE_MS}ms."
                raise element.error(problem)

    def _say_as(self, element: Element, style: _Style) -> None:
        kind, text = element.required("interpret-as"), element.text()
        form, detail = (element.attributes.get(name, "") for name in ("format", "detail"))
        said = self._language.say_as(text, kind, form, detail)
        if said is None:
            self._warn(f'"{text.strip()[:40]}" cannot be said as "{kind}", and is read as usual.')
            self._text(text, element.span, style)
            return
        for name in said.ignored:
            self._warn(f'The {name} "{element.attributes[name][:40]}" of a <say-as> is ignored.')
        if (words := said.words) and said.is_spelt:
            self.letters[element.span] = len(_LETTER.findall(words))
            if element.span in self._set_apart:
                words = _LETTER.sub(r"{\g<0>}", words)
        before, after = " " * text[:1].isspace(), " " * text[-1:].isspace()
        self._text(before + words + after, element.span, style)

    def _phoneme(self, element: Element, style: _Style) -> None:
        written, alphabet = element.required("ph"), element.attributes.get("alphabet", "").lower()
        phonology, name = self._language.phonology, self._language.name
        parsers = {"": phonology.parse, "ipa": phonology.from_ipa}
        parsers |= dict.fromkeys(phonology.ssml_alphabets, phonology.from_names)
        if alphabet not in parsers:
            self._warn(f'The alphabet "{alphabet}" is not supported; its words are read as usual.')
            self._children(element, style)
            return
        try:
            phones = parsers[alphabet](written)
        except UnknownPhoneError as symbol:
            word = element.text().strip()[:40]
            problem = f'The <phoneme> on "{word}" has "{symbol}", which is no {name} phone.'
            raise element.error(problem) from None
        if not phones:
            element.refuse_value("ph")
        # A pronunciation follows one written token, so several words are hyphenated into one. The
        # element may also be empty, and its word then goes by its phones.
        text = element.text()
        parts = WORD.findall(text)
        word = "-".join(parts) or "".join(map(without_stress, phones)).lower()
        opening = re.match(_AROUND_WORDS, text) if parts else None
        closing = re.search(_AROUND_WORDS + r"\Z", text[-40:])
        self._divide(" ", element, style)
        self._write(opening[0] if opening else "", element.span, style)
        self._write(word, element.span, style, markup.write_pin("phones", phones))
        self._text(closing[0] if closing else "", element.span, style)


def _passed_over(element: Element) -> Iterator[str]:
    """Yield a warning for an unsupported element, or for each attribute and child it ignores."""
    name = element.name
    if name not in _ATTRIBUTES:
        yield f"The SSML element <{name}> is not supported; any text in it is spoken."
        return
    for attribute in element.attributes:
        if attribute not in _ATTRIBUTES[name] and not _XML_ATTRIBUTE.match(attribute):
            yield f"The {attribute} of SSML's <{name}> is not supported, and is ignored."
    for child in element.children if name in _TEXT_ONLY else ():
        if isinstance(child, Element):
            yield f"SSML's <{name}> holds only text, so the tag <{child.name}> in it is ignored."


def _with_language(element: Element, style: _Style, language: Language) -> _Style:
    if (code := element.attributes.get("xml:lang")) is not None:
        is_native = re.match(f"{language.code}(?:[-_]|$)", code, re.IGNORECASE)
        style = style._replace(foreign_language="" if is_native else code)
    action = element.attributes.get("onlangfailure")
    if action is not None and "onlangfailure" in _ATTRIBUTES.get(element.name, ()):
        if action not in _ON_LANGUAGE_FAILURE:
            element.refuse_value("onlangfailure")
        style = style._replace(skips_foreign=action == "ignoretext")
    return style
