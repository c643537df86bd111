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
from lecalc.mortality.life_table import LAST_AGE, Floats
from lecalc.mortality.methods import Anchor, Decline, Method, Reference, extrapolate
from lecalc.reference.bundled import bundled_table
from lecalc.reference.bundled_files import bundled_rows
from lecalc.reference.catalogue import bundled_tables
from lecalc.reference.table import PeriodTable
from lecalc.study.backtest import run_backtest
from lecalc.study.years_lost import mean_age_at_death, together, years_lost
from lecalc.study_tables import cerebral_palsy

SEXES = ("male", "female")


class Check(NamedTuple):
    """`places` is how many decimals the exhibit shows."""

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


def _reference(table_id: str, sex: str) -> Reference:
    return bundled_table(table_id, sex).reference(0, 2024)


def _period_tables() -> Iterator[Check]:
    """Each bundled table's own printed life expectancies, at the age where lecalc's differ most."""
    for table_id, listing in bundled_tables().items():
        sexes = ("total",) if listing.both_sexes else SEXES
        for sex in sexes:
            table = bundled_table(table_id, sex)
            if not isinstance(table, PeriodTable):
                continue
            largest = table.largest_difference()
            if largest is None:
                continue
            age, _ = largest
            to_one_decimal = all(round(years, 1) == years for years in table.published.values())
            yield Check(
                f"{table_id}, {sex}, worst age: {age}",
                published=table.published[age],
                computed=float(table.rates.life_expectancies[age]),
                tolerance=0.06 if to_one_decimal else 0.01,
                places=3,
            )


# The ONS's cohort figures: sex, age, year, life expectancy.
_PROJECTED = [
    ("male", 0, 2024, 86.92),
    ("female", 0, 2024, 90.21),
    ("male", 36, 2026, 48.52),
    ("female", 41, 2026, 46.60),
]


def _projection() -> Iterator[Check]:
    table = "uk-projected-2024"
    for sex, age, year, printed in _PROJECTED:
        day = f"{year}-01-01"
        result = assessed(sex=sex, age=age, valuation_date=day, table=table, relative_risk=1)
        what = f"{table}, {sex}, {age} in {year}"
        yield Check(what, printed, result.life_expectancy, tolerance=0.1, places=3)


def official_tables() -> Iterator[Check]:
    yield from _period_tables()
    yield from _projection()


def term_certain() -> Iterator[Check]:
    checks = [
        Check(
            f"Ogden Table 36 at 0.5%, worst of its 100 terms: {row['term']}",
            published=float(row["0.5"]),
            computed=term_certain_multiplier(float(row["term"]), 0.005),
            tolerance=0.01,
            places=3,
        )
        for row in bundled_rows("ogden8-term-certain")
    ]
    yield max(checks, key=lambda check: abs(check.difference))
    what = "17.42 years at 3% (Royal Victoria Infirmary v B [2002] EWCA Civ 348)"
    yield Check(what, 13.61, term_certain_multiplier(17.42, 0.03), tolerance=0.01, places=3)


def _valued(sex: str, age: float, **damages: Any) -> Valuation:
    valuation = assessed(sex=sex, age=age, table="uk", relative_risk=1, damages=damages).damages
    assert valuation is not None
    return valuation


def damages() -> Iterator[Check]:
    for sex, printed in {"male": 57.72, "female": 59.76}.items():
        pound_a_year = _valued(sex, 18, discount_rate="0.5%", multiplier="ogden", annual_cost=1)
        multiplier = pound_a_year.present_value
        assert multiplier is not None
        yield Check(f"Ogden 8, {sex}, 18, at 0.5%", printed, multiplier, tolerance=0.005)

    care = {"item": "Care", "annual_cost": 200_000, "to_age": 55}
    [term] = _valued("male", 20, discount_rate="0.5%", multiplier="term_certain", costs=care).costs
    yield Check("35 years at 0.5% (Kennedys, 2024)", 32.12, term.multiplier, tolerance=0.005)
    what = "The same for £200,000 a year, in pounds"
    yield Check(what, 6_424_000, term.present_value, tolerance=0.5, places=0)

    once = {"item": "Once", "cost": 1, "at_age": 25}
    [paid] = _valued("male", 20, discount_rate="2.5%", multiplier="term_certain", costs=once).costs
    what = "One payment in 5 years, at 2.5% (St John’s Chambers, 2017)"
    yield Check(what, 0.8839, paid.multiplier, tolerance=0.00005, places=4)


