"""Seeded properties: the same facts give the same figure in any form, on every bundled table."""

import random
import re
from pathlib import Path

import pytest
from pytest import approx
from random_cases import TABLES, random_case
from support import ADJUSTMENTS, CHILDHOOD, FACTORS, html_text

from lecalc import InputError, assess, make_case

each_table = pytest.mark.parametrize("table", TABLES)


def person(chance, table, youngest=0, oldest=90):
    age = round(chance.uniform(youngest, oldest), chance.choice([0, 2]))
    sex = chance.choice(["male", "female"])
    return {"age": age, "sex": sex, "table": table, "valuation_date": "2026-12-01"}


def worked(keys, **more):
    return assess(make_case(keys | more))


@each_table
def test_a_rated_age_gives_the_normal_life_expectancy_at_that_age(table):
    chance = random.Random(table)
    for _ in range(30):
        case = person(chance, table)
        rated = round(chance.uniform(case["age"] + 1, 100), chance.choice([0, 1]))
        normal = worked(case, age=rated, relative_risk=1).normal_life_expectancy
        assert worked(case, rated_age=rated).life_expectancy == approx(normal, abs=0.06), case


OWN_METHODS = {
    "level": "measure: smr\nmethod: rr\nfigures: |\n  age,A\n  20-39,4\n  40-59,3\n  60+,2",
    "declining": "measure: smr\nmethod: ldr\nfigures: |\n  group,value\n  A,3",
    "at-an-age": "measure: smr\nmethod: ldr\nfigures: |\n  age,A\n  40-49,0.8",
    "banded": "measure: smr\nmethod: ldr\nfigures: |\n  age,A\n  20-39,4\n  40-59,3\n  60+,2",
    "held": "measure: smr\nholds_to_age: 85\nfigures: |\n  age,A\n  20-39,4\n  40-59,3",
    "excess": "measure: edr\nmethod: level\nfigures: |\n  group,value\n  A,0.01",
}


@each_table
def test_a_study_with_its_own_method_gives_the_same_as_evidence_and_as_a_factor(table):
    studies = [("bmi-2016", "35-40"), ("diabetes-2023", "30-39"), ("smoking-2013", None)]
    for name, keys in OWN_METHODS.items():
        Path(f"{name}.yaml").write_text(f"citation: Made up\npopulation: Made up\n{keys}\n")
        studies.append((f"{name}.yaml", None))
    chance = random.Random(table)
    for study, group in studies * 2:
        case = person(chance, table, youngest=30 if "diabetes" in study else 20, oldest=95)
        evidence = worked(case, study_table={"file": study, "group": group})
        factor = worked(case, risk_factors={"name": "A", "study_table": study, "group": group})
        assert evidence.life_expectancy == approx(factor.life_expectancy, abs=1e-9), (study, case)


@each_table
def test_the_ratio_that_a_report_gives_is_the_one_applied_in_its_first_year(
    lecalc, write_case, table
):
    chance = random.Random(table)
    case = person(chance, table, youngest=20, oldest=95)
    starts = int(case["age"]) + chance.choice([0, 0, 2, 4])
    factor = {"name": "Made up", "from_age": starts, "prevalence": chance.choice([None, "20%"])}
    stated = chance.random() < 0.5
    factor |= {"relative_risk": 3} if stated else {"study_table": "smoking-2013"}
    file = write_case(**case, risk_factors=factor)
    row = lecalc("calc", file, "--json").json["life_table"][starts - int(case["age"])]
    applied = row["rate"] / row["reference_rate"]
    assert lecalc("report", file, "-o", "report.html").code == 0
    given = re.search(r"Ratio ([0-9.]+), added", html_text("report.html"))[1]
    assert float(given) == approx(applied, rel=1e-3)
    if stated:
        assert applied == approx(3 / 1.4 if factor["prevalence"] else 3)


@each_table
def test_the_ends_of_a_range_of_opinion_are_the_case_worked_at_each_end(table):
    chance = random.Random(table)
    for _ in range(5):
        case = person(chance, table, oldest=70)
        if chance.random() < 0.4:
            case |= {"age": 6.5, "mortality_schedule": CHILDHOOD}
        case["risk_factors"] = chance.sample(FACTORS, chance.randint(0, 2))
        case["adjustments"] = chance.sample(ADJUSTMENTS, chance.randint(0, 2))
        low, high = sorted(chance.sample(range(20, 90), 2))
        interval = worked(case, percent_of_normal=f"{low}% to {high}%").interval
        ends = [worked(case, percent_of_normal=f"{end}%").life_expectancy for end in (low, high)]
        assert [interval.lower, interval.upper] == approx(ends, abs=1e-6), case


def test_no_combination_has_a_death_rate_of_zero():
    chance, accepted = random.Random(19), 0
    while accepted < 1000:
        case = random_case(chance)
        try:
            result = assess(make_case(case))
        except InputError:
            continue
        if "condition_table" in case and case["sex"] == "female" and case["age"] < 15:
            # Jones's own table has as many girls alive at 15 as at 10.
            assert "year_without_deaths" in [warning.code for warning in result.warnings]
            continue
        accepted += 1
        now = int(result.case.age)
        rates = [outcome.rates for outcome in result.methods.values() if not outcome.reason]
        for curve in (result.opinion.rates, *rates):
            assert curve[now:].min() > 0, case
        if result.damages:
            assert result.damages.life_multiplier > 0, case
