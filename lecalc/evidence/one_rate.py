"""What the kinds that fix a death rate at one age share."""

from typing import ClassVar

from lecalc import words
from lecalc.errors import Notice
from lecalc.evidence.base import Evidence, Figure, Subject
from lecalc.evidence.findings import Findings, Ranged
from lecalc.fields import age_text
from lecalc.mortality.curves import Extrapolated
from lecalc.mortality.methods import Anchor, Reference

LIMIT_RAISED = Notice(
    "limit_raised",
    "The lower limit of the death rate is below the general population's rate, and was raised "
    "to it.",
)
# A reference rate typed back in from a report differs from the table's by rounding alone.
ROUNDING = 1e-12
# A ratio of zero has no logarithm, so a limit of zero is taken as this.
LEAST_RATIO = 1e-6
_FEW_DEATHS = 10


def below_reference(case: Subject, rate: float, normal: float, where: str) -> str:
    trend = " after the secular trend" if case.inputs.secular_trend else ""
    return (
        f"the rate {words.significant(rate)}{trend} is below the general population's "
        f"{words.significant(normal, 6)} {where}. The methods extrapolate an excess. Check the "
        "figure and its unit; for normal mortality, write `relative_risk: 1`. If it is "
        "really meant, add a `justification`."
    )


def few_deaths(deaths: int | None) -> list[Notice]:
    if deaths is None or deaths >= _FEW_DEATHS:
        return []
    counted = {0: "no deaths", 1: "1 death"}.get(deaths, f"{deaths} deaths")
    message = (
        f"The rate that is carried over the rest of life rests on {counted}, so chance weighs "
        "heavily on the result. A wider group or band of ages would be safer."
    )
    return [Notice("few_deaths", message)]


class OneRate(Evidence[Figure]):
    one_number = True
    takes: ClassVar[tuple[str, ...]] = ("at_age",)

    @property
    def anchor_age(self) -> int:
        return int(self.start_age)

    @property
    def deaths(self) -> int | None:
        """The deaths that the figure rests on, if they are known."""
        return None

    @property
    def observed(self) -> bool:
        """Whether the figure is set against the valuation year's rates."""
        return False

    def rates(self, reference: Reference, normal: float) -> Ranged:
        """The evidence as death rates, where the table's own rate is `normal`."""
        raise NotImplementedError

    def normal_rate(self, reference: Reference) -> float:
        """The general population's rate that the evidence is set against."""
        table = reference.today if self.observed else reference
        if self.span and table.mean_rate(*self.span) > 0:
            return table.mean_rate(*self.span)
        age, method = self.anchor_age, self.case.method
        declines_at_once = method == "ldr" and age >= self.case.decline.from_age
        divides_by_normal = self.states_ratio or method == "rr" or declines_at_once
        if divides_by_normal:
            return table.rate_for_ratio(age)  # which differs only in a year with no deaths
        return float(table.rates[age])

    def anchors(self, reference: Reference, rates: Ranged, normal: float) -> list[Anchor]:
        """At the figure, at its lower limit and at its upper limit.

        A lower limit is raised to normal, unless the figure itself is meant to be below normal.
        """
        below_normal = rates.value < normal - ROUNDING
        justified = bool(self.case.inputs.justification) and rates.value > 0
        if below_normal and not (self.states_ratio or justified):
            age = age_text(self.start_age) if self.span else self.anchor_age
            raise self.refuse(below_reference(self.case, rates.value, normal, f"at age {age}"))
        least_rate = normal * LEAST_RATIO if below_normal else normal
        age, observed = self.anchor_age, self.observed
        return [
            Anchor(age, max(rate, least_rate), normal, observed=observed, better=below_normal)
            for rate in rates.with_limits
        ]

    def findings(self, reference: Reference, condition_rates: Reference | None) -> Findings:
        case = self.case
        normal = self.normal_rate(reference)
        stated = self.rates(reference, normal)
        trend_factor = case.inputs.trend_factor(case.valuation_date.year)
        rates = stated.times(trend_factor)
        method, decline = case.method, case.decline
        central, lighter, heavier = (
            Extrapolated(reference, method, anchor, decline)
            for anchor in self.anchors(reference, rates, normal)
        )
        notices = few_deaths(self.deaths)
        if rates.source and rates.low < normal <= lighter.anchor.rate:
            notices.insert(0, LIMIT_RAISED)
        return Findings(
            central,
            lighter,
            heavier,
            limits_sources=(rates.source,) if rates.source else (),
            observed=(stated,),
            trend_factor=trend_factor,
            notices=tuple(notices),
        )


class ObservedRate(OneRate[Figure]):
    """A rate that was measured in some past year, and not stated against the table."""

    takes = ("at_age", "secular_trend")

    @property
    def observed(self) -> bool:
        return True
