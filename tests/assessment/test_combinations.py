"""Cases in which two forms of evidence, or evidence and damages, meet."""

import re
from pathlib import Path

import pytest
from pytest import approx
from support import ADJUSTMENTS, ROOT, codes, html_text

CASES = ROOT / "tests" / "released" / "format-2-corrected"
BANDED = str(CASES / "banded-ratios.study.yaml")


@pytest.fixture
def worked(lecalc):
    return lambda name: lecalc("calc", CASES / f"{name}.yaml", "--json").json


@pytest.fixture
def report(lecalc):
    def words(case):
        path = case if case.endswith(".yaml") else CASES / f"{case}.yaml"
        assert lecalc("report", path, "-o", "report.html", "--force").code == 0
        return html_text("report.html")

    return words


def message(result, code):
    (found,) = (warning["message"] for warning in result["warnings"] if warning["code"] == code)
    return found


@pytest.mark.parametrize(
    ("name", "years"),
    [
        ("rated-age-on-projection", 24.5),
        ("factor-starts-later", 42.4),
        ("study-method-ignored", 32.6),
    ],
)
def test_the_life_expectancy(worked, name, years):
    assert worked(name)["life_expectancy"] == approx(years, abs=0.05)


@pytest.mark.parametrize(
    ("name", "total"), [("first-payment-dropped", 136_776), ("set-aside-rounding", 143_000)]
)
def test_the_present_value(worked, name, total):
    assert worked(name)["damages"]["present_value"] == approx(total, abs=0.5)


def test_years_of_rating_up_on_a_projection(calc):
    rated = calc(table="uk-projected", rate_up_years=30)
    assert rated["life_expectancy"] == approx(
        calc(table="uk-projected", age=60, relative_risk=1)["life_expectancy"], abs=1e-6
    )


@pytest.mark.parametrize("years", [-3, 1, 20, 30])
def test_a_rating_on_a_projection_can_be_adjusted(calc, years):
    rated = {"table": "uk-projected", "rate_up_years": "30 (27-33)"}
    adjusted = calc(**rated, adjustments={"years": years, "reason": "Made up"})
    expected = calc(**rated)["life_expectancy"] + years
    assert adjusted["life_table"][0]["life_expectancy"] == approx(expected)


def test_a_rating_on_an_imported_projection_verifies(lecalc, write_case):
    table = str(CASES.parent / "format-2" / "projection.csv")
    case = write_case(age=80, rated_age=85, table=table)
    assert lecalc("report", case, "-o", "report.html").code == 0
    assert lecalc("verify", "report.html", "--json").json["agrees"]


@pytest.mark.parametrize("age", [45, 75, 85])
def test_an_open_band_is_as_wide_as_the_one_before(calc, age):
    Path("closed.yaml").write_text(Path(BANDED).read_text().replace("60+", "60-79"))

    def as_a_factor(study):
        factor = {"name": "Made up", "study_table": study, "group": "Severe"}
        return calc(age=age, risk_factors=factor)["life_table"]

    assert as_a_factor(BANDED) == as_a_factor("closed.yaml")


@pytest.mark.parametrize(
    "study", [{"file": BANDED, "group": "Severe"}, "intellectual-disability-2016"]
)
def test_someone_past_an_open_band_starts_later_on_the_same_curve(calc, report, study):
    younger = calc(age=70, study_table=study)["life_table"][15]
    assert calc(age=85, study_table=study)["life_expectancy"] == approx(younger["life_expectancy"])
    assert "starts later on the same curve" in report("case.yaml")


def test_a_studys_age_held_to_holds_as_evidence(calc, report):
    rows = calc(age=45, study_table="smoking-2013")["life_table"]
    ratios = {row["age"]: row["rate"] / row["reference_rate"] for row in rows}
    assert [ratios[age] for age in (45, 79, 86, 100)] == approx([2.8, 2.8, 2.8 ** (2 / 3), 1])
    assert "hold in full up to age 79" in report("case.yaml")


def test_the_cases_own_method_wins_over_a_studys(calc):
    diabetes = {"file": "diabetes-2023", "group": "30 to 39"}
    stated = calc(age=35, relative_risk=2.69)["life_expectancy"]
    for keys in ({"method": "ldr"}, {"parity_age": 100}):
        assert calc(age=35, study_table=diabetes, **keys)["life_expectancy"] == approx(stated)
    by_an_age = calc(age=35, study_table=diabetes, parity_age=100)
    assert "Holding it level gives 32.6 years in place of 37.1" in message(
        by_an_age, "unused_setting"
    )


def banded_study(holds_to_age):
    Path("held.yaml").write_text(f"holds_to_age: {holds_to_age}\n{Path(BANDED).read_text()}")
    return "held.yaml"


