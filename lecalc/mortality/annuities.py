"""Present values of 1 a year. `rate` here is a yearly discount rate, above -1."""

import math

import numpy as np

from lecalc.mortality.curves import ABOVE_NORMAL
from lecalc.mortality.life_table import AGES, LAST_AGE, Floats, LifeTable
from lecalc.mortality.methods import Reference


def discount_factors(table: LifeTable, rate: float) -> Floats:
    """The value today of 1 paid at the middle of each row."""
    return np.asarray((1 + rate) ** -(table.ages + table.widths / 2 - table.ages[0]))


def discounted_years(
    table: LifeTable, rate: float, from_age: float = 0.0, to_age: float = LAST_AGE + 1
) -> Floats:
    """Each row's person-years between two exact ages, discounted from the row's middle."""
    starts = np.clip(table.ages, from_age, to_age)
    ends = np.clip(table.ages + table.widths, from_age, to_age)
    lived = (ends - starts) * (table.alive_at(starts) + table.alive_at(ends)) / 2
    return lived * discount_factors(table, rate)


def life_multiplier(
    table: LifeTable, rate: float, from_age: float = 0.0, to_age: float = LAST_AGE + 1
) -> float:
    return float(discounted_years(table, rate, from_age, to_age).sum())


def term_certain_multiplier(years: float, rate: float) -> float:
    """(1 - (1 + i)^-n) / ln(1 + i): 1 a year, paid continuously for exactly n years."""
    force = math.log1p(rate)
    return years if abs(force) < 1e-12 else -math.expm1(-force * years) / force


def term_for(multiplier: float, rate: float) -> float:
    """The term whose term-certain multiplier this is, at a rate other than zero."""
    force = math.log1p(rate)
    return -math.log1p(-multiplier * force) / force


def equivalent_age(reference: Reference, age: float, normal: float, years: float) -> float:
    """The age at which the reference has `years` left, linear between whole ages.

    `normal` is the reference's life expectancy at the exact `age`.
    """
    if years > normal + ABOVE_NORMAL:  # someone younger, if anyone from the age of 1 has so long
        younger = slice(min(int(age), 1), math.ceil(age))
        ages, remaining = np.append(AGES[younger], age), reference.life_expectancies[younger]
        return float(np.interp(years, np.append(remaining, normal)[::-1], ages[::-1]))
    later = int(age) + 1
    ages = np.append(age, AGES[later:])
    remaining = np.append(normal, reference.life_expectancies[later:])
    reached = remaining <= years + 1e-9
    row = int(reached.argmax())
    if not row:
        return age if reached[0] else float(LAST_AGE)
    step = (remaining[row - 1] - years) / (remaining[row - 1] - remaining[row])
    return float(ages[row - 1] + step * (ages[row] - ages[row - 1]))
