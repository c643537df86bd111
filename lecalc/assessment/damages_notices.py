"""Warnings about the damages."""

from collections.abc import Iterator, Sequence

from lecalc import words
from lecalc.assessment.multipliers import Timing
from lecalc.assessment.opinion import Opinion
from lecalc.case.costs import Cost
from lecalc.case.damages import Damages
from lecalc.case.model import Case
from lecalc.errors import Notice
from lecalc.mortality.curves import ABOVE_NORMAL
from lecalc.reading.dates import long_date
from lecalc.reference import ogden

_OGDEN_DIFFERS = 0.05  # as a share of the life expectancy
_MOST_NAMED = 3


def _named(costs: Sequence[Cost]) -> str:
    names = ", ".join(f"“{cost.item[:60]}”" for cost in costs[:_MOST_NAMED])
    if len(costs) > _MOST_NAMED:
        return f"{names} and {len(costs) - _MOST_NAMED} more"
    return names


def _not_the_statutory_rate(case: Case, rate: float) -> Iterator[Notice]:
    statutory = case.statutory
    if statutory and rate != statutory.rate:
        yield Notice(
            "discount_rate",
            f"The discount rate of {words.percent(rate)} is not the "
            f"{words.percent(statutory.rate)} set for {statutory.place} from "
            f"{long_date(statutory.since)}.",
        )


def _ogden_differs(case: Case, opinion: Opinion) -> Iterator[Notice]:
    years = opinion.life_expectancy
    book = ogden.printed(case.sex, case.age, years / opinion.normal)
    if book and abs(book.life_expectancy / years - 1) > _OGDEN_DIFFERS:
        yield Notice(
            "ogden_differs",
            f"The Ogden multiplier is for {words.fixed(book.life_expectancy)} years, the same "
            f"percent of those Tables' normal figure, and not for this opinion's "
            f"{words.fixed(years)}. The term-certain multiplier is for the opinion's own figure.",
        )


def _of_the_costs(case: Case, damages: Damages, rate: float, opinion: Opinion) -> Iterator[Notice]:
    timed = [(cost, Timing.of(cost, case.age, rate)) for cost in damages.costs]
    if any(timing.is_over_by(case.age) for _, timing in timed):
        yield Notice("past_cost", "A cost ends before the valuation date, and counts as nil.")
    age_at_death = case.age + opinion.life_expectancy
    late = [cost for cost, timing in timed if timing.start > age_at_death and not cost.during]
    if late:
        on_survival = damages.multiplier == "life_table"
        valued = "only for the chance of living so long" if on_survival else "at nil"
        yield Notice(
            "cost_after_life_expectancy",
            f"What starts after the expected age at death is valued {valued}: {_named(late)}. A "
            "loss in the lost years needs to be marked “during: lost years”.",
        )
    longer_than_normal = opinion.life_expectancy > opinion.normal + ABOVE_NORMAL
    if longer_than_normal and any(cost.during == "lost_years" for cost in damages.costs):
        message = "The life is longer than normal, so the lost years have a negative value."
        yield Notice("negative_lost_years", message)


def damages_notices(case: Case, opinion: Opinion) -> Iterator[Notice]:
    damages, rate = case.inputs.damages, case.discount_rate
    if damages is None or rate is None:
        return
    yield from _not_the_statutory_rate(case, rate)
    if damages.multiplier == "ogden":
        yield from _ogden_differs(case, opinion)
    yield from _of_the_costs(case, damages, rate, opinion)
