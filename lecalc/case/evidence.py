"""The evidence that a case can give about a person's mortality."""

import re
from typing import Annotated, Any, Generic, Literal, Self, TypeVar

from pydantic import BeforeValidator, Field, GetJsonSchemaHandler, model_validator

from lecalc import words
from lecalc.case import fields
from lecalc.case.fields import Age, Count, Model, PersonYears, Rate, Share, Text, WholeAge, Years
from lecalc.reading.names import SEXES, Choices

N = TypeVar("N", bound=float)

MOTOR = Choices(
    {
        "cannot_lift_head": "cant_lift_head does_not_lift_head unable_to_lift_head",
        "lifts_head": "lifts_head_or_chest lifts_chest can_lift_head",
        "rolls_or_sits": "rolls sits rolls_sits rolls_and_sits rolls_and_or_sits "
        "rolls_sits_cannot_walk",
        "walks_unaided": "walks_independently walks_without_support",
    }
)
FEEDING = Choices(
    {
        "tube_fed": "tf tube tubefed tube_feeding gastrostomy gastrostomy_fed peg peg_fed g_tube",
        "fed_by_others": "fbo fed_orally_by_others",
        "self_feeds": "sf self self_feeding self_fed self_feed feeds_self",
    }
)
Motor = Literal["cannot_lift_head", "lifts_head", "rolls_or_sits", "walks_unaided"]
Feeding = Literal["tube_fed", "fed_by_others", "self_feeds"]


def _unit(typed: object) -> str:
    found = re.search(r" ?(?:[%‰/]|per\b).*", str(typed)[:200])
    return found[0] if found else ""


def _two_limits(typed: Any) -> Any:
    if isinstance(typed, str):
        typed = re.split(r" to |; ?|, |(?<=[0-9%]) ?[-–—] ?", typed[:200].strip("()[] "))
        if len(typed) == 2 and not _unit(typed[0]):  # 0.9-1.6%
            typed[0] += _unit(typed[1])
    if isinstance(typed, dict) and set(typed) == {"lower", "upper"}:
        typed = [typed["lower"], typed["upper"]]
    if not isinstance(typed, list | tuple) or len(typed) != 2 or None in typed:
        raise ValueError("two limits are needed, as in `ci: [0.008, 0.016]`.")
    if bool(_unit(typed[0])) != bool(_unit(typed[1])) and str(typed[0]) not in ("0", "0.0"):
        raise ValueError("one limit has a unit and the other has none. Write both the same way.")
    if fields.is_loading(typed[0]) != fields.is_loading(typed[1]):
        raise ValueError("one limit has a plus sign and the other has none. Write both alike.")
    return typed


TwoLimits = BeforeValidator(_two_limits)


def _check_uncertainty(value: float, ci: tuple[float, float] | None, se: float | None) -> None:
    if ci and se is not None:
        raise ValueError("both `ci` and `se` are given. Keep one.")
    if ci and not ci[0] <= value <= ci[1]:
        low, high, shown = (words.significant(number, 6) for number in (*ci, value))
        raise ValueError(
            f"the limits {low} to {high} exclude the value {shown}. Write the lower limit first, "
            "in the same unit as the value."
        )
    if se is not None and se >= value:
        raise ValueError(
            f"the standard error {se:g} is not smaller than the value {value:g}. Write it in the "
            "same unit as the value, or give the limits as `ci`."
        )


def _check_counts(deaths: int | None, person_years: float | None, others: bool) -> None:
    if deaths is None or person_years is None:
        raise ValueError("`deaths` and `person_years` go together. Give both.")
    if others:
        raise ValueError("deaths and person-years give the rate and its limits. Give them alone.")
    if deaths > 20 * person_years:
        raise ValueError("there are far more deaths than person-years. Are the two swapped?")


class Shorthand(Model):
    """A mapping whose first key can be written alone."""

    @model_validator(mode="before")
    @classmethod
    def _first_key_alone(cls, typed: Any) -> Any:
        if isinstance(typed, dict):
            return typed
        return {next(iter(cls.__pydantic_fields__)): typed}

    @classmethod
    def __get_pydantic_json_schema__(cls, schema: Any, handler: GetJsonSchemaHandler) -> Any:
        described = handler(schema)
        handler.resolve_ref_schema(described)["type"] = ["object", "number", "string"]
        return described


