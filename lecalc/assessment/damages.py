"""Multipliers, and the present value of each cost."""

from typing import NamedTuple

from lecalc.assessment.opinion import Opinion
from lecalc.case.inputs import Cost
from lecalc.case.model import Case
from lecalc.mortality import annuities
from lecalc.mortality.curves import Extrapolated
from lecalc.mortality.life_table import LAST_AGE, LifeTable
from lecalc.mortality.methods import METHODS, NoResultError


class Range(NamedTuple):
    lower: float
    upper: float


class ValuedCost(NamedTuple):
    item: str | None
    annual_cost: float
    from_age: float
    to_age: float | None
    multiplier: float
    present_value: float
    range: Range | None


class Valuation(NamedTuple):
    discount_rate: float
    currency: str | None
    life_multiplier: float
    life_multiplier_range: Range | None
    term_certain_multiplier: float
    term_certain_range: Range | None
    equivalent_age: float
    equivalent_age_multiplier: float
    costs: tuple[ValuedCost, ...]
    present_value: float | None
    present_value_range: Range | None

    @property
    def yearly_growth(self) -> float:
        return 1 + self.discount_rate


def _valued(
    cost: Cost, rate: float, table: LifeTable, limits: tuple[LifeTable, LifeTable] | None
) -> ValuedCost:
    start = max(cost.from_age or 0.0, float(table.ages[0]))
    end = LAST_AGE + 1 if cost.to_age is None else max(cost.to_age, start)

    def multiplier(lives: LifeTable) -> float:
        return annuities.life_multiplier(lives, rate, start, end)

    central, amount = multiplier(table), cost.annual_cost
    ends = [multiplier(one) * amount for one in (*limits, table)] if limits else None
    spread = Range(min(ends), max(ends)) if ends else None
    return ValuedCost(
        cost.item or None, amount, start, cost.to_age, central, central * amount, spread
    )


def value_damages(
    case: Case, opinion: Opinion, table: LifeTable, limits: tuple[LifeTable, LifeTable] | None
) -> Valuation | None:
    damages, rate = case.inputs.damages, case.discount_rate
    if damages is None or rate is None:
        return None
    costs = damages.costs
    if damages.annual_cost is not None:
        costs = (Cost.model_construct(item="", annual_cost=damages.annual_cost),)
    valued = tuple(_valued(cost, rate, table, limits) for cost in costs)
    ranges = [cost.range for cost in valued if cost.range]
    reference, years, interval = opinion.curve.reference, opinion.life_expectancy, opinion.interval
    older = annuities.equivalent_age(reference, case.age, opinion.normal, years)
    return Valuation(
        discount_rate=rate,
        currency=damages.currency or {"UK": "GBP", "US": "USD"}.get(case.court_country or ""),
        life_multiplier=annuities.life_multiplier(table, rate),
        life_multiplier_range=limits
        and Range(*(annuities.life_multiplier(t, rate) for t in limits)),
        term_certain_multiplier=annuities.term_certain_multiplier(years, rate),
        term_certain_range=interval
        and Range(*(annuities.term_certain_multiplier(n, rate) for n in interval[:2])),
        equivalent_age=older,
        equivalent_age_multiplier=annuities.life_multiplier(
            LifeTable.build(reference.rates, older), rate
        ),
        costs=valued,
        present_value=sum(cost.present_value for cost in valued) if valued else None,
        present_value_range=Range(*map(sum, zip(*ranges, strict=True))) if ranges else None,
    )


def multipliers_by_shape(case: Case, opinion: Opinion) -> dict[str, float | None]:
    """The life multiplier when each method's curve is solved to the same life expectancy."""
    curve, rate = opinion.curve, case.discount_rate
    if opinion.findings.target is None or rate is None or not isinstance(curve, Extrapolated):
        return {}
    multipliers: dict[str, float | None] = {}
    for method in METHODS:
        try:
            shaped = curve._replace(method=method).with_anchor_for(
                opinion.life_expectancy, case.age
            )
        except NoResultError:
            multipliers[method] = None
        else:
            table = LifeTable.build(shaped.rates(), case.age)
            multipliers[method] = annuities.life_multiplier(table, rate)
    return multipliers
