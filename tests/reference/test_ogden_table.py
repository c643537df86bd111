"""lecalc's approximation to the Ogden Tables' mortality."""

import pytest
from pytest import approx
from support import OFFICIAL, TABLES, html_text, needs_official_files, rows_of

from lecalc import assess, make_case
from lecalc.mortality.annuities import life_multiplier

NORMAL = {"table": "uk-ogden8", "relative_risk": 1}


def test_a_normal_life_is_the_printed_one_whatever_the_date(calc):
    printed = [
        float(row["0.0"]) for row in rows_of(TABLES / "ogden8-life-multipliers.csv", sex="male")
    ]
    for age, years in ((0, printed[0]), (40.25, 0.75 * printed[40] + 0.25 * printed[41])):
        for day in ("2019-01-01", "2026-12-01", "2090-01-01"):
            assert calc(**NORMAL, age=age, valuation_date=day)["life_expectancy"] == approx(years)


@needs_official_files
@pytest.mark.parametrize("sex", ["male", "female"])
def test_it_is_as_close_to_the_books_own_projection_as_the_report_says(sex):
    books = {"file": str(OFFICIAL / f"uk-2018-based-{sex}.csv"), "base_year": 2022}
    for age in range(91):
        ours, theirs = (
            assess(make_case(NORMAL | {"age": age, "sex": sex, "table": table})).lives
            for table in ("uk-ogden8", books)
        )
        bounds = {(0, 126): 0.0022, (75, 126): 0.013}
        for retirement in (50, 55, 60, 65, 68, 70):
            if retirement > age:
                bounds |= {(0, retirement): 0.005, (retirement, 126): 0.0071}
        for rate in (-0.0075, -0.0025, 0, 0.005, 0.015, 0.025):
            for ages, bound in bounds.items():
                assert life_multiplier(ours, rate, *ages) == approx(
                    life_multiplier(theirs, rate, *ages), rel=bound
                ), (age, rate, ages)


def test_the_report_says_that_it_is_an_approximation_and_how_close(lecalc, write_case):
    case = write_case(table="uk-ogden8", mortality_rate=0.012)
    assert lecalc("report", case, "-o", "report.html").code == 0
    text = html_text("report.html")
    assert "lecalc’s approximation to the mortality behind the Ogden Tables" in text
    assert "within 0.22% for life" in text
    assert lecalc("verify", "report.html").code == 0


def test_the_other_uk_bases_stay_the_bundled_tables(calc):
    result = calc(table="uk-ogden8", relative_risk=2)
    assert (
        result["uk_bases"]["projected"]
        == calc(table="uk", relative_risk=2)["uk_bases"]["projected"]
    )
    assert result["uk_bases"]["ogden"]["life_expectancy"] == approx(result["life_expectancy"])


def test_it_stops_where_the_book_does(attempt):
    attempt(**NORMAL, age=100.5).refused("table: the Ogden Tables stop at age 100")
