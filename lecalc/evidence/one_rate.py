"""What the kinds that fix a death rate at one age share."""

from collections.abc import Callable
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
_FEW_DEATHS = 10


def below_reference(case: Subject, rate: float, normal: float, where: str) -> str:
    trend = " after the secular trend" if case.inputs.secular_trend else ""
    return (
        f"the rate {words.significant(rate)}{trend} is below the general population's "
        f"{words.significant(normal, 6)} {where}. The methods extrapolate an excess. Check the "
        "figure and its unit; for normal mortality, write `relative_risk: 1`. If it is "
        "really meant, add a `justification`."
    )


def few_deaths(deaths: int | None) -> tuple[Notice, ...]:
    if deaths is None or deaths >= _FEW_DEATHS:
        return ()
    message = (
        f"The rate that is carried over the rest of life rests on {deaths or 'no'} "
        f"death{'s' * (deaths != 1)}, so chance weighs heavily on the result. A wider group or "
        "band of ages would be safer."
    )
    return (Notice("few_deaths", message),)


def converted(given: Ranged, convert: Callable[[float], float]) -> Ranged:
    return Ranged(convert(given.value), convert(given.low), convert(given.high), given.source)


class OneRate(Evidence[Figure]):
    one_number = True
    takes: ClassVar[tuple[str, ...]] = ("at_age",)

    @property
    def age(self) -> int:
        return int(self.ages[0])

    @property
    def deaths(self) -> int | None:
        """Behind the figure, if they are known."""
        return None

    @property
    def observed(self) -> bool:
        """Whether the figure is set against the valuation year's rates."""
        return "secular_trend" in self.takes

    def rates(self, reference: Reference, normal: float) -> Ranged:
        """The evidence as death rates, where the table's own is `normal`."""
        raise NotImplementedError

    def anchors(self, rates: Ranged, normal: float) -> list[Anchor]:
        """At the figure and at each of its limits."""
        age, observed = self.age, self.observed
        if rates.value >= normal - ROUNDING:
            return [Anchor(age, max(rate, normal), normal, None, observed) for rate in rates[:3]]
        if not (self.states_ratio or (self.case.inputs.justification and rates.value)):
            where = f"at age {age_text(self.ages[0], 0) if self.span else age}"
            raise self.refuse(below_reference(self.case, rates.value, normal, where))
        least = normal * 1e-6  # a ratio of zero has no logarithm
        return [Anchor(age, max(r, least), normal, None, observed, True) for r in rates[:3]]

    def findings(self, reference: Reference, own: Reference | None) -> Findings:
        case, age, method, decline = self.case, self.age, self.case.method, self.case.decline
        table = reference.today if self.observed else reference
        as_ratio = (
            self.states_ratio or method == "rr" or (method == "ldr" and age >= decline.from_age)
        )
        normal = table.rate_for_ratio(age) if as_ratio else float(table.rates[age])
        normal = (self.span and table.mean_rate(*self.span)) or normal
        rates, factor = (
            self.rates(reference, normal),
            case.inputs.trend_factor(case.valuation_date.year),
        )
        anchors = self.anchors(converted(rates, lambda rate: rate * factor), normal)
        curves = (Extrapolated(reference, method, anchor, decline) for anchor in anchors)
        raised = rates.source and rates.low * factor < normal and anchors[1].rate >= normal
        notices = (LIMIT_RAISED,) * bool(raised) + few_deaths(self.deaths)
        central, lighter, heavier = curves
        sources = (rates.source,) if rates.source else ()
        return Findings(central, lighter, heavier, sources, (rates,), factor, notices=notices)
