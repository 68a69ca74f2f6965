"""Markdown and HTML in pasted text, taken out so that only the notation is left."""

import html
import re
from bisect import bisect_right
from collections.abc import Iterator
from dataclasses import dataclass
from html.entities import html5
from itertools import accumulate
from typing import NamedTuple

from workbench.base.errors import listed
from workbench.text.notation import markup
from workbench.text.punctuation import PARAGRAPH_BREAK, SENTENCE_BREAK
from workbench.text.ssml.tree import SSML_ONLY_TAG

_ATTRIBUTE = r"""\s++[\w:.-]++(?:\s*=\s*(?:"[^"<]*+"|'[^'<]*+'|[^\s"'<>]++))?"""
_MARKUP = re.compile(
    rf"""(?P<escape>\\[^\n])
    | (?P<fence>^[ ]{{0,3}}(?P<bar>```|~~~)[^`\n]*+\n(?P<listing>.*?)(?:^[ ]{{0,3}}(?P=bar)+|\Z))
    | (?P<rule>^[ ]{{0,3}}(?P<stroke>[-*_=])(?:[ ]?(?P=stroke)){{2,}}+[ \t\r]*+$)
    | (?P<table>^\|[^\n]*+\n\|[-:| ]{{3,}}+\r?(?:\n\|[^\n]*+)++)
    | (?P<definition>^[ ]{{0,3}}\[[^][\n^]++\]:[ ]++<?(?:https?:|www\.|\.?/)[^\n]*+)
    | (?P<line>^(?=[ \t]*+[-*+•>\#0-9])(?P<quote>(?:[ ]{{0,3}}>(?!=)[ ]?)++)?[ \t]*+(?:
        (?P<heading>\#{{1,6}}[ \t]++(?!of\b))(?P<title>[^\n]*+)
        | (?P<bullet>[-*+•][ \t]++(?:\[[ xX]\][ ])?)(?=\S)
        | (?P<number>[0-9]{{1,3}})(?=[.)][ \t])
        | (?(quote)|(?!))
      ))
    | (?P<code>(?<![\w`])(?P<ticks>`{{1,3}}+)(?P<literal>[^`\n]++)(?<!\s)(?P=ticks)(?![\w`]))
    | (?P<link>(?:!|(?<![\w\]])|(?=\[[^][]*+\]\(http))
      \[(?P<label>(?:[^][]|\[[^][]*+\]){{0,500}}+)\](?:
        \((?![0-9]+\))(?:[^\s()]|\([^\s()]*+\)){{1,2000}}+(?:[ ]"[^"\n]*+")?\)
        | \[(?P<reference>[^][\n]*+)\]
      ))
    | (?P<footnote>\[\^\w{{1,40}}\]:?)
    | (?P<struck>~~(?P<words>[^~\n]++)~~)
    | (?P<address><(?P<url>(?:https?://|[\w.+-]++@)[^\s<>]++)>)
    | (?P<comment><!--(?:(?!<!--).)*?--> | <(?i:!DOCTYPE[ ]|\?xml)[^<>]*+>)
    | (?P<program><(?P<kind>(?i:script|style|head))\b(?:(?!<(?P=kind)\b).)*?</(?P=kind)>)
    | (?P<tag></?(?P<name>[A-Za-z][\w:-]*+)(?:{_ATTRIBUTE})*+\s*+/?>)
    | (?P<entity>&(?:\#[0-9]{{1,7}}|\#[xX][0-9A-Fa-f]{{1,6}}|[A-Za-z][A-Za-z0-9]{{1,31}});)""",
    re.VERBOSE | re.MULTILINE | re.DOTALL,
)
_CLOSING_TAG = re.compile(r"(?<!\\)</([A-Za-z][\w:-]*+)\s*+>")
_DEFINED = re.compile(r"^ {0,3}\[([^][\n]++)\]: ", re.MULTILINE)
_CLOSING_HASHES = re.compile(r"(?:[ \t]#+)?\s?$")
_TABLE_BARS = re.compile(r"(?P<row>^\||\|\s?$|\|\s?\n(?:\|[-:| ]++\r?\n)?\|)| \| (?!\s|$)")
_STOP_BEFORE_TAG = re.compile(r"(?<=[.?!])(?:<[^<>]*+>){1,9}[A-Z]")
_PARAGRAPH_TAGS = re.compile("p|div|h[1-6r]|[uod]l|blockquote|pre|table|section|article|title")
_SENTENCE_TAGS = re.compile("li|d[td]|t[rdh]|s|caption|figcaption")
_ESCAPABLE = re.compile(f"[{re.escape(markup.ESCAPABLE)}]")
_MOST_NAMED = 10  # kinds of markup, in one message


