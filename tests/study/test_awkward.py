"""Sound studies in awkward forms, and unsound ones that look plausible."""

from pathlib import Path

import pandas as pd
import pytest
from pytest import approx
from support import codes, html_text

FILES = Path(__file__).parent / "files"
LATE = "--time exit --entry entry --event died"
AGES = f"{LATE} --time-unit age --covariate x"


def test_a_rare_strong_covariate(fit):
    options = "--time time --entry entry --event died --covariate vent --covariate age"
    result = fit(FILES / "rare-strong-covariate.csv", options).json
    assert result["cox"]["vent"]["hazard_ratio"] == approx(11.42, abs=0.005)


@pytest.mark.parametrize("first_to_die", [1, 3, 20])
@pytest.mark.parametrize("entry", ["", "--entry entry"])
def test_a_rare_covariate_that_does_separate_is_named(fit, first_to_die, entry):
    data = pd.read_csv(FILES / "rare-strong-covariate.csv").sort_values("time")
    data["vent"] = (data["died"] == 1) & (data["died"].cumsum() <= first_to_die)
    data["time"] += ~data["vent"]
    data["entry"], data["vent"] = (data["age"] > 30) * data["time"] / 2, data["vent"] * 1
    outcome = fit(data, f"--time time --event died --covariate vent --covariate age {entry}")
    outcome.refused("does not converge", "perfectly separate")


@pytest.mark.parametrize(
    ("options", "scale", "words"),
    [
        ("", "follow_up", "time scale is time since entry"),
        ("--time-scale age", "age", "time scale is age"),
    ],
)
def test_the_time_scale_is_stated(fit, lecalc, options, scale, words):
    assert fit(FILES / "ages.csv", f"{AGES} {options}").json["time_scale"] == scale
    shown = lecalc("fit", FILES / "ages.csv", *f"{AGES} {options} -o fit.html".split())
    assert words in " ".join(shown.out.split())
    assert words in html_text("fit.html")


def test_each_scale_is_the_fit_on_those_times(fit):
    data = pd.read_csv(FILES / "ages.csv").eval("years = exit - entry")
    since_entry = fit(data, "--time years --event died --covariate x").json
    late_entry = fit(data, f"{LATE} --covariate x").json
    default, by_age = fit(data, AGES).json, fit(data, f"{AGES} --time-scale age").json
    assert default["cox"] == since_entry["cox"] != by_age["cox"] == late_entry["cox"]
    assert default["age_bands"] == by_age["age_bands"]
    assert list(by_age["kaplan_meier"]["survival_at"]) == ["65", "70", "75", "80", "85", "90"]
    assumed = fit(data, f"{LATE} --covariate x --time-scale age").json
    assert (assumed["cox"], codes(assumed)) == (by_age["cox"], ["times_read_as_ages"])


def test_on_the_scale_of_age_sums_that_are_equal_tie(fit):
    data = "age,t,e\n60.1,2.2,1\n60.2,2.1,0\n62.3,1,0\n60,9,0\n,3,1\n"
    result = fit(data, "--time t --event e --time-scale age").json
    assert [point["at_risk"] for point in result["kaplan_meier"]["curve"]] == [3]
    assert result["missing"] == {"age": 1}


def test_a_schedule_on_the_scale_of_age_feeds_a_case(fit, calc):
    options = f"{AGES} --time-scale age --profile x=0 --current-age 70 --schedule rates.yaml"
    first = fit(FILES / "ages.csv", options).json["schedule"][0]
    table = calc(age=70, mortality_schedule="rates.yaml")["life_table"]
    assert table[0]["rate"] == approx(first["rate"], rel=1e-5)


@pytest.mark.parametrize(
    ("data", "options", "fragment"),
    [
        ("t,e\n1,1\n2,0\n", "--time t --event e", "needs each subject's age"),
        ("entry,exit,died\n0,4,1\n1,3,0\n", LATE, "needs each subject's age"),
        ("entry,exit,died,age\n5,9,1,5\n6,8,0,6\n", LATE, "give --time-unit age"),
        (FILES / "age-column.csv", "--time time --event died", "line 2: age: '-3.5'"),
        (FILES / "ages.csv", f"{AGES} --profile x=0", "--current-age"),
        (FILES / "ages.csv", f"{AGES} --profile x=0 --current-age 50", "until age 60"),
        (FILES / "ages.csv", f"{AGES} --profile x=0 --current-age 90", "between ages 90 and 95"),
    ],
)
def test_what_the_scale_of_age_needs(fit, data, options, fragment):
    fit(data, f"{options} --time-scale age").refused(fragment)


def test_an_empty_risk_set_is_warned_of(fit, lecalc):
    (warning,) = fit(FILES / "late.csv", LATE).json["warnings"]
    assert warning["code"] == "empty_risk_set"
    assert "at 2 years" in warning["message"] and "between 2 and 3 years" in warning["message"]
    assert "0.0% to 0.0%" not in lecalc("fit", FILES / "late.csv", *LATE.split()).out


