"""A page of plain SVG, in the subset that Qt, browsers and drawing programs all show alike."""

import re
import textwrap
import unicodedata
from collections.abc import Iterable
from dataclasses import dataclass
from xml.sax.saxutils import escape

WIDTH_PX = 660
MARGIN_PX = 12
TEXT_PX = 11
_PX_PER_INCH = 100  # so that a chart is as wide as a printed page, and its labels print at 8 points
_LETTER_EM = 0.58  # the mean width in DejaVu Sans, the widest of the likely fonts
_NOT_XML = re.compile("[\x00-\x1f\ud800-\udfff\ufffe\uffff]")


@dataclass(frozen=True)
class Palette:
    """A chart's colours. The default is for print: Okabe and Ito's, for colour-blind readers."""

    paper: str = "#ffffff"
    ink: str = "#000000"
    muted: str = "#3c4450"
    rule: str = "#d9dee5"
    series: tuple[str, ...] = ("#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#332288")

    def colour(self, index: int) -> str:
        return self.series[index % len(self.series)]


def text_width(text: str, size_px: float = TEXT_PX) -> float:
    """Estimate the text's width in pixels, since the font is the viewer's."""
    wide = sum(unicodedata.east_asian_width(letter) in "WF" for letter in text)
    return (len(text) + wide) * size_px * _LETTER_EM


def shortened(text: str, width_px: float) -> str:
    """Fit the text to a width by cutting its middle, as labels often differ only at the ends."""
    kept, short = min(len(text), int(width_px)), text
    while text_width(short) > width_px and kept > 2:
        kept -= 1
        short = f"{text[: kept - kept // 3]}…{text[len(text) - kept // 3 :]}"
    return short


class SvgPage:
    """An SVG drawing that grows downwards: `y` is where the next shape goes."""

    def __init__(self, palette: Palette) -> None:
        self.palette, self.y = palette, float(MARGIN_PX)
        self._shapes: list[str] = []

    def add(self, tag: str, content: str = "", **attributes: str | float) -> None:
        written = "".join(
            f' {name.replace("_", "-")}="{round(value, 2) if isinstance(value, float) else value}"'
            for name, value in attributes.items()
        )
        self._shapes.append(f"<{tag}{written}>{escape(_NOT_XML.sub(' ', content))}</{tag}>")

    def text(
        self, x: float, y: float, text: str, anchor: str = "start", **style: str | float
    ) -> None:
        """`y` is the middle of the letters."""
        style = {"fill": self.palette.ink, "font_size": TEXT_PX, **style}
        self.add("text", text, x=x, y=y + 0.35 * TEXT_PX, text_anchor=anchor, **style)

    def paragraph(self, text: str, size_px: int, **style: str) -> None:
        letters = int((WIDTH_PX - 2 * MARGIN_PX) / text_width("n", size_px + 1))
        for line in textwrap.wrap(text, letters):
            self.text(MARGIN_PX, self.y + size_px / 2, line, "start", font_size=size_px, **style)
            self.y += size_px + 4

    def line(
        self, points: Iterable[tuple[float, float]], colour: str, width: float = 1, dashes: str = ""
    ) -> None:
        path = " ".join(f"{x:.2f},{y:.2f}" for x, y in points)
        style = {"stroke_dasharray": dashes} if dashes else {}
        self.add("polyline", points=path, fill="none", stroke=colour, stroke_width=width, **style)

    def box(self, x: float, y: float, width: float, height: float, **style: str | float) -> None:
        self.add("rect", "", x=x, y=y, width=width, height=height, **style)

    def finished(self, title: str) -> str:
        height = round(self.y + MARGIN_PX)
        return "\n".join(
            [
                f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {WIDTH_PX} {height}" '
                f'width="{WIDTH_PX / _PX_PER_INCH}in" height="{height / _PX_PER_INCH}in" '
                'font-family="Helvetica, Arial, sans-serif">',
                f"<title>{escape(_NOT_XML.sub(' ', title))}</title>",
                f'<rect width="{WIDTH_PX}" height="{height}" fill="{self.palette.paper}"/>',
                *self._shapes,
                "</svg>\n",
            ]
        )
