"""A report claims no more than its sources do."""

import re

import pytest
from support import PROFILE, html_text

WALKER = {"motor": "walks_unaided", "feeding": "fed_by_others"}
COSTS = {"discount_rate": "1%", "annual_cost": 123456}


@pytest.fixture
def report(lecalc, write_case):
    def text(**keys):
        assert lecalc("report", write_case(**keys), "-o", "report.html").code == 0
        assert lecalc("verify", "report.html").code == 0
        return html_text("report.html")

    return text


def test_the_level_excess_before_30_is_lecalcs_reading(report):
    text = report(age=18, relative_risk=8, condition="spinal_cord_injury")
    assert "lecalc’s reading" in text
    assert "Decline from the anchor, age 18" in text
    assert "is outside them" in text
    assert "differs from the method of constant relative risk" in text
    assert "standard choice" not in text
    assert "is outside them" not in report(age=33, relative_risk=8)


def test_a_life_expectancy_gets_no_range_or_bias_of_methods(report, lecalc):
    text = report(cerebral_palsy=PROFILE, court="us_federal")
    assert "1.2 years low for cerebral palsy" in text
    assert "individual survival prognosis" in text
    for shown in (text, lecalc("calc", "case.yaml").out):
        assert not re.search("methods range|bias|8%(?<![0-9.]8%)", shown)


def test_a_walker_has_both_bounds_throughout(report, calc):
    text = report(cerebral_palsy=WALKER, damages=COSTS)
    upper, lower, own = (
        calc(cerebral_palsy=profile, damages=COSTS)
        for profile in (WALKER, PROFILE | {"feeding": "self_feeds"}, PROFILE)
    )
    years = [f"{one['life_expectancy']:.1f}" for one in (lower, upper, own)]
    values = [f"{one['damages']['present_value']:,.0f}" for one in (lower, upper)]
    assert f"Life expectancy: {years[0]} to {years[1]} additional years" in text
    assert f"still fed by others {years[2]} years" in text
    assert " to ".join(values) in text
    assert upper["lower_bound_if_fed_by_others"] == own["life_expectancy"]
    assert upper["damages"]["at_lower_bound"]["present_value"] == lower["damages"]["present_value"]


def test_an_indicative_range_is_rounded(report):
    text = report(cerebral_palsy=PROFILE, damages=COSTS)
    assert re.search(r"indicative range is \d+ to \d+ years", text)
    assert re.search(r"or \d,\d\d0,000 to \d,\d\d0,000 over the indicative range", text)


@pytest.mark.parametrize("table", ["us", "uk"])
def test_the_public_copy_is_mentioned_once_and_not_named(report, table):
    text = report(relative_risk=2, table=table)
    assert text.count("public cop") == 1
    assert "GitHub" not in text


def test_a_normal_life_gets_a_short_report(report):
    text = report(relative_risk=1)
    assert not re.search("0.0000 |Comparison of methods|Sensitivity|Parity age", text)
    assert "nothing is extrapolated" in text
