"""The Ogden Tables' mortality, approximated from a later projection.

The book rests on a projection that is not bundled. So the bundled one is followed along the
person's life, and its rates are multiplied by the one factor that gives the printed life
expectancy at their age.
"""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from lecalc.mortality.life_table import CERTAIN_DEATH, Floats, life_expectancy
from lecalc.mortality.methods import Reference
from lecalc.mortality.roots import solve
from lecalc.reference.ogden import OLDEST_PRINTED, ogden_life_expectancy
from lecalc.reference.table import OutsideTableError, ProjectedTable

ID = "uk-ogden8"
PROJECTION = "uk-projected-2024"
_FACTORS = (0.25, 4.0)  # far wider than any that is needed


def _times(rates: Floats, factor: float) -> Floats:
    return np.minimum(rates * factor, CERTAIN_DEATH)


@lru_cache(maxsize=4096)
def _factor(table: "OgdenTable", age: float) -> float:
    rates = ProjectedTable.cohort_rates(table, age, table.first_year)
    printed = ogden_life_expectancy(table.sex, age)
    assert printed is not None
    factor = solve(lambda factor: life_expectancy(_times(rates, factor), age), printed, *_FACTORS)
    assert factor is not None
    return factor


@lru_cache(maxsize=256)
def _reference(table: "OgdenTable", age: float) -> Reference:
    return table.new_reference(age, table.first_year)


@dataclass(frozen=True, eq=False)
class OgdenTable(ProjectedTable):
    """It is read from the projection's first year, whatever year is asked for."""

    def factor(self, age: float) -> float:
        """Past the book's last age, which only a rating can reach, that age's factor holds."""
        return _factor(self, min(age, OLDEST_PRINTED))

    def cohort_rates(self, age: float, year: int) -> Floats:
        return _times(super().cohort_rates(age, year), self.factor(age))

    def rates_in(self, year: int, age: float) -> Floats:
        return _times(super().rates_in(year, age), self.factor(age))

    def reference(self, age: float, year: int) -> Reference:
        if age > OLDEST_PRINTED:
            raise OutsideTableError(
                f"the Ogden Tables stop at age {OLDEST_PRINTED}. Use `table: uk-projected`."
            )
        return _reference(self, age)
