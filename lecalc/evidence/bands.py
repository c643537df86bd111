"""One band of a schedule: its keys, and its rate with limits."""

import math
from collections.abc import Callable, Sequence
from typing import Annotated, Any, Literal, Self

from pydantic import (
    Field,
    SerializeAsAny,
    ValidationInfo,
    ValidatorFunctionWrapHandler,
    WrapValidator,
    model_validator,
)

from lecalc import fields
from lecalc.evidence.estimates import check_counts, counted, ranged
from lecalc.evidence.findings import Ranged
from lecalc.fields import Count, Model, PersonYears, Rate, Share, Text, WholeAge, reader_in
from lecalc.fields.limits import (
    Keys,
    TwoLimits,
    check_uncertainty,
    with_two_limits,
    with_typed_parts,
    with_units_beyond_doubt,
)
from lecalc.mortality.limits import hazard_variance, rise_limits

_FIGURES = ("rate", "survival", "cumulative_survival", "relative_risk", "excess_death_rate")


def _unnested(keys: Keys, figure_key: str) -> Keys:
    """`rate: {value, ci}` is the same as `rate` with `ci` beside it."""
    inner = keys.get(figure_key)
    if not isinstance(inner, dict) or set(inner) & set(keys):
        return keys
    beside = {key: value for key, value in inner.items() if key != "value"}
    return keys | {figure_key: inner.get("value")} | beside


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
    relative_risk: fields.RiskRatio | None = None
    excess_death_rate: Rate | None = None
    deaths: Count | None = None
    person_years: PersonYears | None = None
    ci: Annotated[tuple[fields.RateOrShare, fields.RateOrShare], TwoLimits] | None = None
    se: Rate | None = None
    confidence: fields.Level | None = None
    source: Text | None = None

    @property
    def form(self) -> Literal["level", "ratio", "excess"]:
        if self.relative_risk is not None:
            return "ratio"
        return "level" if self.excess_death_rate is None else "excess"

    @property
    def share(self) -> float | None:
        return self.cumulative_survival if self.survival is None else self.survival

    @model_validator(mode="wrap")
    @classmethod
    def _with_limits(
        cls, typed: Any, validate: Callable[[Any], Self], info: ValidationInfo
    ) -> Self:
        if not isinstance(typed, dict):
            return validate(typed)
        keys, reader = typed, reader_in(info)
        for key in _FIGURES:
            keys = _unnested(keys, key)
            keys = with_typed_parts(keys, key, reader, is_ratio=key == "relative_risk")
        keys = with_two_limits(keys, reader)
        for key in _FIGURES:
            keys = with_units_beyond_doubt(keys, key, reader)
        band = validate(keys)
        band._check_ages()
        band._check_one_figure(keys)
        band._check_bounds()
        return band

    def _check_ages(self) -> None:
        if self.to_age <= self.from_age:
            raise ValueError(
                f"to_age {self.to_age} is not above from_age {self.from_age}. A band stops just "
                f"short of to_age, so one year is {self.from_age} to {self.from_age + 1}."
            )

    def _check_one_figure(self, keys: Keys) -> None:
        given = [key for key in _FIGURES if getattr(self, key) is not None]
        if self.deaths is not None or self.person_years is not None:
            with_others = bool(given or self.ci or self.se)
            check_counts(self.deaths, self.person_years, with_others=with_others)
        elif len(given) == 1:
            check_uncertainty(getattr(self, given[0]), self.ci, self.se, keys, given[0])
        else:
            raise ValueError(
                "give one of `rate`, `survival`, `relative_risk`, `excess_death_rate`, or `deaths` "
                "with `person_years`."
            )

    def _check_bounds(self) -> None:
        if self.relative_risk == 0:
            raise ValueError("a relative risk must be above 0.")
        if self.share is None:
            return
        if not all(0 < share <= 1 for share in (self.share, *(self.ci or ()))):
            raise ValueError("a share that survives, and its limits, lie above 0 and up to 100%.")
        if self.se is not None:
            raise ValueError("give the limits of a survival share as `ci`, not `se`.")


class RatioBand(ScheduleBand):
    """Its limits are ratios too."""

    ci: Annotated[tuple[fields.RiskRatio, fields.RiskRatio], TwoLimits] | None = None
    se: fields.Multiple | None = None


def _as_its_kind(typed: Any, validate: ValidatorFunctionWrapHandler, info: ValidationInfo) -> Any:
    if isinstance(typed, dict) and typed.get("relative_risk") is not None:
        return RatioBand.model_validate(typed, context=info.context)
    return validate(typed)


AnyBand = Annotated[SerializeAsAny[ScheduleBand], WrapValidator(_as_its_kind)]


def mean_rate(alive: Ranged, years: float) -> Ranged:
    """−ln(share) / years. The higher share gives the lower rate."""

    def rate(share: float) -> float:
        return math.log(1 / min(share, 1.0)) / years

    return Ranged(rate(alive.value), rate(alive.high), rate(alive.low), alive.source)


def _own_rates(band: ScheduleBand, level: float) -> Ranged:
    if band.deaths is not None and band.person_years:
        return counted(band.deaths, band.person_years, level)
    if band.share is not None:
        return mean_rate(ranged(band.share, band, level), band.to_age - band.from_age)
    figure = band.rate or band.relative_risk or band.excess_death_rate or 0.0  # only one is given
    return ranged(figure, band, level)


def _variance_at_end(band: ScheduleBand, level: float) -> float:
    """Of −ln(cumulative survival)."""
    if not band.ci or not band.share:
        return 0.0
    return hazard_variance(band.share, band.ci, band.confidence or level)


def _later_point(band: ScheduleBand, before: ScheduleBand, level: float) -> Ranged:
    """A band that ends at a later point of a survival curve than the first."""
    assert band.share and before.share
    years = band.to_age - band.from_age
    band_hazard = math.log(before.share / band.share)  # the rise in −ln(survival) over it
    if not band.ci:
        return Ranged.exact(band_hazard / years)
    low, high = rise_limits(
        band_hazard,
        earlier_variance=_variance_at_end(before, level),
        hazard=-math.log(band.share),
        variance=_variance_at_end(band, level),
        level=level,
    )
    return Ranged(band_hazard / years, low / years, high / years, "cumulative")


def band_figures(bands: Sequence[ScheduleBand], level: float) -> list[Ranged]:
    """Each band's death rate, or its ratio or excess if it gives one of those."""
    rates = []
    for index, band in enumerate(bands):
        if index > 0 and band.cumulative_survival is not None:
            rates.append(_later_point(band, bands[index - 1], level))
        else:
            rates.append(_own_rates(band, level))
    return rates
