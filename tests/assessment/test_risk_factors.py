"""Risk factors."""

import itertools
import math

import pytest
from pytest import approx
from support import ADJUSTMENTS, FACTORS, PROFILE, SMOKING, codes, html_text


def factor(**keys):
    return {"name": "Made up", **keys}


def ratios(result):
    return {row["age"]: row["rate"] / row["reference_rate"] for row in result["life_table"]}


def test_the_order_changes_nothing(calc):
    first, *others = (
        calc(cerebral_palsy=PROFILE, risk_factors=[*order])
        for order in itertools.permutations(FACTORS)
    )
    for other in others:
        assert other["life_expectancy"] == approx(first["life_expectancy"], abs=1e-12)
        assert other["interval"] == approx(first["interval"], abs=1e-9)


def test_the_steps_run_from_the_evidence_to_the_adjustments(calc):
    result = calc(mortality_rate=0.012, risk_factors=FACTORS, adjustments=ADJUSTMENTS)
    running = [
        calc(mortality_rate=0.012, risk_factors=FACTORS[:n])["life_expectancy"] for n in range(4)
    ]
    assert [(s["before"], s["after"]) for s in result["risk_factors"]] == [
        approx(pair) for pair in itertools.pairwise(running)
    ]
    assert result["adjustments"][0]["before"] == approx(running[-1])


@pytest.mark.parametrize(
    ("keys", "expected"),
    [
        ({"relative_risk": 4}, {30: 4, 65: 2, 100: 1}),
        ({"relative_risk": 4, "at_age": 60, "parity_age": 80}, {30: 4, 60: 4, 70: 2, 90: 1}),
        ({"relative_risk": 4, "method": "rr", "from_age": 40, "to_age": 50}, {39: 1, 49: 4, 50: 1}),
        ({"relative_risk": 3, "prevalence": "50%", "method": "rr"}, {30: 1.5, 110: 1.5}),
        ({"study_table": "smoking-2013"}, {79: 2.8, 86: 2.8 ** (2 / 3), 100: 1}),
        ({"study_table": "diabetes-2023", "group": "30-39"}, {30: 2.69, 105: 2.69}),
        ({"study_table": "bmi-2016", "group": "BMI 40 to 60", "at_age": 50}, {75: math.sqrt(2.76)}),
    ],
)
def test_how_long_a_ratio_holds(calc, keys, expected):
    found = ratios(calc(risk_factors=[factor(**keys)]))
    assert {age: found[age] for age in expected} == approx(expected)


def test_low_weight_multiplies_and_smoking_adds(calc):
    plain = calc(cerebral_palsy=PROFILE)["life_table"][0]
    low = factor(study_table="cp-low-weight-2011", group="III-V")
    result = calc(cerebral_palsy=PROFILE, risk_factors=[low, factor(study_table="smoking-2013")])
    assert result["current_rate"] == approx((plain["rate"] + 1.8 * plain["reference_rate"]) * 1.5)
    assert codes(result) == ["successor_study", "no_prevalence"]


def test_a_table_of_ratios_by_age(calc, write_case):
    text = "citation: x\npopulation: y\nmeasure: rr\nfigures: |\n age,A\n 40-49,4\n 50-60,9"
    found = ratios(calc(age=40, risk_factors=[factor(study_table=write_case(text, "study.yaml"))]))
    assert [found[age] for age in (40, 49, 50, 60, 80)] == approx([4, 4, 9, 9, 3])


def test_sensitivity_shows_the_other_choices(calc):
    def years(**changes):
        return calc(mortality_rate=0.012, risk_factors=[SMOKING | changes])["life_expectancy"]

    rows = calc(mortality_rate=0.012, risk_factors=[SMOKING])["sensitivity"]
    assert {r["label"]: r["life_expectancy"] for r in rows if r["kind"] == "risk_factor"} == {
        "Smoking: level for life": years(method="rr"),
        "All risk factors added": years(),
        "All risk factors multiplied": years(combine="multiply"),
    }


