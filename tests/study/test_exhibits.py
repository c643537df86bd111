"""`lecalc parity`, `backtest` and `yll`."""

from pathlib import Path

import numpy as np
import pytest
from pytest import approx
from statsmodels.regression.linear_model import WLS
from statsmodels.tools.tools import add_constant
from support import METHODS, TABLES, codes, html_text, rows_of

NORMAL = -np.log1p(
    -np.array([float(r["qx"]) for r in rows_of(TABLES / "us-2024.csv", sex="male")[:100]])
)
PARITY = ("parity", "bands.csv", "--table", "us", "--sex", "male")
FINLAND = TABLES / "finland-1990-94.csv"
BACKTEST = ("backtest", FINLAND, "--table", FINLAND, "--sex", "female", "--truth-sex", "male")
DOWN = ("yll", "down-syndrome-1979", "--table", "us-1969-71", "--incidence", "1/660")


def simulate(log_risk, person_years=200_000, last=0):
    random, rates = np.random.default_rng(11), NORMAL * np.exp(log_risk(np.arange(100)))
    lines = [
        f"{age},{age + 5 + last},"
        f"{random.poisson(rates[age : age + 5].mean() * person_years)},{person_years}"
        for age in range(30, 75, 5)
    ]
    Path("bands.csv").write_text("\n".join(["from_age,to_age,deaths,person_years", *lines]))


@pytest.mark.parametrize("parity_age", [90, 110])
def test_the_parity_age_is_recovered(lecalc, parity_age):
    simulate(lambda age: 0.03 * (parity_age - age))
    result = lecalc(*PARITY, "--json").json
    assert result["lower"] < parity_age < result["upper"] < result["lower"] + 6
    assert result["quadratic_p"] > 0.05


def test_the_line_is_statsmodels_weighted_regression(lecalc):
    simulate(lambda age: 0.03 * (95 - age), person_years=3000)
    result = lecalc(*PARITY, "--json").json
    ages, logs, deaths = np.array(
        [(b["age"], b["log_relative_risk"], b["deaths"]) for b in result["bands"]]
    ).T
    model = WLS(logs, add_constant(ages), deaths).fit()
    assert [result["intercept"], result["slope"], result["dispersion"]] == approx(
        [*model.params, model.scale]
    )
    point = np.array([1, result["upper"]])
    variance = point @ model.normalized_cov_params @ point * max(model.scale, 1)
    assert abs(point @ model.params) == approx(1.959964 * np.sqrt(variance))


def test_a_risk_that_does_not_decline_has_no_parity_age(lecalc):
    simulate(lambda age: 1 + 0.01 * age)
    result = lecalc(*PARITY, "--json", "-o", "parity.html").json
    assert (result["parity_age"], result["declines"]) == (None, False)
    assert "does not decline" in html_text("parity.html")
    assert "(d) Log relative risk" in html_text("parity.html")


def test_a_curve_is_noticed_and_inclusive_bands_are_read(lecalc):
    simulate(lambda age: 0.0008 * (95 - age) ** 2, last=-1)
    result = lecalc(*PARITY, "--json").json
    assert (codes(result), result["bands"][0]["to_age"]) == (["inclusive_bands", "not_linear"], 35)


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        ("30,35,5,100\n35,40,5,100", "three bands"),
        ("30,35,-5,100", "line 2"),
        ("30,40,5,9\n35,45,5,9", "overlaps"),
    ],
)
def test_bad_bands(lecalc, rows, message):
    Path("bands.csv").write_text(f"from_age,to_age,deaths,person_years\n{rows}")
    lecalc(*PARITY).refused("bands.csv", message)


@pytest.mark.parametrize(
    ("anchor", "rating_up_within", "table"),
    [
        (
            30,
            0.2,
            [(5.6, -4.3, -5.5, 1.3, 4.4), (4.5, -3.7, -5.6, 1.4, 3.6), (2.2, -3.4, -4.1, 0.5, 1.7)],
        ),
        (60, 0.6, [(2.3, -1.7, -1.9, 0.3, 0.9), (1.6, -2.2, -2.2, -0.1, 0.4)]),
    ],
)
def test_the_2005_papers_finnish_table(lecalc, anchor, rating_up_within, table):
    result = lecalc(
        *BACKTEST, "--anchor-age", anchor, "--at-age", 60, "--at-age", 75, "--json"
    ).json
    assert result["errors"] == result["trials"][0]["errors"]
    for trial, row in zip(result["trials"], table, strict=True):
        for method, error in zip(METHODS, row, strict=True):
            within = rating_up_within if method == "rate_up" else 0.1
            assert trial["errors"][method] == approx(error, abs=within)


def test_several_anchor_ages(lecalc):
    anchors = ("--anchor-age", 30, "--anchor-age", 60, "--anchor-age", 80)
    result = lecalc(*BACKTEST, *anchors, "--json", "-o", "test.html").json
    errors = np.array([trial["errors"]["ldr"] for trial in result["trials"]])
    expected = [errors.mean(), np.abs(errors).mean(), np.sqrt((errors**2).mean())]
    assert list(result["summary"]["ldr"].values()) == approx(expected)
    assert html_text("test.html").count("Known rates") == 3
    lecalc("backtest", "us", "--table", "us-1969-71", "--sex", "m", *anchors).refused("no excess")


def test_jones_years_of_life_lost(lecalc):
    assert lecalc(*DOWN, "--json").json["years_lost_per_1000_births"] == approx(53.6, abs=0.2)
    normals = ("--normal-male", 67.1, "--normal-female", 74.8)
    result = lecalc(*DOWN, *normals, "--json", "-o", "yll.html").json
    assert result["years_lost_per_1000_births"] == approx(53.6, abs=0.1)
    men, women = result["by_sex"].values()
    assert (men["mean_age_at_death"], women["mean_age_at_death"]) == approx((35.7, 35.5), abs=0.1)
    assert (men["second_term"] * 50, women["second_term"] * 50) == approx((3.6, 4.5), abs=0.05)
    assert "historical" in html_text("yll.html")
    lecalc(*DOWN[:-1], "660").refused("Write 1/660")
