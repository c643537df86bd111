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
_SURVIVAL = {"citation": "Made up", "population": "Nobody", "measure": "survival", "from_age": 4}


def small_table() -> Iterator[Check]:
    """The three-row table that templates/exhibit-validation.html works on paper."""
    rates = probability_to_rate(np.array([0.36] * 98 + [0.25] + [1.0] * (LAST_AGE - 98)))
    table = LifeTable.build(rates, 97.5)
    yield Check("Life expectancy", 1.45, float(table.life_expectancies[0]), 0.0001, 4)
    yield Check("Median survival", 1.6667, survival_time(rates, 97.5), 0.0001, 4)
    yield Check("Life multiplier at 10%", 1.3237, life_multiplier(table, 0.1), 0.0001, 4)


def _man(age: float = 30, **keys: Any) -> Assessment:
    return assessed(sex="male", age=age, table=keys.pop("table", "us-2024"), **keys)


def _ratio(result: Assessment, age: int) -> float:
    return float(result.opinion.rates[age] / result.opinion.curve.reference.rates[age])


def _factors(*factors: dict[str, Any], **keys: Any) -> Assessment:
    return _man(risk_factors=[{"name": "Made up", **factor} for factor in factors], **keys)


def _risk_factors() -> Iterator[tuple[str, float, float]]:
    smoker = _factors(_SMOKER)
    yield "Prevalence 13%: 2.8 ÷ (1 + 0.13 × 1.8)", 2.269, _ratio(smoker, 79)
    lower = smoker.risk_factors[0].factor.figures[0][1].low
    yield "A 99% limit at 95%: 2.8 × (2.4 ÷ 2.8)^(1.96 ÷ 2.5758)", 2.4901, lower
    falling = _factors({"relative_risk": 4, "at_age": 40})
    yield "A ratio of 4 to age 40, at 70: 4^(30 ÷ 60)", 2, _ratio(falling, 70)
    two, three = ({"relative_risk": ratio} for ratio in (2, 3))
    yield "Ratios of 2 and 3, added: 1 + 1 + 2", 4, _ratio(_factors(two, three), 30)
    times = {"relative_risk": 1.5, "combine": "multiply"}
    mixed = _factors(times, {"excess_death_rate": 0.005}, mortality_rate=0.02)
    yield "An excess and a multiplied ratio: (0.02 + 0.005) × 1.5", 0.0375, mixed.current_rate


def _other_forms() -> Iterator[tuple[str, float, float]]:
    counts = _man(relative_risk={"observed": 120, "expected": 54.5})
    yield "Observed and expected deaths: 120 ÷ 54.5", 2.2018, _ratio(counts, 30)
    bands = _man(mortality_schedule={"from_age": 30, "to_age": 60, "relative_risk": 3})
    yield "A ratio of 3 from 30 to 60, at 58", 3, _ratio(bands, 58)
    teens = _man(relative_risk=3, at_age="10 to 19", method="edr").opinion
    excess = float(teens.rates[30] - teens.curve.reference.rates[30])
    mean = teens.curve.reference.mean_rate(10, 20)
    yield "A ratio of 3 at 10 to 19: its excess ÷ the mean normal rate", 2, excess / mean
    cohort = _man(45, survival={"share": "62%", "years": 10}).opinion.findings
    yield "62% live ten years: −ln 0.62 ÷ 10", 0.0478, cohort.observed[0].value
    yield "A stated median of 13", 13, _man(median_survival=13).median_survival
    yield "30% to 35% of normal", 32.5, _man(percent_of_normal="30% to 35%").percent_of_normal
    rated, normal = _man(54, rated_age=[61, 70, 65]), _man(65, relative_risk=1)
    gap = rated.life_expectancy - normal.life_expectancy
    yield "Rated ages 61, 70 and 65, less a normal life at 65", 0, gap
    level = _man(mortality_schedule={"from_age": 30, "to_age": 50, "rate": 0.02}, survival_to=40)
    yield "Ten years at a rate of 0.02: exp(−0.2)", 0.8187, level.survival_to[0].chance
    yield "Two pieces: √(3² + 4²)", 5, combined([Swing("", 3, 3), Swing("", 4, 4)], ()).up


def _study_tables() -> Iterator[tuple[str, float, float]]:
    study = {"file": "sci-middleton-2012"}
    between = _man(45, study_table=study | {"group": "C5-8 ABC"})
    yield "Halfway from 74% at 25 to 65% at 65", 69.5, between.percent_of_normal
    groups = [{"group": "C5-8 ABC", "weight": 0.7}, {"group": "AIS D", "weight": 0.3}]
    mixed = _man(25, study_table={**study, "groups": groups})
    yield "Weighted groups: 0.7 × 74% + 0.3 × 97%", 80.9, mixed.percent_of_normal
    table = _SURVIVAL | {"figures": "age,Children\n10,85%\n15,74%"}
    child = _man(10, mortality_schedule={"study_table": table}, survival_to=15)
    yield "85% reach 10 and 74% reach 15: 0.74 ÷ 0.85", 0.8706, child.survival_to[0].chance


def formulas() -> Iterator[Check]:
    for example in (*_risk_factors(), *_other_forms(), *_study_tables()):
        yield Check(*example, 0.0001, 4)


def smokers_loss() -> Iterator[Check]:
    """Doll et al. (BMJ 2004;328:1519) found about 10 years. lecalc's aim is 10 to 13."""
    never = {"relative_risk": 1 / (1 + 0.13 * (2.8 - 1)), "at_age": 79}
    lost = _factors(never).life_expectancy - _factors(_SMOKER).life_expectancy
    yield Check("A smoker of 30 against a never-smoker: 10 to 13 years", 11.5, lost, 1.5)
