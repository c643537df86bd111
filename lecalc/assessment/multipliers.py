"""One item's multiplier, on each of the three bases."""

import math
from typing import NamedTuple

import numpy as np

from lecalc import words
from lecalc.case.costs import Cost, During
from lecalc.case.damages import Basis
from lecalc.mortality import annuities
from lecalc.mortality.life_table import LAST_AGE, Floats, LifeTable
from lecalc.reference import ogden

# As a schedule prints them: a yearly amount's multiplier, and a payment's discount factor.
YEARLY_PLACES, PAYMENT_PLACES = 2, 4


class Sharing(NamedTuple):
    """A printed multiplier, and the term that it is shared out over."""

    multiplier: float
    years: float
    term_certain_multiplier: float


class Life(NamedTuple):
    """A life that costs are paid over."""

    table: LifeTable
    years: float
    ogden: ogden.PrintedMultiplier | None

    @property
    def sharing(self) -> Sharing:
        """The book's lives can be longer than this one. Crowded into its years, the printed
        multiplier would value five years of cost at more than five."""
        assert self.ogden
        printed = self.ogden.multiplier
        years = max(self.years, annuities.term_for(printed, ogden.RATE))
        return Sharing(printed, years, annuities.term_certain_multiplier(years, ogden.RATE))


class Timing(NamedTuple):
    """When an item is paid. A yearly amount has no `payments`."""

    start: float
    end: float
    payments: Floats | None  # their ages
    discount_rate: float
    growth: float
    during: During

    @classmethod
    def of(cls, cost: Cost, age: float, rate: float) -> "Timing":
        first = next(one for one in (cost.at_age, cost.from_age, age) if one is not None)
        start, payments = max(first, age), None
        end = LAST_AGE + 1 if cost.to_age is None else max(cost.to_age, start)
        if cost.cost is not None:
            step = cost.every_years or LAST_AGE + 1
            ages = first + step * np.arange(math.ceil((LAST_AGE + 1) / step), dtype=np.float64)
            payments = ages[(ages >= age - 1e-9) & (ages < end - 1e-9)]
            start = float(payments[0]) if len(payments) else first
        rate = rate if cost.discount_rate is None else cost.discount_rate
        return cls(start, end, payments, rate, cost.growth or 0.0, cost.during or "life")

    @property
    def net_rate(self) -> float:
        return (
            (1 + self.discount_rate) / (1 + self.growth) - 1 if self.growth else self.discount_rate
        )


def payment_factors(timing: Timing, life: Life, *, certain: bool) -> Floats:
    """Each payment's discount factor, times its chance of being made."""
    assert timing.payments is not None
    years = timing.payments - life.table.ages[0]
    made = years <= life.years + 1e-9 if certain else life.table.alive_at(timing.payments)
    return np.asarray((1 + timing.net_rate) ** -years * made)


def _over(life: Life, timing: Timing, basis: Basis) -> float:
    if timing.payments is not None:
        factors = float(payment_factors(timing, life, certain=basis != "life_table").sum())
        return factors if basis == "life_table" else float(words.rounded(factors, PAYMENT_PLACES))
    if basis == "life_table":
        return annuities.life_multiplier(life.table, timing.net_rate, timing.start, timing.end)
    now, years, share = float(life.table.ages[0]), life.years, 1.0
    if basis == "ogden":
        printed, years, certain = life.sharing
        share = printed / certain
    early, late = (
        annuities.term_certain_multiplier(min(age - now, years), timing.net_rate)
        for age in (timing.start, timing.end)
    )
    return float(words.rounded((late - early) * share, YEARLY_PLACES))


def multiplier(timing: Timing, basis: Basis, own: Life, normal: Life) -> float:
    if timing.during == "lost_years":
        return _over(normal, timing, basis) - _over(own, timing, basis)
    return _over(own if timing.during == "life" else normal, timing, basis)
