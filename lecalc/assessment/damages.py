"""Multipliers, and the present value of each cost."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from lecalc import words
from lecalc.assessment.multipliers import Life, Sharing, Timing, multiplier
from lecalc.assessment.opinion import Opinion
from lecalc.assessment.tables import CaseTables
from lecalc.case.costs import Cost, During
from lecalc.case.damages import Basis, Damages
from lecalc.case.model import Case
from lecalc.errors import Notice
from lecalc.mortality import annuities
from lecalc.mortality.curves import ABOVE_NORMAL, Extrapolated
from lecalc.mortality.life_table import LifeTable
from lecalc.mortality.methods import METHODS, NoResultError
from lecalc.reading.dates import long_date
from lecalc.reference import ogden

_OGDEN_DIFFERS = 0.05
_ANY_RATE = (
    "Use `multiplier: life_table`. With the ONS 2018-based projection's file, as "
    "`table: {file: ..., base_year: 2022}`, that gives the Ogden multipliers at any rate."
)


class Range(NamedTuple):
    lower: float
    upper: float


class ValuedCost(NamedTuple):
    """For payments, `from_age` is the age at the first that is still to come."""

    item: str | None
    annual_cost: float | None
    from_age: float
    to_age: float | None
    multiplier: float
    present_value: float
    range: Range | None
    cost: float | None
    every_years: float | None
    growth: float
    discount_rate: float
    during: During

    @property
    def amount(self) -> float:
        return self.annual_cost or self.cost or 0.0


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
    multiplier: Basis
    ogden: ogden.PrintedMultiplier | None
    present_values: dict[Basis, float]  # on each basis that applies
    ogden_sharing: dict[During, Sharing] | None

    @property
    def yearly_growth(self) -> float:
        return 1 + self.discount_rate

    @property
    def multiplier_used(self) -> float:
        """For life, on the basis that values the costs."""
        if self.multiplier == "ogden" and self.ogden:
            return self.ogden.multiplier
        return (
            self.life_multiplier
            if self.multiplier == "life_table"
            else self.term_certain_multiplier
        )


def items(damages: Damages) -> tuple[Cost, ...]:
    if damages.annual_cost is None:
        return damages.costs
    return (Cost.model_construct(item="", annual_cost=damages.annual_cost),)


def life_of(case: Case, opinion: Opinion, table: LifeTable, years: float) -> Life:
    return Life(table, years, ogden.printed(case.sex, case.age, years / opinion.normal))


def _no_ogden(case: Case, tables: CaseTables, life: Life) -> str | None:
    """Why the printed multiplier does not apply, if it does not."""
    if (country := tables.reference.info.country) not in ("UK", ""):
        return (
            f"the Ogden Tables are for the United Kingdom, and the life table is for {country}. "
            "Use `table: uk-projected`, or `multiplier: life_table` or `term_certain`."
        )
    if case.discount_rate != ogden.RATE:
        only = words.percent(ogden.RATE)
        return f"the printed Ogden multipliers are bundled only at {only}. {_ANY_RATE}"
    if life.ogden is None:
        return f"the equivalent age is outside the Ogden Tables' ages 0 to 100. {_ANY_RATE}"
    return None


def value_damages(
    case: Case, tables: CaseTables, opinion: Opinion, lives: Sequence[LifeTable]
) -> Valuation | None:
    """`lives` has the person's table, the normal one, and those at the interval's ends if any."""
    damages, rate, interval = case.inputs.damages, case.discount_rate, opinion.interval
    if damages is None or rate is None:
        return None
    spans = opinion.life_expectancy, opinion.normal, *(interval[:2] if interval else ())
    own, normal, *ends = (life_of(case, opinion, *one) for one in zip(lives, spans, strict=True))
    basis, fault = damages.multiplier, _no_ogden(case, tables, own)
    if basis == "ogden" and fault:
        raise case.refuse(("damages", "multiplier"), fault)
    printed = not fault and (
        basis == "ogden" or "UK" in (tables.reference.info.country, case.court_country)
    )
    timed = [(cost, Timing.of(cost, case.age, rate)) for cost in items(damages)]

    def values(basis: Basis, life: Life) -> list[float]:
        return [
            (cost.annual_cost or cost.cost or 0.0) * multiplier(timing, basis, life, normal)
            for cost, timing in timed
        ]

    ranged = bool(ends) and (basis != "ogden" or all(end.ogden for end in ends))
    outcomes = [values(basis, life) for life in (own, *(ends if ranged else ()))]
    valued = tuple(
        ValuedCost(
            cost.item or None, cost.annual_cost, timing.start, cost.to_age,
            multiplier(timing, basis, own, normal), each[0],
            Range(min(each), max(each)) if ranged else None,
            cost.cost, cost.every_years, timing.growth, timing.discount_rate, timing.during,
        )
        for (cost, timing), *each in zip(timed, *outcomes, strict=True)
    )  # fmt: skip
    total_range = None
    if ranged and valued:
        totals = [sum(outcome) for outcome in outcomes]
        if all(cost.during == "life" for cost in valued):  # then every item moves the same way
            totals = [sum(cost.range[end] for cost in valued if cost.range) for end in (0, 1)]
        total_range = Range(min(totals), max(totals))
    bases: list[Basis] = ["life_table", "term_certain", "ogden"]
    reference = opinion.curve.reference
    older = annuities.equivalent_age(reference, case.age, normal.years, own.years)
    return Valuation(
        discount_rate=rate,
        currency=damages.currency or {"UK": "GBP", "US": "USD"}.get(case.court_country or ""),
        life_multiplier=annuities.life_multiplier(own.table, rate),
        life_multiplier_range=interval
        and Range(*(annuities.life_multiplier(end.table, rate) for end in ends)),
        term_certain_multiplier=annuities.term_certain_multiplier(own.years, rate),
        term_certain_range=interval
        and Range(*(annuities.term_certain_multiplier(end.years, rate) for end in ends)),
        equivalent_age=older,
        equivalent_age_multiplier=annuities.life_multiplier(
            LifeTable.build(reference.rates, older), rate
        ),
        costs=valued,
        present_value=sum(outcomes[0]) if valued else None,
        present_value_range=total_range,
        multiplier=basis,
        ogden=own.ogden if printed else None,
        present_values={one: sum(values(one, own)) for one in bases[: 2 + printed] if valued},
        ogden_sharing={"life": own.sharing, "normal_life": normal.sharing} if printed else None,
    )


def _some(costs: Sequence[Cost]) -> str:
    more = f" and {len(costs) - 3} more" if costs[3:] else ""
    return ", ".join(f"“{cost.item[:60]}”" for cost in costs[:3]) + more


def damages_notices(case: Case, opinion: Opinion) -> Iterator[Notice]:
    damages, rate, statutory = case.inputs.damages, case.discount_rate, case.statutory
    if damages is None or rate is None:
        return
    if statutory and rate != statutory.rate:
        yield Notice(
            "discount_rate",
            f"The discount rate of {words.percent(rate)} is not the "
            f"{words.percent(statutory.rate)} set for {statutory.place} from "
            f"{long_date(statutory.since)}.",
        )
    years = opinion.life_expectancy
    book = damages.multiplier == "ogden" and ogden.printed(
        case.sex, case.age, years / opinion.normal
    )
    if book and abs(book.life_expectancy / years - 1) > _OGDEN_DIFFERS:
        yield Notice(
            "ogden_differs",
            f"The Ogden multiplier is for {words.fixed(book.life_expectancy)} years, the same "
            f"percent of those Tables' normal figure, and not for this opinion's "
            f"{words.fixed(years)}. The term-certain multiplier is for the opinion's own figure.",
        )
    timed = [(cost, Timing.of(cost, case.age, rate)) for cost in damages.costs]
    over = [timing.end <= case.age or timing.start < case.age for _, timing in timed]
    if any(over):
        yield Notice("past_cost", "A cost ends before the valuation date, and counts as nil.")
    reached = case.age + years
    if late := [cost for cost, timing in timed if timing.start > reached and not cost.during]:
        valued = (
            "only for the chance of living so long"
            if damages.multiplier == "life_table"
            else "at nil"
        )
        yield Notice(
            "cost_after_life_expectancy",
            f"What starts after the expected age at death is valued {valued}: {_some(late)}. A "
            "loss in the lost years needs to be marked “during: lost years”.",
        )
    if opinion.life_expectancy > opinion.normal + ABOVE_NORMAL and any(
        c.during == "lost_years" for c, _ in timed
    ):
        message = "The life is longer than normal, so the lost years have a negative value."
        yield Notice("negative_lost_years", message)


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
