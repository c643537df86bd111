"""A person's whole mortality curve, and solving it for a given life expectancy."""

import math
from collections.abc import Callable
from typing import Literal, NamedTuple, TypeVar

import numpy as np

from lecalc.mortality.life_table import CERTAIN_DEATH, LAST_AGE, TINY, Floats, life_expectancy
from lecalc.mortality.methods import (
    Anchor,
    Decline,
    Method,
    NoResultError,
    Reference,
    extrapolate,
    table_rated_on,
)
from lecalc.mortality.roots import solve

Measure = Callable[[Floats, float], float]  # from rates and an age to years
# A band's flat rate, or a rating up in infancy, can pass the normal figure by a few days.
ABOVE_NORMAL = 0.02


class Band(NamedTuple):
    """A rate that holds from one whole age up to another, and the mean reference rate there.

    A `ratio` or an `excess` holds against each year's own reference rate; `rate` is the mean.
    """

    from_age: int
    to_age: int
    rate: float
    reference_rate: float
    form: Literal["level", "ratio", "excess"] = "level"

    @property
    def figure(self) -> float:
        if self.form == "level":
            return self.rate
        if self.form == "ratio":
            return self.rate / self.reference_rate
        return self.rate - self.reference_rate

    def rates(self, reference: Reference) -> Floats | float:
        if self.form == "level":
            return self.rate
        normal = reference.rates[self.from_age : self.to_age]
        return normal * self.figure if self.form == "ratio" else normal + self.figure

    def anchor(self, reference: Reference) -> Anchor:
        """The band as an anchor, at the year of age that holds its midpoint.

        The methods carry an excess, so a level band that is below normal by chance carries none.
        """
        normal = reference.today.mean_rate(self.from_age, self.to_age)
        middle = (self.from_age + self.to_age) // 2
        if self.form == "ratio":
            return Anchor(middle, self.rate, self.reference_rate, better=self.figure < 1)
        if self.form == "excess":
            return Anchor(middle, normal + self.figure, normal, observed=True)
        return Anchor(middle, max(self.rate, normal), normal, observed=True)

    def ratio_as_anchor(self, reference: Reference, age: int) -> Anchor:
        """A band's ratio as an anchor at one of its ages."""
        normal = reference.rate_for_ratio(age)
        return Anchor(age, normal * self.figure, normal, better=self.figure < 1)


class Loading(NamedTuple):
    """What acts on a finished curve: (its rate + `added`) × `multiplied` × `scale`."""

    added: Floats | float = 0.0
    multiplied: Floats | float = 1.0
    scale: float = 1.0  # solved for, to give an adjusted life expectancy

    def on(self, rates: Floats) -> Floats:
        loaded = np.maximum(rates + self.added, 0.0) * self.multiplied * self.scale
        return np.where(rates >= CERTAIN_DEATH, rates, loaded)  # a table still ends where it ends


class Extrapolated(NamedTuple):
    """Known rates inside the bands, and a method run from the anchor everywhere else."""

    reference: Reference
    method: Method
    anchor: Anchor
    decline: Decline
    bands: tuple[Band, ...] = ()
    excess_factor: float = 1.0  # what `with_excess` has already applied
    loading: Loading | None = None

    def rates(self, method: Method | None = None) -> Floats:
        rates = extrapolate(method or self.method, self.reference, self.anchor, self.decline)
        for band in self.bands:
            rates[band.from_age : band.to_age] = band.rates(self.reference)
        return self.loading.on(rates) if self.loading else rates

    def with_excess(self, factor: float) -> "Extrapolated":
        """Every excess death rate that the evidence fixes, multiplied by `factor`."""

        def scaled(known: Anchor | Band) -> float:
            if isinstance(known, Band) and known.rate < known.reference_rate:
                return known.rate
            return known.reference_rate + factor * (known.rate - known.reference_rate)

        return self._replace(
            anchor=self.anchor._replace(rate=scaled(self.anchor), shift=None),
            bands=tuple(band._replace(rate=scaled(band)) for band in self.bands),
            excess_factor=self.excess_factor * factor,
        )

    def with_anchor_for(
        self, years: float, age: float, measure: Measure = life_expectancy
    ) -> "Extrapolated":
        """The anchor moved so that the life expectancy at `age` is `years`; bands stay."""
        anchor = self.anchor._replace(better=False)

        def with_excess_rate(excess: float) -> Extrapolated:
            rate = anchor.reference_rate + excess
            return self._replace(anchor=anchor._replace(rate=rate, shift=None))

        def with_shift(shift: float) -> Extrapolated:
            rate = table_rated_on(self.reference, anchor).rate_at(anchor.age + shift)
            return self._replace(anchor=anchor._replace(rate=rate, shift=shift))

        # The shift jumps as the rate passes the young adult peak, so it is solved for directly.
        if self.method == "rate_up":
            return _solved(with_shift, years, age, LAST_AGE, measure)
        return _solved(with_excess_rate, years, age, CERTAIN_DEATH, measure)

    def solved_for(self, years: float, age: float, like: "Curve | None" = None) -> "Extrapolated":
        """The whole curve moved so that the life expectancy at `age` is `years`.

        A curve at a limit is moved in the same way as the central one, which is `like`.
        """
        if _needs_scaling(like or self, years, age):
            return _scaled(self, years, age)
        if self.bands:
            return _solved(self.with_excess, years, age, _GREATEST_FACTOR)
        return self.with_anchor_for(years, age)


