"""The chance of dying within a year."""

import math

from lecalc.evidence.base import WorkbookRow
from lecalc.evidence.estimates import Estimate
from lecalc.evidence.findings import Findings, Ranged
from lecalc.evidence.one_rate import ObservedRate
from lecalc.fields import Probability
from lecalc.mortality.methods import Reference


class DeathProbability(ObservedRate[Estimate[Probability]]):
    key = "death_probability"
    annotation = Estimate[Probability] | None
    description = "The chance of dying within a year."

    def rates(self, reference: Reference, normal: float) -> Ranged:
        given = self.figure.ranged(self.case.inputs.confidence)
        if given.high >= 1:
            raise self.refuse("a probability, and its limits, must be below 1.")
        return given.converted(lambda q: -math.log1p(-q))

    def working(self, findings: Findings) -> WorkbookRow:
        return WorkbookRow("Chance of dying within a year", self.figure.value, "-LN(1-Evidence)")
