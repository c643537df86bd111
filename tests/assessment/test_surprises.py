"""Figures that were wrong or that surprise, and the warnings that give the other figure."""

import math
import shutil

import pytest
from hypothesis import assume, given
from hypothesis import strategies as st
from pytest import approx
from support import METHODS, ROOT, TABLES, codes, rows_of

from lecalc import InputError, assess, make_case

TREND = {"mortality_rate": 0.02, "secular_trend": {"annual_decline": "1%", "data_year": 2000}}
GIRL = {"age": 10, "sex": "female", "mortality_rate": 0.01, "condition": "cerebral_palsy"}


def years(result):
    return result["life_expectancy"]


def message(result, code):
    (found,) = (one["message"] for one in result["warnings"] if one["code"] == code)
    return found


def test_a_loading(calc, attempt):
    assert years(calc(relative_risk="+100%")) == years(calc(relative_risk=2))
    loaded = calc(relative_risk={"value": "+100%", "ci": "+50% to +150%"})
    assert loaded["interval"] == calc(relative_risk={"value": 2, "ci": [1.5, 2.5]})["interval"]
    attempt("age: 30\nsex: m\nrelative_risk: +100").refused("line 3", "ambiguous", "`+100%`")
    attempt(relative_risk={"value": "+100%", "ci": ["+50%", "250%"]}).refused("plus sign")


def test_an_observed_rate_is_set_against_the_valuation_year(calc):
    case = {"age": 50, "mortality_rate": {"value": 0.04, "at_age": 70}}
    assert years(calc(**case, table="uk-projected")) == approx(26.5, abs=0.05)
    (row,) = rows_of(TABLES / "uk-projected-2024.csv", sex="male", year="2026", age="70")
    ratio = {"value": 0.04 / -math.log1p(-float(row["qx"])), "at_age": 70}
    assert years(calc(**case, table="uk-projected")) == approx(
        years(calc(age=50, relative_risk=ratio, table="uk-projected"))
    )


@pytest.fixture(scope="module")
def year_2026(tmp_path_factory):
    """The projection's rates for one year, closed past 100 as the projection is."""
    lines = ["sex,age,qx"]
    for sex in ("male", "female"):
        rows = rows_of(TABLES / "uk-projected-2024.csv", sex=sex, year="2026")
        rates = [-math.log1p(-float(row["qx"])) for row in rows]
        rates += [rates[-1] * math.exp(0.12 * years) for years in range(1, 26)]
        lines += [f"{sex},{age},{-math.expm1(-rate)!r}" for age, rate in enumerate(rates)]
    path = tmp_path_factory.mktemp("tables") / "2026.csv"
    path.write_text("\n".join(lines))
    return str(path)


@pytest.mark.parametrize("method", METHODS)
@given(
    age=st.integers(0, 90),
    later=st.integers(-20, 60),
    ratio=st.floats(1.3, 12),
    sex=st.sampled_from(["male", "female"]),
    in_bands=st.booleans(),
)
def test_a_projection_never_gives_less_than_its_valuation_year(
    year_2026, method, age, later, ratio, sex, in_bands
):
    person = {"age": age, "sex": sex, "valuation_date": "2026-12-01", "method": method}
    at = min(max(age + later, age * in_bands), 90)
    normal = assess(make_case(person | {"age": at, "table": year_2026, "relative_risk": 1}))
    rate = f"{normal.current_rate * ratio:.9f} per 1"
    evidence = {"mortality_rate": {"value": rate, "at_age": at}}
    if in_bands:
        evidence = {"mortality_schedule": [{"from_age": age, "to_age": at + 1, "rate": rate}]}
    try:
        level = assess(make_case(person | evidence | {"table": year_2026}))
    except InputError:
        assume(False)
    projected = assess(make_case(person | evidence | {"table": "uk-projected"}))
    assert projected.life_expectancy >= level.life_expectancy - 1e-9


def test_a_year_with_no_deaths_does_not_erase_a_ratio(calc):
    shutil.copy(ROOT / "tests/released/format-1-corrected/zero.csv", ".")
    result = calc(age=9, relative_risk=20, table="zero.csv")
    mean = -(math.log1p(-0.000364) + math.log1p(-0.000378)) / 2
    assert years(result) == approx(
        years(calc(age=9, excess_death_rate=19 * mean, table="zero.csv"))
    )
    assert "year_without_deaths" in codes(result)


@pytest.mark.parametrize(
    "evidence", [{"relative_risk": 1}, {"percent_of_normal": 100, "method": "ldr"}]
)
def test_a_normal_life_past_the_parity_age(calc, evidence):
    result = calc(age=102, **evidence)
    assert years(result) == approx(result["normal_life_expectancy"])


@pytest.mark.parametrize(
    ("code", "case", "other", "figures"),
    [
        (
            "young_relative_risk",
            {"age": 10, "relative_risk": 20},
            {"decline_from_age": 10},
            "41.2 61.1",
        ),
        ("implied_risk", {"age": 70, "relative_risk": 2, "at_age": 90}, {"method": "rr"}, "8 5.2"),
        ("later_method", GIRL, {"method": "ple"}, "42.2 46.0 90"),
        ("long_trend", TREND, {"secular_trend": None}, "26 6"),
        (
            "diagnosis_suggests_condition",
            {"relative_risk": 5, "diagnosis": "Complete tetraplegia at C6"},
            {"condition": "spinal_cord_injury"},
            "140",
        ),
        (
            "table_after_valuation",
            {"relative_risk": 2, "valuation_date": "2020-06-01"},
            {"table": "us-2019"},
            "2024 2020",
        ),
    ],
)
def test_a_surprise_gives_the_other_figure(calc, code, case, other, figures):
    result, instead = calc(**case), calc(**case | other)
    said = message(result, code)
    assert all(part in said for part in [f"{years(instead):.1f}", *figures.split()])
    assert code not in codes(instead)


def test_a_wide_band(calc):
    result = calc(age=50, mortality_schedule=[{"from_age": 50, "to_age": 85, "rate": 0.03}])
    first = next(row for row in result["life_table"] if row["reference_rate"] > 0.03)
    assert f"from age {first['age']:g}" in message(result, "wide_band")


@pytest.mark.parametrize(
    ("diagnosis", "warned"),
    [
        ("Metastatic lung cancer", True),
        ("No bladder control, after a spinal cord injury", True),
        ("No epilepsy, relapsing MS", True),
        ("Down’s syndrome", True),
        ("Hemiplegia following a stroke; no history of cancer", True),
        ("Brain injury; no history of cancer", False),
        ("No history of cancer, stroke or heart attack", False),
        ("Brain injury. Family history of cancer. HIV negative. Uses hearing aids", False),
        ("Cancer ruled out", False),
        ("Spastic quadriplegia", False),
        ("Heat stroke, as Ms Sample reports", False),
    ],
)
def test_what_a_diagnosis_suggests(calc, diagnosis, warned):
    assert codes(calc(relative_risk=2, diagnosis=diagnosis)) == (
        ["diagnosis_suggests_condition"] * warned
    )


def test_a_young_anchor_shows_the_other_starts_of_the_decline(calc):
    case = {"age": 10, "relative_risk": 20}
    rows = [r for r in calc(**case)["sensitivity"] if r["kind"] == "decline_from_age"]
    assert [years(row) for row in rows] == approx(
        [years(calc(**case, decline_from_age=age)) for age in (10, 40)]
    )