def test_a_cases_own_last_age_wins_over_a_studys_and_says_so(calc):
    schedule = {"study_table": banded_study(90), "group": "Severe"}
    assert "unused_setting" not in codes(calc(age=45, mortality_schedule=schedule))
    result = calc(age=45, mortality_schedule=schedule | {"to_age": 80})
    assert "how long its ratio holds is not used" in message(result, "unused_setting")


def test_a_factor_that_falls_before_its_last_band_warns(calc):
    factor = {"name": "Illness", "study_table": banded_study(50), "group": "Severe"}
    result = calc(age=40, risk_factors=factor)
    assert "starts to fall at age 50" in message(result, "declines_before_last_band")


def test_a_factor_that_is_typed_twice_warns(calc):
    factor = {"name": "Smoking", "relative_risk": 2}
    assert "repeated_factor" in codes(calc(risk_factors=[factor, dict(factor)]))
    assert not codes(calc(risk_factors=[factor, factor | {"name": "Obesity"}]))


@pytest.mark.parametrize("method", ["edr", "ldr"])
def test_the_money_at_an_end_is_that_of_the_case_worked_there(calc, method):
    costs = [{"item": "Care", "annual_cost": 100_000, "from_age": 75}]
    keys = {
        "age": 36.5,
        "method": method,
        "adjustments": [{"percent": 20, "reason": "Fit"}, {"years": 1, "reason": "Family"}],
        "damages": {"discount_rate": "0.5%", "costs": costs},
    }
    ends = calc(percent_of_normal="70% to 95%", **keys)["damages"]["present_value_range"]
    for end, percent in (("lower", "70%"), ("upper", "95%")):
        worked_there = calc(percent_of_normal=percent, **keys)["damages"]["present_value"]
        assert ends[end] == approx(worked_there)


@pytest.mark.parametrize("age", [60, 61])
def test_whole_years_lose_no_years_for_a_normal_life(calc, age):
    costs = [{"item": "Pay", "annual_cost": 10_000, "during": "lost_years"}]
    damages = {"discount_rate": "0%", "multiplier": "term_certain", "costs": costs}
    result = calc(age=age, table="us-2023-total", rated_age=age, damages=damages)
    assert result["damages"]["present_value"] == 0


def test_a_payment_on_the_last_day_of_whole_years_warns(calc):
    costs = [{"item": "Scan", "cost": 1000, "at_age": 74}]
    damages = {"discount_rate": "0%", "multiplier": "term_certain", "costs": costs}
    result = calc(age=60, table="us-2023-total", rated_age=73, damages=damages)
    assert result["rounded"] == {"whole_years": 14}
    assert "at nil" in message(result, "cost_after_life_expectancy")


def test_only_the_next_age_at_diagnosis_can_be_mixed_in(calc, attempt):
    def between(other):
        groups = [{"group": "40 to 49", "weight": "50%"}, {"group": other, "weight": "50%"}]
        return {"age": 48, "study_table": {"file": "diabetes-2023", "groups": groups}}

    assert calc(**between("50 to 59"))
    attempt(**between("70+")).refused("too young", "`from_age: 70`")


def test_the_ogden_table_gives_an_older_persons_factor(write_case, report):
    write_case(table="uk-ogden8", age=80, relative_risk=1)
    factor = re.search("then multiplied by ([0-9.]+),", report("case.yaml"))[1]
    write_case(table="uk-ogden8", age=30, rated_age=80)
    assert f"their own factor, {factor}," in report("case.yaml")


@pytest.mark.parametrize(
    "name", ["set-aside-rounding", "rated-age-on-projection", "interval-of-minor-factor"]
)
def test_a_copy_of_a_template_that_a_correction_made_false_warns(lecalc, name):
    options = "report", CASES / f"{name}.yaml", "-o", "report.html", "--force", "--template"
    assert "outdated_template" in lecalc(*options, CASES.parent / "templates-1.1").err
    assert "outdated_template" not in lecalc(*options, ROOT / "templates").err


def test_verify_names_a_corrected_percentile_by_its_own_number(lecalc):
    assert "Percentiles 25 " in lecalc("verify", CASES / "factor-starts-later.html").out


def test_a_series_that_began_earlier_says_when_it_next_falls(calc, report):
    van = {"item": "Van", "cost": 100, "from_age": 27, "every_years": 10}
    result = calc(relative_risk=2, damages={"discount_rate": 0, "costs": van})
    assert "at age 37 for “Van”" in message(result, "series_began_earlier")
    assert "every 10 years since 27, next at 37" in report("case.yaml")