# Sex, age, discount rate, the item's ages, the published multiplier, and its description.
_OGDEN_MULTIPLIERS: list[tuple[str, int, str, dict[str, int], float, str]] = [
    ("male", 40, "0.5%", {"to_age": 65}, 22.78, "to 65"),
    ("male", 45, "0.5%", {"from_age": 65}, 17.21, "from 65"),
    ("male", 18, "-0.25%", {}, 75.07, "for life"),
    ("male", 24, "-0.25%", {}, 67.33, "for life (Weightmans, 2020)"),
    ("female", 73, "-0.25%", {}, 15.75, "for life (Weightmans, 2020)"),
]


def ogden_mortality() -> Iterator[Check]:
    """Weightmans' note does not state its rate, which is taken from its date."""
    for sex, age, rate, ages, printed, period in _OGDEN_MULTIPLIERS:
        plan = {"discount_rate": rate, "costs": {"item": "Any", "annual_cost": 1, **ages}}
        valued = assessed(
            sex=sex, age=age, table="uk-ogden8", relative_risk=1, damages=plan
        ).damages
        assert valued and valued.present_value
        what = f"Ogden 8, {sex}, {age}, at {rate}, {period}"
        yield Check(what, printed, valued.present_value, tolerance=0.02, places=3)


# The 1998 paper's Table 1: age, death rate, life expectancy. Its first rates are the evidence, and
# the rest must follow from them.
_TABLE_1_GIVEN = [
    (10, 0.0262, 30.1), (15, 0.0267, 29.0), (20, 0.0279, 27.7), (25, 0.0268, 26.5),
    (30, 0.0255, 24.8), (35, 0.0260, 22.9), (40, 0.0258, 20.8),
]  # fmt: skip
_TABLE_1_EXTRAPOLATED = [
    (45, 0.0280, 18.3), (50, 0.0339, 15.9), (55, 0.0435, 13.7), (60, 0.0566, 11.7),
    (65, 0.0694, 10.1), (70, 0.0851, 8.5), (75, 0.1061, 7.2), (80, 0.1316, 6.0),
    (85, 0.1630, 5.0), (90, 0.2041, 3.9),
]  # fmt: skip


def paper_1998() -> Iterator[Check]:
    boy = {"sex": "male", "table": "us-1989-91", "method": "ldr", "parity_age": 90}
    bands = [
        {"from_age": age, "to_age": min(age + 5, 41), "rate": rate}
        for age, rate, _ in _TABLE_1_GIVEN
    ]
    at_11 = assessed(**boy, age=11, mortality_schedule=bands).life_expectancy
    yield Check("Life expectancy at 11", 29.9, at_11, tolerance=0.15)

    from_10 = assessed(**boy, age=10, mortality_schedule=bands).lives
    for age, _, years in _TABLE_1_GIVEN + _TABLE_1_EXTRAPOLATED:
        computed = float(from_10.life_expectancies[age - 10])
        yield Check(f"Table 1, life expectancy at {age}", years, computed, tolerance=0.15)
    for age, rate, _ in _TABLE_1_EXTRAPOLATED:
        computed = float(from_10.rates[age - 10])
        yield Check(f"Table 1, death rate at {age}", rate, computed, tolerance=0.0001, places=5)

    band = {"from_age": 10, "to_age": 25, "rate": 0.0269, "ci": [0.01893, 0.03356]}
    interval = assessed(**boy, age=11, mortality_schedule=[band]).interval
    assert interval is not None
    yield Check("Confidence interval, lower end", 25.4, interval.lower, tolerance=0.7)
    yield Check("Confidence interval, upper end", 34.4, interval.upper, tolerance=0.7)


def _rates_at_50() -> Iterator[Check]:
    """The 2005 paper's worked example, which gives the normal figures at ages 30 and 50 only."""
    rates = np.full(LAST_AGE + 1, 0.000449)
    rates[50] = 0.002513
    expectancies = np.full(LAST_AGE + 1, 50.4)
    expectancies[50] = 31.4
    normal = Reference(rates, np.log(rates), expectancies)
    anchor = Anchor(age=30, rate=0.001578, reference_rate=0.000449)
    at_50: dict[Method, float] = {"edr": 0.003642, "rr": 0.008796, "ple": 0.004325, "ldr": 0.006149}
    for method, printed in at_50.items():
        computed = float(extrapolate(method, normal, anchor, Decline())[50])
        what = f"Rate at 50, {words.METHODS[method]}"
        yield Check(what, printed, computed, tolerance=printed * 0.005, places=6)


