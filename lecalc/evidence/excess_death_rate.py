"""Deaths per person-year above the table's rate."""

from lecalc.evidence.base import WorkbookRow
from lecalc.evidence.estimates import Estimate
from lecalc.evidence.findings import Findings, Ranged
from lecalc.evidence.one_rate import OneRate
from lecalc.fields import Rate
from lecalc.mortality.methods import Reference


class ExcessDeathRate(OneRate[Estimate[Rate]]):
    key = "excess_death_rate"
    annotation = Estimate[Rate] | None
    description = "The rate above the table's."
    spellings = "edr"

    @property
    def observed(self) -> bool:
        """At another age, the normal rate that it was measured against is not a future year's."""
        return self.anchor_age != int(self.case.age)

    def rates(self, reference: Reference, normal: float) -> Ranged:
        return self.figure.ranged(self.case.inputs.confidence).plus(normal)

    def working(self, findings: Findings) -> WorkbookRow:
        return WorkbookRow(
            "Stated excess death rate", self.figure.value, "Anchor_normal_rate+Evidence"
        )
