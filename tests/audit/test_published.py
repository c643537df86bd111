"""Published figures, through the command line. The authority is named in each test."""

import pytest
from pytest import approx
from support import METHODS, OFFICIAL, SAMPLE_FOLDER, TABLES, needs_official_files, rows_of

from lecalc import assess, make_case
from lecalc.audit import published

PERIOD_TABLES = [p for p in sorted(TABLES.glob("u[sk]-*.csv")) if "projected" not in p.name]
WITH_EXPECTANCIES = [p for p in PERIOD_TABLES if any(row["ex"] for row in rows_of(p))]


@pytest.mark.parametrize("sex", ["male", "female"])
@pytest.mark.parametrize("path", WITH_EXPECTANCIES, ids=lambda path: path.stem)
def test_official_life_expectancies_at_every_age(calc, path, sex):
    table = calc(age=0, sex=sex, table=path.stem, relative_risk=1)["life_table"]
    rows = [
        row
        for row in rows_of(path, sex="total" if "total" in path.stem else sex)
        if row["ex"] and int(row["age"]) <= 100
    ]
    tolerance = 0.06 if len(rows[0]["ex"].split(".")[1]) == 1 else 0.01
    for row in rows:
        assert table[int(row["age"])]["life_expectancy"] == approx(float(row["ex"]), abs=tolerance)


@pytest.mark.parametrize(
    ("sex", "age", "year", "years"),
    [
        ("male", 0, 2024, 86.92),
        ("female", 0, 2024, 90.21),
        ("male", 36, 2026, 48.52),
        ("female", 41, 2026, 46.60),
    ],
)
def test_ons_cohort_life_expectancies(calc, sex, age, year, years):
    case = {"table": "uk-projected", "valuation_date": f"{year}-06-30", "relative_risk": 1}
    assert calc(age=age, sex=sex, **case)["life_expectancy"] == approx(years, abs=0.1)


@needs_official_files
@pytest.mark.parametrize("rate", ["0.0", "0.5"])
def test_ogden_life_multipliers(rate):
    for row in rows_of(TABLES / "ogden8-life-multipliers.csv"):
        case = {
            "age": row["age"],
            "sex": row["sex"],
            "valuation_date": "2022-07-01",
            "table": f"uk-2018-based-{row['sex']}.csv",
            "rate_up_years": 0,
            "damages": {"discount_rate": f"{rate}%"},
        }
        multiplier = assess(make_case(case, OFFICIAL)).damages.life_multiplier
        assert multiplier == approx(float(row[rate]), abs=0.01)


def test_term_certain_of_royal_victoria_infirmary_v_b(calc):
    damages = calc(life_expectancy=17.42, damages={"discount_rate": "3%"})["damages"]
    assert damages["term_certain_multiplier"] == approx(13.61, abs=0.01)


def test_the_1998_papers_boy(lecalc):
    result = lecalc("calc", SAMPLE_FOLDER / "boy-1998.yaml", "--json").json
    assert result["life_expectancy"] == approx(29.9, abs=0.15)


def test_a_line_from_age_11_would_not_give_the_1998_papers_answer(calc):
    boy = {"age": 11, "table": "us-1989-91", "mortality_rate": 0.0262, "parity_age": 90}
    assert calc(**boy, decline_from_age=0)["life_expectancy"] == approx(11, abs=1)


@pytest.mark.parametrize(
    ("compute", "count"),
    [
        (published.term_certain, 2),
        (published.paper_1998, 30),
        (published.paper_2005, 29),
        (published.paper_2008, 56),
        (published.jones_1979, 4),
    ],
)
def test_the_papers_tables(compute, count):
    checks = list(compute())
    assert len(checks) == count
    for check in checks:
        assert check.computed == approx(check.published, abs=check.tolerance), check.what


@pytest.mark.parametrize(
    ("case", "expected"),
    [
        ({"table": "us-2024", "mortality_rate": 0.012}, [37.29, 26.00, 21.19, 33.35, 32.39, 48.09]),
        (
            {"sex": "female", "age": 45.5, "table": "uk-2022-24", "mortality_rate": 0.02},
            [26.97, 15.78, 13.30, 22.21, 22.55, 38.67],
        ),
        (
            {"age": 11, "table": "us-1989-91", "mortality_rate": 0.0262, "parity_age": 90},
            [29.92, 7.55, 14.48, 29.06, 23.85],
        ),
    ],
)
def test_a_separate_calculation_of_the_five_methods(calc, case, expected):
    result = calc(**case)
    years = [result["methods"][method]["life_expectancy"] for method in METHODS]
    assert [*years, result["normal_life_expectancy"]][: len(expected)] == approx(expected, abs=0.02)
