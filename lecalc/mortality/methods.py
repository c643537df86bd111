"""The five ways to carry a rate at one age over the rest of life.

Strauss, Vachon and Shavelle, J Insur Med 2005;37:20-34, "The five methods".
"""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Literal, NamedTuple

import numpy as np

from lecalc.mortality.life_table import AGES, LAST_AGE, Floats, life_expectancies

Method = Literal["edr", "rr", "rate_up", "ldr", "ple"]

# Small populations have years with no deaths, and a zero rate has no logarithm.
_LEAST_RATE = 1e-12
# Keeps a relative risk run backwards from near the parity age finite; nobody survives it.
_GREATEST_LOG_RISK = 50.0


class NoResultError(Exception):
    """A method cannot be applied to this evidence. The message completes "no result: ..."."""


class PastParityError(NoResultError):
    """There is no decline left to draw."""


@dataclass(frozen=True, eq=False)
class Reference:
    """The general population's rates for one person, h(x), and its life expectancies, e(x).

    A projection's rates follow the person's life, and `valuation_year` has those of today, when
    the person's whole age is `valuation_age`. Its `of_someone_aged` gives the rates of another
    person, who is some other exact age today.
    """

    rates: Floats
    log_rates: Floats
    life_expectancies: Floats
    valuation_year: "Reference | None" = None
    valuation_age: int = 0
    of_someone_aged: "Callable[[float], Reference] | None" = None

    @classmethod
    def from_rates(
        cls,
        rates: Floats,
        today: "Reference | None" = None,
        age: int = 0,
        of_someone_aged: "Callable[[float], Reference] | None" = None,
    ) -> "Reference":
        arrays = rates.copy(), np.log(np.maximum(rates, _LEAST_RATE)), life_expectancies(rates)
        for array in arrays:
            array.flags.writeable = False  # shared between cases
        return cls(*arrays, today, age, of_someone_aged)

    @property
    def today(self) -> "Reference":
        """What an observed rate is compared with, as it was not observed in a future year."""
        return self.valuation_year or self

    def rate_for_ratio(self, age: int) -> float:
        """h at a whole age. A year with no deaths takes the mean of the nearest on each side."""
        if self.rates[age] > 0:
            return float(self.rates[age])
        sides = self.rates[:age][::-1], self.rates[age:]
        nearest = [side[side > 0][0] for side in sides if side.any()]
        return float(np.mean(nearest)) if nearest else 0.0

    def mean_rate(self, from_age: int, to_age: int) -> float:
        return float(self.rates[from_age:to_age].mean())

    def rate_at(self, age: float) -> float:
        """h at an age that need not be whole, interpolating ln h."""
        if age == int(age) and age <= LAST_AGE:
            return float(self.rates[int(age)])
        return math.exp(np.interp(age, AGES, self.log_rates))


class Anchor(NamedTuple):
    """The rate that the evidence fixes at a whole age. `shift` is given only with a rating up.

    An `observed` rate is set against the valuation year's rates, and not the person's own years'.
    A stated rating on a projection draws on the rates of an `older_person`, who is the rated age
    today, and not on the person's own later years.
    """

    age: int
    rate: float
    reference_rate: float
    shift: float | None = None
    observed: bool = False
    better: bool = False  # it is meant to be below normal
    older_person: Reference | None = None

    @property
    def excess_death_rate(self) -> float:
        return self.rate - self.reference_rate

    @property
    def relative_risk(self) -> float:
        if self.reference_rate <= 0:
            raise NoResultError(f"the table has no deaths at age {self.age}, so no relative risk")
        return self.rate / self.reference_rate


class Decline(NamedTuple):
    """The ages between which the log relative risk falls to zero. Parity may be infinite."""

    parity_age: float = 100.0
    from_age: int = 30


def constant_excess_death_rate(reference: Reference, anchor: Anchor, _: Decline) -> Floats:
    """h(x) + EDR."""
    return reference.rates + anchor.excess_death_rate


def constant_relative_risk(reference: Reference, anchor: Anchor, _: Decline) -> Floats:
    """h(x) · RR."""
    return reference.rates * anchor.relative_risk


def table_rated_on(reference: Reference, anchor: Anchor) -> Reference:
    """The rates in which the anchor's is looked for, at a later age."""
    if anchor.older_person:
        return anchor.older_person
    return reference.today if anchor.observed else reference


