"""SSML's XML as a tree that knows its place in the text. No entity is expanded or fetched."""

import re
from dataclasses import dataclass, field
from typing import NoReturn
from xml.parsers import expat

from workbench._errors import NotationError
from workbench.text.limits import MAX_SSML_DEPTH
from workbench.text.markup import Span

_OPENING = re.compile(r"[\s\ufeff]*(?=<speak\b|<\?xml|<!DOCTYPE speak)")


@dataclass
class Text:
    text: str
    span: Span


@dataclass
class Element:
    name: str
    attributes: dict[str, str]
    span: Span
    children: list["Element | Text"] = field(default_factory=list)

    def text(self) -> str:
        return "".join(c.text if isinstance(c, Text) else c.text() for c in self.children)


def is_ssml(text: str) -> bool:
    return _OPENING.match(text) is not None


def parse(text: str) -> Element:
    """The outermost element. Raises NotationError if the text is not well-formed."""
    return _Parser(text).parse()


class _Parser:
    def __init__(self, text: str) -> None:
        opening = _OPENING.match(text)
        self._skipped = opening.end() if opening else 0
        self._bytes = text[self._skipped :].encode(errors="replace")
        self._known = (0, 0)  # an index into the bytes, and the characters before it
        self._open = [Element("", {}, (0, 0))]
        # The text is decoded already, whatever its declaration says.
        self._expat = expat.ParserCreate(encoding="utf-8")
        self._expat.StartElementHandler = self._start
        self._expat.EndElementHandler = self._end
        self._expat.CharacterDataHandler = self._characters
        self._expat.EntityDeclHandler = self._refuse_entity
        self._expat.SkippedEntityHandler = self._refuse_entity

    def parse(self) -> Element:
        try:
            self._expat.Parse(self._bytes, True)
        except expat.ExpatError as error:
            inside = f", inside <{self._open[-1].name}>" if len(self._open) > 1 else ""
            problem = f"The SSML is not well-formed XML{inside}: {expat.ErrorString(error.code)}."
            raise NotationError(problem, self._offset()) from None
        return next(node for node in self._open[0].children if isinstance(node, Element))

    def _offset(self) -> int:
        known, characters = self._known
        index = max(known, self._expat.CurrentByteIndex)
        self._known = (index, characters + len(self._bytes[known:index].decode(errors="ignore")))
        return self._skipped + self._known[1]

    def _start(self, name: str, attributes: dict[str, str]) -> None:
        offset = self._offset()
        if len(self._open) > MAX_SSML_DEPTH:
            raise NotationError(f"SSML may be nested at most {MAX_SSML_DEPTH} deep.", offset)
        element = Element(name.removeprefix("ssml:"), attributes, (offset, offset))
        self._open[-1].children.append(element)
        self._open.append(element)

    def _end(self, name: str) -> None:
        element = self._open.pop()
        element.span = (element.span[0], self._offset())

    def _characters(self, text: str) -> None:
        offset = self._offset()
        self._open[-1].children.append(Text(text, (offset, offset + len(text))))

    def _refuse_entity(self, name: str, *declaration: object) -> NoReturn:
        raise NotationError(
            f'The SSML has an entity, "{name}", and entities are not expanded.', self._offset()
        )
