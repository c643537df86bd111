"""One band of a schedule: its keys, and its rate with limits."""

import math
from collections.abc import Sequence
from typing import Annotated, Any, Literal, Self

from pydantic import Field, SerializeAsAny, WrapValidator, model_validator

from lecalc import fields
from lecalc.evidence.estimates import (
    check_counts,
    check_uncertainty,
    counted,
    ranged,
    with_printed_limits,
)
from lecalc.evidence.findings import Ranged
from lecalc.fields import Count, Model, PersonYears, Rate, Share, Text, WholeAge
from lecalc.fields.limits import TwoLimits
from lecalc.mortality.limits import hazard_variance, rise_limits

_FIGURES = ("rate", "survival", "cumulative_survival", "relative_risk", "excess_death_rate")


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
    relative_risk: fields.RelativeRisk | None = None
    excess_death_rate: Rate | None = None
    deaths: Count | None = None
    person_years: PersonYears | None = None
    ci: Annotated[tuple[fields.RateOrShare, fields.RateOrShare], TwoLimits] | None = None
    se: Rate | None = None
    confidence: fields.Level | None = None
    source: Text | None = None

    @model_validator(mode="before")
    @classmethod
    def _limits_inside(cls, typed: Any) -> Any:
        """`rate: {value, ci}` is the same as `rate` with `ci` beside it."""
        for key in _FIGURES:
            typed = with_printed_limits(typed, key)
            inner = typed.get(key) if isinstance(typed, dict) else None
            if isinstance(inner, dict) and not set(inner) & set(typed):
                rest = {name: it for name, it in inner.items() if name != "value"}
                return {**typed, key: inner.get("value"), **rest}
        return typed

    @property
    def form(self) -> Literal["level", "ratio", "excess"]:
        if self.relative_risk is not None:
            return "ratio"
        return "level" if self.excess_death_rate is None else "excess"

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
        given = [figure for key in _FIGURES if (figure := getattr(self, key)) is not None]
        if self.deaths is not None or self.person_years is not None:
            check_counts(self.deaths, self.person_years, bool(given or self.ci or self.se))
        elif len(given) != 1:
            raise ValueError(
                "give one of `rate`, `survival`, `relative_risk`, `excess_death_rate`, or `deaths` "
                "with `person_years`."
            )
        else:
            check_uncertainty(given[0], self.ci, self.se)
        if self.share is not None and not all(0 < x <= 1 for x in (self.share, *(self.ci or ()))):
            raise ValueError("a share that survives, and its limits, lie above 0 and up to 100%.")
        if self.relative_risk == 0:
            raise ValueError("a relative risk must be above 0.")
        if self.share is None or self.se is None:
            return self
        raise ValueError("give the limits of a survival share as `ci`, not `se`.")


class RatioBand(ScheduleBand):
    """Its limits are ratios too."""

    ci: Annotated[tuple[fields.RelativeRisk, fields.RelativeRisk], TwoLimits] | None = None
    se: fields.Multiple | None = None


def _as_its_kind(typed: Any, read: Any, info: Any) -> Any:
    ratio = isinstance(typed, dict) and typed.get("relative_risk") is not None
    return RatioBand.model_validate(typed, context=info.context) if ratio else read(typed)


AnyBand = Annotated[SerializeAsAny[ScheduleBand], WrapValidator(_as_its_kind)]


def _own_rates(band: ScheduleBand, level: float) -> Ranged:
    if band.deaths is not None and band.person_years:
        return counted(band.deaths, band.person_years, level)
    if band.share is None:
        return ranged(band.rate or band.relative_risk or band.excess_death_rate or 0.0, band, level)
    alive, years = ranged(band.share, band, level), band.to_age - band.from_age
    value, high, low = (math.log(1 / min(share, 1.0)) / years for share in alive[:3])
    return Ranged(value, low, high, alive.source)


def _later_point(band: ScheduleBand, before: ScheduleBand, level: float) -> Ranged:
    """A band that ends at a later point of a survival curve than the first."""
    assert band.share and before.share
    years, rise = band.to_age - band.from_age, math.log(before.share / band.share)
    if not band.ci:
        return Ranged(rise / years, rise / years, rise / years)
    earlier = (
        hazard_variance(before.share, before.ci, before.confidence or level) if before.ci else 0.0
    )
    total = -math.log(band.share), hazard_variance(band.share, band.ci, band.confidence or level)
    low, high = rise_limits(rise, earlier, *total, level)
    return Ranged(rise / years, low / years, high / years, "cumulative")


def band_rates(bands: Sequence[ScheduleBand], level: float) -> list[Ranged]:
    """For a band that gives a ratio or an excess, that figure."""
    return [
        _later_point(band, bands[index - 1], level)
        if index and band.cumulative_survival is not None
        else _own_rates(band, level)
        for index, band in enumerate(bands)
    ]