class Estimate(Shorthand, Generic[N]):
    """A number, with its uncertainty and source if they are known."""

    value: N
    ci: Annotated[tuple[N, N], TwoLimits] | None = None
    se: N | None = None
    at_age: Age | None = None
    source: Text | None = None
    source_normal: Years | None = None

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        _check_uncertainty(self.value, self.ci, self.se)
        return self


class RelativeRisk(Estimate[fields.RelativeRisk]):
    se: fields.Ratio | None = None  # a spread, which a plus sign does not make a loading


class MortalityRate(Shorthand):
    """Deaths per person-year, as a number or as the two counts."""

    value: Rate | None = None
    ci: Annotated[tuple[Rate, Rate], TwoLimits] | None = None
    se: Rate | None = None
    deaths: Count | None = None
    person_years: PersonYears | None = None
    at_age: Age | None = None
    source: Text | None = None

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        if self.deaths is not None or self.person_years is not None:
            others = (self.value, self.ci, self.se) != (None, None, None)
            _check_counts(self.deaths, self.person_years, others)
        elif self.value is None:
            raise ValueError("give a `value`, or `deaths` and `person_years`.")
        else:
            _check_uncertainty(self.value, self.ci, self.se)
        return self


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
            _check_counts(self.deaths, self.person_years, bool(given or self.ci or self.se))
        elif len(given) != 1:
            raise ValueError("give one of `rate`, `survival`, or `deaths` with `person_years`.")
        else:
            _check_uncertainty(given[0], self.ci, self.se)
        if self.share is not None and not all(0 < x <= 1 for x in (self.share, *(self.ci or ()))):
            raise ValueError("a share that survives, and its limits, lie above 0 and up to 100%.")
        if self.share is None or self.se is None:
            return self
        raise ValueError("give the limits of a survival share as `ci`, not `se`.")


class Profile(Model):
    """A category of the 2008 cerebral palsy table."""

    motor: Annotated[Motor, fields.choice(MOTOR)]
    feeding: Annotated[Feeding, fields.choice(FEEDING)] | None = None
    weight: Share | None = None
    extrapolate: fields.Flag = False
    deaths: Count | None = None
    source: Text | None = None

    @model_validator(mode="after")
    def _published(self) -> Self:
        if self.feeding is None and self.motor != "walks_unaided":
            raise ValueError("`feeding` is missing. Write tube_fed, fed_by_others or self_feeds.")
        if self.feeding and (self.motor, self.feeding) in _UNPUBLISHED:
            raise ValueError(
                f"the 2008 table has no figure for '{words.category(self.motor, self.feeding)}', "
                "which its authors say must be treated individually, and `extrapolate` cannot "
                "supply one. List the nearest categories, each with a `weight`, or give "
                "`life_expectancy` or `mortality_schedule` from another source."
            )
        if self.deaths == 0:
            raise ValueError("`deaths` must be 1 or more.")
        return self


_UNPUBLISHED = {
    ("cannot_lift_head", "self_feeds"),
    ("lifts_head", "self_feeds"),
    ("walks_unaided", "tube_fed"),
}


class StudyTerm(Model):
    """One term of the Cox model behind a schedule."""

    name: Text
    hazard_ratio: fields.Ratio
    lower: fields.Ratio
    upper: fields.Ratio


class Study(Model):
    """What `lecalc fit` records of the study behind a schedule, for the report to describe."""

    file: Text
    fingerprint: Text
    source: Text | None = None
    subjects: Count
    deaths: Count
    person_years: PersonYears
    dropped: Count = 0
    profile: Text | None = None
    sex: Annotated[str, fields.choice(SEXES)] | None = None
    terms: tuple[StudyTerm, ...] = ()
    time_scale: Annotated[str, fields.choice(Choices({"age": ""}))] | None = None
    proportional_hazards_p: Share | None = None
    confidence: fields.Level = 0.95
    correlations: tuple[tuple[fields.Correlation, ...], ...] = ()  # between the bands' rates
