"""A number with its uncertainty, as a case gives it and as limits."""

from typing import Annotated, Any, Generic, Protocol, Self, TypeVar

from pydantic import model_validator

from lecalc import words
from lecalc.evidence.findings import Ranged
from lecalc.fields import AgeOrRange, Level, Shorthand, Text, Years, about
from lecalc.fields.limits import TwoLimits, printed
from lecalc.mortality.limits import at_level, log_limits, poisson_limits
from lecalc.reading.text import quoted

N = TypeVar("N", bound=float)


def check_uncertainty(value: float, ci: tuple[float, float] | None, se: float | None) -> None:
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


def check_counts(deaths: int | None, person_years: float | None, others: bool) -> None:
    if deaths is None or person_years is None:
        raise ValueError("`deaths` and `person_years` go together. Give both.")
    if others:
        raise ValueError("deaths and person-years give the rate and its limits. Give them alone.")
    if deaths > 20 * person_years:
        raise ValueError("there are far more deaths than person-years. Are the two swapped?")


def with_printed_limits(typed: Any, key: str) -> Any:
    """`1.2% (0.9-1.6%)` under `key` is that value with its `ci`."""
    if not isinstance(typed, dict) or not (found := printed(typed.get(key))):
        return typed
    if len(found.inside) != 2 or typed.get("ci"):
        raise ValueError(
            f"{quoted(typed[key])} needs two limits in its brackets, given once, as in "
            "1.2% (0.9-1.6%). A standard error goes beside the value, as `se`."
        )
    return {
        **typed,
        key: found.value,
        "ci": found.inside,
        "confidence": found.level or typed.get("confidence"),
    }


class Measured(Shorthand):
    """A mapping whose first key may be written alone, with or without its limits."""

    @model_validator(mode="before")
    @classmethod
    def _first_key_alone(cls, typed: Any) -> Any:
        first = next(iter(cls.__pydantic_fields__))
        return with_printed_limits(typed if isinstance(typed, dict) else {first: typed}, first)


class Estimate(Measured, Generic[N]):
    """A number, with its uncertainty and source if they are known."""

    value: N
    ci: Annotated[tuple[N, N], TwoLimits] | None = None
    se: N | None = None
    confidence: Level | None = about("The level of `ci`, if it is not the case's.")
    at_age: AgeOrRange | None = None
    source: Text | None = None
    source_normal: Years | None = None

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        check_uncertainty(self.value, self.ci, self.se)
        return self

    def ranged(self, level: float) -> Ranged:
        return ranged(self.value, self, level)


class Limited(Protocol):
    @property
    def ci(self) -> tuple[float, float] | None: ...
    @property
    def se(self) -> float | None: ...
    @property
    def confidence(self) -> float | None: ...


def ranged(value: float, given: Limited, level: float) -> Ranged:
    if given.ci:
        low, high = (at_level(value, end, given.confidence or level, level) for end in given.ci)
        return Ranged(value, low, high, "given")
    if given.se is not None:
        return Ranged(value, *log_limits(value, given.se / value, level), source="standard_error")
    return Ranged(value, value, value)


def counted(deaths: int, person_years: float, level: float) -> Ranged:
    low, high = poisson_limits(deaths, person_years, level)
    return Ranged(deaths / person_years, low, high, "poisson")