class OwnRates(NamedTuple):
    """A condition's own life table, which needs no extrapolation."""

    reference: Reference
    own_rates: Floats
    excess_factor: float = 1.0
    loading: Loading | None = None

    def rates(self) -> Floats:
        excess = np.maximum(self.own_rates - self.reference.rates, 0.0)
        excess[self.own_rates >= CERTAIN_DEATH] = 0.0  # the table still ends where it ends
        rates = self.own_rates + (self.excess_factor - 1) * excess
        return self.loading.on(rates) if self.loading else rates

    def with_excess(self, factor: float) -> "OwnRates":
        return self._replace(excess_factor=self.excess_factor * factor)

    def solved_for(self, years: float, age: float, like: "Curve | None" = None) -> "OwnRates":
        if _needs_scaling(like or self, years, age):
            return _scaled(self, years, age)
        return _solved(self.with_excess, years, age, _GREATEST_FACTOR)


Curve = Extrapolated | OwnRates
CurveT = TypeVar("CurveT", Extrapolated, OwnRates)

_GREATEST_FACTOR = 1e5
_GREATEST_SCALE = 1000


def _needs_scaling(curve: Curve, years: float, age: float) -> bool:
    """Whether moving the excess would not do: there are risk factors, or there is no excess."""
    normal = life_expectancy(curve.reference.rates, age)
    if isinstance(curve, Extrapolated) and curve.method == "rate_up" and curve.anchor.older_person:
        with_no_rating = life_expectancy(curve.anchor.older_person.rates, age)
        if years > with_no_rating:  # on the older person's rates, which is short of normal
            return True
    better = isinstance(curve, Extrapolated) and curve.anchor.better
    longer = years > normal + TINY or life_expectancy(curve.rates(), age) > normal + ABOVE_NORMAL
    return bool(curve.loading or better or longer)


def _scaled(curve: CurveT, years: float, age: float) -> CurveT:
    """Every rate multiplied by the one factor that gives `years`."""
    loading = curve.loading or Loading()

    def with_scale(scale: float) -> CurveT:
        return curve._replace(loading=loading._replace(scale=scale))

    return _solved(with_scale, years, age, _GREATEST_SCALE)


def _solved(
    family: Callable[[float], CurveT],
    years: float,
    age: float,
    strongest: float,
    measure: Measure = life_expectancy,
) -> CurveT:
    """The member of a family of curves, from family(0) to family(strongest), that gives `years`."""

    # The reciprocal is close to a straight line in the excess, so few steps are needed.
    def reciprocal(strength: float) -> float:
        return 1 / measure(family(strength).rates(), age)

    if years > 0 and math.isfinite(1 / years):
        if abs(reciprocal(0.0) - 1 / years) < 1e-11:  # past the parity age, nothing else is defined
            return family(0.0)
        for high in (strongest / 1000, strongest / 30, strongest):
            strength = solve(reciprocal, 1 / years, 0.0, high)
            if strength is not None:
                return family(strength)
    raise NoResultError(f"no mortality curve of this kind gives {years:.2f} years")
