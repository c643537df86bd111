"""The interval: each piece of evidence alone at its limits, and the changes combined."""

import math
from collections.abc import Sequence
from typing import Literal, NamedTuple

import numpy as np

from lecalc.evidence.findings import Findings
from lecalc.mortality.curves import Curve
from lecalc.mortality.life_table import Floats, life_expectancy
from lecalc.mortality.roots import solve


class Interval(NamedTuple):
    lower: float
    upper: float
    level: float | None  # a range of opinion has none
    kind: Literal["confidence", "indicative", "opinion"]


class Swing(NamedTuple):
    """The years by which life expectancy falls, and rises, at one piece's limits."""

    name: str
    down: float
    up: float


def _swing(name: str, ends: Sequence[Curve], age: float, years: float) -> Swing:
    reached = [years, *(life_expectancy(end.rates(), age) for end in ends)]
    return Swing(name, years - min(reached), max(reached) - years)


def swings(findings: Findings, age: float, years: float) -> list[Swing]:
    """Empty unless the evidence has several pieces."""
    pieces = findings.pieces if len(findings.pieces) > 1 else ()
    return [_swing(piece.name, piece[1:], age, years) for piece in pieces]


def _root_of_squares(changes: Sequence[float], correlations: Sequence[Sequence[float]]) -> float:
    """The root of the sum of squares, with cross terms for pieces that are correlated."""
    matrix, count = np.eye(len(changes)), len(correlations)
    if count:
        matrix[:count, :count] = correlations
    return math.sqrt(max(float(np.array(changes) @ matrix @ np.array(changes)), 0.0))


def combined(each: Sequence[Swing], correlations: Sequence[Sequence[float]]) -> Swing:
    down, up = [one.down for one in each], [one.up for one in each]
    return Swing(
        "Combined", _root_of_squares(down, correlations), _root_of_squares(up, correlations)
    )


def find_interval(
    findings: Findings, age: float, years: float, level: float, most: float
) -> Interval | None:
    """One piece is the method of 1998, section 4. The upper end is held at `most`."""
    if not findings.limits_sources:
        return None
    _, down, up = _swing("", (findings.lighter, findings.heavier), age, years)
    if each := swings(findings, age, years):  # never wider than with every piece at its limit
        together = combined(each, findings.correlations)
        down, up = min(down, together.down), min(up, together.up)
    ends = years - down, max(years, min(years + up, most))
    if "opinion" in findings.limits_sources:
        return Interval(*ends, None, "opinion")
    return Interval(
        *ends, level, "indicative" if "cohort" in findings.limits_sources else "confidence"
    )


def part_way(rates: Floats, change: Floats, age: float, years: float) -> Floats | None:
    """The rates moved by whatever share of `change` gives this life expectancy."""

    def moved(share: float) -> Floats:
        return np.maximum(rates + share * change, 0.0)

    share = solve(lambda share: 1 / life_expectancy(moved(share), age), 1 / years, 0.0, 4.0)
    return None if share is None else moved(share)
