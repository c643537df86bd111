"""Confidence limits for rates."""

import math
from functools import cache, lru_cache

import numpy as np

from lecalc.mortality.roots import solve


def _deviate(chance: float) -> float:
    from statistics import NormalDist

    return NormalDist().inv_cdf(min(max(chance, 1e-15), 1 - 1e-15))


@cache
def z_score(level: float) -> float:
    return _deviate((1 + level) / 2)


def two_sided_p(z: float) -> float:
    return math.erfc(abs(z) / math.sqrt(2))


def log_limits(value: float, relative_error: float, level: float) -> tuple[float, float]:
    """value · exp(±z · relative_error). A standard error over its value is that of the log."""
    factor = math.exp(min(z_score(level) * relative_error, 50.0))
    return value / factor, value * factor


def at_level(value: float, limit: float, given: float, wanted: float) -> float:
    """A limit moved from one confidence level to another, on the log scale."""
    if given == wanted or not value or not limit:
        return limit
    return float(value * (limit / value) ** (z_score(wanted) / z_score(given)))


def _at_most(count: int, mean: float) -> float:
    """The chance that a Poisson variable is `count` or less. Remote terms are negligible."""
    first = max(count - int(12 * math.sqrt(count)) - 40, 0)
    downwards = np.log(np.arange(count, first, -1) / mean).cumsum()
    top = count * math.log(mean) - mean - math.lgamma(count + 1)
    return math.exp(top) + float(np.exp(top + downwards).sum())


@lru_cache(maxsize=4096)
def _mean_for(count: int, chance: float) -> float:
    """The Poisson mean under which `count` or less has this chance.

    scipy.special has this quantile, but importing it would double the time that `calc` takes.
    """
    spread = 7 * math.sqrt(count + 1)
    low, high = max(count - spread, 1e-12), count + spread + 20
    # As a normal deviate the chance is nearly a straight line, so few steps are needed.
    mean = solve(
        lambda mean: _deviate(_at_most(count, mean)), _deviate(chance), low, high, math.inf
    )
    assert mean is not None
    return mean


def poisson_limits(deaths: int, person_years: float, level: float) -> tuple[float, float]:
    """Exact limits for deaths / person_years."""
    tail = (1 - level) / 2
    lower = _mean_for(deaths - 1, 1 - tail) if deaths else 0.0
    return lower / person_years, _mean_for(deaths, tail) / person_years


def hazard_variance(share: float, limits: tuple[float, float], level: float) -> float:
    """The variance of -ln S, from the limits of S.

    Its limits are taken to be symmetric on the log-log scale, as a Kaplan-Meier curve's usually
    are. Where a limit is 100% that scale has no end, and the other limit serves alone.
    """
    hazard, highest, lowest = (-math.log(alive) for alive in (share, *limits))
    spread = hazard * math.log(highest / lowest) / 2 if lowest > 0 else highest - hazard
    return (spread / z_score(level)) ** 2


def rise_limits(
    rise: float, earlier_variance: float, hazard: float, variance: float, level: float
) -> tuple[float, float]:
    """Limits for the rise in -ln S over a band, at whose end -ln S has this `hazard` and variance.

    The band's variance is the rise in the variance. If nobody died, or rounded limits hide that
    rise, the band is given the curve's mean number at risk so far, and exact Poisson limits.
    """
    if rise > 0 and variance > earlier_variance:
        return log_limits(rise, math.sqrt(variance - earlier_variance) / rise, level)
    if not hazard or not variance:
        return rise, rise + z_score(level) * math.sqrt(variance)
    at_risk = hazard / variance
    low, high = poisson_limits(min(round(rise * at_risk), 10**6), at_risk, level)
    return min(low, rise), max(high, rise)
