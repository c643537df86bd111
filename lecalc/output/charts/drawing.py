"""Lines and labels, as SVG for a page or PNG for Word. Lengths are in points, y downwards.

Importing matplotlib takes nearly as long as importing WeasyPrint, which every report would pay.
"""

import io
import math
from collections.abc import Iterator
from dataclasses import dataclass, field
from html import escape
from itertools import cycle, pairwise
from typing import Literal, NamedTuple

from lecalc.resources import FONTS

Point = tuple[float, float]
FONT_SIZE = 8.5
INK = "#1a1a1a"


class Pen(NamedTuple):
    width: float = 1.0
    colour: str = INK
    dash: tuple[float, ...] = ()


class Shape(NamedTuple):
    points: list[Point]
    pen: Pen | None = None
    fill: str | None = None

    def svg(self) -> str:
        path = "M" + " ".join(f"{x:.1f},{y:.1f}" for x, y in self.points)
        if self.fill:
            path += "Z"
        stroke = ""
        if self.pen:
            stroke = f' stroke="{self.pen.colour}" stroke-width="{self.pen.width:g}"'
            if self.pen.dash:
                stroke += f' stroke-dasharray="{" ".join(map(str, self.pen.dash))}"'
        return f'<path d="{path}" fill="{self.fill or "none"}"{stroke}/>'


class Label(NamedTuple):
    x: float
    y: float  # of the baseline
    text: str
    anchor: Literal["start", "middle", "end"] = "start"


def dot(x: float, y: float, radius: float = 2.2) -> Shape:
    turns = (step * math.pi / 6 for step in range(12))
    return Shape([(x + radius * math.cos(t), y + radius * math.sin(t)) for t in turns], fill=INK)


@dataclass
class Drawing:
    width: float
    height: float
    shapes: list[Shape] = field(default_factory=list)
    labels: list[Label] = field(default_factory=list)
    summary: str = ""  # what it shows, for a reader who cannot see it

    def svg(self, description: str) -> str:
        text = f"{description} {self.summary}".strip()
        parts = [
            f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {self.width:g} {self.height:g}" '
            f'role="img" aria-label="{escape(text)}">'
        ]
        parts += [shape.svg() for shape in self.shapes]
        parts += [
            f'<text x="{x:.1f}" y="{y:.1f}" text-anchor="{anchor}" font-size="{FONT_SIZE}" '
            f'font-family="Report Serif" fill="{INK}">{escape(text)}</text>'
            for x, y, text, anchor in self.labels
        ]
        return "".join(parts) + "</svg>"

    def png(self) -> bytes:
        from PIL import Image, ImageDraw, ImageFont

        scale = 8  # drawn large and reduced, because Pillow's lines have no smoothing
        image = Image.new("RGB", (round(self.width * scale), round(self.height * scale)), "white")
        canvas = ImageDraw.Draw(image)
        for points, pen, fill in self.shapes:
            if fill:
                canvas.polygon([(x * scale, y * scale) for x, y in points], fill=fill)
            if pen:
                for stroke in _strokes(points, pen.dash):
                    scaled = [(x * scale, y * scale) for x, y in stroke]
                    canvas.line(scaled, pen.colour, round(pen.width * scale), joint="curve")
        font = ImageFont.truetype(FONTS / "SourceSerif4-Regular.ttf", FONT_SIZE * scale)
        for x, y, text, anchor in self.labels:
            side = {"start": "ls", "middle": "ms", "end": "rs"}[anchor]
            canvas.text((x * scale, y * scale), text, INK, font, anchor=side)
        stream = io.BytesIO()
        image.reduce(2).save(stream, "PNG")
        return stream.getvalue()


def _strokes(points: list[Point], dash: tuple[float, ...]) -> Iterator[list[Point]]:
    """The inked pieces of a dashed line."""
    lengths = cycle(dash or [math.inf])
    left, inked, piece = next(lengths), True, points[:1]
    for start, end in pairwise(points):
        while (distance := math.dist(start, end)) > left:
            part = left / distance
            start = (start[0] + (end[0] - start[0]) * part, start[1] + (end[1] - start[1]) * part)
            if inked:
                yield [*piece, start]
            left, inked, piece = next(lengths), not inked, [start]
        left -= distance
        piece.append(end)
    if inked:
        yield piece
