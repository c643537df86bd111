"""From rates to survivors and life expectancy.

Those who die in a row live half of it. A fractional age makes the first row a part year, and the
row for age 125 closes the table.
"""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]

LAST_AGE = 125
AGES: Floats = np.arange(LAST_AGE + 1, dtype=np.float64)

# Stands for the infinite rate of a year that nobody survives: its probability rounds to 1.
CERTAIN_DEATH = 40.0
# In years. Two ages or life expectancies that are closer than this differ by rounding alone.
TINY = 1e-9


def probability_to_rate(probability: Floats) -> Floats:
    with np.errstate(divide="ignore"):
        return np.minimum(-np.log1p(-probability), CERTAIN_DEATH)


def _alive_at_birthdays(rates: Floats, age: float) -> Floats:
    """The share of those alive at `age` who reach each later birthday, up to the 125th."""
    whole = int(age)
    alive: Floats = np.exp(rates[whole] * (age - whole) - rates[whole:LAST_AGE].cumsum())
    return alive


def life_expectancy(rates: Floats, age: float) -> float:
    """The complete expectation of life at an exact age: the area under the survival curve."""
    alive = _alive_at_birthdays(rates, age)
    first, width = float(alive[0]), int(age) + 1 - age
    return width * (1 + first) / 2 + float(alive.sum()) - first / 2


def survival_time(rates: Floats, age: float, share_dead: float = 0.5) -> float:
    """Years until `share_dead` have died, interpolating survivors linearly within the row."""
    alive = _alive_at_birthdays(rates, age)
    target = 1 - share_dead
    row = int(np.count_nonzero(alive > target))
    start, before = (int(age) + row, float(alive[row - 1])) if row else (age, 1.0)
    after = float(alive[row]) if row < len(alive) else 0.0
    return start - age + (int(start) + 1 - start) * (before - target) / (before - after)


def life_expectancies(rates: Floats, first_width: float = 1.0) -> Floats:
    """Life expectancy at the start of each row, for rates that run to the closing row.

    Worked backwards, so it stays defined where the survivors have run out.
    """
    result = [0.5]
    for row, rate in reversed(list(enumerate(rates[:-1].tolist()))):
        width = 1.0 if row else first_width
        lives = math.exp(-rate * width)
        result.append(width * (1 + lives) / 2 + lives * result[-1])
    return np.array(result[::-1])


@dataclass(frozen=True, eq=False)
class LifeTable:
    """One row a year of age from an exact age. `survivors` are shares, at the start of the row."""

    ages: Floats
    widths: Floats
    rates: Floats
    q: Floats
    survivors: Floats
    person_years: Floats
    life_expectancies: Floats

    @classmethod
    def build(cls, rates: Floats, age: float) -> "LifeTable":
        whole = int(age)
        ages = np.maximum(AGES[whole:], age)
        widths = AGES[whole:] + 1 - ages
        q = -np.expm1(-rates[whole:] * widths)
        q[-1] = 1.0
        survivors = np.concatenate([[1.0], _alive_at_birthdays(rates, age)])
        return cls(
            ages=ages,
            widths=widths,
            rates=rates[whole:],
            q=q,
            survivors=survivors,
            person_years=widths * survivors * (1 - q / 2),
            life_expectancies=life_expectancies(rates[whole:], float(widths[0])),
        )

    def alive_at(self, ages: Floats | float) -> Floats:
        """The share alive at exact ages, linear within a row."""
        edges = np.append(self.ages, LAST_AGE + 1)
        return np.asarray(np.interp(ages, edges, np.append(self.survivors, 0.0)))
