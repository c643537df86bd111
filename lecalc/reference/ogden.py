"""The Ogden Tables, 8th edition, as printed: Tables 1 and 2 at 0.5%, and the 0% column."""

from functools import cache
from typing import NamedTuple

import numpy as np

from lecalc.reference.bundled import bundled_rows

RATE = 0.005  # the only one that is bundled


class PrintedMultiplier(NamedTuple):
    """A figure read from the tables, linear between whole ages."""

    life_expectancy: float
    equivalent_age: float
    multiplier: float


@cache
def columns(sex: str) -> tuple[list[float], list[float]]:
    """By age from 0: the life expectancy, and the multiplier."""
    rows = bundled_rows("ogden8-life-multipliers", sex)
    return [float(row["0.0"]) for row in rows], [float(row["0.5"]) for row in rows]


def ogden_life_expectancy(sex: str, age: float) -> float | None:
    years = columns(sex)[0]
    return float(np.interp(age, range(len(years)), years)) if age <= len(years) - 1 else None


def printed(sex: str, age: float, share_of_normal: float = 1.0) -> PrintedMultiplier | None:
    """At the age whose life expectancy is this share of the normal one. None if off the table."""
    (years, multipliers), normal = columns(sex), ogden_life_expectancy(sex, age)
    if normal is None or not years[-1] <= (own := normal * share_of_normal) <= years[0]:
        return None
    ages = range(len(years))
    older = float(np.interp(own, years[::-1], ages[::-1]))
    return PrintedMultiplier(own, older, float(np.interp(older, ages, multipliers)))
