"""A multiple of the table's rate."""

from collections.abc import Iterator

from lecalc import fields, words
from lecalc.errors import Notice
from lecalc.evidence.base import Working
from lecalc.evidence.estimates import Estimate
from lecalc.evidence.findings import Findings, Ranged
from lecalc.evidence.one_rate import OneRate, converted
from lecalc.mortality.methods import Reference

_LIKELY_A_PERCENTAGE = 100


class Ratio(Estimate[fields.RelativeRisk]):
    se: fields.Ratio | None = None  # a spread, which a plus sign does not make a loading


class RelativeRisk(OneRate[Ratio]):
    key, annotation = "relative_risk", Ratio | None
    description, spellings = "The rate as a multiple of the table's.", "rr"
    states_ratio = True

    def rates(self, reference: Reference, normal: float) -> Ranged:
        return converted(self.figure.ranged(self.case.inputs.confidence), lambda it: normal * it)

    def notices(self) -> Iterator[Notice]:
        if (risk := self.figure.value) >= _LIKELY_A_PERCENTAGE:
            yield Notice(
                "large_relative_risk",
                f"The relative risk is read as {words.plain(risk)} times the normal rate. A "
                f"mortality ratio of {words.plain(risk)}% is written {words.plain(risk / 100)}.",
            )

    def working(self, findings: Findings) -> Working:
        return Working("Stated relative risk", self.figure.value, "Anchor_normal_rate*Evidence")
