"""Years of life lost through a congenital condition (Jones 1979, equation 2)."""

import math
from statistics import fmean
from typing import NamedTuple

from lecalc.mortality.life_table import Floats, life_expectancy

BIRTHS = 1000
_AGE_OF_INFANT_DEATHS = 4 / 12


class YearsLost(NamedTuple):
    """The terms and their sum are per 1,000 births."""

    normal_life_expectancy: float
    mean_age_at_death: float
    first_term: float
    second_term: float
    years_lost_per_1000_births: float


def mean_age_at_death(rates: Floats) -> float:
    """As the life table's expectancy at birth, but infants die at four months and not at six."""
    dying_as_infants = -math.expm1(-rates[0])
    return life_expectancy(rates, 0) - dying_as_infants * (0.5 - _AGE_OF_INFANT_DEATHS)


def years_lost(rates: Floats, normal: float, incidence: float) -> YearsLost:
    """The second term allows for the normal figure including the affected themselves."""
    affected = incidence * BIRTHS
    age = mean_age_at_death(rates)
    first = affected * (normal - age)
    second = affected * first / (BIRTHS - affected)
    return YearsLost(normal, age, first, second, first + second)


def together(by_sex: list[YearsLost]) -> YearsLost:
    """Half of births are of each sex, as Jones assumes."""
    means = [fmean(figure_by_sex) for figure_by_sex in zip(*by_sex, strict=True)]
    return YearsLost(*means)
