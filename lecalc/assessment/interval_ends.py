"""The death rates behind each end of the interval, for the chart's band and the damages' range."""

import numpy as np

from lecalc.assessment.opinion import Opinion
from lecalc.case.model import Case
from lecalc.mortality.curves import Curve
from lecalc.mortality.life_table import TINY, Floats, life_expectancy
from lecalc.mortality.methods import NoResultError
from lecalc.mortality.roots import solve

# After an adjustment, an end can need more than the whole way to the limits.
_GREATEST_SHARE = 4.0
# Level bands with no excess left still stop up to this many years short of a normal life.
_NEARLY_NORMAL = 1.0


def _part_way(opinion: Opinion, at_limits: Curve, age: float, years: float) -> Floats | None:
    """Independent pieces are not all at their limits at once, so the rates go only part way."""
    change = at_limits.rates() - opinion.findings.curve.rates()

    def moved(share: float) -> Floats:
        return np.maximum(opinion.rates + share * change, 0.0)

    def reciprocal(share: float) -> float:  # which is nearly a straight line, so quick to solve
        return 1 / life_expectancy(moved(share), age)

    share = solve(reciprocal, 1 / years, 0.0, _GREATEST_SHARE)
    return None if share is None else moved(share)


def _solved_again(opinion: Opinion, at_limits: Curve, age: float, years: float) -> Floats | None:
    """An end that was adjusted or capped is solved for, as the opinion's own figure is."""
    assert opinion.interval
    on_its_own = opinion.steps and opinion.rules.adjusts_each_end(opinion.interval)
    like = None if on_its_own else opinion.curve
    for start in (at_limits, opinion.curve):
        try:
            return start.solved_for(years, age, like=like).rates()
        except NoResultError:
            continue
    return None


def rates_for_end(case: Case, opinion: Opinion, at_limits: Curve, years: float) -> Floats:
    """Rates that give `years`. `at_limits` has every piece at its limit, before adjustments."""
    if len(opinion.findings.pieces) > 1:
        rates = _part_way(opinion, at_limits, case.age, years)
        if rates is not None:
            return rates
    if abs(life_expectancy(at_limits.rates(), case.age) - years) < TINY:
        return at_limits.rates()
    rates = _solved_again(opinion, at_limits, case.age, years)
    if rates is not None:
        return rates
    if years >= opinion.normal - _NEARLY_NORMAL:
        return opinion.curve.reference.rates
    raise case.refuse(
        ("adjustments",),
        f"no curve gives the interval's end of {years:.2f} years. Make the adjustments smaller.",
    )