class _Edit(NamedTuple):
    start: int
    end: int
    notation: str = ""  # what takes its place
    name: str = ""  # for the warning, if something is left out


@dataclass(frozen=True)
class PastedTranslation:
    notation: str
    warnings: tuple[str, ...]
    _edits: tuple[_Edit, ...]
    _starts: tuple[int, ...]  # of each edit, in the notation

    def in_source(self, offset: int) -> int:
        """Return where a character of the notation was in the pasted text."""
        if not (count := bisect_right(self._starts, offset)):
            return offset
        edit = self._edits[count - 1]
        beyond = offset - self._starts[count - 1] - len(edit.notation)
        return edit.end + beyond if beyond >= 0 else edit.start


def translate(text: str) -> PastedTranslation:
    """Return the text without its markup. Headings and the items of lists become sentences."""
    edits = tuple(_Finder(text).edits(0, len(text)))
    ends = [0, *(edit.end for edit in edits)]
    pieces = [
        text[end : edit.start] + edit.notation for end, edit in zip(ends, edits, strict=False)
    ]
    reached = accumulate(map(len, pieces))
    starts = tuple(end - len(edit.notation) for end, edit in zip(reached, edits, strict=True))
    warnings = []
    if names := list(dict.fromkeys(edit.name for edit in edits if edit.name)):
        quoted = [name if name[0].isalpha() else f'"{name}"' for name in names]
        warnings.append(f"Left out, as Markdown or HTML: {listed(quoted, _MOST_NAMED)}.")
    if any(edit.name and SSML_ONLY_TAG.match(text, edit.start) for edit in edits):
        warnings.append("SSML's tags are not obeyed here: put <speak> and </speak> around it all.")
    return PastedTranslation("".join(pieces) + text[ends[-1] :], tuple(warnings), edits, starts)


def protected(notation: str) -> str:
    """Return one line of notation, with a backslash in whatever would pass for markup."""
    while signs := {
        sign.start()
        for edit in _Finder(notation).edits(0, len(notation))
        if (sign := _ESCAPABLE.search(notation, edit.start, edit.end))
        and notation[sign.start() - 1 : sign.start()] != "\\"
    }:
        notation = "".join("\\" * (at in signs) + sign for at, sign in enumerate(notation))
    return notation


