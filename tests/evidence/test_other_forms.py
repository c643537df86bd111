"""Evidence as studies print it."""

import math
from pathlib import Path

import pytest
from pytest import approx
from support import PROFILE, TABLES, codes, html_text, rows_of


def years(result):
    return result["life_expectancy"]


def ratios(result):
    return [row["rate"] / row["reference_rate"] for row in result["life_table"]]


def test_observed_and_expected_deaths_have_exact_limits(calc):
    """Ten deaths have exact 95% limits of 4.7954 and 18.3904."""
    counted = calc(relative_risk={"observed": 10, "expected": 4})
    given = calc(relative_risk={"value": 2.5, "ci": [4.7954 / 4, 18.3904 / 4]})
    assert counted["interval"] == approx(given["interval"], abs=1e-3)


def test_ratios_and_excesses_by_age_follow_each_single_year(calc):
    bands = [
        {"from_age": 30, "to_age": 40, "excess_death_rate": "5 per 1000"},
        {"from_age": 40, "to_age": 70, "relative_risk": 0.8},
    ]
    result = calc(mortality_schedule=bands, method="rr")
    assert [r["rate"] - r["reference_rate"] for r in result["life_table"][:10]] == approx(
        [0.005] * 10
    )
    assert ratios(result)[10:60] == approx([0.8] * 50)
    assert "wide_band" not in codes(result)


def test_a_range_of_ages_is_anchored_as_a_band_is(calc):
    band = calc(age=12, mortality_schedule=[{"from_age": 10, "to_age": 20, "relative_risk": 9}])
    ranged = calc(age=12, relative_risk={"value": 9, "at_age": "10 to 19"})
    assert ratios(ranged)[8:] == approx(ratios(band)[8:])


def test_a_cohorts_survival(calc):
    cohort = calc(age=47, survival={"share": "62%", "years": 10, "at_age": 45})
    assert years(cohort) == approx(
        years(calc(age=47, mortality_rate=-math.log(0.62) / 10, at_age="45-54"))
    )


@pytest.mark.parametrize("method", ["edr", "rr", "rate_up", "ldr", "ple"])
def test_a_median_is_met_exactly(calc, method):
    result = calc(median_survival="13 (11-16)", method=method)
    assert result["median_survival"] == approx(13)
    assert result["interval"]["upper"] == approx(years(calc(median_survival=16, method=method)))


@pytest.mark.parametrize(
    "typed",
    [
        "1.2% (0.9-1.6%)",
        "1.2% (0.9–1.6)",
        "0.012 [0.009, 0.016]",
        "12 (9 to 16) per 1000",
        "1,2% (95% CI 0,9%-1,6%)",
    ],
)
def test_a_value_with_its_limits(calc, typed):
    plain = calc(mortality_rate={"value": 0.012, "ci": [0.009, 0.016]})
    assert calc(mortality_rate=typed)["interval"] == approx(plain["interval"])


@pytest.mark.parametrize(
    ("keys", "ends"),
    [({"percent_of_normal": "30% to 35%"}, None), ({"life_expectancy": "14-17 years"}, (14, 17))],
)
def test_a_range_of_opinion_is_never_a_confidence_interval(calc, lecalc, keys, ends):
    result = calc(**keys)
    low, high = ends or (share * result["normal_life_expectancy"] for share in (0.3, 0.35))
    assert result["interval"] == approx(
        {"lower": low, "upper": high, "level": None, "kind": "opinion"}
    )
    assert years(result) == approx((low + high) / 2)
    lecalc("report", "case.yaml", "-o", "report.html")
    for text in (html_text("report.html"), lecalc("calc", "case.yaml").out):
        assert "ange of opinion" in text
        assert not any(claim in text.lower() for claim in ("confidence", "95%"))


def test_rated_ages_on_a_total_table(calc):
    published = rows_of(TABLES / "us-2023-total.csv")
    for ages, median in (([61, 65, 70], 65), ("61, 70", 65.5), (72, 72)):
        result = calc(age=54.3, rated_age=ages, table="us-2023-total")
        around = [float(published[round_(median)]["ex"]) for round_ in (math.floor, math.ceil)]
        assert years(result) == approx(sum(around) / 2, abs=0.015)
        assert result["rounded"]["whole_years"] == round(years(result))
        assert codes(result) == ["near_half_year"] * (median == 65)
    assert calc(age=54, rated_age=65)["rounded"] is None


