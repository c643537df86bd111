"""A multiple of the table's rate."""

from collections.abc import Iterator
from typing import Annotated, Self

from pydantic import model_validator

from lecalc import fields, words
from lecalc.errors import Notice
from lecalc.evidence.base import Working
from lecalc.evidence.estimates import Measured, check_uncertainty, counted, ranged
from lecalc.evidence.findings import Findings, Ranged
from lecalc.evidence.one_rate import OneRate, converted
from lecalc.fields.limits import TwoLimits
from lecalc.mortality.methods import Reference

_LIKELY_A_PERCENTAGE = 100


class Ratio(Measured):
    """A multiple of a rate, as a number or as the deaths observed and expected."""

    value: fields.RelativeRisk | None = None
    ci: Annotated[tuple[fields.RelativeRisk, fields.RelativeRisk], TwoLimits] | None = None
    se: fields.Multiple | None = None  # a spread, which a plus sign does not make a loading
    confidence: fields.Level | None = None
    observed: fields.Count | None = None
    expected: fields.Expected | None = None
    at_age: fields.AgeOrRange | None = None
    source: fields.Text | None = None

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        counts = self.observed, self.expected
        if counts != (None, None) and (None in counts or self.value or self.ci or self.se):
            raise ValueError(
                "`observed` and `expected` give the ratio and its limits. Give both, alone."
            )
        if not (self.value or self.observed):
            raise ValueError("give a `value` above 0, or `observed` and `expected` deaths above 0.")
        check_uncertainty(self.value or 0, self.ci, self.se)
        return self

    def ranged(self, level: float) -> Ranged:
        if self.value is None:
            return counted(self.observed or 0, self.expected or 1, level)
        return ranged(self.value, self, level)


class RelativeRisk(OneRate[Ratio]):
    key, annotation = "relative_risk", Ratio | None
    description, spellings = "The rate as a multiple of the table's.", "rr"
    states_ratio = True
    columns = ("observed", "expected")

    @property
    def deaths(self) -> int | None:
        return self.figure.observed

    def rates(self, reference: Reference, normal: float) -> Ranged:
        return converted(self.figure.ranged(self.case.inputs.confidence), lambda it: normal * it)

    def notices(self, years: float) -> Iterator[Notice]:
        if (risk := self.figure.value or 0) >= _LIKELY_A_PERCENTAGE:
            yield Notice(
                "large_relative_risk",
                f"The relative risk is read as {words.plain(risk)} times the normal rate. A "
                f"mortality ratio of {words.plain(risk)}% is written {words.plain(risk / 100)}.",
            )

    def working(self, findings: Findings) -> Working:
        ratio = self.figure.ranged(self.case.inputs.confidence).value
        return Working("Stated relative risk", ratio, "Anchor_normal_rate*Evidence")