# Estimate less truth for Finnish men, by anchor age and age.
_FINLAND: dict[tuple[int, int], dict[Method, float]] = {
    (30, 30): {"edr": 5.6, "rr": -4.3, "rate_up": -5.5, "ldr": 1.3, "ple": 4.4},
    (30, 60): {"edr": 4.5, "rr": -3.7, "rate_up": -5.6, "ldr": 1.4, "ple": 3.6},
    (30, 75): {"edr": 2.2, "rr": -3.4, "rate_up": -4.1, "ldr": 0.5, "ple": 1.7},
    (60, 60): {"edr": 2.3, "rr": -1.7, "rate_up": -1.9, "ldr": 0.3, "ple": 0.9},
    (60, 75): {"edr": 1.6, "rr": -2.2, "rate_up": -2.2, "ldr": -0.1, "ple": 0.4},
}
_RATING_UP_TOLERANCE = {30: 0.2, 60: 0.6}  # by anchor age


def _finnish_errors() -> Iterator[Check]:
    men = _reference("finland-1990-94", "male")
    women = _reference("finland-1990-94", "female")
    for trial in run_backtest(men.rates, women, [30, 60], [60, 75], Decline()).trials:
        for method, printed in _FINLAND[trial.anchor_age, trial.at_age].items():
            computed = trial.errors[method]
            yield Check(
                f"Finland from {trial.anchor_age}, error at {trial.at_age}: "
                f"{words.METHODS[method]}",
                published=printed,
                computed=math.inf if computed is None else computed,
                tolerance=_RATING_UP_TOLERANCE[trial.anchor_age] if method == "rate_up" else 0.1,
            )


def paper_2005() -> Iterator[Check]:
    yield from _rates_at_50()
    yield from _finnish_errors()


def paper_2008() -> Iterator[Check]:
    for sex in SEXES:
        for category, cells in cerebral_palsy.columns(sex).items():
            for cell in cells:
                result = assessed(
                    sex=sex, age=cell.age, table="us-2003", cerebral_palsy=category._asdict()
                )
                what = f"Table I, {sex}, {cell.age}, {words.category(*category)}"
                yield Check(what, cell.life_expectancy, result.life_expectancy, tolerance=0.15)

    by_rule = carried(29, 66, 74)
    for rule, years in {"years": 29, "percent": 33, "increment": 37}.items():
        yield Check(f"29 of 66 years carried to 74, by {rule}", years, by_rule[rule], tolerance=0.5)

    trend = {"annual_decline": "3.4%", "data_year": 1996, "to_year": 2002}
    result = assessed(sex="male", age=30, mortality_rate=0.1, secular_trend=trend)
    factor = result.current_rate / 0.1
    yield Check("Factor for 3.4% a year, 1996 to 2002", 0.81, factor, tolerance=0.005, places=4)


def _down_syndrome_rates(sex: str) -> Floats:
    return _reference("down-syndrome-1979", sex).rates


def _years_lost_to_down_syndrome(normal_by_sex: dict[str, float]) -> float:
    """Per 1,000 births, of which one in 660 is affected."""
    by_sex = [years_lost(_down_syndrome_rates(sex), normal_by_sex[sex], 1 / 660) for sex in SEXES]
    return together(by_sex).years_lost_per_1000_births


def jones_1979() -> Iterator[Check]:
    for sex, printed in {"male": 35.7, "female": 35.5}.items():
        computed = mean_age_at_death(_down_syndrome_rates(sex))
        yield Check(f"Mean age at death, {sex}", printed, computed, tolerance=0.1)

    lost = _years_lost_to_down_syndrome({"male": 67.1, "female": 74.8})
    yield Check("Years lost per 1,000 births, normal 67.1 and 74.8", 53.6, lost, tolerance=0.1)

    bundled = {sex: float(_reference("us-1969-71", sex).life_expectancies[0]) for sex in SEXES}
    lost = _years_lost_to_down_syndrome(bundled)
    yield Check("Years lost per 1,000 births, on us-1969-71", 53.6, lost, tolerance=0.2)
