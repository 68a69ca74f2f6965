"""SSML's XML as a tree that knows its place in the text. No entity is expanded or fetched."""

import re
from contextlib import suppress
from dataclasses import dataclass, field
from typing import NoReturn
from xml.parsers import expat

from workbench.base.errors import NotationError
from workbench.text.limits import MAX_SSML_DEPTH
from workbench.text.notation.markup import Span

# Any comments, then the declaration or the outermost element, which may have a namespace prefix.
_OPENING = re.compile(
    r"[\s\ufeff]*+(?=(?:<!--(?>.*?-->)\s*+)*+(?:<(?:[\w.-]+:)?speak\b|<\?xml|<!DOCTYPE\s+speak))",
    re.DOTALL | re.IGNORECASE,
)
# HTML has <sub> and <mark> too, but without these attributes.
SSML_ONLY_TAG = re.compile(
    r"</?(?:speak|break|emphasis|prosody|say-as|phoneme|voice|lang|token|w|s|\w+:[\w-]+)[\s/>]"
    r"|<(?:sub\s+alias|mark\s+name|audio\s+src)\b"
)
_SHARED_TAG = re.compile(r"</?p[\s>]|</(?:sub|mark|audio)>|</?desc>|<!--")
_NOTATION = re.compile(r"[*_[\\]|\n\s*\n")  # marks, or a blank line
_ROOT = "<speak>", "</speak>"
NAMESPACE = "http://www.w3.org/2001/10/synthesis"
_NAMESPACES = (NAMESPACE, "https://www.w3.org/2001/10/synthesis")
_TAG = re.compile(rb"""<(?:[^>"']|"[^"]*"|'[^']*')*+>""")
_ENTITY = re.compile(rb"&(?!#|(?:amp|lt|gt|quot|apos);)([^;]*);")
_ADVICE = {
    expat.errors.XML_ERROR_INVALID_TOKEN: ' In text, "&" is written &amp; and "<" is &lt;.',
    expat.errors.XML_ERROR_UNDEFINED_ENTITY: " Write the character itself.",
}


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

    def required(self, attribute: str) -> str:
        if attribute not in self.attributes:
            raise self.error(f"SSML's <{self.name}> needs the attribute {attribute}.")
        return self.attributes[attribute]

    def refuse_value(self, attribute: str) -> NoReturn:
        value = self.attributes[attribute][:40]
        raise self.error(f'SSML\'s <{self.name}> cannot have {attribute}="{value}".') from None

    def error(self, problem: str) -> NotationError:
        return NotationError(problem, self.span[0])


def is_ssml(text: str) -> bool:
    return _OPENING.match(text) is not None or _is_fragment(text)


def _is_fragment(text: str) -> bool:
    """Return whether the text is SSML but for its <speak>, with no HTML or notation in it."""
    if "<" not in text or not SSML_ONLY_TAG.search(text) or "<speak" in text:
        return False
    tags = [tag.start() for tag in re.finditer("<", text)]
    if all(SSML_ONLY_TAG.match(text, at) or _SHARED_TAG.match(text, at) for at in tags):
        with suppress(NotationError):
            return not _NOTATION.search(re.sub("<[^<>]*>", "<>", text)) and bool(parse(text))
    return False


def parse(text: str) -> Element:
    """Return the outermost element. Raises NotationError if the text is not well-formed."""
    return _Parser(text).parse()


class _Parser:
    def __init__(self, text: str) -> None:
        opening = _OPENING.match(text)
        self._skipped = opening.end() if opening else -len(_ROOT[0])
        document = text[self._skipped :] if opening else text.join(_ROOT)
        self._bytes = document.encode(errors="replace")
        self._known = (0, 0)  # an index into the bytes, and the characters before it
        self._open = [Element("", {}, (0, 0))]
        # The text is decoded already, whatever its declaration says.
        self._expat = expat.ParserCreate(encoding="utf-8")
        self._expat.specified_attributes = True  # a DTD's defaults would be entities in effect
        self._prefixes = {"ssml"}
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
            fault = expat.ErrorString(error.code)
            problem = f"The SSML is not well-formed XML{inside}: {fault}.{_ADVICE.get(fault, '')}"
            raise NotationError(problem, self._offset()) from None
        return next(node for node in self._open[0].children if isinstance(node, Element))

    def _offset(self) -> int:
        known, characters = self._known
        index = max(known, self._expat.CurrentByteIndex)
        self._known = (index, characters + len(self._bytes[known:index].decode(errors="ignore")))
        return max(self._skipped + self._known[1], 0)

    def _start(self, name: str, attributes: dict[str, str]) -> None:
        offset = self._offset()
        if len(self._open) > MAX_SSML_DEPTH:
            raise NotationError(f"SSML may be nested at most {MAX_SSML_DEPTH} deep.", offset)
        # Where there is a DTD that it has not read, expat drops an attribute's entity unreported.
        tag = _TAG.match(self._bytes, self._expat.CurrentByteIndex) if attributes else None
        if tag and (entity := _ENTITY.search(tag[0])):
            self._refuse_entity(entity[1].decode())
        for key, value in attributes.items():
            if key.startswith("xmlns:") and value in _NAMESPACES:
                self._prefixes.add(key.removeprefix("xmlns:"))
        prefix, _, local = name.rpartition(":")
        values = {key: value.strip() or value for key, value in attributes.items()}
        element = Element(local if prefix in self._prefixes else name, values, (offset, offset))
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