def rating_shift(reference: Reference, anchor: Anchor) -> float:
    """The least k for which h(a + k) reaches the anchor's rate."""
    if anchor.shift is not None:
        return anchor.shift
    table = table_rated_on(reference, anchor)
    reached = table.rates[anchor.age :] >= anchor.rate
    if reached[0] or anchor.excess_death_rate <= 0:
        return 0.0
    years = int(reached.argmax())
    if not years:
        raise NoResultError("the table does not reach so high a rate at any age")
    before, after = (float(table.log_rates[anchor.age + k]) for k in (years - 1, years))
    if after == before:
        return years - 1.0
    return years - 1 + (math.log(max(anchor.rate, _LEAST_RATE)) - before) / (after - before)


def rating_up(reference: Reference, anchor: Anchor, _: Decline) -> Floats:
    """h(x + k)."""
    table = anchor.older_person or reference
    return np.exp(np.interp(AGES + rating_shift(reference, anchor), AGES, table.log_rates))


def line_start(reference: Reference, anchor: Anchor, decline: Decline) -> Anchor:
    """A point on LDR's straight line: the anchor, or where a younger anchor's excess meets it."""
    if anchor.age >= decline.from_age:
        return anchor
    normal = reference.rate_for_ratio(decline.from_age)
    return Anchor(decline.from_age, normal + anchor.excess_death_rate, normal)


def declining_relative_risk(reference: Reference, anchor: Anchor, decline: Decline) -> Floats:
    """ln RR falls in a straight line to 0 at the parity age; before the line, EDR is constant.

    The line is equation 2 of Strauss and Shavelle 1998, who find it from age 30 (section 6).
    """
    if not anchor.excess_death_rate:
        return reference.rates.copy()
    start = line_start(reference, anchor, decline)
    if start.age >= decline.parity_age:
        raise PastParityError(
            f"age {start.age}, where the decline would start, is at or past the parity age of "
            f"{decline.parity_age:g}"
        )
    if start.rate <= 0:
        raise NoResultError(f"the saving at age {anchor.age} is more than the rate at {start.age}")
    log_risk = math.log(start.relative_risk)
    slope = log_risk / (decline.parity_age - start.age)
    towards_zero = np.maximum if log_risk >= 0 else np.minimum
    line = towards_zero(log_risk + slope * start.age - slope * AGES, 0.0)
    rates = reference.rates * np.exp(np.minimum(line, _GREATEST_LOG_RISK))
    young = decline.from_age
    excess = reference.rate_for_ratio(young) * math.expm1(min(line[young], _GREATEST_LOG_RISK))
    rates[: young + 1] = reference.rates[: young + 1] + excess
    return rates


def anchor_expectancy(reference: Reference, anchor: Anchor) -> float:
    """e(a). For an observed rate on a projection, the valuation year's proportion of e now.

    The cohort's own e(a), years ahead, would carry a larger excess back to today.
    """
    own, today, now = reference.life_expectancies, reference.today, reference.valuation_age
    if not anchor.observed or today is reference:
        return float(own[anchor.age])
    return float(own[now] * today.life_expectancies[anchor.age] / today.life_expectancies[now])


def proportional_life_expectancy(reference: Reference, anchor: Anchor, _: Decline) -> Floats:
    """h(x) + EDR · e(a) / e(x) (2005, appendix, comment 4)."""
    constant = anchor.excess_death_rate * anchor_expectancy(reference, anchor)
    return reference.rates + constant / reference.life_expectancies


METHODS: dict[Method, Callable[[Reference, Anchor, Decline], Floats]] = {
    "edr": constant_excess_death_rate,
    "rr": constant_relative_risk,
    "rate_up": rating_up,
    "ldr": declining_relative_risk,
    "ple": proportional_life_expectancy,
}


def extrapolate(method: Method, reference: Reference, anchor: Anchor, decline: Decline) -> Floats:
    """A new array of the person's rates at every age."""
    # Rates fall through early childhood, so a small rating up can land below the reference.
    allowed = anchor.shift is not None if method == "rate_up" else anchor.better
    if anchor.excess_death_rate < 0 and not allowed:
        raise NoResultError(f"the rate at age {anchor.age} is below the general population's")
    rates = METHODS[method](reference, anchor, decline)
    if anchor.reference_rate == reference.rates[anchor.age]:
        rates[anchor.age] = anchor.rate  # exactly, and not 0.011999999999999999
    elif not reference.rates[anchor.age] and anchor.excess_death_rate:
        rates[anchor.age] = anchor.excess_death_rate  # no ratio can raise a rate of zero
    return np.maximum(rates, 0.0) if anchor.better else rates
