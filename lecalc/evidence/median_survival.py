"""The time by which half have died."""

from lecalc import words
from lecalc.errors import Notice
from lecalc.evidence.estimates import Estimate
from lecalc.evidence.expectancy import LIMIT_CAPPED, Expectancy
from lecalc.evidence.findings import Findings, Target
from lecalc.fields import Years
from lecalc.mortality.curves import Extrapolated
from lecalc.mortality.life_table import TINY, life_expectancy, survival_time
from lecalc.mortality.methods import Reference


class MedianSurvival(Expectancy[Estimate[Years]]):
    key = "median_survival"
    annotation = Estimate[Years] | None
    description = "The additional years by which half have died."
    spellings = "median"
    one_number = True
    takes = ("at_age",)

    def target(self, reference: Reference, age: float) -> tuple[Target, tuple[Notice, ...]]:
        median, normal_median = self.figure.value, survival_time(reference.rates, age)
        if median > normal_median + TINY:
            raise self.refuse(
                f"{median:g} years is more than the normal median of {normal_median:.2f} at age "
                f"{words.plain(age, 2)}. Give additional years, not the age at death."
            )
        curve = self.normal_curve(reference, age).with_anchor_for(median, age, survival_time)
        years = life_expectancy(curve.rates(), age)
        return Target(age, life_expectancy(reference.rates, age), years, median=median), ()

    def limits(self, curve: Extrapolated, target: Target) -> Findings:
        given = self.figure.ranged(self.case.inputs.confidence)
        if given.source is None:
            return Findings.exact(curve)
        normal_median = survival_time(curve.reference.rates, target.age)
        lighter, heavier = (
            curve.with_anchor_for(min(median, normal_median), target.age, survival_time)
            for median in (given.high, given.low)
        )
        notices = (LIMIT_CAPPED,) if given.high > normal_median else ()
        return Findings(curve, lighter, heavier, (given.source,), notices=notices)