class _Finder:
    """Tells markup from text that looks like it, which takes knowing the whole text."""

    def __init__(self, text: str) -> None:
        self._text = text
        self._closed = {name.lower() for name in _CLOSING_TAG.findall(text)}
        self._defined = {name.lower() for name in _DEFINED.findall(text)}
        self._is_one_line = "\n" not in text.strip()
        self._item = 0  # the number of the last item of a numbered list

    def edits(self, start: int, end: int) -> Iterator[_Edit]:
        while start < end and (match := _MARKUP.search(self._text, start, end)):
            edits = list(self._edits_of(match))
            yield from edits
            start = match.end() if edits or match["escape"] else match.start() + 1

    def _edits_of(self, match: re.Match[str]) -> Iterator[_Edit]:
        written, kind = match[0], match.lastgroup
        if kind == "fence":
            listing = PARAGRAPH_BREAK + markup.escape(match["listing"]) + PARAGRAPH_BREAK
            yield _Edit(*match.span(), listing, match["bar"])
        elif kind == "rule":
            yield _Edit(*match.span(), PARAGRAPH_BREAK, match["stroke"] * 3)
        elif kind == "table":
            yield from self._table(match)
        elif kind == "line":
            yield from self._line(match)
        elif kind == "code":
            yield _Edit(*match.span(), markup.escape(match["literal"]), "`")
        elif kind == "link" and self._is_link(match):
            name = "an image" if written[0] == "!" else "a link's address"
            yield from self._around(match, *match.span("label"), name)
        elif kind == "struck":
            yield from self._around(match, *match.span("words"), "~~")
        elif kind == "address":
            yield _Edit(*match.span(), match["url"])
        elif kind == "tag":
            yield from self._tag(match)
        elif kind == "entity" and (written[1] == "#" or written[1:] in html5):
            yield _Edit(*match.span(), markup.escape(html.unescape(written)))
        elif kind == "program":
            yield _Edit(*match.span(), " ", f"all that is in <{match['kind'].lower()}>")
        elif kind in ("definition", "footnote", "comment"):
            names = {"definition": "a link's address", "footnote": "a footnote's number"}
            yield _Edit(*match.span(), "", names.get(kind, "a comment"))

    def _around(
        self, match: re.Match[str], start: int, end: int, name: str, edge: str = ""
    ) -> Iterator[_Edit]:
        """Keep what lies from `start` to `end`, and put `edge` for the rest on either side."""
        yield _Edit(match.start(), start, edge, name)
        yield from self.edits(start, end)
        yield _Edit(end, match.end(), edge)

    def _line(self, match: re.Match[str]) -> Iterator[_Edit]:
        if match["heading"]:
            closing = _CLOSING_HASHES.search(self._text, *match.span("title"))
            end = closing.start() if closing else match.end()
            name = match["heading"].strip()
            yield from self._around(match, match.start("title"), end, name, PARAGRAPH_BREAK)
        elif match["number"]:
            # A line of wrapped prose may open with a number and a full stop too.
            is_item = int(match["number"]) in (1, self._item + 1)
            self._item = int(match["number"]) if is_item else self._item
            edge, name = SENTENCE_BREAK * is_item, ">" * bool(match["quote"])
            yield _Edit(match.start(), match.start("number"), edge, name)
        elif self._is_one_line and self._text[match.end() : match.end() + 1].isdigit():
            return  # "> 5" and "+ 3" have signs
        elif match["bullet"]:
            yield _Edit(*match.span(), SENTENCE_BREAK, "a list's bullets")
        else:
            yield _Edit(*match.span(), "", ">")

    def _table(self, match: re.Match[str]) -> Iterator[_Edit]:
        """Each row is a sentence, with commas between its cells."""
        cell = match.start()
        for bar in _TABLE_BARS.finditer(match[0]):
            start, end = (match.start() + offset for offset in bar.span())
            yield from self.edits(cell, start)
            yield _Edit(start, end, SENTENCE_BREAK if bar["row"] else ", ", "a table's rules")
            cell = end
        yield from self.edits(cell, match.end())

    def _is_link(self, match: re.Match[str]) -> bool:
        """A mark may have a bracket after it too, as in "Go,[+](now)"."""
        label, reference = match["label"], match["reference"]
        is_defined = reference is None or (reference or label).lower() in self._defined
        return is_defined and not markup.is_pin(f"[{label}]")

    def _tag(self, match: re.Match[str]) -> Iterator[_Edit]:
        """A tag that is never closed is text, such as the letter <b>, or "a<b and c>d"."""
        written, name = match[0], match["name"].lower()
        is_empty = written.endswith("/>") or name in ("br", "hr", "img")
        is_left_open = self._closed and name in ("p", "li")  # HTML allows it
        if not (is_empty or is_left_open or name in self._closed or "=" in written):
            return
        if _PARAGRAPH_TAGS.fullmatch(name):
            edge = PARAGRAPH_BREAK
        elif _SENTENCE_TAGS.fullmatch(name):
            edge = SENTENCE_BREAK
        elif name == "br" and not self._text.startswith("\n", match.end()):
            edge = "\n"
        else:
            edge = " " if is_empty or _STOP_BEFORE_TAG.match(self._text, match.start()) else ""
        yield _Edit(*match.span(), edge, f"<{name[:40]}>")
