"""lecalc's own Poisson limits, against scipy's gamma quantiles."""

import pytest
from scipy.special import gammaincinv

from lecalc.mortality.limits import poisson_limits


@pytest.mark.parametrize("level", [0.5, 0.95, 0.9999])
@pytest.mark.parametrize("deaths", [0, 1, 2, 10, 48, 1000, 194_000, 10_000_000])
def test_exact_limits(deaths, level):
    lower = gammaincinv(deaths, (1 - level) / 2) if deaths else 0
    upper = gammaincinv(deaths + 1, (1 + level) / 2)
    assert poisson_limits(deaths, 2, level) == pytest.approx((lower / 2, upper / 2), rel=1e-6)
