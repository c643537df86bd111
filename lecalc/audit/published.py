"""The published figures that lecalc must reproduce, each recomputed by the product's own code."""

import math
from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np

from lecalc import words
from lecalc.assessment.damages import Valuation
from lecalc.assessment.result import Assessment, assess
from lecalc.case.loading import make_case
from lecalc.evidence.expectancy import carried
from lecalc.mortality.annuities import term_certain_multiplier
from lecalc.mortality.life_table import LAST_AGE
from lecalc.mortality.methods import METHODS, Anchor, Decline, Method, Reference, extrapolate
from lecalc.reference.bundled import bundled_rows, bundled_table
from lecalc.reference.catalogue import bundled_tables
from lecalc.reference.table import PeriodTable
from lecalc.study.backtest import run_backtest
from lecalc.study.years_lost import mean_age_at_death, together, years_lost
from lecalc.study_tables import cerebral_palsy

SEXES = ("male", "female")


class Check(NamedTuple):
    what: str
    published: float
    computed: float
    tolerance: float
    places: int = 2

    @property
    def difference(self) -> float:
        return self.computed - self.published

    @property
    def passes(self) -> bool:
        return bool(abs(self.difference) <= self.tolerance)


def assessed(**values: Any) -> Assessment:
    return assess(make_case({"valuation_date": "2026-12-01", **values}))


def _rates(table_id: str, sex: str) -> Reference:
    return bundled_table(table_id, sex).reference(0, 2024)


def official_tables() -> Iterator[Check]:
    for table_id in bundled_tables():
        for sex in ["total"] if bundled_tables()[table_id].both_sexes else SEXES:
            table = bundled_table(table_id, sex)
            if isinstance(table, PeriodTable) and (largest := table.largest_difference()):
                age, one_decimal = (
                    largest[0],
                    all(round(e, 1) == e for e in table.published.values()),
                )
                computed = float(table.rates.life_expectancies[age])
                what = f"{table_id}, {sex}, worst age: {age}"
                yield Check(what, table.published[age], computed, 0.06 if one_decimal else 0.01, 3)
    projected = [("male", 0, 2024, 86.92), ("female", 0, 2024, 90.21)]
    for sex, age, year, years in [
        *projected,
        ("male", 36, 2026, 48.52),
        ("female", 41, 2026, 46.60),
    ]:
        result = assessed(
            sex=sex,
            age=age,
            valuation_date=f"{year}-01-01",
            table="uk-projected-2024",
            relative_risk=1,
        )
        yield Check(
            f"uk-projected-2024, {sex}, {age} in {year}", years, result.life_expectancy, 0.1, 3
        )


def term_certain() -> Iterator[Check]:
    checks = [
        Check(
            f"Ogden Table 36 at 0.5%, worst of its 100 terms: {row['term']}",
            float(row["0.5"]),
            term_certain_multiplier(float(row["term"]), 0.005),
            0.01,
            3,
        )
        for row in bundled_rows("ogden8-term-certain")
    ]
    yield max(checks, key=lambda check: abs(check.difference))
    what = "17.42 years at 3% (Royal Victoria Infirmary v B [2002] EWCA Civ 348)"
    yield Check(what, 13.61, term_certain_multiplier(17.42, 0.03), 0.01, 3)


def damages() -> Iterator[Check]:
    def valued(sex: str, age: float, **damages: Any) -> Valuation:
        found = assessed(sex=sex, age=age, table="uk", relative_risk=1, damages=damages).damages
        assert found
        return found

    for sex, printed in zip(SEXES, (57.72, 59.76), strict=True):
        found = valued(sex, 18, discount_rate="0.5%", multiplier="ogden", annual_cost=1)
        yield Check(f"Ogden 8, {sex}, 18, at 0.5%", printed, found.present_value or 0, 0.005)
    care = {"item": "Care", "annual_cost": 200_000, "to_age": 55}
    (term,) = valued("male", 20, discount_rate="0.5%", multiplier="term_certain", costs=care).costs
    yield Check("35 years at 0.5% (Kennedys, 2024)", 32.12, term.multiplier, 0.005)
    yield Check("The same for £200,000 a year, in pounds", 6_424_000, term.present_value, 0.5, 0)
    once = {"item": "Once", "cost": 1, "at_age": 25}
    (paid,) = valued("male", 20, discount_rate="2.5%", multiplier="term_certain", costs=once).costs
    what = "One payment in 5 years, at 2.5% (St John’s Chambers, 2017)"
    yield Check(what, 0.8839, paid.multiplier, 0.00005, 4)


# The 1998 paper's Table 1: age, death rate, life expectancy.
_TABLE_1 = [
    (10, 0.0262, 30.1), (15, 0.0267, 29.0), (20, 0.0279, 27.7), (25, 0.0268, 26.5),
    (30, 0.0255, 24.8), (35, 0.0260, 22.9), (40, 0.0258, 20.8), (45, 0.0280, 18.3),
    (50, 0.0339, 15.9), (55, 0.0435, 13.7), (60, 0.0566, 11.7), (65, 0.0694, 10.1),
    (70, 0.0851, 8.5), (75, 0.1061, 7.2), (80, 0.1316, 6.0), (85, 0.1630, 5.0), (90, 0.2041, 3.9),
]  # fmt: skip


