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


class _Regression(NamedTuple):
    coefficients: Floats  # from the constant upward
    covariance: Floats
    scatter: float  # against what the deaths alone would give

    @property
    def highest_term_error(self) -> float:
        return math.sqrt(self.covariance[-1, -1])

    @property
    def highest_term_p(self) -> float:
        return two_sided_p(self.coefficients[-1] / self.highest_term_error)


def _observed(counts: Counts, reference: Floats) -> ObservedBand:
    start, end, deaths, years = counts
    rate = deaths / years
    normal = float(reference[start:end].mean())
    if normal <= 0:
        raise refusal(f"the table has no deaths from age {start} up to {end}. Use a larger table.")
    return ObservedBand(
        from_age=start,
        to_age=end,
        age=(start + end - 1) / 2,
        deaths=deaths,
        person_years=years,
        rate=rate,
        reference_rate=normal,
        excess_death_rate=rate - normal,
        relative_risk=rate / normal,
        log_relative_risk=math.log(rate / normal) if deaths else None,
    )


def _regress(bands: list[ObservedBand], degree: int) -> _Regression:
    """Weighted least squares of the log relative risk on a polynomial in age.

    The variance of a log rate is one over its deaths. More scatter than that widens the limits.
    """
    design = np.vander([band.age for band in bands], degree + 1, increasing=True)
    values, weights = np.array([(band.log_relative_risk, band.deaths) for band in bands]).T
    inverse = np.linalg.inv(design.T @ (design * weights[:, None]))
    coefficients = inverse @ design.T @ (weights * values)
    residuals = values - design @ coefficients
    scatter = float(weights @ residuals**2) / (len(bands) - degree - 1)
    return _Regression(coefficients, inverse * max(scatter, 1.0), scatter)


def _crossing_limits(line: _Regression, z: float) -> list[float]:
    """Fieller's limits: the ages at which the line's own limits cross zero."""
    form = np.outer(line.coefficients, line.coefficients) - z**2 * line.covariance
    return sorted(np.roots([form[1, 1], 2 * form[0, 1], form[0, 0]]).real.tolist())


def _why_no_parity(intercept: float, slope: float, declines: bool, youngest: float) -> str | None:
    if slope >= 0:
        return "the relative risk does not decline with age"
    if not declines:
        return "the relative risk does not decline with age by more than chance could explain"
    if intercept + slope * youngest <= 0:
        return "the relative risk is already below 1 at the youngest age"
    return None


def estimate_parity(
    counts: list[Counts], reference: Floats, level: float, notices: list[Notice], file: str
) -> Parity:
    bands = [_observed(band, reference) for band in counts]
    used = [band for band in bands if band.deaths]
    if len(used) < 3:
        raise refusal(f"a line needs three bands with deaths, and there are {len(used)}.", file)
    warnings = list(notices)
    if len(used) < len(bands):
        message = f"Bands left out of the line, as they have no deaths: {len(bands) - len(used)}."
        warnings.append(Notice("empty_bands", message))
    line = _regress(used, degree=1)
    quadratic_p = _regress(used, degree=2).highest_term_p if len(used) > 3 else None
    if quadratic_p is not None and quadratic_p < 0.05:
        warnings.append(Notice("not_linear", "The log relative risk departs from a straight line."))
    intercept, slope = line.coefficients.tolist()
    declines = slope + z_score(level) * line.highest_term_error < 0
    reason = _why_no_parity(intercept, slope, declines, youngest=used[0].age)
    age = lower = upper = None
    if reason is None:
        age = -intercept / slope
        lower, upper = _crossing_limits(line, z_score(level))
    return Parity(
        parity_age=age,
        lower=lower,
        upper=upper,
        declines=declines,
        reason=reason,
        slope=slope,
        slope_standard_error=line.highest_term_error,
        slope_p=line.highest_term_p,
        intercept=intercept,
        quadratic_p=quadratic_p,
        dispersion=line.scatter,
        level=level,
        bands=bands,
        warnings=warnings,
    )
