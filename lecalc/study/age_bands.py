"""Deaths over person-years by five-year band of age (1998, section 3.1)."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from lecalc.mortality.life_table import LAST_AGE, Floats
from lecalc.mortality.limits import poisson_limits
from lecalc.study.subjects import Subjects

_WIDTH = 5


class AgeBand(NamedTuple):
    from_age: int
    to_age: int
    deaths: int
    person_years: float
    rate: float
    lower: float
    upper: float
    expected_deaths: float | None = None
    reference_rate: float | None = None
    relative_risk: float | None = None
    excess_death_rate: float | None = None


def _years_lived(entry: Floats, end: Floats, age: int) -> Floats:
    """By each subject, at this whole age."""
    return np.asarray(np.clip(end, age, age + 1) - np.clip(entry, age, age + 1))


def _expected_deaths(
    lived: Floats, female: NDArray[np.bool_] | None, reference: dict[str, Floats], age: int
) -> Iterator[float]:
    """For each sex in the reference, at this whole age."""
    for sex, rates in reference.items():
        if female is None:
            years = lived.sum()
        elif sex == "female":
            years = lived[female].sum()
        else:
            years = lived[~female].sum()
        yield float(years * rates[min(age, LAST_AGE)])


def age_bands(
    subjects: Subjects, reference: dict[str, Floats] | None, level: float
) -> list[AgeBand]:
    """`reference` has both sexes' rates if the subjects' sexes are known, and otherwise one's."""
    if subjects.age is None:
        return []
    known = ~np.isnan(subjects.age)
    entry = (subjects.age + subjects.entry)[known]
    end = (subjects.age + subjects.exit)[known]
    female = None if subjects.female is None else subjects.female[known]
    # A death on a birthday belongs with the time that led up to it.
    ages_at_death = np.maximum(np.ceil(end) - 1, np.floor(entry))[subjects.died[known]]
    bands = []
    first_start = int(entry.min()) // _WIDTH * _WIDTH
    for start in range(first_start, int(end.max()) + 1, _WIDTH):
        years = expected = 0.0
        for age in range(start, start + _WIDTH):
            lived = _years_lived(entry, end, age)
            years += float(lived.sum())
            for deaths_of_one_sex in _expected_deaths(lived, female, reference or {}, age):
                expected += deaths_of_one_sex
        if years <= 0:
            continue
        deaths = int(((ages_at_death >= start) & (ages_at_death < start + _WIDTH)).sum())
        limits = poisson_limits(deaths, years, level)
        band = AgeBand(start, start + _WIDTH, deaths, years, deaths / years, *limits)
        if expected:
            band = band._replace(
                expected_deaths=expected,
                reference_rate=expected / years,
                relative_risk=deaths / expected,
                excess_death_rate=(deaths - expected) / years,
            )
        bands.append(band)
    return bands
