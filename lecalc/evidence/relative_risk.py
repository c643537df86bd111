"""A multiple of the table's rate."""

from collections.abc import Iterator
from typing import Annotated

from lecalc import fields, words
from lecalc.errors import Notice
from lecalc.evidence.base import WorkbookRow
from lecalc.evidence.estimates import Measured, counted, ranged
from lecalc.evidence.findings import Findings, Ranged
from lecalc.evidence.one_rate import OneRate
from lecalc.fields.limits import Keys, TwoLimits, check_uncertainty
from lecalc.mortality.methods import Reference

_LIKELY_A_PERCENTAGE = 100


class Ratio(Measured):
    """A multiple of a rate, as a number or as the deaths observed and expected."""

    is_ratio = True

    value: fields.RiskRatio | None = None
    ci: Annotated[tuple[fields.RiskRatio, fields.RiskRatio], TwoLimits] | None = None
    se: fields.Multiple | None = None  # a spread, which a plus sign does not make a loading
    confidence: fields.Level | None = None
    observed: fields.Count | None = None
    expected: fields.ExpectedDeaths | None = None
    at_age: fields.AgeOrRange | None = None
    source: fields.Text | None = None

    def check(self, keys: Keys) -> None:
        if self.observed is not None or self.expected is not None:
            both = self.observed is not None and self.expected is not None
            if not both or self.value or self.ci or self.se:
                raise ValueError(
                    "`observed` and `expected` give the ratio and its limits. Give both, alone."
                )
        if not (self.value or self.observed):
            raise ValueError("give a `value` above 0, or `observed` and `expected` deaths above 0.")
        if self.value:
            check_uncertainty(self.value, self.ci, self.se, keys, "value")

    def ranged(self, level: float) -> Ranged:
        if self.value is not None:
            return ranged(self.value, self, level)
        assert self.observed and self.expected
        return counted(self.observed, self.expected, level)


class RelativeRisk(OneRate[Ratio]):
    key = "relative_risk"
    annotation = Ratio | None
    description = "The rate as a multiple of the table's."
    spellings = "rr"
    states_ratio = True
    columns = ("observed", "expected")

    @property
    def deaths(self) -> int | None:
        return self.figure.observed

    def rates(self, reference: Reference, normal: float) -> Ranged:
        return self.figure.ranged(self.case.inputs.confidence).times(normal)

    def notices(self, years: float) -> Iterator[Notice]:
        risk = self.figure.value
        if risk is not None and risk >= _LIKELY_A_PERCENTAGE:
            yield Notice(
                "large_relative_risk",
                f"The relative risk is read as {words.plain(risk)} times the normal rate. A "
                f"mortality ratio of {words.plain(risk)}% is written {words.plain(risk / 100)}.",
            )

    def working(self, findings: Findings) -> WorkbookRow:
        ratio = self.figure.ranged(self.case.inputs.confidence).value
        return WorkbookRow("Stated relative risk", ratio, "Anchor_normal_rate*Evidence")
