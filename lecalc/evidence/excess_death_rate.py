"""Deaths per person-year above the table's rate."""

from lecalc.evidence.base import Working
from lecalc.evidence.estimates import Estimate
from lecalc.evidence.findings import Findings, Ranged
from lecalc.evidence.one_rate import OneRate, converted
from lecalc.fields import Rate
from lecalc.mortality.methods import Reference


class ExcessDeathRate(OneRate[Estimate[Rate]]):
    key, annotation = "excess_death_rate", Estimate[Rate] | None
    description, spellings = "The rate above the table's.", "edr"

    @property
    def observed(self) -> bool:
        return self.age != int(self.case.age)

    def rates(self, reference: Reference, normal: float) -> Ranged:
        return converted(self.figure.ranged(self.case.inputs.confidence), lambda it: normal + it)

    def working(self, findings: Findings) -> Working:
        return Working("Stated excess death rate", self.figure.value, "Anchor_normal_rate+Evidence")
