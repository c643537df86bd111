"""What must hold for every method, on seeded random cases."""

import json
import math

import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st
from pytest import approx
from support import METHODS

from lecalc import InputError, assess, make_case

people = st.fixed_dictionaries(
    {
        "age": st.floats(0, 95) | st.integers(0, 95),
        "sex": st.sampled_from(["male", "female"]),
        "table": st.sampled_from(["us", "uk", "uk-projected", "us-1969-71", "us-ssa-2023"]),
        "valuation_date": st.just("2026-12-01"),
    }
)
excesses = st.floats(0, 0.4)
pytestmark = pytest.mark.parametrize("method", METHODS)


def result_of(person, method, **evidence):
    try:
        return assess(make_case({**person, "method": method, **evidence}))
    except InputError as error:
        assert "does not reach so high a rate" in str(error)
        return assume(False)


@given(person=people)
def test_no_excess_gives_the_reference(method, person):
    result = result_of(person, method, excess_death_rate=0)
    assert result.life_expectancy == approx(result.normal_life_expectancy, abs=1e-9)


@given(person=people, first=excesses, second=excesses)
def test_more_excess_never_lengthens_life(method, person, first, second):
    less, more = (result_of(person, method, excess_death_rate=e) for e in sorted([first, second]))
    assert more.life_expectancy <= less.life_expectancy + 1e-9


@settings(max_examples=40)
@given(person=people, risk=st.floats(1, 1e5))
def test_survivors_never_rise_and_no_probability_passes_one(method, person, risk):
    result = result_of(person, method, relative_risk=risk)
    survivors = [row["survivors"] for row in result.life_table]
    assert survivors == sorted(survivors, reverse=True)
    assert survivors[-1] >= 0
    assert all(0 <= row["q"] <= 1 for row in result.life_table)
    json.dumps(result.to_dict(), allow_nan=False)


@given(person=people, excess=st.floats(0.001, 0.2), spread=st.floats(1, 2))
def test_the_interval_holds_the_estimate(method, person, excess, spread):
    evidence = {"value": excess, "ci": [excess / spread, excess * spread]}
    result = result_of(person, method, excess_death_rate=evidence)
    ends = [result_of(person, method, excess_death_rate=e).life_expectancy for e in evidence["ci"]]
    assert (result.interval.upper, result.interval.lower) == approx(ends)
    assert result.interval.lower <= result.life_expectancy <= result.interval.upper


@given(person=people, share=st.integers(45, 100))
def test_a_percent_of_normal_is_met_exactly(method, person, share):
    assume(person["age"] < 90)
    result = result_of(person, method, percent_of_normal=share)
    assert result.lives.life_expectancies[0] == approx(result.normal_life_expectancy * share / 100)


@given(person=people, excess=excesses)
def test_the_fast_arithmetic_agrees_with_a_slow_obvious_one(method, person, excess):
    result = result_of(person, method, excess_death_rate=excess)
    age, alive, years, median = person["age"], 1.0, 0.0, None
    while age < 126:
        width = int(age) + 1 - age
        dying = alive * (1 - math.exp(-result.opinion.rates[int(age)] * width) if age < 125 else 1)
        if median is None and alive - dying <= 0.5:
            median = age - person["age"] + width * (alive - 0.5) / dying
        years += width * (alive - dying / 2)
        age, alive = int(age) + 1, alive - dying
    assert (result.life_expectancy, result.median_survival) == approx((years, median))