def test_a_payment_at_the_current_whole_age_says_how_to_make_it_due(calc):
    def with_payment_at(age):
        costs = {"item": "Van", "cost": 100, "at_age": age}
        return calc(age=30.0833, relative_risk=2, damages={"discount_rate": 0, "costs": costs})

    assert "the exact age, 30.084" in message(with_payment_at(30), "past_cost")
    assert with_payment_at(30.084)["damages"]["present_value"] == approx(100, abs=0.01)


def test_no_payment_is_made_on_the_last_day_of_a_term(calc):
    scan = {"item": "Scan", "cost": 1, "every_years": 5}
    damages = {"discount_rate": 0, "multiplier": "term_certain", "costs": scan}
    assert calc(life_expectancy=20, damages=damages)["damages"]["present_value"] == 4


def test_a_range_of_opinion_leaves_a_studys_limits_apart(worked, report):
    result = worked("opinion-mixed-with-limits")
    assert (result["interval"]["lower"], result["interval"]["upper"]) == approx(
        (12.7, 13.1), abs=0.05
    )
    text = report("opinion-mixed-with-limits")
    assert "Epilepsy: upper limit" in text
    assert "part of the evidence only" not in text


def test_limits_of_a_risk_factor_alone_give_no_interval(lecalc, worked, report):
    result, case = worked("interval-of-minor-factor"), CASES / "interval-of-minor-factor.yaml"
    assert result["interval"]["kind"] == "confidence"
    assert result["damages"]["present_value_range"]
    limits = [row["life_expectancy"] for row in result["sensitivity"] if row["kind"] == "limit"]
    assert limits == approx([result["interval"]["upper"], result["interval"]["lower"]])
    text = report("interval-of-minor-factor")
    assert "Overweight: lower limit" in text
    for shown in (text, lecalc("calc", case).out):
        assert "95% confidence interval" not in shown
        assert f"{result['damages']['present_value_range']['lower']:,.0f}" not in shown
    assert "interval_withheld" not in lecalc("batch", case, "--format", "jsonl").json
    assert lecalc("verify", "report.html").code == 0


@pytest.mark.parametrize(
    ("name", "cause"),
    [
        ("same-study-twice", "also used by study_table, so from age 45"),
        ("same-factor-twice", "also used by risk_factors[1], so from age 40"),
        ("wrong-gmfcs-group", "GMFCS level V, which is not in the group 'GMFCS I-II'"),
        ("diagnosed-after-today", "too young to be in 'Diagnosed at 70 or over'"),
        ("ages-reached", "If they are ages at death, write 12 and 22"),
        ("zero-death-rates", "more than the whole death rate at age 30"),
    ],
)
def test_what_cannot_be_meant_is_refused(lecalc, name, cause):
    lecalc("calc", CASES / f"{name}.yaml").refused(f"{name}.yaml, line ", cause)


def test_a_users_study_is_counted_once_whatever_its_file_is_called(calc, attempt):
    Path("copy.yaml").write_text("# A copy\n" + Path(BANDED).read_text())
    mild = {"name": "Mild", "study_table": BANDED, "group": "Mild", "to_age": 50}
    severe = {"name": "Severe", "study_table": "copy.yaml", "group": "Severe"}
    attempt(risk_factors=[mild, severe | {"from_age": 49}]).refused("from age 49")
    assert len(calc(risk_factors=[mild, severe | {"from_age": 50}])["risk_factors"]) == 2


def test_a_users_study_can_say_what_its_groups_are(calc, attempt):
    def study(*groups):
        rows = "".join(f"  {group},2\n" for group in groups)
        head = "citation: Made up\npopulation: Made up\nmeasure: smr\ngroups_are: gmfcs\n"
        Path("study.yaml").write_text(f"{head}figures: |\n  group,value\n{rows}")
        return {"file": "study.yaml", "group": groups[0]}

    assert calc(gmfcs="IV", study_table=study("Levels 3 to 5", "Level 1"))
    attempt(gmfcs="II", study_table=study("Levels 3 to 5", "Level 1")).refused("GMFCS level II")
    attempt(study_table=study("Level 1", "Severe")).refused("line 4", "'Severe' names no GMFCS")
    assert calc(gmfcs="II", study_table=study("I through III", "IV and V over 20 kg"))
    for name in ("IV+", "≥III", "Level 4 or worse", "Below GMFCS III"):
        attempt(study_table=study("I", name)).refused("must give both its ends")


def test_a_diagnosis_that_is_still_to_come_can_be_a_factor(calc):
    factor = {"name": "Diabetes", "study_table": "diabetes-2023", "group": "70+", "from_age": 70}
    assert calc(age=45, risk_factors=factor)["years_lost"] > 0


