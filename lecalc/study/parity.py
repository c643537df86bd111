"""The parity age, from a regression of log relative risk on age (1998, sections 2 and 3.1)."""

import math
from typing import NamedTuple

import numpy as np

from lecalc.errors import Notice, refusal
from lecalc.mortality.life_table import Floats
from lecalc.mortality.limits import two_sided_p, z_score
from lecalc.study.counts import Counts


class ObservedBand(NamedTuple):
    from_age: int
    to_age: int
    age: float  # the mean of its whole ages, as a case's parity age counts them
    deaths: float
    person_years: float
    rate: float
    reference_rate: float
    excess_death_rate: float
    relative_risk: float
    log_relative_risk: float | None


class Parity(NamedTuple):
    parity_age: float | None
    lower: float | None
    upper: float | None
    declines: bool
    reason: str | None
    slope: float
    slope_standard_error: float
    slope_p: float
    intercept: float
    quadratic_p: float | None
    dispersion: float
    level: float
    bands: list[ObservedBand]
    warnings: list[Notice]


def _observed(counts: Counts, reference: Floats) -> ObservedBand:
    start, end, deaths, years = counts
    rate, normal = deaths / years, float(reference[start:end].mean())
    if normal <= 0:
        raise refusal(f"the table has no deaths from age {start} up to {end}. Use a larger table.")
    log_risk = math.log(rate / normal) if deaths else None
    age = (start + end - 1) / 2
    return ObservedBand(
        start, end, age, deaths, years, rate, normal, rate - normal, rate / normal, log_risk
    )


def _regress(bands: list[ObservedBand], degree: int) -> tuple[Floats, Floats, float]:
    """Coefficients, their covariance, and the scatter against what the deaths alone would give.

    The variance of a log rate is one over its deaths. More scatter than that widens the limits.
    """
    design = np.vander([band.age for band in bands], degree + 1, increasing=True)
    values, weights = np.array([(band.log_relative_risk, band.deaths) for band in bands]).T
    inverse = np.linalg.inv(design.T @ (design * weights[:, None]))
    coefficients = inverse @ design.T @ (weights * values)
    scatter = float(weights @ (values - design @ coefficients) ** 2) / (len(bands) - degree - 1)
    return coefficients, inverse * max(scatter, 1.0), scatter


def _p_of_last(coefficients: Floats, covariance: Floats) -> float:
    return two_sided_p(coefficients[-1] / math.sqrt(covariance[-1, -1]))


def _crossing_limits(coefficients: Floats, covariance: Floats, z: float) -> list[float]:
    """Fieller's limits: the ages at which the line's own limits cross zero."""
    form = np.outer(coefficients, coefficients) - z**2 * covariance
    return sorted(np.roots([form[1, 1], 2 * form[0, 1], form[0, 0]]).real.tolist())


def estimate_parity(
    counts: list[Counts], reference: Floats, level: float, notices: list[Notice], file: str
) -> Parity:
    bands = [_observed(one, reference) for one in counts]
    used = [band for band in bands if band.deaths]
    if len(used) < 3:
        raise refusal(f"a line needs three bands with deaths, and there are {len(used)}.", file)
    if len(used) < len(bands):
        message = f"Bands left out of the line, as they have no deaths: {len(bands) - len(used)}."
        notices = [*notices, Notice("empty_bands", message)]
    line, covariance, scatter = _regress(used, 1)
    intercept, slope, error = float(line[0]), float(line[1]), math.sqrt(covariance[1, 1])
    quadratic_p = _p_of_last(*_regress(used, 2)[:2]) if len(used) > 3 else None
    if quadratic_p is not None and quadratic_p < 0.05:
        notices = [
            *notices,
            Notice("not_linear", "The log relative risk departs from a straight line."),
        ]
    declines = slope + z_score(level) * error < 0
    age = lower = upper = reason = None
    if not declines:
        reason = "the relative risk does not decline with age" + (
            " by more than chance could explain" if slope < 0 else ""
        )
    elif intercept + slope * used[0].age <= 0:
        reason = "the relative risk is already below 1 at the youngest age"
    else:
        age, (lower, upper) = -intercept / slope, _crossing_limits(line, covariance, z_score(level))
    return Parity(
        age, lower, upper, declines, reason, slope, error, _p_of_last(line, covariance),
        intercept, quadratic_p, scatter, level, bands, notices,
    )  # fmt: skip