def paper_1998() -> Iterator[Check]:
    boy = {"sex": "male", "table": "us-1989-91", "method": "ldr", "parity_age": 90}
    bands = [
        {"from_age": age, "to_age": min(age + 5, 41), "rate": rate} for age, rate, _ in _TABLE_1[:7]
    ]
    at_11 = assessed(**boy, age=11, mortality_schedule=bands).life_expectancy
    yield Check("Life expectancy at 11", 29.9, at_11, 0.15)
    lives = assessed(**boy, age=10, mortality_schedule=bands).lives
    for age, _, years in _TABLE_1:
        computed = float(lives.life_expectancies[age - 10])
        yield Check(f"Table 1, life expectancy at {age}", years, computed, 0.15)
    for age, rate, _ in _TABLE_1[7:]:
        yield Check(f"Table 1, death rate at {age}", rate, float(lives.rates[age - 10]), 0.0001, 5)
    band = {"from_age": 10, "to_age": 25, "rate": 0.0269, "ci": [0.01893, 0.03356]}
    interval = assessed(**boy, age=11, mortality_schedule=[band]).interval
    assert interval
    yield Check("Confidence interval, lower end", 25.4, interval.lower, 0.7)
    yield Check("Confidence interval, upper end", 34.4, interval.upper, 0.7)


# Estimate less truth for Finnish men, by anchor age and age, in the order of METHODS.
_FINLAND = {
    (30, 30): (5.6, -4.3, -5.5, 1.3, 4.4),
    (30, 60): (4.5, -3.7, -5.6, 1.4, 3.6),
    (30, 75): (2.2, -3.4, -4.1, 0.5, 1.7),
    (60, 60): (2.3, -1.7, -1.9, 0.3, 0.9),
    (60, 75): (1.6, -2.2, -2.2, -0.1, 0.4),
}


def paper_2005() -> Iterator[Check]:
    rates, expectancies = np.full(LAST_AGE + 1, 0.000449), np.full(LAST_AGE + 1, 50.4)
    rates[50], expectancies[50] = 0.002513, 31.4
    example = Reference(rates, np.log(rates), expectancies)
    at_50: dict[Method, float] = {"edr": 0.003642, "rr": 0.008796, "ple": 0.004325, "ldr": 0.006149}
    for method, rate in at_50.items():
        computed = extrapolate(method, example, Anchor(30, 0.001578, 0.000449), Decline())[50]
        yield Check(f"Rate at 50, {words.METHODS[method]}", rate, float(computed), rate * 0.005, 6)
    men, women = (_rates("finland-1990-94", sex) for sex in SEXES)
    for trial in run_backtest(men.rates, women, [30, 60], [60, 75], Decline()).trials:
        for method, error in zip(METHODS, _FINLAND[trial.anchor_age, trial.at_age], strict=True):
            tolerance = 0.1 if method != "rate_up" else 0.2 if trial.anchor_age == 30 else 0.6
            what = f"Finland from {trial.anchor_age}, error at {trial.at_age}: "
            what += words.METHODS[method]
            yield Check(what, error, trial.errors[method] or math.inf, tolerance)


def paper_2008() -> Iterator[Check]:
    for sex in SEXES:
        for category, cells in cerebral_palsy.columns(sex).items():
            for cell in cells:
                result = assessed(
                    sex=sex, age=cell.age, table="us-2003", cerebral_palsy=category._asdict()
                )
                what = f"Table I, {sex}, {cell.age}, {words.category(*category)}"
                yield Check(what, cell.life_expectancy, result.life_expectancy, 0.15)
    for rule, years in {"years": 29, "percent": 33, "increment": 37}.items():
        yield Check(
            f"29 of 66 years carried to 74, by {rule}", years, carried(29, 66, 74)[rule], 0.5
        )
    trend = {"annual_decline": "3.4%", "data_year": 1996, "to_year": 2002}
    result = assessed(sex="male", age=30, mortality_rate=0.1, secular_trend=trend)
    yield Check("Factor for 3.4% a year, 1996 to 2002", 0.81, result.current_rate / 0.1, 0.005, 4)


def jones_1979() -> Iterator[Check]:
    rates = [_rates("down-syndrome-1979", sex).rates for sex in SEXES]
    for sex, own, age in zip(SEXES, rates, (35.7, 35.5), strict=True):
        yield Check(f"Mean age at death, {sex}", age, mean_age_at_death(own), 0.1)
    bundled = [float(_rates("us-1969-71", sex).life_expectancies[0]) for sex in SEXES]
    for name, normals, tolerance in (
        ("normal 67.1 and 74.8", [67.1, 74.8], 0.1),
        ("on us-1969-71", bundled, 0.2),
    ):
        total = together([years_lost(r, e, 1 / 660) for r, e in zip(rates, normals, strict=True)])
        yield Check(
            f"Years lost per 1,000 births, {name}",
            53.6,
            total.years_lost_per_1000_births,
            tolerance,
        )
