"""lecalc's own formulas, each against an example that can be worked on paper."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from lecalc.assessment.interval import Swing, combined
from lecalc.assessment.result import Assessment
from lecalc.audit.published import Check, assessed
from lecalc.mortality.annuities import life_multiplier
from lecalc.mortality.life_table import LAST_AGE, LifeTable, probability_to_rate, survival_time

_SMOKER = {"name": "Smoking", "study_table": "smoking-2013", "prevalence": "13%"}
_CHILDREN = {
    "citation": "Made up",
    "population": "Nobody",
    "measure": "survival",
    "from_age": 4,
    "figures": "age,Children\n10,85%\n15,74%",
}


def _worked(what: str, on_paper: float, computed: float) -> Check:
    return Check(what, on_paper, computed, tolerance=0.0001, places=4)


def small_table() -> Iterator[Check]:
    """The three-row table that templates/exhibit-validation.html works on paper."""
    probabilities = np.full(LAST_AGE + 1, 1.0)
    probabilities[:98] = 0.36
    probabilities[98] = 0.25
    rates = probability_to_rate(probabilities)
    table = LifeTable.build(rates, 97.5)
    yield _worked("Life expectancy", 1.45, float(table.life_expectancies[0]))
    yield _worked("Median survival", 1.6667, survival_time(rates, 97.5))
    yield _worked("Life multiplier at 10%", 1.3237, life_multiplier(table, 0.1))


def _man(age: float = 30, **keys: Any) -> Assessment:
    return assessed(sex="male", age=age, table="us-2024", **keys)


def _man_with_factors(*factors: dict[str, Any], **keys: Any) -> Assessment:
    return _man(risk_factors=[{"name": "Made up", **factor} for factor in factors], **keys)


def _ratio_at(age: int, result: Assessment) -> float:
    return float(result.opinion.rates[age] / result.opinion.curve.reference.rates[age])


def _risk_factors() -> Iterator[Check]:
    smoker = _man_with_factors(_SMOKER)
    yield _worked("Prevalence 13%: 2.8 ÷ (1 + 0.13 × 1.8)", 2.269, _ratio_at(79, smoker))

    _, ratio = smoker.risk_factors[0].factor.figures[0]
    yield _worked("A 99% limit at 95%: 2.8 × (2.4 ÷ 2.8)^(1.96 ÷ 2.5758)", 2.4901, ratio.low)

    falling = _man_with_factors({"relative_risk": 4, "at_age": 40})
    yield _worked("A ratio of 4 to age 40, at 70: 4^(30 ÷ 60)", 2, _ratio_at(70, falling))

    added = _man_with_factors({"relative_risk": 2}, {"relative_risk": 3})
    yield _worked("Ratios of 2 and 3, added: 1 + 1 + 2", 4, _ratio_at(30, added))

    multiplied = {"relative_risk": 1.5, "combine": "multiply"}
    mixed = _man_with_factors(multiplied, {"excess_death_rate": 0.005}, mortality_rate=0.02)
    what = "An excess and a multiplied ratio: (0.02 + 0.005) × 1.5"
    yield _worked(what, 0.0375, mixed.current_rate)


def _ratios() -> Iterator[Check]:
    counts = _man(relative_risk={"observed": 120, "expected": 54.5})
    yield _worked("Observed and expected deaths: 120 ÷ 54.5", 2.2018, _ratio_at(30, counts))

    band = _man(mortality_schedule={"from_age": 30, "to_age": 60, "relative_risk": 3})
    yield _worked("A ratio of 3 from 30 to 60, at 58", 3, _ratio_at(58, band))

    teens = _man(relative_risk=3, at_age="10 to 19", method="edr").opinion
    normal = teens.curve.reference
    excess = float(teens.rates[30] - normal.rates[30])
    what = "A ratio of 3 at 10 to 19: its excess ÷ the mean normal rate"
    yield _worked(what, 2, excess / normal.mean_rate(10, 20))


def _other_forms() -> Iterator[Check]:
    cohort = _man(age=45, survival={"share": "62%", "years": 10}).opinion.findings
    yield _worked("62% live ten years: −ln 0.62 ÷ 10", 0.0478, cohort.observed[0].value)

    yield _worked("A stated median of 13", 13, _man(median_survival=13).median_survival)

    ranged = _man(percent_of_normal="30% to 35%")
    yield _worked("30% to 35% of normal", 32.5, ranged.percent_of_normal)

    rated = _man(age=54, rated_age=[61, 70, 65])
    normal = _man(age=65, relative_risk=1)
    gap = rated.life_expectancy - normal.life_expectancy
    yield _worked("Rated ages 61, 70 and 65, less a normal life at 65", 0, gap)

    level = _man(mortality_schedule={"from_age": 30, "to_age": 50, "rate": 0.02}, survival_to=40)
    yield _worked("Ten years at a rate of 0.02: exp(−0.2)", 0.8187, level.survival_to[0].chance)

    pieces = [Swing("", down=3, up=3), Swing("", down=4, up=4)]
    yield _worked("Two pieces: √(3² + 4²)", 5, combined(pieces, ()).up)


def _study_tables() -> Iterator[Check]:
    between = _man(age=45, study_table={"file": "sci-middleton-2012", "group": "C5-8 ABC"})
    yield _worked("Halfway from 74% at 25 to 65% at 65", 69.5, between.percent_of_normal)

    groups = [{"group": "C5-8 ABC", "weight": 0.7}, {"group": "AIS D", "weight": 0.3}]
    mixed = _man(age=25, study_table={"file": "sci-middleton-2012", "groups": groups})
    yield _worked("Weighted groups: 0.7 × 74% + 0.3 × 97%", 80.9, mixed.percent_of_normal)

    child = _man(age=10, mortality_schedule={"study_table": _CHILDREN}, survival_to=15)
    yield _worked("85% reach 10 and 74% reach 15: 0.74 ÷ 0.85", 0.8706, child.survival_to[0].chance)


def _smokers_loss() -> Check:
    """Doll et al. (BMJ 2004;328:1519) found about 10 years. lecalc's aim is 10 to 13."""
    never_smoker = _man_with_factors({"relative_risk": 1 / (1 + 0.13 * (2.8 - 1)), "at_age": 79})
    lost = never_smoker.life_expectancy - _man_with_factors(_SMOKER).life_expectancy
    return Check("A smoker of 30 against a never-smoker: 10 to 13 years", 11.5, lost, tolerance=1.5)


def formulas() -> Iterator[Check]:
    yield from _risk_factors()
    yield from _ratios()
    yield from _other_forms()
    yield from _study_tables()
    yield _smokers_loss()
