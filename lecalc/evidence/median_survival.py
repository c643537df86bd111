"""The time by which half have died."""

from lecalc import words
from lecalc.errors import Notice
from lecalc.evidence.estimates import Estimate
from lecalc.evidence.expectancy import LIMIT_CAPPED, Expectancy
from lecalc.evidence.findings import Findings, Target
from lecalc.fields import Years
from lecalc.mortality.curves import Extrapolated
from lecalc.mortality.life_table import life_expectancy, survival_time
from lecalc.mortality.methods import Reference


class MedianSurvival(Expectancy[Estimate[Years]]):
    key, annotation = "median_survival", Estimate[Years] | None
    description, spellings = "The additional years by which half have died.", "median"
    one_number, takes = True, ("at_age",)

    def solved(self, reference: Reference, age: float) -> tuple[Target, tuple[Notice, ...]]:
        median, normal = self.figure.value, survival_time(reference.rates, age)
        if median > normal + 1e-9:
            raise self.refuse(
                f"{median:g} years is more than the normal median of {normal:.2f} at age "
                f"{words.plain(age, 2)}. Give additional years, not the age at death."
            )
        curve = self.unloaded(reference, age).with_anchor_for(median, age, survival_time)
        years, normal = (life_expectancy(rates, age) for rates in (curve.rates(), reference.rates))
        return Target(age, normal, years, median=median), ()

    def limits(self, curve: Extrapolated, target: Target) -> Findings:
        given = self.figure.ranged(self.case.inputs.confidence)
        if given.source is None:
            return Findings(curve, curve, curve)
        normal = survival_time(curve.reference.rates, target.age)
        lighter, heavier = (
            curve.with_anchor_for(min(end, normal), target.age, survival_time)
            for end in (given.high, given.low)
        )
        capped = (LIMIT_CAPPED,) * (given.high > normal)
        return Findings(curve, lighter, heavier, (given.source,), notices=capped)