@pytest.mark.parametrize(
    ("rows", "fragment"),
    [("0,2,1\n2,6,0\n", "at 2 years died"), ("0,2,0\n3,6,1\n", "between 2 and 3 years")],
)
def test_either_kind_of_empty_risk_set(fit, rows, fragment):
    assert fragment in fit(f"entry,exit,died\n{rows}", LATE).json["warnings"][0]["message"]


def test_the_last_subjects_death_and_a_handover_are_no_empty_risk_set(fit):
    assert codes(fit("entry,exit,died\n0,2,0\n2,6,1\n", LATE).json) == []


def test_a_period_that_is_partly_unobserved_has_no_rate(fit):
    outcome = fit("entry,exit,died\n0,1,1\n0,2,0\n4,6,1\n", f"{LATE} --current-age 30")
    outcome.refused("2.00 years of the period between 0 and 5 years")


def test_a_centred_age_costs_only_the_rates_by_age(fit):
    result = fit(FILES / "age-column.csv", "--time time --event died").json
    assert (result["deaths"], result["age_bands"], codes(result)) == (2, [], ["age_not_used"])
    assert "line 2" in result["warnings"][0]["message"]


@pytest.mark.parametrize("needs", ["--age age", "--table us --sex male", "--bands bands.csv"])
def test_a_centred_age_is_refused_where_ages_are_needed(fit, needs):
    fit(FILES / "age-column.csv", f"--time time --event died {needs}").refused("line 2", "no age")


def test_a_centred_age_is_not_the_persons_and_a_stray_one_is_no_covariate(fit):
    data = pd.read_csv(FILES / "rare-strong-covariate.csv")
    options = "--time time --event died --covariate age --profile age=5"
    centred = data.assign(age=data["age"] - 25)
    fit(centred, f"{options} --schedule rates.yaml").refused("Add --current-age")
    assert fit(centred, f"{options} --current-age 30").json["schedule"][0]["from_age"] == 30
    data.loc[3, "age"] = 999
    fit(data, options).refused("line 5", "'999' gives no age")


@pytest.mark.parametrize("heading", ["sex", "s"])
def test_the_sexes_codes_can_be_named(fit, heading):
    data = pd.read_csv(FILES / "ages.csv")
    options = (
        f"{LATE} --time-unit age --table us --sex {heading} --covariate {heading} "
        f"--profile {heading}=female --current-age 70 --schedule rates.yaml"
    )
    in_words = fit(data.assign(**{heading: data["x"].map({0: "m", 1: "f"})}), options).json
    coded = data.assign(**{heading: data["x"] + 1.0})
    assert fit(coded, f"{options} --male 1 --female 2").json == in_words
    assert "sex: female" in Path("rates.yaml").read_text()
    fit(coded, options).refused("line 2", "--male or --female")
    fit(coded, f"{options} --male 1").refused("line 3", "'2.0'")
    fit(coded, f"{options} --male 1 --female 1").refused("--male too")


@pytest.fixture
def parity(lecalc):
    def run(heading, ages):
        rows = (f"{age},{60 + 25 * number**2},10000" for number, age in enumerate(ages))
        Path("bands.csv").write_text("\n".join([f"{heading},deaths,person_years", *rows]), "utf-8")
        return lecalc("parity", "bands.csv", "--table", "us", "--sex", "male", "--json")

    return run


@pytest.mark.parametrize(
    ("heading", "ages", "warnings"),
    [
        ("age", ["30-39", "40-49", "50-59"], []),
        ("Age group", ["30–39 years", "40 to 49", "50 - 59", "60+"], ["open_band"]),
        ("from_age", ["30-40", "40-50", "50-60"], []),
    ],
)
def test_parity_reads_labels_as_their_ages(parity, heading, ages, warnings):
    expected, result = (
        parity("from_age,to_age", ["30,40", "40,50", "50,60"]).json,
        parity(heading, ages).json,
    )
    assert codes(result) == warnings
    assert result | {"warnings": []} == expected


@pytest.mark.parametrize(
    ("ages", "fragments"),
    [
        (["30", "40", "50"], ["line 2", "where its band ends"]),
        (["30-40", "40-49", "50-59"], ["line 3", "all one way"]),
        (["05-Sep", "10-14", "15-19"], ["line 2", "not a band of ages"]),
        (["30-39", "35-44", "50-59"], ["line 3", "overlaps"]),
        (["39-30", "40-49", "50-59"], ["line 2", "ends before"]),
        (["85+"], ["no end"]),
    ],
)
def test_parity_refuses_labels_that_could_mislead(parity, ages, fragments):
    parity("age", ages).refused("bands.csv", *fragments)
