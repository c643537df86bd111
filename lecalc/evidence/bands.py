"""One band of a schedule: its keys, and its rate with limits."""

import math
from collections.abc import Sequence
from typing import Annotated, Any, Self

from pydantic import Field, model_validator

from lecalc import fields
from lecalc.evidence.estimates import TwoLimits, check_counts, check_uncertainty, counted, ranged
from lecalc.evidence.findings import Ranged
from lecalc.fields import Count, Model, PersonYears, Rate, Share, Text, WholeAge
from lecalc.mortality.limits import hazard_variance, rise_limits


class ScheduleBand(Model):
    """Mortality from one whole age up to, but not including, another."""

    from_age: WholeAge
    to_age: WholeAge
    rate: Rate | None = None
    survival: Share | None = Field(
        None, description="The share of those alive at from_age who reach to_age."
    )
    cumulative_survival: Share | None = Field(
        None, description="The share of those alive at the schedule's start who reach to_age."
    )
    deaths: Count | None = None
    person_years: PersonYears | None = None
    ci: Annotated[tuple[fields.RateOrShare, fields.RateOrShare], TwoLimits] | None = None
    se: Rate | None = None
    source: Text | None = None

    @model_validator(mode="before")
    @classmethod
    def _limits_inside(cls, typed: Any) -> Any:
        """`rate: {value, ci}` is the same as `rate` with `ci` beside it."""
        for key in ("rate", "survival", "cumulative_survival"):
            inner = typed.get(key) if isinstance(typed, dict) else None
            if isinstance(inner, dict) and not set(inner) & set(typed):
                rest = {name: it for name, it in inner.items() if name != "value"}
                return {**typed, key: inner.get("value"), **rest}
        return typed

    @property
    def share(self) -> float | None:
        return self.cumulative_survival if self.survival is None else self.survival

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        if self.to_age <= self.from_age:
            raise ValueError(
                f"to_age {self.to_age} is not above from_age {self.from_age}. A band stops just "
                f"short of to_age, so one year is {self.from_age} to {self.from_age + 1}."
            )
        given = [x for x in (self.rate, self.survival, self.cumulative_survival) if x is not None]
        if self.deaths is not None or self.person_years is not None:
            check_counts(self.deaths, self.person_years, bool(given or self.ci or self.se))
        elif len(given) != 1:
            raise ValueError("give one of `rate`, `survival`, or `deaths` with `person_years`.")
        else:
            check_uncertainty(given[0], self.ci, self.se)
        if self.share is not None and not all(0 < x <= 1 for x in (self.share, *(self.ci or ()))):
            raise ValueError("a share that survives, and its limits, lie above 0 and up to 100%.")
        if self.share is None or self.se is None:
            return self
        raise ValueError("give the limits of a survival share as `ci`, not `se`.")


def _own_rates(band: ScheduleBand, level: float) -> Ranged:
    if band.deaths is not None and band.person_years:
        return counted(band.deaths, band.person_years, level)
    if band.share is None:
        return ranged(band.rate or 0.0, band.ci, band.se, level)
    alive, years = ranged(band.share, band.ci, None, level), band.to_age - band.from_age
    value, high, low = (math.log(1 / share) / years for share in alive[:3])
    return Ranged(value, low, high, alive.source)


def _later_point(band: ScheduleBand, before: ScheduleBand, level: float) -> Ranged:
    """A band that ends at a later point of a survival curve than the first."""
    assert band.share and before.share
    years, rise = band.to_age - band.from_age, math.log(before.share / band.share)
    if not band.ci:
        return Ranged(rise / years, rise / years, rise / years)
    earlier = hazard_variance(before.share, before.ci, level) if before.ci else 0.0
    total = -math.log(band.share), hazard_variance(band.share, band.ci, level)
    low, high = rise_limits(rise, earlier, *total, level)
    return Ranged(rise / years, low / years, high / years, "cumulative")


def band_rates(bands: Sequence[ScheduleBand], level: float) -> list[Ranged]:
    return [
        _later_point(band, bands[index - 1], level)
        if index and band.cumulative_survival is not None
        else _own_rates(band, level)
        for index, band in enumerate(bands)
    ]