def test_an_unusual_normal_figure_in_the_source_warns(calc):
    def warnings(source_normal):
        return codes(calc(age=60, life_expectancy={"value": 5, "source_normal": source_normal}))

    assert [warnings(years) for years in (22, 35, 10)] == [[], *[["study_general_population"]] * 2]


def test_a_method_that_would_leave_no_deaths_has_no_result(calc):
    result = calc(relative_risk={"value": 0.5, "at_age": 50}, method="rr")
    assert result["methods"]["edr"]["life_expectancy"] is None
    assert "whole death rate at age 30" in result["methods"]["edr"]["reason"]


def test_an_ogden_multiplier_above_the_life_warns(worked):
    assert "At 10.87, it is more than" in message(worked("ogden-above-life"), "ogden_differs")


def test_part_of_a_life_on_the_ogden_basis_is_called_an_apportionment(lecalc, worked, report):
    result = worked("ogden-to-65")
    assert result["damages"]["costs"][0]["multiplier"] == 23.5
    assert "22.77 for the ages of “Earnings”" in message(result, "ogden_apportioned")
    text = report("ogden-to-65")
    assert "apportionment" in text
    assert "as printed, at age" not in text
    assert "apportioned (used)" in lecalc("calc", CASES / "ogden-to-65.yaml").out


@pytest.mark.parametrize(
    ("name", "true", "false"),
    [
        ("rated-age-words", "does not consider rating up in that sense", "−20%"),
        ("rated-age-words", "to 62.5, the median", "62.25"),
        ("median-caption", "The five methods, after the adjustments", "solved to the evidence"),
        ("better-than-normal-words", "Saving in the death rate 25% lower", "Excess death rate 25%"),
        ("better-than-normal-words", "lets it rise to 1", "lets the relative risk fall"),
        ("eight-digit-limits", "2.8 (2.4 to 3.1)", "2.4901"),
    ],
)
def test_a_reports_words_are_true_of_its_case(report, name, true, false):
    text = report(name)
    assert true in text
    assert false not in text


ONLY_PAYMENTS = {
    "discount_rate": "0.5%",
    "multiplier": "ogden",
    "costs": {"item": "Van", "cost": 9, "every_years": 7},
}
EXCESS = {"name": "Made up", "excess_death_rate": 0.005}


@pytest.mark.parametrize(
    ("keys", "true", "false"),
    [
        (
            {"relative_risk": 2, "table": "uk", "damages": ONLY_PAYMENTS},
            "the printed Ogden multiplier does not apply",
            "apportionment",
        ),
        ({"risk_factors": EXCESS}, "no other assumption to change", "overlap with each other"),
        (
            {"relative_risk": 2, "risk_factors": EXCESS, "adjustments": ADJUSTMENTS},
            "apart from the risk factors and adjustments above",
            "apart from the adjustments",
        ),
        (
            {"condition_table": "down-syndrome-1979", "adjustments": ADJUSTMENTS},
            "Changes to the excess start",
            "Changes to the decline",
        ),
    ],
)
def test_other_reports_words_are_true(write_case, report, keys, true, false):
    text = report(write_case(**keys))
    assert true in text
    assert false not in text


def test_a_low_band_may_be_chance_beside_a_range_of_opinion(calc):
    band = {"from_age": 80, "to_age": 89, "survival": "70% (56-84%)"}
    stages = {"age": 80, "table": "uk-projected", "mortality_schedule": band}
    assert calc(**stages, percent_of_normal="59% to 65%")["life_expectancy"] == approx(
        calc(**stages, percent_of_normal="62%")["life_expectancy"]
    )


def test_a_studys_one_figure_has_its_limits_as_printed(write_case, report):
    case = write_case(study_table={"file": "bmi-2016", "group": "35-40"}, confidence="90%")
    assert "1.94 times the normal rate (95% limits 1.87 to 2.01)" in report(case)


def test_the_caveats_figures_are_lecalcs_own(calc):
    for group, years in (("C1-4 ABC", "32.9"), ("C5-8 ABC", "35.0")):
        result = calc(study_table={"file": "sci-middleton-2012", "group": group})
        assert f"{result['life_expectancy']:.1f}" == years
        assert years in message(result, "study_caveat")
    for group, lost in (("30-39", "9.3"), ("40-49", "7.7"), ("50-59", "5.8")):
        factor = {"name": "Diabetes", "study_table": "diabetes-2023", "group": group}
        result = calc(age=50, risk_factors=factor)
        assert f"{result['years_lost']:.1f}" == lost
        assert lost in message(result, "study_caveat")
        assert "overstate" not in message(result, "no_prevalence")
