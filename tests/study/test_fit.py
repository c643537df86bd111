"""`lecalc fit`, on simulated cohorts, on small ones worked by hand, and on bad input."""

import runpy

import numpy as np
import pytest
from pytest import approx
from support import ROOT, TABLES, codes, html_text, need_pango, pdf_pages, rows_of

SIMULATE = runpy.run_path(str(ROOT / "benchmarks" / "simulate.py"))
PERSON = {"age": 30, "sex": "male", "feeding": "tube", "mobility": "none", "epilepsy": 0}
COHORT = "--time days --time-unit days --event died " + " ".join(
    f"--covariate {name} --profile {name}={value}" for name, value in PERSON.items()
)


@pytest.mark.parametrize("late", [False, True])
def test_a_simulated_cohort_gives_back_its_ratios_and_rates(fit, late):
    data = SIMULATE["cohort"](20_000, seed=7, late_entry=late)
    result = fit(data, f"{COHORT} --confidence 99.9% " + "--entry entered" * late).json
    cox = result["cox"]
    terms = {
        "age": cox["age"],
        "epilepsy": cox["epilepsy"],
        "male": cox["sex"],
        "tube": cox["feeding"],
    }
    for name, term in (terms | cox["mobility"]["levels"]).items():
        assert term["lower"] < SIMULATE["HAZARD_RATIOS"][name] < term["upper"] < term["lower"] * 1.5
    assert [(band["from_age"], band["to_age"]) for band in result["schedule"]] == [
        (30, 35),
        (35, 40),
        (40, 45),
    ]
    for band in result["schedule"]:
        assert band["ci"][0] < SIMULATE["true_rate"](**PERSON) < band["ci"][1] < band["ci"][0] * 1.7


def test_age_bands_worked_by_hand(fit):
    data = "t,e,start,age,sex\n4,died,0,33,m\n2,Dead,0,33,f\n6,alive,1,30,f\n5,,0,30,m\n"
    result = fit(data, "--time t --event e --entry start --table us").json
    first, second = result["age_bands"]
    assert [(b["from_age"], b["deaths"], b["person_years"]) for b in (first, second)] == [
        (30, 1, 8),
        (35, 1, 3),
    ]
    assert (second["lower"], second["upper"]) == approx((-np.log(0.975) / 3, 5.5716 / 3), rel=1e-4)
    rate = {
        (r["sex"], int(r["age"])): -np.log1p(-float(r["qx"]))
        for r in rows_of(TABLES / "us-2024.csv")
        if r["age"] != "100"
    }
    assert second["expected_deaths"] == approx(
        rate["male", 35] + rate["male", 36] + rate["female", 35]
    )
    assert (result["dropped"], result["missing"], codes(result)) == (1, {"e": 1}, ["rows_dropped"])


def test_dates_and_ages_give_the_same_as_times(fit):
    dated = (
        "born;from;to;dead\n1980-01-01;14/03/2010;14 March 2014;yes\n"
        "1970-01-01;2010-03-14;2018-03-14;no\n"
    )
    by_date = fit(dated, "--time to --start from --event dead --age born").json
    by_age = fit(
        "a,b,dead\n30.2,34.2,1\n40.2,48.2,0\n", "--time b --entry a --event dead --time-unit age"
    ).json
    assert by_date["person_years"] == approx(12) == by_age["person_years"]
    years = [[band["person_years"] for band in result["age_bands"]] for result in (by_date, by_age)]
    assert years[0] == approx(years[1], abs=0.01)


def test_the_exhibit_and_a_median_not_reached(lecalc):
    need_pango()
    SIMULATE["cohort"](500, seed=1).to_csv("study.csv", index=False)
    outcome = lecalc("fit", "study.csv", *COHORT.split(), "--periods", "2", "-o", "fit.pdf")
    for text in (" ".join(outcome.out.split()), " ".join(pdf_pages("fit.pdf"))):
        assert "median survival is not reached" in text
        assert "feeding: tube against oral" in text


