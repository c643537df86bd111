"""How often the 95% interval covers the true life expectancy, in seeded simulations.

The truth is the same case with the true rates in place of the observed ones, so this measures the
interval and not the method of extrapolation.
"""

import math
import tempfile
from collections.abc import Callable
from functools import partial
from pathlib import Path

import numpy as np
from measure import finish, judge
from simulate import cohort, true_rate

from lecalc import assess, make_case
from lecalc.output.data.fitted_study import schedule_text
from lecalc.study.fit import Request, fit_study
from lecalc.study.subjects import Layout, read_subjects

RUNS = 1000
RATE = 0.025
PERSON = {"age": 30, "sex": "male", "feeding": "tube", "mobility": "partial", "epilepsy": 0}


def worked(age, folder=".", **evidence):
    return assess(make_case({"age": age, "sex": "male", "table": "us-2024", **evidence}, folder))


def level(edges, rate):
    return [{"from_age": a, "to_age": a + edges.step, "rate": rate} for a in edges]


def counted_bands(count, random):
    """3,600 person-years over ages 15 to 45, with 90 deaths expected."""
    edges, years = range(15, 45, 30 // count), 3600 / count
    bands = [
        {"from_age": a, "to_age": a + edges.step, "person_years": years}
        | {"deaths": int(random.poisson(RATE * years))}
        for a in edges
    ]
    return worked(15, mortality_schedule=bands), worked(15, mortality_schedule=level(edges, RATE))


def cumulative(age, random):
    """200 people followed from 15 to 25, with Greenwood's log-log limits as a paper prints them."""
    lives, bands = random.exponential(1 / RATE, 200), []
    for years in (5, 10):
        share = float((lives > years).mean())
        spread = math.exp(1.959964 * math.sqrt((1 - share) / share / 200) / -math.log(share))
        limits = [round(share**power, 3) for power in (spread, 1 / spread)]
        ages = {"from_age": 10 + years, "to_age": 15 + years}
        bands.append(ages | {"cumulative_survival": share, "ci": limits})
    truth = level(range(15, 25, 5), RATE)
    return worked(age, mortality_schedule=bands), worked(age, mortality_schedule=truth)


def fitted(folder, random):
    """A Cox model of 2,000 subjects, through the schedule file that `fit` writes."""
    cohort(2000, int(random.integers(1 << 30))).to_csv(folder / "cohort.csv", index=False)
    layout = Layout("days", "died", covariates=list(PERSON), time_unit="days")
    request = Request({name: str(value) for name, value in PERSON.items()})
    fit = fit_study(read_subjects(folder / "cohort.csv", layout), request)
    (folder / "schedule.yaml").write_text(schedule_text(fit, None))
    truth = level(range(30, 45, 5), true_rate(**PERSON))
    return worked(30, folder, mortality_schedule="schedule.yaml"), worked(
        30, mortality_schedule=truth
    )


def with_factors(random):
    """A rate from 90 expected deaths, and two ratios with a normal error of 0.15 in their logs."""

    def case(deaths, errors):
        ratios = [true * math.exp(error) for true, error in zip((2.0, 1.5), errors, strict=True)]
        factor = math.exp(1.959964 * 0.15)
        factors = [
            {
                "name": how,
                "combine": how,
                "relative_risk": {"value": r, "ci": [r / factor, r * factor]},
            }
            for how, r in zip(("add", "multiply"), ratios, strict=True)
        ]
        counts = {"deaths": deaths, "person_years": 9000}
        return worked(45, mortality_rate=counts, risk_factors=factors)

    return case(int(random.poisson(90)), random.normal(0, 0.15, 2).tolist()), case(90, [0, 0])


def cover(what: str, simulate: Callable) -> None:
    random, covered = np.random.default_rng(1998), 0
    for _ in range(RUNS):
        found, truth = simulate(random)
        covered += found.interval.lower <= truth.life_expectancy <= found.interval.upper
    judge(f"percent covered, {what}", 100 * covered / RUNS, 98.5, least=93)


if __name__ == "__main__":
    for count in (1, 6, 30):
        cover(f"deaths in {count} band{'s' * (count > 1)}", partial(counted_bands, count))
    for age in (15, 20):
        cover(f"cumulative survival from 15, at {age}", partial(cumulative, age))
    cover("a rate with two risk factors", with_factors)
    with tempfile.TemporaryDirectory() as scratch:
        cover("a schedule from fit", partial(fitted, Path(scratch)))
    finish()
