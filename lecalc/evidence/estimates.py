"""A number with its uncertainty, as a case gives it and as limits."""

import re
from typing import Annotated, Any, Generic, Self, TypeVar

from pydantic import BeforeValidator, model_validator

from lecalc import fields, words
from lecalc.evidence.findings import Ranged
from lecalc.fields import Age, Shorthand, Text, Years
from lecalc.mortality.limits import log_limits, poisson_limits

N = TypeVar("N", bound=float)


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
        check_uncertainty(self.value, self.ci, self.se)
        return self

    def ranged(self, level: float) -> Ranged:
        return ranged(self.value, self.ci, self.se, level)


def ranged(value: float, ci: tuple[float, float] | None, se: float | None, level: float) -> Ranged:
    if ci:
        return Ranged(value, *ci, "given")
    if se is not None:
        return Ranged(value, *log_limits(value, se / value, level), source="standard_error")
    return Ranged(value, value, value)


def counted(deaths: int, person_years: float, level: float) -> Ranged:
    low, high = poisson_limits(deaths, person_years, level)
    return Ranged(deaths / person_years, low, high, "poisson")