@pytest.mark.parametrize(
    "keys",
    [
        {"relative_risk": 0.76},
        {"relative_risk": 0.76, "age": 5, "method": "ple"},
        {"relative_risk": 1, "adjustments": [{"years": 3, "reason": "Made up"}]},
        {"mortality_rate": 0.001, "justification": "Made up"},
    ],
)
def test_better_than_normal(calc, keys):
    result = calc(**keys)
    assert "better_than_normal" in codes(result)
    assert result["percent_of_normal"] > 100
    assert result["years_lost"] == approx(result["normal_life_expectancy"] - years(result))
    assert result["life_table"][0]["life_expectancy"] == approx(years(result))


def test_a_ratio_below_one_rises_to_one(calc):
    assert ratios(calc(relative_risk=0.64))[0:71:35] == approx([0.64, 0.8, 1])


def test_the_chance_of_reaching_an_age(calc):
    result = calc(mortality_rate=0.02, survival_to=[50, 68])
    rows = [result["life_table"][age - 30]["survivors"] / 1e5 for age in (50, 68)]
    assert [(one["age"], one["chance"]) for one in result["survival_to"]] == [
        (50, approx(rows[0])),
        (68, approx(rows[1])),
    ]


def test_gmfcs_is_only_a_fact(calc, lecalc):
    assert years(calc(cerebral_palsy=PROFILE)) == years(calc(cerebral_palsy=PROFILE, gmfcs=4))
    lecalc("report", "case.yaml", "-o", "report.html")
    assert "GMFCS level IV" in html_text("report.html")


@pytest.mark.parametrize(
    ("keys", "advice"),
    [
        ({"gmfcs": "V"}, "does not map onto the 2008"),
        ({"relative_risk": 2, "date_of_death": "2025-01-01"}, "as `valuation_date`"),
        ({"relative_risk": 2, "smoker": "yes"}, "smoking-2013"),
        ({"relative_risk": {"observed": 12}}, "Give both"),
        ({"relative_risk": 0}, "above 0"),
        ({"relative_risk": "2 (0.3)"}, "two limits"),
        ({"mortality_rate": 0.001}, "add a `justification`"),
        ({"rated_age": 12}, "`rate_up_years`"),
        ({"rated_age": "61,65"}, "one age or two"),
        ({"median_survival": 70}, "not the age at death"),
        ({"survival": "62%"}, "years: 10"),
        ({"percent_of_normal": "35% to 30%"}, "'35% to 30%' runs backwards"),
        ({"life_expectancy": 20, "at_age": "30 to 39"}, "for one age"),
        ({"relative_risk": 2, "survival_to": [10]}, "already 10"),
    ],
)
def test_refusals_and_hints(attempt, keys, advice):
    attempt(**keys).refused("case.yaml, line", advice)


def test_the_forms_fit_in_a_sheet(lecalc, calc):
    smoker = {"name": "Smoking", "study_table": "smoking-2013", "prevalence": 0.13}
    cases = [
        ("observed,expected", "120,54.5", {"relative_risk": {"observed": 120, "expected": 54.5}}),
        ("survival,survival_years", "62%,10", {"survival": {"share": 0.62, "years": 10}}),
        ("median_survival,lower,upper", "13,11,16", {"median_survival": "13 (11-16)"}),
        ("rated_age", '"61, 65, 70"', {"rated_age": 65}),
        ("relative_risk,at_age", "3,40-49", {"relative_risk": 3, "at_age": "40 to 49"}),
        (
            "risk_factor,risk_factor_study_table,risk_factor_prevalence",
            "Smoking,smoking-2013,13%",
            {"risk_factors": [smoker]},
        ),
    ]
    for headings, cells, keys in cases:
        Path("cases.csv").write_text(f"age,sex,{headings}\n30,m,{cells}")
        assert lecalc("batch", "cases.csv", "-o", "out.csv", "--jobs", 1).code == 0
        assert float(rows_of("out.csv")[0]["life_expectancy"]) == approx(years(calc(**keys)))


def test_a_long_survival_that_the_curve_misses_is_warned_of(calc):
    result = calc(survival={"share": "50%", "years": 40}, survival_to=[70])
    (warning,) = (one for one in result["warnings"] if one["code"] == "survival_not_matched")
    assert f"{result['survival_to'][0]['chance']:.0%} live those 40 years" in warning["message"]
    assert not calc(age=45, survival={"share": "62%", "years": 10})["warnings"]
