"""Intervals from several pieces of evidence. benchmarks/intervals.py measures their coverage."""

import math
import shutil

import pytest
from pytest import approx
from support import CHILDHOOD, PROFILE, ROOT, SAMPLE_FOLDER, codes, html_text

CUMULATIVE = [
    {"from_age": 15, "to_age": 20, "cumulative_survival": "90%", "ci": ["84.9%", "93.4%"]},
    {"from_age": 20, "to_age": 25, "cumulative_survival": "80%", "ci": ["73.8%", "84.9%"]},
]


def counted(*deaths):
    """3,600 person-years over ages 15 to 45."""
    width, years = 30 // len(deaths), 3600 / len(deaths)
    return [
        {"from_age": age, "to_age": age + width, "deaths": count, "person_years": years}
        for age, count in zip(range(15, 45, width), deaths, strict=True)
    ]


def ends(result):
    return result["interval"]["lower"], result["interval"]["upper"]


@pytest.mark.parametrize(
    ("keys", "expected"),
    [
        ({"mortality_schedule": counted(90)}, (26.9, 34.1)),
        ({"mortality_schedule": counted(*[15] * 6)}, (26.2, 34.7)),
        ({"mortality_schedule": counted(*[15] * 6), "bands_move_together": True}, (22.0, 41.0)),
        ({"mortality_schedule": counted(*[3] * 30), "bands_move_together": True}, (13.5, 55.4)),
    ],
)
def test_the_same_deaths_in_more_bands(calc, keys, expected):
    assert ends(calc(age=15, **keys)) == approx(expected, abs=0.05)


@pytest.mark.parametrize(("age", "expected"), [(15, (25.1, 36.8)), (20, (22.8, 35.5))])
def test_cumulative_survival(calc, age, expected):
    assert ends(calc(age=age, mortality_schedule=CUMULATIVE)) == approx(expected, abs=0.1)


@pytest.mark.parametrize("limits", [["84.9%", "93.4%"], ["85.5%", "93%"]])
def test_a_flat_stretch_of_a_survival_curve_still_has_limits(calc, limits):
    flat = {"from_age": 20, "to_age": 25, "cumulative_survival": "90%", "ci": limits}
    result = calc(age=20, mortality_schedule=[CUMULATIVE[0], flat])
    assert ends(result)[0] < result["life_expectancy"] - 1
    assert "few_deaths" in codes(result)


def test_a_spreadsheet_can_redo_it(calc):
    rates = [(0.02, 0.015, 0.03), (0.03, 0.02, 0.04)]

    def years(first, second):
        bands = [{"from_age": 30, "to_age": 40, "rate": first}]
        bands += [{"from_age": 40, "to_age": 50, "rate": second}]
        return calc(mortality_schedule=bands)["life_expectancy"]

    centre = years(0.02, 0.03)
    up, down = (
        math.hypot(years(rates[0][i], 0.03) - centre, years(0.02, rates[1][i]) - centre)
        for i in (1, 2)
    )
    limited = [{"value": value, "ci": ci} for value, *ci in rates]
    assert ends(
        calc(
            mortality_schedule=[
                {"from_age": age, "to_age": age + 10, "rate": rate}
                for age, rate in zip((30, 40), limited, strict=True)
            ]
        )
    ) == approx((centre - down, centre + up))


def test_two_stages_are_independent_and_damages_follow(calc):
    damages = {"discount_rate": 0, "annual_cost": 10}
    result = calc(age=6, mortality_schedule=CHILDHOOD, cerebral_palsy=PROFILE, damages=damages)
    first, second = result["interval_pieces"]
    lower = result["life_expectancy"] - math.hypot(first["down"], second["down"])
    assert ends(result)[0] == approx(lower)
    assert result["damages"]["present_value_range"]["lower"] == approx(10 * lower)


def test_a_fitted_schedule_lies_between_independent_and_together(calc, lecalc, write_case):
    shutil.copy(SAMPLE_FOLDER / "study/schedule.yaml", "new.yaml")
    shutil.copy(ROOT / "tests/released/format-1/schedule.yaml", "old.yaml")
    new, old = (calc(mortality_schedule=name) for name in ("new.yaml", "old.yaml"))
    apart = math.hypot(*(piece["down"] for piece in new["interval_pieces"]))
    assert ends(old)[0] + 0.2 < ends(new)[0] < new["life_expectancy"] - apart - 0.2
    assert ends(old) == approx(
        ends(calc(mortality_schedule="new.yaml", bands_move_together=True)), abs=1e-3
    )
    for name, conservative in (("old.yaml", True), ("new.yaml", False)):
        lecalc("report", write_case(mortality_schedule=name), "-o", "report.html")
        assert ("conservative" in html_text("report.html")) == conservative


def test_correlations_must_fit_the_bands(attempt, write_case):
    text = (SAMPLE_FOLDER / "study/schedule.yaml").read_text().rstrip().rpartition("\n")[0]
    attempt(mortality_schedule=write_case(text, "s.yaml")).refused("s.yaml", "3 bands")


@pytest.mark.parametrize(
    ("deaths", "warned"),
    [
        ((15, 0, 15, 15, 15, 15), ["band_below_normal"]),
        ((15, 15, 15, 15, 15, 9), ["few_deaths"]),
        ((15, 15, 15, 15, 15, 1), ["band_below_normal", "few_deaths"]),
        ((15, 15, 15, 15, 15, 0), ["band_below_normal", "few_deaths"]),
        ((0, 0, 0, 0, 0, 0), ["band_below_normal", "few_deaths", "better_than_normal"]),
    ],
)
def test_bands_that_are_low_by_chance(calc, lecalc, write_case, deaths, warned):
    keys = {"age": 15, "mortality_schedule": counted(*deaths), "damages": {"discount_rate": 0}}
    result = calc(**keys)
    assert codes(result) == warned
    assert [row["rate"] for row in result["life_table"][:30:5]] == [n / 600 for n in deaths]
    assert ends(result)[0] < result["life_expectancy"] <= ends(result)[1]
    assert lecalc("report", write_case(**keys), "--format", "html", "--format", "xlsx").code == 0


def test_a_last_band_too_low_for_chance_is_refused(attempt):
    band = {"from_age": 30, "to_age": 40, "deaths": 5, "person_years": 100_000}
    attempt(mortality_schedule=[band]).refused("below the general population")


def test_a_limit_just_past_normal_keeps_the_damages_range_that_1_0_gave(calc):
    result = calc(
        mortality_schedule=[{"from_age": 25, "to_age": 40, "deaths": 5, "person_years": 2000}],
        adjustments=[{"percent": "-10%", "reason": "Made up"}, {"years": 1.5, "reason": "Also"}],
        damages={"discount_rate": "1%", "annual_cost": 1000},
    )
    assert result["damages"]["life_multiplier_range"]["upper"] == approx(35.360242, abs=1e-6)
