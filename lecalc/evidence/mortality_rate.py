"""A death rate."""

from typing import Annotated

from lecalc.evidence.base import WorkbookRow
from lecalc.evidence.estimates import (
    Measured,
    check_counts,
    counted,
    ranged,
)
from lecalc.evidence.findings import Findings, Ranged
from lecalc.evidence.one_rate import ObservedRate
from lecalc.fields import AgeOrRange, Count, Level, PersonYears, Rate, Text
from lecalc.fields.limits import Keys, TwoLimits, check_uncertainty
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

    def check(self, keys: Keys) -> None:
        if self.deaths is not None or self.person_years is not None:
            with_others = (self.value, self.ci, self.se) != (None, None, None)
            check_counts(self.deaths, self.person_years, with_others=with_others)
        elif self.value is None:
            raise ValueError("give a `value`, or `deaths` and `person_years`.")
        else:
            check_uncertainty(self.value, self.ci, self.se, keys, "value")


class MortalityRate(ObservedRate[RateOrCounts]):
    key = "mortality_rate"
    annotation = RateOrCounts | None
    description = "Deaths per person-year now."
    spellings = "death_rate"

    @property
    def deaths(self) -> int | None:
        return self.figure.deaths

    def rates(self, reference: Reference, normal: float) -> Ranged:
        given, level = self.figure, self.case.inputs.confidence
        if given.value is not None:
            return ranged(given.value, given, level)
        assert given.deaths is not None and given.person_years
        return counted(given.deaths, given.person_years, level)

    def working(self, findings: Findings) -> WorkbookRow | None:
        if not self.case.inputs.secular_trend:
            return None  # the figure is the anchor's rate as it stands
        return WorkbookRow("Observed death rate", findings.observed[0].value, "Evidence")
