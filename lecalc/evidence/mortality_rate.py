"""A death rate."""

from typing import Annotated, Self

from pydantic import model_validator

from lecalc.evidence.base import Working
from lecalc.evidence.estimates import (
    Measured,
    check_counts,
    check_uncertainty,
    counted,
    ranged,
)
from lecalc.evidence.findings import Findings, Ranged
from lecalc.evidence.one_rate import OneRate
from lecalc.fields import AgeOrRange, Count, Level, PersonYears, Rate, Text
from lecalc.fields.limits import TwoLimits
from lecalc.mortality.methods import Reference


class RateOrCounts(Measured):
    """Deaths per person-year, as a number or as the two counts."""

    value: Rate | None = None
    ci: Annotated[tuple[Rate, Rate], TwoLimits] | None = None
    se: Rate | None = None
    confidence: Level | None = None
    deaths: Count | None = None
    person_years: PersonYears | None = None
    at_age: AgeOrRange | None = None
    source: Text | None = None

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        if self.deaths is not None or self.person_years is not None:
            others = (self.value, self.ci, self.se) != (None, None, None)
            check_counts(self.deaths, self.person_years, others)
        elif self.value is None:
            raise ValueError("give a `value`, or `deaths` and `person_years`.")
        else:
            check_uncertainty(self.value, self.ci, self.se)
        return self


class MortalityRate(OneRate[RateOrCounts]):
    key, annotation = "mortality_rate", RateOrCounts | None
    description, spellings = "Deaths per person-year now.", "death_rate"
    takes = ("at_age", "secular_trend")

    @property
    def deaths(self) -> int | None:
        return self.figure.deaths

    def rates(self, reference: Reference, normal: float) -> Ranged:
        given, level = self.figure, self.case.inputs.confidence
        if given.value is None:
            return counted(given.deaths or 0, given.person_years or 1, level)
        return ranged(given.value, given, level)

    def working(self, findings: Findings) -> Working | None:
        rate = Working("Observed death rate", findings.observed[0].value, "Evidence")
        return rate if self.case.inputs.secular_trend else None
