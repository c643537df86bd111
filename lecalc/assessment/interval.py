"""The interval: each piece of evidence alone at its limits, and the changes combined."""

import math
from collections.abc import Sequence
from typing import Literal, NamedTuple

import numpy as np

from lecalc.evidence.findings import Findings, Piece
from lecalc.mortality.life_table import life_expectancy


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


def _swing(piece: Piece, age: float, years: float) -> Swing:
    at_limits = [life_expectancy(curve.rates(), age) for curve in (piece.lighter, piece.heavier)]
    return Swing(piece.name, years - min(years, *at_limits), max(years, *at_limits) - years)


def swings(findings: Findings, age: float, years: float) -> list[Swing]:
    """Empty unless the evidence has several pieces."""
    if len(findings.pieces) < 2:
        return []
    return [_swing(piece, age, years) for piece in findings.pieces]


def _root_of_squares(changes: Sequence[float], correlations: Sequence[Sequence[float]]) -> float:
    """The root of the sum of squares, with cross terms for pieces that are correlated."""
    matrix, count = np.eye(len(changes)), len(correlations)
    if count:
        matrix[:count, :count] = correlations
    return math.sqrt(max(float(np.array(changes) @ matrix @ np.array(changes)), 0.0))


def combined(pieces: Sequence[Swing], correlations: Sequence[Sequence[float]]) -> Swing:
    down = _root_of_squares([piece.down for piece in pieces], correlations)
    up = _root_of_squares([piece.up for piece in pieces], correlations)
    return Swing("Combined", down, up)


def find_interval(
    findings: Findings, age: float, years: float, level: float, upper_cap: float
) -> Interval | None:
    """For one piece, this is the method of 1998, section 4."""
    if not findings.limits_sources:
        return None
    all_at_once = _swing(Piece("All", findings.lighter, findings.heavier), age, years)
    down, up = all_at_once.down, all_at_once.up
    if len(findings.pieces) > 1:
        independent = combined(swings(findings, age, years), findings.correlations)
        down, up = min(down, independent.down), min(up, independent.up)
    lower, upper = years - down, max(years, min(years + up, upper_cap))
    if "opinion" in findings.limits_sources:
        return Interval(lower, upper, None, "opinion")
    if "cohort" in findings.limits_sources:
        return Interval(lower, upper, level, "indicative")
    return Interval(lower, upper, level, "confidence")