def test_each_factors_limits_are_a_piece_of_the_interval(calc, lecalc):
    def years(rate, ratio):
        return calc(mortality_rate=rate, risk_factors=[factor(relative_risk=ratio)])

    centre = years(0.012, 2)["life_expectancy"]
    falls = [centre - years(*one)["life_expectancy"] for one in ((0.016, 2), (0.012, 3))]
    result = years("0.012 (0.009-0.016)", "2 (1.5-3)")
    assert result["interval"]["lower"] == approx(centre - math.hypot(*falls))
    assert codes(years(0.012, "2 (1.5-3)")) == ["partial_interval"]
    lecalc("report", "case.yaml", "-o", "report.html")
    text = html_text("report.html")
    assert all(
        part in text
        for part in ("only a risk factor has confidence limits", "overlap", "Level to age 30")
    )


def test_diff_gives_the_factors_their_own_step(lecalc, write_case):
    first = write_case(file="a.yaml", relative_risk=2)
    second = write_case(file="b.yaml", relative_risk=3, risk_factors=[SMOKING])
    steps = lecalc("diff", first, second, "--json").json["steps"]
    assert [step["inputs"] for step in steps] == ["Evidence", "Risk factors"]


@pytest.mark.parametrize(
    ("factors", "advice"),
    [
        ([factor(relative_risk=2, excess_death_rate=0.01)], "a factor has one figure"),
        ([factor()], "Give one of"),
        ([factor(relative_risk=2, prevalence=13)], "Write `13%`"),
        ([factor(relative_risk=2, prevalence=-0.1)], "negative"),
        ([factor(excess_death_rate=0.01, prevalence=0.1)], "is level, and is added"),
        ([factor(relative_risk=2, parity_age=25)], "higher `parity_age`"),
        ([factor(study_table="sci-middleton-2012", group="AIS D")], "own `study_table`"),
        ([factor(study_table="bmi-2016", group="obese")], "BMI 30 to 35"),
        ([SMOKING, SMOKING], "count twice"),
    ],
)
def test_refusals_say_what_to_write(attempt, factors, advice):
    attempt(risk_factors=factors).refused("case.yaml, line", "risk_factors", advice)


@pytest.mark.parametrize("figures", [(0.5, 0.5), (0.5, 0.6), ("0.8 (0.1-1.2)", 0.8)])
def test_savings_never_add_up_to_the_whole_death_rate(attempt, calc, figures):
    factors = [factor(relative_risk=figure, method="rr") for figure in figures]
    attempt(risk_factors=factors).refused("case.yaml, line", "`combine: multiply`")
    multiplied = calc(risk_factors=[one | {"combine": "multiply"} for one in factors])
    assert ratios(multiplied)[50] == approx((0.5 if figures[0] == 0.5 else 0.8) * figures[1])


def test_small_savings_and_a_saving_beside_a_large_risk_are_added(calc):
    for first, second in ((0.8, 0.9), (0.5, 10)):
        factors = [factor(relative_risk=figure, method="rr") for figure in (first, second)]
        assert ratios(calc(risk_factors=factors))[50] == approx(first + second - 1)


def test_bands_are_not_applied_below_their_first_age(attempt, calc, write_case):
    study = "citation: Made up\npopulation: Nobody\nmeasure: relative_risk\nfigures: |\n"
    write_case(study + "  age,All\n  20-39,8\n  40-59,5\n", "study.yaml")
    attempt(age=10, risk_factors=[factor(study_table="study.yaml")]).refused("`from_age: 20`")
    found = ratios(calc(age=10, risk_factors=[factor(study_table="study.yaml", from_age=20)]))
    assert (found[19], found[20]) == approx((1, 8))


def test_a_ratio_on_the_wrong_base_is_warned_of(calc):
    within = factor(study_table="cp-low-weight-2011", group="III-V")
    assert "ratio_base" in codes(calc(risk_factors=[within]))
    assert "ratio_base" not in codes(calc(cerebral_palsy=PROFILE, risk_factors=[within]))
    assert "ratio_base" in codes(calc(study_table={"file": "smoking-2013"}))


@pytest.mark.parametrize("setting", [{"parity_age": 120}, {"method": "rr"}])
def test_the_cases_own_method_does_not_reach_a_factor(calc, setting):
    assert codes(calc(risk_factors=[factor(relative_risk=2)], **setting)) == ["unused_setting"]
    assert not codes(calc(risk_factors=[factor(relative_risk=2)]))