def test_a_schedule_feeds_a_case_and_the_report_describes_the_study(fit, lecalc, write_case, calc):
    result = fit(SIMULATE["cohort"](2000, seed=1), f"{COHORT} --schedule rates.yaml").json
    table = calc(mortality_schedule="rates.yaml")["life_table"]
    assert table[5]["rate"] == approx(result["schedule"][1]["rate"], rel=1e-5)
    lecalc("report", write_case(mortality_schedule="rates.yaml"), "-o", "report.html")
    assert "a study of 2,000 people" in html_text("report.html")
    assert "Cox proportional hazards" in html_text("report.html")
    lecalc("fit", "study.csv", *COHORT.split(), "--schedule", "case.yaml").refused("--force")


SMALL = "t,e,x,g\n1,1,1,a\n2,1,3,b\n3,0,2,a\n4,1,0,b\n6,0,5,a\n"


@pytest.mark.parametrize(
    ("data", "options", "fragments"),
    [
        (SMALL, "--covariate weight", ["no column 'weight'", "t, e, x, g"]),
        (SMALL + "-1,1,1,a", "", ["line 7", "negative time"]),
        (SMALL + "1,2,1,a", "", ["line 7", "does not plainly say died or not"]),
        (SMALL + "1,1,1O,a", "--covariate x", ["line 7", "'1O' is not a number"]),
        (SMALL + "900,1,1,a", "", ["--time-unit"]),
        (SMALL, "--entry x", ["line 3", "after the end"]),
        ("t;e\n987;1\n1.234;0\n", "--time-unit days", ["line 3", "1234 or 1.2340"]),
        ("t,e\n1,Y\n2,\n3,\n", "", ["the blanks may be the survivors"]),
        ("t,e\n1,Died\n2,Dead\n3,Gone\n", "--died died", ["line 3", "would count as censored"]),
        (SMALL, "--died dead", ["no row has 'dead'", "'0', '1'"]),
        ("t,e,age\n90,1,60\n", "", ["line 2", "past age 120"]),
        ("t,e\n1,0\n2,0\n", "", ["nobody died"]),
        (SMALL, "--covariate g --profile g=c", ["no subject has 'c'", "a, b"]),
        (SMALL, "--covariate x --profile x=50", ["outside the data's 0 to 5"]),
        (SMALL, "--covariate x --covariate g --profile x=1", ["--profile g=VALUE"]),
        (
            "t,e,x\n1,1,1\n2,1,1\n3,1,1\n4,0,0\n5,0,0\n6,1,0\n",
            "--covariate x",
            ["does not converge"],
        ),
        (SMALL + "5,0,1,c", "--covariate g", ["nobody with g 'c' died"]),
        (SMALL, "--covariate x --profile x=1 --periods 2", ["runs past the end of follow-up"]),
    ],
)
def test_bad_input(fit, data, options, fragments):
    fit(data, f"--time t --event e {options}").refused("study.csv", *fragments)


def test_the_value_that_means_died_can_be_named(fit):
    assert fit("t,e\n1,2\n2,1\n3,2\n", "--time t --event e --died 2").json["deaths"] == 2
    blanks = fit("t,e\n1,Y\n2,\n3,X\n", "--time t --event e --died Y --died X").json
    assert (blanks["subjects"], blanks["deaths"]) == (3, 2)


def test_headings_that_change_what_a_column_means(fit):
    fit("t,alive\n1,yes\n2,no\n", "--time t --event alive").refused("under this heading")
    fit("FollowUpMonths,e\n1,1\n", "--time FollowUpMonths --event e").refused("--time-unit")
    data = "dob,start,end,age,e\n1970-06-01,2001-06-01,2003-06-01,31,1\n"
    result = fit(data, "--time end --start dob --entry start --event e").json
    assert [(band["from_age"], band["deaths"]) for band in result["age_bands"]] == [(30, 1)]


def test_a_missing_age_costs_only_the_rates_by_age(fit):
    result = fit("t,e,age\n1,1,30\n2,1,\n", "--time t --event e").json
    assert (result["deaths"], result["age_bands"][0]["deaths"], codes(result)) == (
        2,
        1,
        ["age_missing"],
    )


def test_a_schedule_is_for_the_sex_that_it_was_fitted_for(fit, attempt):
    data = SIMULATE["cohort"](2000, seed=1)
    data.loc[::2, "sex"] = data["sex"].str[0].str.upper()
    assert list(fit(data, f"{COHORT} --schedule rates.yaml").json["cox"]["sex"]["levels"]) == [
        "male"
    ]
    attempt(sex="female", mortality_schedule="rates.yaml").refused("fitted for a male")
