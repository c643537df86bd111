"""A method's intermediate numbers, for a reader who follows the arithmetic by hand."""

import math
from typing import NamedTuple

from lecalc.mortality.curves import Extrapolated
from lecalc.mortality.life_table import LAST_AGE
from lecalc.mortality.limits import z_score
from lecalc.mortality.methods import Anchor, anchor_expectancy, line_start, rating_shift


class Workings(NamedTuple):
    """The chosen method's constants, and its rate at one later age as an example."""

    relative_risk: float | None
    shift: float | None
    line_start: Anchor | None
    log_risk_at_start: float | None
    anchor_expectancy: float
    age: int
    reference_rate: float
    reference_expectancy: float
    log_risk: float
    rate: float
    z: float
    rated_anchor_age: float
    rated_age: float


def _example_age(last_known_age: int, line_start_age: int) -> int:
    """A round age, well past those whose rates are given."""
    decade = max(last_known_age, line_start_age) // 10 * 10
    return min(decade + (20 if last_known_age < 70 else 10), LAST_AGE)


def workings(curve: Extrapolated, current_age: float, level: float) -> Workings:
    curve = curve._replace(loading=None)
    reference, anchor = curve.reference, curve.anchor
    start = None
    if curve.method == "ldr" and (anchor.reference_rate or anchor.excess_death_rate):
        start = line_start(reference, anchor, curve.decline)
    last_known_age = max(int(current_age), anchor.age, *(band.to_age for band in curve.bands))
    age = _example_age(last_known_age, start.age if start else 0)
    rate, normal = float(curve.rates()[age]), float(reference.rates[age])
    shift = rating_shift(reference, anchor) if curve.method == "rate_up" else None
    return Workings(
        relative_risk=anchor.relative_risk if anchor.reference_rate > 0 else None,
        shift=shift,
        rated_anchor_age=anchor.age + (shift or 0),
        rated_age=age + (shift or 0),
        line_start=start,
        log_risk_at_start=math.log(start.relative_risk) if start else None,
        anchor_expectancy=anchor_expectancy(reference, anchor),
        age=age,
        reference_rate=normal,
        reference_expectancy=float(reference.life_expectancies[age]),
        log_risk=math.log(rate / normal) if start and normal > 0 else 0.0,
        rate=rate,
        z=z_score(level),
    )
