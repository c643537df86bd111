"""The Ogden Tables, 8th edition, as printed: Tables 1 and 2 at 0.5%, and the 0% column."""

from functools import cache
from typing import NamedTuple

import numpy as np

from lecalc.reference.bundled_files import bundled_rows

FILE = "ogden8-life-multipliers"
OLDEST_PRINTED = 100
RATE = 0.005  # the only one that is bundled


class PrintedMultiplier(NamedTuple):
    """A figure read from the tables, linear between whole ages."""

    life_expectancy: float
    equivalent_age: float
    multiplier: float


@cache
def columns(sex: str) -> tuple[list[float], list[float]]:
    """By age from 0: the life expectancy, and the multiplier."""
    rows = bundled_rows(FILE, sex)
    return [float(row["0.0"]) for row in rows], [float(row["0.5"]) for row in rows]


def ogden_life_expectancy(sex: str, age: float) -> float | None:
    expectancies, _ = columns(sex)
    ages = range(len(expectancies))
    if age > ages[-1]:
        return None
    return float(np.interp(age, ages, expectancies))


def printed(sex: str, age: float, share_of_normal: float = 1.0) -> PrintedMultiplier | None:
    """At the age whose life expectancy is this share of the normal one. None if off the table."""
    normal = ogden_life_expectancy(sex, age)
    if normal is None:
        return None
    life_expectancy = normal * share_of_normal
    expectancies, multipliers = columns(sex)
    if not expectancies[-1] <= life_expectancy <= expectancies[0]:
        return None
    ages = range(len(expectancies))
    # Reversed, because np.interp needs the figures that it looks up to rise.
    equivalent_age = float(np.interp(life_expectancy, expectancies[::-1], ages[::-1]))
    multiplier = float(np.interp(equivalent_age, ages, multipliers))
    return PrintedMultiplier(life_expectancy, equivalent_age, multiplier)
