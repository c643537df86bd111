"""Axes, series and a legend on a Drawing. Series differ by dash and weight, never by hue."""

import math
from collections.abc import Callable, Iterable, Sequence
from itertools import pairwise
from typing import NamedTuple

from lecalc import words
from lecalc.output.charts.drawing import Drawing, Label, Pen, Point, Shape, dot

WIDTH = 450
SHADE = "#d9d9d9"
GRID = Pen(0.4, "#d0d0d0")
RULE = Pen(0.6)
_LEGEND_ROW = 13


class Axis(NamedTuple):
    title: str
    low: float
    high: float
    ticks: Sequence[float]
    logarithmic: bool = False
    show: Callable[[float], str] = lambda value: words.significant(value, 6)

    def share(self, value: float) -> float:
        if self.logarithmic:
            return math.log(max(value, 1e-300) / self.low) / math.log(self.high / self.low)
        return (value - self.low) / (self.high - self.low)


def linear_axis(title: str, low: float, high: float, *, exact: bool = False) -> Axis:
    """Round ticks. The ends are widened to ticks unless they are `exact`."""
    high = max(high, low + max(abs(low) * 1e-3, 1e-6))
    rough = (high - low) / (10 if exact else 7)
    power = 10.0 ** math.floor(math.log10(rough))
    step = next(power * size for size in (1, 2, 5, 10) if power * size >= rough * 0.999)
    steps = range(math.floor(low / step + 1e-9), math.ceil(high / step - 1e-9) + 1)
    ticks = [step * count for count in steps]
    if exact:
        return Axis(title, low, high, [tick for tick in ticks if low <= tick <= high])
    return Axis(title, ticks[0], ticks[-1], ticks)


def log_axis(title: str, values: Iterable[float], upper_cap: float = math.inf) -> Axis:
    powers = [math.log10(min(value, upper_cap)) for value in values if value > 0]
    low = max(math.floor(min(powers, default=0)), -6)
    high = max(math.ceil(max(powers, default=0)), low + 1)
    ticks = [10.0**power for power in range(low, high + 1)]
    return Axis(title, ticks[0], ticks[-1], ticks, logarithmic=True)


def percent_axis(title: str, low: float = 0.0) -> Axis:
    return linear_axis(title, low, 1.0)._replace(show=words.percent)


class Plot:
    def __init__(
        self, x: Axis, y: Axis, *, height: float = 165, width: float = WIDTH, left: float = 40
    ) -> None:
        self.x, self.y = x, y
        self.left, self.right, self.top, self.bottom = left, width - 10, 20.0, 20.0 + height
        self.drawing = Drawing(width, self.bottom + 30)
        self.keys = 0
        self._draw_axes()

    def _draw_axes(self) -> None:
        x, y = self.x, self.y
        shapes, labels = self.drawing.shapes, self.drawing.labels
        for tick in y.ticks:
            level = self.place(x.low, tick)[1]
            shapes.append(Shape([(self.left, level), (self.right, level)], GRID))
            labels.append(Label(self.left - 5, level + 3, y.show(tick), "end"))
        for tick in x.ticks:
            across = self.place(tick, y.low)[0]
            shapes.append(Shape([(across, self.bottom), (across, self.bottom + 3)], RULE))
            labels.append(Label(across, self.bottom + 13, x.show(tick), "middle"))
        shapes.append(Shape([(self.left, self.bottom), (self.right, self.bottom)], RULE))
        labels.append(Label((self.left + self.right) / 2, self.bottom + 26, x.title, "middle"))
        if y.title:
            labels.append(Label(1, 9, y.title))

    def place(self, x: float, y: float) -> Point:
        return (
            self.left + self.x.share(x) * (self.right - self.left),
            self.bottom - self.y.share(y) * (self.bottom - self.top),
        )

    def _placed(self, xs: Iterable[float], ys: Iterable[float]) -> list[Point]:
        pairs = zip(xs, ys, strict=True)
        return [self.place(x, y) for x, y in pairs if self.x.low <= x <= self.x.high]

    def _key(self, name: str) -> Point:
        """Adds a legend entry, two to a row, and gives the left end of its sample."""
        row, column = divmod(self.keys, 2)
        self.keys += 1
        x, y = self.left + column * 205, self.bottom + 42 + row * _LEGEND_ROW
        self.drawing.height = y + 8
        self.drawing.labels.append(Label(x + 30, y + 3, name))
        return x, y

    def _clipped(self, start: Point, end: Point) -> tuple[Point, Point] | None:
        """The part of a straight line that is between the top and the bottom, if any is."""
        (x0, y0), (x1, y1) = start, end
        if max(y0, y1) < self.top - 0.01 or min(y0, y1) > self.bottom + 0.01:
            return None

        def moved_inside(x: float, y: float) -> Point:
            held = min(max(y, self.top), self.bottom)
            if y1 == y0:
                return x, held
            return x + (held - y) * (x1 - x0) / (y1 - y0), held

        return moved_inside(x0, y0), moved_inside(x1, y1)

    def line(self, xs: Iterable[float], ys: Iterable[float], pen: Pen, name: str = "") -> None:
        """Parts above or below the axis are left out."""
        runs: list[list[Point]] = []
        for start, end in pairwise(self._placed(xs, ys)):
            visible = self._clipped(start, end)
            if visible is None:
                continue
            first, last = visible
            if runs and runs[-1][-1] == first:
                runs[-1].append(last)
            else:
                runs.append([first, last])
        self.drawing.shapes += [Shape(run, pen) for run in runs]
        if name:
            x, y = self._key(name)
            self.drawing.shapes.append(Shape([(x, y), (x + 24, y)], pen))

    def band(
        self, xs: Sequence[float], lows: Iterable[float], highs: Iterable[float], name: str
    ) -> None:
        outline = self._placed(xs, lows) + self._placed(xs, highs)[::-1]
        x, y = self._key(name)
        sample = [(x, y - 3.5), (x + 24, y - 3.5), (x + 24, y + 3.5), (x, y + 3.5)]
        underneath = [Shape(outline, fill=SHADE), Shape(sample, fill=SHADE)]
        self.drawing.shapes = underneath + self.drawing.shapes

    def dots(self, xs: Iterable[float], ys: Iterable[float], name: str = "") -> None:
        for across, down in self._placed(xs, ys):
            if self.top - 0.01 <= down <= self.bottom + 0.01:
                self.drawing.shapes.append(dot(across, down))
        if name:
            x, y = self._key(name)
            self.drawing.shapes.append(dot(x + 12, y))
