"""A number with its uncertainty, as a case gives it and as limits."""

from collections.abc import Callable
from typing import Annotated, Any, ClassVar, Generic, Protocol, Self, TypeVar

from pydantic import ValidationInfo, model_validator

from lecalc.evidence.findings import Ranged
from lecalc.fields import AgeOrRange, Level, Shorthand, Text, Years, about, reader_in
from lecalc.fields.limits import (
    Keys,
    TwoLimits,
    check_uncertainty,
    with_two_limits,
    with_typed_parts,
    with_units_beyond_doubt,
)
from lecalc.mortality.limits import at_level, log_limits, poisson_limits

Number = TypeVar("Number", bound=float)
_MOST_DEATHS_A_YEAR = 20


def check_counts(deaths: int | None, person_years: float | None, *, with_others: bool) -> None:
    if deaths is None or person_years is None:
        raise ValueError("`deaths` and `person_years` go together. Give both.")
    if with_others:
        raise ValueError("deaths and person-years give the rate and its limits. Give them alone.")
    if deaths > _MOST_DEATHS_A_YEAR * person_years:
        raise ValueError("there are far more deaths than person-years. Are the two swapped?")


class Measured(Shorthand):
    """A mapping whose first key may be written alone, with or without its limits."""

    figure_key: ClassVar[str] = "value"
    is_ratio: ClassVar[bool] = False
    may_be_range: ClassVar[bool] = False

    @model_validator(mode="wrap")
    @classmethod
    def _with_limits(
        cls, typed: Any, validate: Callable[[Any], Self], info: ValidationInfo
    ) -> Self:
        reader = reader_in(info)
        keys = with_typed_parts(
            typed if isinstance(typed, dict) else {cls.figure_key: typed},
            cls.figure_key,
            reader,
            is_ratio=cls.is_ratio,
            may_be_range=cls.may_be_range,
        )
        keys = with_units_beyond_doubt(with_two_limits(keys, reader), cls.figure_key, reader)
        cls.check_keys(keys)
        measured = validate(keys)
        measured.check(keys)
        return measured

    @classmethod
    def check_keys(cls, keys: Keys) -> None:
        """Raise ValueError for a part that this sort of figure cannot have."""

    def check(self, keys: Keys) -> None:
        """Raise ValueError if the values, which were read from `keys`, contradict each other."""


class Estimate(Measured, Generic[Number]):
    """A number, with its uncertainty and source if they are known."""

    value: Number
    ci: Annotated[tuple[Number, Number], TwoLimits] | None = None
    se: Number | None = None
    confidence: Level | None = about("The level of `ci`, if it is not the case's.")
    at_age: AgeOrRange | None = None
    source: Text | None = None
    source_normal: Years | None = None

    def check(self, keys: Keys) -> None:
        check_uncertainty(self.value, self.ci, self.se, keys, "value")

    def ranged(self, level: float) -> Ranged:
        return ranged(self.value, self, level)


class HasLimits(Protocol):
    @property
    def ci(self) -> tuple[float, float] | None: ...
    @property
    def se(self) -> float | None: ...
    @property
    def confidence(self) -> float | None: ...


def ranged(value: float, given: HasLimits, level: float) -> Ranged:
    """The value with its limits at this confidence level."""
    if given.ci:
        low, high = (at_level(value, end, given.confidence or level, level) for end in given.ci)
        return Ranged(value, low, high, "given")
    if given.se is not None:
        low, high = log_limits(value, given.se / value, level)
        return Ranged(value, low, high, "standard_error")
    return Ranged.exact(value)


def counted(deaths: int, person_years: float, level: float) -> Ranged:
    low, high = poisson_limits(deaths, person_years, level)
    return Ranged(deaths / person_years, low, high, "poisson")
