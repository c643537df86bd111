"""How often the 95% interval covers the true life expectancy, in seeded simulations.

The truth is the same case with the true rates in place of the observed ones, so this measures the
interval and not the method of extrapolation.
"""

import math
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
from measure import judge, run_parts
from simulate import cohort, true_rate

from lecalc import Assessment, assess, make_case
from lecalc.output.data.fitted_study import schedule_text
from lecalc.study.fit import Request, fit_study
from lecalc.study.subjects import Layout, read_subjects

RUNS = 1000
RATE = 0.025
PERSON = {"age": 30, "sex": "male", "feeding": "tube", "mobility": "partial", "epilepsy": 0}
Z_95 = 1.959964

Generator = np.random.Generator
FoundAndTrue = tuple[Assessment, Assessment]


def assessed(age: float, folder: Path = Path(), **evidence: Any) -> Assessment:
    return assess(make_case({"age": age, "sex": "male", "table": "us-2024", **evidence}, folder))


def level_bands(starts: range, rate: float) -> list[dict[str, float]]:
    return [{"from_age": start, "to_age": start + starts.step, "rate": rate} for start in starts]


def with_counted_bands(count: int, random: Generator) -> FoundAndTrue:
    """3,600 person-years over ages 15 to 45, with 90 deaths expected."""
    starts = range(15, 45, 30 // count)
    person_years = 3600 / count
    observed = [
        {
            "from_age": start,
            "to_age": start + starts.step,
            "person_years": person_years,
            "deaths": int(random.poisson(RATE * person_years)),
        }
        for start in starts
    ]
    truth = level_bands(starts, RATE)
    return assessed(15, mortality_schedule=observed), assessed(15, mortality_schedule=truth)


def with_cumulative_survival(age: int, random: Generator) -> FoundAndTrue:
    """200 people followed from 15 to 25, with Greenwood's log-log limits as a paper prints them."""
    lifetimes = random.exponential(1 / RATE, 200)
    observed = []
    for years in (5, 10):
        share = float((lifetimes > years).mean())
        spread = math.exp(Z_95 * math.sqrt((1 - share) / share / 200) / -math.log(share))
        limits = [round(share**power, 3) for power in (spread, 1 / spread)]
        ages = {"from_age": 10 + years, "to_age": 15 + years}
        observed.append(ages | {"cumulative_survival": share, "ci": limits})
    truth = level_bands(range(15, 25, 5), RATE)
    return assessed(age, mortality_schedule=observed), assessed(age, mortality_schedule=truth)


def with_fitted_schedule(folder: Path, random: Generator) -> FoundAndTrue:
    """A Cox model of 2,000 subjects, through the schedule file that `fit` writes."""
    cohort(2000, int(random.integers(1 << 30))).to_csv(folder / "cohort.csv", index=False)
    layout = Layout("days", "died", covariates=list(PERSON), time_unit="days")
    request = Request({name: str(value) for name, value in PERSON.items()})
    fit = fit_study(read_subjects(folder / "cohort.csv", layout), request)
    (folder / "schedule.yaml").write_text(schedule_text(fit, None))
    found = assessed(30, folder, mortality_schedule="schedule.yaml")
    truth = level_bands(range(30, 45, 5), true_rate(**PERSON))
    return found, assessed(30, mortality_schedule=truth)


def with_factors(random: Generator) -> FoundAndTrue:
    """A rate from 90 expected deaths, and two ratios with a normal error of 0.15 in their logs."""
    spread = math.exp(Z_95 * 0.15)

    def factor(combine: str, ratio: float) -> dict[str, Any]:
        estimate = {"value": ratio, "ci": [ratio / spread, ratio * spread]}
        return {"name": combine, "combine": combine, "relative_risk": estimate}

    def case(deaths: int, added: float, multiplied: float) -> Assessment:
        counts = {"deaths": deaths, "person_years": 9000}
        factors = [factor("add", added), factor("multiply", multiplied)]
        return assessed(45, mortality_rate=counts, risk_factors=factors)

    deaths = int(random.poisson(90))
    added = 2.0 * math.exp(random.normal(0, 0.15))
    multiplied = 1.5 * math.exp(random.normal(0, 0.15))
    return case(deaths, added, multiplied), case(90, 2.0, 1.5)


def cover(what: str, simulate: Callable[[Generator], FoundAndTrue]) -> None:
    random = np.random.default_rng(1998)
    covered = 0
    for _ in range(RUNS):
        found, truth = simulate(random)
        if found.interval.lower <= truth.life_expectancy <= found.interval.upper:
            covered += 1
    judge(f"percent covered, {what}", 100 * covered / RUNS, 98.5, least=93)


def bands(_scratch: Path) -> None:
    for count, name in {1: "1 band", 6: "6 bands", 30: "30 bands"}.items():
        cover(f"deaths in {name}", partial(with_counted_bands, count))


def survival(_scratch: Path) -> None:
    for age in (15, 20):
        cover(f"cumulative survival from 15, at {age}", partial(with_cumulative_survival, age))


def risk_factors(_scratch: Path) -> None:
    cover("a rate with two risk factors", with_factors)


def fitted(scratch: Path) -> None:
    cover("a schedule from fit", partial(with_fitted_schedule, scratch))


if __name__ == "__main__":
    run_parts(__doc__, bands, survival, risk_factors, fitted)
